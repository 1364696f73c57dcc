//! Fences and semaphores: which batch each stands for.

use super::ledger::{Event, Ledger, MOST_PENDING, Timeline};
use super::stamp::Point;
use crate::model::WaitFor;
use crate::state::DeviceState;

/// A fence or semaphore.
#[derive(Default)]
pub struct Signal {
    /// It can be waited for where we do not see it.
    is_external: bool,
    /// For a timeline semaphore, its highest value among the batches that have taken effect on layouts.
    timeline: Option<u64>,
    /// A batch that was to signal it has failed.
    is_in_doubt: bool,
    /// The batch that a fence or binary semaphore is waiting to signal the end of.
    point: Option<Point>,
}

impl DeviceState {
    pub fn add_fence(&self, fence: u64, is_external: bool) {
        self.fences.insert(fence, Some(Signal { is_external, ..Signal::default() }));
    }

    /// `initial_value` is that of a timeline semaphore.
    pub fn add_semaphore(&self, semaphore: u64, is_external: bool, initial_value: Option<u64>) {
        self.semaphores.insert(semaphore, Some(Signal { is_external, timeline: initial_value, ..Signal::default() }));
        match (self.semaphores.get(semaphore).live_ref(), initial_value) {
            (Some(object), Some(reached)) => {
                _ = self.work.ledger.lock().timelines.insert(object, Timeline { reached, ..Default::default() })
            }
            // What its twin was about to signal can no longer be told apart.
            (None, _) => self.idle(None),
            _ => {}
        }
    }

    pub fn remove_semaphore(&self, semaphore: u64) {
        let object = self.semaphores.get(semaphore).object_ref();
        self.semaphores.remove(semaphore);
        if !self.semaphores.is_live(object) {
            self.work.ledger.lock().remove_timeline(object);
        }
    }

    /// From now on it carries a payload from elsewhere.
    pub fn import(&self, is_fence: bool, handle: u64) {
        if let Some(mut signal) = if is_fence { &self.fences } else { &self.semaphores }.lock(handle) {
            signal.is_external = true;
        }
    }

    /// The value of a timeline semaphore as layouts have it, and whether the semaphore can get signals that we do not see.
    pub(in crate::state) fn timeline_progress(&self, semaphore: u64) -> Option<(Option<u64>, bool)> {
        self.semaphores
            .lock(semaphore)
            .filter(|signal| !signal.is_in_doubt)
            .map(|signal| (signal.timeline, signal.is_external))
    }

    pub(in crate::state) fn advance_timeline(&self, semaphore: u64, value: u64) {
        if let Some(mut signal) = self.semaphores.lock(semaphore) {
            signal.timeline = signal.timeline.map(|reached| reached.max(value));
        }
    }

    pub(in crate::state) fn doubt_timeline(&self, semaphore: u64) {
        if let Some(mut signal) = self.semaphores.lock(semaphore) {
            signal.is_in_doubt = signal.timeline.is_some();
        }
    }

    /// Makes a fence stand for `point`.
    pub(super) fn arm_fence(&self, ledger: &mut Ledger, fence: u64, point: Option<Point>, is_advisable: bool) {
        let mut signal = self.fences.lock(fence).filter(|signal| !signal.is_external);
        match (&mut signal, point) {
            (Some(signal), _) => signal.point = point,
            (None, Some(point)) => ledger.complete(&self.work.progress, Event::Batch(point)),
            (None, None) => {}
        }
        if let Some(batch) = point.filter(|_| is_advisable).and_then(|point| ledger.batch_mut(point)) {
            batch.wait_for = Some(WaitFor::Fence(fence));
        }
    }

    pub(super) fn arm_semaphore(&self, ledger: &mut Ledger, semaphore: u64, value: u64, point: Option<Point>) {
        let object = self.semaphores.get(semaphore).object_ref();
        let mut signal = self.semaphores.lock(semaphore).filter(|signal| !signal.is_external);
        let progress = &self.work.progress;
        match (&mut signal, point) {
            (Some(signal), _) if signal.timeline.is_none() => signal.point = point,
            (Some(_), Some(point)) => {
                let signals = &mut ledger.timelines.entry(object).or_default().signals;
                // Two signals of one value are the application's error; the earlier must not be left pending for good.
                let displaced = signals.insert(value, point).map(Event::Batch);
                let oldest = signals.keys().next().copied().filter(|_| signals.len() > MOST_PENDING);
                // Even 0 completes this signal, if a wait for it already counts as over.
                ledger.complete(progress, Event::Value(object, oldest.unwrap_or(0)));
                displaced.into_iter().for_each(|event| ledger.complete(progress, event));
                if let Some(batch) = ledger.batch_mut(point) {
                    batch.wait_for = Some(WaitFor::Timeline { semaphore, value });
                }
            }
            (None, Some(point)) => ledger.complete(progress, Event::Batch(point)),
            _ => {}
        }
    }

    /// What a batch that waits on this semaphore comes after. A binary semaphore is used up by the wait.
    pub(super) fn wait_on(&self, semaphore: u64, value: u64) -> Option<Event> {
        let object = self.semaphores.get(semaphore).object_ref();
        let mut signal = self.semaphores.lock(semaphore)?;
        if signal.timeline.is_some() {
            Some(Event::Value(object, value))
        } else {
            signal.point.take().map(Event::Batch)
        }
    }

    /// The application has seen the fence signalled, or resets it, which it may only once it has.
    pub fn fence_signalled(&self, fence: u64) {
        // The ledger is locked first, so that a thread that finds the point already taken also finds it complete.
        let mut ledger = self.work.ledger.lock();
        match self.fences.lock(fence).map(|mut signal| signal.point.take()) {
            Some(Some(point)) => ledger.complete(&self.work.progress, Event::Batch(point)),
            Some(None) => {}
            // Its handle has come to stand for several fences, any of which this may be.
            None => ledger.complete_queues(&self.work.progress, |_| true),
        }
    }

    /// The application has seen a timeline semaphore at `value` or above.
    pub fn value_reached(&self, semaphore: u64, value: u64) {
        let object = self.semaphores.get(semaphore).object_ref();
        self.work.ledger.lock().complete(&self.work.progress, Event::Value(object, value));
    }

    /// The host sets a timeline semaphore, so that a wait for this value says nothing of any batch.
    pub fn signal_from_host(&self, semaphore: u64, value: u64) {
        let (object, mut ledger) = (self.semaphores.get(semaphore).object_ref(), self.work.ledger.lock());
        let Some(timeline) = ledger.timelines.get_mut(&object) else { return };
        // It may do so only once every lower signal has run.
        let lower = timeline.signals.range(..=value).next_back().map(|(&lower, _)| Event::Value(object, lower));
        lower.into_iter().for_each(|event| ledger.complete(&self.work.progress, event));
        ledger.timelines.entry(object).and_modify(|timeline| timeline.reached = timeline.reached.max(value));
    }
}
