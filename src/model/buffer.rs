//! The little that a transfer needs to know of a buffer.

use bytemuck::{Pod, Zeroable};

use super::{ObjectRef, traits};
use crate::registry::BufferUsage;

traits!(BufferTraits {
    SPARSE = 0,
    /// It has been bound, or may have been: by a call that failed, or through a struct newer than the registry.
    MAY_BE_BOUND = 1,
});

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Buffer {
    pub size: u64,
    /// Every bit, if a struct newer than the registry could have replaced it.
    pub usage: BufferUsage,
    /// `NONE` until it is bound, and wherever we do not know to what.
    pub memory: ObjectRef,
    /// Where it starts in `memory`.
    pub offset: u64,
    pub traits: BufferTraits,
    pub padding: u32,
}

impl Buffer {
    #[inline]
    pub fn is_sparse(&self) -> bool {
        self.traits.has(BufferTraits::SPARSE)
    }
}
