//! Records the physical-device queries that the version and the extensions at hand do not allow.

use std::ffi::c_void;

use ash::vk::{self, StructureType as S};

use crate::support::fake::driver::InstanceState;
use crate::support::fake::pointers::nodes;

/// In place of a minor version, for what only an extension adds.
const NEVER: u32 = u32::MAX;

/// The minor version and the extensions that add a struct to a query's chain.
const STRUCTS: &[(S, u32, &[&str])] = &[
    (S::FORMAT_PROPERTIES_3, 3, &["VK_KHR_format_feature_flags2"]),
    (S::DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT, NEVER, &["VK_EXT_image_drm_format_modifier"]),
    (S::DRM_FORMAT_MODIFIER_PROPERTIES_LIST_2_EXT, NEVER, &["VK_EXT_image_drm_format_modifier"]),
    (S::DRM_FORMAT_MODIFIER_PROPERTIES_LIST_2_EXT, 3, &["VK_KHR_format_feature_flags2"]),
    (S::PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT, NEVER, &["VK_EXT_image_drm_format_modifier"]),
    (S::PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO, 1, &["VK_KHR_external_memory_capabilities"]),
    (S::IMAGE_FORMAT_LIST_CREATE_INFO, 2, &["VK_KHR_image_format_list"]),
    (S::IMAGE_STENCIL_USAGE_CREATE_INFO, 2, &["VK_EXT_separate_stencil_usage"]),
    (S::PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES, 2, &[]),
    (S::PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES, 2, &[]),
    (S::PHYSICAL_DEVICE_VULKAN_1_3_PROPERTIES, 3, &[]),
    (S::from_raw(56), 4, &[]), // VkPhysicalDeviceVulkan14Properties
    (S::PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES, 1, &["VK_KHR_maintenance3"]),
    (S::PHYSICAL_DEVICE_MAINTENANCE_4_PROPERTIES, 3, &["VK_KHR_maintenance4"]),
    (S::PHYSICAL_DEVICE_MAINTENANCE_5_PROPERTIES_KHR, 4, &["VK_KHR_maintenance5"]),
    (S::PHYSICAL_DEVICE_MAINTENANCE_6_PROPERTIES_KHR, 4, &["VK_KHR_maintenance6"]),
    (S::PHYSICAL_DEVICE_HOST_IMAGE_COPY_PROPERTIES_EXT, 4, &["VK_EXT_host_image_copy"]),
    (S::PHYSICAL_DEVICE_FRAGMENT_SHADING_RATE_PROPERTIES_KHR, NEVER, &["VK_KHR_fragment_shading_rate"]),
    (S::PHYSICAL_DEVICE_FRAGMENT_DENSITY_MAP_PROPERTIES_EXT, NEVER, &["VK_EXT_fragment_density_map"]),
    (S::PHYSICAL_DEVICE_FRAGMENT_DENSITY_MAP_2_PROPERTIES_EXT, NEVER, &["VK_EXT_fragment_density_map2"]),
    (S::PHYSICAL_DEVICE_IMAGE_PROCESSING_PROPERTIES_QCOM, NEVER, &["VK_QCOM_image_processing"]),
    (S::PHYSICAL_DEVICE_EXTERNAL_FORMAT_RESOLVE_PROPERTIES_ANDROID, NEVER, &["VK_ANDROID_external_format_resolve"]),
];

/// The same for the formats that an extension numbers, by the first value of its block.
const FORMAT_BLOCKS: &[(i32, u32, &[&str])] = &[
    (1_000_054_000, NEVER, &["VK_IMG_format_pvrtc"]),
    (1_000_066_000, 3, &["VK_EXT_texture_compression_astc_hdr"]),
    (1_000_156_000, 1, &["VK_KHR_sampler_ycbcr_conversion"]),
    (1_000_330_000, 3, &["VK_EXT_ycbcr_2plane_444_formats"]),
    (1_000_340_000, 3, &["VK_EXT_4444_formats"]),
    (1_000_464_000, NEVER, &["VK_NV_optical_flow"]),
    (1_000_470_000, 4, &["VK_KHR_maintenance5"]),
];

impl InstanceState {
    fn offers(&self, minor: u32, extensions: &[&str]) -> bool {
        minor <= self.minor_in_force() || extensions.iter().any(|extension| self.has(extension))
    }

    fn reject(&self, command: &str, what: impl std::fmt::Debug) {
        self.driver.violation(format!("{command}: {what:?} is not available in Vulkan 1.{}", self.minor_in_force()));
    }

    /// Logs and checks a `vkGetPhysicalDevice*2` query, called under its core name or as `KHR`.
    pub fn query2<const KHR: bool>(&self, command: &'static str, subject: u64, chains: &[*const c_void]) {
        self.driver.log(command, subject);
        if !KHR && self.minor_in_force() == 0 {
            self.reject(command, "the core name");
        }
        // SAFETY: the chains are those of the call in progress.
        for (s_type, _) in chains.iter().flat_map(|&chain| unsafe { nodes(chain) }) {
            if STRUCTS.iter().any(|&(known, minor, extensions)| known == s_type && !self.offers(minor, extensions)) {
                self.reject(command, s_type);
            }
        }
    }

    pub fn check_format(&self, command: &str, format: vk::Format) {
        let value = format.as_raw();
        let valid = match FORMAT_BLOCKS.iter().find(|block| block.0 == value - value % 1000) {
            Some(&(_, minor, extensions)) => self.offers(minor, extensions),
            None => (0..=vk::Format::ASTC_12X12_SRGB_BLOCK.as_raw()).contains(&value) || value >= 1_000_000_000,
        };
        if !valid {
            self.reject(command, format);
        }
    }
}
