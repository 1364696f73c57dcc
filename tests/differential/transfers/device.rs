//! A profile, with what only transfers need.

use ash::vk;

use super::Family;
use crate::profiles::{Profile, offer};
use crate::support::{Backend, Builder};

/// `VkPhysicalDeviceMaintenance8FeaturesKHR`, which is newer than ash.
const MAINTENANCE_8_FEATURES: i32 = 1_000_574_000;

#[derive(Clone, Copy, Debug)]
pub struct Device {
    pub profile: &'static Profile,
    pub has_host_copies: bool,
    pub has_maintenance5: bool,
    pub has_maintenance8: bool,
}

impl Device {
    pub fn each_of(profiles: &'static [Profile], backend: Backend) -> Vec<Self> {
        let (extensions, _) = offer(backend);
        let offers = |name: &str| extensions.iter().any(|offered| offered == name);
        let device = |profile: &'static Profile| Self {
            profile,
            has_host_copies: profile.minor >= 2 && offers("VK_EXT_host_image_copy"),
            has_maintenance5: profile.has_features_of(3) && offers("VK_KHR_maintenance5"),
            has_maintenance8: profile.has_features_of(4) && offers("VK_KHR_maintenance8"),
        };
        profiles.iter().map(device).collect()
    }

    pub fn has(self, family: Family) -> bool {
        family != Family::HostCopies || self.has_host_copies
    }

    /// Vulkan 1.2 gets them from the extension.
    pub fn has_second_forms(self) -> bool {
        self.profile.minor >= 2
    }

    pub fn builder(self, backend: Backend) -> Builder {
        let mut builder = self.profile.builder(backend);
        if self.profile.minor == 2 {
            builder = builder.extensions(&["VK_KHR_copy_commands2"]);
        }
        if self.has_host_copies {
            builder = builder
                .extensions(&["VK_EXT_host_image_copy", "VK_KHR_format_feature_flags2"])
                .features(vk::PhysicalDeviceHostImageCopyFeaturesEXT::default().host_image_copy(true));
        }
        if self.has_maintenance5 {
            let features = vk::PhysicalDeviceMaintenance5FeaturesKHR::default().maintenance5(true);
            builder = builder.extensions(&["VK_KHR_maintenance5"]).features(features);
        }
        if self.has_maintenance8 {
            builder = builder.extensions(&["VK_KHR_maintenance8"]).raw_feature(MAINTENANCE_8_FEATURES, 0);
        }
        builder
    }
}
