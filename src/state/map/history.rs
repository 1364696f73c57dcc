//! Notes on objects, and a bounded memory of those that are gone. Only messages read them.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::model::Notes;

const RECENT_HANDLES: usize = 256;
const NOTED_HANDLES: usize = 4096;

pub struct History {
    live: FxHashMap<u64, Notes>,
    /// The last objects with notes to be destroyed, oldest first.
    noted: VecDeque<(u64, Notes)>,
    /// The last handles to be destroyed, as a ring.
    recent: [u64; RECENT_HANDLES],
    removals: usize,
}

impl Default for History {
    #[inline(never)]
    fn default() -> Self {
        Self { live: FxHashMap::default(), noted: VecDeque::new(), recent: [0; RECENT_HANDLES], removals: 0 }
    }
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
        let notes = self.noted.iter().rev().find(|entry| entry.0 == handle).map(|entry| entry.1.clone());
        notes.or_else(|| (handle != 0 && self.recent.contains(&handle)).then(Notes::default))
    }

    #[inline]
    pub fn add_destroyed(&mut self, handle: u64) {
        self.recent[self.removals % RECENT_HANDLES] = handle;
        self.removals = self.removals.wrapping_add(1);
        if !self.live.is_empty() || !self.noted.is_empty() {
            self.keep_notes_of_destroyed(handle);
        }
    }

    /// An object without notes is listed too, or it would answer to the name of an earlier one with its handle.
    #[inline(never)]
    fn keep_notes_of_destroyed(&mut self, handle: u64) {
        if self.noted.len() == NOTED_HANDLES {
            self.noted.pop_front();
        }
        let notes = self.live.remove(&handle).unwrap_or_default();
        self.noted.push_back((handle, notes));
    }
}
