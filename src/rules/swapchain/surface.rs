//! A swapchain against its surface. A rule is broken only if no answer about the surface allows the value.

use crate::model::{Extent, ImageDesc, SurfaceAnswers, SurfaceFormat, SurfaceLimits, SwapchainRequest, count, list};
use crate::registry::format::FormatFacts;
use crate::registry::{PresentMode, Usage};
use crate::rules::rules;

/// The modes whose images are not shared with the presentation engine.
const QUEUED_MODES: [PresentMode; 5] = [
    PresentMode::IMMEDIATE_KHR,
    PresentMode::MAILBOX_KHR,
    PresentMode::FIFO_KHR,
    PresentMode::FIFO_RELAXED_KHR,
    PresentMode::FIFO_LATEST_READY_KHR,
];

/// The latest answer, if none allows the swapchain.
fn refusal<'a>(
    answers: impl IntoIterator<Item = &'a SurfaceLimits>,
    allows: impl Fn(&SurfaceLimits) -> bool,
) -> Option<&'a SurfaceLimits> {
    answers.into_iter().try_fold(None, |_, limits| (!allows(limits)).then_some(Some(limits)))?
}

/// The answers whose image counts hold for the swapchain's present mode.
fn counts_for<'a>(request: &SwapchainRequest, answers: &'a [SurfaceLimits]) -> impl Iterator<Item = &'a SurfaceLimits> {
    let own = Some(request.mode);
    // A swapchain that lists its modes has the counts of its own mode, which we know only if the application asked.
    let are_known = !request.lists_modes || answers.iter().any(|limits| limits.question.mode == own);
    answers.iter().filter(move |limits| are_known && [None, own].contains(&limits.question.mode))
}

/// The offered format that changes least: the colour space, else the order of components, else how they are read.
fn nearest_format(wanted: SurfaceFormat, offered: &[SurfaceFormat]) -> Option<SurfaceFormat> {
    let numbers = |entry: SurfaceFormat| entry.format.facts().map(|facts| (facts.numeric, facts.bits));
    let order = |entry: SurfaceFormat| entry.format.facts().map(FormatFacts::component_order);
    let distance = |&entry: &SurfaceFormat| {
        (
            entry.format != wanted.format,
            entry.color_space != wanted.color_space,
            numbers(entry) != numbers(wanted),
            order(entry) != order(wanted),
        )
    };
    offered.iter().copied().min_by_key(distance)
}

fn change_of_format(wanted: SurfaceFormat, nearest: SurfaceFormat) -> String {
    let format = (nearest.format != wanted.format).then(|| format!("imageFormat = {}", nearest.format));
    let space =
        (nearest.color_space != wanted.color_space).then(|| format!("imageColorSpace = {}", nearest.color_space));
    format.into_iter().chain(space).collect::<Vec<_>>().join(" and ")
}

fn change_of_extent(Extent { width, height, .. }: Extent) -> String {
    if width == 0 || height == 0 {
        return "skip the frame while the window has no area, and create the swapchain once it is restored".into();
    }
    format!(
        "set imageExtent.width = {width} and imageExtent.height = {height}: ask for the capabilities again after each \
         resize, and clamp the window's size in pixels to them"
    )
}

