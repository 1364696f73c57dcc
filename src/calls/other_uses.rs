//! The commands that name an image or view directly, and that no rule of ours is about.

use ash::vk::{self, Handle};

use super::{Call, Needed};
use crate::decode::Given;
use crate::registry::structs::{CopyDeviceMemoryImageInfoKHR, CopyMemoryToImageIndirectInfoKHR};

pub const NEEDED: Needed = Needed::FOR_PENDING_WORK;

/// Hooks vkCmdCopyMemoryToImageIndirectNV.
pub fn upload_indirect_nv(call: &Call, command_buffer: vk::CommandBuffer, dst_image: vk::Image) {
    call.refer_to_images(command_buffer, [dst_image]);
}

/// Hooks vkCmdCopyMemoryToImageKHR and vkCmdCopyImageToMemoryKHR.
pub fn copy_at_address(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    copy_memory_info: Option<Given<CopyDeviceMemoryImageInfoKHR>>,
) {
    call.refer_to_images(command_buffer, copy_memory_info.map(|info| vk::Image::from_raw(info.image)));
}

/// Hooks vkCmdCopyMemoryToImageIndirectKHR.
pub fn upload_indirect(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    copy_memory_to_image_indirect_info: Option<Given<CopyMemoryToImageIndirectInfoKHR>>,
) {
    call.refer_to_images(
        command_buffer,
        copy_memory_to_image_indirect_info.map(|info| vk::Image::from_raw(info.dst_image)),
    );
}

/// Hooks vkCmdBindShadingRateImageNV and vkCmdBindInvocationMaskHUAWEI.
pub fn bind_view(call: &Call, command_buffer: vk::CommandBuffer, image_view: vk::ImageView) {
    call.refer_to_views(command_buffer, &[call.state.views.object_ref(image_view.as_raw())]);
}
