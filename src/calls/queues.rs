//! Queues: submitting, presenting, waiting for idle, and their labels.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record, on_success};
use crate::decode::debug::push_label;
use crate::decode::{Given, Output, Returned, submit};
use crate::model::{Batch, LabelStack};

pub const NEEDED: Needed = Needed::FOR_PENDING_WORK;

/// Hooks vkGetDeviceQueue and vkGetDeviceQueue2.
pub fn get_queue(call: &Call, queue: Output<vk::Queue>) -> impl Record {
    move |returned| queue.created(returned).into_iter().for_each(|queue| call.state.add_queue(queue))
}

/// Hooks vkQueueSubmit.
pub fn submit(call: &Call, queue: vk::Queue, submits: Given<[vk::SubmitInfo]>, fence: vk::Fence) -> impl Record {
    enqueue(call, queue, submits, submit::submit, fence)
}

/// Hooks vkQueueSubmit2.
pub fn submit2(call: &Call, queue: vk::Queue, submits: Given<[vk::SubmitInfo2]>, fence: vk::Fence) -> impl Record {
    enqueue(call, queue, submits, submit::submit2, fence)
}

/// Hooks vkQueueBindSparse.
pub fn bind_sparse(
    call: &Call,
    queue: vk::Queue,
    bind_info: Given<[vk::BindSparseInfo]>,
    fence: vk::Fence,
) -> impl Record {
    enqueue(call, queue, bind_info, submit::sparse_bind, fence)
}

fn enqueue<I>(
    call: &Call,
    queue: vk::Queue,
    infos: Given<[I]>,
    decode: fn(Given<I>) -> Batch,
    fence: vk::Fence,
) -> impl Record {
    call.state.submit(queue.as_raw(), infos.iter().map(decode), fence.as_raw());
    move |returned: Returned| {
        if !returned.is_success() {
            call.state.withdraw(queue.as_raw(), infos.len() as u32);
        }
    }
}

/// After any other result, the present's semaphores are still waited for.
const NOT_ENQUEUED: [vk::Result; 4] = [
    vk::Result::ERROR_OUT_OF_HOST_MEMORY,
    vk::Result::ERROR_OUT_OF_DEVICE_MEMORY,
    vk::Result::ERROR_VALIDATION_FAILED_EXT,
    vk::Result::ERROR_UNKNOWN,
];

/// Hooks vkQueuePresentKHR.
pub fn present(call: &Call, queue: vk::Queue, present_info: Option<Given<vk::PresentInfoKHR>>) -> impl Record {
    let (batch, images, fences) = submit::present(present_info?);
    call.state.present(queue.as_raw(), &batch, images, fences);
    Some(move |returned: Returned| {
        if NOT_ENQUEUED.contains(&returned.result()) {
            call.state.withdraw(queue.as_raw(), 1);
        }
    })
}

/// Hooks vkWaitForPresentKHR and vkWaitForPresent2KHR.
pub fn wait_for_present(call: &Call, swapchain: vk::SwapchainKHR) -> impl Record {
    move |returned: Returned| {
        if matches!(returned.result(), vk::Result::SUCCESS | vk::Result::SUBOPTIMAL_KHR) {
            call.state.presented(swapchain.as_raw());
        }
    }
}

/// Hooks vkQueueWaitIdle.
pub fn queue_idle(call: &Call, queue: vk::Queue) -> impl Record {
    on_success(move || call.state.idle(Some(queue.as_raw())))
}

/// Hooks vkDeviceWaitIdle.
pub fn device_idle(call: &Call) -> impl Record {
    on_success(|| call.state.idle(None))
}

/// Hooks vkQueueBeginDebugUtilsLabelEXT.
pub fn begin_label(call: &Call, queue: vk::Queue, label_info: Option<Given<vk::DebugUtilsLabelEXT>>) {
    change_labels(call, queue, |labels| push_label(labels, label_info, false));
}

/// Hooks vkQueueInsertDebugUtilsLabelEXT.
pub fn insert_label(call: &Call, queue: vk::Queue, label_info: Option<Given<vk::DebugUtilsLabelEXT>>) {
    change_labels(call, queue, |labels| push_label(labels, label_info, true));
}

/// Hooks vkQueueEndDebugUtilsLabelEXT.
pub fn end_label(call: &Call, queue: vk::Queue) {
    change_labels(call, queue, LabelStack::end);
}

fn change_labels(call: &Call, queue: vk::Queue, change: impl FnOnce(&mut LabelStack)) {
    if let Some(mut labels) = call.state.queues.lock(queue.as_raw()) {
        change(&mut labels);
    }
}
