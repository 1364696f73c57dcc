//! Views with Y'CbCr formats, conversions and external formats.

use super::{CreateView, ViewTarget};
use crate::model::{Platform, ViewRequest, ViewTraits};
use crate::registry::format::FormatFacts;
use crate::registry::{Feature, Format, Usage, Version};
use crate::rules::rules;

rules! {
    pub fn check(case: &CreateView, target: &ViewTarget, facts: &FormatFacts) {
        let (device, &ViewRequest { format, components, .. }) = (case.device, case.request);
        let (view, extent) = (target.view, target.image.extent);

        because "A conversion is compiled into the sampling code for one format, and brings its own swizzle." {
            rule ["VkImageViewCreateInfo-format-06415"] {
                means "A sampled view with a Y'CbCr format has a conversion.";
                when (facts.needs_conversion && case.conversion.is_none() && !device.samples_without_conversion(format)
                    && view.usage.has(Usage::SAMPLED) && !view.is(ViewTraits::USAGE_UNSURE));
                let usage = view.usage;
                cause "this view's format can be sampled only through a Y'CbCr conversion, and it has none";
                show "pCreateInfo->format = {format}", "usage = {usage}";
                help "chain a VkSamplerYcbcrConversionInfo with a conversion created for {format}";
                fix "chain a VkSamplerYcbcrConversionInfo with a conversion created for the view's format";
            }
            rule ["VkImageViewCreateInfo-pNext-01970"] {
                means "A view with a conversion has the identity swizzle.";
                when (case.conversion.is_some_and(|conversion| !conversion.is_null()) && !components.is_identity());
                cause "this view has both a Y'CbCr conversion and a swizzle";
                show "pCreateInfo->components = {components}";
                help "set components = VK_COMPONENT_SWIZZLE_IDENTITY throughout, and swizzle in the conversion instead";
            }
            rule ["VkImageViewCreateInfo-pNext-06658"] {
                means "A view has the format of its conversion.";
                when (let Some(conversion) = target.conversion && conversion.format != format);
                let converted = conversion.format;
                cause "this view's conversion was created for another format";
                show "pCreateInfo->format = {format}", "the conversion's format = {converted}";
                help "chain a conversion created for {format}";
                fix "chain a conversion created for the view's format";
            }
        }

        because "Subsampled formats store one chroma sample for each pair of texels." {
            rule ["VkImageViewCreateInfo-format-04714"] {
                means "A 422 or 420 view needs an image of even width.";
                when (facts.half_width && extent.width % 2 == 1);
                let even_width = u64::from(extent.width) + 1;
                cause "this view's format halves the chroma width, but the image's width is odd";
                show "pCreateInfo->format = {format}", "the image's extent = {extent}";
                help "create the image with a width of {even_width}";
                fix "create the image with an even width";
            }
            rule ["VkImageViewCreateInfo-format-04715"] {
                means "A 420 view needs an image of even height.";
                when (facts.half_height && extent.height % 2 == 1);
                let even_height = u64::from(extent.height) + 1;
                cause "this view's format halves the chroma height, but the image's height is odd";
                show "pCreateInfo->format = {format}", "the image's extent = {extent}";
                help "create the image with a height of {even_height}";
                fix "create the image with an even height";
            }
        }

        because "These formats came after the other Y'CbCr formats, behind a feature." {
            rule ["VkImageViewCreateInfo-None-12280"] {
                means "Before Vulkan 1.3, a two-plane 444 view needs the ycbcr2plane444Formats feature.";
                when (facts.is_two_plane_444() && device.supported_version < Version::V1_3 && !device.has(Feature::Ycbcr2plane444Formats));
                let feature = Feature::Ycbcr2plane444Formats;
                cause "two-plane 444 formats need a feature that is not enabled";
                show "pCreateInfo->format = {format}";
                help "enable {feature}";
                fix "enable ycbcr2plane444Formats, or Vulkan 1.3";
            }
        }
    }

    pub fn check_external(case: &CreateView, target: &ViewTarget) {
        let ViewRequest { format, components, .. } = *case.request;
        let external = target.external_format;
        let unconverted = case.conversion.is_none() || target.conversion.is_some_and(|c| c.external_format != external);

        because "Only the platform knows an external format's layout, so its conversion alone says how to read it." {
            rule ["VkImageViewCreateInfo-image-02399" => Platform::ANDROID, "VkImageViewCreateInfo-image-08957" => Platform::QNX] {
                for (platform);
                means "A view of an image with a {platform} has no format of its own.";
                when (external.platform == platform && format != Format::UNDEFINED);
                cause "this view names a format, but its image has an external one";
                show "pCreateInfo->format = {format}", "the image's {external}";
                help "set format = VK_FORMAT_UNDEFINED";
            }
            rule ["VkImageViewCreateInfo-image-02400" => Platform::ANDROID, "VkImageViewCreateInfo-image-08958" => Platform::QNX] {
                for (platform);
                means "A view of an image with a {platform} has a conversion for that same external format.";
                when (external.platform == platform && unconverted);
                let conversion = target.conversion.map_or("none".into(), ToString::to_string);
                cause "this view has no conversion for its image's external format";
                show "the image's {external}", "the view's conversion: {conversion}";
                help "chain a VkSamplerYcbcrConversionInfo with a conversion created with {external}";
                fix "chain a VkSamplerYcbcrConversionInfo with a conversion created with the image's external format";
            }
            rule ["VkImageViewCreateInfo-image-02401" => Platform::ANDROID, "VkImageViewCreateInfo-image-08959" => Platform::QNX] {
                for (platform);
                means "A view of an image with a {platform} has the identity swizzle.";
                when (external.platform == platform && !components.is_identity());
                cause "this view swizzles an image with an external format";
                show "pCreateInfo->components = {components}", "the image's {external}";
                help "set components = VK_COMPONENT_SWIZZLE_IDENTITY throughout";
            }
        }
    }
}
