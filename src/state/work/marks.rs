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

impl DeviceState {
    /// The application has seen `mark` written. We cannot tell by which batch, so each that writes it counts.
    pub fn mark_seen(&self, mark: Mark) {
        let mut ledger = self.work.ledger.lock();
        while let Some(point) = ledger.find_last(&|batch| batch.marks.overlap(mark)) {
            ledger.complete(&self.work.progress, Event::Batch(point));
        }
    }
}
