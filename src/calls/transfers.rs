//! Clears, copies, blits and resolves, and the other commands that name an image or view directly.

use ash::vk::{self, Handle};

use super::{Call, LayoutSteps, Needed};
use crate::decode::transfer::{GivenRegion, Regions, TransferInfo, transfer};
use crate::decode::{self, Given};
use crate::model::{Purpose, Range, Region, Transfer};
use crate::registry::structs::{CopyDeviceMemoryImageInfoKHR, CopyMemoryToImageIndirectInfoKHR};
use crate::registry::{ImageType, Layout};
use crate::settings::Checks;
use crate::state::Found;

pub const NEEDED: Needed = Needed::FOR_QUEUES;

/// Hooks vkCmdClearColorImage and vkCmdClearDepthStencilImage.
pub fn clear(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    image: vk::Image,
    image_layout: vk::ImageLayout,
    ranges: Given<[vk::ImageSubresourceRange]>,
) {
    let layout = Layout(image_layout.as_raw());
    if call.checks(Checks::LAYOUTS)
        && layout.suits_transfer(Layout::TRANSFER_DST_OPTIMAL)
        && let Found::Live(image, record) = call.state.images.get(image.as_raw())
    {
        let ranges = ranges.iter().map(|range| decode::view::range(&range));
        let ranges = ranges.filter(|range| range.is_transferable(&record.desc));
        // The one layer of a 3D image is all its slices.
        let is_3d = record.desc.image_type == ImageType::TYPE_3D;
        let ranges = ranges.map(|range| if is_3d { Range { layers: Range::REMAINING, ..range } } else { range });
        call.record_layouts(command_buffer, |steps, _| {
            ranges.for_each(|range| steps.need(image, &record.desc, range, layout, Purpose::Clear));
        });
    }
    call.refer_to_images(command_buffer, [image]);
}

/// Hooks vkCmdCopyImage, vkCmdBlitImage and vkCmdResolveImage.
pub fn copy(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    src_image: vk::Image,
    src_image_layout: vk::ImageLayout,
    dst_image: vk::Image,
    dst_image_layout: vk::ImageLayout,
    regions: Given<[impl GivenRegion]>,
) {
    let src = decode::transfer::image(src_image, src_image_layout);
    let dst = decode::transfer::image(dst_image, dst_image_layout);
    record(call, command_buffer, &decode::transfer::between(src, dst, &regions));
}

/// Hooks vkCmdCopyImage2.
pub fn copy2(call: &Call, command_buffer: vk::CommandBuffer, copy_image_info: Option<Given<vk::CopyImageInfo2>>) {
    record_info(call, command_buffer, copy_image_info);
}

/// Hooks vkCmdBlitImage2.
pub fn blit2(call: &Call, command_buffer: vk::CommandBuffer, blit_image_info: Option<Given<vk::BlitImageInfo2>>) {
    record_info(call, command_buffer, blit_image_info);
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
    dst_image: vk::Image,
    dst_image_layout: vk::ImageLayout,
    regions: Given<[vk::BufferImageCopy]>,
) {
    let dst = decode::transfer::image(dst_image, dst_image_layout);
    record(call, command_buffer, &decode::transfer::upload(dst, &regions));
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
    regions: Given<[vk::BufferImageCopy]>,
) {
    let src = decode::transfer::image(src_image, src_image_layout);
    record(call, command_buffer, &decode::transfer::download(src, &regions));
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
    info.inspect(|&info| record(call, command_buffer, &transfer(info)));
}

fn record(call: &Call, command_buffer: vk::CommandBuffer, transfer: &Transfer<impl Regions>) {
    if call.checks(Checks::LAYOUTS) {
        call.record_layouts(command_buffer, |steps, _| need_layouts(call, steps, transfer, Layout::suits_transfer));
    }
    let images = [transfer.src, transfer.dst].into_iter().flatten();
    call.refer_to_images(command_buffer, images.map(|image| vk::Image::from_raw(image.handle)));
}

/// `is_valid` takes the layout that a side names, and the one that is made for that side.
pub(super) fn need_layouts(
    call: &Call,
    steps: &mut LayoutSteps,
    transfer: &Transfer<impl Regions>,
    is_valid: impl Fn(Layout, Layout) -> bool,
) {
    let mut has_deep_blocks = false;
    for (side, purpose, optimal) in [
        (transfer.src, Purpose::Source, Layout::TRANSFER_SRC_OPTIMAL),
        (transfer.dst, Purpose::Destination, Layout::TRANSFER_DST_OPTIMAL),
    ] {
        let Some(side) = side.filter(|side| is_valid(side.layout, optimal)) else { continue };
        let Found::Live(image, record) = call.state.images.get(side.handle) else { continue };
        // A copy's extent is in the source's texels, which then overstate the destination's slices.
        if has_deep_blocks && call.subresources(&record.desc).is_some_and(|all| all.has_slices) {
            continue;
        }
        has_deep_blocks = record.desc.format.facts().is_some_and(|facts| facts.block_extent[2] > 1);
        let ranges = transfer.regions.clone().filter_map(|Region { src, dst }| match purpose {
            Purpose::Source => src.range(&record.desc, dst),
            _ => dst.range(&record.desc, src),
        });
        ranges.for_each(|range| steps.need(image, &record.desc, range, side.layout, purpose));
    }
}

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
