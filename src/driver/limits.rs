//! The device's limits.

use ash::vk::{self, TaggedStructure};

use super::Physical;
use crate::decode::flat_extent;
use crate::model::{Extent, HostLayouts, Limits};
use crate::registry::{Extension, Layout, Needs, ResolveModes, Usage, Version, structs};

const UNBOUNDED: Extent = Extent::flat(u32::MAX, u32::MAX);

impl Physical {
    /// One struct of `vkGetPhysicalDeviceProperties2`, if we may ask for it.
    fn properties<T: TaggedStructure + Default>(&self, needs: &Needs) -> Option<T> {
        // SAFETY: a default struct has only null pointers.
        unsafe { self.fill_properties(needs, T::default()) }
    }

    /// # Safety
    /// `wanted` has a null `pNext`, and each of its arrays is null or as long as its count.
    unsafe fn fill_properties<T: TaggedStructure>(&self, needs: &Needs, mut wanted: T) -> Option<T> {
        let next = &self.instance.next;
        let query = self
            .chainable(next.vkGetPhysicalDeviceProperties2, next.vkGetPhysicalDeviceProperties2KHR)
            .filter(|_| self.may_query(needs))?;
        let mut head = vk::PhysicalDeviceProperties2 { p_next: (&raw mut wanted).cast(), ..Default::default() };
        // SAFETY: the device supports the struct, which starts with its sType and a null pNext.
        unsafe { query(self.handle, &mut head) };
        Some(wanted)
    }

    /// A property that permits something: false where the device lacks the struct, true where we may not ask.
    fn permits<T: TaggedStructure + Default>(&self, needs: Needs, member: impl FnOnce(T) -> vk::Bool32) -> bool {
        self.supports(&needs) && self.properties(&needs).is_none_or(|properties| member(properties) != vk::FALSE)
    }

    pub(super) fn host_layouts(&self) -> HostLayouts {
        let needs = Needs::core_or(Version::V1_4, &[Extension::EXT_host_image_copy]);
        let counts: vk::PhysicalDeviceHostImageCopyPropertiesEXT = self.properties(&needs).unwrap_or_default();
        let room = |count| vec![vk::ImageLayout::UNDEFINED; count as usize];
        let (mut sources, mut destinations) = (room(counts.copy_src_layout_count), room(counts.copy_dst_layout_count));
        let wanted = vk::PhysicalDeviceHostImageCopyPropertiesEXT::default();
        // SAFETY: the builders give each array its own length.
        unsafe {
            self.fill_properties(&needs, wanted.copy_src_layouts(&mut sources).copy_dst_layouts(&mut destinations))
        };
        let layouts = |list: Vec<vk::ImageLayout>| list.iter().map(|layout| Layout(layout.as_raw())).collect();
        HostLayouts { sources: layouts(sources), destinations: layouts(destinations) }
    }

