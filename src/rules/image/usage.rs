//! What each usage demands of an image.

use super::shape::is_multisampled;
use crate::model::{Abilities, Axis, GivenStructs, ImageCreation, ImageDesc};
use crate::registry::{Aspects, Feature, ImageType, Tiling, Usage};
use crate::rules::rules;

const TRANSIENT: Usage = Usage::TRANSIENT_ATTACHMENT;
const DEPTH_STENCIL: Usage = Usage::DEPTH_STENCIL_ATTACHMENT;
const DENSITY_MAP: Usage = Usage::FRAGMENT_DENSITY_MAP_EXT;
const SHADING_RATE: Usage = Usage::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR;
const WITH_TRANSIENT: Usage = Usage::of([Usage::ATTACHMENTS, TRANSIENT]);
const WITH_TRANSIENT_STENCIL: Usage = Usage::of([DEPTH_STENCIL, Usage::INPUT_ATTACHMENT, TRANSIENT]);

/// Whether a stencil usage may be put to the driver.
pub fn is_sound_stencil_usage(device: &Abilities, usage: Usage) -> bool {
    !usage.is_empty() && device.allows(usage) && (!usage.has(TRANSIENT) || WITH_TRANSIENT_STENCIL.has_all(usage))
}

fn max_density_map(device: &Abilities, axis: Axis) -> u32 {
    device.limits.max_framebuffer.along(axis).div_ceil(device.limits.min_density_texel.along(axis).max(1))
}

