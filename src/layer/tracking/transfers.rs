//! Transfer and barrier commands, which refer to images directly.

use ash::vk::{self, Handle};

use super::command_buffers::record;
use super::{Data, PENDING};
use crate::decode::array;
use crate::decode::image::barrier_images;
use crate::layer::call::Call;
use crate::layer::table::hooks;
use crate::registry::structs::{CopyDeviceMemoryImageInfoKHR, CopyMemoryToImageIndirectInfoKHR};

type Layout = vk::ImageLayout;
type Stage = vk::PipelineStageFlags;

pub fn refer(call: Call, buffer: vk::CommandBuffer, images: impl IntoIterator<Item = vk::Image>) {
    let mut images = images.into_iter().peekable();
    if images.peek().is_some() {
        record(call, buffer, |recording| {
            images.for_each(|image| recording.referred.add_image(call.state.images.object_ref(image.as_raw())))
        });
    }
}

fn refer_to_view(call: Call, buffer: vk::CommandBuffer, view: vk::ImageView) {
    record(call, buffer, |recording| recording.referred.add_view(call.state.views.object_ref(view.as_raw())));
}

/// Each row has a command's parameters, and the images among them.
macro_rules! transfers {
    ($($name:ident($($parameter:ident: $type:ty),*) = $($command:literal)|+ $(in $core:ident)? => $action:ident($argument:expr);)+) => {
        hooks! { transfers; $(
            for PENDING, fn $name(buffer: vk::CommandBuffer $(, $parameter: $type)*) = $($command)|+ $(in $core)? {
                before |call| $action(call, buffer, $argument);
            }
        )+ }
    };
}

transfers! {
    copy(from: vk::Image, from_layout: Layout, to: vk::Image, to_layout: Layout, count: u32, regions: Data)
        = "vkCmdCopyImage" => refer([from, to]);
    resolve(from: vk::Image, from_layout: Layout, to: vk::Image, to_layout: Layout, count: u32, regions: Data)
        = "vkCmdResolveImage" => refer([from, to]);
    blit(from: vk::Image, from_layout: Layout, to: vk::Image, to_layout: Layout, count: u32, regions: Data, filter: vk::Filter)
        = "vkCmdBlitImage" => refer([from, to]);
    upload(from: vk::Buffer, to: vk::Image, layout: Layout, count: u32, regions: Data) = "vkCmdCopyBufferToImage" => refer([to]);
    download(from: vk::Image, layout: Layout, to: vk::Buffer, count: u32, regions: Data) = "vkCmdCopyImageToBuffer" => refer([from]);
    clear_color(image: vk::Image, layout: Layout, value: Data, count: u32, ranges: Data) = "vkCmdClearColorImage" => refer([image]);
    clear_depth(image: vk::Image, layout: Layout, value: Data, count: u32, ranges: Data) = "vkCmdClearDepthStencilImage" => refer([image]);

    copy2(info: *const vk::CopyImageInfo2) = "vkCmdCopyImage2" | "vkCmdCopyImage2KHR" in V1_3
        => refer(array(info, 1).iter().flat_map(|info| [info.src_image, info.dst_image]));
    resolve2(info: *const vk::ResolveImageInfo2) = "vkCmdResolveImage2" | "vkCmdResolveImage2KHR" in V1_3
        => refer(array(info, 1).iter().flat_map(|info| [info.src_image, info.dst_image]));
    blit2(info: *const vk::BlitImageInfo2) = "vkCmdBlitImage2" | "vkCmdBlitImage2KHR" in V1_3
        => refer(array(info, 1).iter().flat_map(|info| [info.src_image, info.dst_image]));
    upload2(info: *const vk::CopyBufferToImageInfo2) = "vkCmdCopyBufferToImage2" | "vkCmdCopyBufferToImage2KHR" in V1_3
        => refer(info.as_ref().map(|info| info.dst_image));
    download2(info: *const vk::CopyImageToBufferInfo2) = "vkCmdCopyImageToBuffer2" | "vkCmdCopyImageToBuffer2KHR" in V1_3
        => refer(info.as_ref().map(|info| info.src_image));
    upload_from_address(info: *const CopyDeviceMemoryImageInfoKHR) = "vkCmdCopyMemoryToImageKHR"
        => refer(info.as_ref().map(|info| vk::Image::from_raw(info.image)));
    download_to_address(info: *const CopyDeviceMemoryImageInfoKHR) = "vkCmdCopyImageToMemoryKHR"
        => refer(info.as_ref().map(|info| vk::Image::from_raw(info.image)));
    upload_indirect(info: *const CopyMemoryToImageIndirectInfoKHR) = "vkCmdCopyMemoryToImageIndirectKHR"
        => refer(info.as_ref().map(|info| vk::Image::from_raw(info.dst_image)));
    upload_indirect_nv(address: u64, count: u32, stride: u32, to: vk::Image, layout: Layout, layers: Data)
        = "vkCmdCopyMemoryToImageIndirectNV" => refer([to]);

    barrier(
        before: Stage, after: Stage, flags: vk::DependencyFlags, memory_count: u32, memory: Data, buffer_count: u32, buffers: Data,
        count: u32, images: *const vk::ImageMemoryBarrier
    ) = "vkCmdPipelineBarrier" => refer(array(images, count).iter().map(|barrier| barrier.image));
    wait_events(
        event_count: u32, events: Data, before: Stage, after: Stage, memory_count: u32, memory: Data, buffer_count: u32, buffers: Data,
        count: u32, images: *const vk::ImageMemoryBarrier
    ) = "vkCmdWaitEvents" => refer(array(images, count).iter().map(|barrier| barrier.image));
    barrier2(info: *const vk::DependencyInfo) = "vkCmdPipelineBarrier2" | "vkCmdPipelineBarrier2KHR" in V1_3
        => refer(barrier_images(info, 1));
    wait_events2(count: u32, events: Data, infos: *const vk::DependencyInfo) = "vkCmdWaitEvents2" | "vkCmdWaitEvents2KHR" in V1_3
        => refer(barrier_images(infos, count));

    bind_shading_rate(view: vk::ImageView, layout: Layout) = "vkCmdBindShadingRateImageNV" => refer_to_view(view);
    bind_invocation_mask(view: vk::ImageView, layout: Layout) = "vkCmdBindInvocationMaskHUAWEI" => refer_to_view(view);
}
