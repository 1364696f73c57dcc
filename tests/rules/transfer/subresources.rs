//! The mip, the layers and the aspect of a region.

use super::trial::*;

const MIP: &str = "07967 01705/01706 01709/01710";
const LAYERS: &str = "07968 01707/01708 01711/01712";
const PLANE: &str = "08713/08714 07981";

#[test]
fn the_mip_exists() {
    for it in each_side(WITH_REGIONS) {
        it.mip(1).reports(MIP);
        it.mip(u32::MAX).reports(MIP);
        if !(it.is(Resolve) && it.is_source()) {
            let it = it.images(|image| image.image_mips(2));
            it.mip(1).is_valid();
            // The box would not fit a mip of 4x4, but there is none.
            it.mip(2).reports(MIP);
        }
    }
}

#[test]
fn the_layers_exist() {
    for it in each_side(WITH_REGIONS) {
        let it = it.images(|image| image.image_layers(4)).both(|it| it.layers(0, 2));
        it.layers(2, 2).is_valid();
        for base in [3, 4, u32::MAX - 1, u32::MAX] {
            it.layers(base, 2).reports(LAYERS);
        }
        it.layers(0, 5).reports(LAYERS);
        it.both(|it| it.layers(2, u32::MAX - 1)).mirrored().reports(LAYERS);
    }
}

#[test]
fn there_is_a_layer() {
    for it in each_side(WITH_REGIONS) {
        it.layers(0, 0).reports("01700");
        it.images(|image| image.image_layers(4)).other(|it| it.layers(0, 3)).layers(2, 0).reports("01700");
    }
}

#[test]
fn the_remaining_layers_need_maintenance5() {
    for it in each_side(WITH_REGIONS) {
        let it = it.images(|image| image.image_layers(4)).other(|it| it.layers(0, 3)).layers(1, REMAINING);
        it.reports("09243");
        it.maintenance(5).is_valid();
    }
}

#[test]
fn both_sides_have_as_many_layers() {
    for it in each_side(BETWEEN_IMAGES).filter(recorded) {
        let it = it.images(|image| image.image_layers(4));
        it.layers(1, 2).reports("08793 08800 08803");
        let rest = it.maintenance(5).layers(1, REMAINING);
        rest.other(|it| it.layers(1, 3)).is_valid();
        rest.other(|it| it.layers(1, REMAINING)).is_valid();
        rest.other(|it| it.layers(0, 2)).reports("08794 08801 08804");
    }
}

#[test]
fn a_3d_image_has_one_layer() {
    for it in each_side(WITH_REGIONS).filter(|it| !(it.is(Resolve) && it.is_source())) {
        let it = it.images(volume);
        it.is_valid();
        it.layers(1, 1).reports("04443/04444 00240 04447 07983");
        it.layers(0, 8).reports("04443/04444 00240 04447 07983");
    }
}

#[test]
fn the_aspect_mask_is_one_that_a_region_can_have() {
    for it in each_side(WITH_REGIONS) {
        it.aspect(Aspect::empty()).reports("requiredbitmask");
        it.aspect(Aspect::from_raw(1 << 30)).reports("aspectMask-parameter");
        it.aspect(Aspect::COLOR | Aspect::DEPTH).reports("00167");
        it.aspect(Aspect::COLOR | Aspect::STENCIL).reports("00167");
        it.aspect(Aspect::METADATA).reports("00168");
        it.extension("VK_EXT_image_drm_format_modifier").aspect(Aspect::MEMORY_PLANE_3_EXT).reports("02247");
    }
}

#[test]
fn the_image_has_the_aspect() {
    const ABSENT: &str = "00142/00143 00241/00242 09105";
    for it in each_side(&[Copy, Blit, Upload, Download]) {
        it.aspect(Aspect::DEPTH).reports(ABSENT);
        it.aspect(Aspect::PLANE_0).reports(ABSENT);
        let depth = it.format(Format::D16_UNORM).aspects(Aspect::DEPTH);
        depth.is_valid();
        depth.aspect(Aspect::COLOR).reports(ABSENT);
        depth.aspect(Aspect::STENCIL).reports(ABSENT);
    }
}

#[test]
fn a_planar_image_is_copied_plane_by_plane() {
    for it in each_side(COPIES) {
        it.format(THREE_PLANES).aspects(Aspect::PLANE_2).is_valid();
        let it = it.format(TWO_PLANES).aspects(Aspect::PLANE_0);
        it.is_valid();
        it.aspect(Aspect::COLOR).reports(PLANE);
        it.aspect(Aspect::PLANE_2).reports(PLANE);
        it.aspect(Aspect::PLANE_0 | Aspect::PLANE_1).reports(if it.is(Copy) { PLANE } else { "09103" });
    }
}

#[test]
fn memory_holds_one_aspect() {
    for it in each_form(WITH_MEMORY).map(|it| it.format(D32_S8)) {
        it.aspect(Aspect::DEPTH).is_valid();
        it.aspect(Aspect::STENCIL).is_valid();
        it.aspect(DEPTH_STENCIL).reports("09103");
    }
    each_form(&[Copy, Blit]).for_each(|it| it.format(D32_S8).aspects(DEPTH_STENCIL).is_valid());
}

#[test]
fn a_count_in_place_of_the_remaining_layers_starts_inside_the_image() {
    for it in each_side(WITH_REGIONS) {
        it.layers(3, REMAINING).reports("09243").says(&["baseArrayLayer = 0"]);
    }
}
