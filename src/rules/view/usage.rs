//! The view's usage, against the image's and against what its format can do.

use super::ViewTarget;
use crate::model::{Abilities, ImageDesc, ImageTraits, Platform, View, ViewRequest, ViewTraits};
use crate::registry::{Aspects, Extension, Feature, FormatFeatures as Can, Needs, Usage, Version};
use crate::rules::rules;

/// The bits that no command exercises through a view. A bit newer than the registry gets the benefit of the doubt.
pub const NOT_THROUGH_VIEWS: Usage = Usage::of([
    Usage::TRANSFER_SRC,
    Usage::TRANSFER_DST,
    Usage::HOST_TRANSFER,
    Usage::VIDEO_DECODE_SRC_KHR,
    Usage::VIDEO_ENCODE_DST_KHR,
    Usage::ATTACHMENT_FEEDBACK_LOOP_EXT,
    Usage::TENSOR_ALIASING_ARM,
    Usage::TILE_MEMORY_QCOM,
]);
const COLOR: Can = Can::of([Can::COLOR_ATTACHMENT, Can::LINEAR_COLOR_ATTACHMENT_NV]);
const ANY_ATTACHMENT: Can = Can::of([COLOR, Can::DEPTH_STENCIL_ATTACHMENT]);
const USAGE_STRUCT: Needs = Needs::core_or(Version::V1_1, &[Extension::KHR_maintenance2]);

pub fn origin(view: &View) -> String {
    view.usage_struct().map_or("inherited from the image".into(), |name| format!("from the view's {name}"))
}

/// Help for a view that must lose the `unwanted` usage.
pub fn narrowing_help(device: &Abilities, view: &View, unwanted: Usage) -> String {
    let kept = view.usage.without(unwanted | NOT_THROUGH_VIEWS);
    if kept.is_empty() {
        format!(
            "choose another format, tiling or usage: vkGetPhysicalDeviceFormatProperties shows which allow {unwanted}"
        )
    } else if view.is(ViewTraits::HAS_OWN_USAGE) {
        format!("set usage = {kept} in the view's chain")
    } else if device.meets(&USAGE_STRUCT) {
        format!("chain a VkImageViewUsageCreateInfo with usage = {kept} to this view")
    } else {
        format!("enable {USAGE_STRUCT}, and chain a VkImageViewUsageCreateInfo with usage = {kept} to this view")
    }
}

/// The view's usage, or none if it is unsure or holds bits that the device does not allow.
#[inline(always)]
pub fn usage_to_judge(device: &Abilities, view: &View) -> Usage {
    let malformed = view.is(ViewTraits::HAS_OWN_USAGE) && !device.allows(view.usage);
    if malformed || view.is(ViewTraits::USAGE_UNSURE) { Usage::EMPTY } else { view.usage }
}

/// The usage that the view's format features have to back.
#[inline(always)]
fn usage_to_support(device: &Abilities, target: &ViewTarget) -> Usage {
    let view = target.view;
    if !view.is(ViewTraits::FEATURES_KNOWN) || view.features.is_empty() {
        return Usage::EMPTY;
    }
    let resolved_into = target.external_format.platform == Platform::ANDROID
        && device.has(Feature::ExternalFormatResolve)
        && device.limits.null_color_attachment_with_external_format_resolve;
    let mut usage = usage_to_judge(device, view);
    if resolved_into {
        usage = usage.without(Usage::INPUT_ATTACHMENT);
    }
    // Without this feature the bit is NVIDIA's shading rate image, or is another rule's fault.
    if !device.has(Feature::AttachmentFragmentShadingRate) {
        usage = usage.without(Usage::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR);
    }
    usage
}

