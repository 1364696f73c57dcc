//! How much has been checked, for the summary of `viewfinder run`.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checked {
    Image,
    View,
    /// Of an image.
    Barrier,
    /// Also a blit or a resolve.
    Copy,
    Clear,
    Draw,
    /// Also a trace of rays.
    Dispatch,
    Submit,
}

impl Checked {
    pub const ALL: [Self; 8] =
        [Self::Image, Self::View, Self::Barrier, Self::Copy, Self::Clear, Self::Draw, Self::Dispatch, Self::Submit];

    /// For one and for several. The second is also its field in the journal.
    pub fn nouns(self) -> (&'static str, &'static str) {
        match self {
            Self::Image => ("image", "images"),
            Self::View => ("view", "views"),
            Self::Barrier => ("barrier", "barriers"),
            Self::Copy => ("copy", "copies"),
            Self::Clear => ("clear", "clears"),
            Self::Draw => ("draw", "draws"),
            Self::Dispatch => ("dispatch", "dispatches"),
            Self::Submit => ("submit", "submits"),
        }
    }
}

/// A number for each of [`Checked::ALL`], on a cache line of its own.
#[derive(Default)]
#[repr(align(64))]
pub struct Counts([AtomicU64; Checked::ALL.len()]);

impl std::ops::Index<Checked> for Counts {
    type Output = AtomicU64;

    fn index(&self, kind: Checked) -> &AtomicU64 {
        &self.0[kind as usize]
    }
}

/// Counts what is recorded from one command pool. Without `viewfinder run` it is empty, and counts nothing.
#[derive(Clone, Default)]
pub struct PoolCounter(pub Option<Arc<Counts>>);

impl PoolCounter {
    /// Vulkan lets one thread at a time record from a pool, so a plain load and store lose nothing.
    #[inline]
    pub fn add(&self, kind: Checked) {
        if let Some(counts) = &self.0 {
            counts[kind].store(counts[kind].load(Relaxed).wrapping_add(1), Relaxed);
        }
    }
}
