//! What `vkCreateImage` asks for, and what the driver says of such images.

use std::hash::{Hash, Hasher};

use bytemuck::{Pod, Zeroable};
use smallvec::SmallVec;
use xxhash_rust::xxh3::{Xxh3Default, xxh3_128};

use super::{Chain, Extent, ImageDesc, ImageRequest, traits};
use crate::registry::{
    Aspects, Codecs, CompressionFlags, EncodeCapabilities, Format, HandleTypesNv, ImageFlags, ImageType,
    MetalObjectTypes, Samples, SharingMode, StructType, Tiling, TilingControl, Usage, chains,
};

/// A copy of an array that came with a count.
#[derive(Clone, Debug, Hash)]
pub struct Listed<T> {
    pub count: u32,
    pub items: SmallVec<[T; 8]>,
}

impl<T> Default for Listed<T> {
    fn default() -> Self {
        Self { count: 0, items: SmallVec::new() }
    }
}

impl<T> Listed<T> {
    /// Whether the pointer was null although the count was not 0.
    pub fn is_missing(&self) -> bool {
        self.count > 0 && self.items.is_empty()
    }
}

#[derive(Clone, Debug, Default, Hash)]
pub struct Sharing {
    pub mode: SharingMode,
    /// Empty unless the mode is concurrent.
    pub families: Listed<u32>,
}

#[derive(Clone, Debug)]
pub struct ImageCreation {
    pub image: ImageRequest,
    pub chain: Chain,
    pub sharing: Sharing,
    pub given: GivenStructs,
    /// `None` unless one of the rarer structs is chained.
    pub extras: Option<Box<ImageExtras>>,
}

/// Which of the common structs were chained. Their effect is already in the [`ImageRequest`].
#[derive(Clone, Copy, Debug, Default)]
pub struct GivenStructs {
    pub flags2: bool,
    pub usage2: bool,
    pub external_memory: bool,
    pub stencil_usage: Option<Usage>,
    pub stencil_usage2: Option<Usage>,
    pub view_format_count: Option<u32>,
}

/// The structs of an image's chain that a format query or a swapchain takes too.
#[derive(Clone, Debug)]
pub struct ImageStructs {
    pub stencil_usage: Option<Usage>,
    pub stencil_usage2: Option<Usage>,
    pub view_formats: Listed<Format>,
    pub compression: Option<CompressionControl>,
}

#[derive(Clone, Debug, Default)]
pub struct ImageExtras {
    pub queried: QueriedExtras,
    pub plane_layouts: Listed<PlaneLayout>,
    pub alignment: Option<u32>,
    pub tiling_control: Option<TilingControl>,
    pub has_descriptor_data: bool,
    /// The size of the data in a `VkOpaqueCaptureDataCreateInfoEXT`.
    pub capture_data_size: Option<usize>,
    /// The first exported Metal object that is neither a texture nor an IOSurface.
    pub other_metal_export: Option<MetalObjectTypes>,
    pub metal_planes: Vec<Aspects>,
    pub buffer_collection: Option<u64>,
}

/// The rarer structs that bear on whether the driver supports an image.
#[derive(Clone, Debug, Default, Hash)]
pub struct QueriedExtras {
    pub handle_types_nv: Option<HandleTypesNv>,
    pub modifier_list: Option<Listed<u64>>,
    pub explicit_modifier: Option<u64>,
    pub compression: Option<CompressionControl>,
    pub video_profiles: Option<Vec<VideoProfile>>,
    pub optical_flow_nv: Option<u32>,
    pub optical_flow_arm: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub struct PlaneLayout {
    pub size: u64,
    pub array_pitch: u64,
    pub depth_pitch: u64,
}

#[derive(Clone, Debug, Hash)]
pub struct CompressionControl {
    pub flags: CompressionFlags,
    pub has_rates: bool,
    /// Read only for an explicit rate.
    pub rates: Listed<u32>,
}

#[derive(Clone, Debug, Hash)]
pub struct VideoProfile {
    pub operation: Codecs,
    /// Chroma subsampling, luma depth and chroma depth.
    pub picture: [u32; 3],
    /// Each chained struct, with its members.
    pub parts: Vec<(StructType, [u32; 4])>,
}

impl Codecs {
    pub const ANY_DECODE: Self = Self(0xffff);
    pub const ANY_ENCODE: Self = Self(0xffff_0000);
}

impl ImageDesc {
    /// [`ImageCreation::kind`] where nothing is chained. Most kinds fit whole.
    #[inline]
    fn packed_kind(&self) -> Option<u128> {
        let (flags, usage) = (u32::try_from(self.flags.0).ok()?, u32::try_from(self.usage.0).ok()?);
        let (image_type, tiling) = (u8::try_from(self.image_type.0).ok()?, u8::try_from(self.tiling.0).ok()?);
        let high = u64::from(flags) << 32 | u64::from(usage);
        let low = u64::from(self.format.0.cast_unsigned()) << 16 | u64::from(image_type) << 8 | u64::from(tiling);
        // The multiplication only spreads them over the low half, and can be undone.
        Some(u128::from(high) << 64 | u128::from(low ^ high.wrapping_mul(0x9e37_79b9_7f4a_7c15)))
    }
}

impl ImageCreation {
    /// The plainest image that renders `format` multisampled to single-sampled, whose sample counts are the format's.
    pub fn for_samples_of(format: Format, image: &ImageDesc) -> Option<Self> {
        let is_depth = format.facts()?.is_depth_or_stencil();
        let usage = if is_depth { Usage::DEPTH_STENCIL_ATTACHMENT } else { Usage::COLOR_ATTACHMENT };
        let desc = ImageDesc {
            flags: image.flags & ImageFlags::MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_EXT,
            usage,
            stencil_usage: usage,
            image_type: ImageType::TYPE_2D,
            format,
            tiling: Tiling::OPTIMAL,
            handle_types: Default::default(),
            ..*image
        };
        Some(Self::plain(desc))
    }

