//! The views whose layouts a command buffer's draws have needed, so that a later draw need not ask again.

use rustc_hash::FxHashMap;

use crate::model::{ObjectRef, Place};
use crate::registry::Layout;

/// Past this many views, the memory is given back rather than kept for the next recording.
const KEPT_CAPACITY: usize = 1024;

#[derive(Default)]
pub struct NeededViews {
    /// The layout that each was last needed in, and the `round` of that.
    known: FxHashMap<ObjectRef, (Layout, u64)>,
    /// Counts the calls of [`NeededViews::forget`], which is cheaper than emptying `known`.
    round: u64,
    /// What the present draw needs, and no earlier one has.
    fresh: Vec<(Place, ObjectRef, Layout)>,
}

impl NeededViews {
    /// Returns whether the need is new.
    #[inline]
    pub fn add(&mut self, place: Place, view: ObjectRef, layout: Layout) -> bool {
        let is_new = self.known.insert(view, (layout, self.round)) != Some((layout, self.round));
        if is_new {
            self.fresh.push((place, view, layout));
        }
        is_new
    }

    #[inline]
    pub fn has_fresh(&self) -> bool {
        !self.fresh.is_empty()
    }

    pub fn take_fresh(&mut self) -> impl Iterator<Item = (Place, ObjectRef, Layout)> {
        self.fresh.drain(..)
    }

    pub fn forget(&mut self) {
        self.round += 1;
    }

    pub fn clear(&mut self) {
        self.known.clear();
        self.known.shrink_to(KEPT_CAPACITY);
        self.fresh.clear();
    }
}
