//! What a device has enabled, and its limits.

use super::Extent;
use crate::registry::{
    Extension, ExtensionSet, Feature, FeatureSet, Format, Layout, Needs, QueueFlags, ResolveModes, Usage, Value,
    Version,
};

#[derive(Clone, Debug)]
pub struct Abilities {
    /// The version in force: the lower of the application's and the device's.
    pub version: Version,
    /// What the physical device reports.
    pub supported_version: Version,
    /// Enabled on the device or its instance.
    pub extensions: ExtensionSet,
    pub features: FeatureSet,
    pub limits: Limits,
    pub has_queues: bool,
    /// Of all the physical device's queue families together.
    pub queue_flags: QueueFlags,
    pub queue_families: Vec<QueueFamily>,
    /// How many physical devices it was made from.
    pub physical_devices: u32,
    pub memory_types: MemoryTypes,
    pub host_layouts: HostLayouts,
}

#[derive(Clone, Copy, Debug)]
pub struct QueueFamily {
    pub flags: QueueFlags,
    /// `minImageTransferGranularity`.
    pub granularity: [u32; 3],
}

/// `pCopySrcLayouts` and `pCopyDstLayouts`. A list is empty where the device was not asked, or did not answer.
#[derive(Clone, Debug, Default)]
pub struct HostLayouts {
    pub sources: Vec<Layout>,
    pub destinations: Vec<Layout>,
}

/// Masks of the memory types that have a property.
#[derive(Clone, Copy, Debug, Default)]
pub struct MemoryTypes {
    pub protected: u32,
    pub tile: u32,
    pub multi_instance: u32,
}

/// A limit that the device has but could not be asked for holds the value that forbids least.
#[derive(Clone, Debug)]
pub struct Limits {
    pub block_texel_view_multiple_layers: bool,
    pub capture_data_size: Option<usize>,
    pub depth_resolve_modes: ResolveModes,
    pub stencil_resolve_modes: ResolveModes,
    pub independent_resolve: bool,
    pub independent_resolve_none: bool,
    pub max_density_texel: Extent,
    pub min_rate_texel: Extent,
    pub max_rate_texel: Extent,
    pub max_rate_texel_ratio: u32,
    pub robust_shading_rate_access: bool,
    pub extended_sparse_address_space: u64,
    pub extended_sparse_usage: Usage,
    pub image_alignments: u32,
    pub max_framebuffer: Extent,
    pub max_image_2d: u32,
    pub max_image_layers: u32,
    pub min_density_texel: Extent,
    pub sparse_2d_views_of_3d: bool,
    pub sparse_address_space: u64,
    pub layered_shading_rate_attachments: bool,
    pub max_subsampled_array_layers: u32,
    pub max_weight_filter_dimension: Extent,
    pub max_weight_filter_phases: u32,
    pub null_color_attachment_with_external_format_resolve: bool,
}

impl Abilities {
    #[inline]
    pub fn queue_family_count(&self) -> u32 {
        self.queue_families.len() as u32
    }

    #[inline]
    pub fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    #[inline]
    pub fn has_extension(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    #[inline]
    pub fn meets(&self, needs: &Needs) -> bool {
        needs.met_by(self.version, &self.extensions)
    }

    /// Whether something newer than the registry is enabled. It may add values, structs and ways to make objects.
    #[inline]
    pub fn is_newer_than_registry(&self) -> bool {
        self.extensions.has_unknown() || self.version > Version::NEWEST_KNOWN
    }

    /// Whether an enumerant, or every bit of a mask, may be used on this device.
    #[inline]
    pub fn allows(&self, value: impl Value) -> bool {
        value.is_core() || self.allows_beyond_core(value)
    }

    #[cold]
    #[inline(never)]
    fn allows_beyond_core(&self, value: impl Value) -> bool {
        self.is_newer_than_registry() || value.entries().all(|entry| entry.is_some_and(|e| self.meets(&e.needs)))
    }

    /// Whether a value is allowed and the registry knows it, so that further rules can judge it.
    #[inline]
    pub fn understands(&self, value: impl Value) -> bool {
        value.is_core() || (value.entries().all(|entry| entry.is_some()) && self.allows_beyond_core(value))
    }

    /// Whether a feature lets this Y'CbCr format be used like any other.
    pub fn samples_without_conversion(&self, format: Format) -> bool {
        format == Format::R10X6G10X6B10X6A10X6_UNORM_4PACK16 && self.has(Feature::FormatRgba10x6WithoutYCbCrSampler)
    }

    /// Whether reading past the edge of a shading rate attachment's first mip is defined.
    pub fn reads_shading_rate_robustly(&self) -> bool {
        self.has(Feature::Maintenance7) && self.limits.robust_shading_rate_access
    }

    /// Whether a density map may have a layer for each rendered one, which the rules on its layers do not foresee.
    pub fn may_layer_density_maps(&self) -> bool {
        self.has_extension(Extension::VALVE_fragment_density_map_layered)
    }

    /// Whether the portability subset is in force and takes `feature` away.
    #[inline]
    pub fn portability_lacks(&self, feature: Feature) -> bool {
        self.has_extension(Extension::KHR_portability_subset) && !self.has(feature)
    }
}
