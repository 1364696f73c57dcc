//! The formats, filter and corners of blits.

use super::boxes::{OFF_IN_X, OFF_IN_Y};
use super::trial::*;

fn filtered(it: &Trial, filter: vk::Filter) -> Trial {
    it.call(|transfer| transfer.filter = filter)
}

fn cubic(it: &Trial) -> Trial {
    filtered(it, vk::Filter::CUBIC_EXT).extension("VK_EXT_filter_cubic")
}

#[test]
fn integers_are_blitted_to_integers_of_their_sign() {
    for it in each_side(&[Blit]) {
        let pair = |own, other| it.format(other).image(|image| image.format(own));
        pair(Format::R16G16_SFLOAT, Format::B8G8R8A8_SRGB).is_valid();
        pair(Format::R8_SINT, Format::R32G32B32A32_SINT).is_valid();
        pair(Format::R8_UINT, Format::R32G32B32A32_UINT).is_valid();
        pair(Format::R8_SINT, Format::R8_UNORM).reports("00229");
        pair(Format::R8_UINT, Format::R8_UNORM).reports("00230");
        pair(Format::R8_USCALED, Format::R8_UNORM).is_valid();
        pair(Format::R8_UINT, Format::R8_SINT).reports_all(&["00229", "00230"]);
    }
}

#[test]
fn depth_and_stencil_keep_their_format_and_aspect_and_are_not_filtered() {
    for it in each_side(&[Blit]) {
        let depth = it.format(D32_S8).aspects(Aspect::DEPTH);
        depth.is_valid();
        depth.image(|image| image.format(Format::D32_SFLOAT)).reports("00231");
        depth.image(|image| image.format(Format::R32_SFLOAT)).aspect(Aspect::COLOR).reports("00231");
        depth.aspect(Aspect::STENCIL).reports("00238");
        depth.aspect(DEPTH_STENCIL).reports("00238");
        filtered(&depth, vk::Filter::LINEAR).fake_only().reports("00232");
        let stencil = it.format(Format::S8_UINT).aspects(Aspect::STENCIL);
        stencil.is_valid();
        stencil.image(|image| image.format(Format::R8_UNORM)).aspect(Aspect::COLOR).reports("00231");
    }
}

#[test]
fn a_format_that_needs_a_conversion_is_not_blitted() {
    for it in each_side(&[Blit]).map(|it| it.fake_only()) {
        it.image(|image| image.format(Format::R10X6_UNORM_PACK16)).is_valid();
        it.image(|image| image.format(Format::G8B8G8R8_422_UNORM)).reports("06421/06422");
        it.image(|image| image.format(TWO_PLANES)).reports("06421/06422");
        it.image(|image| image.format(TWO_PLANES)).aspect(Aspect::PLANE_0).reports("06421/06422");
    }
}

#[test]
fn the_source_supports_the_filter() {
    for it in each_form(&[Blit]).map(|it| it.formats(Format::R8G8B8A8_UNORM, Format::R8_UNORM)) {
        filtered(&it, vk::Filter::from_raw(7)).reports("filter-parameter");
        filtered(&it, vk::Filter::CUBIC_EXT).reports("filter-parameter");
        for (it, feature, rule) in [
            (filtered(&it, vk::Filter::LINEAR), Feature::SAMPLED_IMAGE_FILTER_LINEAR, "02001"),
            (cubic(&it), Feature::SAMPLED_IMAGE_FILTER_CUBIC, "02002"),
        ] {
            it.is_valid();
            it.script(|script| script.format_without(Format::R8_UNORM, feature)).is_valid();
            it.script(|script| script.format_without(Format::R8G8B8A8_UNORM, feature)).reports(rule);
        }
        cubic(&it).image(volume).is_valid();
        cubic(&it).images(volume).reports("00237");
    }
}

#[test]
fn other_cubic_weights_need_their_feature() {
    let it = trial(Blit, Form::Second).extension("VK_QCOM_filter_cubic_weights");
    let weighted = |weights| it.call(|transfer| transfer.cubic_weights = Some(weights));
    let spline = weighted(vk::CubicFilterWeightsQCOM::B_SPLINE);
    cubic(&weighted(vk::CubicFilterWeightsQCOM::CATMULL_ROM)).is_valid();
    cubic(&spline).reports("09204");
    spline.is_valid();
    let features = vk::PhysicalDeviceCubicWeightsFeaturesQCOM::default().selectable_cubic_weights(true);
    cubic(&spline).device(|device| device.features(features)).is_valid();
}

#[test]
fn corners_come_in_either_order_and_ignore_blocks() {
    for it in each_side(&[Blit]) {
        it.corners([16, 16, 0], [0, 0, 1]).is_valid();
        it.corners([17, 16, 0], [0, 0, 1]).reports(OFF_IN_X);
        it.corners([16, 16, 0], [0, -1, 1]).reports(OFF_IN_Y);
        it.corners([i32::MAX, 0, 0], [i32::MIN, 8, 1]).reports(OFF_IN_X);
        it.image(volume).corners([0, 0, 8], [8, 8, 0]).is_valid();
        it.corners([0, 0, 1], [8, 8, 0]).reports("00247/00252");
        it.corners([0, 0, 0], [8, 8, 0]).reports("00247/00252");
        it.image(line).corners([0, 1, 0], [8, 0, 1]).reports("00245/00250");
        it.image(|image| image.format(BC1)).corners([1, 1, 0], [6, 7, 1]).is_valid();
    }
}

#[test]
fn maintenance8_blits_between_slices_and_any_layers() {
    for it in each_side(&[Blit]).map(|it| it.image(volume).other(|it| it.image(|image| image.image_layers(4)))) {
        let layers = |base, count| it.other(|it| it.layers(base, count));
        layers(0, 1).corners([0, 0, 0], [8, 8, 2]).is_valid();
        layers(2, 1).reports("00240");
        let it = layers(2, 1).maintenance(8);
        it.corners([0, 0, 5], [8, 8, 4]).is_valid();
        it.corners([0, 0, 0], [8, 8, 2]).reports("10580/10579");
        it.layers(1, 1).reports("10207/10208");
        // The rules on slices allow what these forbid, so it is accepted.
        layers(2, 2).maintenance(8).corners([0, 0, 0], [8, 8, 2]).is_valid();
        layers(2, 2).maintenance(8).reports("10580/10579");
    }
}
