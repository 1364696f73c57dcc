//! The layer's own requirements queries. The fake fails a test in which one chains a struct that is not enabled.

use ash::vk::{self, ExternalMemoryHandleTypeFlags as Handle};

use super::binding::*;
use super::external::sharing_device;
use crate::case::*;
use crate::support::Rig;

/// How often the older and the newer query have reached the driver.
fn queries(rig: &Rig) -> [usize; 2] {
    ["vkGetImageMemoryRequirements", "vkGetImageMemoryRequirements2"].map(|command| rig.fake().count(command))
}

#[test]
fn the_query_is_one_of_the_version_in_force() {
    let devices = [
        (fake(), [1, 0]),
        (fake().api(1).script(|script| script.version(1, 0)), [1, 0]),
        (fake().extensions(&["VK_KHR_get_memory_requirements2"]), [0, 1]),
        (fake().api(1), [0, 1]),
    ];
    for (device, expected) in devices {
        for rig in device.rigs() {
            let (image, memory, offset) = bind_on(&device).placed(|size, _| (size - 1, 0)).set_up(&rig);
            judge_bind(&rig, image, memory, offset, &["None-10737"]);
            assert_eq!(queries(&rig), expected);
        }
    }
}

#[test]
fn a_disjoint_image_is_asked_about_only_by_a_plane_that_it_has() {
    for rig in fake().ycbcr().rigs() {
        let (image, memory) = (disjoint_image(&rig, TWO_PLANES), ample_memory(&rig));
        let whole = rig.unbound_image(&crate::support::image_info().format(TWO_PLANES));
        judge_bind(&rig, image, memory, 0, &["image-01608"]);
        judge_binds(&rig, &[plain_entry(image, memory)], &["image-07736"]);
        judge_planes(&rig, image, &[Aspect::PLANE_2], &["VkBindImagePlaneMemoryInfo-planeAspect-02283"]);
        let both = Aspect::PLANE_0 | Aspect::PLANE_1;
        judge_planes(&rig, image, &[both], &["VkBindImagePlaneMemoryInfo-planeAspect-parameter"]);
        judge_planes(&rig, whole, &[Aspect::PLANE_0], &["pNext-01618"]);
        assert_eq!(queries(&rig), [0, 0]);
        judge_planes(&rig, image, &[Aspect::PLANE_0, Aspect::PLANE_1], &[]);
        assert_eq!(queries(&rig), [0, 2]);
    }
}

#[test]
fn an_image_for_a_platform_buffer_is_not_asked_about_before_it_is_bound() {
    for (extension, handle) in [(ANDROID, Handle::ANDROID_HARDWARE_BUFFER_ANDROID), (QNX, Handle::SCREEN_BUFFER_QNX)] {
        let device = sharing_device(&[extension]);
        for rig in device.rigs() {
            let (image, memory, offset) = bind_on(&device).external(handle).set_up(&rig);
            judge_bind(&rig, image, memory, offset, &[]);
            assert_eq!(queries(&rig), [0, 0]);
        }
    }
}

#[test]
fn an_image_that_does_not_exist_is_not_asked_about() {
    for rig in fake().rigs() {
        judge_bind(&rig, vk::Handle::from_raw(0xbad0), ample_memory(&rig), 0, &["image-parameter"]);
        assert_eq!(queries(&rig), [0, 0]);
    }
}
