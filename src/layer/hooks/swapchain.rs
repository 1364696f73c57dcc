//! Swapchains and their images.

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::call::{Call, enter};
use crate::layer::commands::next;

unsafe fn record(
    call: Call,
    result: vk::Result,
    count: u32,
    infos: *const vk::SwapchainCreateInfoKHR,
    output: *mut vk::SwapchainKHR,
) -> vk::Result {
    // SAFETY: the hook's contract; `output` has a handle for each create-info.
    unsafe {
        for (index, info) in decode::array(infos, count).iter().enumerate() {
            let add = |handle| call.state.add_swapchain(handle, decode::swapchain::request(info));
            let _ = call.record(result, output.add(index), add);
        }
    }
    result
}

pub unsafe extern "system" fn create_swapchain(
    device: vk::Device,
    info: *const vk::SwapchainCreateInfoKHR,
    allocator: Callbacks,
    output: *mut vk::SwapchainKHR,
) -> vk::Result {
    let call = enter!(device, "vkCreateSwapchainKHR");
    // SAFETY: the hook's contract.
    unsafe { record(call, next!(call, create_swapchain(device, info, allocator, output)), 1, info, output) }
}

pub unsafe extern "system" fn create_shared_swapchains(
    device: vk::Device,
    count: u32,
    infos: *const vk::SwapchainCreateInfoKHR,
    allocator: Callbacks,
    output: *mut vk::SwapchainKHR,
) -> vk::Result {
    let call = enter!(device, "vkCreateSharedSwapchainsKHR");
    // SAFETY: the hook's contract.
    unsafe {
        record(
            call,
            next!(call, create_shared_swapchains(device, count, infos, allocator, output)),
            count,
            infos,
            output,
        )
    }
}

pub unsafe extern "system" fn destroy_swapchain(device: vk::Device, swapchain: vk::SwapchainKHR, allocator: Callbacks) {
    let call = enter!(device, "vkDestroySwapchainKHR");
    call.guard(|| call.state.remove_swapchain(swapchain.as_raw()));
    // SAFETY: the hook's contract.
    unsafe { next!(call, destroy_swapchain(device, swapchain, allocator)) }
}

pub unsafe extern "system" fn swapchain_images(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    count: *mut u32,
    images: *mut vk::Image,
) -> vk::Result {
    let call = enter!(device, "vkGetSwapchainImagesKHR");
    // SAFETY: the hook's contract; the driver has written `count` images unless it failed.
    unsafe {
        let result = next!(call, swapchain_images(device, swapchain, count, images));
        if matches!(result, vk::Result::SUCCESS | vk::Result::INCOMPLETE) && !images.is_null() {
            call.guard(|| {
                let handles: Vec<u64> = decode::array(images, *count).iter().map(|image| image.as_raw()).collect();
                call.state.add_swapchain_images(swapchain.as_raw(), &handles);
            });
        }
        result
    }
}

/// # Safety
/// `index` is null or readable.
unsafe fn acquired(
    call: Call,
    result: vk::Result,
    info: &vk::AcquireNextImageInfoKHR,
    index: *const u32,
) -> vk::Result {
    // SAFETY: this function's contract.
    call.guard(|| match (result, unsafe { index.as_ref() }) {
        (vk::Result::SUCCESS | vk::Result::SUBOPTIMAL_KHR, Some(&index)) => {
            let swapchain = info.swapchain.as_raw();
            call.state.swapchains.peek(swapchain).iter().for_each(|swapchain| swapchain.note_acquired(index));
            call.state.acquire(swapchain, index, info.semaphore.as_raw(), info.fence.as_raw());
        }
        (vk::Result::ERROR_DEVICE_LOST, _) => call.state.lose_device(),
        _ => {}
    });
    result
}

pub unsafe extern "system" fn acquire(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    timeout: u64,
    semaphore: vk::Semaphore,
    fence: vk::Fence,
    index: *mut u32,
) -> vk::Result {
    let call = enter!(device, "vkAcquireNextImageKHR");
    let info = vk::AcquireNextImageInfoKHR { swapchain, semaphore, fence, ..Default::default() };
    // SAFETY: the hook's contract.
    unsafe { acquired(call, next!(call, acquire(device, swapchain, timeout, semaphore, fence, index)), &info, index) }
}

pub unsafe extern "system" fn acquire2(
    device: vk::Device,
    info: *const vk::AcquireNextImageInfoKHR,
    index: *mut u32,
) -> vk::Result {
    let call = enter!(device, "vkAcquireNextImage2KHR");
    // SAFETY: the hook's contract.
    unsafe {
        let result = next!(call, acquire2(device, info, index));
        info.as_ref().map_or(result, |info| acquired(call, result, info, index))
    }
}
