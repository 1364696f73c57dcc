//! The view's format against the image's.

use super::ViewTarget;
use crate::model::{Abilities, ImageDesc, ImageTraits, Range, View, ViewRequest, count, list};
use crate::registry::format::FormatFacts;
use crate::registry::{Aspects, Feature, Format, ImageFlags};
use crate::rules::rules;

const IMMUTABLE_PLANE_HELP: &str = ", and add VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT to the image's flags";

fn identity_help(image: &ImageDesc, image_format: &FormatFacts, view_format: &FormatFacts, aspects: Aspects) -> String {
    // The image's own format never fits a plane.
    if let Some(plane) = image_format.plane(aspects).and_then(|plane| plane.format.facts()) {
        let first = if plane.is_compatible_with(view_format) {
            String::new()
        } else {
            format!("set format = {}, and ", plane.format)
        };
        return format!("{first}add VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT to the image's flags");
    }
    let otherwise = match (image_format.is_compatible_with(view_format), image.is(ImageTraits::PRESENTABLE)) {
        (false, _) => "",
        (true, false) => ", or add VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT to the image's flags",
        (true, true) => {
            ", or enable VK_KHR_swapchain_mutable_format and create the swapchain with \
             VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR, listing both formats in a VkImageFormatListCreateInfo"
        }
    };
    format!("set format = {}{otherwise}", image_format.format)
}

/// What else a view outside its image's class can do than take the image's format.
fn class_help(image_format: &FormatFacts, view_format: &FormatFacts) -> String {
    if image_format.is_compressed() && view_format.can_view_blocks_of(image_format) {
        ", or add VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT to the image's flags".into()
    } else if image_format.is_depth_or_stencil() {
        ": a depth or stencil image has views in no other format".into()
    } else {
        format!(", or another of class {}", image_format.class_name())
    }
}

/// A format whose texel is as large as a block of `compressed`.
fn texel_format_for(compressed: &FormatFacts) -> Format {
    match compressed.block_bytes {
        8 => Format::R32G32_UINT,
        16 => Format::R32G32B32A32_UINT,
        _ => compressed.format,
    }
}

/// Without planes or a format list, nothing speaks against the image's own format.
#[inline(always)]
pub fn applies(target: &ViewTarget, image_facts: &FormatFacts) -> bool {
    target.view.format != target.image.format || image_facts.is_multi_planar() || !target.view_formats.is_empty()
}

