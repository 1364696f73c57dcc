//! Fences and semaphores. A wait never blocks: it times out at once.

use ash::vk::{self, Handle};

use super::Ignored;
use crate::support::fake::driver::Device;
use crate::support::fake::pointers::{find, slice};
use crate::support::fake::routing::command_table;
use crate::support::fake::schedule::Level;

const TIMELINES: &str = "VK_KHR_timeline_semaphore";

command_table! {
    Device "vkCreateFence" Core(0) => create_fence;
    Device "vkDestroyFence" Core(0) => destroy_fence;
    Device "vkResetFences" Core(0) => reset_fences;
    Device "vkGetFenceStatus" Core(0) => fence_status;
    Device "vkWaitForFences" Core(0) => wait_for_fences;
    Device "vkImportFenceFdKHR" Extension("VK_KHR_external_fence_fd") => import_fence;
    Device "vkCreateSemaphore" Core(0) => create_semaphore;
    Device "vkDestroySemaphore" Core(0) => destroy_semaphore;
    Device "vkGetSemaphoreCounterValue" Core(2) => value;
    Device "vkGetSemaphoreCounterValueKHR" Extension(TIMELINES) => value;
    Device "vkWaitSemaphores" Core(2) => wait_semaphores;
    Device "vkWaitSemaphoresKHR" Extension(TIMELINES) => wait_semaphores;
    Device "vkSignalSemaphore" Core(2) => signal;
    Device "vkSignalSemaphoreKHR" Extension(TIMELINES) => signal;
    Device "vkImportSemaphoreFdKHR" Extension("VK_KHR_external_semaphore_fd") => import_semaphore;
}

fn create(device: Device, command: &'static str, value: u64, out: &mut u64) -> vk::Result {
    device.driver.attempt(command, 0, || {
        *out = device.new_handle::<vk::Fence>().as_raw();
        device.objects.lock().schedule.set(*out, value);
    })
}

fn wait(device: Device, command: &'static str, mut levels: impl Iterator<Item = Level>, all: bool) -> vk::Result {
    let result = device.driver.attempt(command, 0, || ());
    let objects = device.objects.lock();
    let reached = |level| objects.schedule.has_reached(&level);
    let is_over = if all { levels.all(reached) } else { levels.any(reached) };
    if result == vk::Result::SUCCESS && !is_over { vk::Result::TIMEOUT } else { result }
}

extern "system" fn create_fence(device: Device, info: &vk::FenceCreateInfo, _: Ignored, out: &mut u64) -> vk::Result {
    create(device, "vkCreateFence", info.flags.contains(vk::FenceCreateFlags::SIGNALED).into(), out)
}

extern "system" fn destroy_fence(device: Device, fence: vk::Fence, _: Ignored) {
    device.objects.lock().schedule.forget(fence.as_raw());
    device.destroy("vkDestroyFence", fence);
}

extern "system" fn reset_fences(device: Device, count: u32, fences: *const u64) -> vk::Result {
    // SAFETY: the array is as long as its count.
    let fences = unsafe { slice(fences, count) };
    let reset = |&fence| device.objects.lock().schedule.set(fence, 0);
    device.driver.attempt("vkResetFences", 0, || fences.iter().for_each(reset))
}

extern "system" fn fence_status(device: Device, fence: u64) -> vk::Result {
    match wait(device, "vkGetFenceStatus", [(fence, 1)].into_iter(), true) {
        vk::Result::TIMEOUT => vk::Result::NOT_READY,
        result => result,
    }
}

extern "system" fn wait_for_fences(device: Device, count: u32, fences: *const u64, all: u32, _: u64) -> vk::Result {
    // SAFETY: the array is as long as its count.
    wait(device, "vkWaitForFences", unsafe { slice(fences, count) }.iter().map(|&fence| (fence, 1)), all != 0)
}

extern "system" fn import_fence(device: Device, info: &vk::ImportFenceFdInfoKHR) -> vk::Result {
    device.driver.attempt("vkImportFenceFdKHR", info.fence.as_raw(), || ())
}

extern "system" fn create_semaphore(
    device: Device,
    info: &vk::SemaphoreCreateInfo,
    _: Ignored,
    out: &mut u64,
) -> vk::Result {
    // SAFETY: the chain is the caller's.
    let kind = unsafe { find::<vk::SemaphoreTypeCreateInfo>(info.p_next) };
    create(device, "vkCreateSemaphore", kind.map_or(0, |kind| kind.initial_value), out)
}

extern "system" fn destroy_semaphore(device: Device, semaphore: vk::Semaphore, _: Ignored) {
    device.objects.lock().schedule.forget(semaphore.as_raw());
    device.destroy("vkDestroySemaphore", semaphore);
}

extern "system" fn value(device: Device, semaphore: u64, out: &mut u64) -> vk::Result {
    let read = || *out = device.objects.lock().schedule.value(semaphore);
    device.driver.attempt("vkGetSemaphoreCounterValue", semaphore, read)
}

extern "system" fn wait_semaphores(device: Device, info: &vk::SemaphoreWaitInfo, _: u64) -> vk::Result {
    // SAFETY: both arrays are as long as the count.
    let (semaphores, values) =
        unsafe { (slice(info.p_semaphores, info.semaphore_count), slice(info.p_values, info.semaphore_count)) };
    let levels = semaphores.iter().zip(values).map(|(semaphore, &value)| (semaphore.as_raw(), value));
    wait(device, "vkWaitSemaphores", levels, !info.flags.contains(vk::SemaphoreWaitFlags::ANY))
}

extern "system" fn signal(device: Device, info: &vk::SemaphoreSignalInfo) -> vk::Result {
    let semaphore = info.semaphore.as_raw();
    device.driver.attempt("vkSignalSemaphore", semaphore, || device.objects.lock().schedule.set(semaphore, info.value))
}

extern "system" fn import_semaphore(device: Device, info: &vk::ImportSemaphoreFdInfoKHR) -> vk::Result {
    device.driver.attempt("vkImportSemaphoreFdKHR", info.semaphore.as_raw(), || ())
}
