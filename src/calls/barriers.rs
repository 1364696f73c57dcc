//! Image memory barriers.

use ash::vk;

use super::{Call, Needed};
use crate::decode::{Given, barrier};

pub const NEEDED: Needed = Needed::FOR_PENDING_WORK;

/// Hooks vkCmdPipelineBarrier and vkCmdWaitEvents.
pub fn barrier(call: &Call, command_buffer: vk::CommandBuffer, image_memory_barriers: Given<[vk::ImageMemoryBarrier]>) {
    call.refer_to_images(command_buffer, image_memory_barriers.iter().map(|barrier| barrier.image));
}

/// Hooks vkCmdPipelineBarrier2.
pub fn barrier2(call: &Call, command_buffer: vk::CommandBuffer, dependency_info: Option<Given<vk::DependencyInfo>>) {
    call.refer_to_images(command_buffer, dependency_info.into_iter().flat_map(barrier::images));
}

/// Hooks vkCmdWaitEvents2.
pub fn wait_events2(call: &Call, command_buffer: vk::CommandBuffer, dependency_infos: Given<[vk::DependencyInfo]>) {
    call.refer_to_images(command_buffer, dependency_infos.iter().flat_map(barrier::images));
}
