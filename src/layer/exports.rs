//! What the library exports, and the routing of command names.

use std::ffi::c_char;

use ash::vk;

use super::{dispatch, hooks, loader};
use crate::decode;
use crate::settings::Checks;

// The loader is handed private functions, since a reference to an exported `vk` name could bind to its own symbol.

/// # Safety
/// `negotiation` is null or points to the loader's negotiation struct.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn vkNegotiateLoaderLayerInterfaceVersion(
    negotiation: *mut loader::Negotiation,
) -> vk::Result {
    // SAFETY: this function's contract.
    let Some(negotiation) = unsafe { negotiation.as_mut() }.filter(|n| n.kind == loader::NEGOTIATE_STRUCT) else {
        return vk::Result::ERROR_INITIALIZATION_FAILED;
    };
    negotiation.interface_version = negotiation.interface_version.min(loader::INTERFACE_VERSION);
    if negotiation.interface_version == loader::INTERFACE_VERSION {
        negotiation.get_instance_proc_addr = Some(get_instance_proc_addr);
        negotiation.get_device_proc_addr = Some(get_device_proc_addr);
        // We wrap no handles, so the loader can link physical-device commands that it does not know around us.
        negotiation.get_physical_device_proc_addr = None;
    }
    vk::Result::SUCCESS
}

/// # Safety
/// As Vulkan specifies.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn vkGetInstanceProcAddr(
    instance: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    // SAFETY: the same contract.
    unsafe { get_instance_proc_addr(instance, name) }
}

/// # Safety
/// As Vulkan specifies.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn vkGetDeviceProcAddr(device: vk::Device, name: *const c_char) -> vk::PFN_vkVoidFunction {
    // SAFETY: the same contract.
    unsafe { get_device_proc_addr(device, name) }
}

fn erase(function: *const ()) -> vk::PFN_vkVoidFunction {
    // SAFETY: it is one of the two functions below, which the loader casts back by its name.
    unsafe { std::mem::transmute::<*const (), vk::PFN_vkVoidFunction>(function) }
}

unsafe extern "system" fn get_instance_proc_addr(handle: vk::Instance, name: *const c_char) -> vk::PFN_vkVoidFunction {
    // SAFETY: the hook's contract.
    unsafe {
        let text = decode::string(name)?.to_str().unwrap_or_default();
        match text {
            "vkGetInstanceProcAddr" => return erase(get_instance_proc_addr as *const ()),
            // The loader passes an instance that we have not seen yet for the one, and many layers pass none for the other.
            "vkCreateInstance" | "vkCreateDevice" => return hooks::of_instance::find(text, Checks::ALL),
            _ => {}
        }
        let instance = dispatch::instance(handle)?;
        let checks = instance.settings.checks;
        match text {
            "vkGetDeviceProcAddr" => erase(get_device_proc_addr as *const ()),
            // We provide this extension, whether or not anything below does.
            "vkGetPhysicalDeviceToolPropertiesEXT" => hooks::of_instance::find(text, checks),
            _ => {
                let below = (instance.driver.get_proc_addr)(handle, name)?;
                hooks::of_instance::find(text, checks).or_else(|| hooks::of_device::find(text, checks)).or(Some(below))
            }
        }
    }
}

unsafe extern "system" fn get_device_proc_addr(handle: vk::Device, name: *const c_char) -> vk::PFN_vkVoidFunction {
    // SAFETY: the hook's contract.
    unsafe {
        let (text, device) = (decode::string(name)?.to_str().unwrap_or_default(), dispatch::device(handle)?);
        if text == "vkGetDeviceProcAddr" {
            return erase(get_device_proc_addr as *const ());
        }
        let below = (device.driver.get_proc_addr)(handle, name)?;
        hooks::of_device::find(text, device.instance.settings.checks).or(Some(below))
    }
}
