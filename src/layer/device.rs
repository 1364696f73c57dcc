//! What is kept for a device, and what a handle stands for there.

use std::ffi::CStr;
use std::sync::Arc;

use ash::vk;

use super::commands::DeviceCommands;
use super::driver::Physical;
use super::instance::Instance;
use super::live;
use super::tracking::Tracked;
use crate::model::{Abilities, ExternalFormat, HandleStatus, Object, ObjectKind, Reference};
use crate::registry::Extension;
use crate::state::{DeviceState, Found, HandleMap, Payload};

pub struct Device {
    pub handle: vk::Device,
    pub get_proc_addr: vk::PFN_vkGetDeviceProcAddr,
    pub key: usize,
    pub next: DeviceCommands,
    pub tracked: Tracked,
    pub instance: Arc<Instance>,
    pub physical: Physical,
    pub abilities: Abilities,
    pub state: DeviceState,
}

/// # Safety
/// `handle` is a live device of `instance`, and `get_proc_addr` is the next layer's for it.
pub unsafe fn next_command(
    instance: &Instance,
    handle: vk::Device,
    get_proc_addr: vk::PFN_vkGetDeviceProcAddr,
    name: &CStr,
) -> vk::PFN_vkVoidFunction {
    // The device commands of `VK_EXT_debug_utils` belong to the instance, where some loaders alone offer them.
    let of_instance =
        || instance.extensions.has(Extension::EXT_debug_utils) && name.to_string_lossy().contains("DebugUtils");
    // SAFETY: this function's contract.
    unsafe {
        get_proc_addr(handle, name.as_ptr())
            .or_else(|| of_instance().then(|| (instance.get_proc_addr)(instance.handle, name.as_ptr()))?)
    }
}

impl Device {
    pub fn next_command(&self, name: &CStr) -> vk::PFN_vkVoidFunction {
        // SAFETY: hooks reach this record only while its device is alive.
        unsafe { next_command(&self.instance, self.handle, self.get_proc_addr, name) }
    }

    /// What a handle stands for, and its record if it has one of its own.
    #[inline(always)]
    pub fn find<P: Payload>(&self, map: &HandleMap<P>, object: Object) -> (Reference, Option<P::Value>) {
        match map.try_get(object.handle) {
            Some((_, record)) => (Reference::live(object), Some(record)),
            None => self.find_doubtful(map, object),
        }
    }

    #[inline(never)]
    fn find_doubtful<P: Payload>(&self, map: &HandleMap<P>, object: Object) -> (Reference, Option<P::Value>) {
        let found = map.get(object.handle);
        (self.reference(object, &found), found.live())
    }

    /// Whether an external format is one that the platform has told the application of on no device.
    pub fn is_unseen(&self, format: ExternalFormat) -> bool {
        let seen = |device: &Device| device.state.formats.external(format).is_some();
        format.is_some()
            && !seen(self)
            && !self.state.is_incomplete()
            && !live::devices().iter().any(|other| seen(other))
    }

    /// What a handle stands for, given the result of looking it up.
    #[inline(always)]
    pub fn reference<T>(&self, object: Object, found: &Found<T>) -> Reference {
        let status = match found {
            Found::Live(..) => HandleStatus::Live,
            _ if object.handle == 0 => HandleStatus::Null,
            Found::Ambiguous(_) => HandleStatus::Unjudged,
            Found::Missing => self.status_of_missing(object),
        };
        Reference { object, status }
    }

    #[cold]
    fn status_of_missing(&self, object: Object) -> HandleStatus {
        // A newer extension may hand out images by a command that we do not know, as swapchains do.
        let made_unseen = object.kind == ObjectKind::Image && self.abilities.is_newer_than_registry();
        if made_unseen || self.state.is_incomplete() {
            return HandleStatus::Unjudged;
        }
        let destroyed_here = self.state.notes(object).is_some();
        match self.other_owner(object) {
            Some(owner) if !destroyed_here || Arc::ptr_eq(&owner.instance, &self.instance) => HandleStatus::Foreign,
            _ if destroyed_here => HandleStatus::Destroyed,
            _ => HandleStatus::Unknown,
        }
    }

    /// Another device that has this handle, preferably one of the same instance.
    pub fn other_owner(&self, object: Object) -> Option<Arc<Device>> {
        let owners =
            live::devices().into_iter().filter(|other| other.handle != self.handle && other.state.owns(object));
        owners.max_by_key(|owner| Arc::ptr_eq(&owner.instance, &self.instance))
    }
}
