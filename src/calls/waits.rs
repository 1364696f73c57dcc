//! Fences, and waits for semaphores: the ways in which an application learns that work is complete.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record, on_success};
use crate::decode::{Given, Output, submit};

pub const NEEDED: Needed = Needed::FOR_PENDING_WORK;

/// Hooks vkCreateFence.
pub fn create_fence(
    call: &Call,
    create_info: Option<Given<vk::FenceCreateInfo>>,
    fence: Output<vk::Fence>,
) -> impl Record {
    move |returned| {
        if let (Some(handle), Some(info)) = (fence.created(returned), create_info) {
            call.state.add_fence(handle, submit::is_external(info));
        }
    }
}

/// Hooks vkDestroyFence.
pub fn destroy_fence(call: &Call, fence: vk::Fence) {
    call.state.fences.remove(fence.as_raw());
}

/// Hooks vkResetFences.
pub fn reset_fences(call: &Call, fences: &[vk::Fence]) {
    fences.iter().for_each(|fence| call.state.fence_signalled(fence.as_raw()));
}

/// Hooks vkGetFenceStatus.
pub fn fence_status(call: &Call, fence: vk::Fence) -> impl Record {
    on_success(move || call.state.fence_signalled(fence.as_raw()))
}

/// Hooks vkWaitForFences. After a wait for any of several, the driver is asked which they were.
pub fn wait_for_fences(call: &Call, fences: &[vk::Fence], wait_all: vk::Bool32) -> impl Record {
    let is_for_any = wait_all == vk::FALSE && fences.len() > 1;
    on_success(move || {
        for fence in fences.iter().filter(|&&fence| !is_for_any || !call.driver.is_unsignalled(fence)) {
            call.state.fence_signalled(fence.as_raw());
        }
    })
}

/// Hooks vkGetSemaphoreCounterValue.
pub fn counter_value(call: &Call, semaphore: vk::Semaphore, value: Output<u64>) -> impl Record {
    move |returned| {
        value.written(returned).into_iter().for_each(|value| call.state.value_reached(semaphore.as_raw(), *value))
    }
}

/// Hooks vkWaitSemaphores. After a wait for any of several, the driver is asked how far each has come.
pub fn wait_semaphores(call: &Call, wait_info: Option<Given<vk::SemaphoreWaitInfo>>) -> impl Record {
    let info = wait_info?;
    let is_for_any = info.flags.contains(vk::SemaphoreWaitFlags::ANY) && info.semaphore_count > 1;
    Some(on_success(move || {
        for (semaphore, wanted) in submit::host_waits(info) {
            let now = is_for_any.then(|| call.driver.counter_value(semaphore)).flatten();
            call.state.value_reached(semaphore.as_raw(), now.map_or(wanted, |now| now.min(wanted)));
        }
    }))
}

/// Hooks vkImportFenceFdKHR.
pub fn import_fence_fd(call: &Call, import_fence_fd_info: Option<Given<vk::ImportFenceFdInfoKHR>>) {
    import_fence_fd_info.inspect(|info| call.state.import(true, info.fence.as_raw()));
}

/// Hooks vkImportFenceWin32HandleKHR.
pub fn import_fence_win32(
    call: &Call,
    import_fence_win_32_handle_info: Option<Given<vk::ImportFenceWin32HandleInfoKHR>>,
) {
    import_fence_win_32_handle_info.inspect(|info| call.state.import(true, info.fence.as_raw()));
}
