//! Creating and destroying images.

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::commands::next;
use crate::layer::device::enter;
use crate::model::{ImageTraits, ObjectKind};
use crate::rules::DestroyCall;

pub unsafe extern "system" fn create_image(
    device: vk::Device,
    info: *const vk::ImageCreateInfo,
    allocator: Callbacks,
    output: *mut vk::Image,
) -> vk::Result {
    let call = enter!(device, "vkCreateImage");
    // SAFETY: the hook's contract.
    unsafe {
        call.record(next!(call, create_image(device, info, allocator, output)), output, |image| {
            let Some(info) = info.as_ref() else { return call.state.mark_incomplete() };
            let request = decode::image::request(&call.abilities, info, !allocator.is_null());
            call.state.add_image(image, &request, call.chosen_modifier(image, &request.desc));
        })
    }
}

pub unsafe extern "system" fn destroy_image(device: vk::Device, image: vk::Image, allocator: Callbacks) {
    let call = enter!(device, "vkDestroyImage");
    let blocked = call.blocks(|| {
        let found = call.state.images.get(image.as_raw());
        let target = call.reference(ObjectKind::Image.of(image.as_raw()), &found);
        let traits = found.live().map(|image| image.desc.traits);
        let presentable = traits.is_some_and(|traits| traits.has(ImageTraits::PRESENTABLE));
        let case = DestroyCall {
            target,
            // SAFETY: the hook's contract.
            allocator: decode::allocator(unsafe { allocator.as_ref() }),
            made_with_allocator: traits.filter(|_| !presentable).map(|traits| traits.has(ImageTraits::HAS_ALLOCATOR)),
            presentable,
        };
        call.destroy(case, |image| call.state.remove_image(image))
    });
    if !blocked {
        // SAFETY: the hook's contract.
        unsafe { next!(call, destroy_image(device, image, allocator)) }
    }
}
