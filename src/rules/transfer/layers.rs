//! The layers and slices of one image of a region, against those of the other.

use super::CheckTransfer;
use super::bounds::members;
use super::copy::predates_maintenance1;
use crate::model::Axis::Depth;
use crate::model::count;
use crate::model::transfer::{End, Part, TransferKind};
use crate::registry::{Feature, ImageType, Layout};
use crate::rules::rules;

/// What a region's two counts of layers are held to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pairing {
    Free,
    Equal,
    EqualBeforeMaintenance1,
    /// The slices of the 3D image at this end go to or from the other's layers.
    SlicesAt(End),
    /// The image at this end has to name its first layer alone, since the other is 3D.
    FirstLayerAt(End),
}

#[inline]
fn pairing(case: &CheckTransfer, src: &Part, dst: &Part) -> Pairing {
    let (deep, flat, flat_type) = match src.is_3d() {
        true => (End::Src, End::Dst, dst.image.image_type),
        false => (End::Dst, End::Src, src.image.image_type),
    };
    let is_mixed = src.is_3d() != dst.is_3d();
    match case.kind() {
        TransferKind::Copy if predates_maintenance1(case.device) => Pairing::EqualBeforeMaintenance1,
        TransferKind::Copy if src.image.image_type == dst.image.image_type => Pairing::Equal,
        // With deep blocks, it is not said whether a layer stands for a slice or a block.
        TransferKind::Copy if is_mixed && flat_type == ImageType::TYPE_2D && src.block(Depth) == 1 => {
            Pairing::SlicesAt(deep)
        }
        TransferKind::Blit if is_mixed && case.device.has(Feature::Maintenance8) => Pairing::SlicesAt(deep),
        TransferKind::Blit if is_mixed => Pairing::FirstLayerAt(flat),
        TransferKind::Resolve if dst.is_3d() => Pairing::FirstLayerAt(End::Src),
        TransferKind::Blit | TransferKind::Resolve => Pairing::Equal,
        _ => Pairing::Free,
    }
}

/// Help that lowers the greater count of layers to the lesser.
fn help_to_match(src: &Part, dst: &Part) -> String {
    let greater = if src.layers > dst.layers { src } else { dst };
    format!("set {}.layerCount = {}", greater.side.subresource(), src.layers.min(dst.layers))
}

fn shares_a_subresource(src: &Part, dst: &Part) -> bool {
    let starts_in = |a: &Part, b: &Part| a.base_layer.checked_sub(b.base_layer).is_some_and(|past| past < b.layers);
    src.mip == dst.mip && src.aspects.has(dst.aspects) && (starts_in(src, dst) || starts_in(dst, src))
}

