//! Extent, mips, layers and samples against each other and the image's type.

use super::members::is_one_sample_count;
use crate::model::{Abilities, Axis, ImageCreation, ImageDesc};
use crate::registry::{Feature, ImageFlags, ImageType, Samples, Usage};
use crate::rules::rules;

#[inline]
pub fn is_multisampled(image: &ImageDesc) -> bool {
    image.samples != Samples::TYPE_1 && is_one_sample_count(image.samples)
}

/// What keeps an image from having several samples, if anything.
#[inline]
pub fn obstacle_to_samples(creation: &ImageCreation) -> Option<&'static str> {
    let image = &creation.image.desc;
    match image.image_type {
        ImageType::TYPE_1D | ImageType::TYPE_3D => Some("is not 2D"),
        _ if image.flags.has(ImageFlags::CUBE_COMPATIBLE) => Some("is cube compatible"),
        _ if image.mip_levels > 1 => Some("has several mips"),
        _ if creation.may_be_linear() => Some("may be linear"),
        _ => None,
    }
}

#[inline(always)]
pub fn has_too_many_mips(image: &ImageDesc) -> bool {
    let extent = image.extent;
    image.mip_levels > 1
        && extent.width.min(extent.height).min(extent.depth) > 0
        && image.mip_levels > image.full_mip_count()
}

rules! {
    pub fn check_size(image: &ImageDesc) {
        let ImageDesc { image_type, extent, mip_levels, array_layers, flags, .. } = *image;
        let (height, depth) = (extent.height, extent.depth);

        because "Drivers divide by an image's size. A minimised window, or a member left at zero, is the usual cause." {
            rule [
                "VkImageCreateInfo-extent-00944" => Axis::Width,
                "VkImageCreateInfo-extent-00945" => Axis::Height,
                "VkImageCreateInfo-extent-00946" => Axis::Depth,
            ] {
                for (axis);
                means "An image's {axis} is at least 1.";
                when (extent.along(axis) == 0);
                let advice = if axis == Axis::Depth { "also for a 1D or 2D image" } else { "or more; if it is a window's, wait until that is restored" };
                cause "this image's {axis} is 0";
                show "pCreateInfo->extent = {extent}";
                help "set extent.{axis} = 1, {advice}";
                fix "make extent.{axis} at least 1";
            }
            rule ["VkImageCreateInfo-mipLevels-00947"] { is not_empty("mipLevels", mip_levels) }
            rule ["VkImageCreateInfo-arrayLayers-00948"] { is not_empty("arrayLayers", array_layers) }
        }

        because "The type says which dimensions an image has, and each mip halves them until all are 1." {
            rule ["VkImageCreateInfo-imageType-00956"] {
                means "A 1D image has a height and depth of 1.";
                when (image_type == ImageType::TYPE_1D && (height > 1 || depth > 1));
                let fitting_type = if depth > 1 { ImageType::TYPE_3D } else { ImageType::TYPE_2D };
                cause "this 1D image has a height or depth";
                show "pCreateInfo->imageType = {image_type}, extent = {extent}";
                help "set imageType = {fitting_type}, or set extent.height = 1 and extent.depth = 1";
                fix "make the height and depth 1, or choose the image type that has them";
            }
            rule ["VkImageCreateInfo-imageType-00957"] {
                means "A 2D image has a depth of 1.";
                when (image_type == ImageType::TYPE_2D && depth > 1);
                cause "this 2D image has a depth of {depth}";
                show "pCreateInfo->imageType = {image_type}, extent = {extent}";
                help "set extent.depth = 1, and use arrayLayers for a stack of 2D images";
            }
            rule ["VkImageCreateInfo-imageType-00961"] {
                means "A 3D image has one layer.";
                when (image_type == ImageType::TYPE_3D && array_layers > 1);
                cause "this 3D image has {array_layers} layers";
                show "pCreateInfo->imageType = {image_type}, arrayLayers = {array_layers}";
                help "set arrayLayers = 1: its slices come from extent.depth";
            }
            rule ["VkImageCreateInfo-mipLevels-00958"] {
                means "An image has no more mips than halving its extent gives.";
                when (has_too_many_mips(image));
                let full_chain = image.full_mip_count();
                let note = if flags.has(ImageFlags::CORNER_SAMPLED_NV) { " with corner sampling" } else { "" };
                cause "this image has {mip_levels} mips, but its extent gives only {full_chain}{note}";
                show "pCreateInfo->mipLevels = {mip_levels}, extent = {extent}";
                help "set mipLevels = {full_chain}, or fewer";
                fix "keep mipLevels within floor(log2(the largest dimension)) + 1";
            }
        }
    }

    pub fn check_samples(device: &Abilities, creation: &ImageCreation) {
        let image = &creation.image.desc;
        let ImageDesc { image_type, mip_levels, samples, usage, flags, tiling, .. } = *image;

        because "Hardware stores several samples only in plain, tiled 2D render targets." {
            rule ["VkImageCreateInfo-samples-02257"] {
                means "A multisampled image is 2D with one mip, and neither cube compatible nor linear.";
                when (is_multisampled(image) && let Some(obstacle) = obstacle_to_samples(creation));
                cause "this image is multisampled, but {obstacle}";
                show "pCreateInfo->samples = {samples}, imageType = {image_type}, mipLevels = {mip_levels}", "tiling = {tiling}, flags = {flags}";
                help "set samples = VK_SAMPLE_COUNT_1_BIT, and resolve into it from a separate multisampled image";
            }
            rule ["VkImageCreateInfo-usage-00968"] {
                is needs_feature("A multisampled storage image", usage.has(Usage::STORAGE) && is_multisampled(image), device, Feature::ShaderStorageImageMultisample)
            }
        }
    }
}
