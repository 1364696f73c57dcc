//! Destroying what submitted work still refers to.

use super::{Case, Sink, rules};
use crate::model::{ObjectKind, PendingUse, WaitFor};

pub struct InUse {
    pub kind: ObjectKind,
    pub pending: PendingUse,
    /// For memory or a swapchain, the image that the work uses.
    pub image: Option<u64>,
}

impl Case for InUse {
    fn check(&self, sink: &mut impl Sink) {
        check(sink, self.kind, &self.pending, self.image);
    }
}

rules! {
    fn check(kind: ObjectKind, pending: &PendingUse, image: Option<u64>) {
        let PendingUse { queue, batch, wait_for, .. } = *pending;

        because "The device works on long after a submit call returns, and would use memory that has been given to something else." {
            rule ["vkDestroyImage-image-01000" | "vkDestroyImageView-imageView-01026"] {
                means "An image or view is destroyed only once the work that refers to it is known to be complete.";
                when (image.is_none());
                let wait = how_to_wait(wait_for);
                cause "submitted work still refers to this {kind}";
                show "submission {batch} on queue {queue:#x} uses it, and nothing has shown that to be complete";
                help "first {wait}";
                fix "wait for the submission's fence or timeline semaphore, or for the queue to be idle, before destroying it";
            }
            rule [
                "vkFreeMemory-memory-00677" => (ObjectKind::Memory, "Memory is freed", "freeing"),
                "vkDestroySwapchainKHR-swapchain-01282" => (ObjectKind::Swapchain, "A swapchain is destroyed", "destroying"),
            ] {
                for (owner, ends, ending);
                means "{ends} only once the work that refers to its images is known to be complete.";
                when (kind == owner && let Some(image) = image);
                let wait = how_to_wait(wait_for);
                cause "submitted work still refers to an image of this {kind}";
                show "submission {batch} on queue {queue:#x} uses image {image:#x}, and nothing has shown that to be complete";
                help "first {wait}";
                fix "wait for the submission's fence or timeline semaphore, or for the queue to be idle, before {ending} it";
            }
        }
    }
}

fn how_to_wait(wait_for: WaitFor) -> String {
    match wait_for {
        WaitFor::Fence(fence) => format!("wait for fence {fence:#x} with vkWaitForFences"),
        WaitFor::Timeline { semaphore, value } => {
            format!("wait for semaphore {semaphore:#x} to reach {value} with vkWaitSemaphores")
        }
        WaitFor::Idle => "call vkQueueWaitIdle on that queue, or give the submission a fence and wait for it".into(),
    }
}
