//! Beginning and ending dynamic rendering, with other attachments each time.

use ash::vk::{self, Format, ImageUsageFlags as Usage};

use super::recording::{OPERATIONS_PER_BUFFER, record};
use super::{Workload, on_one_thread, on_threads};
use crate::gpu::{Gpu, texture_info};

pub const ONE_THREAD: Workload = Workload {
    name: "rendering",
    operation: "begin and end rendering to a colour and a depth attachment",
    prepare: |gpu| on_one_thread(render(gpu)),
};

pub const TWO_THREADS: Workload = Workload {
    name: "rendering-two-threads",
    operation: "begin and end rendering on each of two threads that share a device",
    prepare: |gpu| on_threads([render(gpu), render(gpu)]),
};

fn render(gpu: &Gpu) -> impl FnMut() + Send {
    let images = [
        texture_info(Format::R8G8B8A8_UNORM).usage(Usage::COLOR_ATTACHMENT),
        texture_info(Format::D32_SFLOAT).usage(Usage::DEPTH_STENCIL_ATTACHMENT),
    ];
    let attachment = |image| {
        vk::RenderingAttachmentInfo::default().image_view(gpu.view(image)).image_layout(vk::ImageLayout::GENERAL)
    };
    let targets: Vec<_> = (0..OPERATIONS_PER_BUFFER).map(|_| images.each_ref().map(attachment)).collect();
    let area = vk::Extent2D { width: images[0].extent.width, height: images[0].extent.height };
    record(gpu, move |buffer, position| {
        let [colour, depth] = &targets[position];
        let info = vk::RenderingInfo::default()
            .render_area(area.into())
            .layer_count(1)
            .color_attachments(std::slice::from_ref(colour))
            .depth_attachment(depth);
        // SAFETY: the buffer is recording, and the attachments fit the area.
        unsafe {
            gpu.device.cmd_begin_rendering(buffer, &info);
            gpu.device.cmd_end_rendering(buffer);
        }
    })
}
