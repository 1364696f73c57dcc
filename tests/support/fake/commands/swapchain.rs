//! Swapchains.

use ash::vk::{self, Handle};

use super::Ignored;
use crate::support::fake::driver::Device;
use crate::support::fake::pointers::{enumerate, slice};
use crate::support::fake::routing::command_table;

const SWAPCHAIN: &str = "VK_KHR_swapchain";

command_table! {
    Device "vkCreateSwapchainKHR" Extension(SWAPCHAIN) => create;
    Device "vkCreateSharedSwapchainsKHR" Extension("VK_KHR_display_swapchain") => create_shared;
    Device "vkDestroySwapchainKHR" Extension(SWAPCHAIN) => destroy;
    Device "vkGetSwapchainImagesKHR" Extension(SWAPCHAIN) => images;
    Device "vkAcquireNextImageKHR" Extension(SWAPCHAIN) => acquire;
    Device "vkAcquireNextImage2KHR" Extension(SWAPCHAIN) => acquire2;
}

fn new_swapchain(device: Device, info: &vk::SwapchainCreateInfoKHR) -> vk::SwapchainKHR {
    let old = device.objects.lock().swapchain_images.get(&info.old_swapchain).cloned();
    let images = match old.filter(|_| device.driver.script.reuse_swapchain_images) {
        Some(old) => old.into_iter().rev().collect(),
        None => (0..info.min_image_count).map(|_| device.new_handle()).collect(),
    };
    let swapchain = device.new_handle();
    device.objects.lock().swapchain_images.insert(swapchain, images);
    swapchain
}

extern "system" fn create(
    device: Device,
    info: &vk::SwapchainCreateInfoKHR,
    _: Ignored,
    out: &mut vk::SwapchainKHR,
) -> vk::Result {
    device.driver.attempt("vkCreateSwapchainKHR", 0, || *out = new_swapchain(device, info))
}

extern "system" fn create_shared(
    device: Device,
    count: u32,
    infos: *const vk::SwapchainCreateInfoKHR,
    _: Ignored,
    out: *mut vk::SwapchainKHR,
) -> vk::Result {
    // SAFETY: both arrays are as long as the count.
    device.driver.attempt("vkCreateSharedSwapchainsKHR", 0, || unsafe {
        for (index, info) in slice(infos, count).iter().enumerate() {
            out.add(index).write(new_swapchain(device, info));
        }
    })
}

extern "system" fn destroy(device: Device, swapchain: vk::SwapchainKHR, _: Ignored) {
    device.objects.lock().swapchain_images.remove(&swapchain);
    device.destroy("vkDestroySwapchainKHR", swapchain);
}

extern "system" fn images(
    device: Device,
    swapchain: vk::SwapchainKHR,
    count: &mut u32,
    out: *mut vk::Image,
) -> vk::Result {
    let result = device.driver.attempt("vkGetSwapchainImagesKHR", swapchain.as_raw(), || ());
    let images = device.objects.lock().swapchain_images.get(&swapchain).cloned().unwrap_or_default();
    // SAFETY: the array is as long as its count.
    result.result().err().unwrap_or_else(|| unsafe { enumerate(images, count, out) })
}

/// Hands out each swapchain's images in turn.
extern "system" fn acquire(
    device: Device,
    swapchain: vk::SwapchainKHR,
    _: u64,
    _: vk::Semaphore,
    fence: vk::Fence,
    out: &mut u32,
) -> vk::Result {
    device.driver.attempt("vkAcquireNextImageKHR", swapchain.as_raw(), || {
        let mut objects = device.objects.lock();
        objects.schedule.set(fence.as_raw(), 1);
        let count = objects.swapchain_images.get(&swapchain).map_or(1, |images| images.len().max(1) as u32);
        *out = *objects.last_acquired.entry(swapchain).and_modify(|last| *last = (*last + 1) % count).or_default();
    })
}

extern "system" fn acquire2(device: Device, info: &vk::AcquireNextImageInfoKHR, out: &mut u32) -> vk::Result {
    acquire(device, info.swapchain, info.timeout, info.semaphore, info.fence, out)
}
