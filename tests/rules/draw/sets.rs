//! Sets that are unbound, incompatible or disturbed.

use std::ops::Range;

use ash::vk::{self, PipelineBindPoint as Point, ShaderStageFlags as Stage};

use super::device;
use crate::judge::judge;
use crate::shader::dispatch_bound;
use crate::shader::real_draw::draw_in_pass;
use crate::support::descriptors::{Compute, binding, stage};
use crate::support::set_binds::Set::{self, *};
use crate::support::set_binds::{Layout, SetStock, reading_set};
use crate::support::{Backend, Chain, Message, Rig};

const MISSING: &str = "vkCmdDispatch-None-08600";
const PUSH: &str = "VK_KHR_push_descriptor";

/// Makes the binds, and runs a shader of `layout` that reads `set`. `fault` is part of the one finding.
#[track_caller]
fn read(stock: &SetStock, binds: &[(&Layout, Range<usize>)], (layout, set): (&Layout, u32), fault: Option<&str>) {
    let buffer = stock.rig.recording();
    stock.bind_reader(buffer, layout, set);
    binds.iter().for_each(|(layout, numbers)| stock.bind(buffer, layout, numbers.clone()));
    if stock.point == Point::COMPUTE {
        return expect(stock.rig, buffer, fault);
    }
    // SAFETY: the fake driver takes a draw outside a render pass.
    let draw = || unsafe { stock.rig.device.cmd_draw(buffer, 3, 1, 0, 0) };
    says(&judge(stock.rig, "vkCmdDraw", fault.map(|_| "vkCmdDraw-None-08600").as_slice(), draw).1, fault);
}

#[track_caller]
fn expect(rig: &Rig, buffer: vk::CommandBuffer, fault: Option<&str>) {
    says(&dispatch_bound(rig, buffer, fault.map(|_| MISSING).as_slice()), fault);
}

#[track_caller]
fn says(findings: &[Message], fault: Option<&str>) {
    for message in findings {
        assert!(message.text.contains(fault.unwrap()), "{}", message.text);
    }
}

#[test]
fn a_set_is_bound_with_a_compatible_layout_and_not_disturbed() {
    let [own, other_first, other_second] = [[Plain, Plain], [Wide, Plain], [Plain, Wide]].map(|sets| Layout::of(&sets));
    for backend in Backend::ALL {
        let rig = device(backend).build();
        let stock = SetStock::new(&rig);
        read(&stock, &[], (&own, 0), Some("set 0, which has not been bound"));
        read(&stock, &[(&own, 0..1)], (&own, 1), Some("set 1, which has not been bound"));
        read(&stock, &[(&own, 1..2)], (&own, 0), Some("set 0, which has not been bound"));
        read(&stock, &[(&own, 1..2)], (&own, 1), None);
        read(&stock, &[(&other_second, 0..2)], (&own, 0), None);
        read(&stock, &[(&other_first, 0..2)], (&own, 1), Some("the shader's layout has no binding 1 in set 0"));

        let (lower, higher) = ("set 0, which a later bind of set 1 has", "set 1, which a later bind of set 0 has");
        read(&stock, &[(&own, 0..1), (&other_second, 1..2)], (&own, 0), None);
        read(&stock, &[(&own, 0..1), (&other_first, 1..2)], (&own, 0), Some(lower));
        read(&stock, &[(&own, 0..2), (&other_second, 0..1)], (&own, 1), None);
        read(&stock, &[(&own, 0..2), (&other_first, 0..1)], (&own, 1), Some(higher));
        read(&stock, &[(&own, 0..2), (&other_first, 0..1), (&own, 0..1)], (&own, 1), Some(higher));
        read(&stock, &[(&own, 0..2), (&other_first, 0..1), (&own, 1..2)], (&own, 1), None);
        // A disturbed set counts as bound with the layout that disturbed it, so binding it again disturbs no other.
        read(&stock, &[(&other_first, 0..2), (&own, 1..2), (&own, 0..1)], (&own, 1), None);
        // Nor does a bind that replaces no set.
        read(&stock, &[(&own, 1..2), (&other_first, 0..1)], (&own, 1), None);
    }
}

