//! Words for an image that a command finds without memory.

use crate::model::Binding;

pub fn cause_and_help(binding: Binding) -> (String, &'static str) {
    match binding {
        Binding::Freed => {
            ("the image's memory has been freed".into(), "call vkFreeMemory only after the image's last use")
        }
        Binding::PlaneUnbound(plane) => {
            (format!("plane {plane} of the image has no memory"), "bind every plane with vkBindImageMemory2 first")
        }
        Binding::NeverAcquired(index) => (
            format!("image {index} of the swapchain has no memory until it is first acquired"),
            "wait until vkAcquireNextImageKHR has returned this image's index: the swapchain has VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR",
        ),
        _ => ("the image has not been bound to memory".into(), "call vkBindImageMemory or vkBindImageMemory2 first"),
    }
}
