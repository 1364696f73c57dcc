//! The handles of a bind, and whether the image can be bound at all.

use super::{BindCall, BindImage, BindTarget, SwapchainBind};
use crate::model::{BoundTo, HandleStatus, ImageTraits, ObjectKind, Reference, count};
use crate::registry::ImageFlags;
use crate::rules::rules;

rules! {
    pub fn check_call(call: &BindCall) {
        because "The driver reads bindInfoCount entries without looking at the pointer." {
            rule ["vkBindImageMemory2-bindInfoCount-arraylength"] { is not_empty("bindInfoCount", call.count) }
            rule ["vkBindImageMemory2-pBindInfos-parameter"] { is array_given("pBindInfos", call.count, call.is_missing) }
        }
    }

    pub fn check_parameters(case: &BindImage) {
        because "The driver takes a handle for a pointer or an index into its own tables." {
            rule ["vkBindImageMemory-image-parameter"] { is live_handle("image", case.image) }
            rule ["vkBindImageMemory-image-parent"] { is same_device("image", case.image) }
            rule ["vkBindImageMemory-memory-parameter"] { is live_handle("memory", case.memory) }
            rule ["vkBindImageMemory-memory-parent"] { is same_device("memory", case.memory) }
        }
    }

    pub fn check_info(case: &BindImage) {
        // A struct that we do not know may supply the memory, as the swapchain struct does.
        let supplied = case.swapchain.is_some() || case.request.chain.is_some_and(|chain| chain.has_unknown);
        // An image for a swapchain lacks the swapchain struct, not memory.
        let for_swapchain = case.target.as_ref().and_then(|target| target.chain).is_some_and(|chain| chain.swapchain != 0);
        let memory = if supplied || for_swapchain { Reference { status: HandleStatus::Unjudged, ..case.memory } } else { case.memory };
        let suspect = if case.image.status == HandleStatus::Foreign { case.image } else { memory };

        because "The driver takes a handle for a pointer or an index into its own tables." {
            rule ["VkBindImageMemoryInfo-image-parameter"] { is live_handle("VkBindImageMemoryInfo::image", case.image) }
            rule ["VkBindImageMemoryInfo-pNext-01632"] { is live_handle("VkBindImageMemoryInfo::memory", memory) }
            rule ["VkBindImageMemoryInfo-commonparent"] { is same_device("VkBindImageMemoryInfo::image or memory", suspect) }
        }

        because "An image or plane is bound once, for good." {
            rule ["vkBindImageMemory2-pBindInfos-04006"] {
                means "One call binds each image or plane at most once.";
                when (case.siblings.repeats && case.image.status == HandleStatus::Live);
                let (image, part) = (case.image, case.request.plane.map_or("the whole image".into(), |plane| plane.to_string()));
                cause "an earlier entry of this call binds the same image or plane";
                show "image = {image}: {part}";
                help "remove this entry, or give it another image or planeAspect";
            }
        }
    }

    pub fn check_image(case: &BindImage, target: &BindTarget) {
        let (image, flags) = (case.image, target.image.desc.flags);
        let made_for = target.chain.map_or(0, |chain| chain.swapchain);
        let presentable = target.image.desc.is(ImageTraits::PRESENTABLE);
        // An imported Metal texture needs no memory, but nothing forbids giving it some.
        let imported = target.image.desc.is(ImageTraits::BACKED_AT_CREATION) && !presentable;

        because "An image is bound once, for good, in the way that it was created for." {
            rule ["vkBindImageMemory-image-07460" | "VkBindImageMemoryInfo-image-07460"] {
                means "An image is bound only once.";
                when (let Some(bound_to) = target.bound_to && !imported);
                let earlier = match bound_to {
                    BoundTo::Memory(memory) => format!("memory {memory:#x}"),
                    BoundTo::FreedMemory => "memory that has since been freed".into(),
                    BoundTo::Swapchain => "a swapchain's memory".into(),
                    BoundTo::Unknown => "memory".into(),
                };
                let help = if presentable { "remove this bind: a swapchain's images come with their memory" } else { "create a new image for the other memory: a binding cannot be changed" };
                cause "this image is already bound";
                show "image = {image}, bound to {earlier}";
                help "{help}";
                fix "create a new image for other memory: a binding cannot be changed";
            }
            rule ["vkBindImageMemory-image-01045" | "VkBindImageMemoryInfo-image-01045"] {
                means "A sparse image is not bound by this command.";
                when (flags.has(ImageFlags::SPARSE));
                let sparse = flags & ImageFlags::SPARSE;
                cause "this image is sparse, so it gets its memory through a queue";
                show "the image's flags = {flags}";
                help "bind it with vkQueueBindSparse, or take {sparse} out of the image's flags";
                fix "bind it with vkQueueBindSparse, or create it without the sparse flags";
            }
            rule ["VkBindImageMemoryInfo-image-01630"] {
                means "An image created for a swapchain is bound to that swapchain's memory.";
                when (made_for != 0 && case.request.swapchain.is_none_or(|(swapchain, _)| swapchain != made_for));
                about ObjectKind::Swapchain.of(made_for);
                cause "this image was created for a swapchain, but is not being bound to it";
                show "VkImageSwapchainCreateInfoKHR::swapchain = {made_for:#x}";
                help "use vkBindImageMemory2 with a VkBindImageMemorySwapchainInfoKHR that names that swapchain";
            }
        }
    }

    pub fn check_swapchain(memory: Reference, bind: SwapchainBind) {
        let SwapchainBind { reference, index, record, image_count } = bind;
        let in_range = image_count.is_none_or(|images| index < images);

        because "The memory comes from one of the swapchain's own images, which has to have some by then." {
            rule ["VkBindImageMemorySwapchainInfoKHR-swapchain-parameter"] {
                is own_live_handle("VkBindImageMemorySwapchainInfoKHR::swapchain", Some(reference))
            }
            rule ["VkBindImageMemoryInfo-pNext-01631"] {
                means "A bind to a swapchain names no memory.";
                when (!memory.is_null());
                cause "this bind names both memory and a swapchain";
                show "VkBindImageMemoryInfo::memory = {memory}";
                help "set memory = VK_NULL_HANDLE";
            }
            rule ["VkBindImageMemorySwapchainInfoKHR-imageIndex-01644"] {
                means "The index is that of one of the swapchain's images.";
                when (!in_range);
                let (total, last_index) = (count(image_count.unwrap_or(0), "image"), image_count.unwrap_or(0).saturating_sub(1));
                about reference.object;
                cause "the swapchain has {total}, and none with index {index}";
                show "VkBindImageMemorySwapchainInfoKHR::imageIndex = {index}";
                help "use imageIndex 0 to {last_index}";
                fix "keep imageIndex below the count from vkGetSwapchainImagesKHR";
            }
            rule ["VkBindImageMemorySwapchainInfoKHR-swapchain-07756"] {
                means "Where a swapchain defers its allocations, the image has been acquired before.";
                when (in_range && record.is_some_and(|swapchain| swapchain.lacks_memory(index)));
                about reference.object;
                cause "image {index} of this swapchain has no memory until it is first acquired";
                show "VkBindImageMemorySwapchainInfoKHR::imageIndex = {index}", "the swapchain has VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR";
                help "bind once vkAcquireNextImageKHR has returned index {index}";
                fix "bind once vkAcquireNextImageKHR has returned that index";
            }
        }
    }
}
