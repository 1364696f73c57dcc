//! Queues: submitting, presenting, waiting for idle, and their labels.

use ash::vk::{self, Handle};

use super::{Data, PENDING, SUCCESS};
use crate::decode::{self, array, created, submit};
use crate::layer::call::Call;
use crate::layer::table::hooks;
use crate::model::LabelStack;

fn withdraw_if_failed(call: Call, queue: vk::Queue, count: u32, result: vk::Result) {
    if result != SUCCESS {
        call.state.withdraw(queue.as_raw(), count);
    }
}

/// After any other result, the present's semaphores are still waited for.
const NOT_ENQUEUED: [vk::Result; 4] = [
    vk::Result::ERROR_OUT_OF_HOST_MEMORY,
    vk::Result::ERROR_OUT_OF_DEVICE_MEMORY,
    vk::Result::ERROR_VALIDATION_FAILED_EXT,
    vk::Result::ERROR_UNKNOWN,
];

fn label(call: Call, queue: vk::Queue, change: impl FnOnce(&mut LabelStack)) {
    if let Some(mut labels) = call.state.queues.lock(queue.as_raw()) {
        change(&mut labels);
    }
}

hooks! { queues;
    for PENDING, fn get_queue(device: vk::Device, family: u32, index: u32, output: *mut vk::Queue) = "vkGetDeviceQueue" {
        after |call, ()| call.state.add_queue(created(SUCCESS, output)?);
    }
    for PENDING, fn get_queue2(device: vk::Device, info: *const vk::DeviceQueueInfo2, output: *mut vk::Queue) = "vkGetDeviceQueue2" {
        after |call, ()| call.state.add_queue(created(SUCCESS, output)?);
    }

    for PENDING, fn submit(queue: vk::Queue, count: u32, infos: *const vk::SubmitInfo, fence: vk::Fence) -> vk::Result = "vkQueueSubmit" {
        before |call| call.state.submit(queue.as_raw(), array(infos, count).iter().map(|info| submit::submit(info)), fence.as_raw());
        after |call, result| withdraw_if_failed(call, queue, count, result);
    }
    for PENDING, fn submit2(queue: vk::Queue, count: u32, infos: *const vk::SubmitInfo2, fence: vk::Fence) -> vk::Result
        = "vkQueueSubmit2" | "vkQueueSubmit2KHR" in V1_3 {
        before |call| call.state.submit(queue.as_raw(), array(infos, count).iter().map(|info| submit::submit2(info)), fence.as_raw());
        after |call, result| withdraw_if_failed(call, queue, count, result);
    }
    for PENDING, fn bind_sparse(queue: vk::Queue, count: u32, infos: *const vk::BindSparseInfo, fence: vk::Fence) -> vk::Result = "vkQueueBindSparse" {
        before |call| call.state.submit(queue.as_raw(), array(infos, count).iter().map(|info| submit::sparse_bind(info)), fence.as_raw());
        after |call, result| withdraw_if_failed(call, queue, count, result);
    }
    for PENDING, fn present(queue: vk::Queue, info: *const vk::PresentInfoKHR) -> vk::Result = "vkQueuePresentKHR" {
        before |call| if let Some((batch, images, fences)) = info.as_ref().map(|info| submit::present(info)) {
            call.state.present(queue.as_raw(), &batch, images, fences);
        };
        after |call, result| if NOT_ENQUEUED.contains(&result) { call.state.withdraw(queue.as_raw(), 1) };
    }
    for PENDING, fn wait_for_present(device: vk::Device, swapchain: vk::SwapchainKHR, id: u64, timeout: u64) -> vk::Result = "vkWaitForPresentKHR" {
        after |call, result| if matches!(result, SUCCESS | vk::Result::SUBOPTIMAL_KHR) { call.state.presented(swapchain.as_raw()) };
    }
    for PENDING, fn wait_for_present2(device: vk::Device, swapchain: vk::SwapchainKHR, info: Data) -> vk::Result
        = "vkWaitForPresent2KHR" {
        after |call, result| if matches!(result, SUCCESS | vk::Result::SUBOPTIMAL_KHR) { call.state.presented(swapchain.as_raw()) };
    }

    for PENDING, fn queue_idle(queue: vk::Queue) -> vk::Result = "vkQueueWaitIdle" {
        after |call, result| if result == SUCCESS { call.state.idle(Some(queue.as_raw())) };
    }
    for PENDING, fn device_idle(device: vk::Device) -> vk::Result = "vkDeviceWaitIdle" {
        after |call, result| if result == SUCCESS { call.state.idle(None) };
    }

    for PENDING, fn begin_label(queue: vk::Queue, info: *const vk::DebugUtilsLabelEXT) = "vkQueueBeginDebugUtilsLabelEXT" {
        before |call| label(call, queue, |labels| decode::debug::push_label(labels, info, false));
    }
    for PENDING, fn insert_label(queue: vk::Queue, info: *const vk::DebugUtilsLabelEXT) = "vkQueueInsertDebugUtilsLabelEXT" {
        before |call| label(call, queue, |labels| decode::debug::push_label(labels, info, true));
    }
    for PENDING, fn end_label(queue: vk::Queue) = "vkQueueEndDebugUtilsLabelEXT" {
        before |call| label(call, queue, LabelStack::end);
    }
}
