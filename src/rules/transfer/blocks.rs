//! A box against the blocks of a compressed or 4:2:2 format.

use super::bounds::members;
use super::refit::help_to_align;
use crate::model::Axis::{Depth, Height, Width};
use crate::model::transfer::{End, Part, TransferKind};
use crate::rules::rules;

rules! {
    /// `partner` is the box in the other image.
    pub fn check(part: &Part, partner: Option<&Part>) {
        let (format, offset, extent) = (part.format.format, part.side.offset(), part.side.extent());
        // A copy between images counts its extent in the source's texels.
        let owns_extent = part.side.kind != TransferKind::Copy || part.side.end == End::Src;

        because "The texels of a block are stored together, and cannot be copied one by one." {
            rule ["vkCmdCopyImage-pRegions-07278" | "vkCmdCopyImage-pRegions-07281"
                | "VkCopyImageInfo2-pRegions-07278" | "VkCopyImageInfo2-pRegions-07281"
                | "vkCmdCopyBufferToImage-dstImage-07274" | "vkCmdCopyImageToBuffer-srcImage-07274"
                | "VkCopyBufferToImageInfo2-dstImage-07274" | "VkCopyImageToBufferInfo2-srcImage-07274"
                | "VkCopyMemoryToImageInfo-dstImage-07274" | "VkCopyImageToMemoryInfo-srcImage-07274"
                | "VkCopyImageToImageInfo-srcImage-07274" | "VkCopyImageToImageInfo-dstImage-07274" => (Width),
                "vkCmdCopyImage-pRegions-07279" | "vkCmdCopyImage-pRegions-07282" | "VkCopyImageInfo2-pRegions-07279"
                | "VkCopyImageInfo2-pRegions-07282" | "vkCmdCopyBufferToImage-dstImage-07275"
                | "vkCmdCopyImageToBuffer-srcImage-07275" | "VkCopyBufferToImageInfo2-dstImage-07275"
                | "VkCopyImageToBufferInfo2-srcImage-07275" | "VkCopyMemoryToImageInfo-dstImage-07275"
                | "VkCopyImageToMemoryInfo-srcImage-07275" | "VkCopyImageToImageInfo-srcImage-07275"
                | "VkCopyImageToImageInfo-dstImage-07275" => (Height),
                "vkCmdCopyImage-pRegions-07280" | "vkCmdCopyImage-pRegions-07283" | "VkCopyImageInfo2-pRegions-07280"
                | "VkCopyImageInfo2-pRegions-07283" | "vkCmdCopyBufferToImage-dstImage-07276"
                | "vkCmdCopyImageToBuffer-srcImage-07276" | "VkCopyBufferToImageInfo2-dstImage-07276"
                | "VkCopyImageToBufferInfo2-srcImage-07276" | "VkCopyMemoryToImageInfo-dstImage-07276"
                | "VkCopyImageToMemoryInfo-srcImage-07276" | "VkCopyImageToImageInfo-srcImage-07276"
                | "VkCopyImageToImageInfo-dstImage-07276" => (Depth)] {
                for (axis);
                means "A region starts at a multiple of its format's block {axis}.";
                when (part.start(axis) % part.block(axis) != 0);
                let (x, start, block) = (axis.coordinate(), part.start(axis), part.block(axis));
                let aligned = start / block * block;
                cause "this copy starts inside a block: {format} has a block {axis} of {block}";
                show "{offset}.{x} = {start}";
                help "set {offset}.{x} = {aligned}";
                fix "round the offset down to a multiple of the block {axis}";
            }
            rule ["vkCmdCopyImage-srcImage-01728" | "VkCopyImageInfo2-srcImage-01728"
                | "vkCmdCopyBufferToImage-dstImage-00207" | "vkCmdCopyImageToBuffer-srcImage-00207"
                | "VkCopyBufferToImageInfo2-dstImage-00207" | "VkCopyImageToBufferInfo2-srcImage-00207"
                | "VkCopyMemoryToImageInfo-dstImage-00207" | "VkCopyImageToMemoryInfo-srcImage-00207"
                | "VkCopyImageToImageInfo-srcImage-00207" | "VkCopyImageToImageInfo-dstImage-00207" => (Width),
                "vkCmdCopyImage-srcImage-01729" | "VkCopyImageInfo2-srcImage-01729"
                | "vkCmdCopyBufferToImage-dstImage-00208" | "vkCmdCopyImageToBuffer-srcImage-00208"
                | "VkCopyBufferToImageInfo2-dstImage-00208" | "VkCopyImageToBufferInfo2-srcImage-00208"
                | "VkCopyMemoryToImageInfo-dstImage-00208" | "VkCopyImageToMemoryInfo-srcImage-00208"
                | "VkCopyImageToImageInfo-srcImage-00208" | "VkCopyImageToImageInfo-dstImage-00208" => (Height),
                "vkCmdCopyImage-srcImage-01730" | "VkCopyImageInfo2-srcImage-01730"
                | "vkCmdCopyBufferToImage-dstImage-00209" | "vkCmdCopyImageToBuffer-srcImage-00209"
                | "VkCopyBufferToImageInfo2-dstImage-00209" | "VkCopyImageToBufferInfo2-srcImage-00209"
                | "VkCopyMemoryToImageInfo-dstImage-00209" | "VkCopyImageToMemoryInfo-srcImage-00209"
                | "VkCopyImageToImageInfo-srcImage-00209" | "VkCopyImageToImageInfo-dstImage-00209" => (Depth)] {
                for (axis);
                means "A region's {axis} is a number of whole blocks, unless it ends at the edge of its mip.";
                when (owns_extent && part.start(axis) % part.block(axis) == 0
                    && part.length(axis) % part.block(axis) != 0 && part.stop(axis) != part.edge(axis));
                let (block, members, mip) = (part.block(axis), members(part, axis), part.describe_mip());
                let help = help_to_align(part, partner, [axis], &|part, axis| part.block(axis));
                cause "{extent}.{axis} ends inside a block, and not at the mip's edge: {format} has a block {axis} of {block}";
                show "{members}", "{mip}";
                help "{help}";
                fix "round the {axis} up to whole blocks, but not past the edge of the mip";
            }
        }
    }
}
