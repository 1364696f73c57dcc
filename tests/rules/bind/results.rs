//! What is bound after a call that fails, in whole or in part, or is blocked.

use ash::vk;

use super::binding::*;
use crate::case::*;
use crate::support::{Chain, Rig, image_info, unblocked, view_info};

const SUCCESS: vk::Result = vk::Result::SUCCESS;
const NO_MEMORY: vk::Result = vk::Result::ERROR_OUT_OF_DEVICE_MEMORY;

fn with_statuses() -> Case {
    let features = vk::PhysicalDeviceMaintenance6FeaturesKHR::default().maintenance6(true);
    fake().api(1).extensions(&["VK_KHR_maintenance6"]).features(features)
}

/// Binds three new images at these offsets, and returns them with the call's result and their own.
fn bind_three(rig: &Rig, offsets: [u64; 3]) -> ([vk::Image; 3], vk::Result, [vk::Result; 3]) {
    let images = offsets.map(|_| rig.unbound_image(&image_info()));
    let mut results = [vk::Result::ERROR_UNKNOWN; 3];
    let chains = results.each_mut().map(|result| Chain::new().with(vk::BindMemoryStatusKHR::default().result(result)));
    let binds = [0, 1, 2].map(|i| entry(images[i], ample_memory(rig), &chains[i]).memory_offset(offsets[i]));
    let overall = bind_all(rig, &binds);
    (images, overall, results)
}

#[track_caller]
fn assert_bound(rig: &Rig, image: vk::Image, bound: bool) {
    judge_view(rig, &view_info(image), if bound { &[] } else { &["image-01020"] });
    judge_bind(rig, image, ample_memory(rig), 0, if bound { &["image-07460"] } else { &[] });
}

#[test]
fn each_bind_counts_by_its_own_result() {
    for rig in with_statuses().rigs() {
        rig.fake().fail_after("VkBindImageMemoryInfo", 1, NO_MEMORY);
        let (images, overall, results) = rig.expect_silence(|| bind_three(&rig, [0; 3]));
        assert_eq!((overall, results), (NO_MEMORY, [SUCCESS, NO_MEMORY, SUCCESS]));
        std::iter::zip(images, results).for_each(|(image, result)| assert_bound(&rig, image, result == SUCCESS));
    }
}

#[test]
fn a_blocked_call_fails_every_bind() {
    for rig in with_statuses().rigs() {
        let misaligned = vuid("VkBindImageMemoryInfo-pNext-01616");
        let ((images, overall, results), _) = rig.expect(&[&misaligned], || bind_three(&rig, [0, 1, 0]));
        assert_eq!((overall, results, rig.fake().count("vkBindImageMemory2")), (FAILED, [FAILED; 3], 0));
        images.into_iter().for_each(|image| assert_bound(&rig, image, false));
    }
}

#[test]
fn faulty_binds_that_are_let_through_are_each_reported_and_remembered() {
    for rig in with_statuses().rigs() {
        let misaligned = vuid("VkBindImageMemoryInfo-pNext-01616");
        let ((images, overall, results), _) =
            rig.expect(&[misaligned.as_str(); 2], || unblocked(|| bind_three(&rig, [1, 0, 1])));
        assert_eq!((overall, results), (SUCCESS, [SUCCESS; 3]));
        images.into_iter().for_each(|image| assert_bound(&rig, image, true));
    }
}

#[test]
fn a_single_bind_that_fails_can_be_tried_again() {
    for rig in fake().api(1).rigs() {
        let (image, memory) = (rig.unbound_image(&image_info()), ample_memory(&rig));
        rig.fake().fail_next("vkBindImageMemory", NO_MEMORY);
        // SAFETY: both handles are alive.
        assert_eq!(rig.expect_silence(|| unsafe { rig.device.bind_image_memory(image, memory, 0) }), Err(NO_MEMORY));
        rig.fake().fail_next("vkBindImageMemory2", NO_MEMORY);
        assert_eq!(rig.expect_silence(|| bind_all(&rig, &[plain_entry(image, memory)])), NO_MEMORY);
        assert_bound(&rig, image, false);
    }
}
