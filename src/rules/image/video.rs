//! Images for video decoding and encoding.

use ash::vk::TaggedStructure;

use crate::model::{Abilities, Axis, ImageCreation, ImageDesc, ImageLimits, Refusals, VideoProfile};
use crate::registry::structs::VideoEncodeProfileRgbConversionInfoVALVE;
use crate::registry::{Codecs, EncodeCapabilities, Feature, ImageFlags, Usage};
use crate::rules::rules;

const INDEPENDENT: ImageFlags = ImageFlags::VIDEO_PROFILE_INDEPENDENT_KHR;
const ANY_VIDEO: Usage = Usage::of([Usage::VIDEO_DECODE, Usage::VIDEO_ENCODE, Usage::VIDEO_ENCODE_MAPS]);
const NEEDS_ITS_ENCODER: Usage = Usage::of([Usage::VIDEO_ENCODE_MAPS, Usage::VIDEO_ENCODE_DPB_KHR]);

#[inline(always)]
pub fn applies(creation: &ImageCreation) -> bool {
    creation.image.desc.usage.has(ANY_VIDEO) || !creation.video_profiles().is_empty()
}

/// Whether the profiles may be put to the driver.
pub fn are_sound_profiles(device: &Abilities, profiles: &[VideoProfile]) -> bool {
    const MONOCHROME: u32 = 1;
    let is_sound = |profile: &VideoProfile| {
        let [subsampling, luma_depth, chroma_depth] = profile.picture;
        [profile.operation.0, subsampling, luma_depth].into_iter().all(u32::is_power_of_two)
            && (subsampling == MONOCHROME || chroma_depth.is_power_of_two())
            && device.allows(profile.operation)
            // Drivers read the codec's own struct without looking whether it is there.
            && !profile.parts.is_empty()
            && (device.has(Feature::VideoEncodeRgbConversion) || !converts_rgb(profile))
    };
    profiles.iter().all(is_sound) && profiles.iter().filter(|p| p.operation.has(Codecs::ANY_DECODE)).count() <= 1
}

fn converts_rgb(profile: &VideoProfile) -> bool {
    profile.parts.iter().any(|part| part.0.0 == VideoEncodeProfileRgbConversionInfoVALVE::STRUCTURE_TYPE.as_raw())
}

