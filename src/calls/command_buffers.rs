//! The life of command buffers, and their labels.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record, record_in};
use crate::decode::debug::push_label;
use crate::decode::{Given, Output, Outputs, render_targets};
use crate::model::PassKind;
use crate::settings::Checks;
use crate::state::{Pool, Recording};

pub const NEEDED: Needed = Needed::By(Checks::ALL);

/// Hooks vkCreateCommandPool.
pub fn create_pool(
    call: &Call,
    create_info: Option<Given<vk::CommandPoolCreateInfo>>,
    command_pool: Output<vk::CommandPool>,
) -> impl Record {
    record_in(&call.state.command_pools, create_info, command_pool, |info| {
        Some(Pool::of_commands(info.queue_family_index, call.counter_for_new_pool()))
    })
}

/// Hooks vkResetCommandPool.
pub fn reset_pool(call: &Call, command_pool: vk::CommandPool) {
    call.state.command_pools.for_each_member(command_pool.as_raw(), |buffer| reset(call, Handle::from_raw(buffer)));
}

/// Hooks vkDestroyCommandPool.
pub fn destroy_pool(call: &Call, command_pool: vk::CommandPool) {
    call.state.command_pools.destroy(command_pool.as_raw(), &call.state.command_buffers);
}

/// Hooks vkAllocateCommandBuffers.
pub fn allocate(
    call: &Call,
    allocate_info: Option<Given<vk::CommandBufferAllocateInfo>>,
    command_buffers: Outputs<vk::CommandBuffer>,
) -> impl Record {
    let (state, pool) = (&call.state, allocate_info?.command_pool.as_raw());
    let is_secondary = allocate_info?.level == vk::CommandBufferLevel::SECONDARY;
    Some(move |returned| {
        let of_pool = state.command_pools.lock(pool).map(|pool| (pool.queue_family, pool.counter.clone()));
        for buffer in command_buffers.written(returned) {
            state.command_pools.allocate(pool, &state.command_buffers, buffer.as_raw(), None);
            call.record(*buffer, |recording| {
                (recording.queue_family, recording.counter) = of_pool.clone().unwrap_or_default();
                recording.is_secondary = is_secondary;
            });
        }
    })
}

/// Hooks vkFreeCommandBuffers.
pub fn free(call: &Call, command_pool: vk::CommandPool, command_buffers: &[vk::CommandBuffer]) {
    for buffer in command_buffers {
        call.state.command_pools.free(command_pool.as_raw(), &call.state.command_buffers, buffer.as_raw());
    }
}

/// Hooks vkBeginCommandBuffer.
pub fn begin(call: &Call, command_buffer: vk::CommandBuffer, begin_info: Option<Given<vk::CommandBufferBeginInfo>>) {
    let continues =
        begin_info.is_some_and(|info| info.flags.contains(vk::CommandBufferUsageFlags::RENDER_PASS_CONTINUE));
    call.record(command_buffer, |recording| {
        recording.reset();
        if continues && recording.is_secondary {
            recording.pass.kind = PassKind::Unknown;
            recording.pass.targets = begin_info.and_then(render_targets::inherited).unwrap_or_default();
        }
    });
}

/// Hooks vkResetCommandBuffer.
pub fn reset(call: &Call, command_buffer: vk::CommandBuffer) {
    call.record(command_buffer, Recording::reset);
}

/// Hooks vkCmdBeginDebugUtilsLabelEXT.
pub fn begin_label(call: &Call, command_buffer: vk::CommandBuffer, label_info: Option<Given<vk::DebugUtilsLabelEXT>>) {
    call.record(command_buffer, |recording| push_label(&mut recording.labels, label_info, false));
}

/// Hooks vkCmdInsertDebugUtilsLabelEXT.
pub fn insert_label(call: &Call, command_buffer: vk::CommandBuffer, label_info: Option<Given<vk::DebugUtilsLabelEXT>>) {
    call.record(command_buffer, |recording| push_label(&mut recording.labels, label_info, true));
}

/// Hooks vkCmdEndDebugUtilsLabelEXT.
pub fn end_label(call: &Call, command_buffer: vk::CommandBuffer) {
    call.record(command_buffer, |recording| recording.labels.end());
}
