//! The image against the limits that the driver gives for its kind.

use super::extras::is_one_mode;
use super::format::needs_conversion;
use super::members::bad_family;
use super::shape::{has_too_many_mips, is_multisampled, obstacle_to_samples};
use super::usage::is_sound_stencil_usage;
use super::video::are_sound_profiles;
use super::{ImageSupport, remedy};
use crate::model::{Abilities, Axis, ImageCreation, ImageDesc, ImageLimits, ImageTraits, QueriedExtras, Refusals};
use crate::registry::{
    CompressionFlags, Feature, Format, FormatFeatures, HandleTypes, HandleTypesNv, ImageFlags, ImageType, Samples,
    SharingMode, Tiling, Usage,
};
use crate::rules::rules;

/// Whether asking the driver about this image would itself be a valid call, and its answer the whole truth.
pub fn may_ask_driver(device: &Abilities, creation: &ImageCreation) -> bool {
    let (image, given, formats) = (&creation.image.desc, &creation.given, &creation.image.view_formats);
    let by_modifier = image.tiling == Tiling::DRM_FORMAT_MODIFIER_EXT;
    creation.chain.is_sound()
        && image.format != Format::UNDEFINED
        && !image.is(ImageTraits::HAS_EXTERNAL_FORMAT)
        && device.allows(image.format)
        && device.allows(image.image_type)
        && device.allows(image.tiling)
        && device.allows(image.flags)
        && device.allows(image.usage)
        && device.allows(image.handle_types)
        && !image.usage.is_empty()
        && given.stencil_usage.is_none_or(|usage| is_sound_stencil_usage(device, usage))
        && given.stencil_usage2.is_none_or(|usage| is_sound_stencil_usage(device, usage))
        && (formats.is_empty() || formats.iter().all(|&format| format != Format::UNDEFINED && device.allows(format)))
        && (!by_modifier || modifier_query_is_sound(device, creation))
        && creation.queried().is_none_or(|queried| extras_are_sound(device, image.format, queried))
}

fn modifier_query_is_sound(device: &Abilities, creation: &ImageCreation) -> bool {
    let families = &creation.sharing.families.items;
    let fewest = if device.has(Feature::Maintenance11) { 1 } else { 2 };
    let shared_soundly = families.len() >= fewest && bad_family(families, device.queue_family_count()).is_none();
    !creation.modifiers().is_empty()
        && (creation.sharing.mode == SharingMode::EXCLUSIVE || shared_soundly)
        && !(creation.image.desc.flags.has(ImageFlags::MUTABLE_FORMAT) && creation.image.view_formats.is_empty())
}

fn extras_are_sound(device: &Abilities, format: Format, queried: &QueriedExtras) -> bool {
    let planes = format.facts().map(|facts| facts.planes.len().max(1));
    device.allows(queried.handle_types_nv.unwrap_or_default())
        && queried.compression.as_ref().is_none_or(|control| {
            is_one_mode(control.flags)
                && (control.flags != CompressionFlags::FIXED_RATE_EXPLICIT_EXT
                    || Some(control.rates.items.len()) == planes)
        })
        && queried.optical_flow_nv != Some(0)
        && queried.optical_flow_arm != Some(0)
        && are_sound_profiles(device, queried.video_profiles.as_deref().unwrap_or_default())
}

/// Whether the image's type has this dimension. Another rule keeps the others at 1.
#[inline]
fn has_axis(image_type: ImageType, axis: Axis) -> bool {
    axis as i32 <= image_type.0
}

fn is_ycbcr(device: &Abilities, format: Format) -> bool {
    format.facts().is_some_and(|facts| needs_conversion(device, facts))
}

/// The supported sample count nearest below `wanted`.
fn fewer_samples(wanted: Samples, supported: Samples) -> Samples {
    supported.bits().filter(|count| count.0 < wanted.0).last().unwrap_or(Samples::TYPE_1)
}

