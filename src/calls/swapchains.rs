//! Swapchains and their images.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record};
use crate::decode::{self, Given, Output, Outputs};
use crate::model::{Checked, ImageCreation, ImageDesc, ImageTraits, ObjectKind, SurfaceAnswers, SwapchainRequest};
use crate::registry::Usage;
use crate::rules::{self, ANY_STRUCT, Case, CreateSwapchain, Elsewhere, SwapchainOnSurface, SwapchainSupport};

pub const NEEDED: Needed = Needed::Always;

/// Hooks vkCreateSwapchainKHR.
pub fn create(
    call: &Call,
    create_info: Option<Given<vk::SwapchainCreateInfoKHR>>,
    swapchain: Output<vk::SwapchainKHR>,
) -> impl Record {
    create_info.into_iter().for_each(|info| check(call, info, "pCreateInfo->"));
    move |returned| {
        if let (Some(handle), Some(info)) = (swapchain.created(returned), create_info) {
            call.state.add_swapchain(handle, decode::swapchain::record(info));
        }
    }
}

/// Hooks vkCreateSharedSwapchainsKHR.
pub fn create_shared(
    call: &Call,
    create_infos: Given<[vk::SwapchainCreateInfoKHR]>,
    swapchains: Outputs<vk::SwapchainKHR>,
) -> impl Record {
    create_infos.iter().enumerate().for_each(|(index, info)| check(call, info, &format!("pCreateInfos[{index}].")));
    call.state.note_swapchain_aliases();
    move |returned| {
        for (handle, info) in swapchains.written(returned).iter().zip(create_infos.iter()) {
            call.state.add_swapchain(handle.as_raw(), decode::swapchain::record(info));
        }
    }
}

/// `path` leads to the members of `info`.
fn check(call: &Call, info: Given<vk::SwapchainCreateInfoKHR>, path: &str) {
    let structs = decode::image::structs_of_swapchain(info);
    call.judge(&structs, []);
    let request = &decode::swapchain::request(info, structs.view_formats);
    let is_sound = judge_at(call, &CreateSwapchain { device: call.abilities(), request }, path);
    // Before the driver is asked anything, in case the question is what brings it down.
    call.report();
    if request.image.is(ImageTraits::HAS_UNKNOWN_STRUCT) {
        return;
    }
    let answers = &surface_answers(call, request).unwrap_or_default();
    if judge_at(call, &SwapchainOnSurface { request, answers }, path)
        && is_sound
        && Usage::KNOWN.has_all(request.image.usage)
    {
        let ask = &|image: &ImageDesc| call.driver.image_limits(&ImageCreation::plain(*image));
        judge_at(call, &SwapchainSupport { image: &request.image, ask }, path);
    }
}

fn judge_at(call: &Call, case: &impl Case, path: &str) -> bool {
    call.judge(&Elsewhere { case, owner: ANY_STRUCT, path: &path }, [])
}

/// What the application was told of the surface, and where that does not allow the swapchain, what is true now too.
fn surface_answers(call: &Call, request: &SwapchainRequest) -> Option<SurfaceAnswers> {
    // In a device group, another physical device may be the one that presents.
    if request.chooses_full_screen || call.abilities().physical_devices > 1 {
        return None;
    }
    let mut answers = call.instance.surfaces.told(call.driver.physical_handle(), request.surface)?;
    let is_whole = !answers.limits.is_empty() && !answers.formats.is_empty();
    if !(is_whole && rules::passes(&SwapchainOnSurface { request, answers: &answers })) {
        let surface = call.driver.supported_surface(request.surface)?;
        answers.limits.push(surface.limits()?);
        answers.add_formats(surface.formats()?);
    }
    Some(answers)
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
            let added = call.state.add_swapchain_images(swapchain.as_raw(), &handles);
            (0..added).for_each(|_| call.count(Checked::Image));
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
