//! The mips and layers that a barrier covers.

use super::CheckBarrier;
use crate::model::{Abilities, ImageDesc, Range, Subresources, count};
use crate::registry::{Aspects, Feature, ImageFlags, ImageType};
use crate::rules::rules;
use crate::rules::subresource_range::{overruns, start_help};

/// Whether `range` lies within the image and leaves some of it out.
fn is_proper_part(device: &Abilities, mut range: Range, all: Subresources) -> bool {
    // Leaving out one of the two is then another rule's.
    if all.aspects == Aspects::DEPTH_STENCIL && !device.has(Feature::SeparateDepthStencilLayouts) {
        range.aspects = all.aspects;
    }
    let lies_within = |first, count, total| first < total && count != 0 && !overruns(first, count, total);
    let covered = |range| all.spans(range).map(|span| span.len()).sum::<usize>();
    lies_within(range.base_mip, range.mips, all.mips)
        && lies_within(range.base_layer, range.layers, all.layers_at(range.base_mip))
        && (1..covered(all.whole())).contains(&covered(range))
}

rules! {
    pub fn check(case: &CheckBarrier, image: &ImageDesc) {
        let (noun, is_3d) = (case.noun(), image.image_type == ImageType::TYPE_3D);
        let Range { base_mip, mips, base_layer, layers, .. } = case.barrier.range;
        let (image_mips, image_layers) = (image.mip_levels, image.array_layers);
        let may_slice = is_3d && case.device.has(Feature::Maintenance9);
        let has_layers = !may_slice || image.lacks(ImageFlags::TYPE_2D_ARRAY_COMPATIBLE);
        // Without the mip there is no depth.
        let has_slices = may_slice && image.flags.has(ImageFlags::TYPE_2D_ARRAY_COMPATIBLE) && base_mip < image_mips;
        let depth = if has_slices { image.mip_extent(base_mip).depth } else { 0 };
        let why = if is_3d { ": the one layer of a 3D image holds all of its slices" } else { "" };

        because "A range that leaves the image makes the driver rearrange memory that is not the image's." {
            rule ["VkImageMemoryBarrier-subresourceRange-01486" | "VkImageMemoryBarrier2-subresourceRange-01486"
                | "VkHostImageLayoutTransitionInfo-subresourceRange-01486"] {
                means "The range's first mip is one that the image has.";
                when (base_mip >= image_mips);
                let (total, help) = (count(image_mips, "mip"), start_help("baseMipLevel", image_mips));
                cause "this {noun} starts at mip {base_mip}, but the image has {total}";
                show "subresourceRange.baseMipLevel = {base_mip}";
                help "{help}";
                fix "keep baseMipLevel below the image's mipLevels";
            }
            rule ["VkImageMemoryBarrier-subresourceRange-01724" | "VkImageMemoryBarrier2-subresourceRange-01724"
                | "VkHostImageLayoutTransitionInfo-subresourceRange-01724"] {
                means "The range's last mip is one that the image has.";
                when (overruns(base_mip, mips, image_mips));
                let (total, mips_left) = (count(image_mips, "mip"), image_mips - base_mip);
                cause "this {noun} runs past the end of the image's {total}";
                show "subresourceRange.baseMipLevel = {base_mip}, levelCount = {mips}";
                help "set levelCount = {mips_left}, or VK_REMAINING_MIP_LEVELS";
                fix "keep baseMipLevel + levelCount within the image's mipLevels, or use VK_REMAINING_MIP_LEVELS";
            }
            rule ["VkImageMemoryBarrier-subresourceRange-01488" | "VkImageMemoryBarrier2-subresourceRange-01488"
                | "VkHostImageLayoutTransitionInfo-subresourceRange-01488"] {
                means "The range's first layer is one that the image has.";
                when (has_layers && base_layer >= image_layers);
                let (total, help) = (count(image_layers, "layer"), start_help("baseArrayLayer", image_layers));
                cause "this {noun} starts at layer {base_layer}, but the image has {total}";
                show "subresourceRange.baseArrayLayer = {base_layer}";
                help "{help}{why}";
                fix "keep baseArrayLayer below the image's arrayLayers";
            }
            rule ["VkImageMemoryBarrier-subresourceRange-01725" | "VkImageMemoryBarrier2-subresourceRange-01725"
                | "VkHostImageLayoutTransitionInfo-subresourceRange-01725"] {
                means "The range's last layer is one that the image has.";
                when (has_layers && overruns(base_layer, layers, image_layers));
                let (total, layers_left) = (count(image_layers, "layer"), image_layers - base_layer);
                cause "this {noun} runs past the end of the image's {total}";
                show "subresourceRange.baseArrayLayer = {base_layer}, layerCount = {layers}";
                help "set layerCount = {layers_left}, or VK_REMAINING_ARRAY_LAYERS{why}";
                fix "keep baseArrayLayer + layerCount within the image's arrayLayers, or use VK_REMAINING_ARRAY_LAYERS";
            }
        }

        because "Under maintenance9, the layers of a 3D image that allows 2D array views are its slices, and each mip has half as many." {
            rule ["VkImageMemoryBarrier-maintenance9-10798" | "VkImageMemoryBarrier2-maintenance9-10798"
                | "VkHostImageLayoutTransitionInfo-maintenance9-10798"] {
                means "The range's first slice lies within the depth of its mip.";
                when (has_slices && base_layer >= depth);
                let (total, help) = (count(depth, "slice"), start_help("baseArrayLayer", depth));
                cause "this {noun} starts at slice {base_layer}, but mip {base_mip} of the image has {total}";
                show "subresourceRange.baseArrayLayer = {base_layer}, baseMipLevel = {base_mip}";
                help "{help}";
                fix "keep baseArrayLayer below the depth of the mip";
            }
            rule ["VkImageMemoryBarrier-maintenance9-10800" | "VkImageMemoryBarrier2-maintenance9-10800"
                | "VkHostImageLayoutTransitionInfo-maintenance9-10800"] {
                means "The range's last slice lies within the depth of its mip.";
                when (has_slices && overruns(base_layer, layers, depth));
                let (total, slices_left) = (count(depth, "slice"), depth - base_layer);
                cause "this {noun} runs past the {total} of mip {base_mip}";
                show "subresourceRange.baseArrayLayer = {base_layer}, layerCount = {layers}, baseMipLevel = {base_mip}";
                help "set layerCount = {slices_left}, or VK_REMAINING_ARRAY_LAYERS";
                fix "keep baseArrayLayer + layerCount within the depth of the mip, or use VK_REMAINING_ARRAY_LAYERS";
            }
            rule ["VkImageMemoryBarrier-maintenance9-10799" | "VkImageMemoryBarrier2-maintenance9-10799"
                | "VkHostImageLayoutTransitionInfo-maintenance9-10799"] {
                means "A range that picks slices has one mip.";
                when (has_slices && (base_layer, layers) != (0, Range::REMAINING) && layers != 0
                    && !overruns(base_mip, mips, image_mips) && mips.min(image_mips - base_mip) > 1);
                cause "this {noun} picks slices of several mips";
                show "subresourceRange.baseArrayLayer = {base_layer}, layerCount = {layers}, levelCount = {mips}";
                help "set baseArrayLayer = 0 and layerCount = VK_REMAINING_ARRAY_LAYERS, or set levelCount = 1: under maintenance9 the layers of this image are its slices";
            }
        }
    }

    pub fn check_whole(case: &CheckBarrier, image: &ImageDesc) {
        let CheckBarrier { device, barrier, .. } = *case;
        let (noun, range) = (case.noun(), barrier.range);
        let Range { aspects, base_mip, mips, base_layer, layers } = range;
        let all = Subresources::of(image, device.has(Feature::Maintenance9)).filter(|_| device.allows(barrier.old));

        because "Zeroed memory becomes an image of zeros in one step, which also sets up what its subresources share." {
            rule ["VkImageMemoryBarrier-oldLayout-10768" | "VkImageMemoryBarrier2-oldLayout-10768"
                | "VkHostImageLayoutTransitionInfo-oldLayout-10768"] {
                means "An image leaves VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT as a whole.";
                when (let Some(all) = all && is_proper_part(device, range, all));
                let own = all.aspects;
                cause "this {noun} moves only a part of the image out of VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT";
                show "subresourceRange.aspectMask = {aspects}",
                    "baseMipLevel = {base_mip}, levelCount = {mips}, baseArrayLayer = {base_layer}, layerCount = {layers}";
                help "set aspectMask = {own}, baseMipLevel = 0, levelCount = VK_REMAINING_MIP_LEVELS, baseArrayLayer = 0 and layerCount = VK_REMAINING_ARRAY_LAYERS";
                fix "cover every aspect, mip and layer of the image";
            }
        }
    }
}
