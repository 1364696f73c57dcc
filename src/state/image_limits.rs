//! What the driver has said about kinds of image. Looking an answer up takes no lock.

use std::collections::VecDeque;

use bytemuck::{Pod, Zeroable};
use parking_lot::Mutex;

use super::map::{HandleMap, plain};
use crate::model::ImageLimits;

/// Past this many kinds, the oldest answer makes way.
const CAPACITY: usize = 4096;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Answer {
    /// The half of the kind's fingerprint that is not the key.
    rest: u64,
    limits: ImageLimits,
}

#[derive(Default)]
pub struct ImageLimitCache {
    answers: HandleMap<plain!(Answer)>,
    oldest_first: Mutex<VecDeque<u64>>,
}

#[inline]
fn halves(kind: u128) -> (u64, u64) {
    ((kind as u64).max(1), (kind >> 64) as u64)
}

impl ImageLimitCache {
    /// It may miss an answer while another thread adds one.
    #[inline]
    fn known(&self, kind: u128) -> Option<ImageLimits> {
        let (key, rest) = halves(kind);
        self.answers.try_get(key).filter(|(_, answer)| answer.rest == rest).map(|(_, answer)| answer.limits)
    }

    /// `ask` gives `None` for a failure that says nothing of the kind, and is then asked again next time.
    #[inline]
    pub fn get(&self, kind: u128, ask: impl FnOnce() -> Option<ImageLimits>) -> Option<ImageLimits> {
        let (key, rest) = halves(kind);
        self.known(kind).or_else(|| ask().inspect(|&limits| self.keep(key, Answer { rest, limits })))
    }

    #[cold]
    fn keep(&self, key: u64, answer: Answer) {
        let mut oldest_first = self.oldest_first.lock();
        if self.answers.get(key).live().is_some() {
            return;
        }
        if oldest_first.len() == CAPACITY
            && let Some(oldest) = oldest_first.pop_front()
        {
            self.answers.remove(oldest);
        }
        oldest_first.push_back(key);
        self.answers.insert(key, answer);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_the_newest_answers_and_no_more() {
        let cache = ImageLimitCache::default();
        for kind in 1..=2 * CAPACITY as u128 {
            cache.get(kind, || Some(ImageLimits::NONE));
        }
        assert_eq!(cache.answers.handles().len(), CAPACITY);
        assert!(cache.get(2 * CAPACITY as u128, || None).is_some());
        assert!(cache.get(1, || None).is_none());
    }
}
