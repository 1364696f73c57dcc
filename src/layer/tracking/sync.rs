//! Fences and semaphores: the ways in which an application learns that work is complete.

use ash::vk::{self, Handle};

use super::{Callbacks, PENDING, SUCCESS};
use crate::decode::{array, created, submit};
use crate::layer::call::Call;
use crate::layer::table::hooks;

/// After a wait for any of several, the driver is asked which they were.
unsafe fn fences_waited(call: Call, fences: &[vk::Fence], all: bool) {
    for &fence in fences {
        let ask = call.tracked.sync.fence_status(&call).filter(|_| !all && fences.len() > 1);
        // SAFETY: the application has just waited for this fence.
        if ask.is_none_or(|status| unsafe { status(call.handle, fence) } != vk::Result::NOT_READY) {
            call.state.fence_signalled(fence.as_raw());
        }
    }
}

unsafe fn semaphores_waited(call: Call, info: &vk::SemaphoreWaitInfo) {
    let any = info.flags.contains(vk::SemaphoreWaitFlags::ANY) && info.semaphore_count > 1;
    // SAFETY: the hook's contract; the application has just waited for each of these timelines.
    unsafe {
        for (&semaphore, &wanted) in
            array(info.p_semaphores, info.semaphore_count).iter().zip(array(info.p_values, info.semaphore_count))
        {
            let mut now = wanted;
            let asked = call
                .tracked
                .sync
                .semaphore_value(&call)
                .filter(|_| any)
                .map(|value| value(call.handle, semaphore, &mut now));
            call.state.value_reached(semaphore.as_raw(), if asked == Some(SUCCESS) { now.min(wanted) } else { wanted });
        }
    }
}

hooks! { sync;
    for PENDING, fn create_fence(device: vk::Device, info: *const vk::FenceCreateInfo, allocator: Callbacks, output: *mut vk::Fence)
        -> vk::Result = "vkCreateFence" {
        after |call, result| call.state.add_fence(created(result, output)?, submit::is_external(info.as_ref()?.p_next));
    }
    for PENDING, fn destroy_fence(device: vk::Device, fence: vk::Fence, allocator: Callbacks) = "vkDestroyFence" {
        before |call| _ = call.state.fences.remove(fence.as_raw());
    }
    for PENDING, fn reset_fences(device: vk::Device, count: u32, fences: *const vk::Fence) -> vk::Result = "vkResetFences" {
        before |call| fences_waited(call, array(fences, count), true);
    }
    for PENDING, fn fence_status(device: vk::Device, fence: vk::Fence) -> vk::Result = "vkGetFenceStatus" {
        after |call, result| if result == SUCCESS { call.state.fence_signalled(fence.as_raw()) };
    }
    for PENDING, fn wait_for_fences(device: vk::Device, count: u32, fences: *const vk::Fence, all: vk::Bool32, timeout: u64)
        -> vk::Result = "vkWaitForFences" {
        after |call, result| if result == SUCCESS { fences_waited(call, array(fences, count), all != vk::FALSE) };
    }

    for PENDING, fn create_semaphore(device: vk::Device, info: *const vk::SemaphoreCreateInfo, allocator: Callbacks, output: *mut vk::Semaphore)
        -> vk::Result = "vkCreateSemaphore" {
        after |call, result| {
            let (handle, info) = (created(result, output)?, info.as_ref()?);
            call.state.add_semaphore(handle, submit::is_external(info.p_next), submit::initial_value(info))
        };
    }
    for PENDING, fn destroy_semaphore(device: vk::Device, semaphore: vk::Semaphore, allocator: Callbacks) = "vkDestroySemaphore" {
        before |call| call.state.remove_semaphore(semaphore.as_raw());
    }
    for PENDING, fn semaphore_value(device: vk::Device, semaphore: vk::Semaphore, value: *mut u64) -> vk::Result
        = "vkGetSemaphoreCounterValue" | "vkGetSemaphoreCounterValueKHR" in V1_2 {
        after |call, result| call.state.value_reached(semaphore.as_raw(), *value.as_ref().filter(|_| result == SUCCESS)?);
    }
    for PENDING, fn wait_semaphores(device: vk::Device, info: *const vk::SemaphoreWaitInfo, timeout: u64) -> vk::Result
        = "vkWaitSemaphores" | "vkWaitSemaphoresKHR" in V1_2 {
        after |call, result| semaphores_waited(call, info.as_ref().filter(|_| result == SUCCESS)?);
    }
    for PENDING, fn signal_semaphore(device: vk::Device, info: *const vk::SemaphoreSignalInfo) -> vk::Result
        = "vkSignalSemaphore" | "vkSignalSemaphoreKHR" in V1_2 {
        before |call| info.as_ref().into_iter().for_each(|info| call.state.signal_from_host(info.semaphore.as_raw(), info.value));
    }

    for PENDING, fn import_fence_fd(device: vk::Device, info: *const vk::ImportFenceFdInfoKHR) -> vk::Result = "vkImportFenceFdKHR" {
        after |call, _| call.state.import(true, info.as_ref()?.fence.as_raw());
    }
    for PENDING, fn import_fence_win32(device: vk::Device, info: *const vk::ImportFenceWin32HandleInfoKHR) -> vk::Result
        = "vkImportFenceWin32HandleKHR" {
        after |call, _| call.state.import(true, info.as_ref()?.fence.as_raw());
    }
    for PENDING, fn import_semaphore_fd(device: vk::Device, info: *const vk::ImportSemaphoreFdInfoKHR) -> vk::Result = "vkImportSemaphoreFdKHR" {
        after |call, _| call.state.import(false, info.as_ref()?.semaphore.as_raw());
    }
    for PENDING, fn import_semaphore_win32(device: vk::Device, info: *const vk::ImportSemaphoreWin32HandleInfoKHR) -> vk::Result
        = "vkImportSemaphoreWin32HandleKHR" {
        after |call, _| call.state.import(false, info.as_ref()?.semaphore.as_raw());
    }
    for PENDING, fn import_semaphore_zircon(device: vk::Device, info: *const vk::ImportSemaphoreZirconHandleInfoFUCHSIA) -> vk::Result
        = "vkImportSemaphoreZirconHandleFUCHSIA" {
        after |call, _| call.state.import(false, info.as_ref()?.semaphore.as_raw());
    }
}
