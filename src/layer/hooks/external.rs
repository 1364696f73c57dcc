//! The calls that tell an application of a platform's formats and buffer collections, and so tell us.

use std::ffi::c_void;

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::call::{Call, enter};
use crate::layer::commands::next;
use crate::registry::Format;

/// # Safety
/// `first` is a chain that the driver has filled in.
unsafe fn learn(call: Call, first: *const c_void) {
    let widen = |features| call.widen(Format::UNDEFINED, features);
    // SAFETY: this function's contract.
    for (format, facts) in unsafe { decode::conversion::buffer_formats(first, widen) } {
        call.state.formats.add_external(format, facts);
    }
}

pub unsafe extern "system" fn android_buffer(
    device: vk::Device,
    buffer: *const vk::AHardwareBuffer,
    properties: *mut vk::AndroidHardwareBufferPropertiesANDROID,
) -> vk::Result {
    let call = enter!(device, "vkGetAndroidHardwareBufferPropertiesANDROID");
    // SAFETY: the hook's contract; on success the driver has filled the chain in.
    unsafe {
        let result = next!(call, android_buffer(device, buffer, properties));
        if result == vk::Result::SUCCESS {
            call.guard(|| learn(call, properties.cast()));
        }
        result
    }
}

pub unsafe extern "system" fn screen_buffer(
    device: vk::Device,
    buffer: *const vk::_screen_buffer,
    properties: *mut vk::ScreenBufferPropertiesQNX,
) -> vk::Result {
    let call = enter!(device, "vkGetScreenBufferPropertiesQNX");
    // SAFETY: the hook's contract; on success the driver has filled the chain in.
    unsafe {
        let result = next!(call, screen_buffer(device, buffer, properties));
        if result == vk::Result::SUCCESS {
            call.guard(|| learn(call, properties.cast()));
        }
        result
    }
}

pub unsafe extern "system" fn set_collection_images(
    device: vk::Device,
    collection: vk::BufferCollectionFUCHSIA,
    info: *const vk::ImageConstraintsInfoFUCHSIA,
) -> vk::Result {
    let call = enter!(device, "vkSetBufferCollectionImageConstraintsFUCHSIA");
    // SAFETY: the hook's contract.
    unsafe {
        call.guard(|| {
            let offers = info
                .as_ref()
                .map_or(&[][..], |info| decode::array(info.p_format_constraints, info.format_constraints_count));
            let images =
                offers.iter().map(|offer| decode::image::request(&call.abilities, &offer.image_create_info, false));
            call.state.collections.offer(collection.as_raw(), images.map(|creation| creation.image.desc).collect());
        });
        next!(call, set_collection_images(device, collection, info))
    }
}

pub unsafe extern "system" fn collection_properties(
    device: vk::Device,
    collection: vk::BufferCollectionFUCHSIA,
    properties: *mut vk::BufferCollectionPropertiesFUCHSIA,
) -> vk::Result {
    let call = enter!(device, "vkGetBufferCollectionPropertiesFUCHSIA");
    // SAFETY: the hook's contract; on success the driver has filled the struct in.
    unsafe {
        let result = next!(call, collection_properties(device, collection, properties));
        if let (vk::Result::SUCCESS, Some(properties)) = (result, properties.as_ref()) {
            call.guard(|| call.state.collections.choose(collection.as_raw(), properties.create_info_index));
        }
        result
    }
}

pub unsafe extern "system" fn destroy_collection(
    device: vk::Device,
    collection: vk::BufferCollectionFUCHSIA,
    allocator: Callbacks,
) {
    let call = enter!(device, "vkDestroyBufferCollectionFUCHSIA");
    call.guard(|| call.state.collections.remove(collection.as_raw()));
    // SAFETY: the hook's contract.
    unsafe { next!(call, destroy_collection(device, collection, allocator)) }
}