rules! {
    pub fn check(device: &Abilities, creation: &ImageCreation) {
        let image = &creation.image.desc;
        let (ImageDesc { usage, flags, .. }, profiles) = (*image, creation.video_profiles());
        let operations = profiles.iter().fold(Codecs::EMPTY, |all, profile| all | profile.operation);

        because "Each codec wants its own alignment and layout, so the driver has to know the profiles up front." {
            rule [
                "VkImageCreateInfo-usage-04815" => (Usage::VIDEO_DECODE, Codecs::ANY_DECODE, "decode"),
                "VkImageCreateInfo-usage-04816" => (Usage::VIDEO_ENCODE, Codecs::ANY_ENCODE, "encode"),
            ] {
                for (bits, codecs, direction);
                means "An image with video {direction} usage lists a profile to {direction} with, unless it is profile independent.";
                when (usage.has(bits) && image.lacks(INDEPENDENT) && !operations.has(codecs));
                cause "this image has video {direction} usage, but no profile to {direction} with";
                show "pCreateInfo->usage = {usage}", "videoCodecOperation of all its profiles = {operations}";
                help "chain a VkVideoProfileListInfoKHR with the session's profile";
            }
            rule ["VkImageCreateInfo-flags-08329"] {
                means "A profile independent decode reference is also a decode output.";
                when (flags.has(INDEPENDENT) && usage.has(Usage::VIDEO_DECODE_DPB_KHR) && !usage.has(Usage::VIDEO_DECODE_DST_KHR));
                cause "an image that is only a decode reference cannot be profile independent";
                show "pCreateInfo->flags = {flags}, usage = {usage}";
                help "drop VK_IMAGE_CREATE_VIDEO_PROFILE_INDEPENDENT_BIT_KHR and list its profile";
            }
            rule ["VkImageCreateInfo-flags-08331"] {
                means "Encode references and quantization maps are not profile independent.";
                when (flags.has(INDEPENDENT) && usage.has(NEEDS_ITS_ENCODER));
                cause "an encode reference or quantization map cannot be profile independent";
                show "pCreateInfo->flags = {flags}, usage = {usage}";
                help "drop VK_IMAGE_CREATE_VIDEO_PROFILE_INDEPENDENT_BIT_KHR and list its profile";
            }
            rule ["VkImageCreateInfo-usage-10254"] {
                means "A quantization map lists exactly one profile, which encodes.";
                when (usage.has(Usage::VIDEO_ENCODE_MAPS) && !(profiles.len() == 1 && operations.has(Codecs::ANY_ENCODE)));
                let count = profiles.len();
                cause "this quantization map does not have exactly one encode profile";
                show "profileCount = {count}, with operations {operations}";
                help "chain a VkVideoProfileListInfoKHR with the encode session's profile alone";
            }
            rule ["VkImageCreateInfo-pNext-10784"] {
                is needs_feature("A VP9 decode profile", operations.has(Codecs::DECODE_VP9_KHR), device, Feature::VideoDecodeVP9)
            }
            rule ["VkImageCreateInfo-pNext-10250"] {
                is needs_feature("An AV1 encode profile", operations.has(Codecs::ENCODE_AV1_KHR), device, Feature::VideoEncodeAV1)
            }
            rule ["VkImageCreateInfo-pNext-10920"] {
                is needs_feature("VkVideoEncodeProfileRgbConversionInfoVALVE", profiles.iter().any(converts_rgb), device, Feature::VideoEncodeRgbConversion)
            }
        }
    }

    pub fn check_support(creation: &ImageCreation, limits: &ImageLimits) {
        let ImageDesc { usage, flags, format, tiling, extent, .. } = creation.image.desc;
        let (capabilities, largest) = (limits.encode_capabilities, limits.max_quantization_map);

        because "Video hardware works with the few kinds of image that it reports for each profile." {
            rule ["VkImageCreateInfo-pNext-06811"] {
                means "The image is one of the kinds that the driver lists for its video profiles.";
                when (limits.refusals.has(Refusals::VIDEO_FORMAT));
                cause "the driver lists no such image for these video profiles";
                show "pCreateInfo->format = {format}, tiling = {tiling}", "usage = {usage}, flags = {flags}";
                help "take the format, type, tiling, flags and usage from one entry of vkGetPhysicalDeviceVideoFormatPropertiesKHR";
            }
            rule [
                "VkImageCreateInfo-usage-10255" => (Usage::VIDEO_ENCODE_QUANTIZATION_DELTA_MAP_KHR, EncodeCapabilities::QUANTIZATION_DELTA_MAP_KHR),
                "VkImageCreateInfo-usage-10256" => (Usage::VIDEO_ENCODE_EMPHASIS_MAP_KHR, EncodeCapabilities::EMPHASIS_MAP_KHR),
            ] {
                for (bit, capability);
                means "{bit} needs a profile with {capability}.";
                when (usage.has(bit) && !capabilities.has(capability));
                cause "the encoder for this profile takes no such map";
                show "pCreateInfo->usage = {usage}", "VkVideoEncodeCapabilitiesKHR::flags = {capabilities}";
                help "encode without the map, or choose another profile: the map needs {capability}";
            }
            rule ["VkImageCreateInfo-usage-10257" => Axis::Width, "VkImageCreateInfo-usage-10258" => Axis::Height] {
                for (axis);
                means "A quantization map's {axis} is within the profile's maxQuantizationMapExtent.";
                when (usage.has(Usage::VIDEO_ENCODE_MAPS) && extent.along(axis) > largest.along(axis) && largest.along(axis) > 0);
                let limit = largest.along(axis);
                cause "this quantization map's {axis} is more than the encoder takes";
                show "pCreateInfo->extent = {extent}", "maxQuantizationMapExtent = {largest}";
                help "set extent.{axis} = {limit}, or less";
                fix "keep the {axis} within the profile's maxQuantizationMapExtent";
            }
        }
    }
}
