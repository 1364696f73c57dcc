//! Images.

use std::fmt;
use std::sync::atomic::AtomicU64;

use bytemuck::{Pod, Zeroable};
use smallvec::SmallVec;

use super::{ExternalFormat, ObjectRef, Requirements, count, traits};
use crate::registry::format::FormatFacts;
use crate::registry::{Aspects, Format, HandleTypes, ImageFlags, ImageType, Layout, Samples, Tiling, Usage};

/// Reads as the member of an extent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Width,
    Height,
    Depth,
}

impl Axis {
    pub const ALL: [Self; 3] = [Self::Width, Self::Height, Self::Depth];

    /// The member of an offset.
    pub fn coordinate(self) -> char {
        ['x', 'y', 'z'][self as usize]
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(["width", "height", "depth"][*self as usize])
    }
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
pub struct Extent {
    pub width: u32,
    pub height: u32,
    pub depth: u32,
}

impl Extent {
    pub const UNBOUNDED: Self = Self { width: u32::MAX, height: u32::MAX, depth: u32::MAX };

    /// The lesser of each dimension.
    pub fn min(self, other: Self) -> Self {
        Self {
            width: self.width.min(other.width),
            height: self.height.min(other.height),
            depth: self.depth.min(other.depth),
        }
    }

    #[inline]
    pub fn along(self, axis: Axis) -> u32 {
        [self.width, self.height, self.depth][axis as usize]
    }

    pub const fn flat(width: u32, height: u32) -> Self {
        Self { width, height, depth: 1 }
    }

    /// Divides each dimension, rounding up.
    pub fn in_units_of(self, [width, height, depth]: [u8; 3]) -> Self {
        let divide = |length: u32, unit: u8| length.div_ceil(u32::from(unit).max(1));
        Self { width: divide(self.width, width), height: divide(self.height, height), depth: divide(self.depth, depth) }
    }
}

impl fmt::Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)?;
        if self.depth == 1 { Ok(()) } else { write!(f, "x{}", self.depth) }
    }
}

traits!(ImageTraits {
    HAS_ALLOCATOR = 0,
    HAS_STENCIL_USAGE = 1,
    /// Its chain held a struct newer than the registry, so it may have flags and usage that we do not see.
    HAS_UNKNOWN_STRUCT = 2,
    HAS_EXTERNAL_FORMAT = 3,
    /// It came from `vkGetSwapchainImagesKHR`.
    PRESENTABLE = 4,
    /// Its storage came with it, so that it is never bound.
    BACKED_AT_CREATION = 5,
    /// Its format features are those of a Fuchsia buffer collection.
    FROM_BUFFER_COLLECTION = 6,
    /// An [`ImageChain`] is kept beside it.
    HAS_CHAIN_RECORD = 7,
    /// `VkDedicatedAllocationImageCreateInfoNV` asks for memory of its own.
    DEDICATED_NV = 8,
    /// It broke a rule, so the driver is asked nothing about it.
    INVALID = 9,
    /// A struct other than `VkExternalMemoryImageCreateInfo` shares it with another API.
    SHARED_WITH_OTHER_API = 10,
    /// Its swapchain gives it memory when it is first acquired.
    MEMORY_DEFERRED = 11,
    /// Its sharing mode is `VK_SHARING_MODE_CONCURRENT`.
    CONCURRENT = 15,
});

impl ImageFlags {
    pub const SPARSE: Self = Self::of([Self::SPARSE_BINDING, Self::SPARSE_RESIDENCY, Self::SPARSE_ALIASED]);
    pub const SLICES_AS_2D: Self = Self::of([Self::TYPE_2D_ARRAY_COMPATIBLE, Self::TYPE_2D_VIEW_COMPATIBLE_EXT]);
}

