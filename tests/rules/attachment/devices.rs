//! The kinds of device that the tests of framebuffers and of dynamic rendering run on.

use ash::vk;

use crate::case::*;
use crate::support::RawStruct;

/// What the platform wants a colour attachment to be, to resolve it into an external format.
const PLATFORM_FORMAT: Format = Format::R8G8B8A8_UNORM;

impl Case {
    pub fn with_multiview(&self) -> Self {
        self.features(vk::PhysicalDeviceMultiviewFeatures::default().multiview(true))
    }

    /// Density texels are 16x16 at most. Shading rate texels run from 4x4 to 32x32, with sides within a factor of 4.
    pub fn with_maps(&self, non_subsampled_images: bool) -> Self {
        let square = |side| vk::Extent2D { width: side, height: side };
        let density = vk::PhysicalDeviceFragmentDensityMapFeaturesEXT::default()
            .fragment_density_map(true)
            .fragment_density_map_non_subsampled_images(non_subsampled_images);
        let density_limits = vk::PhysicalDeviceFragmentDensityMapPropertiesEXT::default()
            .min_fragment_density_texel_size(square(1))
            .max_fragment_density_texel_size(square(16));
        let rate = vk::PhysicalDeviceFragmentShadingRateFeaturesKHR::default().attachment_fragment_shading_rate(true);
        let rate_limits = vk::PhysicalDeviceFragmentShadingRatePropertiesKHR::default()
            .min_fragment_shading_rate_attachment_texel_size(square(4))
            .max_fragment_shading_rate_attachment_texel_size(square(32))
            .max_fragment_shading_rate_attachment_texel_size_aspect_ratio(4)
            .layered_shading_rate_attachments(true);
        let device = self.fake_only().extensions(&["VK_EXT_fragment_density_map", "VK_KHR_fragment_shading_rate"]);
        device.features(density).features(rate).script(|script| script.answer(density_limits).answer(rate_limits))
    }

    pub fn with_layered_density(&self) -> Self {
        const FEATURES: i32 = 1_000_611_000;
        self.extensions(&["VK_VALVE_fragment_density_map_layered"]).enabling(FEATURES)
    }

    pub fn with_maintenance7(&self, robust_shading_rate: bool) -> Self {
        const FEATURES: i32 = 1_000_562_000;
        let properties = RawStruct::new(FEATURES + 1).u32_at(0, robust_shading_rate.into());
        let device = self.extensions(&["VK_KHR_maintenance7"]).enabling(FEATURES);
        device.script(|script| script.answer(properties))
    }

    pub fn with_single_sampled_rendering(&self) -> Self {
        let features = vk::PhysicalDeviceMultisampledRenderToSingleSampledFeaturesEXT::default()
            .multisampled_render_to_single_sampled(true);
        self.recent_only().extensions(&["VK_EXT_multisampled_render_to_single_sampled"]).features(features)
    }

    /// All memory is tile memory.
    pub fn with_tile_memory(&self) -> Self {
        let device = self.fake_only().extensions(&["VK_QCOM_tile_memory_heap"]);
        device.enabling(TILE_MEMORY_FEATURES).script(|script| {
            script.memory_heaps[0].flags |= TILE_MEMORY_HEAP;
            script
        })
    }

    /// The device's hardware buffers have external format 7.
    pub fn with_external_resolve(&self, null_color_attachment: bool) -> Self {
        let features = vk::PhysicalDeviceExternalFormatResolveFeaturesANDROID::default().external_format_resolve(true);
        let properties = vk::PhysicalDeviceExternalFormatResolvePropertiesANDROID::default()
            .null_color_attachment_with_external_format_resolve(null_color_attachment);
        let format = vk::AndroidHardwareBufferFormatPropertiesANDROID::default()
            .external_format(7)
            .format_features(!vk::FormatFeatureFlags::empty());
        let resolve =
            vk::AndroidHardwareBufferFormatResolvePropertiesANDROID::default().color_attachment_format(PLATFORM_FORMAT);
        self.fake_only()
            .features(vk::PhysicalDeviceSamplerYcbcrConversionFeatures::default().sampler_ycbcr_conversion(true))
            .extensions(&[ANDROID, "VK_ANDROID_external_format_resolve"])
            .features(features)
            .script(|script| script.answer(properties).answer(format).answer(resolve))
    }
}
