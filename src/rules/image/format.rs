//! What an image's format demands of it, and its list of view formats.

use super::shape::is_multisampled;
use crate::model::{Abilities, Axis, ImageDesc, ImageRequest, ImageTraits, list};
use crate::registry::format::{Compression, FormatFacts};
use crate::registry::{Feature, Format, ImageFlags, ImageType, Version};
use crate::rules::rules;

const PVRTC1: [Format; 4] = [
    Format::PVRTC1_2BPP_UNORM_BLOCK_IMG,
    Format::PVRTC1_4BPP_UNORM_BLOCK_IMG,
    Format::PVRTC1_2BPP_SRGB_BLOCK_IMG,
    Format::PVRTC1_4BPP_SRGB_BLOCK_IMG,
];

#[inline]
pub fn needs_conversion(device: &Abilities, facts: &FormatFacts) -> bool {
    facts.needs_conversion && !device.samples_without_conversion(facts.format)
}

/// The first well-formed entry of the list that no view of the image could have.
fn unusable_format(device: &Abilities, image: &ImageRequest, facts: &FormatFacts) -> Option<Format> {
    let block_texel = !image.desc.lacks(ImageFlags::BLOCK_TEXEL_VIEW_COMPATIBLE);
    let fits = |listed: &FormatFacts| {
        let fits_plane =
            facts.planes.iter().filter_map(|plane| plane.format.facts()).any(|plane| plane.is_compatible_with(listed));
        facts.is_compatible_with(listed) || fits_plane || (block_texel && listed.can_view_blocks_of(facts))
    };
    let well_formed = image.view_formats.iter().filter(|&&format| format != Format::UNDEFINED && device.allows(format));
    well_formed.copied().find(|format| format.facts().is_some_and(|listed| !fits(listed)))
}

