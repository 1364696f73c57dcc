//! What a device's physical device supports.

use std::ptr;
use std::sync::Arc;

use ash::vk;

use super::{Instance, enumerate};
use crate::decode::{Given, creation};
use crate::model::{Abilities, QueueFamily};
use crate::registry::{Extension, ExtensionSet, Feature, Needs, QueueFlags, Version};

pub struct Physical {
    pub handle: vk::PhysicalDevice,
    pub instance: Arc<Instance>,
    pub name: String,
    /// The version in force.
    version: Version,
    supported_version: Version,
    supported_extensions: ExtensionSet,
    pub core_limits: vk::PhysicalDeviceLimits,
}

impl Physical {
    /// # Safety
    /// `handle` belongs to `instance`, and the result is used only while that lives.
    pub unsafe fn new(instance: Arc<Instance>, handle: vk::PhysicalDevice) -> Self {
        let mut properties = vk::PhysicalDeviceProperties::default();
        // SAFETY: a Vulkan 1.0 query on a live handle, with room for what it writes.
        unsafe { instance.next.vkGetPhysicalDeviceProperties(handle, &mut properties) };
        let listed = instance.listed_extensions.lock().take().filter(|listed| listed.0 == handle);
        let extensions = listed.map(|listed| listed.1).unwrap_or_else(|| {
            enumerate(|count, items| {
                // SAFETY: a Vulkan 1.0 query, and `items` is null or has room for `count`.
                _ = unsafe { instance.next.vkEnumerateDeviceExtensionProperties(handle, ptr::null(), count, items) }
            })
        });
        let mut supported_extensions = ExtensionSet::default();
        let names = extensions.iter().filter_map(|extension| extension.extension_name_as_c_str().ok());
        names.for_each(|name| supported_extensions.add(name.to_bytes()));
        let supported_version = Version::from_packed(properties.api_version);
        Self {
            handle,
            name: properties.device_name_as_c_str().unwrap_or_default().to_string_lossy().into(),
            version: supported_version.min(instance.version),
            instance,
            supported_version,
            supported_extensions,
            core_limits: properties.limits,
        }
    }

    pub fn abilities(&self, info: Given<vk::DeviceCreateInfo>) -> Abilities {
        // SAFETY: a Vulkan 1.0 query with room for what it writes.
        let families = enumerate(|count, items| unsafe {
            self.instance.next.vkGetPhysicalDeviceQueueFamilyProperties(self.handle, count, items)
        });
        let mut extensions = creation::device_extensions(info);
        // An instance extension cannot add values or structs to a device's commands, so an unknown one is no doubt.
        extensions.add_known(&self.instance.extensions);
        let features = creation::features(info);
        Abilities {
            version: self.version,
            supported_version: self.supported_version,
            limits: self.limits(),
            extensions,
            host_layouts: if features.has(Feature::HostImageCopy) { self.host_layouts() } else { Default::default() },
            features,
            queue_families: families.iter().map(queue_family).collect(),
            physical_devices: creation::physical_device_count(info),
            memory_types: self.memory_types(),
            has_queues: info.queue_create_info_count > 0,
            queue_flags: QueueFlags(families.iter().fold(0, |all, family| all | family.queue_flags.as_raw())),
        }
    }

    /// Whether the device has something, whatever the application asked for.
    pub fn supports(&self, needs: &Needs) -> bool {
        needs.met_by(self.supported_version, &self.supported_extensions)
    }

    /// Whether we may chain a struct with these needs to a query. Support is enough there; it need not be enabled.
    pub fn may_query(&self, needs: &Needs) -> bool {
        needs.met_by(self.version, &self.supported_extensions)
    }

    /// The form of a chainable query that we may call, if any.
    pub fn chainable<F>(&self, core: Option<F>, extension: Option<F>) -> Option<F> {
        let enabled = self.instance.extensions.has(Extension::KHR_get_physical_device_properties2);
        if self.version >= Version::V1_1 { core } else { extension.filter(|_| enabled) }
    }
}

fn queue_family(properties: &vk::QueueFamilyProperties) -> QueueFamily {
    let vk::Extent3D { width, height, depth } = properties.min_image_transfer_granularity;
    QueueFamily { flags: QueueFlags(properties.queue_flags.as_raw()), granularity: [width, height, depth] }
}
