//! Submitting to queues and presenting.

use ash::vk::{self, Handle};

use super::Ignored;
use crate::support::fake::driver::Device;
use crate::support::fake::pointers::{find, slice};
use crate::support::fake::routing::command_table;
use crate::support::fake::schedule::{Batch, Level};

command_table! {
    Device "vkQueueSubmit" Core(0) => submit;
    Device "vkQueueSubmit2" Core(3) => submit2;
    Device "vkQueueSubmit2KHR" Extension("VK_KHR_synchronization2") => submit2;
    Device "vkQueueBindSparse" Core(0) => bind_sparse;
    Device "vkQueueWaitIdle" Core(0) => wait_idle;
    Device "vkQueuePresentKHR" Extension("VK_KHR_swapchain") => present;
    Device "vkWaitForPresentKHR" Extension("VK_KHR_present_wait") => wait_for_present;
    Device "vkWaitForPresent2KHR" Extension("VK_KHR_present_wait2") => wait_for_present2;
}

/// A batch's waits and signals.
type Levels = [Vec<Level>; 2];

fn enqueue(queue: Device, command: &'static str, batches: impl Iterator<Item = Levels>, fences: &[u64]) -> vk::Result {
    let fences = fences.iter().filter(|&&fence| fence != 0).map(|&fence| (fence, 1)).collect();
    queue.driver.attempt(command, 0, || {
        for [waits, signals] in batches.chain([[Vec::new(), fences]]) {
            queue.objects.lock().schedule.submit(Batch { queue: std::ptr::from_ref(queue).addr(), waits, signals });
        }
    })
}

unsafe fn levels(chain: Ignored, semaphores: [(*const vk::Semaphore, u32); 2]) -> Levels {
    // SAFETY: the arrays are as long as their counts.
    unsafe {
        let given = find::<vk::TimelineSemaphoreSubmitInfo>(chain).copied().unwrap_or_default();
        let values = [
            slice(given.p_wait_semaphore_values, given.wait_semaphore_value_count),
            slice(given.p_signal_semaphore_values, given.signal_semaphore_value_count),
        ];
        [0, 1].map(|side| {
            let handles = slice(semaphores[side].0, semaphores[side].1).iter().map(|semaphore| semaphore.as_raw());
            handles.zip(values[side].iter().copied()).collect()
        })
    }
}

/// The batches of an array of `VkSubmitInfo` or `VkBindSparseInfo`.
macro_rules! batches {
    ($infos:expr, $count:expr) => {
        slice($infos, $count).iter().map(|info| {
            let waits = (info.p_wait_semaphores, info.wait_semaphore_count);
            levels(info.p_next, [waits, (info.p_signal_semaphores, info.signal_semaphore_count)])
        })
    };
}

extern "system" fn submit(queue: Device, count: u32, infos: *const vk::SubmitInfo, fence: u64) -> vk::Result {
    // SAFETY: the arrays are as long as their counts.
    enqueue(queue, "vkQueueSubmit", unsafe { batches!(infos, count) }, &[fence])
}

extern "system" fn bind_sparse(queue: Device, count: u32, infos: *const vk::BindSparseInfo, fence: u64) -> vk::Result {
    // SAFETY: the arrays are as long as their counts.
    enqueue(queue, "vkQueueBindSparse", unsafe { batches!(infos, count) }, &[fence])
}

extern "system" fn submit2(queue: Device, count: u32, infos: *const vk::SubmitInfo2, fence: u64) -> vk::Result {
    // SAFETY: the arrays are as long as their counts.
    let batches = unsafe {
        slice(infos, count).iter().map(|info| {
            let waits = slice(info.p_wait_semaphore_infos, info.wait_semaphore_info_count);
            [waits, slice(info.p_signal_semaphore_infos, info.signal_semaphore_info_count)]
                .map(|side| side.iter().map(|one| (one.semaphore.as_raw(), one.value)).collect())
        })
    };
    enqueue(queue, "vkQueueSubmit2", batches, &[fence])
}

extern "system" fn present(queue: Device, info: &vk::PresentInfoKHR) -> vk::Result {
    // SAFETY: the array is as long as its count.
    let fences = unsafe {
        find::<vk::SwapchainPresentFenceInfoEXT>(info.p_next)
            .map_or(&[][..], |fences| slice(fences.p_fences.cast(), fences.swapchain_count))
    };
    enqueue(queue, "vkQueuePresentKHR", std::iter::empty(), fences)
}

extern "system" fn wait_idle(queue: Device) -> vk::Result {
    queue.driver.attempt("vkQueueWaitIdle", 0, || ())
}

extern "system" fn wait_for_present(device: Device, swapchain: u64, _id: u64, _timeout: u64) -> vk::Result {
    device.driver.attempt("vkWaitForPresentKHR", swapchain, || ())
}

extern "system" fn wait_for_present2(device: Device, swapchain: u64, _: Ignored) -> vk::Result {
    device.driver.attempt("vkWaitForPresent2KHR", swapchain, || ())
}
