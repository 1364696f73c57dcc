//! A loader's first call to a layer.

use std::ffi::c_void;

use ash::vk;
use libloading::Library;

pub const NEGOTIATE: &str = "vkNegotiateLoaderLayerInterfaceVersion";

/// `VkNegotiateLayerInterface`.
#[repr(C)]
pub struct Negotiation {
    s_type: u32,
    p_next: *mut c_void,
    pub version: u32,
    /// For instances, devices and physical devices. Only the first has just this type.
    pub proc_addrs: [Option<vk::PFN_vkGetInstanceProcAddr>; 3],
}

impl Negotiation {
    /// The right `s_type` is 1.
    pub fn offer(s_type: u32, version: u32) -> Self {
        Self { s_type, p_next: std::ptr::null_mut(), version, proc_addrs: [None; 3] }
    }
}

pub fn negotiate(layer: &Library, offer: Option<&mut Negotiation>) -> vk::Result {
    type Negotiate = unsafe extern "system" fn(Option<&mut Negotiation>) -> vk::Result;
    // SAFETY: this is the export's type in the loader's interface.
    unsafe { layer.get::<Negotiate>(NEGOTIATE.as_bytes()).expect("the layer exports it")(offer) }
}
