//! What the fake driver offers.

use std::collections::HashMap;
use std::sync::Arc;

use ash::vk;

use crate::support::RawStruct;

/// How non-dispatchable handles are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handles {
    /// No value is used twice in the process.
    Unique,
    /// The value destroyed last is the next one created.
    ReuseAtOnce,
    /// Every object of a device has the same value.
    Equal,
}

#[derive(Clone, Copy, Debug)]
pub struct FormatFeatures {
    pub linear: vk::FormatFeatureFlags2,
    pub optimal: vk::FormatFeatureFlags2,
}

impl FormatFeatures {
    pub const ALL: vk::FormatFeatureFlags2 = vk::FormatFeatureFlags2::from_raw(u64::MAX >> 1);

    pub fn both(features: vk::FormatFeatureFlags2) -> Self {
        Self { linear: features, optimal: features }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct DrmModifier {
    pub modifier: u64,
    pub planes: u32,
    pub features: vk::FormatFeatureFlags2,
}

type ImageFormatAnswer = Result<vk::ImageFormatProperties, vk::Result>;

/// The defaults are permissive: Vulkan 1.4, and every format can do everything.
#[derive(Clone)]
pub struct Script {
    /// Holds the device's version and its core limits.
    pub properties: vk::PhysicalDeviceProperties,
    pub features: vk::PhysicalDeviceFeatures,
    /// Device extensions on offer, besides those that the rig enables.
    pub extensions: Vec<String>,
    /// Answers for the output chain of any query, by `sType`. Other structs are left as they came.
    pub structs: Vec<RawStruct>,
    pub queue_families: Vec<vk::QueueFlags>,
    /// `minImageTransferGranularity` by queue family, where it is not 1x1x1.
    pub transfer_granularity: HashMap<u32, [u32; 3]>,
    pub memory_types: Vec<vk::MemoryType>,
    pub memory_heaps: Vec<vk::MemoryHeap>,
    pub formats: HashMap<vk::Format, FormatFeatures>,
    /// For the formats that `formats` does not list.
    pub other_formats: FormatFeatures,
    /// Offered for every format. An image gets its explicit modifier, or the last of its list.
    pub drm_modifiers: Vec<DrmModifier>,
    /// Listed for every video profile and usage.
    pub video_formats: Vec<vk::VideoFormatPropertiesKHR<'static>>,
    pub compatible_handle_types_nv: vk::ExternalMemoryHandleTypeFlagsNV,
    pub image_format: Arc<dyn Fn(&vk::PhysicalDeviceImageFormatInfo2) -> ImageFormatAnswer + Send + Sync>,
    pub memory_requirements: vk::MemoryRequirements,
    /// For the planes of a disjoint image that differ from `memory_requirements`.
    pub plane_requirements: HashMap<vk::ImageAspectFlags, vk::MemoryRequirements>,
    /// The sparse blocks of every format.
    pub sparse_blocks: Vec<vk::SparseImageFormatProperties>,
    /// `pCopySrcLayouts` and `pCopyDstLayouts`.
    pub host_layouts: [Vec<vk::ImageLayout>; 2],
    pub handles: Handles,
    /// Whether a swapchain takes over the image handles of `oldSwapchain`, in reverse order.
    pub reuse_swapchain_images: bool,
    /// Commands that the driver lacks although they are in force.
    pub missing_commands: Vec<&'static str>,
    /// Functions of the test's own that stand in for device commands.
    pub replacements: HashMap<String, unsafe extern "system" fn()>,
    /// Whether calls are logged; long runs turn it off to keep memory flat.
    pub log_calls: bool,
}

impl Script {
    pub const IMAGE_LIMITS: vk::ImageFormatProperties = vk::ImageFormatProperties {
        max_extent: vk::Extent3D { width: 16384, height: 16384, depth: 2048 },
        max_mip_levels: 15,
        max_array_layers: 2048,
        sample_counts: vk::SampleCountFlags::from_raw(0x7f),
        max_resource_size: 1 << 40,
    };

    /// The device's version.
    pub fn version(&mut self, major: u32, minor: u32) -> &mut Self {
        self.properties.api_version = vk::make_api_version(0, major, minor, 0);
        self
    }

    /// Answers queries for this property, feature or other output struct, in place of any earlier answer.
    pub fn answer(&mut self, item: impl Into<RawStruct>) -> &mut Self {
        self.structs.insert(0, item.into());
        self
    }

    /// Gives `format` these features with either tiling.
    pub fn format(&mut self, format: vk::Format, features: vk::FormatFeatureFlags2) -> &mut Self {
        self.formats.insert(format, FormatFeatures::both(features));
        self
    }

    /// Gives `format` all features but these, with either tiling.
    pub fn format_without(&mut self, format: vk::Format, features: vk::FormatFeatureFlags2) -> &mut Self {
        self.format(format, FormatFeatures::ALL & !features)
    }
}

impl Default for Script {
    fn default() -> Self {
        let limits = vk::PhysicalDeviceLimits {
            sparse_address_space_size: 1 << 40,
            max_image_dimension1_d: 16384,
            max_image_dimension2_d: 16384,
            max_image_dimension3_d: 2048,
            max_image_dimension_cube: 16384,
            max_image_array_layers: 2048,
            max_framebuffer_width: 16384,
            max_framebuffer_height: 16384,
            max_framebuffer_layers: 2048,
            max_color_attachments: 8,
            max_bound_descriptor_sets: 32,
            max_memory_allocation_count: u32::MAX,
            buffer_image_granularity: 1,
            ..Default::default()
        };
        let properties = vk::PhysicalDeviceProperties::default().api_version(vk::make_api_version(0, 1, 4, 0));
        let all_features = [vk::TRUE; size_of::<vk::PhysicalDeviceFeatures>() / 4];
        let memory = vk::MemoryPropertyFlags::DEVICE_LOCAL | vk::MemoryPropertyFlags::HOST_VISIBLE;
        let queue = vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE | vk::QueueFlags::TRANSFER;
        Self {
            properties: properties.limits(limits).device_name(c"Scripted driver").expect("the name fits"),
            // SAFETY: the struct consists of `VkBool32` members alone.
            features: unsafe { std::mem::transmute::<[vk::Bool32; 55], vk::PhysicalDeviceFeatures>(all_features) },
            extensions: Vec::new(),
            structs: Vec::new(),
            queue_families: vec![queue | vk::QueueFlags::SPARSE_BINDING],
            transfer_granularity: HashMap::new(),
            memory_types: vec![vk::MemoryType { property_flags: memory, heap_index: 0 }],
            memory_heaps: vec![vk::MemoryHeap { size: 1 << 40, flags: vk::MemoryHeapFlags::DEVICE_LOCAL }],
            formats: HashMap::from([(vk::Format::UNDEFINED, FormatFeatures::both(vk::FormatFeatureFlags2::empty()))]),
            other_formats: FormatFeatures::both(FormatFeatures::ALL),
            drm_modifiers: Vec::new(),
            video_formats: Vec::new(),
            compatible_handle_types_nv: !vk::ExternalMemoryHandleTypeFlagsNV::empty(),
            image_format: Arc::new(|_| Ok(Self::IMAGE_LIMITS)),
            memory_requirements: vk::MemoryRequirements { size: 65536, alignment: 256, memory_type_bits: 1 },
            plane_requirements: HashMap::new(),
            sparse_blocks: Vec::new(),
            host_layouts: Default::default(),
            handles: Handles::Unique,
            reuse_swapchain_images: false,
            missing_commands: Vec::new(),
            replacements: HashMap::new(),
            log_calls: true,
        }
    }
}
