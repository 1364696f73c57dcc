//! What the queries about an image ask for.

use crate::registry::Aspects;

/// `VkImageSubresource`.
#[derive(Clone, Copy, Debug)]
pub struct QueriedSubresource {
    pub aspects: Aspects,
    pub mip: u32,
    pub layer: u32,
}

/// The part of an image whose memory requirements are asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QueriedPart {
    Whole,
    Plane(Aspects),
    /// A struct newer than the registry may name one.
    Unknown,
}
