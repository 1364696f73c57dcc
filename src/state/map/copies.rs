//! How many objects have a slot's handle.

use crate::model::Origin;

/// Nearly always there is one, and then the word says where that was created, at no cost in memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Copies(pub u32);

impl Copies {
    /// The slot's record does not describe them all.
    const AMBIGUOUS: u32 = 1 << 31;
    /// The rest of the word is a count, and no origin.
    const COUNTED: u32 = 1 << 30;
    const REST: u32 = Self::COUNTED - 1;

    #[inline]
    pub fn one(created: Origin) -> Self {
        Self(created.0 & Self::REST)
    }

    /// Objects that one record describes.
    pub fn alike(count: u32) -> Self {
        Self(Self::COUNTED | count.min(Self::REST))
    }

    pub fn ambiguous(count: u32) -> Self {
        Self(Self::AMBIGUOUS | Self::alike(count).0)
    }

    #[inline]
    pub fn is_ambiguous(self) -> bool {
        self.0 & Self::AMBIGUOUS != 0
    }

    #[inline]
    pub fn count(self) -> u32 {
        if self.0 & Self::COUNTED == 0 { 1 } else { self.0 & Self::REST }
    }

    #[inline]
    pub fn created(self) -> Origin {
        if self.0 & Self::COUNTED == 0 { Origin(self.0) } else { Origin::UNKNOWN }
    }

    /// `None` if there was only one.
    #[inline]
    pub fn one_fewer(self) -> Option<Self> {
        (self.count() > 1).then(|| Self(self.0 - 1))
    }
}
