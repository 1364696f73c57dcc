//! Which submitted work the application cannot yet know to be complete.
//!
//! Wherever we cannot tell, work counts as complete: that can only lose a finding, never make one up.

mod ends;
mod ledger;
mod marks;
mod stamp;
mod sync;

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;

use super::DeviceState;
use crate::model::{AnyRef, Batch, ObjectKind, ObjectRef};
use ledger::{Event, Ledger, PendingBatch, Progress};
pub use marks::{Mark, Marks};
use stamp::Point;
pub(super) use stamp::Stamp;
pub use sync::Signal;

#[derive(Default)]
pub struct Work {
    ledger: Mutex<Ledger>,
    progress: Progress,
    draw_epoch: AtomicU64,
    loss_epoch: AtomicU64,
}

impl DeviceState {
    #[inline]
    fn stamp_of(&self, (kind, object): AnyRef) -> Option<&AtomicU64> {
        match kind {
            ObjectKind::View => self.views.stamp(object),
            ObjectKind::Image => self.images.stamp(object),
            ObjectKind::Memory => self.memory.stamp(object),
            ObjectKind::Framebuffer => self.framebuffers.stamp(object),
            _ => None,
        }
    }

    /// A queue can be fetched any number of times, by any number of threads at once.
    pub fn add_queue(&self, queue: u64) {
        let _one_at_a_time = self.work.ledger.lock();
        if self.queues.object_ref(queue) == ObjectRef::NONE {
            self.queues.insert(queue, None);
        }
    }

    /// Records a call's batches. It comes before the call is forwarded, as another thread may see the work end at once.
    pub fn submit<'a>(&self, queue: u64, batches: impl Iterator<Item = &'a Batch>, fence: u64) {
        let mut ledger = self.work.ledger.lock();
        let mut last = None;
        for batch in batches {
            last = self.submit_batch(&mut ledger, queue, batch);
        }
        if fence != 0 {
            let point = last.or_else(|| ledger.push(&self.work.progress, queue, PendingBatch::default()));
            self.arm_fence(&mut ledger, fence, point, true);
        }
        if ledger.is_lost {
            ledger.complete_queues(&self.work.progress, |_| true);
        }
    }

    fn submit_batch(&self, ledger: &mut Ledger, queue: u64, batch: &Batch) -> Option<Point> {
        let waited = batch.waits.iter().filter_map(|&(semaphore, value)| self.wait_on(semaphore, value)).collect();
        let command_buffers = batch.command_buffers[..].into();
        let point =
            ledger.push(&self.work.progress, queue, PendingBatch { waited, command_buffers, ..Default::default() });
        let Some(point) = point else {
            // We will not know what this batch does to events.
            ledger.host_events = Default::default();
            ledger.complete_queues(&self.work.progress, |_| true);
            return None;
        };
        for recording in batch.command_buffers.iter().filter_map(|&handle| self.command_buffers.lock(handle)) {
            for used in recording.referred.uses() {
                self.find_part(used.object, |part| {
                    self.restamp(ledger, part, point);
                    false
                });
            }
            if let Some(pending) = ledger.batch_mut(point) {
                pending.marks.add_all(&recording.referred.marks);
            }
        }
        batch.signals.iter().for_each(|&(semaphore, value)| self.arm_semaphore(ledger, semaphore, value, Some(point)));
        if batch.ends_unseen {
            ledger.complete(&self.work.progress, Event::Batch(point));
        }
        Some(point)
    }

    #[inline]
    fn restamp(&self, ledger: &mut Ledger, object: AnyRef, point: Point) {
        let Some(word) = self.stamp_of(object) else { return };
        let old = Stamp(word.load(Relaxed));
        // Many images share their memory.
        if old.point() == point {
            return;
        }
        let elsewhere = old.point().queue != point.queue && self.work.progress.is_pending(old.point());
        if elsewhere && let Some(batch) = ledger.batch_mut(old.point()) {
            batch.restamped.push(object);
        }
        Stamp::replace(word, |now| now.at(point, elsewhere));
    }

    /// Records a present's waits, which are over by the time that one of its images is acquired again.
    pub fn present(
        &self,
        queue: u64,
        batch: &Batch,
        images: impl Iterator<Item = (u64, u32)>,
        fences: impl Iterator<Item = u64>,
    ) {
        let mut ledger = self.work.ledger.lock();
        let point = self.submit_batch(&mut ledger, queue, batch);
        for (swapchain, index) in images {
            match (self.swapchains.get(swapchain).live(), point) {
                (Some(swapchain), Some(point)) => {
                    // So that the latest present stands for all, also for those from other queues.
                    let previous = swapchain.last_present(None).map(|stamp| Event::Batch(Stamp(stamp).point()));
                    match ledger.batch_mut(point) {
                        Some(batch) => batch.waited.extend(previous),
                        None => previous.into_iter().for_each(|event| ledger.complete(&self.work.progress, event)),
                    }
                    swapchain.note_presented(index, Stamp::default().at(point, false).0);
                }
                _ => ledger.complete_queues(&self.work.progress, |own| own == queue),
            }
        }
        fences.filter(|&fence| fence != 0).for_each(|fence| self.arm_fence(&mut ledger, fence, point, true));
    }

    pub fn acquire(&self, swapchain: u64, index: u32, semaphore: u64, fence: u64) {
        let presented = self.swapchains.get(swapchain).live().and_then(|swapchain| swapchain.last_present(Some(index)));
        let (point, mut ledger) = (presented.map(|stamp| Stamp(stamp).point()), self.work.ledger.lock());
        if semaphore != 0 {
            self.arm_semaphore(&mut ledger, semaphore, 0, point);
        }
        if fence != 0 {
            self.arm_fence(&mut ledger, fence, point, false);
        }
    }

    /// The application has learnt of one of the swapchain's presents. We do not keep which, so all of them count.
    pub fn presented(&self, swapchain: u64) {
        if let Some(stamp) = self.swapchains.get(swapchain).live().and_then(|swapchain| swapchain.last_present(None)) {
            self.work.ledger.lock().complete(&self.work.progress, Event::Batch(Stamp(stamp).point()));
        }
    }

    /// A call of `count` batches has failed after it was recorded. Nothing on its queue is then held to be pending.
    pub fn withdraw(&self, queue: u64, count: u32) {
        self.work.ledger.lock().withdraw_signals(queue, count);
        self.idle(Some(queue));
    }

    /// `None` stands for every queue.
    pub fn idle(&self, queue: Option<u64>) {
        self.work.ledger.lock().complete_queues(&self.work.progress, |own| queue.is_none_or(|queue| own == queue));
    }

    pub fn lose_device(&self) {
        self.work.ledger.lock().is_lost = true;
        self.idle(None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_queue_that_two_threads_fetch_at_once_is_one_queue() {
        let (state, queues) = (DeviceState::default(), 1..50_000);
        std::thread::scope(|scope| {
            for _ in 0..2 {
                scope.spawn(|| queues.clone().for_each(|queue| state.add_queue(queue)));
            }
        });
        assert_eq!(queues.filter(|&queue| state.queues.lock(queue).is_none()).count(), 0);
    }
}