rules! {
    pub fn check(case: &CheckTransfer, src: &Part, dst: &Part) {
        let (pairing, noun, src_layers, dst_layers) = (pairing(case, src, dst), case.kind().noun(), src.layers, dst.layers);
        let has_remaining = src.has_remaining_layers || dst.has_remaining_layers;
        // If both take the remaining layers, no rule compares their numbers.
        let differ = src_layers != dst_layers && !(src.has_remaining_layers && dst.has_remaining_layers);
        let suits_both = |layout| matches!(layout, Layout::GENERAL | Layout::SHARED_PRESENT_KHR);

        because "Each layer or slice of the source goes to one of the destination." {
            rule ["vkCmdCopyImage-srcImage-08793" | "VkCopyImageInfo2-srcImage-08793" | "VkImageBlit-layerCount-08800"
                | "VkImageBlit2-layerCount-08800" | "VkImageResolve-layerCount-08803"
                | "VkImageResolve2-layerCount-08803" => (false, ""),
                "vkCmdCopyImage-srcImage-08794" | "VkCopyImageInfo2-srcImage-08794" | "VkImageBlit-layerCount-08801"
                | "VkImageBlit2-layerCount-08801" | "VkImageResolve-layerCount-08804"
                | "VkImageResolve2-layerCount-08804" => (true, ", where one count is VK_REMAINING_ARRAY_LAYERS")] {
                for (of_remaining, also);
                means "A region has as many layers in both images{also}.";
                when (pairing == Pairing::Equal && differ && has_remaining == of_remaining);
                let (read, help) = (count(src_layers, "layer"), help_to_match(src, dst));
                cause "this {noun} reads {read} and writes {dst_layers}";
                show "srcSubresource.layerCount comes to {src_layers}, and dstSubresource.layerCount to {dst_layers}";
                help "{help}";
                fix "give both sides the same layerCount";
            }
            rule ["VkImageCopy-apiVersion-07941" | "VkImageCopy2-apiVersion-07941"] {
                means "Before maintenance1, a region has as many layers in both images.";
                when (pairing == Pairing::EqualBeforeMaintenance1 && differ);
                let (read, help) = (count(src_layers, "layer"), help_to_match(src, dst));
                cause "this copy reads {read} and writes {dst_layers}";
                show "srcSubresource.layerCount = {src_layers}, dstSubresource.layerCount = {dst_layers}";
                help "{help}";
                fix "give both sides the same layerCount";
            }
            rule ["vkCmdCopyImage-dstImage-01792" | "VkCopyImageInfo2-dstImage-01792"
                | "vkCmdBlitImage-maintenance8-10580" | "VkBlitImageInfo2-maintenance8-10580" => (End::Src),
                "vkCmdCopyImage-srcImage-01791" | "VkCopyImageInfo2-srcImage-01791"
                | "vkCmdBlitImage-maintenance8-10579" | "VkBlitImageInfo2-maintenance8-10579" => (End::Dst)] {
                for (end);
                means "Between a 3D image and layers, a region has as many slices as layers.";
                when (pairing == Pairing::SlicesAt(end)
                    && let (deep, flat) = end.pick((src, dst), (dst, src))
                    && deep.blocks(Depth) != i64::from(flat.layers));
                let (slices, layers, member) = (deep.blocks(Depth), i64::from(flat.layers), flat.side.subresource());
                let help = match (1..layers).contains(&slices) {
                    true => format!("set {member}.layerCount = {slices}"),
                    false if case.kind() == TransferKind::Copy => format!("set extent.depth = {layers}"),
                    false => format!("set {0}s[0].z = 0 and {0}s[1].z = {layers}", deep.side.offset()),
                };
                let (all_slices, all_layers) = (count(slices as u64, "slice"), count(flat.layers, "layer"));
                let members = members(deep, Depth);
                cause "this {noun} pairs {all_slices} of a 3D image with {all_layers}";
                show "{members}", "{member}.layerCount comes to {layers}";
                help "{help}";
                fix "make the region's depth equal to the other image's layerCount";
            }
            rule ["vkCmdBlitImage-srcImage-00240" | "VkBlitImageInfo2-srcImage-00240"
                | "vkCmdResolveImage-srcImage-04446" | "VkResolveImageInfo2-srcImage-04446"] {
                means "A resolve into a 3D image reads one layer, and so does a blit with one unless it has maintenance8.";
                when (let Pairing::FirstLayerAt(end) = pairing
                    && let flat = end.pick(src, dst)
                    && (flat.layers != 1 || (flat.base_layer != 0 && case.kind() == TransferKind::Blit)));
                let (member, base_layer, layers) = (flat.side.subresource(), flat.base_layer, flat.layers);
                let limit = if case.kind() == TransferKind::Blit { "its first layer, without maintenance8" } else { "a single layer" };
                cause "one image of this {noun} is 3D, which limits the other to {limit}";
                show "{member}.baseArrayLayer = {base_layer}, layerCount = {layers}";
                help "set {member}.baseArrayLayer = 0 and {member}.layerCount = 1";
                fix "set baseArrayLayer = 0 and layerCount = 1 on both sides";
            }
        }

        because "A subresource is in one layout at a time, which then has to serve for both reading and writing." {
            rule ["vkCmdCopyImage-srcImage-09460" | "VkCopyImageInfo2-srcImage-09460"
                | "vkCmdBlitImage-srcImage-09459" | "VkBlitImageInfo2-srcImage-09459"] {
                means "A transfer within one mip and layer of an image names the general layout on both sides.";
                when (matches!(case.kind(), TransferKind::Copy | TransferKind::Blit)
                    && let (Some(from), Some(to)) = (case.transfer.src, case.transfer.dst)
                    && from.handle == to.handle
                    && !(suits_both(from.layout) && suits_both(to.layout))
                    && shares_a_subresource(src, dst));
                let (mip, src_layout, dst_layout) = (src.mip, from.layout, to.layout);
                cause "this {noun} reads and writes the same layer of mip {mip}, outside the general layout";
                show "srcImageLayout = {src_layout}", "dstImageLayout = {dst_layout}";
                help "set srcImageLayout = VK_IMAGE_LAYOUT_GENERAL and dstImageLayout = VK_IMAGE_LAYOUT_GENERAL: the image has to be moved to that layout first";
            }
        }
    }
}