rules! {
    pub fn check(device: &Abilities, image: &ImageDesc, facts: &FormatFacts) {
        let ImageDesc { format, image_type, extent, mip_levels, samples, .. } = *image;
        let ycbcr = needs_conversion(device, facts);

        because "The driver needs a format, Vulkan's or the platform's, to lay the image out." {
            rule ["VkImageCreateInfo-pNext-01975"] {
                means "An image without an external format has a format.";
                when (format == Format::UNDEFINED && !image.is(ImageTraits::HAS_EXTERNAL_FORMAT) && !image.is(ImageTraits::HAS_UNKNOWN_STRUCT));
                cause "this image has no format";
                show "pCreateInfo->format = {format}";
                help "choose a format: a failed search for a supported one often ends in VK_FORMAT_UNDEFINED";
            }
            rule ["VkImageCreateInfo-None-12279"] {
                is needs_feature("Before Vulkan 1.3, a two-plane 444 format", facts.is_two_plane_444() && device.supported_version < Version::V1_3, device, Feature::Ycbcr2plane444Formats)
            }
        }

        because "Y'CbCr formats are for flat video pictures, with one chroma sample for each pair of texels where they subsample." {
            rule ["VkImageCreateInfo-format-06410"] {
                means "A Y'CbCr image has one mip.";
                when (ycbcr && mip_levels > 1);
                cause "a Y'CbCr image cannot have mips";
                show "pCreateInfo->format = {format}, mipLevels = {mip_levels}";
                help "set mipLevels = 1";
            }
            rule ["VkImageCreateInfo-format-06411"] {
                means "A Y'CbCr image has one sample.";
                when (ycbcr && is_multisampled(image));
                cause "a Y'CbCr image cannot be multisampled";
                show "pCreateInfo->format = {format}, samples = {samples}";
                help "set samples = VK_SAMPLE_COUNT_1_BIT";
            }
            rule ["VkImageCreateInfo-format-06412"] {
                means "A Y'CbCr image is 2D.";
                when (ycbcr && matches!(image_type, ImageType::TYPE_1D | ImageType::TYPE_3D));
                cause "a Y'CbCr image must be 2D";
                show "pCreateInfo->format = {format}, imageType = {image_type}";
                help "make the image VK_IMAGE_TYPE_2D";
            }
            rule ["VkImageCreateInfo-format-04712" => (Axis::Width, "422 or 420"), "VkImageCreateInfo-format-04713" => (Axis::Height, "420")] {
                for (axis, sampling);
                means "A {sampling} image has an even {axis}.";
                when (ycbcr && extent.along(axis) % 2 == 1 && if axis == Axis::Width { facts.half_width } else { facts.half_height });
                let even = u64::from(extent.along(axis)) + 1;
                cause "this format halves the chroma {axis}, but the image's {axis} is odd";
                show "pCreateInfo->format = {format}, extent = {extent}";
                help "set extent.{axis} = {even}";
                fix "round the {axis} up to an even number";
            }
        }

        because "PVRTC1 blends each block with its neighbours, wrapping around at powers of two." {
            rule ["VkImageCreateInfo-format-09583" => Axis::Width, "VkImageCreateInfo-format-09584" => Axis::Height] {
                for (axis);
                means "A PVRTC1 image's {axis} is a power of two.";
                when (facts.compression == Compression::Pvrtc && PVRTC1.contains(&format) && extent.along(axis).count_ones() > 1);
                let power_of_two = u64::from(extent.along(axis)).next_power_of_two();
                cause "this PVRTC1 image's {axis} is not a power of two";
                show "pCreateInfo->format = {format}, extent = {extent}";
                help "set extent.{axis} = {power_of_two}";
                fix "round the {axis} up to a power of two";
            }
        }
    }

    /// `disallowed` is a listed format that the device may not be given.
    pub fn check_list_alone(formats: &[Format], count: u32, disallowed: Option<Format>) {
        because "The format list promises which formats the views will have, so that the driver can still compress the image." {
            rule ["VkImageFormatListCreateInfo-pViewFormats-parameter"] {
                means "pViewFormats points to viewFormatCount formats that the device may be given.";
                when ((count > 0 && formats.is_empty()) || disallowed.is_some());
                let fault = disallowed.map_or("is null".into(), |listed| format!("holds {listed}, which nothing enabled defines"));
                let help = disallowed.map_or("point pViewFormats at the array".into(), |listed| format!("take {listed} out of the list"));
                cause "the format list {fault}";
                show "VkImageFormatListCreateInfo::viewFormatCount = {count}";
                help "{help}";
                fix "point pViewFormats at viewFormatCount formats of the Vulkan version and extensions in use";
            }
            rule ["VkImageFormatListCreateInfo-viewFormatCount-09540"] {
                means "The format list does not hold VK_FORMAT_UNDEFINED.";
                when (formats.contains(&Format::UNDEFINED));
                let listed = list(formats);
                cause "the format list holds VK_FORMAT_UNDEFINED";
                show "VkImageFormatListCreateInfo::pViewFormats = {listed}";
                help "take VK_FORMAT_UNDEFINED out of the list: viewFormatCount should count only the entries that you filled in";
            }
        }
    }

    pub fn check_list(device: &Abilities, image: &ImageRequest, count: u32, facts: &FormatFacts) {
        let (formats, ImageDesc { format, flags, .. }) = (&image.view_formats, image.desc);
        let mutable = !image.desc.lacks(ImageFlags::MUTABLE_FORMAT);

        because "The format list promises which formats the views will have, so that the driver can still compress the image." {
            rule ["VkImageCreateInfo-flags-04738"] {
                means "An image that lists several view formats is mutable.";
                when (count > 1 && !mutable);
                let with_mutable = flags | ImageFlags::MUTABLE_FORMAT;
                cause "this image lists {count} view formats, but is not mutable";
                show "pCreateInfo->flags = {flags}", "VkImageFormatListCreateInfo::viewFormatCount = {count}";
                help "set flags = {with_mutable}";
                fix "add VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT to flags";
            }
            rule [
                "VkImageCreateInfo-pNext-06722" => (false, "the image's format, or the size of its blocks"),
                "VkImageCreateInfo-pNext-10062" => (true, "a plane of the image"),
            ] {
                for (planar, what);
                means "Each listed view format fits {what}.";
                when (facts.is_multi_planar() == planar && (mutable || !planar) && format != Format::UNDEFINED
                    && let Some(unusable) = unusable_format(device, image, facts));
                let (listed, class) = (list(formats), facts.class_name());
                cause "no view of this image could have the listed format {unusable}";
                show "pCreateInfo->format = {format}, of class {class}", "VkImageFormatListCreateInfo::pViewFormats = {listed}";
                help "take {unusable} out of the list";
                fix "take the formats that do not fit out of the list";
            }
        }
    }
}
