//! Allocating and freeing memory, and the queries of how much an image needs.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record};
use crate::decode::{self, Given, Output};
use crate::model::{BindRequest, Memory, MemoryTraits, ObjectKind, QueriedPart};
use crate::rules::{DedicatedAllocation, RequirementsQuery};
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::Always;

/// Hooks vkAllocateMemory.
pub fn allocate(
    call: &Call,
    allocate_info: Option<Given<vk::MemoryAllocateInfo>>,
    memory: Output<vk::DeviceMemory>,
) -> impl Record {
    let record = allocate_info.map(decode::memory::allocation);
    if let Some(record) = record.as_ref().filter(|record| record.is(MemoryTraits::FOR_IMAGE)) {
        check_dedicated(call, record);
    }
    move |returned| match (memory.created(returned), record) {
        (Some(handle), Some(record)) => call.state.add_memory(handle, record),
        (Some(_), None) => call.state.mark_incomplete(),
        (None, _) => {}
    }
}

fn check_dedicated(call: &Call, memory: &Memory) {
    let Some(image) = call.state.images.get(memory.owner).live() else { return };
    let whole = BindRequest { image: memory.owner, ..BindRequest::default() };
    // Tile memory has requirements of its own, and a swapchain's memory is not the image's to ask about.
    let is_held = !memory.type_in(call.abilities().memory_types.tile)
        && call.state.image_chain(memory.owner, &image).is_none_or(|chain| chain.swapchain == 0);
    let ask = || call.driver.requirements(&whole, &image.desc, None, memory);
    let needed = is_held.then(|| call.driver.queried_requirements(&whole, &image, memory).or_else(ask)).flatten();
    let case = DedicatedAllocation { memory, image: &image.desc, needed: needed.map(|needed| needed.size) };
    call.judge(&case, [ObjectKind::Image.of(memory.owner)]);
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
    check_query(call, image, None);
    move |returned| note_requirements(call, image, memory_requirements.written(returned).as_deref())
}

/// Hooks vkGetImageMemoryRequirements2.
pub fn requirements2(
    call: &Call,
    info: Option<Given<vk::ImageMemoryRequirementsInfo2>>,
    memory_requirements: Output<vk::MemoryRequirements2>,
) -> impl Record {
    let info = info?;
    check_query(call, info.image, Some(decode::query::part(info)));
    // A chained struct may narrow the question, to a plane for instance.
    let image = info.p_next.is_null().then_some(info.image)?;
    Some(move |returned| {
        note_requirements(
            call,
            image,
            memory_requirements.written(returned).as_ref().map(|answer| &answer.memory_requirements),
        );
    })
}

fn check_query(call: &Call, image: vk::Image, part: Option<QueriedPart>) {
    if call.checks(Checks::TRANSFERS) {
        let (image, target) = call.find_queried(image.as_raw());
        call.judge(&RequirementsQuery { image, target, part }, [image.object]);
    }
}

fn note_requirements(call: &Call, image: vk::Image, answer: Option<&vk::MemoryRequirements>) {
    if let (Some(entry), Some(answer)) = (call.state.images.sole_entry(image.as_raw()), answer) {
        entry.note_requirements(decode::memory::requirements(answer));
    }
}
