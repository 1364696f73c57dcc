//! Image memory barriers.

use ash::vk::{self, Handle};

use super::{Call, LayoutSteps, Needed};
use crate::decode::Given;
use crate::decode::barrier::{barriers, barriers2};
use crate::model::{Barrier, Mover, Purpose};
use crate::registry::{Feature, Layout};
use crate::state::Found;

pub const NEEDED: Needed = Needed::FOR_QUEUES;

/// Hooks vkCmdPipelineBarrier and vkCmdWaitEvents.
pub fn barrier(call: &Call, command_buffer: vk::CommandBuffer, image_memory_barriers: Given<[vk::ImageMemoryBarrier]>) {
    record(call, command_buffer, (0..).zip(barriers(image_memory_barriers)), Mover::Barrier);
}

/// Hooks vkCmdPipelineBarrier2.
pub fn barrier2(call: &Call, command_buffer: vk::CommandBuffer, dependency_info: Option<Given<vk::DependencyInfo>>) {
    record(call, command_buffer, (0..).zip(dependency_info.into_iter().flat_map(barriers2)), Mover::Barrier);
}

/// Hooks vkCmdWaitEvents2. vkCmdSetEvent2 has the same barriers, whose transitions happen once and are followed here.
pub fn wait_events2(call: &Call, command_buffer: vk::CommandBuffer, dependency_infos: Given<[vk::DependencyInfo]>) {
    record(call, command_buffer, dependency_infos.iter().flat_map(|info| (0..).zip(barriers2(info))), Mover::EventWait);
}

fn record(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    barriers: impl Iterator<Item = (u32, Barrier)> + Clone,
    by: Mover,
) {
    if barriers.clone().next().is_none() {
        return;
    }
    call.record_layouts(command_buffer, |steps, recorded| {
        barriers.clone().for_each(|(index, barrier)| follow(call, steps, index, &barrier, by, recorded.queue_family));
    });
    call.refer_to_images(command_buffer, barriers.map(|(_, barrier)| vk::Image::from_raw(barrier.image)));
}

fn follow(call: &Call, steps: &mut LayoutSteps, index: u32, barrier: &Barrier, by: Mover, queue_family: Option<u32>) {
    let Barrier { range, old, new, src_family, dst_family, .. } = *barrier;
    let (image, record) = match call.state.images.get(barrier.image) {
        Found::Live(image, record) => (image, record),
        other => return steps.forget(other.object_ref()),
    };
    if barrier.ignores_layouts(call.abilities().has(Feature::Synchronization2)) {
        return;
    }
    let (by, done_by) = match barrier.transfers_ownership() {
        // A release and its acquire are one transition, which the release has made.
        true if queue_family == Some(src_family) => (Mover::Release, None),
        true => (by, Some(Mover::Release)),
        // So are the waits for one event.
        false => (by, (by == Mover::EventWait).then_some(by)),
    };
    // Outside Vulkan, anything may happen to an image.
    if old != Layout::UNDEFINED && !(barrier.transfers_ownership() && Barrier::is_external(src_family)) {
        steps.need(image, &record.desc, range, old, Purpose::Barrier { index, new, done_by });
    }
    let leaves = barrier.transfers_ownership() && Barrier::is_external(dst_family);
    steps.transition(image, &record.desc, range, if leaves { Layout::UNKNOWN } else { new }, by);
}
