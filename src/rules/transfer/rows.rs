//! How a region's rows are spaced in a buffer or in the host's memory.

use super::CheckTransfer;
use crate::model::Axis::{Height, Width};
use crate::model::grouped;
use crate::model::transfer::{MemoryRows, Part};
use crate::rules::rules;

rules! {
    pub fn check(case: &CheckTransfer, part: &Part, memory: MemoryRows) {
        let MemoryRows { row_length, image_height, .. } = memory;
        let (prefix, format) = (if part.side.kind.is_on_host() { "memory" } else { "buffer" }, part.format.format);
        let is_spaced = !case.transfer.is_memcpy;
        let given = |axis| i64::from(if axis == Width { row_length } else { image_height });
        let row_bytes = u64::from(row_length) / part.block(Width) as u64 * part.block_bytes();

        because "These two give the size, in texels, of the whole picture in memory. Zero means that it is just the region." {
            rule ["VkBufferImageCopy-bufferRowLength-09101" | "VkBufferImageCopy2-bufferRowLength-09101"
                | "VkMemoryToImageCopy-memoryRowLength-09101"
                | "VkImageToMemoryCopy-memoryRowLength-09101" => (Width, "RowLength"),
                "VkBufferImageCopy-bufferImageHeight-09102" | "VkBufferImageCopy2-bufferImageHeight-09102"
                | "VkMemoryToImageCopy-memoryImageHeight-09102"
                | "VkImageToMemoryCopy-memoryImageHeight-09102" => (Height, "ImageHeight")] {
                for (axis, member);
                means "The picture in memory has at least the region's {axis}.";
                when (is_spaced && (1..part.length(axis)).contains(&given(axis)));
                let (given, length, least) = (given(axis), part.length(axis), part.blocks(axis) * part.block(axis));
                cause "the picture in memory has a {axis} of {given} texels, less than the {length} that are copied";
                show "{prefix}{member} = {given}, imageExtent.{axis} = {length}";
                help "set {prefix}{member} = {least}, or 0: it counts texels, not blocks or bytes";
                fix "set the {member} member to 0 for tightly packed data, and otherwise to the picture's {axis} in texels";
            }
            rule ["vkCmdCopyBufferToImage-bufferRowLength-09106" | "vkCmdCopyImageToBuffer-bufferRowLength-09106"
                | "VkCopyBufferToImageInfo2-bufferRowLength-09106" | "VkCopyImageToBufferInfo2-bufferRowLength-09106"
                | "VkCopyMemoryToImageInfo-memoryRowLength-09106"
                | "VkCopyImageToMemoryInfo-memoryRowLength-09106" => (Width, "RowLength"),
                "vkCmdCopyBufferToImage-bufferImageHeight-09107" | "vkCmdCopyImageToBuffer-bufferImageHeight-09107"
                | "VkCopyBufferToImageInfo2-bufferImageHeight-09107"
                | "VkCopyImageToBufferInfo2-bufferImageHeight-09107"
                | "VkCopyMemoryToImageInfo-memoryImageHeight-09107"
                | "VkCopyImageToMemoryInfo-memoryImageHeight-09107" => (Height, "ImageHeight")] {
                for (axis, member);
                means "The picture in memory has a {axis} of whole blocks.";
                when (is_spaced && given(axis) >= part.length(axis) && given(axis) % part.block(axis) != 0);
                let (given, block) = (given(axis), part.block(axis));
                let rounded = Some((given / block + 1) * block).filter(|&up| up <= u32::MAX.into()).unwrap_or(0);
                cause "the picture in memory has a {axis} of {given} texels, but {format} comes in blocks of {block}";
                show "{prefix}{member} = {given}";
                help "set {prefix}{member} = {rounded}: the last block is stored whole";
                fix "round the {member} member up to a multiple of the block {axis}, or set it to 0";
            }
            rule ["vkCmdCopyBufferToImage-bufferRowLength-09108" | "vkCmdCopyImageToBuffer-bufferRowLength-09108"
                | "VkCopyBufferToImageInfo2-bufferRowLength-09108" | "VkCopyImageToBufferInfo2-bufferRowLength-09108"
                | "VkCopyMemoryToImageInfo-memoryRowLength-09108" | "VkCopyImageToMemoryInfo-memoryRowLength-09108"] {
                means "A row in memory takes less than 2 GiB.";
                when (is_spaced && row_bytes > i32::MAX as u64);
                let (total, bytes, most) = (grouped(row_bytes), part.block_bytes(), grouped(i32::MAX as u64));
                cause "each row in memory would take {total} bytes, and the most is {most}";
                show "{prefix}RowLength = {row_length}, at {bytes} bytes for a texel or block";
                help "set {prefix}RowLength = 0: that is for tightly packed rows";
                fix "give the row length in texels, or 0 for tightly packed rows";
            }
        }

        because "A plain copy of the driver's own arrangement has no rows to space." {
            rule ["VkCopyMemoryToImageInfo-flags-09393" | "VkCopyImageToMemoryInfo-flags-09394"] {
                means "A copy with VK_HOST_IMAGE_COPY_MEMCPY_BIT gives no row length or image height.";
                when (!is_spaced && (row_length, image_height) != (0, 0));
                cause "this copy has VK_HOST_IMAGE_COPY_MEMCPY_BIT, but spaces its rows";
                show "memoryRowLength = {row_length}, memoryImageHeight = {image_height}";
                help "set memoryRowLength = 0 and memoryImageHeight = 0";
            }
        }
    }
}