    /// An image with nothing chained, to ask the driver about.
    pub fn plain(desc: ImageDesc) -> Self {
        Self {
            image: ImageRequest { desc, ..Default::default() },
            chain: Chain::new(&chains::IMAGE_CREATE_INFO, chains::IMAGE_CREATE_INFO.kind),
            sharing: Sharing::default(),
            given: GivenStructs::default(),
            extras: None,
        }
    }

    pub fn queried(&self) -> Option<&QueriedExtras> {
        self.extras.as_ref().map(|extras| &extras.queried)
    }

    /// The DRM format modifiers that the image may get.
    pub fn modifiers(&self) -> &[u64] {
        match self.queried().filter(|_| self.image.desc.tiling == Tiling::DRM_FORMAT_MODIFIER_EXT) {
            Some(QueriedExtras { explicit_modifier: Some(modifier), .. }) => std::slice::from_ref(modifier),
            Some(QueriedExtras { modifier_list: Some(list), .. }) => &list.items,
            _ => &[],
        }
    }

    pub fn may_be_linear(&self) -> bool {
        const LINEAR_MODIFIER: u64 = 0;
        self.image.desc.tiling == Tiling::LINEAR || self.modifiers().contains(&LINEAR_MODIFIER)
    }

    pub fn video_profiles(&self) -> &[VideoProfile] {
        self.queried().and_then(|queried| queried.video_profiles.as_deref()).unwrap_or_default()
    }

    /// A fingerprint of all that the driver's limits depend on. Size, mips, layers and samples are not among it.
    #[inline]
    pub fn kind(&self) -> u128 {
        let desc = &self.image.desc;
        let has_more = self.extras.is_some() || !self.image.view_formats.is_empty() || !desc.handle_types.is_empty();
        desc.packed_kind()
            .filter(|_| !has_more && desc.stencil_usage == desc.usage)
            .unwrap_or_else(|| self.hashed_kind())
    }

    fn hashed_kind(&self) -> u128 {
        let desc = &self.image.desc;
        let pair = |high: i32, low: i32| u64::from(high.cast_unsigned()) << 32 | u64::from(low.cast_unsigned());
        let mut words = [desc.flags.0, desc.usage.0, desc.stencil_usage.0, 0, 0, 0, 0];
        words[3] = pair(desc.image_type.0, desc.format.0);
        words[4] = pair(desc.tiling.0, desc.handle_types.0.cast_signed());
        let formats = &self.image.view_formats;
        if !formats.is_empty() {
            words[5] = xxh3_128(bytemuck::cast_slice(formats)) as u64;
        }
        if let Some(queried) = self.queried() {
            let mut hasher = Xxh3Default::new();
            (queried, &self.sharing).hash(&mut hasher);
            words[6] = hasher.finish();
        }
        xxh3_128(bytemuck::cast_slice(&words))
    }
}

traits!(Refusals {
    /// The driver has no such images.
    UNSUPPORTED = 0,
    /// It refuses `ImageLimits::refused_modifier`.
    MODIFIER = 1,
    HANDLE_TYPES = 2,
    HANDLE_TYPES_NV = 3,
    VIDEO_FORMAT = 4,
});

/// The specification's image creation limits for one kind of image.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct ImageLimits {
    pub refused_modifier: u64,
    pub max_extent: Extent,
    pub max_mips: u32,
    pub max_layers: u32,
    pub samples: Samples,
    pub refusals: Refusals,
    /// The largest set of the requested handle types that may go together.
    pub compatible_handle_types: u32,
    pub encode_capabilities: EncodeCapabilities,
    pub max_quantization_map: Extent,
}

impl ImageLimits {
    pub const NONE: Self = Self {
        refused_modifier: 0,
        max_extent: Extent::UNBOUNDED,
        max_mips: u32::MAX,
        max_layers: u32::MAX,
        samples: Samples::KNOWN,
        refusals: Refusals(0),
        compatible_handle_types: 0,
        encode_capabilities: EncodeCapabilities::KNOWN,
        max_quantization_map: Extent::UNBOUNDED,
    };

    pub fn refuse(&mut self, refusal: Refusals) {
        self.refusals = self.refusals.with(refusal, true);
    }
}
