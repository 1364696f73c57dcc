//! The queue families that a barrier names. Viewfinder does not look at those of buffer barriers.

use std::fmt;

use ash::vk::{
    QUEUE_FAMILY_EXTERNAL as EXTERNAL, QUEUE_FAMILY_FOREIGN_EXT as FOREIGN, QUEUE_FAMILY_IGNORED as IGNORED,
};

use super::CheckBarrier;
use crate::model::{Barrier, BarrierForm, ImageTraits};
use crate::registry::{Extension, Feature, HandleTypes, Layout, Version};
use crate::rules::rules;

const SRC: &str = "srcQueueFamilyIndex";
const DST: &str = "dstQueueFamilyIndex";
const NO_TRANSFER: &str =
    "set srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED and dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED";
const DIRECT3D_11: HandleTypes = HandleTypes::of([HandleTypes::D3D11_TEXTURE, HandleTypes::D3D11_TEXTURE_KMT]);

/// Reads as both members with their values.
struct Families<'a>(&'a Barrier);

impl fmt::Display for Families<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [src, dst] = [self.0.src_family, self.0.dst_family].map(|family| match family {
            IGNORED => "VK_QUEUE_FAMILY_IGNORED".into(),
            EXTERNAL => "VK_QUEUE_FAMILY_EXTERNAL".into(),
            FOREIGN => "VK_QUEUE_FAMILY_FOREIGN_EXT".into(),
            _ => family.to_string(),
        });
        write!(f, "{SRC} = {src}, {DST} = {dst}")
    }
}

/// Whether any rule here can object.
#[inline]
pub fn are_named(barrier: &Barrier) -> bool {
    barrier.src_family != IGNORED || barrier.dst_family != IGNORED
}

