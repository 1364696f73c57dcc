//! Questions about images that have not been created. Whether the driver supports one is for it to answer.

use ash::vk;

use super::{Call, Instance, Needed};
use crate::decode::{Given, image};
use crate::rules::{ANY_STRUCT, CreateImage, Elsewhere, SparseUse};

pub const NEEDED: Needed = Needed::Always;

/// Hooks vkGetPhysicalDeviceImageFormatProperties2.
pub fn format_properties(call: &Call<Instance>, image_format_info: Option<Given<vk::PhysicalDeviceImageFormatInfo2>>) {
    if let Some(info) = image_format_info {
        call.judge(&image::structs_of_format_query(info), []);
    }
}

/// Hooks vkGetDeviceImageMemoryRequirements and vkGetDeviceImageSparseMemoryRequirements.
pub fn memory_requirements(call: &Call, info: Option<Given<vk::DeviceImageMemoryRequirements>>) {
    check(call, info.and_then(image::of_memory_query));
}

/// Hooks vkGetDeviceImageSubresourceLayout.
pub fn subresource_layout(call: &Call, info: Option<Given<vk::DeviceImageSubresourceInfoKHR>>) {
    check(call, info.and_then(image::of_layout_query));
}

fn check(call: &Call, info: Option<Given<vk::ImageCreateInfo>>) {
    let Some(info) = info else { return };
    let case = CreateImage {
        device: call.abilities(),
        creation: &image::request(call.abilities(), info, false),
        swapchain: None,
        sparse_use: SparseUse::default(),
        external_format_unseen: false,
        collection_choice: None,
    };
    call.judge(&Elsewhere { case: &case, owner: ANY_STRUCT, path: &"pInfo->pCreateInfo->" }, []);
}
