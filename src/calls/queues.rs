//! Queues: submitting, presenting, waiting for idle, and their labels.

use ash::vk::{self, Handle};
use smallvec::SmallVec;

use super::{Call, Needed, Record, on_success, stale};
use crate::decode::debug::push_label;
use crate::decode::{Given, Output, Returned, submit};
use crate::model::{Batch, Checked, Command, LabelStack, Need, ObjectRef, Purpose, Range, Span, Submission};
use crate::registry::Layout;
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::FOR_QUEUES;

/// Hooks vkGetDeviceQueue and vkGetDeviceQueue2.
pub fn get_queue(call: &Call, queue: Output<vk::Queue>) -> impl Record {
    move |returned| queue.created(returned).into_iter().for_each(|queue| call.state.add_queue(queue))
}

/// Hooks vkQueueSubmit.
pub fn submit(call: &Call, queue: vk::Queue, submits: Given<[vk::SubmitInfo]>, fence: vk::Fence) -> impl Record {
    call.count(Checked::Submit);
    enqueue(call, queue, submits, submit::submit, fence)
}

/// Hooks vkQueueSubmit2.
pub fn submit2(call: &Call, queue: vk::Queue, submits: Given<[vk::SubmitInfo2]>, fence: vk::Fence) -> impl Record {
    call.count(Checked::Submit);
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
    let (queue, origin) = (queue.as_raw(), call.origin());
    let submission = |info| Submission { queue, batch: decode(info), presents: SmallVec::new(), origin };
    let submissions: SmallVec<[Submission; 2]> = infos.iter().map(submission).collect();
    stale::check(call, submissions.iter().flat_map(|one| &one.batch.command_buffers).copied(), Some(queue));
    if call.proceeds() {
        call.submit_layouts(&submissions, None);
    }
    if call.proceeds() && call.checks(Checks::PENDING_WORK) {
        call.state.submit(queue, submissions.iter().map(|submission| &submission.batch), fence.as_raw());
    }
    move |returned: Returned| {
        if !returned.is_success() {
            withdraw(call, queue, &submissions);
        }
    }
}

fn withdraw(call: &Call, queue: u64, submissions: &[Submission]) {
    call.state.withdraw(queue, submissions.len() as u32);
    call.state.withdraw_layouts(submissions);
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
    let (queue, command) = (queue.as_raw(), call.as_command());
    let needs = (0..)
        .zip(images.clone())
        .filter_map(|(position, (swapchain, index))| present_need(call, command, position, swapchain, index));
    let submission = [Submission { queue, batch, presents: needs.collect(), origin: command.origin }];
    call.submit_layouts(&submission, None);
    if call.proceeds() && call.checks(Checks::PENDING_WORK) {
        call.state.present(queue, &submission[0].batch, images, fences);
    }
    Some(move |returned: Returned| {
        if NOT_ENQUEUED.contains(&returned.result()) {
            withdraw(call, queue, &submission);
        }
    })
}

/// Only the first layer is certain to be shown.
fn present_need(
    call: &Call,
    command: Command,
    position: u32,
    swapchain: u64,
    index: u32,
) -> Option<(ObjectRef, Span, Need)> {
    let handle = *call.state.swapchains.peek(swapchain)?.images.lock().get(index as usize)?;
    let found = call.state.images.get(handle);
    let (image, all) = (found.object_ref(), call.subresources(&found.live()?.desc)?);
    let range = Range { layers: 1, ..all.whole() };
    let need = Need { range, layout: Layout::PRESENT_SRC_KHR, purpose: Purpose::Present { index: position }, command };
    Some((image, all.spans(range).next()?, need))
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
    on_success(move || idle(call, Some(queue.as_raw())))
}

/// Hooks vkDeviceWaitIdle.
pub fn device_idle(call: &Call) -> impl Record {
    on_success(|| idle(call, None))
}

fn idle(call: &Call, queue: Option<u64>) {
    call.state.idle(queue);
    call.state.settle_layouts(queue);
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
