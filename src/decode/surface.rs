//! Questions about surfaces, and their answers.

use ash::vk;

use super::{Given, chain, flat_extent};
use crate::model::{SurfaceFormat, SurfaceLimits, SurfaceQuestion};
use crate::registry::{ColorSpace, Format, PresentMode, Usage};

pub fn question(info: Given<vk::PhysicalDeviceSurfaceInfo2KHR>) -> SurfaceQuestion {
    let mode = chain::of(info).find_map(|link| link.get::<vk::SurfacePresentModeEXT>());
    SurfaceQuestion {
        mode: mode.map(|given| PresentMode(given.present_mode.as_raw())),
        has_other_struct: chain::of(info).any(|link| !link.is::<vk::SurfacePresentModeEXT>()),
    }
}

pub fn limits(question: SurfaceQuestion, answer: &vk::SurfaceCapabilitiesKHR) -> SurfaceLimits {
    SurfaceLimits {
        question,
        min_images: answer.min_image_count,
        max_images: if answer.max_image_count == 0 { u32::MAX } else { answer.max_image_count },
        min_extent: flat_extent(answer.min_image_extent),
        max_extent: flat_extent(answer.max_image_extent),
        max_layers: answer.max_image_array_layers.max(1),
        usage: Usage(answer.supported_usage_flags.as_raw().into()),
    }
}

pub fn limits_with_counters(answer: &vk::SurfaceCapabilities2EXT) -> SurfaceLimits {
    let common = vk::SurfaceCapabilitiesKHR {
        min_image_count: answer.min_image_count,
        max_image_count: answer.max_image_count,
        min_image_extent: answer.min_image_extent,
        max_image_extent: answer.max_image_extent,
        max_image_array_layers: answer.max_image_array_layers,
        supported_usage_flags: answer.supported_usage_flags,
        ..Default::default()
    };
    limits(SurfaceQuestion::default(), &common)
}

pub fn format(answer: &vk::SurfaceFormatKHR) -> SurfaceFormat {
    SurfaceFormat { format: Format(answer.format.as_raw()), color_space: ColorSpace(answer.color_space.as_raw()) }
}
