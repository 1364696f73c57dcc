//! The life of command buffers, what they bind, and their labels.

use ash::vk::{self, Handle};

use super::{Callbacks, DRAWS};
use crate::decode::{self, array, created, pipeline};
use crate::layer::call::Call;
use crate::layer::table::hooks;
use crate::model::BindPoint;
use crate::registry::Stages;
use crate::settings::Checks;
use crate::state::Recording;

const ANY: Checks = Checks::ALL;

#[inline(always)]
pub fn record(call: Call, buffer: vk::CommandBuffer, change: impl FnOnce(&mut Recording)) {
    if let Some(mut recording) = call.state.command_buffers.lock(buffer.as_raw()) {
        change(&mut recording);
    }
}

#[inline(always)]
fn bind_sets(recording: &mut Recording, point: BindPoint, first: u32, sets: &[vk::DescriptorSet]) {
    (first..u32::MAX)
        .zip(sets)
        .for_each(|(number, set)| recording.bound[point as usize].bind_set(number, set.as_raw()));
}

/// A null array of shaders unbinds the stages.
fn bind_shaders(recording: &mut Recording, stages: &[vk::ShaderStageFlags], shaders: &[vk::ShaderEXT]) {
    for (index, stage) in stages.iter().map(|stage| Stages(stage.as_raw())).enumerate() {
        let point = if stage == Stages::COMPUTE { BindPoint::Compute } else { BindPoint::Graphics };
        if stage.0.is_power_of_two() {
            recording.bound[point as usize]
                .bind_shader(stage.0, shaders.get(index).map_or(0, |shader| shader.as_raw()));
        }
    }
}

unsafe fn add_buffers(call: Call, info: &vk::CommandBufferAllocateInfo, buffers: *const vk::CommandBuffer) {
    // SAFETY: the hook's contract; the driver has written that many.
    for buffer in unsafe { array(buffers, info.command_buffer_count) } {
        call.state.command_pools.allocate(
            info.command_pool.as_raw(),
            &call.state.command_buffers,
            buffer.as_raw(),
            None,
        );
    }
}

