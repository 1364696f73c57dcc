//! Notes on objects, and a bounded memory of those that are gone. Only messages read them.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::model::{Identity, Notes, ObjectRef, Origin};

const BARE_HANDLES: usize = 256;
/// More are remembered where there is something to say about them.
const NOTED_HANDLES: usize = 4096;

#[derive(Default)]
pub struct History {
    /// Without origins, which nearly every object has and its slot holds.
    live: FxHashMap<u64, Notes>,
    /// The last objects to be destroyed, oldest first. Its capacity is the bound.
    destroyed: VecDeque<(u64, ObjectRef, Notes)>,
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
        self.destroyed.iter().rev().find(|entry| entry.0 == handle).map(|entry| entry.2.clone())
    }

    /// One destroyed object, whichever others have had its handle since. Live ones are not looked at.
    pub fn identify(&self, object: ObjectRef) -> Option<Identity> {
        let position = self.destroyed.iter().rposition(|entry| entry.1 == object)?;
        let (handle, _, notes) = self.destroyed[position].clone();
        let is_superseded = self.destroyed.range(position + 1..).any(|later| later.0 == handle);
        Some(Identity { handle, notes, is_superseded })
    }

    #[inline]
    pub fn add_destroyed(&mut self, handle: u64, object: ObjectRef, created: Origin, destroyed: Origin) {
        let notes = if self.live.is_empty() { None } else { self.live.remove(&handle) };
        if self.destroyed.len() == self.destroyed.capacity() {
            let bound = if notes.is_some() || created != Origin::UNKNOWN { NOTED_HANDLES } else { BARE_HANDLES };
            if self.destroyed.len() < bound {
                self.destroyed.reserve_exact(bound - self.destroyed.len());
            } else {
                self.destroyed.pop_front();
            }
        }
        self.destroyed.push_back((handle, object, Notes { created, destroyed, ..notes.unwrap_or_default() }));
    }
}
