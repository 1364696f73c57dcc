//! What a clear, copy, blit or resolve names, in one form for the device's commands and the host's.

use super::{ImageDesc, Range};
use crate::registry::{Aspects, ImageType, Layout};

/// An image, with the layout that the command says it is in.
#[derive(Clone, Copy, Debug)]
pub struct TransferImage {
    pub handle: u64,
    pub layout: Layout,
}

/// A copy, blit or resolve. A side is `None` where it is a buffer or the host's memory.
#[derive(Clone, Debug)]
pub struct Transfer<Regions> {
    pub src: Option<TransferImage>,
    pub dst: Option<TransferImage>,
    pub regions: Regions,
}

#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub src: Side,
    pub dst: Side,
}

#[derive(Clone, Copy, Debug)]
pub enum Side {
    Image(ImageBox),
    Memory(MemoryRows),
}

/// A box of texels in some layers of one mip.
#[derive(Clone, Copy, Debug)]
pub struct ImageBox {
    pub subresource: Range,
    pub start: [i64; 3],
    /// The offset plus the extent; or a blit's second offset, which may lie before the first.
    pub end: [i64; 3],
}

/// How texels lie in a buffer or in the host's memory.
#[derive(Clone, Copy, Debug)]
pub struct MemoryRows {
    /// Into the buffer, or the host's address.
    pub offset: u64,
    pub row_length: u32,
    pub image_height: u32,
}

impl Layout {
    /// Whether a transfer on the device may name it, where `optimal` is the layout made for that side.
    #[inline]
    pub fn suits_transfer(self, optimal: Self) -> bool {
        self == optimal || matches!(self, Self::GENERAL | Self::SHARED_PRESENT_KHR)
    }
}

impl Range {
    /// Whether a transfer may name it in `image`. Its counts may be `REMAINING`.
    #[inline]
    pub fn is_transferable(self, image: &ImageDesc) -> bool {
        let fits = |base: u32, count: u32, total: u32| {
            base < total && (count == Self::REMAINING || (1..=total - base).contains(&count))
        };
        let aspects = match image.format.facts() {
            Some(facts) if facts.is_multi_planar() => facts.plane_aspects(),
            Some(facts) => facts.aspects,
            None => Aspects::COLOR,
        };
        aspects.has_all(self.aspects)
            && fits(self.base_mip, self.mips, image.mip_levels)
            && fits(self.base_layer, self.layers, image.array_layers)
    }
}

impl Side {
    /// The subresources that it touches, with a 3D image's slices as layers. `None` where they are invalid.
    #[inline]
    pub fn range(self, image: &ImageDesc, other: Self) -> Option<Range> {
        let Self::Image(ImageBox { subresource, start, end }) = self else { return None };
        let has_too_many_aspects = matches!(other, Self::Memory(_)) && !subresource.aspects.0.is_power_of_two();
        if has_too_many_aspects || !subresource.is_transferable(image) {
            return None;
        }
        if image.image_type != ImageType::TYPE_3D {
            return Some(subresource);
        }
        let (first, end) = (u32::try_from(start[2].min(end[2])).ok()?, u32::try_from(start[2].max(end[2])).ok()?);
        let slices = Range { base_layer: first, layers: end - first, ..subresource };
        (first < end && end <= image.mip_extent(subresource.base_mip).depth).then_some(slices)
    }
}
