//! Views in descriptors.

use ash::vk::{self, Handle};

use crate::case::{Aspect, Create, Format, Type, Usage, case};
use crate::descriptor::{COMBINED, Kind, judge_write, with_sampler};
use crate::support::descriptors::{binding, descriptor};
use crate::support::{image_info, view_info};

#[test]
fn a_narrowed_usage_counts_where_the_view_is_written() {
    let image = case().api(1).usage(Usage::SAMPLED | Usage::COLOR_ATTACHMENT);
    image.view_usage(Usage::COLOR_ATTACHMENT).written_as(COMBINED, &["VkWriteDescriptorSet-descriptorType-00337"]);
    image.view_usage(Usage::SAMPLED).written_as(COMBINED, &[]);
}

#[test]
fn a_chain_may_change_once_the_view_exists() {
    for rig in case().api(1).rigs() {
        let mut usage = vk::ImageViewUsageCreateInfo::default().usage(Usage::SAMPLED);
        let view = rig.view(&view_info(rig.bound_image(&image_info())).push_next(&mut usage));
        std::hint::black_box(&mut usage).usage = Usage::STORAGE;
        judge_write(&rig, binding(0, COMBINED), with_sampler(&rig, view), &[]);
    }
}

#[test]
fn ignored_members_may_hold_junk() {
    let input = case().usage(Usage::INPUT_ATTACHMENT | Usage::SAMPLED);
    for rig in input.rigs() {
        let junk_sampler = descriptor(input.live_view(&rig)).sampler(Handle::from_raw(0xbad));
        let junk_view = with_sampler(&rig, Handle::from_raw(0xbad));
        judge_write(&rig, binding(0, Kind::INPUT_ATTACHMENT), junk_sampler, &[]);
        judge_write(&rig, binding(0, COMBINED).immutable_samplers(&[junk_view.sampler]), junk_sampler, &[]);
        judge_write(&rig, binding(0, Kind::SAMPLER), junk_view, &[]);
    }
}

#[test]
fn a_view_that_outlives_its_image_or_memory_is_not_written() {
    for rig in case().rigs() {
        for gone in ["image has been destroyed", "has been freed"] {
            let image = rig.create_image(&image_info()).unwrap();
            let (memory, view) = (rig.bind_new_memory(image), rig.view(&view_info(image)));
            let release = |of_image| if of_image { rig.destroy_image(image) } else { rig.free(memory) };
            release(gone.starts_with("image"));
            let vuids = ["VkWriteDescriptorSet-descriptorType-02996"];
            let messages = judge_write(&rig, binding(0, Kind::SAMPLED_IMAGE), descriptor(view), &vuids);
            assert!(messages[0].text.contains(gone), "{}", messages[0].text);
            release(!gone.starts_with("image"));
        }
    }
}

#[test]
fn a_sampled_view_has_depth_or_stencil() {
    let image = case().format(Format::D32_SFLOAT_S8_UINT).usage(Usage::SAMPLED | Usage::DEPTH_STENCIL_ATTACHMENT);
    image.aspect(Aspect::DEPTH | Aspect::STENCIL).written_as(COMBINED, &["VkDescriptorImageInfo-imageView-01976"]);
    image.aspect(Aspect::DEPTH).written_as(COMBINED, &[]);
    image.aspect(Aspect::STENCIL).written_as(COMBINED, &[]);
}

#[test]
fn slices_made_for_rendering_are_not_sampled() {
    let (volume, kind) = (case().api(1).volume(4).flags(Create::TYPE_2D_ARRAY_COMPATIBLE), Kind::SAMPLED_IMAGE);
    let vuids = ["VkDescriptorImageInfo-descriptorType-06714", "VkDescriptorImageInfo-imageView-07796"];
    volume.view_type(Type::TYPE_2D).written_as(kind, &vuids);
    volume.view_type(Type::TYPE_2D_ARRAY).written_as(kind, &["VkDescriptorImageInfo-imageView-06712"]);
    volume.written_as(kind, &[]);
}
