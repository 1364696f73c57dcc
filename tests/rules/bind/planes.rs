//! Disjoint images, which neither real driver offers.

use ash::vk;

use super::binding::*;
use crate::case::*;
use crate::support::fake::{DrmModifier, FormatFeatures};
use crate::support::{Chain, image_info};

const PLANES: [Aspect; 3] = [Aspect::PLANE_0, Aspect::PLANE_1, Aspect::PLANE_2];
const LEFT_OUT: &str = "vkBindImageMemory2-pBindInfos-02858";

#[test]
fn all_planes_are_bound_in_any_order_and_once() {
    for rig in fake().ycbcr().rigs().chain(ycbcr_by_extension().fake_only().rigs()) {
        let image = disjoint_image(&rig, THREE_PLANES);
        let text = judge_planes(&rig, image, &[Aspect::PLANE_2, Aspect::PLANE_0], &[LEFT_OUT]).remove(0).text;
        assert!(text.contains("add an entry for VK_IMAGE_ASPECT_PLANE_1_BIT "), "{text}");
        judge_planes(&rig, image, &[Aspect::PLANE_2, Aspect::PLANE_0, Aspect::PLANE_1], &[]);
        judge_planes(&rig, image, &PLANES[..1], &["image-07460"]);
    }
}

#[test]
fn the_planes_of_two_images_may_alternate() {
    for rig in fake().ycbcr().rigs() {
        let [a, b] = [(); 2].map(|()| disjoint_image(&rig, TWO_PLANES));
        let [luma, chroma, _] = PLANES.map(plane);
        let binds = [(a, &luma), (b, &chroma), (b, &luma), (a, &chroma)];
        let binds = binds.map(|(image, chain)| entry(image, ample_memory(&rig), chain));
        judge_binds(&rig, &binds[..2], &[LEFT_OUT; 2]);
        judge_binds(&rig, &binds, &[]);
    }
}

#[test]
fn only_a_disjoint_image_is_bound_by_plane() {
    let whole = bind_on(&case().ycbcr()).image(|image| image.format(TWO_PLANES));
    whole.is_valid();
    whole.chained(vk::BindImagePlaneMemoryInfo::default().plane_aspect(Aspect::PLANE_0)).second_draws(&["pNext-01618"]);
}

#[test]
fn the_aspect_is_one_plane_of_the_format() {
    for rig in fake().ycbcr().rigs() {
        let image = disjoint_image(&rig, TWO_PLANES);
        for aspect in [Aspect::PLANE_2, Aspect::COLOR] {
            judge_planes(&rig, image, &[Aspect::PLANE_0, aspect], &["VkBindImagePlaneMemoryInfo-planeAspect-02283"]);
        }
        for aspect in [Aspect::PLANE_0 | Aspect::PLANE_1, Aspect::MEMORY_PLANE_0_EXT, Aspect::from_raw(1 << 30)] {
            judge_planes(&rig, image, &[aspect], &["VkBindImagePlaneMemoryInfo-planeAspect-parameter"]);
        }
        // Zero is no bit at all before Vulkan 1.3.
        judge_planes(&rig, image, &[Aspect::NONE], &["VkBindImagePlaneMemoryInfo-planeAspect-parameter"]);
        judge_planes(&rig, image, &PLANES[..2], &[]);
    }
}

#[test]
fn a_modifier_has_its_own_memory_planes() {
    const WRONG: &str = "VkBindImagePlaneMemoryInfo-planeAspect-02284";
    let planes = [Aspect::MEMORY_PLANE_0_EXT, Aspect::MEMORY_PLANE_1_EXT, Aspect::MEMORY_PLANE_2_EXT];
    let modifier = DrmModifier { modifier: 7, planes: 3, features: FormatFeatures::ALL };
    let device = fake().ycbcr().api(2).extensions(&["VK_EXT_image_drm_format_modifier"]);
    for rig in device.device(|device| device.script(|script| script.drm_modifiers = vec![modifier])).rigs() {
        let mut list = vk::ImageDrmFormatModifierListCreateInfoEXT::default().drm_format_modifiers(&[7]);
        let info = image_info().format(TWO_PLANES).flags(Create::DISJOINT).push_next(&mut list);
        let image = rig.unbound_image(&info.tiling(vk::ImageTiling::DRM_FORMAT_MODIFIER_EXT));
        judge_planes(&rig, image, &[planes[0], planes[1], Aspect::MEMORY_PLANE_3_EXT], &[WRONG]);
        judge_planes(&rig, image, &[Aspect::PLANE_0], &[WRONG]);
        judge_planes(&rig, image, &planes[..2], &[LEFT_OUT]);
        judge_planes(&rig, image, &planes, &[]);
        let optimal = disjoint_image(&rig, TWO_PLANES);
        judge_planes(&rig, optimal, &planes[..1], &["VkBindImagePlaneMemoryInfo-planeAspect-02283"]);
    }
}

#[test]
fn a_plane_is_aligned_and_fits() {
    for rig in fake().ycbcr().rigs() {
        let image = disjoint_image(&rig, TWO_PLANES);
        let [luma, chroma, _] = PLANES.map(plane);
        let [luma, chroma] = [&luma, &chroma].map(|chain| entry(image, ample_memory(&rig), chain));
        judge_binds(&rig, &[luma, chroma.memory_offset(1)], &["pNext-01620"]);
        judge_binds(&rig, &[luma, chroma.memory(allocate(&rig, 16, 0, &Chain::new()))], &["pNext-01621"]);
        judge_binds(&rig, &[luma, chroma], &[]);
    }
}

#[test]
fn each_plane_has_its_own_requirements() {
    let needs = vk::MemoryRequirements { size: 1024, alignment: 16, memory_type_bits: 0b10 };
    let device = with_memory_types(&fake().ycbcr(), &[Default::default(); 2]);
    for rig in device.device(|d| d.script(|script| _ = script.plane_requirements.insert(Aspect::PLANE_1, needs))).rigs()
    {
        let image = disjoint_image(&rig, TWO_PLANES);
        let [luma, chroma, _] = PLANES.map(plane);
        let small = allocate(&rig, 1024 + 16, 1, &Chain::new());
        let (luma, chroma) = (entry(image, ample_memory(&rig), &luma), entry(image, small, &chroma));
        judge_binds(&rig, &[luma, chroma.memory(luma.memory)], &["pNext-01619"]);
        judge_binds(&rig, &[luma.memory_offset(16), chroma], &["pNext-01620"]);
        judge_binds(&rig, &[luma.memory(small), chroma], &["pNext-01621"]);
        judge_binds(&rig, &[luma, chroma.memory_offset(16)], &[]);
    }
}

/// It has no plane to name, so it could not obey the rule that asks for one.
#[test]
fn an_image_that_aliases_one_plane_of_another_is_bound_whole() {
    bind_on(&fake().ycbcr()).flags(Create::DISJOINT | Create::ALIAS).second_draws(&[]);
}
