//! The device's limits.

use ash::vk::{self, TaggedStructure};

use super::Physical;
use crate::decode::flat_extent;
use crate::model::{Extent, Limits};
use crate::registry::{Extension, Needs, Version};

const UNBOUNDED: Extent = Extent::flat(u32::MAX, u32::MAX);

impl Physical {
    /// One struct of `vkGetPhysicalDeviceProperties2`, if we may ask for it.
    fn properties<T: TaggedStructure + Default>(&self, needs: &Needs) -> Option<T> {
        let next = &self.instance.next;
        let query = self.chainable(next.properties2, next.properties2_khr).filter(|_| self.may_query(needs))?;
        let mut wanted = T::default();
        let mut head = vk::PhysicalDeviceProperties2 { p_next: (&raw mut wanted).cast(), ..Default::default() };
        // SAFETY: the device supports the struct, which starts with its sType and a null pNext.
        unsafe { query(self.handle, &mut head) };
        Some(wanted)
    }

    /// A property that permits something: false where the device lacks the struct, true where we may not ask.
    fn permits<T: TaggedStructure + Default>(&self, needs: Needs, member: impl FnOnce(T) -> vk::Bool32) -> bool {
        self.supports(&needs) && self.properties(&needs).is_none_or(|properties| member(properties) != vk::FALSE)
    }

    pub(super) fn limits(&self) -> Limits {
        let density2: Option<vk::PhysicalDeviceFragmentDensityMap2PropertiesEXT> =
            self.properties(&Needs::any_of(&[Extension::EXT_fragment_density_map2]));
        let processing: Option<vk::PhysicalDeviceImageProcessingPropertiesQCOM> =
            self.properties(&Needs::any_of(&[Extension::QCOM_image_processing]));
        Limits {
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
