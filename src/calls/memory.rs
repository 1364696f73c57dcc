//! Allocating and freeing memory, and the queries of how much an image needs.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record};
use crate::decode::{self, Given, Output};
use crate::model::ObjectKind;

pub const NEEDED: Needed = Needed::Always;

/// Hooks vkAllocateMemory.
pub fn allocate(
    call: &Call,
    allocate_info: Option<Given<vk::MemoryAllocateInfo>>,
    memory: Output<vk::DeviceMemory>,
) -> impl Record {
    move |returned| match (memory.created(returned), allocate_info) {
        (Some(handle), Some(info)) => call.state.add_memory(handle, decode::memory::allocation(info)),
        (Some(_), None) => call.state.mark_incomplete(),
        (None, _) => {}
    }
}

/// Hooks vkFreeMemory.
pub fn free(call: &Call, memory: vk::DeviceMemory) {
    let memory = ObjectKind::Memory.of(memory.as_raw());
    if let Some((pending, image)) = call.state.pending_use_of_memory(memory.handle) {
        call.judge_pending(memory, pending, Some(image));
    }
    if call.proceeds() {
        call.state.remove_memory(memory.handle, call.origin());
    }
}

/// Hooks vkGetImageMemoryRequirements.
pub fn requirements(call: &Call, image: vk::Image, memory_requirements: Output<vk::MemoryRequirements>) -> impl Record {
    move |returned| note_requirements(call, image, memory_requirements.written(returned).as_deref())
}

/// Hooks vkGetImageMemoryRequirements2.
pub fn requirements2(
    call: &Call,
    info: Option<Given<vk::ImageMemoryRequirementsInfo2>>,
    memory_requirements: Output<vk::MemoryRequirements2>,
) -> impl Record {
    // A chained struct may narrow the question, to a plane for instance.
    let image = info.filter(|info| info.p_next.is_null())?.image;
    Some(move |returned| {
        note_requirements(
            call,
            image,
            memory_requirements.written(returned).as_ref().map(|answer| &answer.memory_requirements),
        );
    })
}

fn note_requirements(call: &Call, image: vk::Image, answer: Option<&vk::MemoryRequirements>) {
    if let (Some(entry), Some(answer)) = (call.state.images.sole_entry(image.as_raw()), answer) {
        entry.note_requirements(decode::memory::requirements(answer));
    }
}
