//! Dedicated, protected, external and replayable memory against the image.

use crate::model::{Abilities, BindRequest, ImageDesc, ImageShape, ImageTraits, Memory, MemoryTraits as Is};
use crate::registry::{AllocateFlags, Extension, Feature, HandleTypes, ImageFlags, Version};
use crate::rules::rules;

const CAPTURE_REPLAY: ImageFlags = ImageFlags::DESCRIPTOR_HEAP_CAPTURE_REPLAY_EXT;
const AT_AN_OFFSET: (&str, &str) = ("dedicated memory is bound at an offset", "set memoryOffset = 0");

/// Whether any of these rules could apply.
#[inline(always)]
pub fn is_special(device: &Abilities, image: &ImageDesc, memory: &Memory) -> bool {
    memory.traits != Is::default()
        || !(memory.exported | memory.imported).is_empty()
        || memory.type_in(device.memory_types.protected)
        || image.flags.has(ImageFlags::PROTECTED | CAPTURE_REPLAY)
        || image.is(ImageTraits::DEDICATED_NV)
        || image.is(ImageTraits::FROM_BUFFER_COLLECTION)
}

rules! {
    pub fn check(device: &Abilities, request: &BindRequest, image: &ImageDesc, memory: &Memory) {
        let (offset, ImageDesc { flags, handle_types, .. }) = (request.offset, *image);
        let Memory { owner, type_index, exported, imported, flags: allocate_flags, .. } = *memory;
        let aliasing = device.has(Feature::DedicatedAllocationImageAliasing);
        let protected_memory = memory.type_in(device.memory_types.protected);
        let (image_sure, memory_sure) = (!image.is(ImageTraits::HAS_UNKNOWN_STRUCT), !memory.is(Is::HAS_UNKNOWN_STRUCT));
        let owner_known = memory.is(Is::OWNER_KNOWN);

        because "A dedicated allocation is laid out for one resource, which starts at its first byte." {
            rule ["vkBindImageMemory-memory-02628" | "VkBindImageMemoryInfo-memory-02628"] {
                means "Memory dedicated to an image is bound to that image, at offset 0.";
                when (memory.is(Is::FOR_IMAGE) && !aliasing && (owner != request.image || offset != 0));
                let (cause, help) = if owner == request.image {
                    AT_AN_OFFSET
                } else {
                    ("this memory is dedicated to another image", "allocate separate memory for this image")
                };
                cause "{cause}";
                show "VkMemoryDedicatedAllocateInfo::image = {owner:#x}", "memoryOffset = {offset}";
                help "{help}";
                fix "bind dedicated memory only to its own image, at offset 0";
            }
            rule ["vkBindImageMemory-memory-02629" | "VkBindImageMemoryInfo-memory-02629"] {
                means "With dedicated image aliasing, the image is like the memory's own and no larger, and is bound at offset 0.";
                when (memory.is(Is::FOR_IMAGE) && aliasing && (offset != 0 || (owner_known && !ImageShape::of(image).fits_in(&memory.owner_shape))));
                let (cause, help) = if owner_known && !ImageShape::of(image).fits_in(&memory.owner_shape) {
                    (
                        "this image cannot alias the one that the memory is dedicated to",
                        "allocate separate memory for this image: an alias may have a smaller extent or fewer layers, but no other difference",
                    )
                } else {
                    AT_AN_OFFSET
                };
                cause "{cause}";
                show "VkMemoryDedicatedAllocateInfo::image = {owner:#x}", "memoryOffset = {offset}";
                help "{help}";
                fix "bind at offset 0 an image with the same parameters, and no greater extent or layers";
            }
            rule ["vkBindImageMemory-memory-10926" | "VkBindImageMemoryInfo-memory-10926"] {
                means "Memory dedicated to a buffer is not bound to an image.";
                when (memory.is(Is::FOR_BUFFER));
                cause "this memory is dedicated to a buffer";
                show "VkMemoryDedicatedAllocateInfo::buffer is not VK_NULL_HANDLE";
                help "allocate separate memory for this image";
            }
            rule ["vkBindImageMemory-image-01050" | "VkBindImageMemoryInfo-image-01050"] {
                means "An image created for an NVIDIA dedicated allocation gets one made for an identical image, at offset 0.";
                when (image.is(ImageTraits::DEDICATED_NV)
                    && (offset != 0 || !memory.is(Is::FOR_IMAGE_NV) || (owner_known && ImageShape::of(image) != memory.owner_shape)));
                let (cause, help) = if memory.is(Is::FOR_IMAGE_NV) && (!owner_known || ImageShape::of(image) == memory.owner_shape) {
                    AT_AN_OFFSET
                } else {
                    (
                        "this image was created for a dedicated allocation, but the memory was not allocated for it",
                        "allocate its memory with a VkDedicatedAllocationMemoryAllocateInfoNV that names the image, and set memoryOffset = 0",
                    )
                };
                cause "{cause}";
                show "VkDedicatedAllocationMemoryAllocateInfoNV::image = {owner:#x}", "memoryOffset = {offset}";
                help "{help}";
                fix "allocate with a VkDedicatedAllocationMemoryAllocateInfoNV that names the image, and bind at offset 0";
            }
            rule ["vkBindImageMemory-apiVersion-07921" | "VkBindImageMemoryInfo-apiVersion-07921"] {
                means "On Vulkan 1.0 without VK_KHR_dedicated_allocation, only an image created for dedicated memory gets it.";
                when ([Is::FOR_IMAGE, Is::FOR_IMAGE_NV, Is::FOR_BUFFER_NV].iter().any(|&fact| memory.is(fact)) && !image.is(ImageTraits::DEDICATED_NV)
                    && device.supported_version < Version::V1_1 && !device.has_extension(Extension::KHR_dedicated_allocation));
                cause "this memory is dedicated, but the image was not created for that";
                show "the memory was allocated for one resource, on a Vulkan 1.0 device";
                help "enable VK_KHR_dedicated_allocation, or bind ordinary memory";
            }
        }

        because "The hardware keeps protected content from leaking by keeping its memory apart." {
            rule ["vkBindImageMemory-None-01901" | "VkBindImageMemoryInfo-None-01901"] {
                means "A protected image is bound to protected memory.";
                when (flags.has(ImageFlags::PROTECTED) && !protected_memory);
                cause "this image is protected, but the memory is not";
                show "memoryTypeIndex = {type_index}", "the image's flags = {flags}";
                help "allocate from a memory type with VK_MEMORY_PROPERTY_PROTECTED_BIT, or take VK_IMAGE_CREATE_PROTECTED_BIT out of the image's flags";
            }
            rule ["vkBindImageMemory-None-01902" | "VkBindImageMemoryInfo-None-01902"] {
                means "An unprotected image is bound to unprotected memory.";
                when (protected_memory && image.lacks(ImageFlags::PROTECTED));
                cause "this memory is protected, but the image is not";
                show "memoryTypeIndex = {type_index}", "the image's flags = {flags}";
                help "allocate from a memory type without VK_MEMORY_PROPERTY_PROTECTED_BIT";
            }
        }

        because "The driver gives an image a layout that others can read only if it was told of the sharing at creation." {
            rule ["vkBindImageMemory-memory-02728" | "VkBindImageMemoryInfo-memory-02728"] {
                means "Exportable memory is bound to an image created for one of its handle types.";
                when (image_sure && !exported.is_empty() && !handle_types.has(exported));
                cause "this memory is exportable, but the image was not created for that handle type";
                show "VkExportMemoryAllocateInfo::handleTypes = {exported}", "the image's handleTypes = {handle_types}";
                help "create the image with a VkExternalMemoryImageCreateInfo whose handleTypes has {exported:#}";
                fix "create the image with a VkExternalMemoryImageCreateInfo that has one of the memory's handle types";
            }
            rule [
                "vkBindImageMemory-memory-02989" | "VkBindImageMemoryInfo-memory-02989" => (false, "Imported memory"),
                "vkBindImageMemory-memory-02990" | "VkBindImageMemoryInfo-memory-02990" => (true, "An imported Android hardware buffer"),
            ] {
                for (android, what);
                means "{what} is bound to an image created for its handle type.";
                when (image_sure && imported != HandleTypes::EMPTY && memory.is(Is::FROM_ANDROID_BUFFER) == android && !handle_types.has(imported));
                cause "this memory was imported, but the image was not created for its handle type";
                show "the imported handle type = {imported}", "the image's handleTypes = {handle_types}";
                help "create the image with a VkExternalMemoryImageCreateInfo whose handleTypes has {imported}";
                fix "create the image with a VkExternalMemoryImageCreateInfo that has the imported handle type";
            }
            rule ["vkBindImageMemory-image-06392"] {
                means "An image created for a buffer collection is bound to memory imported from one.";
                when (image.is(ImageTraits::FROM_BUFFER_COLLECTION) && !memory.is(Is::FROM_BUFFER_COLLECTION) && memory_sure && request.chain.is_none());
                cause "this image is for a buffer collection, but the memory is not from one";
                show "the image was created with a VkBufferCollectionImageCreateInfoFUCHSIA";
                help "allocate its memory with a VkImportMemoryBufferCollectionFUCHSIA";
            }
            rule ["VkImageCreateInfo-pNext-06390"] {
                means "An image that will get a buffer collection's memory is created for that collection. It shows at the bind.";
                when (memory.is(Is::FROM_BUFFER_COLLECTION) && !image.is(ImageTraits::FROM_BUFFER_COLLECTION) && image_sure);
                cause "this memory is from a buffer collection, but the image was not created for one";
                show "the memory was allocated with a VkImportMemoryBufferCollectionFUCHSIA";
                help "create the image with a VkBufferCollectionImageCreateInfoFUCHSIA";
            }
        }

        because "A replayed descriptor holds the image's address, so the memory has to come back at the same one." {
            rule [
                "vkBindImageMemory-image-08113" | "VkBindImageMemoryInfo-image-08113" => AllocateFlags::DEVICE_ADDRESS,
                "vkBindImageMemory-image-09202" | "VkBindImageMemoryInfo-image-09202" => AllocateFlags::DEVICE_ADDRESS_CAPTURE_REPLAY,
            ] {
                for (flag);
                means "An image for capture and replay is bound to memory allocated with {flag}.";
                when (flags.has(CAPTURE_REPLAY) && !allocate_flags.has(flag) && memory_sure);
                cause "this image is for capture and replay, but its memory lacks {flag}";
                show "VkMemoryAllocateFlagsInfo::flags = {allocate_flags}";
                help "allocate with a VkMemoryAllocateFlagsInfo whose flags has {flag}";
            }
        }
    }
}
