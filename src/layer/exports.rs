//! What the library exports, and the routing of command names.

use std::ffi::{CStr, c_char};

use ash::vk;

use super::commands::{DeviceCommands, InstanceCommands, erase};
use super::instance::Instance;
use super::tracking::Tracked;
use super::{hooks, live, loader};
use crate::decode;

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

/// The commands that are answered without an instance. The loader passes one that we have not seen yet.
fn global_command(name: &CStr) -> vk::PFN_vkVoidFunction {
    match name.to_bytes() {
        b"vkGetInstanceProcAddr" => erase!(get_instance_proc_addr, PFN_vkGetInstanceProcAddr),
        b"vkCreateInstance" => erase!(hooks::instance::create_instance, PFN_vkCreateInstance),
        // Many layers ask the one below them for this with a null instance.
        b"vkCreateDevice" => erase!(hooks::device::create_device, PFN_vkCreateDevice),
        _ => None,
    }
}

fn device_hook(name: &CStr, instance: &Instance) -> vk::PFN_vkVoidFunction {
    DeviceCommands::hook(name).or_else(|| Tracked::hook(name, instance.settings.checks))
}

unsafe extern "system" fn get_instance_proc_addr(handle: vk::Instance, name: *const c_char) -> vk::PFN_vkVoidFunction {
    // SAFETY: the hook's contract.
    unsafe {
        let text = decode::string(name)?;
        if let Some(global) = global_command(text) {
            return Some(global);
        }
        let instance = live::instance(handle)?;
        if text == c"vkGetDeviceProcAddr" {
            return erase!(get_device_proc_addr, PFN_vkGetDeviceProcAddr);
        }
        if text == c"vkGetPhysicalDeviceToolPropertiesEXT" {
            // We provide this extension, whether or not anything below does.
            return InstanceCommands::hook(text);
        }
        let below = (instance.get_proc_addr)(handle, name)?;
        InstanceCommands::hook(text).or_else(|| device_hook(text, &instance)).or(Some(below))
    }
}

unsafe extern "system" fn get_device_proc_addr(handle: vk::Device, name: *const c_char) -> vk::PFN_vkVoidFunction {
    // SAFETY: the hook's contract.
    unsafe {
        let (text, device) = (decode::string(name)?, live::device(handle)?);
        if text == c"vkGetDeviceProcAddr" {
            return erase!(get_device_proc_addr, PFN_vkGetDeviceProcAddr);
        }
        let below = (device.get_proc_addr)(handle, name)?;
        device_hook(text, &device.instance).or(Some(below))
    }
}
