//! Creating and destroying a device.

use std::ffi::CStr;
use std::sync::Arc;

use ash::vk;

use super::Callbacks;
use crate::layer::call::{Call, enter};
use crate::layer::commands::{DeviceCommands, next};
use crate::layer::device::{Device, next_command};
use crate::layer::driver::Physical;
use crate::layer::instance::Instance;
use crate::layer::{live, loader};
use crate::model::ObjectKind;
use crate::rules::Leak;

pub unsafe extern "system" fn create_device(
    physical: vk::PhysicalDevice,
    info: *const vk::DeviceCreateInfo,
    allocator: Callbacks,
    output: *mut vk::Device,
) -> vk::Result {
    const FAILED: vk::Result = vk::Result::ERROR_INITIALIZATION_FAILED;
    // SAFETY: the hook's contract; the loader's link leads to the next layer's `vkCreateDevice`.
    unsafe {
        let (Some(instance), Some(given)) = (live::instance(physical), info.as_ref()) else { return FAILED };
        let link = loader::take_link::<vk::PFN_vkGetDeviceProcAddr>(
            given.p_next,
            vk::StructureType::LOADER_DEVICE_CREATE_INFO,
        );
        let Some((Some(get_instance_proc_addr), Some(get_proc_addr))) =
            link.map(|l| (l.get_instance_proc_addr, l.second))
        else {
            return FAILED;
        };
        let Some(create) = get_instance_proc_addr(instance.handle, c"vkCreateDevice".as_ptr()) else { return FAILED };
        let create = std::mem::transmute::<unsafe extern "system" fn(), vk::PFN_vkCreateDevice>(create);
        let result = create(physical, info, allocator, output);
        if result != vk::Result::SUCCESS {
            return result;
        }
        let start = || start(instance.clone(), physical, *output, get_proc_addr, given);
        if instance.guard("vkCreateDevice", start).is_some() {
            return result;
        }
        // Without its table we could forward none of the device's calls.
        if let Some(destroy) = get_proc_addr(*output, c"vkDestroyDevice".as_ptr()) {
            std::mem::transmute::<unsafe extern "system" fn(), vk::PFN_vkDestroyDevice>(destroy)(*output, allocator);
        }
        *output = vk::Device::null();
        FAILED
    }
}

unsafe fn start(
    instance: Arc<Instance>,
    physical: vk::PhysicalDevice,
    handle: vk::Device,
    get_proc_addr: vk::PFN_vkGetDeviceProcAddr,
    info: &vk::DeviceCreateInfo,
) {
    // SAFETY: the device has just been created from `info` on `physical`, through `get_proc_addr`'s layer.
    unsafe {
        let physical = Physical::new(instance.clone(), physical);
        let abilities = physical.abilities(info);
        let get = |name: &CStr| next_command(&instance, handle, get_proc_addr, name);
        let (next, tracked) = (DeviceCommands::load(abilities.version, &get), Default::default());
        let (key, state) = (loader::dispatch_key(handle).unwrap_or_default(), Default::default());
        live::add_device(Device { handle, key, get_proc_addr, next, tracked, instance, physical, abilities, state });
    }
}

/// Always forwards, whatever the callbacks say: the loader frees its half of the device regardless, so the application
/// could never try again, and the driver would be unloaded with the device's threads still running.
pub unsafe extern "system" fn destroy_device(handle: vk::Device, allocator: Callbacks) {
    if handle == vk::Device::null() {
        return;
    }
    let call = enter!(handle, "vkDestroyDevice");
    if let Some(device) = end(call.device, call.command) {
        // SAFETY: the hook's contract.
        unsafe { next!(device, destroy_device(handle, allocator)) }
    }
}

/// Reports what is left on a device, and forgets it.
pub fn end(device: &Device, command: &'static str) -> Option<Arc<Device>> {
    let call = Call { device, command };
    call.guard(|| {
        let state = &device.state;
        let views = state.views.handles().into_iter().map(|view| (ObjectKind::View.of(view), "vkDestroyImageView"));
        let images = state.images.handles().into_iter().filter(|&image| !state.is_swapchain_image(image));
        let images = images.map(|image| (ObjectKind::Image.of(image), "vkDestroyImage"));
        for (object, destroyer) in views.chain(images).filter(|_| !state.is_incomplete()) {
            let _ = call.judge(&Leak { object, destroyer }, [object]);
        }
    });
    live::remove_device(device)
}
