//! A region's box against the size of its mip.

use super::trial::*;

pub const OFF_IN_X: &str = "00144/00150 00243/00248 00269/00274 07971 06223 00197";
pub const OFF_IN_Y: &str = "00145/00151 00244/00249 00270/00275 07972 06224 00198";
const OFF_IN_Z: &str = "00147/00153 00246/00251 00272/00277 09104";

/// A resolve's source is always 2D, with one mip.
fn of_any_shape() -> impl Iterator<Item = Trial> {
    each_side(WITH_REGIONS).filter(|it| !(it.is(Resolve) && it.is_source()))
}

#[test]
fn a_box_lies_within_the_width_and_the_height() {
    for it in each_side(WITH_REGIONS) {
        it.at([8, 8, 0]).is_valid();
        for wrong in [9, -1, 16, i32::MAX - 8, i32::MIN] {
            it.at([wrong, 8, 0]).reports(OFF_IN_X);
            it.at([8, wrong, 0]).reports(OFF_IN_Y);
        }
        it.at([9, 9, 0]).reports_all(&[OFF_IN_X, OFF_IN_Y]);
    }
}

#[test]
fn an_offset_and_an_extent_do_not_wrap() {
    for it in each_side(WITH_REGIONS) {
        it.at([8, 0, 0]).extent([u32::MAX - 3, 8, 1]).in_extent().reports(OFF_IN_X);
        it.in_extent().at([0, i32::MAX, 0]).extent([8, u32::MAX, 1]).reports(OFF_IN_Y);
    }
}

#[test]
fn a_mip_has_half_the_size_rounded_down_and_at_least_one_texel() {
    for it in of_any_shape() {
        let it = it.images(|image| image.size(21, 13).image_mips(5));
        it.mip(2).extent([5, 3, 1]).is_valid();
        it.mip(2).extent([6, 3, 1]).reports(OFF_IN_X).says(&["mip 2", "5x3"]);
        it.mip(2).extent([5, 4, 1]).reports(OFF_IN_Y).says(&["mip 2", "5x3"]);
        it.mip(4).extent([1, 1, 1]).is_valid();
        it.mip(4).extent([1, 2, 1]).reports(OFF_IN_Y);
    }
}

#[test]
fn a_box_lies_within_the_depth_of_a_3d_mip() {
    for it in of_any_shape().map(|it| it.images(|image| volume(image).image_mips(2))) {
        it.at([0, 0, 7]).is_valid();
        it.mip(1).at([0, 0, 3]).is_valid();
        for wrong in [it.at([0, 0, 8]), it.at([0, 0, -1]), it.at([0, 0, i32::MIN]), it.mip(1).at([0, 0, 4])] {
            wrong.reports(OFF_IN_Z);
        }
        if !it.is(Resolve) {
            it.mip(1).extent([8, 8, 4]).is_valid();
            it.mip(1).extent([8, 8, 5]).reports(OFF_IN_Z);
        }
    }
}

#[test]
fn a_2d_image_is_one_texel_deep() {
    for it in each_side(WITH_REGIONS) {
        it.at([0, 0, 1]).reports("01787/01788 00247/00252 00273/00278 07980");
        it.at([0, 0, -1]).reports("01787/01788 00247/00252 00273/00278 07980");
    }
    for it in each_form(WITH_REGIONS).map(|it| it.images(|image| image.image_layers(2))) {
        it.extent([8, 8, 2]).in_extent().reports("01790 00247/00252 00273/00278 07980");
    }
}

#[test]
fn a_1d_image_is_one_texel_high_and_deep() {
    for it in of_any_shape().map(|it| it.images(line).extent([8, 1, 1])) {
        it.at([8, 0, 0]).is_valid();
        it.at([9, 0, 0]).reports(OFF_IN_X);
        it.at([0, 1, 0]).reports("00146/00152 00245/00250 00276 07979");
        it.at([0, 0, 1]).reports("01785/01786 00247/00252 00278 07980");

        let higher = it.extent([8, 2, 1]);
        if it.is(Resolve) { higher } else { higher.in_extent() }.reports("00146 00245/00250 00276 07979");
        it.extent([8, 1, 2]).in_extent().reports("01785 00247/00252 00273/00278 07980");
    }
}

#[test]
fn a_copy_is_not_empty() {
    for it in each_form(COPIES) {
        for it in [it.clone(), it.format(BC1)] {
            it.extent([0, 8, 1]).reports("06668 06659");
            it.extent([8, 0, 1]).reports("06669 06660");
            it.extent([8, 8, 0]).reports("06670 06661");
        }
        it.extent([0; 3]).reports_all(&["06668 06659", "06669 06660", "06670 06661"]);
    }
    each_form(&[Blit, Resolve]).for_each(|it| it.fake_only().extent([0, 0, 1]).is_valid());
}

#[test]
fn a_subsampled_plane_is_smaller() {
    for it in each_side(COPIES) {
        it.format(TWO_PLANES).aspects(Aspect::PLANE_0).at([8, 8, 0]).is_valid();
        let chroma = it.format(TWO_PLANES).aspects(Aspect::PLANE_1);
        chroma.is_valid();
        chroma.at([1, 0, 0]).reports(OFF_IN_X);
        chroma.at([0, 1, 0]).reports(OFF_IN_Y);
        // Planes have no blocks.
        chroma.extent([3, 3, 1]).at([1, 1, 0]).is_valid();
        let half_as_wide = it.format(Format::G8_B8_R8_3PLANE_422_UNORM).aspects(Aspect::PLANE_2);
        half_as_wide.at([0, 8, 0]).is_valid();
        half_as_wide.at([1, 8, 0]).reports(OFF_IN_X);
    }
}
