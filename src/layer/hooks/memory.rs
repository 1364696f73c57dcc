//! Allocating and freeing memory.

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::commands::next;
use crate::layer::device::enter;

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
            match info.as_ref() {
                Some(info) => call.state.add_memory(memory, decode::memory::allocation(info)),
                None => call.state.mark_incomplete(),
            }
        })
    }
}

pub unsafe extern "system" fn free_memory(device: vk::Device, memory: vk::DeviceMemory, allocator: Callbacks) {
    let call = enter!(device, "vkFreeMemory");
    call.guard(|| call.state.remove_memory(memory.as_raw()));
    // SAFETY: the hook's contract.
    unsafe { next!(call, free_memory(device, memory, allocator)) }
}