#[test]
fn a_draw_needs_its_sets_too() {
    for backend in Backend::ALL {
        let rig = device(backend).build();
        let stock = SetStock::new(&rig);
        let (layout, set) = (stock.layout(&Layout::of(&[Plain, Plain])), stock.set(Plain));
        let first = Compute { layout, set, pipeline: Default::default(), set_layout: Default::default() };
        draw_in_pass(&rig, &reading_set("frag", 0), first, &[]);
        draw_in_pass(&rig, &reading_set("frag", 1), first, &["vkCmdDraw-None-08600"]);
    }
}

#[test]
fn the_message_names_the_bind_that_disturbed_the_set_and_where_it_was_made() {
    let rig = device(Backend::Fake).build();
    let (stock, buffer, own) = (SetStock::new(&rig), rig.recording(), Layout::of(&[Plain, Plain]));
    stock.bind_reader(buffer, &own, 0);
    stock.bind(buffer, &own, 0..1);
    expect(&rig, buffer, None);
    stock.bind(buffer, &Layout { push_constant_bytes: 16, ..own.clone() }, 1..2);
    for words in [
        "set 1 was bound with another pipeline layout, by vkCmdBindDescriptorSets at ",
        "set_binds.rs:",
        "that bind's layout has push constants: 16 bytes at 0 with stageFlags 0x20",
        "the earlier layout has no push constants",
        "\"albedo\" of the compute shader",
    ] {
        expect(&rig, buffer, Some(words));
    }
    stock.bind(buffer, &own, 0..1);
    expect(&rig, buffer, None);
}

#[test]
fn layouts_are_compatible_if_they_are_identically_defined() {
    let rig = device(Backend::Fake).extensions(&[PUSH]).build();
    let stock = SetStock::new(&rig);
    let kinds = [Plain, Wide, WideReversed, Array, FewerStages, ImmutableNearest, ImmutableLinear, Pushed];
    for (bound, own) in kinds.into_iter().flat_map(|bound| kinds.map(|own| (bound, own))) {
        let in_order = |set: Set| if set == WideReversed { Wide } else { set };
        let fault = (in_order(bound) != in_order(own)).then_some("not compatible");
        read(&stock, &[(&Layout::of(&[bound]), 0..1)], (&Layout::of(&[own, Wide]), 0), fault);
    }
}

#[test]
fn independent_sets_match_only_each_other_and_may_be_left_out() {
    let rig = device(Backend::Fake).build();
    let stock = SetStock::at(&rig, Point::GRAPHICS);
    let independent = |sets: &[Set]| Layout { is_independent: true, ..Layout::of(sets) };
    let (whole, part) = (independent(&[Wide, Plain]), independent(&[Null, Plain]));
    read(&stock, &[(&whole, 1..2)], (&Layout::of(&[Wide, Plain]), 1), Some("does not have independent sets"));
    read(&stock, &[(&whole, 1..2)], (&independent(&[Wide, Wide]), 1), Some("not compatible"));
    read(&stock, &[(&whole, 1..2)], (&independent(&[Plain, Plain]), 1), None);
    read(&stock, &[(&whole, 1..2)], (&part, 1), None);
    read(&stock, &[(&part, 0..2)], (&whole, 1), None);
    read(&stock, &[(&part, 0..2)], (&whole, 0), Some("has not been bound"));
    read(&stock, &[(&whole, 0..1), (&part, 1..2)], (&whole, 0), None);
    read(&stock, &[(&whole, 0..1), (&part, 0..2)], (&whole, 0), None);
}

#[test]
fn pushes_disturb_and_are_disturbed_like_binds() {
    for backend in [Backend::Fake, Backend::Lavapipe] {
        let rig = device(backend).extensions(&[PUSH]).build();
        let stock = SetStock::new(&rig);
        let [own, other] = [[Plain, Pushed], [Wide, Pushed]].map(|sets| Layout::of(&sets));
        read(&stock, &[(&own, 0..1)], (&own, 1), Some("has not been bound"));
        read(&stock, &[(&own, 1..2), (&own, 0..1)], (&own, 1), None);
        read(&stock, &[(&own, 0..1), (&other, 1..2)], (&own, 0), Some("by vkCmdPushDescriptorSet"));
        read(&stock, &[(&own, 0..1), (&own, 1..2), (&other, 0..1)], (&own, 1), Some("has disturbed"));
    }
}

