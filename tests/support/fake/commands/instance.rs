//! Instances, and what they enumerate.

use std::cell::RefCell;
use std::ffi::CString;
use std::sync::Arc;

use ash::vk;

use super::Ignored;
use crate::support::fake::driver::{Dispatchable, Driver, Instance, InstanceState};
use crate::support::fake::pointers::{enumerate, strings};
use crate::support::fake::routing::{command_table, instance_proc_addr};

command_table! {
    Global "vkGetInstanceProcAddr" Core(0) => instance_proc_addr;
    Global "vkCreateInstance" Core(0) => create;
    Instance "vkDestroyInstance" Core(0) => destroy;
    Instance "vkEnumeratePhysicalDevices" Core(0) => physical_devices;
    Instance "vkEnumerateDeviceExtensionProperties" Core(0) => device_extensions;
}

thread_local! {
    /// The driver of the instance that this thread is creating, since no handle leads to it yet.
    pub static CREATING: RefCell<Option<Arc<Driver>>> = const { RefCell::new(None) };
}

extern "system" fn create(info: &vk::InstanceCreateInfo, _: Ignored, out: &mut vk::Instance) -> vk::Result {
    let driver = CREATING.take().expect("the fake loader is creating an instance");
    // SAFETY: the create-info's pointers are valid.
    let (application, extensions) = unsafe {
        (info.p_application_info.as_ref(), strings(info.pp_enabled_extension_names, info.enabled_extension_count))
    };
    let api_version = application.map_or(0, |application| application.api_version).max(vk::API_VERSION_1_0);
    let state = InstanceState { driver: driver.clone(), api_version, extensions, physical_device: Default::default() };
    driver.attempt("vkCreateInstance", 0, || *out = Dispatchable::create(Arc::new(state)))
}

extern "system" fn destroy(handle: vk::Instance, _: Ignored) {
    // SAFETY: the handle is null or ours, and neither it nor its physical device is used again.
    unsafe {
        let Some(instance) = std::mem::transmute::<vk::Instance, Option<Instance>>(handle) else { return };
        instance.driver.log("vkDestroyInstance", 0);
        if let Some(&physical_device) = instance.physical_device.get() {
            Dispatchable::<InstanceState>::destroy(physical_device);
        }
        Dispatchable::<InstanceState>::destroy(handle);
    }
}

extern "system" fn physical_devices(instance: Instance, count: &mut u32, out: *mut vk::PhysicalDevice) -> vk::Result {
    instance.driver.log("vkEnumeratePhysicalDevices", 0);
    // SAFETY: the array is as long as its count.
    unsafe { enumerate([*instance.physical_device.get_or_init(|| instance.child())], count, out) }
}

extern "system" fn device_extensions(
    physical_device: Instance,
    layer: Ignored,
    count: &mut u32,
    out: *mut vk::ExtensionProperties,
) -> vk::Result {
    physical_device.driver.log("vkEnumerateDeviceExtensionProperties", 0);
    if !layer.is_null() {
        return vk::Result::ERROR_LAYER_NOT_PRESENT;
    }
    let extensions = physical_device.driver.script.extensions.iter().map(|name| {
        let name = CString::new(name.as_str()).expect("a name has no NUL");
        vk::ExtensionProperties::default().spec_version(1).extension_name(&name).expect("the name fits")
    });
    // SAFETY: the array is as long as its count.
    unsafe { enumerate(extensions, count, out) }
}