rules! {
    pub fn check(case: &CheckBarrier) {
        let CheckBarrier { device, barrier, target, .. } = *case;
        let Barrier { form, old, new, src_family: src, dst_family: dst, .. } = *barrier;
        let (families, family_in) = (Families(barrier), |member| if member == SRC { src } else { dst });
        let is_concurrent = target.map(|target| target.image.is(ImageTraits::CONCURRENT));
        let changes_owner = is_concurrent == Some(false) && barrier.transfers_ownership();
        // A newer extension may reserve another index.
        let is_known = |family| {
            family < device.queue_family_count() || family == IGNORED || Barrier::is_external(family) || device.is_newer_than_registry()
        };
        // An index that is ignored can be read to leave no transfer between two of this device's families.
        let is_transfer = Barrier::is_external(src) || Barrier::is_external(dst) || (src != IGNORED && dst != IGNORED);
        let is_original = form == BarrierForm::Original;
        let is_shared = is_concurrent == Some(true) && is_original && !device.has(Feature::Synchronization2);
        let suits_shared = |family| family == IGNORED || family == EXTERNAL;
        let is_direct3d = is_original && target.is_some_and(|target| target.image.handle_types.has(DIRECT3D_11));
        let knows_external = case.application_version >= Version::V1_1 || device.has_extension(Extension::KHR_external_memory);

        because "Two different indices hand the image from one queue family to another, and the driver looks both up." {
            rule [
                "VkImageMemoryBarrier-image-09117" | "VkImageMemoryBarrier2-image-09117" => SRC,
                "VkImageMemoryBarrier-image-09118" | "VkImageMemoryBarrier2-image-09118" => DST,
            ] {
                for (member);
                means "Where the two indices differ and the image is exclusive, {member} is a queue family of the device, or an external one. Viewfinder also accepts VK_QUEUE_FAMILY_IGNORED.";
                when (changes_owner && !is_known(family_in(member)));
                let total = device.queue_family_count();
                cause "the two indices differ, which transfers ownership, but {member} names no queue family";
                show "{families}", "the number of queue families is {total}";
                help "{NO_TRANSFER}, or name both families of the transfer";
                fix "make the two indices equal, or name both families of the transfer";
            }
            rule ["vkCmdPipelineBarrier-srcQueueFamilyIndex-10388" | "vkCmdPipelineBarrier2-srcQueueFamilyIndex-10387"] {
                means "A transfer of ownership is recorded for the family that releases or the one that acquires. Viewfinder checks this of images, not of buffers.";
                when (changes_owner && is_transfer && is_known(src) && is_known(dst) && let Some(own) = case.pool_family && own != src && own != dst);
                cause "this command buffer's queue family neither releases the image nor acquires it";
                show "{families}", "the command pool has queueFamilyIndex = {own}";
                help "record the release in a command buffer of the source family, and the acquire in one of the destination family";
            }
        }

        because "The reserved indices come with the extensions that share memory with other APIs and devices." {
            rule [
                "VkImageMemoryBarrier-None-09097" | "VkImageMemoryBarrier2-None-09097" => SRC,
                "VkImageMemoryBarrier-None-09098" | "VkImageMemoryBarrier2-None-09098" => DST,
            ] {
                for (member);
                means "{member} is VK_QUEUE_FAMILY_EXTERNAL only with Vulkan 1.1 or VK_KHR_external_memory.";
                when (family_in(member) == EXTERNAL && !knows_external);
                cause "{member} names the external queue family, which Vulkan 1.0 does not have";
                show "{families}";
                help "enable Vulkan 1.1 or VK_KHR_external_memory";
            }
            rule [
                "VkImageMemoryBarrier-srcQueueFamilyIndex-09099" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-09099" => SRC,
                "VkImageMemoryBarrier-dstQueueFamilyIndex-09100" | "VkImageMemoryBarrier2-dstQueueFamilyIndex-09100" => DST,
            ] {
                for (member);
                means "{member} is VK_QUEUE_FAMILY_FOREIGN_EXT only with VK_EXT_queue_family_foreign.";
                when (family_in(member) == FOREIGN && !device.has_extension(Extension::EXT_queue_family_foreign));
                cause "{member} names the foreign queue family, whose extension is not enabled";
                show "{families}";
                help "enable VK_EXT_queue_family_foreign";
            }
        }

        because "No queue family owns a concurrent image, and only synchronization2 tells the driver to overlook the indices." {
            rule [
                "VkImageMemoryBarrier-None-09053" => SRC,
                "VkImageMemoryBarrier-None-09054" => DST,
            ] {
                for (member);
                means "Without synchronization2, the {member} of a concurrent image is VK_QUEUE_FAMILY_IGNORED or VK_QUEUE_FAMILY_EXTERNAL.";
                when (is_shared && !suits_shared(family_in(member)) && (member == SRC || suits_shared(src)));
                cause "this barrier names a queue family, but the image has VK_SHARING_MODE_CONCURRENT";
                show "{families}";
                help "{NO_TRANSFER}";
                fix "give both indices VK_QUEUE_FAMILY_IGNORED";
            }
            rule ["VkImageMemoryBarrier-None-09052"] {
                means "Without synchronization2, at least one index of a concurrent image is VK_QUEUE_FAMILY_IGNORED.";
                when (is_shared && src == EXTERNAL && dst == EXTERNAL);
                cause "neither side of this barrier on a concurrent image is this device";
                show "{families}";
                help "set srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED to release the image, or set dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED to acquire it";
            }
        }

        because "Direct3D 11 knows no layouts, and takes a shared texture to be in the general one." {
            rule ["VkImageMemoryBarrier-dstQueueFamilyIndex-12331"] {
                means "A Direct3D 11 texture is released to the external family in VK_IMAGE_LAYOUT_GENERAL.";
                when (is_direct3d && dst == EXTERNAL && new != Layout::GENERAL);
                cause "this barrier hands a texture to Direct3D 11 in {new}";
                show "{families}", "newLayout = {new}";
                help "set newLayout = VK_IMAGE_LAYOUT_GENERAL";
            }
            rule ["VkImageMemoryBarrier-srcQueueFamilyIndex-12332"] {
                means "A Direct3D 11 texture is acquired from the external family in VK_IMAGE_LAYOUT_GENERAL, or its contents are discarded.";
                when (is_direct3d && src == EXTERNAL && !matches!(old, Layout::GENERAL | Layout::UNDEFINED));
                cause "this barrier takes a texture from Direct3D 11 as if it were in {old}";
                show "{families}", "oldLayout = {old}";
                help "set oldLayout = VK_IMAGE_LAYOUT_GENERAL, or VK_IMAGE_LAYOUT_UNDEFINED to discard its contents";
            }
        }
    }
}
