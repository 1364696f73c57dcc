//! Creating and destroying an instance.

use std::sync::Arc;

use ash::vk;

use super::Callbacks;
use crate::decode::{self, creation};
use crate::layer::commands::{InstanceCommands, next};
use crate::layer::guard::{Guard, silence_panics};
use crate::layer::instance::Instance;
use crate::layer::{live, loader};
use crate::report::Reporter;
use crate::settings::{self, Loaded};

pub unsafe extern "system" fn create_instance(
    info: *const vk::InstanceCreateInfo,
    allocator: Callbacks,
    output: *mut vk::Instance,
) -> vk::Result {
    silence_panics();
    // SAFETY: the hook's contract; the loader's link leads to the next layer's `vkCreateInstance`.
    unsafe {
        let Some(given) = info.as_ref() else { return vk::Result::ERROR_INITIALIZATION_FAILED };
        let link = loader::take_link::<vk::PFN_vkGetInstanceProcAddr>(
            given.p_next,
            vk::StructureType::LOADER_INSTANCE_CREATE_INFO,
        );
        let Some(get_proc_addr) = link.and_then(|link| link.get_instance_proc_addr) else {
            return vk::Result::ERROR_INITIALIZATION_FAILED;
        };
        let Some(create) = get_proc_addr(vk::Instance::null(), c"vkCreateInstance".as_ptr()) else {
            return vk::Result::ERROR_INITIALIZATION_FAILED;
        };
        let result = std::mem::transmute::<unsafe extern "system" fn(), vk::PFN_vkCreateInstance>(create)(
            info, allocator, output,
        );
        if result != vk::Result::SUCCESS {
            return result;
        }
        // After a failure the loader destroys the drivers' instances itself, and would do so again if we had.
        let started = Guard::start(|guard| start(*output, get_proc_addr, given, guard));
        started.map_or(vk::Result::ERROR_INITIALIZATION_FAILED, |()| result)
    }
}

unsafe fn start(
    handle: vk::Instance,
    get_proc_addr: vk::PFN_vkGetInstanceProcAddr,
    info: &vk::InstanceCreateInfo,
    guard: Guard,
) {
    // SAFETY: the hook's contract.
    let Loaded { settings, mut problems, .. } = settings::load(&unsafe { decode::settings::given(info) });
    // SAFETY: the instance has just been created from `info`, through `get_proc_addr`'s layer.
    let instance = Arc::new(unsafe {
        let version = creation::application_version(info);
        Instance {
            handle,
            key: loader::dispatch_key(handle).unwrap_or_default(),
            get_proc_addr,
            next: InstanceCommands::load(version, &|name| get_proc_addr(handle, name.as_ptr())),
            version,
            extensions: creation::extensions(info.pp_enabled_extension_names, info.enabled_extension_count),
            reporter: Reporter::new(&settings, &mut problems),
            settings,
            guard,
            listed_extensions: Default::default(),
            chained_listeners: decode::debug::chained_listeners(info),
        }
    });
    instance.wake_chained_listeners();
    problems.into_iter().for_each(|problem| instance.reporter.warn("VIEWFINDER-settings", "vkCreateInstance", problem));
    instance.reporter.subscribers.remove(|_, _| true);
    live::add_instance(instance);
}

pub unsafe extern "system" fn destroy_instance(handle: vk::Instance, allocator: Callbacks) {
    // SAFETY: the hook's contract.
    let Some(instance) = (unsafe { live::instance(handle) }) else { return };
    // The application's other callbacks should be gone by now; those that it leaked end with the instance.
    instance.wake_chained_listeners();
    for device in live::devices().iter().filter(|device| Arc::ptr_eq(&device.instance, &instance)) {
        super::device::end(device, "vkDestroyInstance");
    }
    live::remove_instance(&instance);
    // SAFETY: the hook's contract.
    unsafe { next!(instance, destroy_instance(handle, allocator)) }
}
