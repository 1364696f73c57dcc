//! What a command buffer binds for its draws, and the secondary ones that it executes.

use ash::vk::{self, Handle};

use super::{Call, Needed, stale};
use crate::decode::{self, Given, pipeline::bind_point};
use crate::model::{BindPoint, SetCommand};
use crate::registry::{Extension, Needs, Stages};
use crate::state::Bound;

pub const NEEDED: Needed = Needed::FOR_DRAWS;

/// Whether a command buffer may start with what an earlier one has bound.
#[inline]
pub(super) fn inherits_state(call: &Call) -> bool {
    const INHERITANCE: Needs = Needs::any_of(&[Extension::NV_command_buffer_inheritance]);
    call.abilities().meets(&INHERITANCE)
}

#[inline]
pub(super) fn set_command(call: &Call) -> SetCommand {
    SetCommand { name: call.command, origin: call.origin() }
}

fn points_of(stages: vk::ShaderStageFlags) -> impl Iterator<Item = Option<BindPoint>> {
    BindPoint::ALL.into_iter().filter(move |point| point.stages().has(Stages(stages.as_raw()))).map(Some)
}

fn change(call: &Call, command_buffer: vk::CommandBuffer, point: Option<BindPoint>, change: impl FnOnce(&mut Bound)) {
    if let Some(point) = point {
        call.record(command_buffer, |recording| change(&mut recording.bound[point as usize]));
    }
}

/// Hooks vkCmdBindPipeline.
pub fn bind_pipeline(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    pipeline_bind_point: vk::PipelineBindPoint,
    pipeline: vk::Pipeline,
) {
    change(call, command_buffer, bind_point(pipeline_bind_point), |bound| bound.bind_pipeline(pipeline.as_raw()));
}

/// Hooks vkCmdBindPipelineShaderGroupNV. A shader group has other shaders than the pipeline's own.
pub fn bind_shader_group(call: &Call, command_buffer: vk::CommandBuffer) {
    change(call, command_buffer, Some(BindPoint::Graphics), |bound| bound.bind_pipeline(0));
}

/// Hooks vkCmdBindShadersEXT. A null array of shaders unbinds the stages.
pub fn bind_shaders(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    stages: &[vk::ShaderStageFlags],
    shaders: &[vk::ShaderEXT],
) {
    for (index, stage) in stages.iter().map(|stage| Stages(stage.as_raw())).enumerate() {
        let point = if stage == Stages::COMPUTE { BindPoint::Compute } else { BindPoint::Graphics };
        let shader = shaders.get(index).map_or(0, |shader| shader.as_raw());
        change(call, command_buffer, stage.0.is_power_of_two().then_some(point), |bound| {
            bound.bind_shader(stage.0, shader)
        });
    }
}

/// Hooks vkCmdSetRasterizerDiscardEnable.
pub fn set_discard(call: &Call, command_buffer: vk::CommandBuffer, rasterizer_discard_enable: vk::Bool32) {
    change(call, command_buffer, Some(BindPoint::Graphics), |bound| {
        bound.set_discard(rasterizer_discard_enable != vk::FALSE)
    });
}

/// Hooks vkCmdBindDescriptorSets.
pub fn bind_sets(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    pipeline_bind_point: vk::PipelineBindPoint,
    layout: vk::PipelineLayout,
    first_set: u32,
    descriptor_sets: &[vk::DescriptorSet],
) {
    change(call, command_buffer, bind_point(pipeline_bind_point), |bound| {
        bind_each(call, bound, layout, first_set, descriptor_sets)
    });
}

/// Hooks vkCmdBindDescriptorSets2.
pub fn bind_sets2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    bind_descriptor_sets_info: Option<Given<vk::BindDescriptorSetsInfoKHR>>,
) {
    let Some(info) = bind_descriptor_sets_info else { return };
    for point in points_of(info.stage_flags) {
        change(call, command_buffer, point, |bound| {
            bind_each(call, bound, info.layout, info.first_set, decode::descriptor::bound_sets(info))
        });
    }
}

#[inline]
fn bind_each(call: &Call, bound: &mut Bound, layout: vk::PipelineLayout, first: u32, sets: &[vk::DescriptorSet]) {
    bound.use_layout(&call.state, layout.as_raw());
    (first..u32::MAX).zip(sets).for_each(|(number, set)| bound.bind_set(number, set.as_raw(), || set_command(call)));
}

/// Hooks vkCmdSetDescriptorBufferOffsetsEXT and vkCmdBindDescriptorBufferEmbeddedSamplersEXT.
pub fn use_buffers(call: &Call, command_buffer: vk::CommandBuffer, pipeline_bind_point: vk::PipelineBindPoint) {
    replace_sets(call, command_buffer, bind_point(pipeline_bind_point));
}

/// Hooks vkCmdSetDescriptorBufferOffsets2EXT.
pub fn use_buffers2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    set_descriptor_buffer_offsets_info: Option<Given<vk::SetDescriptorBufferOffsetsInfoEXT>>,
) {
    let stages = set_descriptor_buffer_offsets_info.map(|info| info.stage_flags).unwrap_or_default();
    points_of(stages).for_each(|point| replace_sets(call, command_buffer, point));
}

/// Hooks vkCmdBindDescriptorBufferEmbeddedSamplers2EXT.
pub fn use_embedded_samplers2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    bind_descriptor_buffer_embedded_samplers_info: Option<Given<vk::BindDescriptorBufferEmbeddedSamplersInfoEXT>>,
) {
    let stages = bind_descriptor_buffer_embedded_samplers_info.map(|info| info.stage_flags).unwrap_or_default();
    points_of(stages).for_each(|point| replace_sets(call, command_buffer, point));
}

fn replace_sets(call: &Call, command_buffer: vk::CommandBuffer, point: Option<BindPoint>) {
    change(call, command_buffer, point, |bound| bound.lose_sets_but_pushed(|| set_command(call)));
}

/// Hooks vkCmdBindResourceHeapEXT and vkCmdBindSamplerHeapEXT.
pub fn bind_heap(call: &Call, command_buffer: vk::CommandBuffer) {
    call.record(command_buffer, |recording| {
        recording.bound.iter_mut().for_each(|bound| bound.lose_sets(|| set_command(call)));
    });
}

/// Hooks vkCmdExecuteCommands.
pub fn execute(call: &Call, command_buffer: vk::CommandBuffer, command_buffers: &[vk::CommandBuffer]) {
    stale::check(call, command_buffers.iter().map(|secondary| secondary.as_raw()), None);
    if !call.proceeds() {
        return;
    }
    call.record_layouts(command_buffer, |steps, primary| {
        // Executing itself is invalid, and its lock is taken.
        let others = command_buffers.iter().filter(|&&secondary| secondary != command_buffer);
        for handle in others.map(|secondary| secondary.as_raw()) {
            let Some(secondary) = call.state.command_buffers.lock(handle) else { continue };
            call.state.refer_to_all(primary.referred, handle, &secondary.referred);
            match secondary.referred.is_stale() {
                true => secondary.layouts.images().iter().for_each(|touched| steps.forget(touched.image)),
                false => steps.append(&secondary.layouts),
            }
        }
        primary.bound.iter_mut().for_each(|bound| bound.unbind(|| set_command(call)));
    });
}
