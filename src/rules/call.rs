//! What creating and destroying have in common for every kind of object.

use super::{Case, Sink, rules};
use crate::model::{Allocator, Object, Pointer, Reference};

/// A call whose `device` is none that is alive.
pub struct UnknownDevice {
    pub handle: u64,
}

pub struct CreateCall {
    /// The command needs a device with queues, and this one has none.
    pub lacks_queues: bool,
    pub info: Pointer,
    pub allocator: Allocator,
    pub output: Pointer,
}

#[derive(Clone, Copy)]
pub struct DestroyCall {
    pub target: Reference,
    pub allocator: Allocator,
    /// `None` where there is no record to tell.
    pub made_with_allocator: Option<bool>,
    pub presentable: bool,
}

/// An object that is still alive when its device is destroyed.
pub struct Leak {
    pub object: Object,
    pub destroyer: &'static str,
}

impl Case for UnknownDevice {
    fn check(&self, sink: &mut impl Sink) {
        check_device(sink, self.handle);
    }
}

impl Case for CreateCall {
    const STAND_IN: &'static str = "the output parameter";

    #[inline]
    fn check(&self, sink: &mut impl Sink) {
        check_create(sink, self);
        check_allocator(sink, self.allocator, ", or set pAllocator = NULL");
    }
}

impl Case for DestroyCall {
    const STAND_IN: &'static str = "the handle to destroy";

    #[inline]
    fn check(&self, sink: &mut impl Sink) {
        check_destroy(sink, self);
        // Whether there are callbacks at all was settled at creation.
        check_allocator(sink, self.allocator, "");
    }
}

impl Case for Leak {
    fn check(&self, sink: &mut impl Sink) {
        check_leak(sink, self);
    }
}

rules! {
    fn check_device(handle: u64) {
        because "The device's handle is how a call finds its driver." {
            rule ["*-device-parameter" | "vkCreateImageView-device-parameter" | "vkDestroyImage-device-parameter"
                | "vkDestroyImageView-device-parameter" | "vkCreateImage-device-parameter"
                | "vkBindImageMemory-device-parameter" | "vkBindImageMemory2-device-parameter"
                | "vkCreateSamplerYcbcrConversion-device-parameter" | "vkDestroySamplerYcbcrConversion-device-parameter"] {
                means "device is a device that has been created and not yet destroyed.";
                when (true);
                cause "no live device has this handle, so the call went to no driver";
                show "device = {handle:#x}";
                help "pass the handle from vkCreateDevice, and call vkDestroyDevice last";
            }
        }
    }

    fn check_create(call: &CreateCall) {
        because "The driver reads and writes through these pointers without looking at them." {
            rule ["vkCreateImageView-pCreateInfo-parameter" | "vkCreateImage-pCreateInfo-parameter"
                | "vkCreateSamplerYcbcrConversion-pCreateInfo-parameter"] { is not_null("pCreateInfo", call.info) }
            rule ["vkCreateImageView-pView-parameter" | "vkCreateImage-pImage-parameter"
                | "vkCreateSamplerYcbcrConversion-pYcbcrConversion-parameter"] {
                is not_null("the output parameter", call.output)
            }
        }

        because "A device without queues serves only to compile pipelines." {
            rule ["vkCreateImageView-device-queuecount" | "vkCreateImage-device-queuecount"] {
                means "The device was created with at least one queue.";
                when (call.lacks_queues);
                cause "this device was created without queues";
                show "VkDeviceCreateInfo::queueCreateInfoCount = 0";
                help "ask for a queue in VkDeviceCreateInfo::pQueueCreateInfos";
            }
        }
    }

    fn check_allocator(allocator: Allocator, otherwise: &str) {
        because "The driver calls the allocation callbacks without testing them for null." {
            rule ["vkCreateImageView-pAllocator-parameter" | "vkDestroyImage-pAllocator-parameter"
                | "vkDestroyImageView-pAllocator-parameter" | "vkCreateImage-pAllocator-parameter"
                | "vkCreateSamplerYcbcrConversion-pAllocator-parameter" | "vkDestroySamplerYcbcrConversion-pAllocator-parameter"] {
                means "pAllocator is null, or has all three memory callbacks and both or neither of the notifications.";
                when (let Allocator::Lacking(callback) = allocator);
                cause "the allocation callbacks are incomplete";
                show "pAllocator->{callback} = NULL";
                help "provide {callback}{otherwise}";
                fix "provide the missing callback, or pass no allocator";
            }
        }
    }

    fn check_destroy(call: &DestroyCall) {
        let DestroyCall { target, allocator, made_with_allocator, presentable } = *call;
        let kind = target.object.kind;

        because "The driver frees whatever the handle points to, so a stale or foreign one corrupts memory." {
            rule ["vkDestroyImage-image-parameter" | "vkDestroyImageView-imageView-parameter"
                | "vkDestroySamplerYcbcrConversion-ycbcrConversion-parameter"] {
                is live_handle_or_null("the handle to destroy", target)
            }
            rule ["vkDestroyImage-image-parent" | "vkDestroyImageView-imageView-parent"
                | "vkDestroySamplerYcbcrConversion-ycbcrConversion-parent"] {
                is same_device("the handle to destroy", target)
            }
            rule ["vkDestroyImage-image-04882"] {
                means "A swapchain's own images are never destroyed one by one.";
                when (presentable);
                cause "this image belongs to a swapchain";
                show "image = {target}, from vkGetSwapchainImagesKHR";
                help "remove this call: vkDestroySwapchainKHR destroys the swapchain's images";
            }
        }

        because "Host memory has to go back to the allocator that it came from." {
            rule ["vkDestroyImage-image-01001" | "vkDestroyImageView-imageView-01027"] {
                means "An object created with allocation callbacks is destroyed with callbacks too.";
                when (made_with_allocator == Some(true) && !allocator.is_given());
                cause "this {kind} was created with allocation callbacks, but is destroyed without";
                show "pAllocator = NULL";
                help "pass the VkAllocationCallbacks that the {kind} was created with";
                fix "pass the VkAllocationCallbacks that the object was created with";
            }
            rule ["vkDestroyImage-image-01002" | "vkDestroyImageView-imageView-01028"] {
                means "An object created without allocation callbacks is destroyed without them.";
                when (made_with_allocator == Some(false) && allocator.is_given());
                cause "this {kind} was created without allocation callbacks, but is destroyed with them";
                show "pAllocator is not NULL";
                help "set pAllocator = NULL";
            }
        }
    }

    fn check_leak(leak: &Leak) {
        let Leak { object: Object { kind, handle }, destroyer } = *leak;

        because "Destroying a device does not destroy its objects: their memory is lost." {
            rule ["vkDestroyDevice-device-05137"] {
                means "A device's objects are destroyed before the device. Viewfinder looks at images and views.";
                when (true);
                cause "this {kind} is still alive as its device is destroyed";
                show "{kind} = {handle:#x}";
                help "call {destroyer} on it before vkDestroyDevice";
                fix "destroy every image and view before vkDestroyDevice";
            }
        }
    }
}