    pub(super) fn limits(&self) -> Limits {
        let density2: Option<vk::PhysicalDeviceFragmentDensityMap2PropertiesEXT> =
            self.properties(&Needs::any_of(&[Extension::EXT_fragment_density_map2]));
        let processing: Option<vk::PhysicalDeviceImageProcessingPropertiesQCOM> =
            self.properties(&Needs::any_of(&[Extension::QCOM_image_processing]));
        let density: Option<vk::PhysicalDeviceFragmentDensityMapPropertiesEXT> =
            self.properties(&Needs::any_of(&[Extension::EXT_fragment_density_map]));
        let sparse: Option<vk::PhysicalDeviceExtendedSparseAddressSpacePropertiesNV> =
            self.properties(&Needs::any_of(&[Extension::NV_extended_sparse_address_space]));
        let heap: Option<structs::PhysicalDeviceDescriptorHeapPropertiesEXT> =
            self.properties(&Needs::any_of(&[Extension::EXT_descriptor_heap]));
        let alignment: Option<structs::PhysicalDeviceImageAlignmentControlPropertiesMESA> =
            self.properties(&Needs::any_of(&[Extension::MESA_image_alignment_control]));
        let resolve: Option<vk::PhysicalDeviceDepthStencilResolveProperties> =
            self.properties(&Needs::core_or(Version::V1_2, &[Extension::KHR_depth_stencil_resolve]));
        let rate: Option<vk::PhysicalDeviceFragmentShadingRatePropertiesKHR> =
            self.properties(&Needs::any_of(&[Extension::KHR_fragment_shading_rate]));
        let core = &self.core_limits;
        Limits {
            capture_data_size: heap.map(|p| p.image_capture_replay_opaque_data_size),
            depth_resolve_modes: resolve
                .map_or(ResolveModes::KNOWN, |p| ResolveModes(p.supported_depth_resolve_modes.as_raw())),
            stencil_resolve_modes: resolve
                .map_or(ResolveModes::KNOWN, |p| ResolveModes(p.supported_stencil_resolve_modes.as_raw())),
            independent_resolve: resolve.is_none_or(|p| p.independent_resolve != vk::FALSE),
            independent_resolve_none: resolve.is_none_or(|p| p.independent_resolve_none != vk::FALSE),
            max_density_texel: density.map_or(UNBOUNDED, |p| flat_extent(p.max_fragment_density_texel_size)),
            min_rate_texel: rate
                .map_or(Extent::flat(1, 1), |p| flat_extent(p.min_fragment_shading_rate_attachment_texel_size)),
            max_rate_texel: rate.map_or(UNBOUNDED, |p| flat_extent(p.max_fragment_shading_rate_attachment_texel_size)),
            max_rate_texel_ratio: rate
                .map_or(u32::MAX, |p| p.max_fragment_shading_rate_attachment_texel_size_aspect_ratio),
            robust_shading_rate_access: self.permits(
                Needs::any_of(&[Extension::KHR_maintenance7]),
                |p: structs::PhysicalDeviceMaintenance7PropertiesKHR| p.robust_fragment_shading_rate_attachment_access,
            ),
            extended_sparse_address_space: sparse.map_or(u64::MAX, |p| p.extended_sparse_address_space_size),
            extended_sparse_usage: Usage(
                sparse.map_or(u64::MAX, |p| p.extended_sparse_image_usage_flags.as_raw().into()),
            ),
            image_alignments: alignment.map_or(u32::MAX, |p| p.supported_image_alignment_mask),
            max_framebuffer: Extent::flat(core.max_framebuffer_width, core.max_framebuffer_height),
            max_image_2d: core.max_image_dimension2_d,
            max_image_layers: core.max_image_array_layers,
            min_density_texel: density.map_or(Extent::flat(1, 1), |p| flat_extent(p.min_fragment_density_texel_size)),
            sparse_2d_views_of_3d: self.permits(
                Needs::any_of(&[Extension::KHR_maintenance9]),
                |p: structs::PhysicalDeviceMaintenance9PropertiesKHR| p.image_2dview_of_3dsparse,
            ),
            sparse_address_space: core.sparse_address_space_size,
            block_texel_view_multiple_layers: self.permits(
                Needs::core_or(Version::V1_4, &[Extension::KHR_maintenance6]),
                |p: vk::PhysicalDeviceMaintenance6PropertiesKHR| p.block_texel_view_compatible_multiple_layers,
            ),
            layered_shading_rate_attachments: self.permits(
                Needs::any_of(&[Extension::KHR_fragment_shading_rate]),
                |p: vk::PhysicalDeviceFragmentShadingRatePropertiesKHR| p.layered_shading_rate_attachments,
            ),
            max_subsampled_array_layers: density2.map_or(u32::MAX, |p| p.max_subsampled_array_layers),
            max_weight_filter_dimension: processing.map_or(UNBOUNDED, |p| flat_extent(p.max_weight_filter_dimension)),
            max_weight_filter_phases: processing.map_or(u32::MAX, |p| p.max_weight_filter_phases),
            null_color_attachment_with_external_format_resolve: self.permits(
                Needs::any_of(&[Extension::ANDROID_external_format_resolve]),
                |p: vk::PhysicalDeviceExternalFormatResolvePropertiesANDROID| {
                    p.null_color_attachment_with_external_format_resolve
                },
            ),
        }
    }
}