rules! {
    pub fn check(device: &Abilities, image: &ImageDesc) {
        let ImageDesc { usage, extent, .. } = *image;

        because "A transient image may live only in a tile's memory, during a render pass." {
            rule ["VkImageCreateInfo-usage-00963"] {
                means "A transient image is used only as an attachment.";
                when (usage.has(TRANSIENT) && !WITH_TRANSIENT.has_all(usage & Usage::KNOWN));
                let (lasting_usage, extra) = (usage.without(TRANSIENT), usage.without(WITH_TRANSIENT));
                cause "this image is transient, but is also used outside render passes";
                show "pCreateInfo->usage = {usage}";
                help "set usage = {lasting_usage}, or drop {extra}";
                fix "drop the transient usage, or every usage that is not for an attachment";
            }
            rule ["VkImageCreateInfo-usage-00966"] {
                means "A transient image is a colour, depth/stencil or input attachment.";
                when (usage.has(TRANSIENT) && !usage.has(Usage::ATTACHMENTS));
                cause "this image is transient, but no kind of attachment";
                show "pCreateInfo->usage = {usage}";
                help "add VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT or VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT to usage";
            }
        }

        because "An attachment has to fit in a framebuffer." {
            rule ["VkImageCreateInfo-usage-00964" => Axis::Width, "VkImageCreateInfo-usage-00965" => Axis::Height] {
                for (axis);
                means "An attachment's {axis} is within the device's largest framebuffer.";
                when (usage.has(WITH_TRANSIENT) && extent.along(axis) > device.limits.max_framebuffer.along(axis));
                let (largest, limit) = (device.limits.max_framebuffer, device.limits.max_framebuffer.along(axis));
                cause "this attachment's {axis} is beyond the device's largest framebuffer";
                show "pCreateInfo->extent = {extent}, usage = {usage}", "maxFramebufferWidth and Height = {largest}";
                help "set extent.{axis} = {limit}, or less";
                fix "keep the {axis} within the device's limit for framebuffers";
            }
        }
    }

    pub fn check_special(device: &Abilities, image: &ImageDesc) {
        let ImageDesc { usage, image_type, samples, tiling, extent, .. } = *image;

        because "Fixed-function hardware reads these images, and knows only one kind of layout for each." {
            rule [
                // The specification says "flags" here, but names a usage bit.
                "VkImageCreateInfo-flags-02557" => (DENSITY_MAP, "density map"),
                "VkImageCreateInfo-imageType-02082" => (SHADING_RATE, "shading rate image"),
                "VkImageCreateInfo-usage-10252" => (Usage::VIDEO_ENCODE_MAPS, "quantization map"),
            ] {
                for (bits, role);
                means "A {role} is 2D.";
                when (usage.has(bits) && matches!(image_type, ImageType::TYPE_1D | ImageType::TYPE_3D));
                cause "a {role} must be 2D";
                show "pCreateInfo->imageType = {image_type}, usage = {usage}";
                help "make the image VK_IMAGE_TYPE_2D";
            }
            rule [
                "VkImageCreateInfo-samples-02558" => (DENSITY_MAP, "density map"),
                "VkImageCreateInfo-samples-02083" => (SHADING_RATE, "shading rate image"),
                "VkImageCreateInfo-usage-10253" => (Usage::VIDEO_ENCODE_MAPS, "quantization map"),
            ] {
                for (bits, role);
                means "A {role} has one sample.";
                when (usage.has(bits) && is_multisampled(image));
                cause "a {role} cannot be multisampled";
                show "pCreateInfo->samples = {samples}, usage = {usage}";
                help "set samples = VK_SAMPLE_COUNT_1_BIT";
            }
            rule ["VkImageCreateInfo-shadingRateImage-07727"] {
                means "With NVIDIA's shadingRateImage feature, a shading rate image has optimal tiling.";
                when (usage.has(SHADING_RATE) && device.has(Feature::ShadingRateImage) && tiling != Tiling::OPTIMAL && device.understands(tiling));
                cause "a shading rate image must have optimal tiling";
                show "pCreateInfo->tiling = {tiling}, usage = {usage}";
                help "set tiling = VK_IMAGE_TILING_OPTIMAL";
            }
            rule ["VkImageCreateInfo-usage-04992"] {
                means "An invocation mask has linear tiling.";
                when (usage.has(Usage::INVOCATION_MASK_HUAWEI) && tiling != Tiling::LINEAR && device.understands(tiling));
                cause "an invocation mask must have linear tiling";
                show "pCreateInfo->tiling = {tiling}, usage = {usage}";
                help "set tiling = VK_IMAGE_TILING_LINEAR";
            }
            rule ["VkImageCreateInfo-tiling-09711"] {
                means "An image that aliases a tensor is not linear.";
                when (usage.has(Usage::TENSOR_ALIASING_ARM) && tiling == Tiling::LINEAR);
                cause "a linear image cannot have tensor aliasing usage";
                show "pCreateInfo->tiling = {tiling}, usage = {usage}";
                help "set tiling = VK_IMAGE_TILING_OPTIMAL, or drop VK_IMAGE_USAGE_TENSOR_ALIASING_BIT_ARM";
            }
            rule [
                "VkImageCreateInfo-fragmentDensityMapOffset-06514" => Axis::Width,
                "VkImageCreateInfo-fragmentDensityMapOffset-06515" => Axis::Height,
            ] {
                for (axis);
                means "Without the fragmentDensityMapOffset feature, a density map's {axis} covers at most the largest framebuffer.";
                when (usage.has(DENSITY_MAP) && !device.has(Feature::FragmentDensityMapOffset) && extent.along(axis) > max_density_map(device, axis));
                let (limit, texel) = (max_density_map(device, axis), device.limits.min_density_texel);
                cause "this density map's {axis} covers more than the largest framebuffer";
                show "pCreateInfo->extent = {extent}", "minFragmentDensityTexelSize = {texel}";
                help "set extent.{axis} = {limit}, or less";
                fix "keep the {axis} within the largest framebuffer's divided by minFragmentDensityTexelSize, rounded up";
            }
        }

        because "A usage that can cost performance is offered only to programs that ask for its feature." {
            rule [
                "VkImageCreateInfo-usage-10245" => (Usage::HOST_TRANSFER, Feature::HostImageCopy),
                "VkImageCreateInfo-tileMemoryHeap-10766" => (Usage::TILE_MEMORY_QCOM, Feature::TileMemoryHeap),
                "VkImageCreateInfo-usage-10251" => (Usage::VIDEO_ENCODE_MAPS, Feature::VideoEncodeQuantizationMap),
            ] {
                for (bits, feature);
                means "{bits:#} needs {feature}.";
                when (usage.has(bits) && !device.has(feature));
                let used = usage & bits;
                cause "{used} needs a feature that is not enabled";
                show "pCreateInfo->usage = {usage}";
                help "enable {feature}, or drop that usage";
            }
        }
    }

    pub fn check_stencil_alone(narrow: Option<Usage>, wide: Option<Usage>) {
        because "The stencil aspect may have its own usage, but shares attachments and memory with the depth aspect." {
            rule ["VkImageStencilUsageCreateInfo-stencilUsage-requiredbitmask"] {
                is not_zero("VkImageStencilUsageCreateInfo::stencilUsage", narrow.is_some_and(Usage::is_empty))
            }
            rule ["VkImageStencilUsage2CreateInfoKHR-stencilUsage-requiredbitmask"] {
                is not_zero("VkImageStencilUsage2CreateInfoKHR::stencilUsage", wide.is_some_and(Usage::is_empty))
            }
            rule [
                "VkImageStencilUsageCreateInfo-stencilUsage-02539" => false,
                "VkImageStencilUsage2CreateInfoKHR-stencilUsage-12443" => true,
            ] {
                for (is_wide);
                means "A transient stencil aspect is used only as a depth/stencil or input attachment.";
                when (let Some(given) = if is_wide { wide } else { narrow }
                    && given.has(TRANSIENT) && !WITH_TRANSIENT_STENCIL.has_all(given & Usage::KNOWN));
                let attachment_usage = given & WITH_TRANSIENT_STENCIL;
                cause "the stencil aspect is transient, but is also used outside render passes";
                show "stencilUsage = {given}";
                help "set stencilUsage = {attachment_usage}";
                fix "keep only depth/stencil and input attachment usage beside the transient bit";
            }
        }
    }

    pub fn check_stencil(device: &Abilities, creation: &ImageCreation) {
        let image = &creation.image.desc;
        let ImageDesc { usage, stencil_usage, extent, .. } = *image;
        let GivenStructs { stencil_usage: narrow, stencil_usage2: wide, .. } = creation.given;
        let has_stencil = image.format.facts().is_some_and(|facts| facts.aspects.has(Aspects::DEPTH_STENCIL));
        let comparable = has_stencil && !stencil_usage.is_empty() && !usage.is_empty();

        because "The stencil aspect may have its own usage, but shares attachments and memory with the depth aspect." {
            rule ["VkImageCreateInfo-pNext-12442"] {
                means "At most one of the two stencil usage structs is chained.";
                when (let (Some(narrow), Some(wide)) = (narrow, wide));
                cause "this image states its stencil usage twice";
                show "VkImageStencilUsageCreateInfo::stencilUsage = {narrow}", "VkImageStencilUsage2CreateInfoKHR::stencilUsage = {wide}";
                help "take one of the two structs out of the chain";
            }
            rule ["VkImageStencilUsageCreateInfo-stencilUsage-parameter"] {
                is valid_value("VkImageStencilUsageCreateInfo::stencilUsage", device, narrow.unwrap_or_default())
            }
            rule ["VkImageStencilUsage2CreateInfoKHR-stencilUsage-parameter"] {
                is valid_value("VkImageStencilUsage2CreateInfoKHR::stencilUsage", device, wide.unwrap_or_default())
            }
            rule [
                "VkImageCreateInfo-format-02795" => (DEPTH_STENCIL, true, "usage", "stencilUsage"),
                "VkImageCreateInfo-format-02796" => (DEPTH_STENCIL, false, "stencilUsage", "usage"),
                "VkImageCreateInfo-format-02797" => (TRANSIENT, true, "usage", "stencilUsage"),
                "VkImageCreateInfo-format-02798" => (TRANSIENT, false, "stencilUsage", "usage"),
            ] {
                for (bit, in_usage, having, lacking);
                means "Where {having} has {bit}, {lacking} has it too.";
                when (comparable && usage.has(bit) == in_usage && stencil_usage.has(bit) != in_usage);
                cause "only one of the depth and stencil aspects has {bit}";
                show "pCreateInfo->usage = {usage}", "stencilUsage = {stencil_usage}";
                help "add {bit} to {lacking}, or take {bit} out of {having}";
            }
            rule ["VkImageCreateInfo-Format-02536" => Axis::Width, "VkImageCreateInfo-format-02537" => Axis::Height] {
                for (axis);
                means "A stencil input attachment's {axis} is within the device's largest framebuffer.";
                when (has_stencil && stencil_usage.has(Usage::INPUT_ATTACHMENT) && extent.along(axis) > device.limits.max_framebuffer.along(axis));
                let limit = device.limits.max_framebuffer.along(axis);
                cause "this stencil input attachment's {axis} is beyond the device's largest framebuffer";
                show "pCreateInfo->extent = {extent}", "stencilUsage = {stencil_usage}";
                help "set extent.{axis} = {limit}, or less";
                fix "keep the {axis} within the device's limit for framebuffers";
            }
            rule ["VkImageCreateInfo-format-02538"] {
                is needs_feature("Storage usage for multisampled stencil", has_stencil && stencil_usage.has(Usage::STORAGE) && is_multisampled(image), device, Feature::ShaderStorageImageMultisample)
            }
        }
    }
}
