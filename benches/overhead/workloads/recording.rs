//! Recording an operation over and over.

use ash::vk;

use crate::gpu::Gpu;

/// Few enough that every round pays its share of what a layer puts off until a buffer ends or is reset.
pub const OPERATIONS_PER_BUFFER: usize = 100;

/// A pool that lives as long as the device, and its one command buffer.
pub fn allocate(gpu: &Gpu) -> (vk::CommandPool, vk::CommandBuffer) {
    // SAFETY: the infos are valid, and the pool is destroyed once.
    unsafe {
        let pool = gpu.device.create_command_pool(&Default::default(), None).unwrap();
        gpu.defer(move |device| device.destroy_command_pool(pool, None));
        let info = vk::CommandBufferAllocateInfo::default().command_pool(pool).command_buffer_count(1);
        (pool, gpu.device.allocate_command_buffers(&info).unwrap()[0])
    }
}

/// Each call records `operation`, which is told its position in the buffer. A full buffer is ended and its pool reset.
pub fn record(gpu: &Gpu, mut operation: impl FnMut(vk::CommandBuffer, usize) + Send) -> impl FnMut() + Send {
    let (pool, buffer) = allocate(gpu);
    let mut position = 0;
    // SAFETY: only this closure uses the pool, and the buffer is never submitted.
    move || unsafe {
        if position == 0 {
            gpu.device.begin_command_buffer(buffer, &Default::default()).unwrap();
        }
        operation(buffer, position);
        position = (position + 1) % OPERATIONS_PER_BUFFER;
        if position == 0 {
            gpu.device.end_command_buffer(buffer).unwrap();
            gpu.device.reset_command_pool(pool, Default::default()).unwrap();
        }
    }
}
