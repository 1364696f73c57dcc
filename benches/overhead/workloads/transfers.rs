//! Uploading textures as programs do: a barrier, a copy from a staging buffer, and another barrier.

use ash::vk;

use super::layouts::{READ, WRITE, images, texture, transition};
use super::recording::{OPERATIONS_PER_BUFFER, record};
use super::{Workload, on_one_thread};
use crate::gpu::Gpu;

pub const UPLOAD: Workload = Workload {
    name: "upload",
    operation: "record a copy from a buffer into the 7 mips of a texture, between two barriers",
    prepare: |gpu| on_one_thread(record_uploads(gpu)),
};

const TEXEL_BYTES: u64 = 4;

fn staging_buffer(gpu: &Gpu, size: u64) -> vk::Buffer {
    let info = vk::BufferCreateInfo::default().size(size).usage(vk::BufferUsageFlags::TRANSFER_SRC);
    // SAFETY: the infos are valid, and each object is destroyed once.
    unsafe {
        let buffer = gpu.device.create_buffer(&info, None).unwrap();
        let memory = gpu.memory(gpu.device.get_buffer_memory_requirements(buffer));
        gpu.device.bind_buffer_memory(buffer, memory, 0).unwrap();
        gpu.defer(move |device| device.destroy_buffer(buffer, None));
        buffer
    }
}

fn record_uploads(gpu: &Gpu) -> impl FnMut() + Send {
    let (info, mut size) = (texture(), 0);
    let region = |mip| {
        let (side, offset) = (info.extent.width >> mip, size);
        size += u64::from(side * side) * TEXEL_BYTES;
        let color = vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR).layer_count(1);
        vk::BufferImageCopy::default()
            .buffer_offset(offset)
            .image_subresource(color.mip_level(mip))
            .image_extent(vk::Extent3D { width: side, height: side, depth: 1 })
    };
    let regions: Vec<_> = (0..info.mip_levels).map(region).collect();
    let (staging, images) = (staging_buffer(gpu, size), images(gpu, info, OPERATIONS_PER_BUFFER));
    record(gpu, move |buffer, position| {
        let image = images[position];
        transition(gpu, buffer, image, vk::ImageLayout::UNDEFINED, WRITE);
        // SAFETY: the buffer is recording, and the regions fit the staging buffer and the image.
        unsafe { gpu.device.cmd_copy_buffer_to_image(buffer, staging, image, WRITE, &regions) };
        transition(gpu, buffer, image, WRITE, READ);
    })
}
