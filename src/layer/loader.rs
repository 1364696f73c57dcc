//! The loader's side of the layer interface, which ash does not define.

use std::ffi::c_void;

use ash::vk;

use crate::decode::chain;

pub const INTERFACE_VERSION: u32 = 2;
pub const NEGOTIATE_STRUCT: u32 = 1;
/// The `function` of the node that holds the links.
const LINK_FUNCTION: u32 = 0;

#[repr(C)]
pub struct Negotiation {
    pub kind: u32,
    _next: *mut c_void,
    pub interface_version: u32,
    pub get_instance_proc_addr: Option<vk::PFN_vkGetInstanceProcAddr>,
    pub get_device_proc_addr: Option<vk::PFN_vkGetDeviceProcAddr>,
    pub get_physical_device_proc_addr: Option<vk::PFN_vkGetInstanceProcAddr>,
}

/// How to reach the next layer. `Second` looks up physical-device commands for an instance, device commands for a device.
#[repr(C)]
pub struct Link<Second> {
    next: *mut Self,
    pub get_instance_proc_addr: Option<vk::PFN_vkGetInstanceProcAddr>,
    pub second: Option<Second>,
}

#[repr(C)]
struct Node<Second> {
    kind: vk::StructureType,
    next: *const c_void,
    function: u32,
    link: *mut Link<Second>,
}

/// Takes our link from a create-info's chain, leaving the next layer's in its place.
///
/// # Safety
/// `first` is the chain that the loader passed down, and `Second` is the function type that goes with `kind`.
pub unsafe fn take_link<Second>(first: *const c_void, kind: vk::StructureType) -> Option<Link<Second>> {
    // SAFETY: structs of this sType are the loader's nodes, which it expects each layer to advance in place.
    unsafe {
        let node = chain::links(first)
            .filter(|link| link.kind().0 == kind.as_raw())
            .map(|link| link.address().cast::<Node<Second>>().cast_mut())
            .find(|&node| (*node).function == LINK_FUNCTION && !(*node).link.is_null())?;
        let link = (*node).link.read();
        (*node).link = link.next;
        Some(link)
    }
}

/// The word that an instance shares with its physical devices, and a device with its queues and command buffers.
///
/// # Safety
/// `handle` is null or a live dispatchable object.
#[inline]
pub unsafe fn dispatch_key(handle: impl vk::Handle) -> Option<usize> {
    // SAFETY: a dispatchable object starts with a pointer to the loader's table.
    unsafe { (handle.as_raw() as *const usize).as_ref().copied() }
}