hooks! { command_buffers;
    for ANY, fn create_pool(device: vk::Device, info: *const vk::CommandPoolCreateInfo, allocator: Callbacks, output: *mut vk::CommandPool)
        -> vk::Result = "vkCreateCommandPool" {
        after |call, result| call.state.command_pools.insert(created(result, output)?, None);
    }
    for ANY, fn reset_pool(device: vk::Device, pool: vk::CommandPool, flags: vk::CommandPoolResetFlags) -> vk::Result = "vkResetCommandPool" {
        before |call| call.state.command_pools.for_each_member(pool.as_raw(), |buffer| record(call, Handle::from_raw(buffer), Recording::reset));
    }
    for ANY, fn destroy_pool(device: vk::Device, pool: vk::CommandPool, allocator: Callbacks) = "vkDestroyCommandPool" {
        before |call| call.state.command_pools.destroy(pool.as_raw(), &call.state.command_buffers);
    }
    for ANY, fn allocate(device: vk::Device, info: *const vk::CommandBufferAllocateInfo, output: *mut vk::CommandBuffer)
        -> vk::Result = "vkAllocateCommandBuffers" {
        after |call, result| add_buffers(call, info.as_ref().filter(|_| result == vk::Result::SUCCESS)?, output);
    }
    for ANY, fn free(device: vk::Device, pool: vk::CommandPool, count: u32, buffers: *const vk::CommandBuffer) = "vkFreeCommandBuffers" {
        before |call| array(buffers, count).iter().for_each(|buffer| {
            call.state.command_pools.free(pool.as_raw(), &call.state.command_buffers, buffer.as_raw());
        });
    }
    for ANY, fn begin(buffer: vk::CommandBuffer, info: *const vk::CommandBufferBeginInfo) -> vk::Result = "vkBeginCommandBuffer" {
        before |call| record(call, buffer, Recording::reset);
    }
    for ANY, fn reset(buffer: vk::CommandBuffer, flags: vk::CommandBufferResetFlags) -> vk::Result = "vkResetCommandBuffer" {
        before |call| record(call, buffer, Recording::reset);
    }
    for DRAWS, fn execute(buffer: vk::CommandBuffer, count: u32, secondaries: *const vk::CommandBuffer) = "vkCmdExecuteCommands" {
        before |call| array(secondaries, count).iter().for_each(|secondary| call.state.execute(buffer.as_raw(), secondary.as_raw()));
    }

    for DRAWS, fn bind_pipeline(buffer: vk::CommandBuffer, point: vk::PipelineBindPoint, handle: vk::Pipeline) = "vkCmdBindPipeline" {
        before |call| if let Some(point) = pipeline::bind_point(point) {
            record(call, buffer, |recording| recording.bound[point as usize].bind_pipeline(handle.as_raw()));
        };
    }
    for DRAWS, fn set_discard(buffer: vk::CommandBuffer, enable: vk::Bool32)
        = "vkCmdSetRasterizerDiscardEnable" | "vkCmdSetRasterizerDiscardEnableEXT" in V1_3 {
        before |call| record(call, buffer, |recording| recording.bound[BindPoint::Graphics as usize].set_discard(enable != vk::FALSE));
    }
    // A shader group has other shaders than the pipeline's own.
    for DRAWS, fn bind_shader_group(buffer: vk::CommandBuffer, point: vk::PipelineBindPoint, handle: vk::Pipeline, group: u32)
        = "vkCmdBindPipelineShaderGroupNV" {
        before |call| record(call, buffer, |recording| recording.bound[BindPoint::Graphics as usize].bind_pipeline(0));
    }
    for DRAWS, fn bind_shader_objects(buffer: vk::CommandBuffer, count: u32, stages: *const vk::ShaderStageFlags, shaders: *const vk::ShaderEXT)
        = "vkCmdBindShadersEXT" {
        before |call| record(call, buffer, |recording| bind_shaders(recording, array(stages, count), array(shaders, count)));
    }
    for DRAWS, fn bind_descriptor_sets(
        buffer: vk::CommandBuffer, point: vk::PipelineBindPoint, layout: vk::PipelineLayout, first: u32, count: u32,
        sets: *const vk::DescriptorSet, offset_count: u32, offsets: *const u32,
    ) = "vkCmdBindDescriptorSets" {
        before |call| if let Some(point) = pipeline::bind_point(point) {
            record(call, buffer, |recording| bind_sets(recording, point, first, array(sets, count)));
        };
    }
    for DRAWS, fn bind_descriptor_sets2(buffer: vk::CommandBuffer, info: *const vk::BindDescriptorSetsInfoKHR)
        = "vkCmdBindDescriptorSets2" | "vkCmdBindDescriptorSets2KHR" in V1_4 {
        before |call| if let Some(info) = info.as_ref() {
            let points = BindPoint::ALL.into_iter().filter(|point| point.stages().has(Stages(info.stage_flags.as_raw())));
            let sets = array(info.p_descriptor_sets, info.descriptor_set_count);
            record(call, buffer, |recording| points.for_each(|point| bind_sets(recording, point, info.first_set, sets)));
        };
    }

    for ANY, fn begin_label(buffer: vk::CommandBuffer, label: *const vk::DebugUtilsLabelEXT) = "vkCmdBeginDebugUtilsLabelEXT" {
        before |call| record(call, buffer, |recording| decode::debug::push_label(&mut recording.labels, label, false));
    }
    for ANY, fn insert_label(buffer: vk::CommandBuffer, label: *const vk::DebugUtilsLabelEXT) = "vkCmdInsertDebugUtilsLabelEXT" {
        before |call| record(call, buffer, |recording| decode::debug::push_label(&mut recording.labels, label, true));
    }
    for ANY, fn end_label(buffer: vk::CommandBuffer) = "vkCmdEndDebugUtilsLabelEXT" {
        before |call| record(call, buffer, |recording| recording.labels.end());
    }
}
