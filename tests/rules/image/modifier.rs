//! DRM format modifiers.

use super::*;
use crate::support::fake::{DrmModifier, FormatFeatures};

pub const EXTENSION: &str = "VK_EXT_image_drm_format_modifier";
const PLANE: vk::SubresourceLayout =
    vk::SubresourceLayout { offset: 0, size: 0, row_pitch: 256, array_pitch: 0, depth_pitch: 0 };
pub static ONE_PLANE: [vk::SubresourceLayout; 1] = [PLANE];
const LINEAR: u64 = 0;
const TILED: u64 = 1;
/// Has a second memory plane, and no disjoint images.
const COMPRESSED: u64 = 2;

pub fn list(modifiers: &[u64]) -> vk::ImageDrmFormatModifierListCreateInfoEXT<'_> {
    vk::ImageDrmFormatModifierListCreateInfoEXT::default().drm_format_modifiers(modifiers)
}

pub fn explicit(
    modifier: u64,
    planes: &[vk::SubresourceLayout],
) -> vk::ImageDrmFormatModifierExplicitCreateInfoEXT<'_> {
    vk::ImageDrmFormatModifierExplicitCreateInfoEXT::default().drm_format_modifier(modifier).plane_layouts(planes)
}

pub fn by_modifier() -> Case {
    let all = FormatFeatures::ALL;
    let offered = [(LINEAR, 1, all), (TILED, 1, all), (COMPRESSED, 2, all & !Feature::DISJOINT)]
        .map(|(modifier, planes, features)| DrmModifier { modifier, planes, features });
    let device = fake().offering(EXTENSION).device(|d| d.script(|script| script.drm_modifiers = offered.to_vec()));
    device.tiled(Tiling::DRM_FORMAT_MODIFIER_EXT).refusing(|query| {
        chained::<vk::PhysicalDeviceImageDrmFormatModifierInfoEXT>(query)
            .is_some_and(|m| m.drm_format_modifier > COMPRESSED)
    })
}

fn explicit_rule(rule: &str) -> String {
    format!("VkImageDrmFormatModifierExplicitCreateInfoEXT-{rule}")
}

#[test]
fn the_tiling_goes_with_one_modifier_struct() {
    let (listed, stated) =
        (by_modifier().image_struct(list(&[TILED])), by_modifier().image_struct(explicit(TILED, &ONE_PLANE)));
    for image in [&listed, &stated] {
        image.creates();
        image.tiled(Tiling::OPTIMAL).breaks("pNext-02262");
        image.tiled(NO_SUCH_TILING).breaks("tiling-parameter");
    }
    by_modifier().breaks("tiling-02261");
    listed.image_struct(explicit(TILED, &ONE_PLANE)).breaks("tiling-02261");
    let mutable = listed.flags(Create::MUTABLE_FORMAT);
    mutable.breaks("tiling-02353");
    mutable.listing(&[]).breaks("tiling-02353");
    mutable.listing(&[RGBA]).creates();
}

#[test]
fn a_list_holds_supported_modifiers() {
    let breaks = |list, rule| {
        by_modifier().image_struct(list).breaks(&format!("VkImageDrmFormatModifierListCreateInfoEXT-{rule}"))
    };
    by_modifier().image_struct(list(&[LINEAR, TILED, COMPRESSED])).creates();
    breaks(list(&[TILED, 9, LINEAR]), "pDrmFormatModifiers-02263");
    breaks(list(&[]), "drmFormatModifierCount-arraylength");
    let null = vk::ImageDrmFormatModifierListCreateInfoEXT { drm_format_modifier_count: 2, ..Default::default() };
    breaks(null, "pDrmFormatModifiers-parameter");
}

#[test]
fn a_list_has_only_what_all_its_modifiers_have() {
    by_modifier().sample_count(4).image_struct(list(&[TILED])).creates();
    by_modifier().sample_count(4).image_struct(list(&[TILED, LINEAR])).breaks("samples-02257");
    let disjoint = by_modifier().format(TWO_PLANES).flags(Create::DISJOINT);
    disjoint.image_struct(list(&[LINEAR, TILED])).creates();
    disjoint.image_struct(list(&[TILED, COMPRESSED])).breaks("imageCreateFormatFeatures-02260");
}

#[test]
fn an_explicit_modifier_is_supported_and_has_its_planes() {
    let image = |item| by_modifier().image_struct(item);
    image(explicit(COMPRESSED, &[PLANE; 2])).creates();
    image(explicit(9, &ONE_PLANE)).breaks(&explicit_rule("drmFormatModifier-02264"));
    image(explicit(COMPRESSED, &ONE_PLANE)).breaks(&explicit_rule("drmFormatModifierPlaneCount-02265"));
    image(explicit(TILED, &[])).breaks(&explicit_rule("drmFormatModifierPlaneCount-arraylength"));
    let null = vk::ImageDrmFormatModifierExplicitCreateInfoEXT {
        p_plane_layouts: std::ptr::null(),
        ..explicit(TILED, &ONE_PLANE)
    };
    image(null).breaks(&explicit_rule("pPlaneLayouts-parameter"));
}

#[test]
fn plane_layouts_state_no_size_and_no_needless_pitch() {
    let planes = [PLANE.size(1), PLANE.array_pitch(1), PLANE.depth_pitch(1)].map(|second| [PLANE, second]);
    let [sized, layered, deep] =
        planes.each_ref().map(|planes| by_modifier().image_struct(explicit(COMPRESSED, planes)));
    sized.breaks(&explicit_rule("size-02267"));
    by_modifier().image_struct(explicit(COMPRESSED, &[PLANE.size(1); 2])).breaks(&explicit_rule("size-02267"));
    layered.breaks(&explicit_rule("arrayPitch-02268"));
    layered.image_layers(2).creates();
    deep.breaks(&explicit_rule("depthPitch-02269"));
    deep.volume(2).creates();
}
