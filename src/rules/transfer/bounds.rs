//! A box against the size of its mip.

use super::refit::{help_to_fit, help_to_flatten};
use crate::model::Axis::{self, Depth, Height, Width};
use crate::model::transfer::{Part, TransferKind};
use crate::rules::rules;

/// The members that give a box along one axis, with their values.
pub fn members(part: &Part, axis: Axis) -> String {
    let (offset, extent, x) = (part.side.offset(), part.side.extent(), axis.coordinate());
    let (start, stop, length) = (part.start(axis), part.stop(axis), part.length(axis));
    match part.side.kind {
        TransferKind::Blit => format!("{offset}s[0].{x} = {start} and {offset}s[1].{x} = {stop}"),
        _ if part.is_rescaled => {
            let (blocks, block) = (part.blocks(axis), part.block(axis));
            format!(
                "{offset}.{x} = {start}, and {extent}.{axis} comes to {blocks} x {block} = {length} of this image's texels"
            )
        }
        _ => format!("{offset}.{x} = {start} and {extent}.{axis} = {length}"),
    }
}

rules! {
    pub fn check_extent(part: &Part) {
        let (extent, is_copy) = (part.side.extent(), !matches!(part.side.kind, TransferKind::Blit | TransferKind::Resolve));

        because "Drivers count from the extent less one. A 2D image has a depth of one, not of zero." {
            rule ["VkImageCopy-extent-06668" | "VkImageCopy2-extent-06668" | "VkBufferImageCopy-imageExtent-06659"
                | "VkBufferImageCopy2-imageExtent-06659" | "VkMemoryToImageCopy-imageExtent-06659"
                | "VkImageToMemoryCopy-imageExtent-06659" => (Width),
                "VkImageCopy-extent-06669" | "VkImageCopy2-extent-06669" | "VkBufferImageCopy-imageExtent-06660"
                | "VkBufferImageCopy2-imageExtent-06660" | "VkMemoryToImageCopy-imageExtent-06660"
                | "VkImageToMemoryCopy-imageExtent-06660" => (Height),
                "VkImageCopy-extent-06670" | "VkImageCopy2-extent-06670" | "VkBufferImageCopy-imageExtent-06661"
                | "VkBufferImageCopy2-imageExtent-06661" | "VkMemoryToImageCopy-imageExtent-06661"
                | "VkImageToMemoryCopy-imageExtent-06661" => (Depth)] {
                for (axis);
                means "A copy's {axis} is at least 1.";
                when (is_copy && part.length(axis) == 0);
                let (mip, least) = (part.describe_mip(), part.block(axis).min(part.edge(axis) - part.start(axis)).max(1));
                cause "this copy has a {axis} of 0";
                show "{extent}.{axis} = 0", "{mip}";
                help "set {extent}.{axis} = {least}: a mip's size is halved and rounded down, but is never less than one";
                fix "give the extent a {axis} of 1 or more";
            }
        }
    }

    /// `partner` is the box in the other image.
    pub fn check(part: &Part, partner: Option<&Part>) {
        let (name, noun, verb) = (part.side.image(), part.side.kind.noun(), part.side.verb());

        because "A region that leaves its mip reads or overwrites whatever lies next in memory. Each mip is half as large as the one before." {
            rule ["vkCmdCopyImage-srcOffset-00144" | "vkCmdCopyImage-dstOffset-00150"
                | "VkCopyImageInfo2-srcOffset-00144" | "VkCopyImageInfo2-dstOffset-00150"
                | "vkCmdCopyBufferToImage-imageSubresource-07971" | "vkCmdCopyImageToBuffer-imageSubresource-07971"
                | "VkCopyMemoryToImageInfo-imageSubresource-07971" | "VkCopyImageToMemoryInfo-imageSubresource-07971"
                | "VkCopyImageToImageInfo-srcSubresource-07971" | "VkCopyImageToImageInfo-dstSubresource-07971"
                | "VkCopyBufferToImageInfo2-pRegions-06223" | "VkCopyImageToBufferInfo2-imageOffset-00197"
                | "vkCmdBlitImage-srcOffset-00243" | "vkCmdBlitImage-dstOffset-00248"
                | "VkBlitImageInfo2-srcOffset-00243" | "VkBlitImageInfo2-dstOffset-00248"
                | "vkCmdResolveImage-srcOffset-00269" | "vkCmdResolveImage-dstOffset-00274"
                | "VkResolveImageInfo2-srcOffset-00269" | "VkResolveImageInfo2-dstOffset-00274" => (Width),
                "vkCmdCopyImage-srcOffset-00145" | "vkCmdCopyImage-dstOffset-00151"
                | "VkCopyImageInfo2-srcOffset-00145" | "VkCopyImageInfo2-dstOffset-00151"
                | "vkCmdCopyBufferToImage-imageSubresource-07972" | "vkCmdCopyImageToBuffer-imageSubresource-07972"
                | "VkCopyMemoryToImageInfo-imageSubresource-07972" | "VkCopyImageToMemoryInfo-imageSubresource-07972"
                | "VkCopyImageToImageInfo-srcSubresource-07972" | "VkCopyImageToImageInfo-dstSubresource-07972"
                | "VkCopyBufferToImageInfo2-pRegions-06224" | "VkCopyImageToBufferInfo2-imageOffset-00198"
                | "vkCmdBlitImage-srcOffset-00244" | "vkCmdBlitImage-dstOffset-00249"
                | "VkBlitImageInfo2-srcOffset-00244" | "VkBlitImageInfo2-dstOffset-00249"
                | "vkCmdResolveImage-srcOffset-00270" | "vkCmdResolveImage-dstOffset-00275"
                | "VkResolveImageInfo2-srcOffset-00270" | "VkResolveImageInfo2-dstOffset-00275" => (Height),
                "vkCmdCopyImage-srcOffset-00147" | "vkCmdCopyImage-dstOffset-00153"
                | "VkCopyImageInfo2-srcOffset-00147" | "VkCopyImageInfo2-dstOffset-00153"
                | "vkCmdCopyBufferToImage-imageOffset-09104" | "vkCmdCopyImageToBuffer-imageOffset-09104"
                | "VkCopyBufferToImageInfo2-imageOffset-09104" | "VkCopyImageToBufferInfo2-imageOffset-09104"
                | "VkCopyMemoryToImageInfo-imageOffset-09104" | "VkCopyImageToMemoryInfo-imageOffset-09104"
                | "VkCopyImageToImageInfo-srcOffset-09104" | "VkCopyImageToImageInfo-dstOffset-09104"
                | "vkCmdBlitImage-srcOffset-00246" | "vkCmdBlitImage-dstOffset-00251"
                | "VkBlitImageInfo2-srcOffset-00246" | "VkBlitImageInfo2-dstOffset-00251"
                | "vkCmdResolveImage-srcOffset-00272" | "vkCmdResolveImage-dstOffset-00277"
                | "VkResolveImageInfo2-srcOffset-00272" | "VkResolveImageInfo2-dstOffset-00277" => (Depth)] {
                for (axis);
                means "A region lies within the {axis} of its mip.";
                when (part.has_axis(axis) && part.leaves_mip(axis));
                let (mip, members, help) = (part.describe_mip(), members(part, axis), help_to_fit(part, partner, axis));
                let (x, start, stop) = (axis.coordinate(), part.start(axis), part.stop(axis));
                cause "this {noun} {verb} {name} from {x} = {start} to {stop}, but {mip}";
                show "{members}";
                help "{help}";
                fix "keep the region within the mip, whose {axis} is the image's halved once for each level";
            }
            rule ["VkCopyBufferToImageInfo2-pRegions-04565"] {
                means "A region lies within its subresource.";
                through "VkCopyBufferToImageInfo2-pRegions-06223";
            }
            rule ["VkCopyImageToBufferInfo2-pRegions-04566"] {
                means "A region lies within its subresource.";
                through "VkCopyImageToBufferInfo2-imageOffset-00197";
            }
        }

        because "Along a dimension that its type lacks, an image is one texel thick. Layers are chosen by the subresource." {
            rule ["vkCmdCopyBufferToImage-dstImage-07979" | "vkCmdCopyImageToBuffer-srcImage-07979"
                | "VkCopyBufferToImageInfo2-dstImage-07979" | "VkCopyImageToBufferInfo2-srcImage-07979"
                | "VkCopyMemoryToImageInfo-dstImage-07979" | "VkCopyImageToMemoryInfo-srcImage-07979"
                | "VkCopyImageToImageInfo-srcImage-07979" | "VkCopyImageToImageInfo-dstImage-07979"
                | "vkCmdBlitImage-srcImage-00245" | "vkCmdBlitImage-dstImage-00250"
                | "VkBlitImageInfo2-srcImage-00245" | "VkBlitImageInfo2-dstImage-00250"
                | "vkCmdResolveImage-srcImage-00271" | "vkCmdResolveImage-dstImage-00276"
                | "VkResolveImageInfo2-srcImage-00271" | "VkResolveImageInfo2-dstImage-00276" => (Height, "1D"),
                "vkCmdCopyBufferToImage-dstImage-07980" | "vkCmdCopyImageToBuffer-srcImage-07980"
                | "VkCopyBufferToImageInfo2-dstImage-07980" | "VkCopyImageToBufferInfo2-srcImage-07980"
                | "VkCopyMemoryToImageInfo-dstImage-07980" | "VkCopyImageToMemoryInfo-srcImage-07980"
                | "VkCopyImageToImageInfo-srcImage-07980" | "VkCopyImageToImageInfo-dstImage-07980"
                | "vkCmdBlitImage-srcImage-00247" | "vkCmdBlitImage-dstImage-00252"
                | "VkBlitImageInfo2-srcImage-00247" | "VkBlitImageInfo2-dstImage-00252"
                | "vkCmdResolveImage-srcImage-00273" | "vkCmdResolveImage-dstImage-00278"
                | "VkResolveImageInfo2-srcImage-00273"
                | "VkResolveImageInfo2-dstImage-00278" => (Depth, "1D or 2D")] {
                for (axis, types);
                means "A region of a {types} image runs from 0 to 1 in {axis}.";
                // A copy between images has rules of its own for this.
                when (!part.has_axis(axis) && (part.start(axis), part.stop(axis)) != (0, 1) && part.side.kind != TransferKind::Copy);
                let (members, help) = (members(part, axis), help_to_flatten(part, axis));
                let (x, start, stop, image_type) = (axis.coordinate(), part.start(axis), part.stop(axis), part.image.image_type);
                cause "this {noun} {verb} {name} from {x} = {start} to {stop}, but a {image_type} image runs from 0 to 1 there";
                show "{members}";
                help "{help}";
                fix "start at 0 and give the region a {axis} of 1";
            }
        }
    }
}
