//! Joining and leaving a device's chain.

use std::mem::transmute;
use std::sync::Arc;

use ash::vk::{self, Handle};

use super::wrapper::{self, Entry};
use super::{dispatch, loader};
use crate::calls::{self, Call, Device, INSTANCES};
use crate::decode::parameters::given;
use crate::driver;
use crate::report::Stage;

const FAILED: vk::Result = vk::Result::ERROR_INITIALIZATION_FAILED;

/// Hooks vkCreateDevice.
pub unsafe fn create(
    (command, caller): Entry,
    physical_device: vk::PhysicalDevice,
    create_info: *const vk::DeviceCreateInfo,
    allocator: *const vk::AllocationCallbacks,
    device: *mut vk::Device,
) -> vk::Result {
    // SAFETY: the hook's contract; the loader's link leads to the next layer's commands.
    unsafe {
        let key = loader::dispatch_key(physical_device);
        let instance = INSTANCES.find(|instance| Some(instance.driver.dispatch_key) == key);
        let (Some(instance), Some(info)) = (instance, given(create_info)) else { return FAILED };
        let link =
            loader::take_link::<vk::PFN_vkGetDeviceProcAddr>(info.p_next, vk::StructureType::LOADER_DEVICE_CREATE_INFO);
        let Some((get_instance_proc_addr, get_proc_addr)) =
            link.and_then(|link| link.get_instance_proc_addr.zip(link.second))
        else {
            return FAILED;
        };
        let Some(create) = get_instance_proc_addr(instance.driver.handle, c"vkCreateDevice".as_ptr()) else {
            return FAILED;
        };
        let create = transmute::<unsafe extern "system" fn(), vk::PFN_vkCreateDevice>(create);
        let result = create(physical_device, create_info, allocator, device);
        if result != vk::Result::SUCCESS {
            return result;
        }
        let joined = Call::new(&*instance, command, caller).guard(|| {
            let key = loader::dispatch_key(*device).unwrap_or_default();
            let driver =
                driver::Device::new(instance.driver.clone(), physical_device, info, *device, key, get_proc_addr);
            dispatch::add_device(Device::new(instance.clone(), driver));
        });
        if joined.is_some() {
            return result;
        }
        // Without its table we could forward none of the device's calls.
        if let Some(destroy) = get_proc_addr(*device, c"vkDestroyDevice".as_ptr()) {
            transmute::<unsafe extern "system" fn(), vk::PFN_vkDestroyDevice>(destroy)(*device, allocator);
        }
        *device = vk::Device::null();
        FAILED
    }
}

/// Hooks vkDestroyDevice.
///
/// It is forwarded whatever the callbacks say: the loader frees its half of the device regardless, so the application
/// could never try again, and the driver would be unloaded with the device's threads still running.
pub unsafe fn destroy((command, caller): Entry, device: vk::Device, allocator: *const vk::AllocationCallbacks) {
    // SAFETY: the hook's contract.
    unsafe {
        if !device.is_null()
            && let Some(record) = wrapper::enter(device, command, caller).and_then(leave)
        {
            record.driver.next.vkDestroyDevice(device, allocator);
        }
    }
}

/// Reports what is left on a device, and forgets it.
pub fn leave(call: Call) -> Option<Arc<Device>> {
    call.guard(|| calls::report_leaks(&call));
    call.guard(|| call.tell_counts(Stage::Ended));
    dispatch::remove_device(&call)
}
