//! Images, views and Y'CbCr conversions.

use ash::vk::{self, Handle};

use super::Ignored;
use crate::support::fake::driver::Device;
use crate::support::fake::pointers::{find, slice};
use crate::support::fake::routing::command_table;

const YCBCR: &str = "VK_KHR_sampler_ycbcr_conversion";

command_table! {
    Device "vkGetDeviceImageMemoryRequirements" Core(3) => logged!("vkGetDeviceImageMemoryRequirements");
    Device "vkGetDeviceImageSparseMemoryRequirements" Core(3) => logged!("vkGetDeviceImageSparseMemoryRequirements");
    Device "vkGetDeviceImageSubresourceLayoutKHR" Extension("VK_KHR_maintenance5") => logged!("vkGetDeviceImageSubresourceLayout");
    Device "vkGetImageSubresourceLayout" Core(0) => logged!("vkGetImageSubresourceLayout");
    Device "vkGetImageSubresourceLayout2KHR" Extension("VK_KHR_maintenance5") => logged!("vkGetImageSubresourceLayout2");
    Device "vkCreateImage" Core(0) => create_image;
    Device "vkDestroyImage" Core(0) => destroy_image;
    Device "vkGetImageDrmFormatModifierPropertiesEXT" Extension("VK_EXT_image_drm_format_modifier") => drm_modifier;
    Device "vkTransitionImageLayout" Core(4) => logged!("vkTransitionImageLayout");
    Device "vkTransitionImageLayoutEXT" Extension("VK_EXT_host_image_copy") => logged!("vkTransitionImageLayout");
    Device "vkCopyMemoryToImage" Core(4) => logged!("vkCopyMemoryToImage");
    Device "vkCopyMemoryToImageEXT" Extension("VK_EXT_host_image_copy") => logged!("vkCopyMemoryToImage");
    Device "vkCopyImageToMemory" Core(4) => logged!("vkCopyImageToMemory");
    Device "vkCopyImageToMemoryEXT" Extension("VK_EXT_host_image_copy") => logged!("vkCopyImageToMemory");
    Device "vkCopyImageToImage" Core(4) => logged!("vkCopyImageToImage");
    Device "vkCopyImageToImageEXT" Extension("VK_EXT_host_image_copy") => logged!("vkCopyImageToImage");
    Device "vkCreateImageView" Core(0) => create!("vkCreateImageView");
    Device "vkDestroyImageView" Core(0) => destroy!("vkDestroyImageView");
    Device "vkCreateSamplerYcbcrConversion" Core(1) => create!("vkCreateSamplerYcbcrConversion");
    Device "vkCreateSamplerYcbcrConversionKHR" Extension(YCBCR) => create!("vkCreateSamplerYcbcrConversion");
    Device "vkDestroySamplerYcbcrConversion" Core(1) => destroy!("vkDestroySamplerYcbcrConversion");
    Device "vkDestroySamplerYcbcrConversionKHR" Extension(YCBCR) => destroy!("vkDestroySamplerYcbcrConversion");
}

extern "system" fn create_image(
    device: Device,
    info: Option<&vk::ImageCreateInfo>,
    _: Ignored,
    mut out: Option<&mut vk::Image>,
) -> vk::Result {
    let result = device.create("vkCreateImage", out.as_deref_mut());
    if let (vk::Result::SUCCESS, Some(modifier), Some(image)) = (result, info.and_then(chosen_modifier), out) {
        device.objects.lock().drm_modifiers.insert(*image, modifier);
    }
    result
}

fn chosen_modifier(info: &vk::ImageCreateInfo) -> Option<u64> {
    if info.tiling != vk::ImageTiling::DRM_FORMAT_MODIFIER_EXT {
        return None;
    }
    // SAFETY: the chain is the caller's, and the list is as long as its count.
    unsafe {
        let explicit = find::<vk::ImageDrmFormatModifierExplicitCreateInfoEXT>(info.p_next);
        explicit.map(|explicit| explicit.drm_format_modifier).or_else(|| {
            let list = find::<vk::ImageDrmFormatModifierListCreateInfoEXT>(info.p_next)?;
            slice(list.p_drm_format_modifiers, list.drm_format_modifier_count).last().copied()
        })
    }
}

extern "system" fn destroy_image(device: Device, image: vk::Image, _: Ignored) {
    device.objects.lock().drm_modifiers.remove(&image);
    device.destroy("vkDestroyImage", image);
}

extern "system" fn drm_modifier(
    device: Device,
    image: vk::Image,
    out: &mut vk::ImageDrmFormatModifierPropertiesEXT,
) -> vk::Result {
    const COMMAND: &str = "vkGetImageDrmFormatModifierPropertiesEXT";
    device.driver.attempt(COMMAND, image.as_raw(), || match device.objects.lock().drm_modifiers.get(&image) {
        Some(&modifier) => out.drm_format_modifier = modifier,
        None => device.driver.violation(format!("{COMMAND}: {image:?} has no modifier")),
    })
}
