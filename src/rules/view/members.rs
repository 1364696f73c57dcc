//! Each member on its own, and the objects that they name.

use super::CreateView;
use crate::model::Binding;
use crate::registry::QueueFlags;
use crate::rules::rules;

const VIEW_QUEUES: QueueFlags = QueueFlags::of([
    QueueFlags::GRAPHICS,
    QueueFlags::COMPUTE,
    QueueFlags::VIDEO_DECODE_KHR,
    QueueFlags::VIDEO_ENCODE_KHR,
]);

rules! {
    pub fn check(case: &CreateView) {
        let CreateView { device, request, image, .. } = *case;
        let queue_flags = device.queue_flags;

        because "The driver takes a handle for a pointer or an index into its own tables." {
            rule ["VkImageViewCreateInfo-image-parameter"] { is live_handle("pCreateInfo->image", image) }
            rule ["vkCreateImageView-image-09179"] { is same_device("pCreateInfo->image", image) }
        }

        because "Drivers index tables with these values, and know only those of what was enabled." {
            rule ["VkImageViewCreateInfo-flags-parameter"] { is valid_value("pCreateInfo->flags", device, request.flags) }
            rule ["VkImageViewCreateInfo-viewType-parameter"] {
                is valid_value("pCreateInfo->viewType", device, request.view_type)
            }
            rule ["VkImageViewCreateInfo-format-parameter"] { is valid_value("pCreateInfo->format", device, request.format) }
            rule ["VkImageViewCreateInfo-components-parameter"] {
                means "components obeys the rules of VkComponentMapping.";
                through "VkComponentMapping-r-parameter";
            }
            rule ["VkImageViewCreateInfo-subresourceRange-parameter"] {
                means "subresourceRange obeys the rules of VkImageSubresourceRange.";
                through "VkImageSubresourceRange-levelCount-01720";
            }
        }

        because "Only graphics, compute and video commands take views." {
            rule ["vkCreateImageView-device-09667"] {
                means "The device has a graphics, compute or video queue family.";
                when (!queue_flags.has(VIEW_QUEUES));
                cause "this device has no queue family that can use a view";
                show "its families together have {queue_flags}";
                help "choose a physical device with a graphics, compute or video queue family";
            }
        }
    }

    pub fn check_binding(binding: Binding) {
        because "A view holds the address of the image's memory, taken when the view is created." {
            rule ["VkImageViewCreateInfo-image-01020"] {
                means "Unless the image is sparse, it is bound to memory before a view is made, each viewed plane included.";
                when (binding != Binding::Backed);
                let (cause, help) = match binding {
                    Binding::Freed => ("the image's memory has been freed".into(), "call vkFreeMemory only after the image's last use"),
                    Binding::PlaneUnbound(plane) => (format!("plane {plane} of the image has no memory"), "bind every plane with vkBindImageMemory2 first"),
                    Binding::NeverAcquired(index) => (
                        format!("image {index} of the swapchain has no memory until it is first acquired"),
                        "create the view once vkAcquireNextImageKHR has returned this image's index: the swapchain has VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR",
                    ),
                    _ => ("the image has not been bound to memory".into(), "call vkBindImageMemory or vkBindImageMemory2 before creating the view"),
                };
                cause "{cause}";
                show "pCreateInfo->image is not sparse, so it needs memory before it has views";
                help "{help}";
                fix "bind the image before creating the view, and free its memory only after its last use";
            }
        }
    }
}
