//! Events, queries and present timing, from which an application can also learn that work is complete.

use std::sync::Arc;

use ash::vk::{self, Handle};

use super::{Call, Needed, Record, on_success, record_in};
use crate::decode::{Given, Output, OutputBytes, Returned};
use crate::registry::Feature;
use crate::registry::structs::{PastPresentationTimingInfoEXT, PastPresentationTimingPropertiesEXT};
use crate::state::Mark;

pub const NEEDED: Needed = Needed::FOR_PENDING_WORK;

const TELLS_AVAILABILITY: vk::QueryResultFlags = vk::QueryResultFlags::from_raw(
    vk::QueryResultFlags::WITH_AVAILABILITY.as_raw() | vk::QueryResultFlags::WITH_STATUS_KHR.as_raw(),
);

fn mark(call: &Call, command_buffer: vk::CommandBuffer, mark: Mark) {
    call.record(command_buffer, |recording| recording.referred.marks.add(mark));
}

/// Hooks vkCreateEvent.
pub fn create_event(
    call: &Call,
    create_info: Option<Given<vk::EventCreateInfo>>,
    event: Output<vk::Event>,
) -> impl Record {
    // A chained struct shares the event with Metal, which can then change it too.
    create_info.filter(|info| info.p_next.is_null())?;
    Some(move |returned| event.created(returned).into_iter().for_each(|event| call.state.add_event(event)))
}

/// Hooks vkDestroyEvent.
pub fn destroy_event(call: &Call, event: vk::Event) {
    call.state.remove_event(event.as_raw());
}

/// Hooks vkSetEvent.
pub fn set_event_from_host(call: &Call, event: vk::Event) -> impl Record {
    on_success(move || call.state.set_event_from_host(event.as_raw(), true))
}

/// Hooks vkResetEvent.
pub fn reset_event_from_host(call: &Call, event: vk::Event) -> impl Record {
    on_success(move || call.state.set_event_from_host(event.as_raw(), false))
}

/// Hooks vkCmdSetEvent.
pub fn set_event(call: &Call, command_buffer: vk::CommandBuffer, event: vk::Event) {
    mark(call, command_buffer, Mark::event(event.as_raw(), true));
}

/// Hooks vkCmdResetEvent and vkCmdResetEvent2.
pub fn reset_event(call: &Call, command_buffer: vk::CommandBuffer, event: vk::Event) {
    mark(call, command_buffer, Mark::event(event.as_raw(), false));
}

/// Hooks vkGetEventStatus.
pub fn event_status(call: &Call, event: vk::Event) -> impl Record {
    move |returned: Returned| {
        if let result @ (vk::Result::EVENT_SET | vk::Result::EVENT_RESET) = returned.result() {
            call.state.event_seen(event.as_raw(), result == vk::Result::EVENT_SET);
        }
    }
}

/// Hooks vkCreateQueryPool.
pub fn create_query_pool(
    call: &Call,
    create_info: Option<Given<vk::QueryPoolCreateInfo>>,
    query_pool: Output<vk::QueryPool>,
) -> impl Record {
    record_in(&call.state.query_pools, create_info, query_pool, |info| {
        Arc::new(match info.query_type {
            vk::QueryType::OCCLUSION | vk::QueryType::TIMESTAMP => Some(1),
            vk::QueryType::PIPELINE_STATISTICS => Some(info.pipeline_statistics.as_raw().count_ones()),
            _ => None,
        })
    })
}

/// Hooks vkDestroyQueryPool.
pub fn destroy_query_pool(call: &Call, query_pool: vk::QueryPool) {
    call.state.query_pools.remove(query_pool.as_raw());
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
pub fn query_results(
    call: &Call,
    query_pool: vk::QueryPool,
    first_query: u32,
    query_count: u32,
    data: OutputBytes,
    stride: u64,
    flags: vk::QueryResultFlags,
) -> impl Record {
    let seen = move |first, count| {
        // Video commands, which we do not follow, can then write queries of their own.
        if call.abilities().has(Feature::VideoMaintenance1) {
            call.state.idle(None);
        }
        call.state.mark_seen(Mark::queries(query_pool.as_raw(), first, count));
    };
    move |returned: Returned| match returned.result() {
        vk::Result::SUCCESS => seen(first_query, query_count),
        // Some of several may be available, but only the word after each one's values says which.
        vk::Result::NOT_READY if query_count > 1 && flags.intersects(TELLS_AVAILABILITY) => {
            let values = call.state.query_pools.peek(query_pool.as_raw()).and_then(|values| *values);
            let width = if flags.contains(vk::QueryResultFlags::TYPE_64) { 8 } else { 4 };
            let is_available = |index: u32| {
                let start = stride.checked_mul(index.into()).filter(|_| stride != 0)?;
                data.is_nonzero(returned, start.checked_add(u64::from(values?) * width)?, width)
            };
            for index in 0..query_count {
                match is_available(index) {
                    Some(true) => seen(first_query.saturating_add(index), 1),
                    Some(false) => {}
                    None => return seen(first_query, query_count),
                }
            }
        }
        _ => {}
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