#[test]
fn layouts_count_after_they_are_destroyed_and_unknown_ones_silence() {
    let rig = device(Backend::Fake).build();
    let (stock, buffer, device) = (SetStock::new(&rig), rig.recording(), &rig.device);
    let sets = [stock.set(Plain)];
    // SAFETY: the buffer is recording, the infos point to locals, and the fake takes any layout.
    unsafe {
        let create = |set| {
            let set_layouts = [stock.set_layout(set)];
            device.create_pipeline_layout(&vk::PipelineLayoutCreateInfo::default().set_layouts(&set_layouts), None)
        };
        let own = create(Plain).unwrap();
        device.cmd_bind_pipeline(buffer, Point::COMPUTE, rig.compute_pipeline(&reading_set("comp", 0), own));
        device.destroy_pipeline_layout(own, None);
        for (set, fault) in [(Wide, Some("not compatible")), (Plain, None), (Wide, Some("not compatible"))] {
            let layout = create(set).unwrap();
            device.cmd_bind_descriptor_sets(buffer, Point::COMPUTE, layout, 0, &sets, &[]);
            device.destroy_pipeline_layout(layout, None);
            expect(&rig, buffer, fault);
        }
        device.cmd_bind_descriptor_sets(buffer, Point::COMPUTE, vk::PipelineLayout::null(), 0, &sets, &[]);
        expect(&rig, buffer, None);
    }
}

#[test]
fn no_set_outlasts_secondary_command_buffers_descriptor_buffers_or_heaps() {
    type Command = unsafe extern "system" fn(vk::CommandBuffer, usize, u64, u32, u32, usize, usize);
    let extensions = ["VK_EXT_descriptor_buffer", "VK_EXT_descriptor_heap"];
    let (rig, own) = (device(Backend::Fake).extensions(&extensions).build(), Layout::of(&[Plain]));
    let (stock, buffer) = (SetStock::new(&rig), rig.recording());
    let (graphics, compute) = (Point::GRAPHICS.as_raw() as usize, Point::COMPUTE.as_raw() as usize);
    for (name, argument, unbinds) in [
        ("vkCmdExecuteCommands", 0, true),
        ("vkCmdSetDescriptorBufferOffsetsEXT", compute, true),
        ("vkCmdSetDescriptorBufferOffsetsEXT", graphics, false),
        ("vkCmdBindResourceHeapEXT", 0, true),
        ("vkCmdBindSamplerHeapEXT", 0, true),
    ] {
        stock.bind(buffer, &own, 0..1);
        // SAFETY: each takes some of these parameters, and neither the layer nor the fake follows a null pointer.
        unsafe { rig.command::<Command>(name)(buffer, argument, 0, 0, 0, 0, 0) };
        stock.bind_reader(buffer, &own, 0);
        expect(&rig, buffer, unbinds.then(|| format!("set 0 was unbound, by {name}")).as_deref());
    }

    let secondary = rig.recording_in(rig.command_pool(0), vk::CommandBufferLevel::SECONDARY);
    stock.bind_reader(secondary, &own, 0);
    expect(&rig, secondary, Some("a secondary one inherits none"));
    stock.bind(buffer, &own, 0..1);
    rig.begin(buffer);
    stock.bind_reader(buffer, &own, 0);
    expect(&rig, buffer, Some("has not been bound"));

    let code = reading_set("comp", 0);
    let info = vk::ComputePipelineCreateInfo::default().stage(stage(Stage::COMPUTE, rig.module(&code)));
    let info = info.layout(stock.layout(&own)).flags(vk::PipelineCreateFlags::DESCRIPTOR_BUFFER_EXT);
    // SAFETY: the buffer is recording.
    unsafe { rig.device.cmd_bind_pipeline(buffer, Point::COMPUTE, rig.compute_pipeline_from(info)) };
    expect(&rig, buffer, None);
}

#[test]
fn a_set_that_may_have_been_bound_unseen_is_not_missed() {
    for extension in ["VK_NV_command_buffer_inheritance", "VK_EXT_yet_to_come"] {
        let rig = device(Backend::Fake).extensions(&[extension]).build();
        read(&SetStock::new(&rig), &[], (&Layout::of(&[Plain]), 0), None);
    }
}

