//! Allocating memory and binding images to it.

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::commands::next;
use crate::layer::device::enter;
use crate::model::{BindRequest, Memory};

pub unsafe extern "system" fn allocate_memory(
    device: vk::Device,
    info: *const vk::MemoryAllocateInfo,
    allocator: Callbacks,
    output: *mut vk::DeviceMemory,
) -> vk::Result {
    let call = enter!(device, "vkAllocateMemory");
    // SAFETY: the hook's contract.
    unsafe {
        call.record(next!(call, allocate_memory(device, info, allocator, output)), output, |memory| {
            call.state.memory.insert(memory, Memory { size: info.as_ref().map_or(0, |info| info.allocation_size) });
        })
    }
}

pub unsafe extern "system" fn free_memory(device: vk::Device, memory: vk::DeviceMemory, allocator: Callbacks) {
    let call = enter!(device, "vkFreeMemory");
    call.guard(|| call.state.memory.remove(memory.as_raw()));
    // SAFETY: the hook's contract.
    unsafe { next!(call, free_memory(device, memory, allocator)) }
}

pub unsafe extern "system" fn bind_image(
    device: vk::Device,
    image: vk::Image,
    memory: vk::DeviceMemory,
    offset: u64,
) -> vk::Result {
    let call = enter!(device, "vkBindImageMemory");
    // SAFETY: the hook's contract.
    let result = unsafe { next!(call, bind_image(device, image, memory, offset)) };
    if result == vk::Result::SUCCESS {
        call.guard(|| {
            call.state.bind_image(&BindRequest { image: image.as_raw(), memory: memory.as_raw(), plane: None })
        });
    }
    result
}

pub unsafe extern "system" fn bind_images(
    device: vk::Device,
    count: u32,
    infos: *const vk::BindImageMemoryInfo,
) -> vk::Result {
    let call = enter!(device, "vkBindImageMemory2");
    // SAFETY: the hook's contract.
    unsafe {
        let result = next!(call, bind_images(device, count, infos));
        call.guard(|| {
            for info in decode::array(infos, count) {
                if result == vk::Result::SUCCESS || decode::memory::bind_result(info) == Some(vk::Result::SUCCESS) {
                    call.state.bind_image(&decode::memory::bind(info));
                }
            }
        });
        result
    }
}
