//! Mips, layers and slices.

use super::*;

#[test]
fn mips_lie_within_the_image() {
    let mips = |base, count| transition(&case().image_mips(3).mips(base, count));
    mips(2, 1).is_valid();
    mips(3, 1).reports("subresourceRange-01486");
    mips(1, 3).reports("subresourceRange-01724");
    let mips = |total, base, count| transition(&fake().image_mips(total).mips(base, count));
    mips(3, 1, REMAINING).is_valid();
    mips(1, 1, REMAINING).reports("subresourceRange-01486");
    mips(3, 2, REMAINING - 1).reports("subresourceRange-01724");
}

#[test]
fn layers_lie_within_the_image() {
    let layers = |base, count| transition(&case().image_layers(3).layers(base, count));
    layers(2, 1).is_valid();
    layers(3, 1).reports("subresourceRange-01488");
    layers(1, 3).reports("subresourceRange-01725");
    transition(&fake().image_layers(3).layers(2, REMAINING)).is_valid();
    transition(&fake().image_layers(3).layers(2, REMAINING - 1)).reports("subresourceRange-01725");
}

#[test]
fn a_volume_has_one_layer_unless_both_maintenance9_and_its_flag_make_slices_of_it() {
    let flagged = recent().api(1).volume(8).flags(Create::TYPE_2D_ARRAY_COMPATIBLE);
    for volume in [flagged, with_maintenance9(&fake()).volume(8)] {
        transition(&volume).is_valid();
        transition(&volume.layers(1, 1)).reports("subresourceRange-01488");
        assert!(transition(&volume.layers(0, 8)).reports("subresourceRange-01725").contains("all of its slices"));
    }
}

fn sliced() -> Case {
    with_maintenance9(&fake()).volume(8).image_mips(4).flags(Create::TYPE_2D_ARRAY_COMPATIBLE)
}

#[test]
fn slices_lie_within_the_depth_of_their_mip() {
    let slices = |mip, base, count| transition(&sliced().mips(mip, 1).layers(base, count));
    slices(1, 3, 1).is_valid();
    slices(1, 1, REMAINING).is_valid();
    slices(1, 4, 1).reports("maintenance9-10798");
    slices(3, 1, 1).reports("maintenance9-10798");
    slices(1, 1, 4).reports("maintenance9-10800");
    slices(4, 7, 1).reports("subresourceRange-01486");
}

#[test]
fn slices_are_picked_from_one_mip() {
    transition(&sliced().mips(0, 2).layers(0, REMAINING)).is_valid();
    transition(&sliced().mips(3, REMAINING).layers(0, 1)).is_valid();
    transition(&sliced().mips(0, 2).layers(0, 1)).reports("maintenance9-10799");
    transition(&sliced().mips(0, REMAINING).layers(1, REMAINING)).reports("maintenance9-10799");
}

#[test]
fn an_unknown_struct_may_have_made_slices_of_a_volume() {
    let volume = with_maintenance9(&fake()).volume(8).image_struct(wide(NEWER_THAN_REGISTRY, 0));
    transition(&volume.layers(2, 3)).is_valid();
}

#[test]
fn the_ranges_own_rules_apply() {
    let reports = |case: Case, rule| transition(&case).reports(&format!("VkImageSubresourceRange-{rule}"));
    assert!(reports(recent().mips(0, 0), "levelCount-01720").contains("this transition covers no mips"));
    reports(recent().layers(0, 0), "layerCount-01721");
    reports(recent().aspect(Aspect::empty()), "aspectMask-requiredbitmask");
    reports(recent().aspect(Aspect::from_raw(1 << 20)), "aspectMask-parameter");
    transition(&fake().aspect(Aspect::PLANE_0)).by(&[ORIGINAL]).reports("VkImageSubresourceRange-aspectMask-parameter");
    reports(disjoint(TWO_PLANES).aspect(Aspect::COLOR | Aspect::PLANE_0), "aspectMask-01670");
    let modifiers = fake().extensions(&["VK_EXT_image_drm_format_modifier"]);
    reports(modifiers.aspect(Aspect::MEMORY_PLANE_0_EXT), "aspectMask-02278");
}

#[test]
fn a_zeroed_image_leaves_that_layout_as_a_whole() {
    let zeroed = |case: Case| {
        let case =
            with_feature(&case, "VkPhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT::zeroInitializeDeviceMemory");
        transition(&case.image(|image| image.initial_layout(ZERO_INITIALIZED))).layouts(ZERO_INITIALIZED, L::GENERAL)
    };
    let array = fake().image_mips(2).image_layers(2);
    zeroed(array.mips(0, 2).layers(0, REMAINING)).is_valid();
    zeroed(sliced().image_mips(1).layers(0, 8)).is_valid();
    zeroed(disjoint(TWO_PLANES).aspect(Aspect::PLANE_0 | Aspect::PLANE_1)).is_valid();
    let depth = with_separate_layouts(&depth_stencil(&fake())).aspect(Aspect::DEPTH);
    let plane = disjoint(TWO_PLANES).aspect(Aspect::PLANE_0);
    for part in [array.mips(0, 2), array.layers(0, 2), sliced().image_mips(1), depth, plane] {
        zeroed(part).reports("oldLayout-10768");
    }
    zeroed(depth_stencil(&fake()).aspect(Aspect::DEPTH)).reports("image-03320");
    zeroed(array.mips(0, 3)).reports("subresourceRange-01724");
}