rules! {
    pub fn check(device: &Abilities, target: &ViewTarget, is_special: bool) {
        let ViewTarget { image, view, .. } = *target;
        let View { format, usage, features, .. } = *view;
        let (image_usage, tiling) = (image.usage, image.tiling);
        // The mask changes no value, but shows the compiler that most rows of the table below cannot apply.
        let to_support = usage_to_support(device, target) & if is_special { Usage::KNOWN } else { Usage::EVERYDAY };

        because "Transfers take the image itself; only shaders, attachments and video go through a view." {
            rule ["VkImageViewCreateInfo-image-04441"] {
                means "The image has a usage that goes through a view.";
                when (NOT_THROUGH_VIEWS.has_all(image_usage) && !image.is(ImageTraits::HAS_UNKNOWN_STRUCT));
                cause "the image has no usage that needs a view";
                show "the image's usage = {image_usage}";
                help "do without the view, or add VK_IMAGE_USAGE_SAMPLED_BIT to the image's usage: storage or attachment usage will also do";
            }
        }

        because "The driver prepares a view for every usage that it has, including all that it inherits from the image." {
            rule ["VkImageViewCreateInfo-None-02273"] {
                means "The device supports the view's format with the image's tiling.";
                when (view.is(ViewTraits::FEATURES_KNOWN) && features.is_empty());
                cause "this device does not support the view's format at all with the image's tiling";
                show "pCreateInfo->format = {format}: no format features with {tiling}";
                help "choose another format: vkGetPhysicalDeviceFormatProperties shows which have features with {tiling}";
                fix "choose a format for which vkGetPhysicalDeviceFormatProperties reports features with the image's tiling";
            }
            rule [
                "VkImageViewCreateInfo-usage-02274" => (Usage::SAMPLED, Can::SAMPLED_IMAGE, "sampled"),
                "VkImageViewCreateInfo-usage-02275" => (Usage::STORAGE, Can::STORAGE_IMAGE, "storage"),
                "VkImageViewCreateInfo-usage-08931" => (Usage::COLOR_ATTACHMENT, COLOR, "colour attachment"),
                "VkImageViewCreateInfo-usage-02277" => (Usage::DEPTH_STENCIL_ATTACHMENT, Can::DEPTH_STENCIL_ATTACHMENT, "depth/stencil attachment"),
                "VkImageViewCreateInfo-usage-08932" => (Usage::INPUT_ATTACHMENT, ANY_ATTACHMENT, "input attachment"),
                "VkImageViewCreateInfo-usage-04550" => (Usage::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR, Can::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR, "shading rate"),
                "VkImageViewCreateInfo-usage-12488" => (Usage::FRAGMENT_DENSITY_MAP_EXT, Can::FRAGMENT_DENSITY_MAP_EXT, "density map"),
                "VkImageViewCreateInfo-image-08333" => (Usage::VIDEO_DECODE_DST_KHR, Can::VIDEO_DECODE_OUTPUT_KHR, "decode output"),
                "VkImageViewCreateInfo-image-08334" => (Usage::VIDEO_DECODE_DPB_KHR, Can::VIDEO_DECODE_DPB_KHR, "decode reference"),
                "VkImageViewCreateInfo-image-08336" => (Usage::VIDEO_ENCODE_SRC_KHR, Can::VIDEO_ENCODE_INPUT_KHR, "encode input"),
                "VkImageViewCreateInfo-image-08337" => (Usage::VIDEO_ENCODE_DPB_KHR, Can::VIDEO_ENCODE_DPB_KHR, "encode reference"),
                "VkImageViewCreateInfo-usage-10259" => (Usage::VIDEO_ENCODE_QUANTIZATION_DELTA_MAP_KHR, Can::VIDEO_ENCODE_QUANTIZATION_DELTA_MAP_KHR, "quantization map"),
                "VkImageViewCreateInfo-usage-10260" => (Usage::VIDEO_ENCODE_EMPHASIS_MAP_KHR, Can::VIDEO_ENCODE_EMPHASIS_MAP_KHR, "emphasis map"),
            ] {
                for (bit, needed, role);
                means "A view with {role} usage needs a format that has {needed:#} with the image's tiling.";
                when (to_support.has(bit) && !features.has(needed));
                let verb = if view.is(ViewTraits::HAS_OWN_USAGE) { "asks for" } else { "inherits" };
                let (origin, help) = (origin(view), narrowing_help(device, view, bit));
                let missing = needed.without(Can::LINEAR_COLOR_ATTACHMENT_NV);
                cause "this view {verb} {role} usage, which its format does not support";
                show "pCreateInfo->format = {format}: no {missing:#} with {tiling}", "usage = {usage}, {origin}";
                help "{help}";
                fix "chain a VkImageViewUsageCreateInfo without {bit}, or choose a format that supports it";
            }
        }
    }

    pub fn check_own_alone(device: &Abilities, request: &ViewRequest) {
        let ViewRequest { usage, usage2, .. } = *request;

        because "A view's own usage replaces the inherited one, so there has to be exactly one, and of some use." {
            rule ["vkCreateImageView-pNext-12444"] {
                means "At most one of the two view usage structs is chained.";
                when (let (Some(usage), Some(usage2)) = (usage, usage2));
                cause "this view states its usage twice";
                show "VkImageViewUsageCreateInfo::usage = {usage}", "VkImageViewUsage2CreateInfoKHR::usage = {usage2}";
                help "take one of the two structs out of the chain";
            }
            rule ["VkImageViewUsageCreateInfo-usage-parameter"] {
                is valid_value("VkImageViewUsageCreateInfo::usage", device, usage.unwrap_or_default())
            }
            rule ["VkImageViewUsage2CreateInfoKHR-usage-parameter"] {
                is valid_value("VkImageViewUsage2CreateInfoKHR::usage", device, usage2.unwrap_or_default())
            }
            rule ["VkImageViewUsageCreateInfo-usage-requiredbitmask"] {
                is not_zero("VkImageViewUsageCreateInfo::usage", usage.is_some_and(Usage::is_empty))
            }
            rule ["VkImageViewUsage2CreateInfoKHR-usage-requiredbitmask"] {
                is not_zero("VkImageViewUsage2CreateInfoKHR::usage", usage2.is_some_and(Usage::is_empty))
            }
        }
    }

    pub fn check_own(device: &Abilities, image: &ImageDesc, view: &View) {
        let (usage, aspects) = (usage_to_judge(device, view), view.range.aspects);
        let split = image.is(ImageTraits::HAS_STENCIL_USAGE);

        because "A view can narrow its image's usage but not widen it: the image was laid out for no more." {
            rule [
                "VkImageViewCreateInfo-pNext-02662" => (false, Aspects::EMPTY, "usage", "A view"),
                "VkImageViewCreateInfo-pNext-02663" => (true, Aspects::STENCIL, "stencilUsage", "Where the image has a stencil usage, a view of its stencil"),
                "VkImageViewCreateInfo-pNext-02664" => (true, Aspects::KNOWN.without(Aspects::STENCIL), "usage", "Where the image has a stencil usage, a view of another aspect"),
            ] {
                for (when_split, covered, member, such_a_view);
                means "{such_a_view} asks for nothing beyond the image's {member}.";
                when (split == when_split && (!split || aspects.has(covered))
                    && let offered = if covered == Aspects::STENCIL { image.stencil_usage } else { image.usage }
                    && !offered.has_all(usage));
                let extra = usage.without(offered);
                let of_both = image.usage & image.stencil_usage;
                let open = if aspects.has_all(Aspects::DEPTH_STENCIL) && !of_both.is_empty() { of_both } else { offered };
                let common_usage = if usage.has(open) { usage & open } else { open };
                cause "this view asks for usage that the image's {member} does not have";
                show "the view's usage = {usage}", "the image's {member} = {offered}";
                help "set usage = {common_usage} in the view's chain, or add {extra} to the image's {member}";
                fix "narrow the usage in the view's chain, or widen the image's {member}";
            }
        }
    }
}