rules! {
    pub fn check(device: &Abilities, target: &ViewTarget, image_facts: &FormatFacts, view_facts: &FormatFacts) {
        let ViewTarget { image, view, view_formats, .. } = *target;
        let (image_format, format, flags) = (image.format, view.format, image.flags);
        let Range { aspects, mips, layers, .. } = view.range;
        let mutable = flags.has(ImageFlags::MUTABLE_FORMAT);
        let block_texel = flags.has(ImageFlags::BLOCK_TEXEL_VIEW_COMPATIBLE);
        let (planar, compatible) = (image_facts.is_multi_planar(), image_facts.is_compatible_with(view_facts));
        let has_layers = !View::takes_slices(image, view.view_type) || flags.has(ImageFlags::SLICES_AS_2D);
        let views_blocks = block_texel && !compatible && view_facts.can_view_blocks_of(image_facts);

        because "A view reads the image's bits as they are, and drivers compress an image that is never read in another format." {
            rule ["VkImageViewCreateInfo-image-12397"] {
                means "A view has the format of its image, unless the image was created mutable.";
                when (format != image_format && image.lacks(ImageFlags::MUTABLE_FORMAT));
                let help = identity_help(image, image_facts, view_facts, aspects);
                cause "this view's format differs from that of its image, which is not mutable";
                show "pCreateInfo->format = {format}", "the image's format = {image_format}, flags = {flags}";
                help "{help}";
                fix "use the image's format, or create the image with VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT";
            }
            rule ["VkImageViewCreateInfo-image-01761"] {
                means "A view of a mutable image has a format of the same compatibility class.";
                when (mutable && !compatible && !planar && image.lacks(ImageFlags::BLOCK_TEXEL_VIEW_COMPATIBLE));
                let (class, image_class) = (view_facts.class_name(), image_facts.class_name());
                let otherwise = class_help(image_facts, view_facts);
                cause "this view's format is not in the compatibility class of its image's";
                show "pCreateInfo->format = {format}, of class {class}", "the image's format = {image_format}, of class {image_class}";
                help "set format = {image_format}{otherwise}";
                fix "use the image's format, or another of its compatibility class";
            }
            rule ["VkImageViewCreateInfo-pNext-01585"] {
                means "Where the image has a format list, the view's format is on it.";
                when (let [listed_format, ..] = view_formats && !view_formats.contains(&format));
                let listed = list(view_formats);
                cause "this view's format is not in the image's format list";
                show "pCreateInfo->format = {format}", "VkImageFormatListCreateInfo::pViewFormats = {listed}";
                help "set format = {listed_format}, or add {format} to the image's list";
                fix "use a format from the image's list, or add the view's to it";
            }
        }

        because "In a block-texel view one texel stands for one compressed block, which lines up for a single mip only." {
            rule ["VkImageViewCreateInfo-image-01583"] {
                means "A view of a block-texel image has a compatible format, or an uncompressed one with texels the size of a block.";
                when (block_texel && !compatible && !views_blocks);
                let (size, block) = (count(view_facts.block_bytes, "byte"), count(image_facts.block_bytes, "byte"));
                let texel_format = texel_format_for(image_facts);
                cause "this view's format is neither compatible with the image's nor an uncompressed one of its block size";
                show "pCreateInfo->format = {format}: {size}", "the image's format = {image_format}: {block} a block";
                help "set format = {texel_format}, or another uncompressed format of that size";
                fix "use an uncompressed format with as many bytes in a texel as the image has in a block";
            }
            rule ["VkImageViewCreateInfo-image-07072"] {
                means "An uncompressed view of a block-texel image has one mip.";
                when (views_blocks && mips > 1);
                cause "this uncompressed view of compressed blocks covers {mips} mips";
                show "pCreateInfo->format = {format}", "levelCount comes to {mips}";
                help "set levelCount = 1, and make one view for each mip";
            }
            rule ["VkImageViewCreateInfo-image-09487"] {
                means "An uncompressed view of a block-texel image has one layer, unless the device allows more.";
                when (views_blocks && layers > 1 && has_layers && !device.limits.block_texel_view_multiple_layers);
                cause "this uncompressed view of compressed blocks covers {layers} layers";
                show "layerCount comes to {layers}", "blockTexelViewCompatibleMultipleLayers = VK_FALSE on this device";
                help "set layerCount = 1, and make one view for each layer";
            }
        }

        because "Each plane of a multi-planar image is stored like a small image with a plain format of its own." {
            rule ["VkImageViewCreateInfo-image-01586"] {
                means "A view of one plane has a format compatible with that plane's.";
                // Keeping the image's format passes the rule for immutable images, but never fits a plane.
                when ((mutable || format == image_format) && let Some(plane) = image_facts.plane(aspects)
                    && plane.format.facts().is_some_and(|facts| !facts.is_compatible_with(view_facts)));
                let (plane_format, flag_help) = (plane.format, if mutable { "" } else { IMMUTABLE_PLANE_HELP });
                cause "this view's format does not fit the plane that it selects";
                show "pCreateInfo->format = {format}", "{aspects} of {image_format} is stored as {plane_format}";
                help "set format = {plane_format}{flag_help}";
                fix "use the plane's own format, such as VK_FORMAT_R8_UNORM for 8-bit luma";
            }
            rule ["VkImageViewCreateInfo-format-12398"] {
                means "A view of a whole multi-planar image has the image's format, mutable or not.";
                when (mutable && planar && aspects == Aspects::COLOR && format != image_format);
                cause "this view covers all planes, but not in the image's format";
                show "pCreateInfo->format = {format}, aspectMask = {aspects}", "the image's format = {image_format}";
                help "set format = {image_format}, or select one plane with aspectMask";
                fix "use the image's format, or select one plane with aspectMask";
            }
            rule ["VkImageViewCreateInfo-image-13357"] {
                means "An image created for single-layer descriptor aliasing has no multi-planar views.";
                when (flags.has(ImageFlags::ALIAS_SINGLE_LAYER_DESCRIPTOR_KHR) && view_facts.is_multi_planar());
                cause "this view is multi-planar, which the image's single-layer alias flag rules out";
                show "pCreateInfo->format = {format}", "the image's flags = {flags}";
                help "take VK_IMAGE_CREATE_ALIAS_SINGLE_LAYER_DESCRIPTOR_BIT_KHR out of the image's flags";
            }
        }
    }

    pub fn check_portability(device: &Abilities, request: &ViewRequest, image_facts: &FormatFacts, view_facts: &FormatFacts) {
        let (format, image_format, components) = (request.format, image_facts.format, request.components);

        because "A portability driver runs on another graphics API, which may have no way to do this." {
            rule ["VkImageViewCreateInfo-imageViewFormatSwizzle-04465"] {
                means "Under the portability subset, a swizzle needs the imageViewFormatSwizzle feature.";
                when (device.portability_lacks(Feature::ImageViewFormatSwizzle) && !components.is_identity());
                cause "this view swizzles, which needs a portability feature that is not enabled";
                show "pCreateInfo->components = {components}";
                help "enable VkPhysicalDevicePortabilitySubsetFeaturesKHR::imageViewFormatSwizzle, or swizzle in the shader";
            }
            rule ["VkImageViewCreateInfo-imageViewFormatReinterpretation-04466"] {
                means "Under the portability subset, a format with other components needs the imageViewFormatReinterpretation feature.";
                when (device.portability_lacks(Feature::ImageViewFormatReinterpretation) && view_facts.bits != image_facts.bits);
                cause "this view's components differ in number or width from the image's";
                show "pCreateInfo->format = {format}", "the image's format = {image_format}";
                help "set format = {image_format}, or enable VkPhysicalDevicePortabilitySubsetFeaturesKHR::imageViewFormatReinterpretation";
                fix "use the image's format, or enable imageViewFormatReinterpretation";
            }
        }
    }
}
