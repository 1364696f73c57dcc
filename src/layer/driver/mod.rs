//! Our own questions to the next layer. Each is asked only in a form that is valid for the version in force.

mod chain;
mod formats;
mod image_limits;
mod limits;
mod memory;
mod video;

use std::ptr;
use std::sync::Arc;

use ash::vk;

use super::commands::next;
use super::instance::Instance;
use crate::decode::creation;
use crate::model::Abilities;
use crate::registry::{Extension, ExtensionSet, Needs, QueueFlags, Version};

/// A device's physical device.
pub struct Physical {
    handle: vk::PhysicalDevice,
    instance: Arc<Instance>,
    /// The version in force.
    version: Version,
    supported_version: Version,
    supported_extensions: ExtensionSet,
    core_limits: vk::PhysicalDeviceLimits,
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

impl Physical {
    /// # Safety
    /// `handle` belongs to `instance`, and the result is used only while that lives.
    pub unsafe fn new(instance: Arc<Instance>, handle: vk::PhysicalDevice) -> Self {
        let mut properties = vk::PhysicalDeviceProperties::default();
        // SAFETY: a Vulkan 1.0 query on a live handle, with room for what it writes.
        unsafe { next!(instance, properties(handle, &mut properties)) };
        let listed = instance.listed_extensions.lock().take().filter(|listed| listed.0 == handle);
        let extensions = listed.map(|listed| listed.1).unwrap_or_else(|| {
            enumerate(|count, items| {
                // SAFETY: a Vulkan 1.0 query, and `items` is null or has room for `count`.
                _ = unsafe { next!(instance, device_extensions(handle, ptr::null(), count, items)) }
            })
        });
        let mut supported_extensions = ExtensionSet::default();
        let names = extensions.iter().filter_map(|extension| extension.extension_name_as_c_str().ok());
        names.for_each(|name| supported_extensions.add(name.to_bytes()));
        let supported_version = Version::from_packed(properties.api_version);
        Self {
            handle,
            version: supported_version.min(instance.version),
            instance,
            supported_version,
            supported_extensions,
            core_limits: properties.limits,
        }
    }

    /// # Safety
    /// The contract of `decode`.
    pub unsafe fn abilities(&self, info: &vk::DeviceCreateInfo) -> Abilities {
        // SAFETY: this function's contract, and a Vulkan 1.0 query with room for what it writes.
        let (mut extensions, features, families) = unsafe {
            (
                creation::extensions(info.pp_enabled_extension_names, info.enabled_extension_count),
                creation::features(info),
                enumerate(|count, items| next!(self.instance, queue_families(self.handle, count, items))),
            )
        };
        // An instance extension cannot add values or structs to a device's commands, so an unknown one is no doubt.
        extensions.add_known(&self.instance.extensions);
        Abilities {
            version: self.version,
            supported_version: self.supported_version,
            limits: self.limits(),
            extensions,
            features,
            queue_family_count: families.len() as u32,
            // SAFETY: this function's contract.
            physical_devices: unsafe { creation::physical_device_count(info) },
            memory_types: self.memory_types(),
            has_queues: info.queue_create_info_count > 0,
            queue_flags: QueueFlags(families.iter().fold(0, |all, family| all | family.queue_flags.as_raw())),
        }
    }

    /// Whether the device has something, whatever the application asked for.
    fn supports(&self, needs: &Needs) -> bool {
        needs.met_by(self.supported_version, &self.supported_extensions)
    }

    /// Whether we may chain a struct with these needs to a query. Support is enough there; it need not be enabled.
    fn may_query(&self, needs: &Needs) -> bool {
        needs.met_by(self.version, &self.supported_extensions)
    }

    /// The form of a chainable query that we may call, if any.
    fn chainable<F>(&self, core: Option<F>, extension: Option<F>) -> Option<F> {
        let enabled = self.instance.extensions.has(Extension::KHR_get_physical_device_properties2);
        if self.version >= Version::V1_1 { core } else { extension.filter(|_| enabled) }
    }
}
