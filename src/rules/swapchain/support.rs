//! A swapchain's images against what the driver supports of any image.

use super::SwapchainSupport;
use crate::model::{Extent, ImageDesc, ImageLimits, Refusals};
use crate::registry::Usage;
use crate::rules::rules;

/// The most of the usage that the driver accepts, gathered a bit at a time.
fn supported_usage(case: &SwapchainSupport) -> Usage {
    let is_accepted = |usage| {
        (case.ask)(&ImageDesc { usage, stencil_usage: usage, ..*case.image })
            .is_some_and(|limits| !limits.refusals.has(Refusals::UNSUPPORTED))
    };
    case.image.usage.bits().fold(Usage::EMPTY, |kept, bit| if is_accepted(kept | bit) { kept | bit } else { kept })
}

/// The cause and the help.
fn explain(case: &SwapchainSupport, limits: &ImageLimits) -> (String, String) {
    let ImageDesc { format, usage, extent, array_layers, .. } = *case.image;
    if limits.refusals.has(Refusals::UNSUPPORTED) {
        return match supported_usage(case) {
            Usage::EMPTY => (
                format!("the driver does not support {format} with this usage and these flags"),
                "choose another of the surface's formats: vkGetPhysicalDeviceImageFormatProperties tells which will do"
                    .into(),
            ),
            kept => (
                format!("the driver does not support {} for {format}", usage.without(kept)),
                format!("set imageUsage = {kept}, or choose another of the surface's formats"),
            ),
        };
    }
    let (Extent { width, height, .. }, layers) = (extent.min(limits.max_extent), array_layers.min(limits.max_layers));
    (
        "these images are larger than the driver supports for their format and usage".into(),
        format!("set imageExtent.width = {width}, imageExtent.height = {height} and imageArrayLayers = {layers}"),
    )
}

rules! {
    pub fn check(case: &SwapchainSupport, limits: &ImageLimits) {
        let ImageDesc { format, usage, flags, extent, array_layers, .. } = *case.image;
        let is_too_large = extent.width > limits.max_extent.width || extent.height > limits.max_extent.height || array_layers > limits.max_layers;

        because "A surface lists its formats and its usages apart, so the driver may still not support one with the other." {
            rule ["VkSwapchainCreateInfoKHR-imageFormat-01778"] {
                means "The driver supports the images that the swapchain implies.";
                when (limits.refusals.has(Refusals::UNSUPPORTED) || is_too_large);
                let (cause, help) = explain(case, limits);
                cause "{cause}";
                show "pCreateInfo->imageFormat = {format}, imageExtent = {extent}, imageArrayLayers = {array_layers}", "imageUsage = {usage}, and the images' flags = {flags}";
                help "{help}";
                fix "ask vkGetPhysicalDeviceImageFormatProperties about the format and usage; sRGB formats seldom allow storage";
            }
        }
    }
}
