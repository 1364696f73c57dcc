//! The memory's type, size and offset against what the driver requires.

use super::BindImage;
use crate::model::{Memory, MemoryTraits, Requirements, list};
use crate::rules::rules;

/// Which requirements a bind is held to. The specification has a set of ids for each.
#[derive(Clone, Copy, PartialEq)]
enum Held {
    Whole,
    Plane,
    Tile,
}

impl Held {
    /// The struct that the requirements come in.
    fn source(self) -> &'static str {
        if self == Self::Tile { "VkTileMemoryRequirementsQCOM" } else { "VkMemoryRequirements" }
    }
}

impl std::fmt::Display for Held {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(["the image", "the plane", "the image in tile memory"][*self as usize])
    }
}

rules! {
    pub fn check(case: &BindImage, memory: &Memory, requirements: Option<Requirements>) {
        let (offset, size, type_index) = (case.request.offset, memory.size, memory.type_index);
        let in_tile = memory.type_in(case.device.memory_types.tile);
        let held = if case.request.plane.is_some() { Held::Plane } else if in_tile { Held::Tile } else { Held::Whole };
        let sized = !memory.is(MemoryTraits::SIZE_UNKNOWN);
        let Requirements { size: needed, alignment, types, dedicated } =
            requirements.unwrap_or(Requirements { types: u32::MAX, ..Requirements::default() });
        // For tile memory, only the older command has a rule on the type.
        let type_held = if held == Held::Tile && case.request.chain.is_none() { Held::Whole } else { held };

        because "The device reads and writes the image's whole range, from an address and a kind of memory that its hardware can use." {
            rule ["vkBindImageMemory-memoryOffset-01046" | "VkBindImageMemoryInfo-memoryOffset-01046"] {
                means "The offset lies inside the memory.";
                when (sized && offset >= size);
                cause "the offset lies beyond the end of the memory";
                show "memoryOffset = {offset}", "allocationSize = {size}";
                help "set memoryOffset = 0, or another offset within the allocation";
            }
            rule [
                "vkBindImageMemory-memory-01047" | "VkBindImageMemoryInfo-pNext-01615" => Held::Whole,
                "VkBindImageMemoryInfo-pNext-01619" => Held::Plane,
            ] {
                for (part);
                means "The memory's type is one that {part} accepts.";
                when (type_held == part && type_index < 32 && !memory.type_in(types));
                let indices = (0..32).filter(|index| types >> index & 1 != 0);
                let (first, accepted) = (types.trailing_zeros(), list(indices));
                cause "{part} cannot live in memory of type {type_index}";
                show "memoryTypeIndex = {type_index}", "VkMemoryRequirements::memoryTypeBits = {types:#x}, which allows memoryTypeIndex {accepted}";
                help "set memoryTypeIndex = {first} in the allocation, or another of the allowed types";
                fix "allocate from a memory type whose bit is set in the requirements' memoryTypeBits";
            }
            rule [
                "vkBindImageMemory-None-10735" | "VkBindImageMemoryInfo-pNext-01616" => Held::Whole,
                "VkBindImageMemoryInfo-pNext-01620" => Held::Plane,
                "vkBindImageMemory-memory-10736" | "VkBindImageMemoryInfo-pNext-12329" => Held::Tile,
            ] {
                for (part);
                means "The offset is a multiple of the alignment of {part}.";
                when (held == part && offset != 0 && alignment != 0 && offset % alignment != 0 && !(sized && offset >= size));
                let (below, above) = (offset - offset % alignment, offset.checked_next_multiple_of(alignment));
                let aligned_offset = above.filter(|above| !sized || above.saturating_add(needed) <= size).unwrap_or(below);
                let source = held.source();
                cause "the offset is not aligned for {part}";
                show "memoryOffset = {offset}", "{source}::alignment = {alignment}";
                help "set memoryOffset = {aligned_offset}: it has to be a multiple of {alignment}";
                fix "round memoryOffset up to a multiple of the requirements' alignment";
            }
            rule [
                "vkBindImageMemory-None-10737" | "VkBindImageMemoryInfo-pNext-01617" => Held::Whole,
                "VkBindImageMemoryInfo-pNext-01621" => Held::Plane,
                "vkBindImageMemory-memory-10738" | "VkBindImageMemoryInfo-pNext-12330" => Held::Tile,
            ] {
                for (part);
                means "The memory past the offset is large enough for {part}.";
                when (held == part && sized && offset < size && needed > size - offset);
                let (left, source) = (size - offset, held.source());
                let (first, total) = offset.checked_add(needed).map_or(("set memoryOffset = 0, and ", needed), |total| ("", total));
                cause "{part} needs {needed} bytes, but the memory has {left} past the offset";
                show "memoryOffset = {offset}", "allocationSize = {size}", "{source}::size = {needed}";
                help "{first}allocate at least {total} bytes: the size comes from the memory requirements, not from counting texels";
                fix "allocate memoryOffset plus the size from the memory requirements";
            }
            rule ["vkBindImageMemory-image-01445" | "VkBindImageMemoryInfo-image-01445"] {
                means "An image that requires a dedicated allocation gets one.";
                when (dedicated && ![MemoryTraits::FOR_IMAGE, MemoryTraits::FOR_BUFFER, MemoryTraits::HAS_UNKNOWN_STRUCT].iter().any(|&fact| memory.is(fact)));
                cause "this image requires memory of its own";
                show "VkMemoryDedicatedRequirements::requiresDedicatedAllocation = VK_TRUE";
                help "allocate its memory with a VkMemoryDedicatedAllocateInfo that names the image";
            }
        }
    }
}
