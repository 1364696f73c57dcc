//! Views of shading rate, density map, invocation mask and video images.

use super::shape::view_type_for;
use super::usage::{NOT_THROUGH_VIEWS, narrowing_help, origin, usage_to_judge};
use crate::model::{Abilities, ImageDesc, Range, View, ViewRequest};
use crate::registry::{Feature, Format, ImageFlags, ImageType, Usage, ViewFlags, ViewType};
use crate::rules::rules;

const SHADING_RATE: Usage = Usage::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR;

#[inline]
pub fn applies(image: &ImageDesc, view: &View) -> bool {
    !Usage::EVERYDAY.has_all(image.usage | view.usage) || image.flags.has(ImageFlags::SUBSAMPLED_EXT)
}

rules! {
    pub fn check(device: &Abilities, request: &ViewRequest, image: &ImageDesc, view: &View) {
        let View { view_type, format, range: Range { mips, layers, .. }, .. } = *view;
        let ImageDesc { usage: image_usage, flags: image_flags, .. } = *image;
        let usage = usage_to_judge(device, view);
        let flat = matches!(view_type, ViewType::TYPE_2D | ViewType::TYPE_2D_ARRAY) || !device.understands(view_type);
        let density_map = image_usage.has(Usage::FRAGMENT_DENSITY_MAP_EXT);

        because "Fixed-function hardware reads these images, and only as flat pictures in the formats that it knows." {
            rule [
                "VkImageViewCreateInfo-image-02086" => (SHADING_RATE, "shading rate"),
                "VkImageViewCreateInfo-image-04817" => (Usage::VIDEO_DECODE, "video decode"),
                "VkImageViewCreateInfo-image-04818" => (Usage::VIDEO_ENCODE, "video encode"),
                "VkImageViewCreateInfo-image-10261" => (Usage::VIDEO_ENCODE_MAPS, "quantization map"),
            ] {
                for (bits, role);
                means "An image with {role} usage has only 2D and 2D array views.";
                when (image_usage.has(bits) && !flat);
                let fitting_type = view_type_for(ImageType::TYPE_2D, layers);
                cause "an image with {role} usage has only 2D and 2D array views";
                show "pCreateInfo->viewType = {view_type}", "the image's usage = {image_usage}";
                help "set viewType = {fitting_type}";
                fix "use VK_IMAGE_VIEW_TYPE_2D or VK_IMAGE_VIEW_TYPE_2D_ARRAY";
            }
            rule [
                "VkImageViewCreateInfo-image-02087" => (SHADING_RATE, Feature::ShadingRateImage, "a shading rate image"),
                "VkImageViewCreateInfo-invocationMask-04993" => (Usage::INVOCATION_MASK_HUAWEI, Feature::InvocationMask, "an invocation mask"),
            ] {
                for (bit, feature, role);
                means "With {feature} enabled, a view of {role} has the format VK_FORMAT_R8_UINT.";
                when (image_usage.has(bit) && device.has(feature) && format != Format::R8_UINT && device.allows(format));
                cause "a view of {role} must be VK_FORMAT_R8_UINT";
                show "pCreateInfo->format = {format}", "the image's usage = {image_usage}";
                help "set format = VK_FORMAT_R8_UINT in the image and in the view";
            }
            rule [
                "VkImageViewCreateInfo-image-08335" => Usage::VIDEO_DECODE_SRC_KHR,
                "VkImageViewCreateInfo-image-08338" => Usage::VIDEO_ENCODE_DST_KHR,
            ] {
                for (bit);
                means "No view has {bit}, which is reserved: bitstreams live in buffers.";
                when (usage.has(bit));
                let origin = origin(view);
                cause "this view has a usage that is reserved";
                show "usage = {usage}, {origin}";
                help "take {bit} out of the usage";
            }
            rule ["VkImageViewCreateInfo-attachmentFragmentShadingRate-12386"] {
                means "A view with shading rate attachment usage needs the attachmentFragmentShadingRate feature.";
                // NVIDIA's shading rate image shares the bit, and has its own feature.
                when (usage.has(SHADING_RATE) && !device.has(Feature::AttachmentFragmentShadingRate) && !device.has(Feature::ShadingRateImage));
                let (origin, feature) = (origin(view), Feature::AttachmentFragmentShadingRate);
                cause "this view has shading rate usage, whose feature is not enabled";
                show "usage = {usage}, {origin}";
                help "enable {feature}";
                fix "enable attachmentFragmentShadingRate";
            }
            rule ["VkImageViewCreateInfo-usage-04551"] {
                means "A shading rate view has one layer, unless the device supports layered ones.";
                when (usage.has(SHADING_RATE) && device.has(Feature::AttachmentFragmentShadingRate)
                    && layers > 1 && !device.limits.layered_shading_rate_attachments);
                let has_other_use = !usage.without(SHADING_RATE | NOT_THROUGH_VIEWS).is_empty();
                let otherwise = if has_other_use { format!(", or {}", narrowing_help(device, view, SHADING_RATE)) } else { String::new() };
                cause "this shading rate view covers {layers} layers, and the device supports one";
                show "layerCount comes to {layers}", "layeredShadingRateAttachments = VK_FALSE";
                help "set layerCount = 1{otherwise}";
                fix "view one layer, or chain a VkImageViewUsageCreateInfo without the shading rate usage";
            }
        }

        because "A density map may be read by the host while commands are recorded, and subsampled images have limits of their own." {
            rule ["VkImageViewCreateInfo-image-02571"] {
                means "A view of a density map has one mip.";
                when (density_map && mips > 1);
                cause "this view of a density map covers {mips} mips";
                show "levelCount comes to {mips}", "the image's usage = {image_usage}";
                help "set levelCount = 1";
            }
            rule ["VkImageViewCreateInfo-flags-04116"] {
                means "A view of a protected or sparse density map is dynamic.";
                when (density_map && !request.flags.has(ViewFlags::FRAGMENT_DENSITY_MAP_DYNAMIC_EXT)
                    && image_flags.has(ImageFlags::PROTECTED | ImageFlags::SPARSE));
                cause "the host cannot read this protected or sparse density map";
                show "the image's flags = {image_flags}";
                help "add VK_IMAGE_VIEW_CREATE_FRAGMENT_DENSITY_MAP_DYNAMIC_BIT_EXT to the view's flags";
            }
            rule ["VkImageViewCreateInfo-image-03569"] {
                means "A view of a sampled, subsampled image has at most maxSubsampledArrayLayers layers.";
                when (image_flags.has(ImageFlags::SUBSAMPLED_EXT) && image_usage.has(Usage::SAMPLED)
                    && layers > device.limits.max_subsampled_array_layers);
                let limit = device.limits.max_subsampled_array_layers;
                cause "this view covers more layers of a subsampled image than the device can sample";
                show "layerCount comes to {layers}", "maxSubsampledArrayLayers = {limit}";
                help "set layerCount = {limit}, or fewer";
                fix "keep layerCount within maxSubsampledArrayLayers";
            }
        }
    }
}
