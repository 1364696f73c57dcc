//! What decoding learns about the form of a call, apart from its values.

use crate::registry::{ChainHead, Extender, StructType};

/// Whether a pointer that must not be null was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pointer {
    Given,
    Null,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Allocator {
    Absent,
    Given,
    /// Given, but the named callback is null.
    Lacking(&'static &'static str),
}

impl Allocator {
    pub fn is_given(self) -> bool {
        self != Self::Absent
    }
}

/// A struct's `sType` and what was wrong with its `pNext` chain: the first case of each kind.
#[derive(Clone, Copy, Debug)]
pub struct Chain {
    pub head: &'static ChainHead,
    pub kind: StructType,
    /// Does not extend the head.
    pub misplaced: Option<StructType>,
    /// Extends the head, but nothing that adds it is enabled.
    pub disabled: Option<&'static Extender>,
    pub repeated: Option<StructType>,
    /// Loops, or is longer than [`Chain::MAX_LENGTH`].
    pub endless: bool,
    /// Holds a struct newer than the registry, which may override flags, usage or limits.
    pub has_unknown: bool,
}

impl Chain {
    /// Whether every struct in it is known to us and may be there.
    pub fn is_sound(&self) -> bool {
        self.misplaced.is_none()
            && self.disabled.is_none()
            && self.repeated.is_none()
            && !self.endless
            && !self.has_unknown
    }

    /// Above the number of structs that can extend any one struct.
    pub const MAX_LENGTH: usize = 1024;

    #[inline]
    pub fn new(head: &'static ChainHead, kind: StructType) -> Self {
        Self { head, kind, misplaced: None, disabled: None, repeated: None, endless: false, has_unknown: false }
    }
}
