//! The versions, extensions and features that cases run under.

use ash::vk;

use crate::support::{Backend, Builder, Loader, Rig};

#[derive(Debug)]
pub struct Profile {
    /// The application asks for Vulkan 1.minor.
    pub minor: u32,
    /// Those of them that the driver offers are enabled.
    extensions: &'static [&'static str],
    /// Whether the driver's optional features are enabled.
    features: bool,
}

const PROMOTED: &[&str] =
    &["VK_KHR_maintenance1", "VK_KHR_maintenance2", "VK_KHR_image_format_list", "VK_EXT_separate_stencil_usage"];
const SLICES: &str = "VK_EXT_image_2d_view_of_3d";
const RECENT: &[&str] = &[SLICES, "VK_EXT_4444_formats", "VK_KHR_format_feature_flags2"];

pub const PROFILES: &[Profile] = &[
    Profile { minor: 0, extensions: &[], features: false },
    Profile { minor: 0, extensions: PROMOTED, features: true },
    Profile { minor: 1, extensions: &[], features: false },
    Profile { minor: 1, extensions: RECENT, features: true },
    Profile { minor: 2, extensions: &[], features: true },
    Profile { minor: 3, extensions: RECENT, features: false },
    Profile { minor: 3, extensions: RECENT, features: true },
    Profile { minor: 4, extensions: &[], features: true },
];

impl Profile {
    pub fn has_maintenance1(&self) -> bool {
        self.minor >= 1 || self.extensions.contains(&"VK_KHR_maintenance1")
    }

    pub fn has_view_usage(&self) -> bool {
        self.minor >= 1 || self.extensions.contains(&"VK_KHR_maintenance2")
    }

    pub fn has_format_list(&self) -> bool {
        self.minor >= 2 || self.extensions.contains(&"VK_KHR_image_format_list")
    }

    pub fn has_stencil_usage(&self) -> bool {
        self.minor >= 2 || self.extensions.contains(&"VK_EXT_separate_stencil_usage")
    }

    /// Whether the optional features that came with Vulkan 1.`minor` are enabled.
    pub fn has_features_of(&self, minor: u32) -> bool {
        self.features && self.minor >= minor
    }

    /// Not every release of lavapipe can convert.
    pub fn converts_ycbcr(&self, backend: Backend) -> bool {
        self.features && self.minor >= 1 && backend != Backend::Lavapipe
    }

    pub fn has_sliced_views(&self, backend: Backend) -> bool {
        self.minor >= 3 && backend == Backend::Lavapipe25
    }

    pub fn builder(&self, backend: Backend) -> Builder {
        let (offered, core_features) = offer(backend);
        let extensions: Vec<&str> =
            self.extensions.iter().copied().filter(|name| offered.iter().any(|other| other == name)).collect();
        let mut builder = Rig::on(backend).loader(Loader::Chromium).api(1, self.minor).extensions(&extensions);
        if self.minor == 0 && !extensions.is_empty() {
            builder = builder.instance_extensions(&["VK_KHR_get_physical_device_properties2"]);
        }
        if self.features {
            builder = builder.core_features(|_| core_features);
        }
        if self.features && extensions.contains(&SLICES) {
            builder =
                builder.features(vk::PhysicalDeviceImage2DViewOf3DFeaturesEXT::default().image2_d_view_of3_d(true));
        }
        if self.has_sliced_views(backend) {
            let features = vk::PhysicalDeviceImageSlicedViewOf3DFeaturesEXT::default();
            builder = builder.extensions(&["VK_EXT_image_sliced_view_of_3d"]);
            builder = builder.features(features.image_sliced_view_of3_d(self.features));
        }
        if self.has_features_of(1) {
            builder = builder.features(vk::PhysicalDeviceMultiviewFeatures::default().multiview(true));
        }
        if self.has_features_of(2) {
            builder =
                builder.features(vk::PhysicalDeviceImagelessFramebufferFeatures::default().imageless_framebuffer(true));
        }
        if self.has_features_of(3) {
            builder = builder.features(vk::PhysicalDeviceDynamicRenderingFeatures::default().dynamic_rendering(true));
        }
        if self.converts_ycbcr(backend) {
            builder = builder
                .features(vk::PhysicalDeviceSamplerYcbcrConversionFeatures::default().sampler_ycbcr_conversion(true));
        }
        builder
    }
}

/// The driver's device extensions and core features.
pub fn offer(backend: Backend) -> (Vec<String>, vk::PhysicalDeviceFeatures) {
    let rig = Rig::on(backend).layers(&[]).build();
    // SAFETY: the physical device is the instance's.
    let (extensions, features) = unsafe {
        (
            rig.instance.enumerate_device_extension_properties(rig.physical_device).unwrap(),
            rig.instance.get_physical_device_features(rig.physical_device),
        )
    };
    let name =
        |extension: &vk::ExtensionProperties| extension.extension_name_as_c_str().unwrap().to_string_lossy().into();
    (extensions.iter().map(name).collect(), features)
}