rules! {
    pub fn check(support: &ImageSupport, limits: &ImageLimits) {
        let (device, creation) = (support.case.device, support.case.creation);
        let image = &creation.image.desc;
        let ImageDesc { format, image_type, tiling, usage, flags, samples, handle_types, .. } = *image;
        let ImageLimits { samples: sample_counts, refusals, .. } = *limits;

        because "Each driver supports its own combinations of format, type, tiling, usage, flags and samples." {
            rule ["VkImageCreateInfo-imageCreateMaxMipLevels-02251"] {
                means "The driver supports this combination of format, type, tiling, usage, flags and chained structs.";
                when (refusals.has(Refusals::UNSUPPORTED) && remedy::is_unexplained(support));
                let (cause, help) = remedy::explain(support);
                cause "{cause}";
                show "pCreateInfo->format = {format}, imageType = {image_type}, tiling = {tiling}", "usage = {usage}, flags = {flags}";
                help "{help}";
                fix "make the change that the finding names, and ask vkGetPhysicalDeviceImageFormatProperties2 before creating an image";
            }
            rule ["VkImageCreateInfo-samples-02258"] {
                means "The image's sample count is one that the driver supports for its kind.";
                when (!sample_counts.has(samples) && (samples == Samples::TYPE_1
                    || (is_multisampled(image) && obstacle_to_samples(creation).is_none() && !is_ycbcr(device, format))));
                let supported_count = fewer_samples(samples, sample_counts);
                cause "the driver does not support this sample count for this kind of image";
                show "pCreateInfo->samples = {samples}", "sampleCounts = {sample_counts} for {format} with usage {usage}";
                help "set samples = {supported_count}";
                fix "choose one of the sampleCounts from vkGetPhysicalDeviceImageFormatProperties";
            }
        }

        because "Each handle type may need its own layout, so one image can serve only those that the driver groups together." {
            rule ["VkImageCreateInfo-pNext-00990"] {
                means "The image's external handle types are compatible with each other for its kind.";
                when (refusals.has(Refusals::HANDLE_TYPES));
                let compatible_types = HandleTypes(limits.compatible_handle_types);
                cause "the driver does not support this set of external handle types for this image";
                show "VkExternalMemoryImageCreateInfo::handleTypes = {handle_types}", "pCreateInfo->format = {format}, tiling = {tiling}";
                help "set handleTypes = {compatible_types}";
                fix "keep handleTypes within the compatibleHandleTypes that the driver reports";
            }
            rule ["VkImageCreateInfo-pNext-00991"] {
                means "The image's NVIDIA external handle types are compatible with each other for its kind.";
                when (refusals.has(Refusals::HANDLE_TYPES_NV));
                let given = creation.queried().and_then(|queried| queried.handle_types_nv).unwrap_or_default();
                let compatible_types = HandleTypesNv(limits.compatible_handle_types);
                cause "the driver does not support this set of external handle types for this image";
                show "VkExternalMemoryImageCreateInfoNV::handleTypes = {given}", "pCreateInfo->format = {format}, tiling = {tiling}";
                help "set handleTypes = {compatible_types}";
                fix "keep handleTypes within the compatibleHandleTypes that the driver reports";
            }
        }
    }

    pub fn check_size(device: &Abilities, image: &ImageDesc, limits: &ImageLimits) {
        let ImageDesc { format, image_type, tiling, extent, mip_levels, array_layers, .. } = *image;
        let ImageLimits { max_extent, max_mips, max_layers, .. } = *limits;

        because "Each driver supports each combination of format, type, tiling, usage and flags up to its own size." {
            rule [
                "VkImageCreateInfo-extent-02252" => Axis::Width,
                "VkImageCreateInfo-extent-02253" => Axis::Height,
                "VkImageCreateInfo-extent-02254" => Axis::Depth,
            ] {
                for (axis);
                means "The image's {axis} is within the driver's limit for its kind.";
                when (extent.along(axis) > max_extent.along(axis) && has_axis(image_type, axis));
                let limit = max_extent.along(axis);
                cause "this image's {axis} is more than the driver supports for its kind";
                show "pCreateInfo->extent = {extent}", "maxExtent = {max_extent} for {format} with {tiling}";
                help "set extent.{axis} = {limit}, or less";
                fix "keep the {axis} within the maxExtent from vkGetPhysicalDeviceImageFormatProperties";
            }
            rule ["VkImageCreateInfo-mipLevels-02255"] {
                means "The image's mips are within the driver's limit for its kind.";
                when (mip_levels > max_mips && !has_too_many_mips(image) && !is_ycbcr(device, format));
                cause "this image has more mips than the driver supports for its kind";
                show "pCreateInfo->mipLevels = {mip_levels}", "maxMipLevels = {max_mips} for {format} with {tiling}";
                help "set mipLevels = {max_mips}";
                fix "keep mipLevels within the maxMipLevels from vkGetPhysicalDeviceImageFormatProperties";
            }
            rule ["VkImageCreateInfo-arrayLayers-02256"] {
                means "The image's layers are within the driver's limit for its kind.";
                when (array_layers > max_layers && image_type != ImageType::TYPE_3D);
                cause "this image has more layers than the driver supports for its kind";
                show "pCreateInfo->arrayLayers = {array_layers}", "maxArrayLayers = {max_layers} for {format} with {tiling}";
                help "set arrayLayers = {max_layers}, and spread the rest over further images";
                fix "keep arrayLayers within the maxArrayLayers from vkGetPhysicalDeviceImageFormatProperties";
            }
        }
    }

    pub fn check_features(image: &ImageDesc, features: FormatFeatures) {
        let ImageDesc { format, tiling, usage, flags, .. } = *image;

        because "These abilities belong to a format and tiling, and the driver reports them as format features." {
            rule ["VkImageCreateInfo-imageCreateFormatFeatures-02260"] {
                means "A multi-planar image is disjoint only if its format supports that.";
                when (flags.has(ImageFlags::DISJOINT) && !features.has(FormatFeatures::DISJOINT) && format.facts().is_some_and(|facts| facts.is_multi_planar()));
                let other_flags = flags.without(ImageFlags::DISJOINT);
                cause "the planes of this format cannot be bound separately";
                show "pCreateInfo->format = {format}: no VK_FORMAT_FEATURE_DISJOINT_BIT with {tiling}";
                help "set flags = {other_flags}, and bind the image as one piece";
                fix "take VK_IMAGE_CREATE_DISJOINT_BIT out of flags, and bind the image as one piece";
            }
            rule ["VkImageCreateInfo-imageCreateFormatFeatures-09048"] {
                means "An image has host transfer usage only if its format supports that.";
                when (usage.has(Usage::HOST_TRANSFER) && !features.has(FormatFeatures::HOST_IMAGE_TRANSFER));
                let by_staging = usage.without(Usage::HOST_TRANSFER) | Usage::TRANSFER_DST;
                cause "the host cannot copy to or from an image of this format";
                show "pCreateInfo->format = {format}: no VK_FORMAT_FEATURE_2_HOST_IMAGE_TRANSFER_BIT with {tiling}";
                help "set usage = {by_staging}, and copy through a buffer";
                fix "replace host transfer usage with transfer usage, and copy through a buffer";
            }
        }
    }
}
