//! Device memory, and how an image is bound to it.

use bytemuck::{Pod, Zeroable};

use super::{Chain, Extent, ImageDesc, ImageTraits, Listed, traits};
use crate::registry::{AllocateFlags, Aspects, HandleTypes};

impl HandleTypes {
    /// An image for one of these has requirements only once it is bound.
    pub const PLATFORM_BUFFERS: Self =
        Self::of([Self::ANDROID_HARDWARE_BUFFER_ANDROID, Self::SCREEN_BUFFER_QNX, Self::OH_NATIVE_BUFFER_OHOS]);
}

traits!(MemoryTraits {
    /// Dedicated through `VkMemoryDedicatedAllocateInfo`.
    FOR_IMAGE = 0,
    FOR_BUFFER = 1,
    /// Dedicated through NVIDIA's older struct.
    FOR_IMAGE_NV = 2,
    FOR_BUFFER_NV = 3,
    FROM_ANDROID_BUFFER = 4,
    FROM_BUFFER_COLLECTION = 5,
    /// Its size is the imported object's, whatever `allocationSize` said.
    SIZE_UNKNOWN = 6,
    /// Its chain held a struct newer than the registry, which may import or dedicate it.
    HAS_UNKNOWN_STRUCT = 7,
    /// `Memory::owner_shape` is filled in.
    OWNER_KNOWN = 8,
});

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Memory {
    pub size: u64,
    /// The image that it is dedicated to.
    pub owner: u64,
    pub owner_shape: ImageShape,
    pub type_index: u32,
    pub flags: AllocateFlags,
    pub device_mask: u32,
    pub exported: HandleTypes,
    pub imported: HandleTypes,
    pub traits: MemoryTraits,
}

impl Memory {
    #[inline]
    pub fn is(&self, fact: MemoryTraits) -> bool {
        self.traits.has(fact)
    }

    /// Whether its type is among a mask of memory types.
    #[inline]
    pub fn type_in(&self, types: u32) -> bool {
        types.checked_shr(self.type_index).is_some_and(|rest| rest & 1 != 0)
    }
}

/// Enough of an image's parameters to compare another's with, after the image itself is gone.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
pub struct ImageShape {
    /// A fingerprint of everything but the extent and layers.
    pub kind: u64,
    pub extent: Extent,
    pub layers: u32,
}

impl ImageShape {
    pub fn of(image: &ImageDesc) -> Self {
        let rest = ImageDesc { extent: Extent::default(), array_layers: 0, traits: ImageTraits::default(), ..*image };
        Self {
            kind: xxhash_rust::xxh3::xxh3_64(bytemuck::bytes_of(&rest)),
            extent: image.extent,
            layers: image.array_layers,
        }
    }

    pub fn fits_in(&self, other: &Self) -> bool {
        self.kind == other.kind && self.layers <= other.layers && self.extent.min(other.extent) == self.extent
    }
}

/// One image, or one plane of it, to be bound.
#[derive(Clone, Debug, Default)]
pub struct BindRequest {
    pub image: u64,
    pub memory: u64,
    pub offset: u64,
    /// `None` for `vkBindImageMemory`.
    pub chain: Option<Chain>,
    pub plane: Option<Aspects>,
    /// The swapchain, and the index of its image.
    pub swapchain: Option<(u64, u32)>,
    pub device_group: Option<Box<DeviceGroupBind>>,
}

#[derive(Clone, Debug)]
pub struct DeviceGroupBind {
    pub indices: Listed<u32>,
    pub regions: Listed<Rect>,
}

/// Wide enough that no sum of an offset and a length wraps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub x: i64,
    pub y: i64,
    pub width: i64,
    pub height: i64,
}

impl Rect {
    pub fn right(&self) -> i64 {
        self.x + self.width
    }

    pub fn bottom(&self) -> i64 {
        self.y + self.height
    }
}

impl std::fmt::Display for Rect {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}x{} at ({}, {})", self.width, self.height, self.x, self.y)
    }
}

/// What the driver asks of the memory for an image or plane.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Requirements {
    pub size: u64,
    pub alignment: u64,
    pub types: u32,
    pub dedicated: bool,
}

impl Requirements {
    const TYPE_BITS: u32 = 24;
    const SIZE_SHIFT: u32 = Self::TYPE_BITS + 6;

    /// As one word, or 0 where they do not fit: from 16 GiB, or with a 25th memory type.
    #[inline]
    pub fn packed(self) -> u64 {
        let Self { size, alignment, types, dedicated } = self;
        let fits = size >> (u64::BITS - Self::SIZE_SHIFT) == 0 && types >> Self::TYPE_BITS == 0;
        if !fits || dedicated || !alignment.is_power_of_two() {
            return 0;
        }
        size << Self::SIZE_SHIFT | u64::from(alignment.trailing_zeros() << Self::TYPE_BITS | types)
    }

    #[inline]
    pub fn unpacked(word: u64) -> Option<Self> {
        (word != 0).then_some(Self {
            size: word >> Self::SIZE_SHIFT,
            alignment: 1 << ((word >> Self::TYPE_BITS) % 64),
            types: word as u32 % (1 << Self::TYPE_BITS),
            dedicated: false,
        })
    }
}

/// Where a bound image has its memory from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundTo {
    Memory(u64),
    FreedMemory,
    Swapchain,
    Unknown,
}

/// Whether a buffer, or the part of an image that is used, has memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    /// Bound, sparse, or beyond our knowledge.
    Backed,
    Unbound,
    PlaneUnbound(u8),
    Freed,
    /// Its swapchain defers its memory until it has been acquired. This is its index.
    NeverAcquired(u32),
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn requirements_are_packed_whole_or_not_at_all() {
        let largest = Requirements { size: (1 << 34) - 1, alignment: 1 << 63, types: (1 << 24) - 1, dedicated: false };
        for fitting in [largest, Requirements { size: 1, alignment: 1, types: 1, dedicated: false }] {
            assert_eq!(Requirements::unpacked(fitting.packed()), Some(fitting));
        }
        let unfit = [
            Requirements { size: 1 << 34, ..largest },
            Requirements { types: 1 << 24, ..largest },
            Requirements { alignment: 0, ..largest },
            Requirements { alignment: 48, ..largest },
            Requirements { dedicated: true, ..largest },
        ];
        assert_eq!(unfit.map(|unfit| Requirements::unpacked(unfit.packed())), [None; 5]);
    }
}
