//! `vkGetImageMemoryRequirements` and its second form.

use super::*;
use crate::support::queries::ImageQuery::{Requirements as First, Requirements2 as Second};

#[test]
fn a_disjoint_image_is_asked_about_by_one_of_its_planes() {
    for rig in recent().ycbcr().rigs() {
        let image = rig.unbound_image(&image_info().format(TWO_PLANES).flags(Create::DISJOINT));
        judge_query(&rig, image, Second(Some(Aspect::PLANE_1)), &[]);
        judge_query(&rig, image, First, &["image-01588"]);
        judge_query(&rig, image, Second(None), &["image-01589"]);
        for aspect in
            [Aspect::PLANE_2, Aspect::COLOR, Aspect::PLANE_0 | Aspect::PLANE_1, Aspect::empty(), MEMORY_PLANES[0]]
        {
            judge_query(&rig, image, Second(Some(aspect)), &["VkImagePlaneMemoryRequirementsInfo-planeAspect-02281"]);
        }
    }
}

#[test]
fn no_other_image_is_asked_about_by_plane() {
    let rig = capable();
    let rows: [(vk::ImageCreateInfo, &[&str]); 3] = [
        (image_info().format(TWO_PLANES), &["image-01590"]),
        (image_info().flags(Create::DISJOINT | Create::ALIAS), &["image-02280"]),
        (image_info(), &["image-01590", "image-02280"]),
    ];
    for (info, rules) in rows {
        let image = rig.unbound_image(&info);
        judge_query(&rig, image, Second(None), &[]);
        judge_query(&rig, image, Second(Some(Aspect::PLANE_0)), rules);
    }
}

#[test]
fn a_disjoint_image_with_a_modifier_is_asked_about_by_memory_plane() {
    let rig = capable();
    for info in [
        image_info().format(THREE_PLANES).flags(Create::DISJOINT),
        image_info().flags(Create::DISJOINT | Create::ALIAS),
    ] {
        let image = with_modifier(&rig, info);
        judge_query(&rig, image, Second(Some(MEMORY_PLANES[1])), &[]);
        judge_query(&rig, image, Second(None), &["image-02279"]);
        for aspect in [MEMORY_PLANES[2], Aspect::PLANE_0, MEMORY_PLANES[0] | MEMORY_PLANES[1]] {
            judge_query(&rig, image, Second(Some(aspect)), &["VkImagePlaneMemoryRequirementsInfo-planeAspect-02282"]);
        }
    }
    let whole = with_modifier(&rig, image_info());
    judge_query(&rig, whole, First, &[]);
    judge_query(&rig, whole, Second(Some(MEMORY_PLANES[0])), &["image-01590"]);
}

#[test]
fn an_image_for_a_platform_buffer_is_bound_first() {
    let rig = capable();
    let rows = [
        (HandleType::ANDROID_HARDWARE_BUFFER_ANDROID, ["image-04004", "image-01897"]),
        (HandleType::SCREEN_BUFFER_QNX, ["image-08960", "image-08961"]),
    ];
    for (handle_type, rules) in rows {
        let image = for_platform(&rig, handle_type);
        std::iter::zip([First, Second(None)], rules).for_each(|(query, rule)| judge_query(&rig, image, query, &[rule]));
        bind_unasked(&rig, image);
        [First, Second(None)].into_iter().for_each(|query| judge_query(&rig, image, query, &[]));
    }
    judge_query(&rig, for_platform(&rig, HandleType::OPAQUE_FD), First, &[]);
}

#[test]
fn the_image_exists() {
    for rig in case().api(1).rigs() {
        for image in false_images(&rig) {
            [First, Second(None)].into_iter().for_each(|query| judge_query(&rig, image, query, &["image-parameter"]));
        }
    }
}

#[test]
fn an_unknown_struct_may_name_the_plane_or_make_the_image_disjoint() {
    let (rig, unknown, planar) = (capable(), unknown_struct(), image_info().format(TWO_PLANES));
    let disjoint = rig.unbound_image(&planar.flags(Create::DISJOINT));
    rig.expect_silence(|| Second(None).ask_with(&rig, disjoint, &unknown, true));
    let unsure = rig.unbound_image(&vk::ImageCreateInfo { p_next: unknown.head(), ..planar });
    judge_query(&rig, unsure, Second(Some(Aspect::PLANE_0)), &[]);
}
