//! The buffer of a copy: its usage, its memory, and where a region lies in it.

use super::CheckTransfer;
use crate::model::transfer::{End, Footprint, MemoryRows, Part, Region};
use crate::model::{Axis, Binding, Buffer, ObjectKind, grouped};
use crate::registry::{BufferUsage, Feature, QueueFlags};
use crate::rules::rules;

/// The size that would hold all of the call's regions.
fn size_for_all(case: &CheckTransfer, one: &Part) -> u64 {
    let end = |region| match region {
        Region::Memory { image, rows } => Some(Footprint::new(&Part::new(one.side, one.image, &image)?, rows).end()),
        _ => None,
    };
    case.regions.iter().filter_map(end).max().unwrap_or(0)
}

/// The next multiple of `step`, which leaves the data before it alone, unless the buffer ends too soon for that.
fn aligned_offset(case: &CheckTransfer, footprint: &Footprint, step: u64) -> u64 {
    let size = case.buffer.map_or(0, |(buffer, _)| buffer.size);
    let next = footprint.offset.checked_next_multiple_of(step);
    next.filter(|next| next.saturating_add(footprint.bytes()) <= size).unwrap_or(footprint.offset / step * step)
}

rules! {
    pub fn check(case: &CheckTransfer, buffer: &Buffer, binding: Binding) {
        let end = if case.transfer.src.is_none() { End::Src } else { End::Dst };
        let (name, needed) = end.pick(("srcBuffer", BufferUsage::TRANSFER_SRC), ("dstBuffer", BufferUsage::TRANSFER_DST));
        let (object, usage) = (ObjectKind::Buffer.of(case.transfer.buffer), buffer.usage);

        because "The driver places a buffer by its usage, and takes its address when it is given the command." {
            rule ["vkCmdCopyBufferToImage-srcBuffer-00174" | "VkCopyBufferToImageInfo2-srcBuffer-00174"
                | "vkCmdCopyImageToBuffer-dstBuffer-00191" | "VkCopyImageToBufferInfo2-dstBuffer-00191"] {
                means "The buffer was created with the usage for its part in the copy.";
                when (!usage.has(needed));
                about object;
                cause "the buffer of this copy was created without {needed}";
                show "{name} was created with usage = {usage}";
                help "add {needed} to {name}'s usage";
                fix "add VK_BUFFER_USAGE_TRANSFER_SRC_BIT to a source, and VK_BUFFER_USAGE_TRANSFER_DST_BIT to a destination";
            }
            rule ["vkCmdCopyBufferToImage-srcBuffer-00176" | "VkCopyBufferToImageInfo2-srcBuffer-00176"
                | "vkCmdCopyImageToBuffer-dstBuffer-00192" | "VkCopyImageToBufferInfo2-dstBuffer-00192"] {
                means "Unless the buffer is sparse, it is bound to memory.";
                when (binding != Binding::Backed);
                let (cause, help) = match binding {
                    Binding::Freed => ("the buffer's memory has been freed", "call vkFreeMemory only after the buffer's last use"),
                    _ => ("the buffer has not been bound to memory", "call vkBindBufferMemory first"),
                };
                about object;
                cause "{cause}";
                show "{name} is not sparse, so it needs memory before any copy";
                help "{help}";
                fix "bind the buffer first, and free its memory only after its last use";
            }
        }
    }

    pub fn check_region(case: &CheckTransfer, part: &Part, memory: MemoryRows) {
        let (footprint, offset, format) = (Footprint::new(part, memory), memory.offset, part.image.format);
        let is_plane = part.aspects.plane_index().is_some();
        let is_depth_stencil = part.format.is_depth_or_stencil();
        let alignment = if is_depth_stencil { 4 } else { part.block_bytes() };
        let moves_whole_words = case.family.is_some_and(|family| !family.flags.has(QueueFlags::GRAPHICS | QueueFlags::COMPUTE))
            && !case.device.has(Feature::Maintenance11);
        let step = if moves_whole_words { alignment << 2_u32.saturating_sub(alignment.trailing_zeros()) } else { alignment };
        let is_aligned = offset % alignment == 0;

        because "The device reads and writes the buffer in whole, aligned units." {
            rule ["vkCmdCopyBufferToImage-dstImage-07975" | "vkCmdCopyImageToBuffer-srcImage-07975"
                | "VkCopyBufferToImageInfo2-dstImage-07975"
                | "VkCopyImageToBufferInfo2-srcImage-07975" => (false, false, "the size of a texel or block"),
                "vkCmdCopyBufferToImage-dstImage-07976" | "vkCmdCopyImageToBuffer-srcImage-07976"
                | "VkCopyBufferToImageInfo2-dstImage-07976"
                | "VkCopyImageToBufferInfo2-srcImage-07976" => (true, false, "the size of a texel of this plane"),
                "vkCmdCopyBufferToImage-dstImage-07978" | "vkCmdCopyImageToBuffer-srcImage-07978"
                | "VkCopyBufferToImageInfo2-dstImage-07978"
                | "VkCopyImageToBufferInfo2-srcImage-07978" => (false, true, "the unit for depth and stencil")] {
                for (of_plane, of_depth_stencil, unit);
                means "bufferOffset is a multiple of {unit}.";
                when (!is_aligned && (is_plane, is_depth_stencil) == (of_plane, of_depth_stencil));
                let aligned = aligned_offset(case, &footprint, step);
                cause "bufferOffset is not a multiple of {alignment}, {unit} in {format}";
                show "bufferOffset = {offset}";
                help "set bufferOffset = {aligned}: the data has to lie there, or at another multiple of {step}";
                fix "place the data at such a multiple";
            }
            rule ["vkCmdCopyBufferToImage-commandBuffer-07737" | "vkCmdCopyBufferToImage2-commandBuffer-07737"
                | "vkCmdCopyImageToBuffer-commandBuffer-07746" | "vkCmdCopyImageToBuffer2-commandBuffer-07746"] {
                means "Without maintenance11, bufferOffset is a multiple of 4 on a queue that has neither graphics nor compute.";
                when (is_aligned && offset % step != 0);
                let aligned = aligned_offset(case, &footprint, step);
                cause "bufferOffset is not a multiple of 4, which a queue family without graphics or compute needs";
                show "bufferOffset = {offset}";
                help "set bufferOffset = {aligned}: the data has to lie there, or at another multiple of {step}";
                fix "place the data at a multiple of 4";
            }
        }

        because "The device does not check a copy against the buffer's size, and goes on into whatever lies after it." {
            rule ["vkCmdCopyBufferToImage-pRegions-00171" | "VkCopyBufferToImageInfo2-pRegions-00171"
                | "vkCmdCopyImageToBuffer-pRegions-00183" | "VkCopyImageToBufferInfo2-pRegions-00183"] {
                means "The buffer holds every byte of each region.";
                when (let Some((Buffer { size, .. }, _)) = case.buffer && footprint.end() > size);
                let needed = if footprint.bytes() == u64::MAX { "more than 2^64".into() } else { grouped(footprint.bytes()) };
                let sum = footprint.arithmetic(if part.is_3d() { "slice" } else { "layer" });
                let (left, bytes) = (grouped(size.saturating_sub(offset)), part.block_bytes());
                let MemoryRows { row_length, image_height, .. } = memory;
                let ([width, height, depth], layers) = (Axis::ALL.map(|axis| part.length(axis)), part.layers);
                let unit = match part.format.block_extent {
                    [1, 1, 1] => "a texel".into(),
                    [across, down, 1] => format!("a block of {across}x{down}"),
                    [across, down, deep] => format!("a block of {across}x{down}x{deep}"),
                };
                let help = match size_for_all(case, part) {
                    u64::MAX => "correct the region: no buffer can be that large".into(),
                    all => format!("set VkBufferCreateInfo::size = {all}: the buffer was created with {size}"),
                };
                about ObjectKind::Buffer.of(case.transfer.buffer);
                cause "this copy needs {needed} bytes ({sum}); the buffer has {left} after the offset";
                show "bufferOffset = {offset}, bufferRowLength = {row_length}, bufferImageHeight = {image_height}",
                    "imageExtent = {width}x{height}x{depth}, layerCount = {layers}, at {bytes} bytes for {unit}";
                help "{help}";
                fix "make the buffer large enough, and check that the row length counts texels, not bytes";
            }
        }
    }
}
