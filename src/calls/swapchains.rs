//! Swapchains and their images.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record};
use crate::decode::{self, Given, Output, Outputs};
use crate::model::ObjectKind;

pub const NEEDED: Needed = Needed::Always;

/// Hooks vkCreateSwapchainKHR.
pub fn create(
    call: &Call,
    create_info: Option<Given<vk::SwapchainCreateInfoKHR>>,
    swapchain: Output<vk::SwapchainKHR>,
) -> impl Record {
    create_info.into_iter().for_each(|info| check(call, info));
    move |returned| {
        if let (Some(handle), Some(info)) = (swapchain.created(returned), create_info) {
            call.state.add_swapchain(handle, decode::swapchain::request(info));
        }
    }
}

/// Hooks vkCreateSharedSwapchainsKHR.
pub fn create_shared(
    call: &Call,
    create_infos: Given<[vk::SwapchainCreateInfoKHR]>,
    swapchains: Outputs<vk::SwapchainKHR>,
) -> impl Record {
    create_infos.iter().for_each(|info| check(call, info));
    call.state.note_swapchain_aliases();
    move |returned| {
        for (handle, info) in swapchains.written(returned).iter().zip(create_infos.iter()) {
            call.state.add_swapchain(handle.as_raw(), decode::swapchain::request(info));
        }
    }
}

fn check(call: &Call, info: Given<vk::SwapchainCreateInfoKHR>) {
    call.judge(&decode::image::structs_of_swapchain(info), []);
}

/// Hooks vkDestroySwapchainKHR.
pub fn destroy(call: &Call, swapchain: vk::SwapchainKHR) {
    if let Some((pending, image)) = call.state.pending_use_of_swapchain(swapchain.as_raw()) {
        call.judge_pending(ObjectKind::Swapchain.of(swapchain.as_raw()), pending, Some(image));
    }
    if !call.proceeds() {
        return;
    }
    if call.traces() {
        let images = call.state.swapchains.peek(swapchain.as_raw()).map(|swapchain| swapchain.images.lock().clone());
        images.into_iter().flatten().for_each(|image| call.trace(ObjectKind::Image.of(image), "destroys"));
    }
    call.state.remove_swapchain(swapchain.as_raw(), call.origin());
}

/// Hooks vkGetSwapchainImagesKHR.
pub fn get_images(call: &Call, swapchain: vk::SwapchainKHR, swapchain_images: Outputs<vk::Image>) -> impl Record {
    move |returned| {
        let handles: Vec<u64> = swapchain_images.written(returned).iter().map(|image| image.as_raw()).collect();
        if !handles.is_empty() {
            call.state.add_swapchain_images(swapchain.as_raw(), &handles);
        }
    }
}

/// Hooks vkAcquireNextImageKHR.
pub fn acquire(
    call: &Call,
    swapchain: vk::SwapchainKHR,
    semaphore: vk::Semaphore,
    fence: vk::Fence,
    image_index: Output<u32>,
) -> impl Record {
    move |returned| {
        let Some(&index) = image_index.written(returned).as_deref() else { return };
        call.state.swapchains.peek(swapchain.as_raw()).iter().for_each(|swapchain| swapchain.note_acquired(index));
        call.state.acquire(swapchain.as_raw(), index, semaphore.as_raw(), fence.as_raw());
    }
}

/// Hooks vkAcquireNextImage2KHR.
pub fn acquire2(
    call: &Call,
    acquire_info: Option<Given<vk::AcquireNextImageInfoKHR>>,
    image_index: Output<u32>,
) -> impl Record {
    acquire_info.map(|info| acquire(call, info.swapchain, info.semaphore, info.fence, image_index))
}
