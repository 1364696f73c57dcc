//! Events, queries and present timing, from which an application can also learn that work is complete.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record};
use crate::decode::{Given, Output, Returned, barrier};
use crate::registry::Feature;
use crate::registry::structs::{PastPresentationTimingInfoEXT, PastPresentationTimingPropertiesEXT};
use crate::state::Mark;

pub const NEEDED: Needed = Needed::FOR_PENDING_WORK;

fn mark(call: &Call, command_buffer: vk::CommandBuffer, mark: Mark) {
    call.record(command_buffer, |recording| recording.referred.marks.add(mark));
}

/// Hooks vkCmdSetEvent.
pub fn set_event(call: &Call, command_buffer: vk::CommandBuffer, event: vk::Event) {
    mark(call, command_buffer, Mark::event(event.as_raw(), true));
}

/// Hooks vkCmdSetEvent2.
pub fn set_event2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    event: vk::Event,
    dependency_info: Option<Given<vk::DependencyInfo>>,
) {
    set_event(call, command_buffer, event);
    call.refer_to_images(command_buffer, dependency_info.into_iter().flat_map(barrier::images));
}

/// Hooks vkCmdResetEvent and vkCmdResetEvent2.
pub fn reset_event(call: &Call, command_buffer: vk::CommandBuffer, event: vk::Event) {
    mark(call, command_buffer, Mark::event(event.as_raw(), false));
}

/// Hooks vkGetEventStatus.
pub fn event_status(call: &Call, event: vk::Event) -> impl Record {
    move |returned: Returned| {
        if let result @ (vk::Result::EVENT_SET | vk::Result::EVENT_RESET) = returned.result() {
            call.state.mark_seen(Mark::event(event.as_raw(), result == vk::Result::EVENT_SET));
        }
    }
}

/// Hooks vkCmdEndQuery, vkCmdEndQueryIndexedEXT, vkCmdWriteTimestamp and vkCmdWriteTimestamp2.
pub fn write_query(call: &Call, command_buffer: vk::CommandBuffer, query_pool: vk::QueryPool, query: u32) {
    // In a multiview pass, the command takes a query for each bit of the view mask.
    let most = if call.abilities().has(Feature::Multiview) { u32::BITS } else { 1 };
    mark(call, command_buffer, Mark::queries(query_pool.as_raw(), query, most));
}

/// Hooks vkCmdWriteAccelerationStructuresPropertiesKHR and vkCmdWriteAccelerationStructuresPropertiesNV.
pub fn write_structure_queries(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    acceleration_structure_count: u32,
    query_pool: vk::QueryPool,
    first_query: u32,
) {
    mark(call, command_buffer, Mark::queries(query_pool.as_raw(), first_query, acceleration_structure_count));
}

/// Hooks vkCmdWriteMicromapsPropertiesEXT.
pub fn write_micromap_queries(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    micromap_count: u32,
    query_pool: vk::QueryPool,
    first_query: u32,
) {
    mark(call, command_buffer, Mark::queries(query_pool.as_raw(), first_query, micromap_count));
}

/// Hooks vkGetQueryPoolResults.
pub fn query_results(call: &Call, query_pool: vk::QueryPool, first_query: u32, query_count: u32) -> impl Record {
    move |returned: Returned| {
        // Of several queries, some may have been available.
        if returned.is_success() || (returned.result() == vk::Result::NOT_READY && query_count > 1) {
            // Video commands, which we do not follow, can then write queries of their own.
            if call.abilities().has(Feature::VideoMaintenance1) {
                call.state.idle(None);
            }
            call.state.mark_seen(Mark::queries(query_pool.as_raw(), first_query, query_count));
        }
    }
}

/// Hooks vkGetPastPresentationTimingEXT.
pub fn timings(
    call: &Call,
    past_presentation_timing_info: Option<Given<PastPresentationTimingInfoEXT>>,
    past_presentation_timing_properties: Output<PastPresentationTimingPropertiesEXT>,
) -> impl Record {
    let swapchain = past_presentation_timing_info?.swapchain;
    Some(move |returned| {
        if past_presentation_timing_properties.written(returned).is_some_and(|past| past.presentation_timing_count > 0)
        {
            call.state.presented(swapchain);
        }
    })
}

/// Hooks vkGetPastPresentationTimingGOOGLE.
pub fn timings_google(call: &Call, swapchain: vk::SwapchainKHR, presentation_timing_count: Output<u32>) -> impl Record {
    move |returned| {
        if presentation_timing_count.written(returned).is_some_and(|count| *count > 0) {
            call.state.presented(swapchain.as_raw());
        }
    }
}
