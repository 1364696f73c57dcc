//! Values that several families of tests use, and those that are newer than ash.

use ash::vk::{self, Format, ImageCreateFlags as Create, ImageUsageFlags as Usage};

use crate::support::RawStruct;

/// `VK_REMAINING_MIP_LEVELS`, `VK_REMAINING_ARRAY_LAYERS` and `VK_REMAINING_3D_SLICES_EXT`.
pub const REMAINING: u32 = u32::MAX;

pub const TWO_PLANES: Format = Format::G8_B8R8_2PLANE_420_UNORM;
pub const THREE_PLANES: Format = Format::G8_B8_R8_3PLANE_420_UNORM;

pub const ANDROID: &str = "VK_ANDROID_external_memory_android_hardware_buffer";
pub const QNX: &str = "VK_QNX_external_memory_screen_buffer";

/// The `sType` of an extension struct that the registry does not have.
pub const NEWER_THAN_REGISTRY: i32 = 1_000_999_000;

pub const MAINTENANCE_9_FEATURES: i32 = 1_000_584_000;
pub const TILE_MEMORY_FEATURES: i32 = 1_000_547_000;
pub const TILE_MEMORY_HEAP: vk::MemoryHeapFlags = vk::MemoryHeapFlags::from_raw(1 << 3);
pub const TILE_MEMORY_USAGE: Usage = Usage::from_raw(1 << 27);
pub const DELTA_MAP: Usage = Usage::from_raw(1 << 25);
pub const EMPHASIS_MAP: Usage = Usage::from_raw(1 << 26);
pub const ALIAS_SINGLE_LAYER_DESCRIPTOR: Create = Create::from_raw(1 << 22);

/// The `sType`s of `VK_KHR_extended_flags`.
pub mod extended_flags {
    pub const IMAGE_FLAGS: i32 = 1_000_668_001;
    pub const IMAGE_USAGE: i32 = 1_000_668_002;
    pub const VIEW_USAGE: i32 = 1_000_668_003;
    pub const FEATURES: i32 = 1_000_668_004;
    pub const STENCIL_USAGE: i32 = 1_000_668_005;
}

/// A struct whose one member is 64 bits of flags.
pub fn wide(s_type: i32, bits: u32) -> RawStruct {
    RawStruct::new(s_type).u64_at(0, bits.into())
}

pub const fn rect(x: i32, y: i32, width: u32, height: u32) -> vk::Rect2D {
    vk::Rect2D { offset: vk::Offset2D { x, y }, extent: vk::Extent2D { width, height } }
}
