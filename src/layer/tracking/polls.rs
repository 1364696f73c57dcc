//! Events, queries and present timing, from which an application can also learn that work is complete.

use std::ffi::c_void;

use ash::vk::{self, Handle};

use super::command_buffers::record;
use super::transfers::refer;
use super::{Data, PENDING};
use crate::decode::image::barrier_images;
use crate::layer::call::Call;
use crate::layer::table::hooks;
use crate::registry::Feature;
use crate::state::Mark;

/// `VkPastPresentationTimingInfoEXT`, which is newer than ash.
#[repr(C)]
pub struct TimingInfo {
    s_type: vk::StructureType,
    p_next: Data,
    flags: u32,
    swapchain: u64,
}

/// The start of `VkPastPresentationTimingPropertiesEXT`.
#[repr(C)]
pub struct Timings {
    s_type: vk::StructureType,
    p_next: Data,
    counters: [u64; 2],
    count: u32,
}

#[inline(never)]
fn mark(call: Call, buffer: vk::CommandBuffer, mark: Mark) {
    record(call, buffer, |recording| recording.referred.marks.add(mark));
}

#[inline(never)]
fn mark_query(call: Call, buffer: vk::CommandBuffer, pool: vk::QueryPool, query: u32) {
    // In a multiview pass, the command takes a query for each bit of the view mask.
    let most = if call.abilities.has(Feature::Multiview) { u32::BITS } else { 1 };
    mark(call, buffer, Mark::queries(pool.as_raw(), query, most));
}

fn results_read(call: Call, pool: vk::QueryPool, first: u32, count: u32, result: vk::Result) {
    // Of several queries, some may have been available.
    if result == vk::Result::SUCCESS || (result == vk::Result::NOT_READY && count > 1) {
        // Video commands, which we do not follow, can then write queries of their own.
        if call.abilities.has(Feature::VideoMaintenance1) {
            call.state.idle(None);
        }
        call.state.mark_seen(Mark::queries(pool.as_raw(), first, count));
    }
}

fn timings_read(call: Call, swapchain: u64, count: &u32, result: vk::Result) {
    if matches!(result, vk::Result::SUCCESS | vk::Result::INCOMPLETE) && *count > 0 {
        call.state.presented(swapchain);
    }
}

hooks! { polls;
    for PENDING, fn set_event(buffer: vk::CommandBuffer, event: vk::Event, stages: u32) = "vkCmdSetEvent" {
        before |call| mark(call, buffer, Mark::event(event.as_raw(), true));
    }
    for PENDING, fn set_event2(buffer: vk::CommandBuffer, event: vk::Event, info: *const vk::DependencyInfo)
        = "vkCmdSetEvent2" | "vkCmdSetEvent2KHR" in V1_3 {
        before |call| {
            mark(call, buffer, Mark::event(event.as_raw(), true));
            refer(call, buffer, barrier_images(info, 1))
        };
    }
    for PENDING, fn reset_event(buffer: vk::CommandBuffer, event: vk::Event, stages: u32) = "vkCmdResetEvent" {
        before |call| mark(call, buffer, Mark::event(event.as_raw(), false));
    }
    for PENDING, fn reset_event2(buffer: vk::CommandBuffer, event: vk::Event, stages: u64) = "vkCmdResetEvent2" | "vkCmdResetEvent2KHR" in V1_3 {
        before |call| mark(call, buffer, Mark::event(event.as_raw(), false));
    }
    for PENDING, fn event_status(device: vk::Device, event: vk::Event) -> vk::Result = "vkGetEventStatus" {
        after |call, result| if matches!(result, vk::Result::EVENT_SET | vk::Result::EVENT_RESET) {
            call.state.mark_seen(Mark::event(event.as_raw(), result == vk::Result::EVENT_SET));
        };
    }

    for PENDING, fn end_query(buffer: vk::CommandBuffer, pool: vk::QueryPool, query: u32) = "vkCmdEndQuery" {
        before |call| mark_query(call, buffer, pool, query);
    }
    for PENDING, fn end_indexed_query(buffer: vk::CommandBuffer, pool: vk::QueryPool, query: u32, index: u32) = "vkCmdEndQueryIndexedEXT" {
        before |call| mark_query(call, buffer, pool, query);
    }
    for PENDING, fn timestamp(buffer: vk::CommandBuffer, stage: u32, pool: vk::QueryPool, query: u32) = "vkCmdWriteTimestamp" {
        before |call| mark_query(call, buffer, pool, query);
    }
    for PENDING, fn timestamp2(buffer: vk::CommandBuffer, stage: u64, pool: vk::QueryPool, query: u32)
        = "vkCmdWriteTimestamp2" | "vkCmdWriteTimestamp2KHR" in V1_3 {
        before |call| mark_query(call, buffer, pool, query);
    }
    for PENDING, fn structure_properties(buffer: vk::CommandBuffer, count: u32, structures: Data, kind: vk::QueryType, pool: vk::QueryPool, first: u32)
        = "vkCmdWriteAccelerationStructuresPropertiesKHR" {
        before |call| mark(call, buffer, Mark::queries(pool.as_raw(), first, count));
    }
    for PENDING, fn structure_properties_nv(buffer: vk::CommandBuffer, count: u32, structures: Data, kind: vk::QueryType, pool: vk::QueryPool, first: u32)
        = "vkCmdWriteAccelerationStructuresPropertiesNV" {
        before |call| mark(call, buffer, Mark::queries(pool.as_raw(), first, count));
    }
    for PENDING, fn micromap_properties(buffer: vk::CommandBuffer, count: u32, micromaps: Data, kind: vk::QueryType, pool: vk::QueryPool, first: u32)
        = "vkCmdWriteMicromapsPropertiesEXT" {
        before |call| mark(call, buffer, Mark::queries(pool.as_raw(), first, count));
    }
    for PENDING, fn query_results(
        device: vk::Device, pool: vk::QueryPool, first: u32, count: u32, size: usize, data: *mut c_void, stride: u64, flags: vk::QueryResultFlags,
    ) -> vk::Result = "vkGetQueryPoolResults" {
        after |call, result| results_read(call, pool, first, count, result);
    }

    for PENDING, fn timings(device: vk::Device, info: *const TimingInfo, output: *mut Timings) -> vk::Result = "vkGetPastPresentationTimingEXT" {
        after |call, result| timings_read(call, info.as_ref()?.swapchain, &output.as_ref()?.count, result);
    }
    for PENDING, fn timings_google(device: vk::Device, swapchain: vk::SwapchainKHR, count: *mut u32, output: *mut c_void) -> vk::Result
        = "vkGetPastPresentationTimingGOOGLE" {
        after |call, result| timings_read(call, swapchain.as_raw(), count.as_ref()?, result);
    }
}
