//! Destroying what submitted work still refers to.

use super::{Case, Sink, rules};
use crate::model::{ObjectKind, PendingUse, WaitFor};

pub struct InUse {
    pub kind: ObjectKind,
    pub pending: PendingUse,
}

impl Case for InUse {
    fn check(&self, sink: &mut impl Sink) {
        check(sink, self.kind, &self.pending);
    }
}

rules! {
    fn check(kind: ObjectKind, pending: &PendingUse) {
        let PendingUse { queue, batch, wait_for, .. } = *pending;

        because "The device works on long after a submit call returns, and would use memory that has been given to something else." {
            rule ["vkDestroyImage-image-01000" | "vkDestroyImageView-imageView-01026"] {
                means "An image or view is destroyed only once the work that refers to it is known to be complete.";
                when (true);
                let wait = match wait_for {
                    WaitFor::Fence(fence) => format!("wait for fence {fence:#x} with vkWaitForFences"),
                    WaitFor::Timeline { semaphore, value } => format!("wait for semaphore {semaphore:#x} to reach {value} with vkWaitSemaphores"),
                    WaitFor::Idle => "call vkQueueWaitIdle on that queue, or give the submission a fence and wait for it".into(),
                };
                cause "submitted work still refers to this {kind}";
                show "submission {batch} on queue {queue:#x} uses it, and nothing has shown that to be complete";
                help "first {wait}";
                fix "wait for the submission's fence or timeline semaphore, or for the queue to be idle, before destroying it";
            }
        }
    }
}
