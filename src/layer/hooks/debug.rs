//! Debug callbacks and object names.

use std::ffi::c_char;

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::call::{Call, enter};
use crate::layer::commands::next;
use crate::layer::instance::Instance;
use crate::layer::live;
use crate::model::ObjectKind;
use crate::report::Listener;

/// Forwards the creation of a callback, then listens through it.
unsafe fn create<H: Handle + Copy>(
    handle: vk::Instance,
    listener: Option<Listener>,
    output: *mut H,
    forward: impl FnOnce(&Instance) -> vk::Result,
) -> vk::Result {
    // SAFETY: the hook's contract.
    let Some(instance) = (unsafe { live::instance(handle) }) else { return vk::Result::ERROR_INITIALIZATION_FAILED };
    let result = forward(&instance);
    // SAFETY: the hook's contract.
    if let (vk::Result::SUCCESS, Some(listener), Some(created)) = (result, listener, unsafe { output.as_ref() }) {
        instance.reporter.subscribers.add(created.as_raw(), listener);
    }
    result
}

pub unsafe extern "system" fn create_messenger(
    handle: vk::Instance,
    info: *const vk::DebugUtilsMessengerCreateInfoEXT,
    allocator: Callbacks,
    output: *mut vk::DebugUtilsMessengerEXT,
) -> vk::Result {
    // SAFETY: the hook's contract.
    unsafe {
        let listener = info.as_ref().map(|info| decode::debug::messenger(info));
        create(handle, listener, output, |instance| next!(instance, create_messenger(handle, info, allocator, output)))
    }
}

pub unsafe extern "system" fn create_callback(
    handle: vk::Instance,
    info: *const vk::DebugReportCallbackCreateInfoEXT,
    allocator: Callbacks,
    output: *mut vk::DebugReportCallbackEXT,
) -> vk::Result {
    // SAFETY: the hook's contract.
    unsafe {
        let listener = info.as_ref().map(|info| decode::debug::report_callback(info));
        create(handle, listener, output, |instance| next!(instance, create_callback(handle, info, allocator, output)))
    }
}

pub unsafe extern "system" fn destroy_messenger(
    handle: vk::Instance,
    messenger: vk::DebugUtilsMessengerEXT,
    allocator: Callbacks,
) {
    // SAFETY: the hook's contract.
    unsafe {
        let Some(instance) = live::instance(handle) else { return };
        instance.reporter.subscribers.remove(|own, listener| own == messenger.as_raw() && listener.is_messenger());
        live::await_broadcast();
        next!(instance, destroy_messenger(handle, messenger, allocator))
    }
}

pub unsafe extern "system" fn destroy_callback(
    handle: vk::Instance,
    callback: vk::DebugReportCallbackEXT,
    allocator: Callbacks,
) {
    // SAFETY: the hook's contract.
    unsafe {
        let Some(instance) = live::instance(handle) else { return };
        instance.reporter.subscribers.remove(|own, listener| own == callback.as_raw() && !listener.is_messenger());
        live::await_broadcast();
        next!(instance, destroy_callback(handle, callback, allocator))
    }
}

unsafe fn rename(call: Call, kind: vk::ObjectType, handle: u64, name: *const c_char) {
    call.guard(|| {
        let Some(kind) = ObjectKind::from_vk(kind) else { return };
        // SAFETY: the hook's contract.
        let mut name = unsafe { decode::debug::name(name) };
        call.state.annotate(kind.of(handle), |notes| notes.name = name.take());
    });
}

pub unsafe extern "system" fn set_name(device: vk::Device, info: *const vk::DebugUtilsObjectNameInfoEXT) -> vk::Result {
    let call = enter!(device, "vkSetDebugUtilsObjectNameEXT");
    // SAFETY: the hook's contract.
    unsafe {
        if let Some(info) = info.as_ref() {
            rename(call, info.object_type, info.object_handle, info.p_object_name);
        }
        next!(call, set_name(device, info))
    }
}

pub unsafe extern "system" fn set_marker_name(
    device: vk::Device,
    info: *const vk::DebugMarkerObjectNameInfoEXT,
) -> vk::Result {
    let call = enter!(device, "vkDebugMarkerSetObjectNameEXT");
    // SAFETY: the hook's contract.
    unsafe {
        if let Some(info) = info.as_ref() {
            let kind = match info.object_type {
                vk::DebugReportObjectTypeEXT::SWAPCHAIN_KHR => vk::ObjectType::SWAPCHAIN_KHR,
                other => vk::ObjectType::from_raw(other.as_raw()),
            };
            rename(call, kind, info.object, info.p_object_name);
        }
        next!(call, set_marker_name(device, info))
    }
}
