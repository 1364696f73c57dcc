//! Reductions of texels, and writes of too few components.

use ash::vk::{self, SamplerReductionMode as Reduction};

use crate::case::{Case, Feature, Format, Usage, case, fake, recent};
use crate::descriptor::{COMBINED, Kind};
use crate::help::{Edit, follow_by_hand, number};
use crate::shader::dispatch;
use crate::shader::real_draw::draw_in_pass;
use crate::support::descriptors::{Compute, binding, descriptor};
use crate::support::{Backend, Message, Rig, spirv};

/// Dispatches `sets`, and draws `fragment` with its set. The rule is given without the command's name.
#[track_caller]
fn run(rig: &Rig, sets: Compute, fragment: &[u32], rule: Option<&str>) -> Vec<Message> {
    let named = |command| rule.map(|rule| format!("{command}-{rule}"));
    draw_in_pass(rig, fragment, sets, named("vkCmdDraw").as_deref().as_slice());
    dispatch(rig, sets, named("vkCmdDispatch").as_deref().as_slice())
}

#[track_caller]
fn sample(rig: &Rig, view: &Case, info: vk::SamplerCreateInfo, mode: Reduction, rule: Option<&str>) -> Vec<Message> {
    let source = "layout(binding = 0) uniform sampler2D depth; void main() { textureLod(depth, vec2(0), 0); }";
    let compute = rig.compute(&spirv::glsl("comp", source), &[binding(0, COMBINED)]);
    let reduction = vk::SamplerReductionModeCreateInfo::default().reduction_mode(mode);
    let sampler = rig.sampler(&vk::SamplerCreateInfo { p_next: (&raw const reduction).cast(), ..info });
    rig.write_images(compute.set, 0, COMBINED, &[descriptor(view.live_view(rig)).sampler(sampler)]);
    run(rig, compute, &spirv::glsl("frag", source), rule)
}

#[test]
fn a_minimum_or_maximum_needs_a_format_that_has_it() {
    let lacking = (case().not_on(Backend::SwiftShader).not_on(Backend::Lavapipe25).api(2))
        .features(vk::PhysicalDeviceVulkan12Features::default().sampler_filter_minmax(true))
        .script(|script| script.format_without(Format::R8G8B8A8_UNORM, Feature::SAMPLED_IMAGE_FILTER_MINMAX));
    let nearest = vk::SamplerCreateInfo::default();
    for rig in lacking.rigs() {
        sample(&rig, &lacking, nearest, Reduction::MIN, None);
        for (info, mode, rule) in [
            (nearest.mag_filter(vk::Filter::LINEAR), Reduction::MIN, "magFilter-09598"),
            (nearest.min_filter(vk::Filter::LINEAR), Reduction::MAX, "magFilter-09598"),
            (nearest.mipmap_mode(vk::SamplerMipmapMode::LINEAR), Reduction::MAX, "mipmapMode-09599"),
        ] {
            sample(&rig, &lacking, info, Reduction::WEIGHTED_AVERAGE, None);
            sample(&rig, &lacking.format(Format::R32_SFLOAT), info, mode, None);
            follow_by_hand(&sample(&rig, &lacking, info, mode, Some(rule)), |repair| {
                let repaired = repair.edits.iter().fold(info, |info, edit| {
                    let Edit::Set { member, value } = edit else { panic!("cannot apply {edit:?}") };
                    let filter = || vk::Filter::from_raw(number(value).unwrap() as i32);
                    match (member.as_str(), value.as_str()) {
                        ("magFilter", _) => info.mag_filter(filter()),
                        ("minFilter", _) => info.min_filter(filter()),
                        ("mipmapMode", "VK_SAMPLER_MIPMAP_MODE_NEAREST") => info.mipmap_mode(nearest.mipmap_mode),
                        _ => panic!("cannot apply {edit:?}"),
                    }
                });
                sample(&rig, &lacking, repaired, mode, None)
            });
        }
    }
}

/// Writes texels of each length to each format, which needs that many components.
fn write_each(device: &Case, formats: &[(Format, u32)], rule: &str) {
    let device = device.usage(Usage::STORAGE);
    let device = device.device(|device| {
        device.core_features(|core| {
            core.shader_storage_image_write_without_format(true).fragment_stores_and_atomics(true)
        })
    });
    for rig in device.rigs() {
        for &(format, needed) in formats {
            let view = device.format(format).live_view(&rig);
            let write = |components: u32| {
                let code = |stage| spirv::writing_texel(stage, components, (components + needed).is_multiple_of(2));
                let compute = rig.compute(&code("comp"), &[binding(0, Kind::STORAGE_IMAGE)]);
                rig.write_images(compute.set, 0, Kind::STORAGE_IMAGE, &[descriptor(view)]);
                run(&rig, compute, &code("frag"), (components < needed).then_some(rule))
            };
            for components in 1..=4 {
                follow_by_hand(&write(components), |repair| write(repair.value_of("components") as u32));
            }
        }
    }
}

#[test]
fn a_written_texel_has_the_components_of_the_format() {
    let formats = [(Format::R32_SFLOAT, 1), (Format::R32G32_SFLOAT, 2), (Format::R8G8B8A8_UNORM, 4)];
    write_each(&case(), &formats, "OpImageWrite-08795");
    write_each(&fake(), &[(Format::B10G11R11_UFLOAT_PACK32, 3)], "OpImageWrite-08795");
    write_each(&recent().api(4), &[(Format::A8_UNORM_KHR, 4)], "OpImageWrite-08796");
}
