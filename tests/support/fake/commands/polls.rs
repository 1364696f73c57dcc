//! What the host can poll. Events are set and queries available, unless the test has scripted another result.
//! The data of a query is left as the caller has set it.

use ash::vk;

use super::Ignored;
use crate::support::fake::driver::Device;
use crate::support::fake::routing::command_table;

command_table! {
    Device "vkCreateEvent" Core(0) => create!("vkCreateEvent");
    Device "vkDestroyEvent" Core(0) => destroy!("vkDestroyEvent");
    Device "vkSetEvent" Core(0) => logged!("vkSetEvent");
    Device "vkResetEvent" Core(0) => logged!("vkResetEvent");
    Device "vkCreateQueryPool" Core(0) => create!("vkCreateQueryPool");
    Device "vkDestroyQueryPool" Core(0) => destroy!("vkDestroyQueryPool");
    Device "vkGetEventStatus" Core(0) => event_status;
    Device "vkGetQueryPoolResults" Core(0) => query_results;
    Device "vkGetPastPresentationTimingGOOGLE" Extension("VK_GOOGLE_display_timing") => timings_google;
    Device "vkGetPastPresentationTimingEXT" Extension("VK_EXT_present_timing") => timings;
}

extern "system" fn event_status(device: Device, event: u64) -> vk::Result {
    device.driver.attempt("vkGetEventStatus", event, || ()).result().err().unwrap_or(vk::Result::EVENT_SET)
}

extern "system" fn query_results(device: Device, pool: u64) -> vk::Result {
    device.driver.attempt("vkGetQueryPoolResults", pool, || ())
}

/// Both leave the count as the caller has set it.
extern "system" fn timings_google(device: Device, swapchain: u64) -> vk::Result {
    device.driver.attempt("vkGetPastPresentationTimingGOOGLE", swapchain, || ())
}

extern "system" fn timings(device: Device, _: Ignored) -> vk::Result {
    device.driver.attempt("vkGetPastPresentationTimingEXT", 0, || ())
}
