//! What a clear, copy, blit or resolve names, in one form for the device's commands and the host's.

mod footprint;
mod form;
pub mod overlap;
mod part;

pub use footprint::Footprint;
pub use form::{End, Form, Side, TransferKind};
pub use part::Part;

use super::{ImageDesc, Pointer, Range};
use crate::registry::{Aspects, Filter, ImageType, Layout, ResolveModes};

/// A command's parameters, but for its regions.
#[derive(Clone, Copy, Debug)]
pub struct Transfer {
    pub form: &'static Form,
    /// `None` for a buffer, the host's memory or a clear value.
    pub src: Option<TransferImage>,
    pub dst: Option<TransferImage>,
    /// 0 where the command has none.
    pub buffer: u64,
    /// As given, even if the array is null.
    pub region_count: u32,
    pub clear_color: Pointer,
    pub filter: Filter,
    /// Whether a blit chooses other cubic weights than Catmull-Rom.
    pub selects_cubic_weights: bool,
    pub resolve: Option<ResolveMode>,
    /// `VK_HOST_IMAGE_COPY_MEMCPY_BIT`.
    pub is_memcpy: bool,
    /// A chained struct is newer than the registry, and may change what the regions mean.
    pub has_unknown_struct: bool,
}

/// An image, with the layout that the command says it is in.
#[derive(Clone, Copy, Debug)]
pub struct TransferImage {
    pub handle: u64,
    pub layout: Layout,
}

/// `VkResolveImageModeInfoKHR`.
#[derive(Clone, Copy, Debug)]
pub struct ResolveMode {
    pub chooses_transfer_function: bool,
    pub mode: ResolveModes,
    pub stencil_mode: ResolveModes,
}

/// A command's `pRegions` or `pRanges`. Each is decoded when it is asked for, so that any number take no room.
pub trait Regions {
    fn count(&self) -> usize;
    fn get(&self, index: usize) -> Region;
}

impl dyn Regions + '_ {
    pub fn iter(&self) -> impl Iterator<Item = Region> + Clone {
        (0..self.count()).map(|index| self.get(index))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Region {
    Clear(Range),
    Images { src: ImageBox, dst: ImageBox },
    Memory { image: ImageBox, rows: MemoryRows },
}

/// A box of texels in some layers of one mip.
#[derive(Clone, Copy, Debug)]
pub struct ImageBox {
    pub subresource: Range,
    pub start: [i64; 3],
    /// The offset plus the extent; or a blit's second offset, which may lie before the first.
    pub stop: [i64; 3],
    pub chained: Chained,
}

/// What a region's chain does to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chained {
    Nothing,
    /// `VkCopyCommandTransformInfoQCOM`, with its number of quarter turns.
    Rotation(u8),
    /// A struct newer than the registry, or a transform that is no rotation.
    Unknown,
}

/// How texels lie in a buffer or in the host's memory.
#[derive(Clone, Copy, Debug)]
pub struct MemoryRows {
    /// Into the buffer, or the host's address.
    pub offset: u64,
    pub row_length: u32,
    pub image_height: u32,
}

impl Transfer {
    pub fn new(form: &'static Form, src: Option<TransferImage>, dst: Option<TransferImage>, region_count: u32) -> Self {
        Self {
            form,
            src,
            dst,
            buffer: 0,
            region_count,
            clear_color: Pointer::Given,
            filter: Filter::NEAREST,
            selects_cubic_weights: false,
            resolve: None,
            is_memcpy: false,
            has_unknown_struct: false,
        }
    }

    pub fn image(&self, end: End) -> Option<TransferImage> {
        end.pick(self.src, self.dst)
    }
}

impl Region {
    /// What it names of the image at one end.
    #[inline]
    pub fn subresource(&self, end: End) -> Range {
        match *self {
            Self::Clear(range) => range,
            Self::Images { src, dst } => end.pick(src, dst).subresource,
            Self::Memory { image, .. } => image.subresource,
        }
    }

    /// The subresources that it touches at one end, with a 3D image's slices as layers. `None` where they are invalid.
    #[inline]
    pub fn touched(&self, end: End, image: &ImageDesc) -> Option<Range> {
        let range = Some(self.subresource(end)).filter(|range| range.is_transferable(image))?;
        let is_3d = image.image_type == ImageType::TYPE_3D;
        let ImageBox { start, stop, .. } = match *self {
            Self::Memory { .. } if !range.aspects.0.is_power_of_two() => return None,
            _ if !is_3d => return Some(range),
            // The one layer of a 3D image is all its slices.
            Self::Clear(_) => return Some(Range { layers: Range::REMAINING, ..range }),
            Self::Images { src, dst } => end.pick(src, dst),
            Self::Memory { image, .. } => image,
        };
        let (first, end) = (u32::try_from(start[2].min(stop[2])).ok()?, u32::try_from(start[2].max(stop[2])).ok()?);
        let slices = Range { base_layer: first, layers: end - first, ..range };
        (first < end && end <= image.mip_extent(range.base_mip).depth).then_some(slices)
    }
}

impl Range {
    /// Whether a transfer may name it in `image`. Its counts may be `REMAINING`.
    #[inline]
    fn is_transferable(self, image: &ImageDesc) -> bool {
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
