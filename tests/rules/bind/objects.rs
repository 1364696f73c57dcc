//! The handles and pointers of a bind, and images that cannot be bound.

use ash::vk::{self, Handle};

use super::binding::*;
use crate::case::*;
use crate::help::follow_by_hand;
use crate::support::{Handles, Rig, image_info};

#[track_caller]
fn judge_both(rig: &Rig, image: vk::Image, memory: vk::DeviceMemory, [first, second]: [&str; 2]) {
    judge_bind(rig, image, memory, 0, &[first]);
    judge_binds(rig, &[plain_entry(image, memory)], &[second]);
}

#[test]
fn the_image_and_the_memory_are_alive() {
    for rig in case().api(1).rigs() {
        let (image, memory) = (rig.unbound_image(&image_info()), ample_memory(&rig));
        let gone = rig.create_image(&image_info()).unwrap();
        let freed = rig.bind_new_memory(gone);
        rig.destroy_image(gone);
        rig.free(freed);
        for image in [gone, vk::Image::null(), vk::Image::from_raw(0xbad0)] {
            judge_both(&rig, image, memory, ["image-parameter"; 2]);
        }
        for memory in [freed, vk::DeviceMemory::null(), vk::DeviceMemory::from_raw(0xbad0)] {
            judge_both(&rig, image, memory, ["memory-parameter", "pNext-01632"]);
        }
        judge_bind(&rig, image, memory, 0, &[]);
    }
}

#[test]
fn memory_is_said_to_be_freed_and_not_destroyed() {
    let rig = fake().fake_rig();
    let (image, memory) = (rig.unbound_image(&image_info()), ample_memory(&rig));
    rig.free(memory);
    for memory in [memory, vk::DeviceMemory::from_raw(0xbad0)] {
        let text = &judge_bind(&rig, image, memory, 0, &["memory-parameter"])[0].text;
        assert!(text.contains("freed") && !text.contains("destroy"), "{text}");
    }
}

#[test]
fn the_image_and_the_memory_are_the_devices_own() {
    for rig in case().api(1).rigs() {
        let other = rig.sibling();
        let [(image, memory), (foreign_image, foreign_memory)] =
            [&rig, &other].map(|rig| (rig.unbound_image(&image_info()), ample_memory(rig)));
        judge_both(&rig, foreign_image, memory, ["image-parent", "commonparent"]);
        judge_both(&rig, image, foreign_memory, ["memory-parent", "commonparent"]);
        judge_binds(&other, &[plain_entry(foreign_image, foreign_memory)], &[]);
    }
}

#[test]
fn the_device_is_one_that_exists() {
    for rig in case().api(1).rigs() {
        let (image, memory) = (rig.unbound_image(&image_info()), ample_memory(&rig));
        // SAFETY: these are the layer's own entry points, which have no driver to pass an unknown device to.
        for_each_false_device(|device| unsafe {
            let first = || (rig.device.fp_v1_0().bind_image_memory)(device, image, memory, 0);
            judge_call(&rig, ["vkBindImageMemory"; 2], &["device-parameter"], first);
            let second = || (rig.device.fp_v1_1().bind_image_memory2)(device, 1, &plain_entry(image, memory));
            judge_call(&rig, SECOND, &["vkBindImageMemory2-device-parameter"], second);
        });
        judge_bind(&rig, image, memory, 0, &[]);
    }
}

#[test]
fn the_array_has_entries() {
    for rig in case().api(1).rigs() {
        let findings = judge_binds(&rig, &[], &["vkBindImageMemory2-bindInfoCount-arraylength"]);
        // SAFETY: the layer keeps a call with a null pointer from the driver.
        let call = || unsafe { (rig.device.fp_v1_1().bind_image_memory2)(rig.device.handle(), 1, std::ptr::null()) };
        judge_call(&rig, SECOND, &["vkBindImageMemory2-pBindInfos-parameter"], call);
        follow_by_hand(&findings, |repair| {
            let bind = |_| plain_entry(rig.unbound_image(&image_info()), ample_memory(&rig));
            judge_binds(&rig, &(0..repair.value_of("bindInfoCount")).map(bind).collect::<Vec<_>>(), &[])
        });
    }
}

#[test]
fn an_image_is_bound_once_even_if_its_memory_is_freed() {
    for rig in case().api(1).rigs() {
        let (image, memory) = (rig.unbound_image(&image_info()), ample_memory(&rig));
        let first = rig.expect_silence(|| rig.bind_new_memory(image));
        judge_both(&rig, image, first, ["image-07460"; 2]);
        rig.free(first);
        judge_both(&rig, image, memory, ["image-07460"; 2]);
    }
}

#[test]
fn a_second_bind_names_the_memory_of_the_first() {
    let rig = fake().ycbcr().fake_rig();
    let (image, other) = (rig.unbound_image(&image_info()), ample_memory(&rig));
    let first = rig.bind_new_memory(image);
    let finding = judge_bind(&rig, image, other, 0, &["image-07460"]).remove(0);
    assert!(finding.text.contains(&format!("bound to memory {:#x}", first.as_raw())), "{}", finding.text);
    assert!(finding.objects.iter().any(|object| object.handle == first.as_raw()), "{finding:#?}");
    rig.free(first);
    let text = judge_bind(&rig, image, other, 0, &["image-07460"]).remove(0).text;
    assert!(text.contains("bound to memory that has since been freed"), "{text}");

    let image = disjoint_image(&rig, TWO_PLANES);
    let memories = rig.bind_planes(image, &[Aspect::PLANE_0, Aspect::PLANE_1]);
    let text = judge_planes(&rig, image, &[Aspect::PLANE_1], &["image-07460"]).remove(0).text;
    assert!(text.contains(&format!("bound to memory {:#x}", memories[1].as_raw())), "{text}");
}

#[test]
fn one_call_may_alias_many_images_but_names_each_once() {
    for rig in case().api(1).rigs() {
        let memory = ample_memory(&rig);
        let binds = [(); 9].map(|()| plain_entry(rig.unbound_image(&image_info()), memory));
        judge_binds(&rig, &[binds[0], binds[1], binds[0]], &["vkBindImageMemory2-pBindInfos-04006"]);
        judge_binds(&rig, &binds, &[]);
    }
}

#[test]
fn images_that_share_a_handle_value_are_not_one_image() {
    for rig in fake().api(1).device(|d| d.script(|script| script.handles = Handles::Equal)).rigs() {
        let binds = [(); 2].map(|()| plain_entry(rig.unbound_image(&image_info()), ample_memory(&rig)));
        judge_binds(&rig, &binds, &[]);
    }
}

#[test]
fn a_new_image_with_a_bound_ones_old_handle_is_unbound() {
    for rig in fake().device(|d| d.script(|script| script.handles = Handles::ReuseAtOnce)).rigs() {
        let (memory, old) = (ample_memory(&rig), rig.create_image(&image_info()).unwrap());
        judge_bind(&rig, old, memory, 0, &[]);
        rig.destroy_image(old);
        assert_eq!(rig.unbound_image(&image_info()), old);
        judge_bind(&rig, old, memory, 0, &[]);
    }
}

#[test]
fn a_sparse_image_is_not_bound_here() {
    let sparse = |features: vk::PhysicalDeviceFeatures| features.sparse_binding(true).sparse_residency_aliased(true);
    let bind = bind_on(&recent().api(1).device(|device| device.core_features(sparse)));
    bind.is_valid();
    bind.flags(Create::SPARSE_BINDING).reports("image-01045");
    bind.flags(Create::SPARSE_BINDING | Create::SPARSE_ALIASED).reports("image-01045");
}
