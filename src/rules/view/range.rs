//! The mips and layers that a view covers.

use crate::model::{ImageDesc, Range, View, count};
use crate::registry::ImageFlags;
use crate::rules::rules;
use crate::rules::subresource_range::{overruns, start_help};

rules! {
    pub fn check(given: &Range, image: &ImageDesc, view: &View) {
        let Range { base_mip, mips, base_layer, layers, .. } = *given;
        let (image_mips, image_layers) = (image.mip_levels, image.array_layers);
        let sliced = View::takes_slices(image, view.view_type);
        // Without a flag the view's type is at fault, and without the mip there is no depth.
        let has_slices = sliced && image.flags.has(ImageFlags::SLICES_AS_2D) && base_mip < image_mips;
        let depth = if has_slices { image.mip_extent(base_mip).depth } else { 0 };

        because "A range that leaves the image makes the device read or write memory that is not the image's." {
            rule ["VkImageViewCreateInfo-subresourceRange-01478"] {
                means "The view's first mip is one that the image has.";
                when (base_mip >= image_mips);
                let (total, help) = (count(image_mips, "mip"), start_help("baseMipLevel", image_mips));
                cause "this view starts at mip {base_mip}, but the image has {total}";
                show "subresourceRange.baseMipLevel = {base_mip}";
                help "{help}";
                fix "keep baseMipLevel below the image's mipLevels";
            }
            rule ["VkImageViewCreateInfo-subresourceRange-01718"] {
                means "The view's last mip is one that the image has.";
                when (overruns(base_mip, mips, image_mips));
                let (total, mips_left) = (count(image_mips, "mip"), image_mips - base_mip);
                cause "this view runs past the end of the image's {total}";
                show "subresourceRange.baseMipLevel = {base_mip}, levelCount = {mips}";
                help "set levelCount = {mips_left}, or VK_REMAINING_MIP_LEVELS";
                fix "keep baseMipLevel + levelCount within the image's mipLevels, or use VK_REMAINING_MIP_LEVELS";
            }
            rule ["VkImageViewCreateInfo-image-06724"] {
                means "The view's first layer is one that the image has.";
                when (!sliced && base_layer >= image_layers);
                let (total, help) = (count(image_layers, "layer"), start_help("baseArrayLayer", image_layers));
                cause "this view starts at layer {base_layer}, but the image has {total}";
                show "subresourceRange.baseArrayLayer = {base_layer}";
                help "{help}";
                fix "keep baseArrayLayer below the image's arrayLayers";
            }
            rule ["VkImageViewCreateInfo-subresourceRange-06725"] {
                means "The view's last layer is one that the image has.";
                when (!sliced && overruns(base_layer, layers, image_layers));
                let (total, layers_left) = (count(image_layers, "layer"), image_layers - base_layer);
                cause "this view runs past the end of the image's {total}";
                show "subresourceRange.baseArrayLayer = {base_layer}, layerCount = {layers}";
                help "set layerCount = {layers_left}, or VK_REMAINING_ARRAY_LAYERS";
                fix "keep baseArrayLayer + layerCount within the image's arrayLayers, or use VK_REMAINING_ARRAY_LAYERS";
            }
        }

        because "A 2D view of a 3D image takes its layers from the slices of one mip, and each mip has half as many." {
            rule ["VkImageViewCreateInfo-image-02724"] {
                means "The view's first slice lies within the depth of its mip.";
                when (has_slices && base_layer >= depth);
                let (total, help) = (count(depth, "slice"), start_help("baseArrayLayer", depth));
                cause "this view starts at slice {base_layer}, but mip {base_mip} of the image has {total}";
                show "subresourceRange.baseArrayLayer = {base_layer}, baseMipLevel = {base_mip}";
                help "{help}";
                fix "keep baseArrayLayer below the depth of the mip";
            }
            rule ["VkImageViewCreateInfo-subresourceRange-02725"] {
                means "The view's last slice lies within the depth of its mip.";
                when (has_slices && overruns(base_layer, layers, depth));
                let (total, slices_left) = (count(depth, "slice"), depth - base_layer);
                cause "this view runs past the {total} of mip {base_mip}";
                show "subresourceRange.baseArrayLayer = {base_layer}, layerCount = {layers}, baseMipLevel = {base_mip}";
                help "set layerCount = {slices_left}, or VK_REMAINING_ARRAY_LAYERS";
                fix "keep baseArrayLayer + layerCount within the depth of the mip, or use VK_REMAINING_ARRAY_LAYERS";
            }
        }
    }
}
