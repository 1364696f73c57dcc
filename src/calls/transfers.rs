//! Clears, copies, blits and resolves, and the other commands that name an image or view directly.

use ash::vk::{self, Handle};

use super::{Call, Needed};
use crate::decode::Given;
use crate::registry::structs::{CopyDeviceMemoryImageInfoKHR, CopyMemoryToImageIndirectInfoKHR};

pub const NEEDED: Needed = Needed::FOR_QUEUES;

/// Hooks vkCmdClearColorImage and vkCmdClearDepthStencilImage.
pub fn clear(call: &Call, command_buffer: vk::CommandBuffer, image: vk::Image) {
    call.refer_to_images(command_buffer, [image]);
}

/// Hooks vkCmdCopyImage, vkCmdBlitImage and vkCmdResolveImage.
pub fn copy(call: &Call, command_buffer: vk::CommandBuffer, src_image: vk::Image, dst_image: vk::Image) {
    call.refer_to_images(command_buffer, [src_image, dst_image]);
}

/// Hooks vkCmdCopyImage2.
pub fn copy2(call: &Call, command_buffer: vk::CommandBuffer, copy_image_info: Option<Given<vk::CopyImageInfo2>>) {
    copy_image_info.inspect(|info| copy(call, command_buffer, info.src_image, info.dst_image));
}

/// Hooks vkCmdBlitImage2.
pub fn blit2(call: &Call, command_buffer: vk::CommandBuffer, blit_image_info: Option<Given<vk::BlitImageInfo2>>) {
    blit_image_info.inspect(|info| copy(call, command_buffer, info.src_image, info.dst_image));
}

/// Hooks vkCmdResolveImage2.
pub fn resolve2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    resolve_image_info: Option<Given<vk::ResolveImageInfo2>>,
) {
    resolve_image_info.inspect(|info| copy(call, command_buffer, info.src_image, info.dst_image));
}

/// Hooks vkCmdCopyBufferToImage and vkCmdCopyMemoryToImageIndirectNV.
pub fn upload(call: &Call, command_buffer: vk::CommandBuffer, dst_image: vk::Image) {
    call.refer_to_images(command_buffer, [dst_image]);
}

/// Hooks vkCmdCopyBufferToImage2.
pub fn upload2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    copy_buffer_to_image_info: Option<Given<vk::CopyBufferToImageInfo2>>,
) {
    call.refer_to_images(command_buffer, copy_buffer_to_image_info.map(|info| info.dst_image));
}

/// Hooks vkCmdCopyImageToBuffer.
pub fn download(call: &Call, command_buffer: vk::CommandBuffer, src_image: vk::Image) {
    call.refer_to_images(command_buffer, [src_image]);
}

/// Hooks vkCmdCopyImageToBuffer2.
pub fn download2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    copy_image_to_buffer_info: Option<Given<vk::CopyImageToBufferInfo2>>,
) {
    call.refer_to_images(command_buffer, copy_image_to_buffer_info.map(|info| info.src_image));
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