impl Usage {
    pub const ATTACHMENTS: Self =
        Self::of([Self::COLOR_ATTACHMENT, Self::DEPTH_STENCIL_ATTACHMENT, Self::INPUT_ATTACHMENT]);
    /// The bits of Vulkan 1.0.
    pub const EVERYDAY: Self = Self(0xff);
    pub const VIDEO_DECODE: Self =
        Self::of([Self::VIDEO_DECODE_SRC_KHR, Self::VIDEO_DECODE_DST_KHR, Self::VIDEO_DECODE_DPB_KHR]);
    pub const VIDEO_ENCODE: Self =
        Self::of([Self::VIDEO_ENCODE_SRC_KHR, Self::VIDEO_ENCODE_DST_KHR, Self::VIDEO_ENCODE_DPB_KHR]);
    pub const VIDEO_ENCODE_MAPS: Self =
        Self::of([Self::VIDEO_ENCODE_QUANTIZATION_DELTA_MAP_KHR, Self::VIDEO_ENCODE_EMPHASIS_MAP_KHR]);
}

/// How an image was created. Flags and usage are the effective ones, from the chain where it overrides them.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
pub struct ImageDesc {
    pub flags: ImageFlags,
    pub usage: Usage,
    /// Equal to `usage` unless the chain gave one.
    pub stencil_usage: Usage,
    pub image_type: ImageType,
    pub format: Format,
    pub extent: Extent,
    pub mip_levels: u32,
    pub array_layers: u32,
    pub samples: Samples,
    pub tiling: Tiling,
    pub initial_layout: Layout,
    pub handle_types: HandleTypes,
    pub traits: ImageTraits,
}

impl ImageDesc {
    #[inline]
    pub fn is(&self, fact: ImageTraits) -> bool {
        self.traits.has(fact)
    }

    /// Whether it certainly has none of `flags`.
    #[inline]
    pub fn lacks(&self, flags: ImageFlags) -> bool {
        !self.flags.has(flags) && !self.is(ImageTraits::HAS_UNKNOWN_STRUCT)
    }

    #[inline]
    pub fn mip_extent(&self, level: u32) -> Extent {
        let corner_sampled = self.flags.has(ImageFlags::CORNER_SAMPLED_NV);
        let shrink = |length: u32| match level.min(32) {
            level if corner_sampled && length > 1 => (u64::from(length).div_ceil(1 << level) as u32).max(2),
            level => ((u64::from(length) >> level) as u32).max(1),
        };
        Extent {
            width: shrink(self.extent.width),
            height: shrink(self.extent.height),
            depth: shrink(self.extent.depth),
        }
    }

    /// The number of mips down to the smallest size.
    #[inline]
    pub fn full_mip_count(&self) -> u32 {
        let longest = self.extent.width.max(self.extent.height).max(self.extent.depth).max(1);
        if self.flags.has(ImageFlags::CORNER_SAMPLED_NV) {
            (longest.max(2) - 1).ilog2() + 1
        } else {
            longest.ilog2() + 1
        }
    }

    /// The bytes of its first mip, which no driver's address range for it can be less than.
    pub fn least_bytes(&self) -> u64 {
        let Some(facts) = self.format.facts().filter(|facts| !facts.is_multi_planar()) else { return 0 };
        let Extent { width, height, depth } = self.extent.in_units_of(facts.block_extent);
        let factors = [width, height, depth, self.array_layers, self.samples.0];
        factors.iter().fold(facts.block_bytes.into(), |bytes: u64, &factor| bytes.saturating_mul(factor.into()))
    }

    /// The usage of a view of `aspects` that states none of its own.
    #[inline]
    pub fn inherited_usage(&self, aspects: Aspects) -> Usage {
        if !aspects.has(Aspects::STENCIL) || !self.format.facts().is_some_and(FormatFacts::is_depth_or_stencil) {
            self.usage
        } else if aspects.has(Aspects::DEPTH) {
            self.usage & self.stencil_usage
        } else {
            self.stencil_usage
        }
    }
}

impl fmt::Display for ImageDesc {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { image_type, extent, format, .. } = *self;
        match image_type {
            ImageType::TYPE_1D if extent == Extent::flat(extent.width, 1) => write!(f, "1D {}", extent.width)?,
            ImageType::TYPE_2D => write!(f, "2D {extent}")?,
            ImageType::TYPE_3D => write!(f, "3D {}x{}x{}", extent.width, extent.height, extent.depth)?,
            _ => write!(f, "{image_type} {extent}")?,
        }
        write!(f, " {format}, {}, {}", count(self.mip_levels, "mip"), count(self.array_layers, "layer"))?;
        if self.samples != Samples::TYPE_1 {
            write!(f, ", {}", count(self.samples.0, "sample"))?;
        }
        if self.is(ImageTraits::PRESENTABLE) { f.write_str(", from a swapchain") } else { Ok(()) }
    }
}

