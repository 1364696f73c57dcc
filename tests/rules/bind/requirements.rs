//! The memory's size, offset and type.

use ash::vk::{self, MemoryHeapFlags as Heap, MemoryPropertyFlags as Property};

use super::binding::*;
use crate::case::*;
use crate::support::{Chain, RawStruct, image_info};

const ORDINARY: (Property, Heap) = (Property::DEVICE_LOCAL, Heap::DEVICE_LOCAL);

#[test]
fn the_offset_is_inside_the_memory() {
    let bind = bind_on(&case().api(1));
    bind.is_valid();
    bind.placed(|size, _| (size, size)).reports("memoryOffset-01046");
    bind.placed(|size, _| (size, u64::MAX)).reports("memoryOffset-01046");
    // The offset plus the size wraps to less than the allocation.
    bind.placed(|size, alignment| (size, alignment.wrapping_neg())).reports("memoryOffset-01046");
}

#[test]
fn the_offset_is_aligned() {
    let bind = bind_on(&case().api(1));
    bind.at_an_offset().is_valid();
    bind.placed(|size, alignment| (size + alignment, alignment / 2)).reports_each("None-10735", "pNext-01616");
}

#[test]
fn the_image_fits_past_the_offset() {
    let bind = bind_on(&case().api(1));
    bind.placed(|size, _| (size - 1, 0)).reports_each("None-10737", "pNext-01617");
    bind.placed(|size, alignment| (size + alignment - 1, alignment)).reports_each("None-10737", "pNext-01617");
    let huge = fake().api(1).device(|d| d.script(|script| script.memory_requirements.size = u64::MAX));
    bind_on(&huge).placed(|size, _| (size, 0)).is_valid();
    bind_on(&huge).placed(|size, alignment| (size, alignment)).reports_each("None-10737", "pNext-01617");
}

#[test]
fn the_offset_that_the_help_names_works() {
    for (spare, wrong, right) in [(256, 1, 256), (255, 255, 0), (511, 300, 256)] {
        for rig in fake().rigs() {
            let (image, memory) = (rig.unbound_image(&image_info()), allocate(&rig, 65536 + spare, 0, &Chain::new()));
            let text = judge_bind(&rig, image, memory, wrong, &["None-10735"]).remove(0).text;
            assert!(text.contains(&format!("set memoryOffset = {right}:")), "{text}");
            judge_bind(&rig, image, memory, right, &[]);
        }
    }
}

#[test]
fn all_32_memory_types_are_told_apart() {
    let device = with_memory_types(&fake().api(1), &[ORDINARY]).device(|device| {
        device.script(|script| {
            script.memory_types = vec![script.memory_types[0]; 32];
            script.memory_requirements.memory_type_bits = 1 << 31;
        })
    });
    bind_on(&device).memory_type(31).is_valid();
    bind_on(&device).memory_type(30).reports_each("memory-01047", "pNext-01615");
}

#[test]
fn protected_images_and_memory_go_together() {
    let features = vk::PhysicalDeviceProtectedMemoryFeatures::default().protected_memory(true);
    let types = [ORDINARY, (Property::PROTECTED, Heap::DEVICE_LOCAL)];
    let bind = bind_on(&with_memory_types(&fake().api(1).features(features), &types));
    bind.is_valid();
    bind.flags(Create::PROTECTED).memory_type(1).is_valid();
    bind.flags(Create::PROTECTED).reports("None-01901");
    bind.memory_type(1).reports("None-01902");
}

#[test]
fn tile_memory_has_a_size_and_an_alignment_of_its_own() {
    const REQUIREMENTS: i32 = 1_000_547_002;
    let device = fake().api(1).extensions(&["VK_QCOM_tile_memory_heap"]).enabling(TILE_MEMORY_FEATURES);
    let device = with_memory_types(&device, &[ORDINARY, (Property::DEVICE_LOCAL, TILE_MEMORY_HEAP)]);
    let needing = |size| {
        let device = device.script(|script| script.answer(RawStruct::new(REQUIREMENTS).u64_at(0, size).u64_at(1, 64)));
        bind_on(&device).image(|image| image.usage(Usage::SAMPLED | TILE_MEMORY_USAGE)).memory_type(1)
    };
    needing(u64::MAX).placed(|_, _| (u64::MAX, 64)).reports_each("memory-10738", "pNext-12330");
    let tile = needing(4096);
    tile.placed(|_, _| (4096 + 64, 64)).is_valid();
    tile.placed(|_, _| (4096 + 64, 32)).reports_each("memory-10736", "pNext-12329");
    tile.placed(|_, _| (4096 + 63, 64)).reports_each("memory-10738", "pNext-12330");
    tile.memory_type(0).placed(|size, _| (size + 64, 64)).reports_each("None-10735", "pNext-01616");
}

#[test]
fn capture_and_replay_needs_both_address_flags() {
    use vk::MemoryAllocateFlags as Flags;
    let features = vk::PhysicalDeviceDescriptorBufferFeaturesEXT::default()
        .descriptor_buffer(true)
        .descriptor_buffer_capture_replay(true);
    let bind = bind_on(&fake().api(3).extensions(&["VK_EXT_descriptor_buffer"]).features(features));
    let replayed = bind.flags(Create::DESCRIPTOR_BUFFER_CAPTURE_REPLAY_EXT);
    let with = |flags| replayed.memory_struct(vk::MemoryAllocateFlagsInfo::default().flags(flags));
    bind.is_valid();
    with(Flags::DEVICE_ADDRESS | Flags::DEVICE_ADDRESS_CAPTURE_REPLAY).is_valid();
    with(Flags::DEVICE_ADDRESS_CAPTURE_REPLAY).reports("image-08113");
    with(Flags::DEVICE_ADDRESS).reports("image-09202");
}
