//! What a dispatch finds in push descriptors.

use ash::vk::{self, PipelineBindPoint as Point};

use super::{DEAD, WRONG_TYPE, dispatch_bound, fake_rig};
use crate::case::{Type, case};
use crate::descriptor::{COMBINED, with_sampler};
use crate::support::descriptors::binding;
use crate::support::{Rig, spirv};

const PUSH: &str = "VK_KHR_push_descriptor";

/// A new layout with one pushed array.
fn layout(rig: &Rig, length: u32) -> vk::PipelineLayout {
    let info =
        vk::DescriptorSetLayoutCreateInfo::default().flags(vk::DescriptorSetLayoutCreateFlags::PUSH_DESCRIPTOR_KHR);
    rig.pipeline_layout(&[rig.set_layout_from(&info.bindings(&[binding(0, COMBINED).descriptor_count(length)]))])
}

/// A command buffer with a shader that reads one of two pushed elements.
fn reading(rig: &Rig, index: &str) -> vk::CommandBuffer {
    let source = format!(
        "layout(binding = 0) uniform sampler2D all[2]; void main() {{ texelFetch(all[{index}], ivec2(0), 0); }}"
    );
    let (pipeline, buffer) = (rig.compute_pipeline(&spirv::glsl("comp", &source), layout(rig, 2)), rig.recording());
    // SAFETY: the buffer is recording.
    unsafe { rig.device.cmd_bind_pipeline(buffer, Point::COMPUTE, pipeline) };
    buffer
}

fn push(rig: &Rig, buffer: vk::CommandBuffer, layout: vk::PipelineLayout, index: u32, view_type: Type) {
    let image = [with_sampler(rig, case().view_type(view_type).live_view(rig))];
    let write = vk::WriteDescriptorSet::default().dst_array_element(index).descriptor_type(COMBINED).image_info(&image);
    let commands = ash::khr::push_descriptor::Device::new(&rig.instance, &rig.device);
    // SAFETY: the buffer is recording.
    unsafe { commands.cmd_push_descriptor_set(buffer, Point::COMPUTE, layout, 0, &[write]) };
}

#[test]
fn the_rest_of_a_partly_pushed_array_is_not_valid() {
    let rig = fake_rig(&[PUSH]);
    for (index, vuids) in [("0", &[][..]), ("1", &[DEAD]), ("gl_WorkGroupID.x", &[DEAD])] {
        let (buffer, layout) = (reading(&rig, index), layout(&rig, 2));
        push(&rig, buffer, layout, 0, Type::TYPE_2D);
        for message in dispatch_bound(&rig, buffer, vuids) {
            assert!(message.text.contains("element 1, but it has not been pushed"), "{}", message.text);
        }
        push(&rig, buffer, layout, 1, Type::TYPE_2D);
        dispatch_bound(&rig, buffer, &[]);
    }
}

#[test]
fn pushes_add_up_through_identically_defined_layouts_only() {
    let rig = fake_rig(&[PUSH]);
    for (first_length, view_type, vuids) in
        [(2, Type::TYPE_2D, &[][..]), (2, Type::TYPE_2D_ARRAY, &[WRONG_TYPE]), (3, Type::TYPE_2D, &[DEAD])]
    {
        let buffer = reading(&rig, "0");
        push(&rig, buffer, layout(&rig, first_length), 0, view_type);
        push(&rig, buffer, layout(&rig, 2), 1, Type::TYPE_2D);
        dispatch_bound(&rig, buffer, vuids);
    }
}

#[test]
fn what_may_have_been_pushed_unseen_is_not_judged() {
    let rig = fake_rig(&[PUSH, "VK_NV_command_buffer_inheritance"]);
    let buffer = reading(&rig, "0");
    push(&rig, buffer, layout(&rig, 2), 1, Type::TYPE_2D);
    dispatch_bound(&rig, buffer, &[]);

    let rig = fake_rig(&[PUSH]);
    let buffer = reading(&rig, "0");
    push(&rig, buffer, vk::PipelineLayout::null(), 0, Type::TYPE_2D);
    push(&rig, buffer, layout(&rig, 2), 1, Type::TYPE_2D);
    dispatch_bound(&rig, buffer, &[]);
}
