//! Clears, copies, blits and resolves that a command buffer records.

use ash::vk::{self, Handle};

use super::{Call, Needed};
use crate::decode::Given;
use crate::decode::transfer::{TransferInfo, in_layout};
use crate::model::Checked;
use crate::model::transfer::{Form, Regions, Transfer};
use crate::model::{PassKind, Pointer};
use crate::registry::Filter;

pub const NEEDED: Needed = Needed::FOR_TRANSFERS;

/// Hooks vkCmdClearColorImage.
pub fn clear_color(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    image: vk::Image,
    image_layout: vk::ImageLayout,
    color: Option<Given<vk::ClearColorValue>>,
    range_count: u32,
    ranges: Given<[vk::ImageSubresourceRange]>,
) {
    let plain = Transfer::new(&Form::CLEAR_COLOR, None, in_layout(image, image_layout), range_count);
    record(
        call,
        command_buffer,
        &Transfer { clear_color: color.map_or(Pointer::Null, |_| Pointer::Given), ..plain },
        &ranges,
    );
}

/// Hooks vkCmdClearDepthStencilImage.
pub fn clear_depth_stencil(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    image: vk::Image,
    image_layout: vk::ImageLayout,
    range_count: u32,
    ranges: Given<[vk::ImageSubresourceRange]>,
) {
    let transfer = Transfer::new(&Form::CLEAR_DEPTH_STENCIL, None, in_layout(image, image_layout), range_count);
    record(call, command_buffer, &transfer, &ranges);
}

/// Hooks vkCmdCopyImage.
#[expect(clippy::too_many_arguments, reason = "they are the command's")]
pub fn copy(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    src_image: vk::Image,
    src_image_layout: vk::ImageLayout,
    dst_image: vk::Image,
    dst_image_layout: vk::ImageLayout,
    region_count: u32,
    regions: Given<[vk::ImageCopy]>,
) {
    let (src, dst) = (in_layout(src_image, src_image_layout), in_layout(dst_image, dst_image_layout));
    record(call, command_buffer, &Transfer::new(&Form::COPY, src, dst, region_count), &regions);
}

/// Hooks vkCmdCopyImage2.
pub fn copy2(call: &Call, command_buffer: vk::CommandBuffer, copy_image_info: Option<Given<vk::CopyImageInfo2>>) {
    record_info(call, command_buffer, copy_image_info);
}

/// Hooks vkCmdBlitImage.
#[expect(clippy::too_many_arguments, reason = "they are the command's")]
pub fn blit(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    src_image: vk::Image,
    src_image_layout: vk::ImageLayout,
    dst_image: vk::Image,
    dst_image_layout: vk::ImageLayout,
    region_count: u32,
    regions: Given<[vk::ImageBlit]>,
    filter: vk::Filter,
) {
    let (src, dst) = (in_layout(src_image, src_image_layout), in_layout(dst_image, dst_image_layout));
    record(
        call,
        command_buffer,
        &Transfer { filter: Filter(filter.as_raw()), ..Transfer::new(&Form::BLIT, src, dst, region_count) },
        &regions,
    );
}

/// Hooks vkCmdBlitImage2.
pub fn blit2(call: &Call, command_buffer: vk::CommandBuffer, blit_image_info: Option<Given<vk::BlitImageInfo2>>) {
    record_info(call, command_buffer, blit_image_info);
}

/// Hooks vkCmdResolveImage.
#[expect(clippy::too_many_arguments, reason = "they are the command's")]
pub fn resolve(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    src_image: vk::Image,
    src_image_layout: vk::ImageLayout,
    dst_image: vk::Image,
    dst_image_layout: vk::ImageLayout,
    region_count: u32,
    regions: Given<[vk::ImageResolve]>,
) {
    let (src, dst) = (in_layout(src_image, src_image_layout), in_layout(dst_image, dst_image_layout));
    record(call, command_buffer, &Transfer::new(&Form::RESOLVE, src, dst, region_count), &regions);
}

/// Hooks vkCmdResolveImage2.
pub fn resolve2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    resolve_image_info: Option<Given<vk::ResolveImageInfo2>>,
) {
    record_info(call, command_buffer, resolve_image_info);
}

/// Hooks vkCmdCopyBufferToImage.
pub fn upload(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    src_buffer: vk::Buffer,
    dst_image: vk::Image,
    dst_image_layout: vk::ImageLayout,
    region_count: u32,
    regions: Given<[vk::BufferImageCopy]>,
) {
    let plain = Transfer::new(&Form::UPLOAD, None, in_layout(dst_image, dst_image_layout), region_count);
    record(call, command_buffer, &Transfer { buffer: src_buffer.as_raw(), ..plain }, &regions);
}

/// Hooks vkCmdCopyBufferToImage2.
pub fn upload2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    copy_buffer_to_image_info: Option<Given<vk::CopyBufferToImageInfo2>>,
) {
    record_info(call, command_buffer, copy_buffer_to_image_info);
}

/// Hooks vkCmdCopyImageToBuffer.
pub fn download(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    src_image: vk::Image,
    src_image_layout: vk::ImageLayout,
    dst_buffer: vk::Buffer,
    region_count: u32,
    regions: Given<[vk::BufferImageCopy]>,
) {
    let plain = Transfer::new(&Form::DOWNLOAD, in_layout(src_image, src_image_layout), None, region_count);
    record(call, command_buffer, &Transfer { buffer: dst_buffer.as_raw(), ..plain }, &regions);
}

/// Hooks vkCmdCopyImageToBuffer2.
pub fn download2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    copy_image_to_buffer_info: Option<Given<vk::CopyImageToBufferInfo2>>,
) {
    record_info(call, command_buffer, copy_image_to_buffer_info);
}

fn record_info(call: &Call, command_buffer: vk::CommandBuffer, info: Option<Given<impl TransferInfo>>) {
    if let Some((transfer, regions)) = info.map(TransferInfo::decode) {
        record(call, command_buffer, &transfer, &regions);
    }
}

fn record(call: &Call, command_buffer: vk::CommandBuffer, transfer: &Transfer, regions: &dyn Regions) {
    let found = call.find_transfer(transfer, regions);
    call.record_layouts(command_buffer, |steps, recorded| {
        recorded.counter.add(if transfer.form.kind.is_clear() { Checked::Clear } else { Checked::Copy });
        // A newer extension may end a pass with a command that we do not see.
        let sees_passes = !call.abilities().is_newer_than_registry() && !call.state.is_incomplete();
        if found.judge(recorded.queue_family, sees_passes && !matches!(recorded.pass.kind, PassKind::Outside)) {
            found.need_layouts(steps);
        }
    });
    let images = [transfer.src, transfer.dst].into_iter().flatten();
    call.refer_to_images(command_buffer, images.map(|image| vk::Image::from_raw(image.handle)));
}