rules! {
    pub fn check(request: &SwapchainRequest, answers: &SurfaceAnswers) {
        let ImageDesc { extent, array_layers, usage, .. } = request.image;
        let (images, mode, wanted) = (request.min_images, request.mode, request.surface_format());
        let is_queued = QUEUED_MODES.contains(&mode);

        because "The presentation engine holds some images itself, and has room for only so many." {
            rule ["VkSwapchainCreateInfoKHR-minImageCount-01272"] {
                means "minImageCount is within the surface's maxImageCount, if it has one.";
                when (let Some(limits) = refusal(counts_for(request, &answers.limits), |limits| images <= limits.max_images));
                let (most, counted) = (limits.max_images, count(limits.max_images, "image"));
                cause "the surface takes at most {counted}";
                show "pCreateInfo->minImageCount = {images}", "VkSurfaceCapabilitiesKHR::maxImageCount = {most}";
                help "set minImageCount = {most}";
                fix "keep minImageCount within maxImageCount, unless that is 0";
            }
            rule ["VkSwapchainCreateInfoKHR-presentMode-02839"] {
                means "minImageCount reaches the surface's, unless the image is shared with the presentation engine.";
                when (is_queued && let Some(limits) = refusal(counts_for(request, &answers.limits), |limits| images >= limits.min_images));
                let (fewest, counted) = (limits.min_images, count(limits.min_images, "image"));
                cause "the surface needs at least {counted}";
                show "pCreateInfo->minImageCount = {images}, presentMode = {mode}", "VkSurfaceCapabilitiesKHR::minImageCount = {fewest}";
                help "set minImageCount = {fewest}";
                fix "ask for at least the minImageCount of the surface's capabilities";
            }
        }

        because "The window system shows only images of the formats, sizes and usages that it offers for the surface." {
            rule ["VkSwapchainCreateInfoKHR-imageFormat-01273"] {
                means "The format and the colour space are a pair that the surface offers.";
                when (!answers.formats.iter().any(|offered| offered.allows(wanted)) && let Some(nearest) = nearest_format(wanted, &answers.formats));
                let (SurfaceFormat { format, color_space }, change) = (wanted, change_of_format(wanted, nearest));
                let (first, more) = answers.formats.split_at(answers.formats.len().min(6));
                let offered = list(first.iter().map(ToString::to_string).chain((!more.is_empty()).then(|| format!("{} more", more.len()))));
                cause "the surface does not offer {wanted}";
                show "pCreateInfo->imageFormat = {format}, imageColorSpace = {color_space}", "it offers {offered}";
                help "set {change}";
                fix "take both from one entry of vkGetPhysicalDeviceSurfaceFormatsKHR";
            }
            rule ["VkSwapchainCreateInfoKHR-pNext-07781"] {
                means "Images that are not scaled have a size within the surface's limits.";
                when (!request.is_scaled && extent.width != 0 && extent.height != 0
                    && let Some(limits) = refusal(&answers.limits, |limits| limits.nearest_extent(extent) == extent));
                let SurfaceLimits { min_extent, max_extent, .. } = *limits;
                let sizes = if min_extent == max_extent { format!("only {max_extent}") } else { format!("{min_extent} to {max_extent}") };
                let change = change_of_extent(limits.nearest_extent(extent));
                cause "the images are {extent}, but the surface takes {sizes}";
                show "pCreateInfo->imageExtent = {extent}", "VkSurfaceCapabilitiesKHR::minImageExtent = {min_extent}, maxImageExtent = {max_extent}";
                help "{change}";
                fix "ask for the surface's capabilities after each resize, and clamp imageExtent to them";
            }
            rule ["VkSwapchainCreateInfoKHR-imageArrayLayers-01275"] {
                means "A swapchain's images have from one layer to as many as the surface allows.";
                when (let Some(limits) = refusal(&answers.limits, |limits| array_layers <= limits.max_layers));
                let (most, counted) = (limits.max_layers, count(limits.max_layers, "layer"));
                cause "the surface takes images of at most {counted}";
                show "pCreateInfo->imageArrayLayers = {array_layers}", "VkSurfaceCapabilitiesKHR::maxImageArrayLayers = {most}";
                help "set imageArrayLayers = {most}";
                fix "give the images one layer, or one for each eye of a stereo surface";
            }
            rule ["VkSwapchainCreateInfoKHR-presentMode-01427"] {
                means "The usage is one that the surface supports, unless the image is shared with the presentation engine.";
                when (is_queued && let Some(limits) = refusal(&answers.limits, |limits| limits.usage.has_all(usage & Usage::KNOWN)));
                let (supported, lacking) = (limits.usage, usage.without(limits.usage));
                let kept = Some(usage & supported).filter(|kept| !kept.is_empty()).unwrap_or(Usage::COLOR_ATTACHMENT);
                cause "the surface does not support {lacking}";
                show "pCreateInfo->imageUsage = {usage}", "VkSurfaceCapabilitiesKHR::supportedUsageFlags = {supported}";
                help "set imageUsage = {kept}, and do the rest in an image of your own";
                fix "keep imageUsage within the surface's supportedUsageFlags";
            }
        }
    }
}
