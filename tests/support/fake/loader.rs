//! Plays the Vulkan loader between the layer and the fake driver.

use std::ffi::c_void;
use std::ptr::null;
use std::sync::Arc;

use ash::prelude::VkResult;
use ash::vk;
use libloading::Library;

use super::commands::instance::CREATING;
use super::routing::{device_proc_addr, instance_proc_addr};
use super::{Driver, Negotiation, negotiate};
use crate::support::{Builder, Layer, environment};

/// `VkLayerInstanceLink` or `VkLayerDeviceLink`.
#[repr(C)]
struct Link {
    next: *const Link,
    instance_proc_addr: vk::PFN_vkGetInstanceProcAddr,
    /// For physical devices in an instance's link, for devices in a device's.
    other_proc_addr: *const (),
}

/// `VkLayerInstanceCreateInfo` or `VkLayerDeviceCreateInfo`.
#[repr(C)]
struct Node {
    s_type: vk::StructureType,
    p_next: *const c_void,
    function: u32,
    payload: [*const (); 2],
}

pub struct Loader {
    pub driver: Arc<Driver>,
    top: vk::PFN_vkGetInstanceProcAddr,
    /// Opened for each instance and closed after it, as the real loader does.
    layer: Option<Library>,
}

impl Loader {
    pub fn new(options: &Builder) -> Self {
        let mut script = options.script.clone();
        script.extensions.extend(options.device_extensions.iter().map(|name| name.to_string_lossy().into_owned()));
        script.structs.extend_from_slice(options.device_chain.items());
        let layer = match options.layers[..] {
            [] => None,
            [Layer::Ours] => Some(environment::open(&environment::layer_library())),
            _ => panic!("the fake driver runs under our layer alone"),
        };
        let top = layer.as_ref().map_or(instance_proc_addr as _, entry_point);
        Self { driver: Arc::new(Driver::new(script)), top, layer }
    }

    pub fn entry(&self) -> ash::Entry {
        // SAFETY: the function stays loaded for as long as the rig that holds the entry.
        unsafe { ash::Entry::from_static_fn(ash::StaticFn { get_instance_proc_addr: self.top }) }
    }

    pub fn create_instance(&self, info: &vk::InstanceCreateInfo) -> VkResult<ash::Instance> {
        CREATING.set(Some(self.driver.clone()));
        let s_type = vk::StructureType::LOADER_INSTANCE_CREATE_INFO;
        // SAFETY: the nodes outlive the call, and the rest of the create-info is the caller's.
        with_nodes(s_type, info.p_next, instance_proc_addr as _, |p_next| unsafe {
            self.entry().create_instance(&vk::InstanceCreateInfo { p_next, ..*info }, None)
        })
    }

    pub fn create_device(
        &self,
        instance: &ash::Instance,
        physical_device: vk::PhysicalDevice,
        info: &vk::DeviceCreateInfo,
    ) -> VkResult<ash::Device> {
        let s_type = vk::StructureType::LOADER_DEVICE_CREATE_INFO;
        // SAFETY: the nodes outlive the call, and the rest of the create-info is the caller's.
        with_nodes(s_type, info.p_next, device_proc_addr as _, |p_next| unsafe {
            instance.create_device(physical_device, &vk::DeviceCreateInfo { p_next, ..*info }, None)
        })
    }
}

fn entry_point(layer: &Library) -> vk::PFN_vkGetInstanceProcAddr {
    let mut offer = Negotiation::offer(1, 2);
    assert_eq!((negotiate(layer, Some(&mut offer)), offer.version), (vk::Result::SUCCESS, 2));
    let [for_instances, for_devices, _] = offer.proc_addrs;
    assert!(for_devices.is_some(), "the layer takes part in device chains");
    for_instances.expect("the layer takes part in instance chains")
}

/// Puts the loader's nodes before `rest`: a data callback and then the link, both with one `sType`.
fn with_nodes<R>(
    s_type: vk::StructureType,
    rest: *const c_void,
    other_proc_addr: *const (),
    call: impl FnOnce(*const c_void) -> R,
) -> R {
    extern "system" fn set_loader_data(parent: &usize, object: &mut usize) -> vk::Result {
        *object = *parent;
        vk::Result::SUCCESS
    }
    let link = Link { next: null(), instance_proc_addr, other_proc_addr };
    // Mutable, since the layer advances the link in place.
    let mut link_node = Node { s_type, p_next: rest, function: 0, payload: [(&raw const link).cast(), null()] };
    let p_next = (&raw mut link_node).cast_const().cast();
    let callback_node = Node { s_type, p_next, function: 1, payload: [set_loader_data as _, null()] };
    call((&raw const callback_node).cast())
}
