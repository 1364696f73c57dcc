//! What `vkCreateImageView` asks for.

use super::{Chain, Components, Extent, Range};
use crate::registry::{Format, MetalObjectTypes, Usage, ViewFlags, ViewType};

#[derive(Clone, Debug)]
pub struct ViewRequest {
    pub chain: Chain,
    pub flags: ViewFlags,
    pub image: u64,
    pub view_type: ViewType,
    pub format: Format,
    pub components: Components,
    /// As given: a count may be [`Range::REMAINING`].
    pub range: Range,
    /// From `VkImageViewUsageCreateInfo`.
    pub usage: Option<Usage>,
    /// From `VkImageViewUsage2CreateInfoKHR`.
    pub usage2: Option<Usage>,
    pub conversion: Option<u64>,
    /// `None` unless one of the rarer structs is chained.
    pub extras: Option<ViewExtras>,
}

impl ViewRequest {
    #[inline]
    pub fn own_usage(&self) -> Option<Usage> {
        self.usage2.or(self.usage)
    }
}

#[derive(Clone, Debug, Default)]
pub struct ViewExtras {
    pub astc_decode_mode: Option<Format>,
    pub min_lod: Option<f32>,
    pub slices: Option<Slices>,
    pub sample_weight: Option<SampleWeight>,
    pub has_capture_data: bool,
    /// The first exported Metal object that is not a texture.
    pub other_metal_export: Option<MetalObjectTypes>,
}

#[derive(Clone, Copy, Debug)]
pub struct Slices {
    pub offset: u32,
    pub count: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct SampleWeight {
    pub center: [i32; 2],
    pub size: Extent,
    pub phases: u32,
}
