//! What is wrong with a swapchain on any surface.

use crate::model::{Abilities, ImageDesc, ImageTraits, SwapchainRequest, list};
use crate::registry::{Format, SwapchainFlags};
use crate::rules::rules;

/// The first listed format that no view of the images could have.
fn incompatible_format(device: &Abilities, request: &SwapchainRequest) -> Option<Format> {
    let facts_of = |format: Format| format.facts().filter(|_| format != Format::UNDEFINED && device.allows(format));
    let own = facts_of(request.image.format)?;
    let mut listed = request.view_formats.items.iter().copied();
    listed.find(|&format| facts_of(format).is_some_and(|facts| !own.is_compatible_with(facts)))
}

rules! {
    pub fn check(device: &Abilities, request: &SwapchainRequest) {
        let (ImageDesc { format, extent, array_layers, .. }, flags) = (request.image, request.flags);
        let (formats, listed_count) = (&request.view_formats.items, request.view_formats.count);
        let mutable = flags.has(SwapchainFlags::MUTABLE_FORMAT_KHR);
        let is_certain = !request.image.is(ImageTraits::HAS_UNKNOWN_STRUCT);

        because "An image has at least one texel and one layer." {
            rule ["VkSwapchainCreateInfoKHR-imageExtent-01689"] {
                means "A swapchain's images have a width and a height.";
                when (extent.width == 0 || extent.height == 0);
                cause "a swapchain cannot be {extent}, the size that a minimised window may have";
                show "pCreateInfo->imageExtent = {extent}";
                help "skip the frame while the window has no area, and create the swapchain once it is restored";
            }
            rule ["VkSwapchainCreateInfoKHR-imageArrayLayers-01275"] {
                means "A swapchain's images have from one layer to as many as the surface allows.";
                when (array_layers == 0);
                cause "these images have no layers";
                show "pCreateInfo->imageArrayLayers = 0";
                help "set imageArrayLayers = 1";
                fix "give the images one layer, or one for each eye of a stereo surface";
            }
        }

        because "The format list tells the presentation engine every format that the images will be viewed in." {
            rule ["VkSwapchainCreateInfoKHR-flags-03168"] {
                means "A mutable swapchain lists its view formats, its own among them.";
                when (mutable && is_certain && !request.view_formats.is_missing() && !formats.contains(&format));
                let listed = if formats.is_empty() { "none".into() } else { list(formats) };
                let start = if formats.is_empty() { "chain a VkImageFormatListCreateInfo with the formats of the views, and " } else { "" };
                cause "this swapchain is mutable, but does not list its own format as a view format";
                show "pCreateInfo->flags = {flags}, imageFormat = {format}", "the listed view formats are {listed}";
                help "{start}add {format} to the list";
                fix "chain a VkImageFormatListCreateInfo that holds imageFormat and the formats of the views";
            }
            rule ["VkSwapchainCreateInfoKHR-pNext-04099"] {
                means "Each listed view format is compatible with the swapchain's.";
                when (is_certain && let Some(unusable) = incompatible_format(device, request));
                let listed = list(formats);
                cause "no view of these images could have the listed format {unusable}";
                show "pCreateInfo->imageFormat = {format}", "VkImageFormatListCreateInfo::pViewFormats = {listed}";
                help "take {unusable} out of the list";
                fix "take the formats of other classes out of the list";
            }
            rule ["VkSwapchainCreateInfoKHR-flags-04100"] {
                means "A swapchain that lists several view formats is mutable.";
                when (listed_count > 1 && !mutable && is_certain);
                let with_mutable = flags | SwapchainFlags::MUTABLE_FORMAT_KHR;
                cause "this swapchain lists {listed_count} view formats, but is not mutable";
                show "pCreateInfo->flags = {flags}", "VkImageFormatListCreateInfo::viewFormatCount = {listed_count}";
                help "set flags = {with_mutable}: it comes with VK_KHR_swapchain_mutable_format";
                fix "add VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR to flags";
            }
        }
    }
}