#[test]
fn a_draw_needs_its_sets_at_its_own_bind_point_unless_it_discards() {
    let rig = device(Backend::Fake).api(1, 4).build();
    let (stock, buffer, own) = (SetStock::new(&rig), rig.recording(), Layout::of(&[Plain]));
    let stages = [stage(Stage::FRAGMENT, rig.module(&reading_set("frag", 0)))];
    let dynamic = vk::PipelineDynamicStateCreateInfo::default();
    let dynamic = dynamic.dynamic_states(&[vk::DynamicState::RASTERIZER_DISCARD_ENABLE]);
    let info = vk::GraphicsPipelineCreateInfo::default().stages(&stages).dynamic_state(&dynamic);
    let pipeline = rig.graphics_pipeline(info.layout(stock.layout(&own)), &Chain::new());
    let sets = [stock.set(Plain)];
    let bind = vk::BindDescriptorSetsInfoKHR::default().layout(stock.layout(&own)).descriptor_sets(&sets);
    // SAFETY: the buffer is recording, the type is the command's, and the fake takes a draw outside a render pass.
    unsafe {
        let draw = |rules| _ = judge(&rig, "vkCmdDraw", rules, || rig.device.cmd_draw(buffer, 3, 1, 0, 0));
        let bind_sets = rig.command::<vk::PFN_vkCmdBindDescriptorSets2KHR>("vkCmdBindDescriptorSets2");
        rig.device.cmd_bind_pipeline(buffer, Point::GRAPHICS, pipeline);
        bind_sets(buffer, &bind.stage_flags(Stage::COMPUTE));
        rig.device.cmd_set_rasterizer_discard_enable(buffer, true);
        draw(&[]);
        rig.device.cmd_set_rasterizer_discard_enable(buffer, false);
        draw(&["vkCmdDraw-None-08600"]);
        bind_sets(buffer, &bind.stage_flags(Stage::VERTEX));
        draw(&[]);
    }
}

#[test]
fn a_shader_object_has_a_layout_of_its_own_and_partially_bound_sets_are_needed_too() {
    let rig = device(Backend::Fake).extensions(&["VK_EXT_shader_object"]).build();
    let (stock, buffer, own) = (SetStock::new(&rig), rig.recording(), Layout::of(&[Plain]));
    let commands = ash::ext::shader_object::Device::new(&rig.instance, &rig.device);
    let (code, set_layouts) = (reading_set("comp", 0), [stock.set_layout(Plain)]);
    let ranges = [vk::PushConstantRange::default().stage_flags(Stage::COMPUTE).size(8)];
    let info = vk::ShaderCreateInfoEXT::default().stage(Stage::COMPUTE).name(c"main").code(bytemuck::cast_slice(&code));
    let info = info.code_type(vk::ShaderCodeTypeEXT::SPIRV).set_layouts(&set_layouts).push_constant_ranges(&ranges);
    // SAFETY: the buffer is recording, and the shader is destroyed once.
    unsafe {
        let shaders = commands.create_shaders(&[info], None).unwrap();
        commands.cmd_bind_shaders(buffer, &[Stage::COMPUTE], &shaders);
        stock.bind(buffer, &own, 0..1);
        expect(&rig, buffer, Some("the shader's layout has push constants: 8 bytes"));
        stock.bind(buffer, &Layout { push_constant_bytes: 8, ..own.clone() }, 0..1);
        expect(&rig, buffer, None);
        commands.destroy_shader(shaders[0], None);
    }

    let flags = [vk::DescriptorBindingFlags::PARTIALLY_BOUND];
    let mut flags = vk::DescriptorSetLayoutBindingFlagsCreateInfo::default().binding_flags(&flags);
    let bindings = [binding(0, vk::DescriptorType::COMBINED_IMAGE_SAMPLER)];
    let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings).push_next(&mut flags);
    let pipeline = rig.compute_pipeline(&code, rig.pipeline_layout(&[rig.set_layout_from(&info)]));
    // SAFETY: the buffer is recording.
    unsafe { rig.device.cmd_bind_pipeline(buffer, Point::COMPUTE, pipeline) };
    stock.bind(buffer, &own, 0..1);
    expect(&rig, buffer, Some("binding flags 0x4"));
}
