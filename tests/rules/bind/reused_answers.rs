//! A bind reuses what the driver told the application of the image, where that is all there is to know.

use ash::vk;

use super::binding::*;
use super::external::sharing_device;
use crate::case::*;
use crate::support::{Rig, view_info};

fn older_query(rig: &Rig, image: vk::Image) {
    // SAFETY: the image is alive.
    let _ = unsafe { rig.device.get_image_memory_requirements(image) };
}

fn newer_query(rig: &Rig, image: vk::Image) {
    let info = vk::ImageMemoryRequirementsInfo2::default().image(image);
    // SAFETY: the image is alive, and the output is a local.
    unsafe { rig.device.get_image_memory_requirements2(&info, &mut Default::default()) };
}

/// Binds after the application's own query, and returns how many more the layer made.
#[track_caller]
fn queries_after(query: fn(&Rig, vk::Image), device: &Case, bind: &Bind, rules: &[&str]) -> usize {
    let rig = device.fake_rig();
    let (image, memory, offset) = bind.set_up(&rig);
    query(&rig, image);
    judge_bind(&rig, image, memory, offset, rules);
    rig.fake().count("vkGetImageMemoryRequirements") + rig.fake().count("vkGetImageMemoryRequirements2") - 1
}

#[test]
fn the_driver_is_not_asked_twice_and_each_requirement_still_holds() {
    let kinds = [(vk::MemoryPropertyFlags::DEVICE_LOCAL, vk::MemoryHeapFlags::empty()); 2];
    let device = with_memory_types(&fake().api(1), &kinds).script(|script| {
        script.memory_requirements.memory_type_bits = 1;
        script
    });
    let bind = bind_on(&device);
    let binds: [(Bind, &[&str]); 5] = [
        (bind.clone(), &[]),
        (bind.at_an_offset(), &[]),
        (bind.placed(|size, _| (size - 1, 0)), &["None-10737"]),
        (bind.placed(|size, alignment| (size + alignment, alignment / 2)), &["None-10735"]),
        (bind.memory_type(1), &["memory-01047"]),
    ];
    for query in [older_query, newer_query] {
        for (bind, rules) in &binds {
            assert_eq!(queries_after(query, &device, bind, rules), 0);
        }
    }
}

#[test]
fn an_answer_too_large_to_keep_is_asked_for_again() {
    let device = fake().script(|script| {
        script.memory_requirements.size = 1 << 40;
        script
    });
    let short = bind_on(&device).placed(|size, _| (size - 1, 0));
    assert_eq!(queries_after(older_query, &device, &short, &["None-10737"]), 1);
}

#[test]
fn an_external_image_is_asked_whether_it_needs_memory_of_its_own() {
    let required = vk::MemoryDedicatedRequirements { requires_dedicated_allocation: vk::TRUE, ..Default::default() };
    let device = sharing_device(&[]).script(|script| script.answer(required));
    let bind = bind_on(&device).external(vk::ExternalMemoryHandleTypeFlags::OPAQUE_FD);
    assert_eq!(queries_after(older_query, &device, &bind, &["image-01445"]), 1);
}

#[test]
fn a_query_after_the_bind_leaves_the_image_with_its_memory() {
    let rig = fake().fake_rig();
    let image = rig.unbound_image(&crate::support::image_info());
    let memory = rig.bind_new_memory(image);
    older_query(&rig, image);
    let other = rig.bind_new_memory(rig.unbound_image(&crate::support::image_info()));
    rig.free(other);
    rig.expect_silence(|| rig.try_view(&view_info(image))).unwrap();
    rig.free(memory);
    let _ = rig.expect(&["VUID-VkImageViewCreateInfo-image-01020"], || rig.try_view(&view_info(image)));
}
