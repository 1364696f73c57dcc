//! Dispatches of many shaders with many descriptors. One that the Khronos layer finds valid must be valid here too.
//!
//! The converse does not hold: that layer folds no constants, and holds every element of an array to every rule.

use ash::vk::{self, DescriptorBindingFlags as Flags, DescriptorType as Kind};

use crate::pair::{Both, Pair, Vuids};
use crate::support::descriptors::{binding, descriptor, stage};
use crate::support::{Backend, Builder, Layer, Loader, Rig, image_info, spirv, view_info, view_info_for};

const HEADER: &str = "#extension GL_EXT_nonuniform_qualifier : enable
    #extension GL_EXT_samplerless_texture_functions : enable
    #define READ(from) textureLod(from, vec2(0), 0);
    #define IMAGE layout(binding = 0) uniform
    layout(binding = 1) uniform sampler nearest_and_linear[2];
    layout(constant_id = 0) const int given = 2; layout(constant_id = 1) const int zero = 0;
    uint n = gl_WorkGroupID.x;";

/// Declarations, and the body of `main`.
const SHADERS: &[(&str, &str)] = &[
    ("IMAGE sampler2D a;", ""),
    ("IMAGE sampler2D a;", "if (n == 1) READ(a)"),
    ("IMAGE sampler2D a;", "if (given == 1) READ(a)"),
    ("IMAGE sampler2D a;", "for (int i = 0; i < zero; i++) READ(a)"),
    ("IMAGE sampler2D a;", "textureSize(a, 0);"),
    ("IMAGE sampler2D a; void f(sampler2D b) {}", "f(a);"),
    ("IMAGE sampler2D a; IMAGE sampler2DArray b;", "if (n == 1) READ(a) else textureSize(b, 0);"),
    ("IMAGE sampler2DShadow a;", "if (n == 1) textureLod(a, vec3(0), 0);"),
    ("IMAGE usampler2D a;", "if (n == 1) READ(a)"),
    ("IMAGE usampler2D a; void f(usampler2D b) { if (n == 1) READ(b) }", "f(a);"),
    ("IMAGE utexture2D a;", "if (n == 1) texelFetch(a, ivec2(0), 0);"),
    ("IMAGE utexture2D a;", "if (n == 1) READ(usampler2D(a, nearest_and_linear[0]))"),
    ("IMAGE utexture2D a;", "if (n == 1) READ(usampler2D(a, nearest_and_linear[1]))"),
    ("IMAGE utexture2D a;", "if (n == 1) READ(usampler2D(a, nearest_and_linear[given]))"),
    ("IMAGE utexture2D a; void f(sampler b) { READ(usampler2D(a, b)) }", "if (n == 1) f(nearest_and_linear[1]);"),
    ("IMAGE utexture2D a[2];", "if (n == 1) READ(usampler2D(a[1], nearest_and_linear[1]))"),
    ("IMAGE sampler2D a[2];", "if (n == 1) READ(a[1])"),
    ("IMAGE sampler2D a[2];", "READ(a[given])"),
    ("IMAGE usampler2D a[2];", "READ(a[given])"),
    ("IMAGE sampler2D a[2];", "READ(a[n])"),
    ("IMAGE usampler2D a[2];", "READ(a[n])"),
    ("IMAGE sampler2D a[given];", "READ(a[n])"),
    ("IMAGE sampler2D a[];", "READ(a[n]) READ(a[1])"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Content {
    Plain,
    Layered,
    FilteredIntegers,
    Unwritten,
    DeadView,
    DeadSampler,
}

const CONTENTS: [Content; 6] = {
    use Content::*;
    [Plain, Layered, FilteredIntegers, Unwritten, DeadView, DeadSampler]
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Binding {
    Flagged(Flags),
    ImmutableSamplers,
    Pushed,
}

/// The objects that outlast a case.
struct Stock {
    image: vk::Image,
    views: [vk::ImageView; 3],
    samplers: [vk::Sampler; 2],
}

impl Stock {
    fn new(rig: &Rig) -> Self {
        let format = vk::Format::R8G8B8A8_UINT;
        let [image, integers] = [image_info(), image_info().format(format)].map(|info| rig.bound_image(&info));
        let layered = view_info(image).view_type(vk::ImageViewType::TYPE_2D_ARRAY);
        let sampler = |filter| rig.sampler(&vk::SamplerCreateInfo::default().mag_filter(filter));
        Self {
            image,
            views: [view_info(image), layered, view_info_for(integers, format)].map(|info| rig.view(&info)),
            samplers: [vk::Filter::NEAREST, vk::Filter::LINEAR].map(sampler),
        }
    }
}

fn dispatch(rig: &Rig, stock: &Stock, code: &[u32], how: Binding, contents: [Content; 2]) {
    const COMPUTE: vk::PipelineBindPoint = vk::PipelineBindPoint::COMPUTE;
    let doomed_view = rig.create_view(&view_info(stock.image)).unwrap();
    // SAFETY: the create-info is valid.
    let doomed_sampler = unsafe { rig.device.create_sampler(&Default::default(), None) }.unwrap();
    let images = contents.map(|content| match content {
        Content::Plain | Content::Unwritten => descriptor(stock.views[0]).sampler(stock.samplers[0]),
        Content::Layered => descriptor(stock.views[1]).sampler(stock.samplers[0]),
        Content::FilteredIntegers => descriptor(stock.views[2]).sampler(stock.samplers[1]),
        Content::DeadView => descriptor(doomed_view).sampler(stock.samplers[0]),
        Content::DeadSampler => descriptor(stock.views[0]).sampler(doomed_sampler),
    });

    let immutable = images.map(|image| image.sampler);
    let mut bindings = [Kind::COMBINED_IMAGE_SAMPLER, Kind::SAMPLER].map(|kind| binding(0, kind).descriptor_count(2));
    bindings[1].binding = 1;
    let (mut info, mut flags) = (vk::DescriptorSetLayoutCreateInfo::default(), [Flags::empty(); 2]);
    match how {
        Binding::Flagged(own) => flags[0] = own,
        Binding::ImmutableSamplers => bindings[0] = bindings[0].immutable_samplers(&immutable),
        Binding::Pushed => info.flags = vk::DescriptorSetLayoutCreateFlags::PUSH_DESCRIPTOR_KHR,
    }
    let mut flags = vk::DescriptorSetLayoutBindingFlagsCreateInfo::default().binding_flags(&flags);
    let set_layout = rig.set_layout_from(&info.bindings(&bindings).push_next(&mut flags));
    let (layout, buffer) = (rig.pipeline_layout(&[set_layout]), rig.recording());
    let entries = [vk::SpecializationMapEntry::default().size(4)];
    let given = vk::SpecializationInfo::default().map_entries(&entries).data(bytemuck::bytes_of(&1));
    let stage = stage(vk::ShaderStageFlags::COMPUTE, rig.module(code)).specialization_info(&given);
    let pipeline = rig.compute_pipeline_from(vk::ComputePipelineCreateInfo::default().stage(stage).layout(layout));

    let set = if how == Binding::Pushed { Default::default() } else { rig.descriptor_set(set_layout) };
    let write = vk::WriteDescriptorSet::default().dst_set(set).descriptor_type(Kind::COMBINED_IMAGE_SAMPLER);
    let samplers = stock.samplers.map(|sampler| vk::DescriptorImageInfo::default().sampler(sampler));
    let writes: Vec<_> = (0..2)
        .filter(|&index| contents[index] != Content::Unwritten)
        .map(|index| write.dst_array_element(index as u32).image_info(&images[index..=index]))
        .chain([write.dst_binding(1).descriptor_type(Kind::SAMPLER).image_info(&samplers)])
        .collect();
    // SAFETY: the buffer is recording and is never submitted, and each doomed object is destroyed once.
    unsafe {
        rig.device.cmd_bind_pipeline(buffer, COMPUTE, pipeline);
        if how == Binding::Pushed {
            let commands = ash::khr::push_descriptor::Device::new(&rig.instance, &rig.device);
            commands.cmd_push_descriptor_set(buffer, COMPUTE, layout, 0, &writes);
        } else {
            rig.update_sets(&writes, &[]);
            rig.device.cmd_bind_descriptor_sets(buffer, COMPUTE, layout, 0, &[set], &[]);
        }
        rig.destroy_view(doomed_view);
        rig.device.destroy_sampler(doomed_sampler, None);
        rig.device.cmd_dispatch(buffer, 1, 1, 1);
    }
}

fn compare(builder: Builder, shaders: impl Fn(&str) -> bool, bindings: &[Binding]) {
    let pair: Pair =
        Both { ours: Layer::Ours, khronos: Layer::Khronos }.map(|&layer| builder.clone().layers(&[layer]).build());
    let stocks = pair.map(Stock::new);
    let (mut cases, mut valid, mut only_khronos) = (0, 0, 0);
    let (mut agreed, mut false_alarms) = (Vuids::new(), Vec::new());
    for (declarations, body) in SHADERS.iter().filter(|shader| shaders(shader.0)) {
        let code = spirv::glsl("comp", &format!("{HEADER} {declarations} void main() {{ {body} }}"));
        let all_contents =
            CONTENTS.map(|own| [own; 2]).into_iter().chain(CONTENTS[1..].iter().map(|&own| [CONTENTS[0], own]));
        for (contents, &how) in all_contents.flat_map(|contents| bindings.iter().map(move |how| (contents, how))) {
            pair.zip(&stocks).map(|(rig, stock)| dispatch(rig, stock, &code, how, contents));
            let Both { ours, khronos } = pair.verdicts();
            cases += 1;
            valid += usize::from(khronos.is_empty());
            only_khronos += usize::from(ours.is_empty() && !khronos.is_empty());
            agreed.extend(ours.intersection(&khronos).cloned());
            // Its VUIDs may differ from ours, since it stops at the first fault that it finds in a binding.
            // It judges no array without a length, so there a descriptor has only to be at fault.
            let is_rightly_ours = declarations.contains("[]")
                && contents != [Content::Plain; 2]
                && how != Binding::Flagged(Flags::PARTIALLY_BOUND);
            if khronos.is_empty() && !ours.is_empty() && !is_rightly_ours {
                false_alarms.push(format!("{declarations} {body} {how:?} {contents:?}: {ours:?}"));
            }
        }
    }
    println!("{cases} cases, {valid} valid, {only_khronos} that only Khronos reports; both report {agreed:#?}");
    assert!(false_alarms.is_empty(), "{}", false_alarms.join("\n"));
    assert!(agreed.len() >= 5 && valid >= 20, "the run is too narrow to mean much");
}

#[test]
fn nothing_more_is_reported_of_sets() {
    let features = vk::PhysicalDeviceVulkan12Features::default()
        .runtime_descriptor_array(true)
        .descriptor_binding_partially_bound(true);
    let builder = Rig::on(Backend::SwiftShader).api(1, 3).features(features);
    let builder = builder.core_features(|core| core.shader_sampled_image_array_dynamic_indexing(true));
    let flagged = [Flags::empty(), Flags::PARTIALLY_BOUND].map(Binding::Flagged);
    compare(builder, |_| true, &[flagged[0], flagged[1], Binding::ImmutableSamplers]);
}

/// SwiftShader has no push descriptors, and not every release of lavapipe has arrays without a length.
#[test]
fn nothing_more_is_reported_of_push_descriptors() {
    let builder = Rig::on(Backend::Lavapipe).loader(Loader::Chromium).api(1, 3).extensions(&["VK_KHR_push_descriptor"]);
    compare(builder, |declarations| !declarations.contains("[]"), &[Binding::Pushed]);
}