/// What `vkCreateImage` or a swapchain asks for.
#[derive(Clone, Debug, Default)]
pub struct ImageRequest {
    pub desc: ImageDesc,
    pub view_formats: SmallVec<[Format; 16]>,
    pub external_format: ExternalFormat,
    /// The swapchain whose memory it is to be bound to, or 0.
    pub swapchain: u64,
}

/// A longer format list goes into an [`ImageChain`].
const INLINE_FORMATS: usize = 5;

/// The record of a live image.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Image {
    pub desc: ImageDesc,
    /// Read it through [`Image::memory`] and [`Image::queried_requirements`]: it holds the one or the other.
    pub backing: u64,
    /// A bit for each plane that has been bound; all of them if it is bound as one piece.
    pub bound_planes: u16,
    inline_format_count: u16,
    inline_formats: [Format; INLINE_FORMATS],
}

impl Image {
    pub const WHOLLY_BOUND: u16 = u16::MAX;

    /// The record, and what does not fit in it if there is any.
    pub fn new(request: &ImageRequest) -> (Self, Option<ImageChain>) {
        let ImageRequest { desc, view_formats, external_format, swapchain } = request;
        let mut image = Self { desc: *desc, ..Self::zeroed() };
        if desc.is(ImageTraits::BACKED_AT_CREATION) {
            image.bound_planes = Self::WHOLLY_BOUND;
        }
        let overflows = view_formats.len() > INLINE_FORMATS
            || desc.is(ImageTraits::HAS_EXTERNAL_FORMAT)
            || *swapchain != 0
            || desc.flags.has(ImageFlags::DISJOINT)
            || desc.tiling == Tiling::DRM_FORMAT_MODIFIER_EXT;
        if overflows {
            image.desc.traits = desc.traits.with(ImageTraits::HAS_CHAIN_RECORD, true);
            let view_formats = view_formats.to_vec();
            return (
                image,
                Some(ImageChain {
                    view_formats,
                    external_format: *external_format,
                    swapchain: *swapchain,
                    ..Default::default()
                }),
            );
        }
        image.inline_formats.iter_mut().zip(view_formats).for_each(|(slot, format)| *slot = *format);
        image.inline_format_count = view_formats.len() as u16;
        (image, None)
    }

    /// The memory of an image that is bound as one piece; none for a swapchain's memory.
    #[inline]
    pub fn memory(&self) -> ObjectRef {
        if self.bound_planes == Self::WHOLLY_BOUND { ObjectRef(self.backing) } else { ObjectRef::NONE }
    }

    /// What the driver told the application of an image that is yet to be bound, if that is all there is to know.
    /// Only an external image, or one with a DRM format modifier, can also require memory of its own.
    #[inline]
    pub fn queried_requirements(&self) -> Option<Requirements> {
        let is_ordinary = self.desc.handle_types.is_empty() && !self.desc.is(ImageTraits::HAS_CHAIN_RECORD);
        Requirements::unpacked(self.backing).filter(|_| self.bound_planes == 0 && is_ordinary)
    }

    /// The format list; empty if there was none.
    #[inline]
    pub fn view_formats<'a>(&'a self, chain: Option<&'a ImageChain>) -> &'a [Format] {
        match chain {
            Some(chain) => &chain.view_formats,
            None => self.inline_formats.get(..usize::from(self.inline_format_count)).unwrap_or_default(),
        }
    }
}

/// What few images have, kept apart so that the others stay small.
#[derive(Debug, Default)]
pub struct ImageChain {
    pub view_formats: Vec<Format>,
    pub external_format: ExternalFormat,
    pub swapchain: u64,
    /// The modifier that the driver chose.
    pub drm_modifier: Option<u64>,
    /// The [`ObjectRef`] of each disjoint plane's memory.
    pub plane_memory: [AtomicU64; 4],
}
