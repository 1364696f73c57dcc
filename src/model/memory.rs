//! Device memory, and how an image is bound to it.

use bytemuck::{Pod, Zeroable};

use crate::registry::Aspects;

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Memory {
    pub size: u64,
}

/// One image, or one plane of it, to be bound.
#[derive(Clone, Debug, Default)]
pub struct BindRequest {
    pub image: u64,
    pub memory: u64,
    pub plane: Option<Aspects>,
}

/// Whether the part of an image that a view covers has memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    /// Bound, sparse, or beyond our knowledge.
    Backed,
    Unbound,
    PlaneUnbound(u8),
    Freed,
}
