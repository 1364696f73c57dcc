//! The next layer: its commands, and our own questions to it.
//!
//! A question is asked only in a form that is valid for the version in force, and only about objects that the caller
//! has just found alive.

mod chain;
mod commands;
mod formats;
mod image_limits;
mod limits;
mod memory;
mod physical;
mod surface;
mod sync;
mod video;

use std::ffi::CStr;
use std::ptr;
use std::sync::Arc;

use ash::vk;
use parking_lot::Mutex;

use crate::decode::{Given, creation};
use crate::model::Abilities;
use crate::registry::{Extension, ExtensionSet, Version};
use crate::state::{FormatCache, ImageLimitCache};
pub use commands::Outcome;
use commands::{DeviceCommands, InstanceCommands};
use physical::Physical;

pub struct Instance {
    pub handle: vk::Instance,
    pub dispatch_key: usize,
    pub get_proc_addr: vk::PFN_vkGetInstanceProcAddr,
    pub next: InstanceCommands,
    /// What the application asked for.
    pub version: Version,
    pub extensions: ExtensionSet,
    listed_extensions: Mutex<Option<(vk::PhysicalDevice, Vec<vk::ExtensionProperties>)>>,
}

impl Instance {
    /// # Safety
    /// `handle` has just been created from `info` through `get_proc_addr`'s layer, and outlives every use of the result.
    pub unsafe fn new(
        info: Given<vk::InstanceCreateInfo>,
        handle: vk::Instance,
        dispatch_key: usize,
        get_proc_addr: vk::PFN_vkGetInstanceProcAddr,
    ) -> Self {
        let (version, extensions) = (creation::application_version(info), creation::instance_extensions(info));
        // SAFETY: this function's contract.
        let next = unsafe { InstanceCommands::load(version, &|name| get_proc_addr(handle, name.as_ptr())) };
        Self { handle, dispatch_key, get_proc_addr, next, version, extensions, listed_extensions: Mutex::default() }
    }

    /// The loader lists a physical device's extensions before it creates a device. Asking again would be most of our
    /// time there.
    pub fn note_extensions(&self, physical: vk::PhysicalDevice, listed: &[vk::ExtensionProperties]) {
        *self.listed_extensions.lock() = Some((physical, listed.to_vec()));
    }
}

pub struct Device {
    pub handle: vk::Device,
    pub dispatch_key: usize,
    pub get_proc_addr: vk::PFN_vkGetDeviceProcAddr,
    pub next: DeviceCommands,
    pub abilities: Abilities,
    pub formats: FormatCache,
    image_limits: ImageLimitCache,
    physical: Physical,
}

impl Device {
    /// # Safety
    /// `handle` has just been created from `info` on `physical` through `get_proc_addr`'s layer, and outlives every use
    /// of the result.
    pub unsafe fn new(
        instance: Arc<Instance>,
        physical: vk::PhysicalDevice,
        info: Given<vk::DeviceCreateInfo>,
        handle: vk::Device,
        dispatch_key: usize,
        get_proc_addr: vk::PFN_vkGetDeviceProcAddr,
    ) -> Self {
        // SAFETY: this function's contract.
        unsafe {
            let physical = Physical::new(instance.clone(), physical);
            let abilities = physical.abilities(info);
            let get = |name: &CStr| {
                get_proc_addr(handle, name.as_ptr()).or_else(|| {
                    // The device commands of `VK_EXT_debug_utils` belong to the instance, where some loaders alone offer them.
                    let of_instance = instance.extensions.has(Extension::EXT_debug_utils)
                        && name.to_bytes().windows(10).any(|part| part == b"DebugUtils");
                    of_instance.then(|| (instance.get_proc_addr)(instance.handle, name.as_ptr()))?
                })
            };
            let (next, (formats, image_limits)) = (DeviceCommands::load(abilities.version, &get), Default::default());
            Self { handle, dispatch_key, get_proc_addr, next, abilities, formats, image_limits, physical }
        }
    }

    pub fn name(&self) -> &str {
        &self.physical.name
    }
}

/// Runs one of Vulkan's count-then-fill queries.
fn enumerate<T: Default + Clone>(query: impl Fn(&mut u32, *mut T)) -> Vec<T> {
    let mut count = 0;
    query(&mut count, ptr::null_mut());
    let mut items = vec![T::default(); count as usize];
    if count > 0 {
        query(&mut count, items.as_mut_ptr());
        items.truncate(count as usize);
    }
    items
}
