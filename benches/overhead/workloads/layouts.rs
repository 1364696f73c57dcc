//! Recording barriers, and submitting command buffers that move many images.

use std::time::Instant;

use ash::vk::{self, Format, ImageLayout as Layout};

use super::recording::{OPERATIONS_PER_BUFFER, allocate, record};
use super::{Runner, Workload, on_one_thread};
use crate::gpu::{Gpu, texture_info, view_info};
use crate::options::population;

pub const BARRIER: Workload = Workload {
    name: "barrier",
    operation: "record a barrier that moves a texture of 7 mips",
    prepare: |gpu| on_one_thread(record_barriers(gpu, texture())),
};

pub const LAYERED_BARRIER: Workload = Workload {
    name: "barrier-layered",
    operation: "record a barrier that moves an image of 2,048 layers and 12 mips",
    prepare: |gpu| on_one_thread(record_barriers(gpu, layered())),
};

pub const SUBMIT: Workload = Workload {
    name: "submit",
    operation: "submit a command buffer that moves 1,000 textures there and back",
    prepare: |gpu| submit(gpu, texture(), 1),
};

pub const LONG_SUBMIT: Workload = Workload {
    name: "submit-long",
    operation: "submit a command buffer that moves 1,000 textures there and back ten times",
    prepare: |gpu| submit(gpu, texture(), 10),
};

pub const SUBMIT_AMONG_MANY: Workload = Workload {
    name: "submit-among-many",
    operation: "submit a command buffer that moves 1,000 textures, while 100,000 others have layouts",
    prepare: |gpu| {
        give_first_layouts(gpu, &images(gpu, texture(), population(100_000)));
        submit(gpu, texture(), 1)
    },
};

pub const LAYERED_SUBMIT: Workload = Workload {
    name: "submit-layered",
    operation: "submit a command buffer that moves 1,000 images of 2,048 layers and 12 mips",
    prepare: |gpu| submit(gpu, layered(), 1),
};

pub const READ: Layout = Layout::SHADER_READ_ONLY_OPTIMAL;
pub const WRITE: Layout = Layout::TRANSFER_DST_OPTIMAL;

pub fn texture() -> vk::ImageCreateInfo<'static> {
    texture_info(Format::R8G8B8A8_UNORM).mip_levels(7)
}

fn layered() -> vk::ImageCreateInfo<'static> {
    texture_info(Format::R8_UNORM)
        .extent(vk::Extent3D { width: 2048, height: 1, depth: 1 })
        .mip_levels(12)
        .array_layers(2048)
}

pub fn images(gpu: &Gpu, info: vk::ImageCreateInfo, count: usize) -> Vec<vk::Image> {
    let memory = gpu.memory_for(&info);
    let images: Vec<_> = (0..count).map(|_| gpu.image_in(&info, memory)).collect();
    let owned = images.clone();
    // SAFETY: this is their only destruction.
    gpu.defer(move |device| owned.into_iter().for_each(|image| unsafe { device.destroy_image(image, None) }));
    images
}

pub fn transition(gpu: &Gpu, buffer: vk::CommandBuffer, image: vk::Image, old: Layout, new: Layout) {
    let barrier = vk::ImageMemoryBarrier::default()
        .image(image)
        .subresource_range(view_info(image, Format::UNDEFINED).subresource_range)
        .src_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
        .dst_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
        .old_layout(old)
        .new_layout(new);
    let all = vk::PipelineStageFlags::ALL_COMMANDS;
    // SAFETY: the buffer is recording, and the image has the usages of both layouts.
    unsafe { gpu.device.cmd_pipeline_barrier(buffer, all, all, Default::default(), &[], &[], &[barrier]) };
}

/// Each image goes there and back, as for an upload.
fn record_barriers(gpu: &Gpu, info: vk::ImageCreateInfo<'static>) -> impl FnMut() + Send {
    let images = images(gpu, info, OPERATIONS_PER_BUFFER / 2);
    record(gpu, move |buffer, position| {
        let (old, new) = if position % 2 == 0 { (READ, WRITE) } else { (WRITE, READ) };
        transition(gpu, buffer, images[position / 2], old, new);
    })
}

fn rerecord(gpu: &Gpu, (pool, buffer): (vk::CommandPool, vk::CommandBuffer), commands: impl FnOnce(vk::CommandBuffer)) {
    // SAFETY: the buffer is not pending, and is the pool's only one.
    unsafe {
        gpu.device.reset_command_pool(pool, Default::default()).unwrap();
        gpu.device.begin_command_buffer(buffer, &Default::default()).unwrap();
        commands(buffer);
        gpu.device.end_command_buffer(buffer).unwrap();
    }
}

/// Times the submits alone. The waits between them keep the driver's own work out.
fn submit_each_time(gpu: &Gpu, buffer: vk::CommandBuffer) -> Runner<'_> {
    // SAFETY: the device has this queue, and the buffer is complete before it is submitted again.
    let once = move |_| unsafe {
        let (queue, buffers) = (gpu.device.get_device_queue(0, 0), [buffer]);
        let start = Instant::now();
        gpu.device
            .queue_submit(queue, &[vk::SubmitInfo::default().command_buffers(&buffers)], vk::Fence::null())
            .unwrap();
        let elapsed = start.elapsed();
        gpu.device.queue_wait_idle(queue).unwrap();
        elapsed
    };
    Box::new(move |count| (0..count).map(once).sum())
}

pub fn give_first_layouts(gpu: &Gpu, images: &[vk::Image]) {
    let commands = allocate(gpu);
    for some in images.chunks(1000) {
        rerecord(gpu, commands, |buffer| {
            some.iter().for_each(|&image| transition(gpu, buffer, image, Layout::UNDEFINED, READ))
        });
        submit_each_time(gpu, commands.1)(1);
    }
}

fn submit<'gpu>(gpu: &'gpu Gpu, info: vk::ImageCreateInfo, repeats: usize) -> Runner<'gpu> {
    let images = images(gpu, info, 1000);
    give_first_layouts(gpu, &images);
    let commands = allocate(gpu);
    rerecord(gpu, commands, |buffer| {
        for &image in images.iter().cycle().take(images.len() * repeats) {
            transition(gpu, buffer, image, READ, WRITE);
            transition(gpu, buffer, image, WRITE, READ);
        }
    });
    submit_each_time(gpu, commands.1)
}
