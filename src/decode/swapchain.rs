//! `VkSwapchainCreateInfoKHR`, and the images that it implies.

use ash::vk::{self, Handle};

use super::{Given, chain, flat_extent, image};
use crate::model::{ImageDesc, ImageRequest, ImageTraits, Listed, Swapchain, SwapchainRequest};
use crate::registry::{
    ColorSpace, Format, HandleTypes, ImageFlags, ImageType, Layout, PresentMode, Samples, SwapchainFlags, Tiling,
    Usage, structs,
};

const IMPLIED_FLAGS: [(SwapchainFlags, ImageFlags); 4] = [
    (SwapchainFlags::SPLIT_INSTANCE_BIND_REGIONS_KHR, ImageFlags::SPLIT_INSTANCE_BIND_REGIONS),
    (SwapchainFlags::PROTECTED_KHR, ImageFlags::PROTECTED),
    (SwapchainFlags::MUTABLE_FORMAT_KHR, ImageFlags::of([ImageFlags::MUTABLE_FORMAT, ImageFlags::EXTENDED_USAGE])),
    (SwapchainFlags::MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_EXT, ImageFlags::MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_EXT),
];

pub fn request(info: Given<vk::SwapchainCreateInfoKHR>, view_formats: Listed<Format>) -> SwapchainRequest {
    let scaling = chain::of(info).find_map(|link| link.get::<vk::SwapchainPresentScalingCreateInfoEXT>());
    SwapchainRequest {
        surface: info.surface.as_raw(),
        flags: SwapchainFlags(info.flags.as_raw()),
        min_images: info.min_image_count,
        color_space: ColorSpace(info.image_color_space.as_raw()),
        mode: PresentMode(info.present_mode.as_raw()),
        image: record(info).image.desc,
        view_formats,
        is_scaled: scaling.is_some_and(|scaling| !scaling.scaling_behavior.is_empty()),
        lists_modes: chain::of(info).any(|link| link.is::<vk::SwapchainPresentModesCreateInfoEXT>()),
        chooses_full_screen: chain::of(info).any(|link| link.is::<vk::SurfaceFullScreenExclusiveInfoEXT>()),
    }
}

pub fn record(info: Given<vk::SwapchainCreateInfoKHR>) -> Swapchain {
    let flags = SwapchainFlags(info.flags.as_raw());
    let mut image = ImageRequest::default();
    let mut usage = Usage(info.image_usage.as_raw().into());
    let mut has_unknown = !SwapchainFlags::KNOWN.has_all(flags);
    // SAFETY: the module's contract.
    for link in unsafe { chain::links(info.p_next) } {
        if let Some(list) = link.get::<vk::ImageFormatListCreateInfo>() {
            // SAFETY: the module's contract.
            image.view_formats = unsafe { image::view_formats(list) }.collect();
        } else if let Some(wide) = link.get::<structs::ImageUsageFlags2CreateInfoKHR>() {
            usage = Usage(wide.usage);
        }
        has_unknown |= link.kind().could_be_newer();
    }
    image.desc = ImageDesc {
        flags: IMPLIED_FLAGS.iter().filter(|row| flags.has(row.0)).fold(ImageFlags::EMPTY, |all, row| all | row.1),
        usage,
        stencil_usage: usage,
        image_type: ImageType::TYPE_2D,
        format: Format(info.image_format.as_raw()),
        extent: flat_extent(info.image_extent),
        mip_levels: 1,
        array_layers: info.image_array_layers,
        samples: Samples::TYPE_1,
        tiling: Tiling::OPTIMAL,
        initial_layout: Layout::UNDEFINED,
        handle_types: HandleTypes::EMPTY,
        traits: ImageTraits::PRESENTABLE
            .with(ImageTraits::BACKED_AT_CREATION, true)
            .with(ImageTraits::MEMORY_DEFERRED, flags.has(SwapchainFlags::DEFERRED_MEMORY_ALLOCATION_KHR))
            .with(ImageTraits::CONCURRENT, info.image_sharing_mode == vk::SharingMode::CONCURRENT)
            .with(ImageTraits::HAS_UNKNOWN_STRUCT, has_unknown),
    };
    // SAFETY: the module's contract.
    let sharing =
        unsafe { image::sharing(info.image_sharing_mode, info.p_queue_family_indices, info.queue_family_index_count) };
    Swapchain { image, sharing, ..Default::default() }
}
