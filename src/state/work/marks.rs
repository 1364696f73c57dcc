//! Events and queries, through which the host can see how far a queue has come.

use rustc_hash::FxHashMap;

use super::ledger::Event;
use crate::state::DeviceState;

/// From `first` to `last`, some queries of a pool, or the states of an event.
#[derive(Clone, Copy)]
pub struct Mark {
    handle: u64,
    first: u32,
    last: u32,
}

impl Mark {
    pub fn event(handle: u64, is_set: bool) -> Self {
        Self::queries(handle, is_set.into(), 1)
    }

    pub fn queries(handle: u64, first: u32, count: u32) -> Self {
        Self { handle, first, last: first.saturating_add(count.saturating_sub(1)) }
    }
}

/// What some commands write: for each event or pool, one mark that spans it all.
#[derive(Default)]
pub struct Marks(FxHashMap<u64, Mark>);

impl Marks {
    #[inline(never)]
    pub fn add(&mut self, mark: Mark) {
        let span = self.0.entry(mark.handle).or_insert(mark);
        (span.first, span.last) = (span.first.min(mark.first), span.last.max(mark.last));
    }

    pub fn add_all(&mut self, other: &Self) {
        other.0.values().for_each(|&mark| self.add(mark));
    }

    pub fn overlap(&self, mark: Mark) -> bool {
        self.0.get(&mark.handle).is_some_and(|span| span.first <= mark.last && mark.first <= span.last)
    }
}

/// The state that the host last gave each event. `None` once work that gives it the other one is complete.
#[derive(Default)]
pub struct HostEvents(FxHashMap<u64, Option<bool>>);

impl HostEvents {
    pub fn note_complete(&mut self, marks: &Marks) {
        for &event in marks.0.keys() {
            if let Some(state) = self.0.get_mut(&event) {
                *state = state.filter(|&is_set| !marks.overlap(Mark::event(event, !is_set)));
            }
        }
    }
}

impl DeviceState {
    /// An event that nothing but the host and the queues can change.
    pub fn add_event(&self, event: u64) {
        self.work.ledger.lock().host_events.0.insert(event, Some(false));
    }

    pub fn remove_event(&self, event: u64) {
        self.work.ledger.lock().host_events.0.remove(&event);
    }

    pub fn set_event_from_host(&self, event: u64, is_set: bool) {
        self.work.ledger.lock().host_events.0.entry(event).and_modify(|state| *state = Some(is_set));
    }

    /// An event that may still be as the host left it tells nothing of any work.
    pub fn event_seen(&self, event: u64, is_set: bool) {
        let is_news = self.work.ledger.lock().host_events.0.get(&event) != Some(&Some(is_set));
        if is_news {
            self.mark_seen(Mark::event(event, is_set));
        }
    }

    /// The application has seen `mark` written. We cannot tell by which batch, so each that writes it counts.
    pub fn mark_seen(&self, mark: Mark) {
        let mut ledger = self.work.ledger.lock();
        while let Some(point) = ledger.find_last(&|batch| batch.marks.overlap(mark)) {
            ledger.complete(&self.work.progress, Event::Batch(point));
        }
    }
}
