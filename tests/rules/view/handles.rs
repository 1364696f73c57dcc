//! The device, the image and the pointers that `vkCreateImageView` is given.

use std::ptr::{null, null_mut};

use ash::vk::{self, Handle};

use crate::case::*;
use crate::support::{image_info, unblocked, view_info};

const CREATE: &str = "vkCreateImageView";

#[test]
fn the_image_is_alive() {
    for rig in case().rigs() {
        let image = rig.create_image(&image_info()).unwrap();
        rig.bind(image);
        judge_view(&rig, &view_info(image), &[]);
        rig.destroy_image(image);
        for image in [image, vk::Image::null(), vk::Image::from_raw(0xbad0)] {
            judge_view(&rig, &view_info(image), &["image-parameter"]);
        }
    }
}

#[test]
fn the_image_is_the_devices_own() {
    for rig in case().rigs() {
        let other = rig.sibling();
        let view = view_info(other.bound_image(&image_info()));
        judge_view(&other, &view, &[]);
        judge_view(&rig, &view, &["vkCreateImageView-image-09179"]);
    }
}

#[test]
fn the_pointers_are_not_null() {
    for rig in case().rigs() {
        let info = view_info(rig.bound_image(&image_info()));
        // SAFETY: the layer keeps a call with a null pointer from the driver.
        let create =
            |info, out| unsafe { (rig.device.fp_v1_0().create_image_view)(rig.device.handle(), info, null(), out) };
        let mut out = vk::ImageView::null();
        let without_info =
            judge(&rig, CREATE, &["vkCreateImageView-pCreateInfo-parameter"], || create(null(), &mut out));
        let without_out = judge(&rig, CREATE, &["vkCreateImageView-pView-parameter"], || create(&info, null_mut()));
        assert_eq!((without_info.0, without_out.0), (FAILED, FAILED));
        assert!(without_out.1[0].text.contains(" pView = NULL"), "{}", without_out.1[0].text);
        judge_view(&rig, &info, &[]);
    }
}

/// These findings have no instance, so every rig in the process hears them; a capture takes only its own thread's.
#[test]
fn the_device_is_one_that_exists() {
    for rig in case().rigs() {
        let image = rig.bound_image(&image_info());
        let (info, commands) = (view_info(image), rig.device.fp_v1_0());
        let view = rig.view(&info);
        for_each_false_device(|device| {
            let mut out = vk::ImageView::null();
            // SAFETY: these are the layer's own entry points, which have no driver to pass an unknown device to.
            unsafe {
                let create = || (commands.create_image_view)(device, &info, null(), &mut out);
                assert_eq!(judge(&rig, CREATE, &["vkCreateImageView-device-parameter"], create).0, FAILED);
                let destroy = || (commands.destroy_image_view)(device, view, null());
                judge(&rig, "vkDestroyImageView", &["vkDestroyImageView-device-parameter"], destroy);
                let destroy = || (commands.destroy_image)(device, image, null());
                judge(&rig, "vkDestroyImage", &["vkDestroyImage-device-parameter"], destroy);
            }
        });
        judge_view(&rig, &info, &[]);
    }
}

#[test]
fn the_device_has_a_queue() {
    let device = fake().api(1).extensions(&["VK_KHR_maintenance9"]).enabling(MAINTENANCE_9_FEATURES);
    device.is_valid();
    device.device(|device| device.queues(&[])).reports("vkCreateImageView-device-queuecount");
}

#[test]
fn some_queue_family_can_use_a_view() {
    use vk::QueueFlags as Queue;
    let with_families =
        |families: &[Queue]| fake().device(|d| d.script(|script| script.queue_families = families.to_vec()));
    with_families(&[Queue::TRANSFER, Queue::SPARSE_BINDING]).reports("vkCreateImageView-device-09667");
    for family in [Queue::GRAPHICS, Queue::COMPUTE, Queue::VIDEO_DECODE_KHR, Queue::VIDEO_ENCODE_KHR] {
        with_families(&[family]).is_valid();
        // Support is enough: the device has a queue of the first family only.
        with_families(&[Queue::TRANSFER, family]).is_valid();
    }
}

#[test]
fn a_view_that_is_let_through_is_reported_forwarded_and_remembered() {
    for rig in fake().rigs() {
        let info = view_info(rig.bound_image(&image_info())).view_type(Type::TYPE_3D);
        let (view, _) = rig.expect(&[&vuid("subResourceRange-01021")], || unblocked(|| rig.create_view(&info)));
        assert_eq!(rig.fake().count(CREATE), 1);
        judge(&rig, "vkDestroyImageView", &[], || rig.destroy_view(view.unwrap()));
    }
}
