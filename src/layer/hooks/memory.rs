//! Allocating and freeing memory, and the queries of how much an image needs.

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::call::{Call, enter};
use crate::layer::commands::next;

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

pub unsafe extern "system" fn requirements(device: vk::Device, image: vk::Image, output: *mut vk::MemoryRequirements) {
    let call = enter!(device, "vkGetImageMemoryRequirements");
    // SAFETY: the hook's contract.
    unsafe {
        next!(call, requirements(device, image, output)) as ();
        if let Some(answer) = output.as_ref() {
            note_requirements(call, image, answer);
        }
    }
}

pub unsafe extern "system" fn requirements2(
    device: vk::Device,
    info: *const vk::ImageMemoryRequirementsInfo2,
    output: *mut vk::MemoryRequirements2,
) {
    let call = enter!(device, "vkGetImageMemoryRequirements2");
    // SAFETY: the hook's contract.
    unsafe {
        next!(call, requirements2(device, info, output)) as ();
        // A chained struct may narrow the question, to a plane for instance.
        if let (Some(info), Some(answer)) = (info.as_ref().filter(|info| info.p_next.is_null()), output.as_ref()) {
            note_requirements(call, info.image, &answer.memory_requirements);
        }
    }
}

#[inline(always)]
fn note_requirements(call: Call, image: vk::Image, answer: &vk::MemoryRequirements) {
    let (images, requirements) = (&call.device.state.images, decode::memory::requirements(answer));
    call.guard(move || {
        images.try_entry(image.as_raw()).inspect(|entry| entry.note_requirements(requirements)).is_some()
    });
}
