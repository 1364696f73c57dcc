//! Notes on objects, and a bounded memory of those that are gone. Only messages read them.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::model::{Notes, Origin};

const BARE_HANDLES: usize = 256;
/// More are remembered where there is something to say about them.
const NOTED_HANDLES: usize = 4096;

#[derive(Default)]
pub struct History {
    /// Without origins, which nearly every object has and its slot holds.
    live: FxHashMap<u64, Notes>,
    /// The last objects to be destroyed, oldest first. Its capacity is the bound.
    destroyed: VecDeque<(u64, Notes)>,
}

impl History {
    pub fn of_live(&self, handle: u64) -> Notes {
        self.live.get(&handle).cloned().unwrap_or_default()
    }

    pub fn of_live_mut(&mut self, handle: u64) -> &mut Notes {
        self.live.entry(handle).or_default()
    }

    /// `None` unless an object with this handle is remembered as destroyed.
    pub fn of_destroyed(&self, handle: u64) -> Option<Notes> {
        self.destroyed.iter().rev().find(|entry| entry.0 == handle).map(|entry| entry.1.clone())
    }

    #[inline]
    pub fn add_destroyed(&mut self, handle: u64, created: Origin, destroyed: Origin) {
        let notes = if self.live.is_empty() { None } else { self.live.remove(&handle) };
        if self.destroyed.len() == self.destroyed.capacity() {
            let bound = if notes.is_some() || created != Origin::UNKNOWN { NOTED_HANDLES } else { BARE_HANDLES };
            if self.destroyed.len() < bound {
                self.destroyed.reserve_exact(bound - self.destroyed.len());
            } else {
                self.destroyed.pop_front();
            }
        }
        self.destroyed.push_back((handle, Notes { created, destroyed, ..notes.unwrap_or_default() }));
    }
}
