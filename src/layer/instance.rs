//! Joining and leaving an instance's chain.

use std::ptr;
use std::sync::Arc;

use ash::vk;

use super::wrapper::Entry;
use super::{device, dispatch, load_settings, loader};
use crate::calls::{Call, DEVICES, Instance};
use crate::decode::parameters::given;
use crate::driver;

const FAILED: vk::Result = vk::Result::ERROR_INITIALIZATION_FAILED;

/// Hooks vkCreateInstance.
pub unsafe fn create(
    _: Entry,
    create_info: *const vk::InstanceCreateInfo,
    allocator: *const vk::AllocationCallbacks,
    instance: *mut vk::Instance,
) -> vk::Result {
    // SAFETY: the hook's contract; the loader's link leads to the next layer's commands.
    unsafe {
        let Some(info) = given(create_info) else { return FAILED };
        let link = loader::take_link::<vk::PFN_vkGetInstanceProcAddr>(
            info.p_next,
            vk::StructureType::LOADER_INSTANCE_CREATE_INFO,
        );
        let Some(get_proc_addr) = link.and_then(|link| link.get_instance_proc_addr) else { return FAILED };
        let Some(create) = get_proc_addr(vk::Instance::null(), c"vkCreateInstance".as_ptr()) else { return FAILED };
        let create = std::mem::transmute::<unsafe extern "system" fn(), vk::PFN_vkCreateInstance>(create);
        let result = create(create_info, allocator, instance);
        if result != vk::Result::SUCCESS {
            return result;
        }
        let key = loader::dispatch_key(*instance).unwrap_or_default();
        // After a failure the loader destroys the drivers' instances itself, and would do so again if we had.
        Instance::start(info, load_settings, || driver::Instance::new(info, *instance, key, get_proc_addr))
            .map_or(FAILED, |()| result)
    }
}

/// Hooks vkDestroyInstance. Like vkDestroyDevice, it is always forwarded.
pub unsafe fn destroy((command, caller): Entry, instance: vk::Instance, allocator: *const vk::AllocationCallbacks) {
    // SAFETY: the hook's contract.
    let Some(record) = (unsafe { dispatch::instance(instance) }) else { return };
    // The application's other callbacks should be gone by now; those that it leaked end with the instance.
    record.wake_chained_listeners();
    for leaked in DEVICES.all().iter().filter(|device| ptr::eq(Arc::as_ptr(&device.instance), record)) {
        device::leave(Call::new(leaked, command, caller));
    }
    Call::new(record, command, caller).guard(|| record.reporter.log_suppressed());
    if let Some(record) = record.end() {
        // SAFETY: the hook's contract.
        unsafe { record.driver.next.vkDestroyInstance(instance, allocator) }
    }
}
