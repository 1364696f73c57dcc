//! Each member on its own, the initial layout, and sharing between queue families.

use crate::model::{Abilities, ImageCreation, ImageDesc, Sharing, list};
use crate::registry::{Feature, ImageFlags, Layout, QueueFlags, Samples, Tiling, Usage};
use crate::rules::rules;

const IMAGE_QUEUES: QueueFlags = QueueFlags::of([
    QueueFlags::GRAPHICS,
    QueueFlags::COMPUTE,
    QueueFlags::TRANSFER,
    QueueFlags::SPARSE_BINDING,
    QueueFlags::VIDEO_DECODE_KHR,
    QueueFlags::VIDEO_ENCODE_KHR,
    QueueFlags::OPTICAL_FLOW_NV,
]);

#[inline]
pub fn is_one_sample_count(samples: Samples) -> bool {
    samples.0.is_power_of_two() && Samples::KNOWN.has(samples)
}

/// The first family that the device lacks or that is listed twice. One is found within as many steps as it has families.
pub fn bad_family(families: &[u32], family_count: u32) -> Option<u32> {
    families
        .iter()
        .enumerate()
        .find(|&(index, family)| *family >= family_count || families[..index].contains(family))
        .map(|bad| *bad.1)
}

rules! {
    pub fn check(device: &Abilities, creation: &ImageCreation) {
        let ImageDesc { flags, usage, image_type, format, samples, tiling, initial_layout, handle_types, .. } = creation.image.desc;
        let (given, queue_flags) = (&creation.given, device.queue_flags);
        // A wide struct replaces the base member, which is then ignored.
        let (base_flags, flags2) = if given.flags2 { (ImageFlags::EMPTY, flags) } else { (flags, ImageFlags::EMPTY) };
        let (base_usage, usage2) = if given.usage2 { (Usage::EMPTY, usage) } else { (usage, Usage::EMPTY) };

        because "Drivers index tables with these values, and know only those of what was enabled." {
            rule ["VkImageCreateInfo-flags-parameter"] { is valid_value("pCreateInfo->flags", device, base_flags) }
            rule ["VkImageCreateInfo-imageType-parameter"] { is valid_value("pCreateInfo->imageType", device, image_type) }
            rule ["VkImageCreateInfo-format-parameter"] { is valid_value("pCreateInfo->format", device, format) }
            rule ["VkImageCreateInfo-tiling-parameter"] { is valid_value("pCreateInfo->tiling", device, tiling) }
            rule ["VkImageCreateInfo-usage-parameter"] { is valid_value("pCreateInfo->usage", device, base_usage) }
            rule ["VkImageCreateInfo-sharingMode-parameter"] {
                is valid_value("pCreateInfo->sharingMode", device, creation.sharing.mode)
            }
            rule ["VkImageCreateInfo-initialLayout-parameter"] { is valid_value("pCreateInfo->initialLayout", device, initial_layout) }
            rule ["VkImageCreateFlags2CreateInfoKHR-flags-parameter"] {
                is valid_value("VkImageCreateFlags2CreateInfoKHR::flags", device, flags2)
            }
            rule ["VkImageUsageFlags2CreateInfoKHR-usage-parameter"] {
                is valid_value("VkImageUsageFlags2CreateInfoKHR::usage", device, usage2)
            }
            rule ["VkExternalMemoryImageCreateInfo-handleTypes-parameter"] {
                is valid_value("VkExternalMemoryImageCreateInfo::handleTypes", device, handle_types)
            }
            rule ["VkImageCreateInfo-samples-parameter"] {
                means "samples is exactly one sample count bit.";
                when (!is_one_sample_count(samples));
                cause "this image's sample count is not a single VkSampleCountFlagBits value";
                show "pCreateInfo->samples = {samples}";
                help "set samples = VK_SAMPLE_COUNT_1_BIT, unless the image is multisampled";
            }
        }

        because "The driver chooses an image's layout from what it will be used for." {
            rule ["VkImageCreateInfo-usage-requiredbitmask"] {
                is not_zero("pCreateInfo->usage", !given.usage2 && usage.is_empty() && !creation.chain.has_unknown)
            }
            rule ["VkImageUsageFlags2CreateInfoKHR-usage-requiredbitmask"] {
                is not_zero("VkImageUsageFlags2CreateInfoKHR::usage", given.usage2 && usage.is_empty())
            }
            rule ["VkImageCreateFlags2CreateInfoKHR-flags-requiredbitmask"] {
                is not_zero("VkImageCreateFlags2CreateInfoKHR::flags", given.flags2 && flags.is_empty())
            }
            rule ["vkCreateImage-device-09666"] {
                means "The device has a queue family whose commands take images.";
                when (!queue_flags.has(IMAGE_QUEUES));
                cause "this device has no queue family that can use an image";
                show "its families together have {queue_flags}";
                help "choose a physical device with a graphics, compute, transfer or video queue family";
            }
        }

        because "A new image holds nothing, zeros, or what the host wrote in the one layout that the host can know." {
            rule ["VkImageCreateInfo-initialLayout-00993"] {
                means "An image starts out undefined, preinitialized or zero-initialized.";
                when (!matches!(initial_layout, Layout::UNDEFINED | Layout::PREINITIALIZED | Layout::ZERO_INITIALIZED_EXT)
                    && device.understands(initial_layout));
                cause "an image cannot start out in this layout";
                show "pCreateInfo->initialLayout = {initial_layout}";
                help "set initialLayout = VK_IMAGE_LAYOUT_UNDEFINED: a barrier can then move the image to {initial_layout}";
                fix "start in VK_IMAGE_LAYOUT_UNDEFINED, and move to the layout that you want with a barrier";
            }
            rule ["VkImageCreateInfo-initialLayout-12478"] {
                means "Only a linear image starts out preinitialized.";
                when (initial_layout == Layout::PREINITIALIZED && tiling != Tiling::LINEAR && device.understands(tiling));
                cause "this image is preinitialized, but the host cannot know the layout of its texels";
                show "pCreateInfo->initialLayout = {initial_layout}, tiling = {tiling}";
                help "set initialLayout = VK_IMAGE_LAYOUT_UNDEFINED";
            }
            rule ["VkImageCreateInfo-initialLayout-10765"] {
                is needs_feature("VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT", initial_layout == Layout::ZERO_INITIALIZED_EXT, device, Feature::ZeroInitializeDeviceMemory)
            }
        }
    }

    pub fn check_sharing(device: &Abilities, sharing: &Sharing) {
        let (count, families, family_count) = (sharing.families.count, &sharing.families.items, device.queue_family_count());

        because "Concurrent sharing tells the driver which queue families will use the image without handing it over." {
            rule ["VkImageCreateInfo-sharingMode-00941"] {
                is array_given("pCreateInfo->pQueueFamilyIndices", count, sharing.families.is_missing())
            }
            rule [
                "VkImageCreateInfo-sharingMode-00942" => (false, 2, "Without maintenance11"),
                "VkImageCreateInfo-maintenance11-13354" => (true, 1, "With maintenance11"),
            ] {
                for (relaxed, least, case);
                means "{case}, concurrent sharing lists at least {least} of the queue families.";
                when (device.has(Feature::Maintenance11) == relaxed && count < least);
                cause "this image is shared concurrently, but lists too few queue families";
                show "pCreateInfo->sharingMode = VK_SHARING_MODE_CONCURRENT, queueFamilyIndexCount = {count}";
                help "set sharingMode = VK_SHARING_MODE_EXCLUSIVE, or list every family that uses the image: concurrent sharing takes {least} or more";
            }
            rule ["VkImageCreateInfo-sharingMode-01420"] {
                means "Each listed queue family exists and is listed once.";
                when (let Some(family) = bad_family(families, family_count));
                let (listed, fault) = (list(families), if family < family_count { "is listed twice" } else { "does not exist" });
                cause "queue family {family} {fault}";
                show "pCreateInfo->pQueueFamilyIndices = {listed}", "the device's number of queue families = {family_count}";
                help "set sharingMode = VK_SHARING_MODE_EXCLUSIVE if one family uses the image, or list only the device's families, each once";
            }
        }
    }
}
