//! The two images of `vkCmdCopyImage` against each other.

use super::trial::*;

fn copies() -> impl Iterator<Item = Trial> {
    each_side(&[Copy]).filter(recorded)
}

/// The image under test has the first format and aspect.
fn between(it: &Trial, own: (Format, Aspect), other: (Format, Aspect)) -> Trial {
    let with = |it: &Trial, (format, aspect)| it.image(|image| image.format(format)).aspect(aspect);
    with(it, own).other(|it| with(it, other))
}

fn color(format: Format) -> (Format, Aspect) {
    (format, Aspect::COLOR)
}

#[test]
fn color_formats_have_blocks_of_one_size() {
    for it in copies().map(|it| it.extent([4, 4, 1])) {
        let pair = |own, other| between(&it, color(own), color(other));
        pair(Format::R32_SFLOAT, Format::B8G8R8A8_SRGB).is_valid();
        pair(Format::R16_UINT, Format::R8G8B8A8_UNORM).reports("01548");
        pair(BC1, Format::R16G16B16A16_UINT).is_valid();
        pair(BC1, Format::R8G8B8A8_UNORM).reports("01548");
        pair(BC1, Format::BC4_UNORM_BLOCK).is_valid();
        pair(BC1, Format::BC7_UNORM_BLOCK).reports("01548");
        pair(Format::G8B8G8R8_422_UNORM, Format::R8G8B8A8_UNORM).is_valid();
        pair(Format::A8_UNORM_KHR, Format::A8_UNORM_KHR).maintenance(5).is_valid();
        pair(Format::A8_UNORM_KHR, Format::R8_UNORM).maintenance(5).reports("01548");
    }
}

#[test]
fn compressed_formats_have_blocks_of_one_extent() {
    for it in copies().map(|it| it.fake_only()) {
        between(&it, color(Format::BC7_UNORM_BLOCK), color(Format::ASTC_4X4_SRGB_BLOCK)).is_valid();
        between(&it, color(Format::BC7_UNORM_BLOCK), color(Format::ASTC_8X8_SRGB_BLOCK)).reports("09247");
    }
}

#[test]
fn depth_and_stencil_are_copied_to_the_same_format_and_aspect() {
    for it in copies() {
        between(&it, (Format::D32_SFLOAT, Aspect::DEPTH), (D32_S8, Aspect::DEPTH)).reports("01548");
        between(&it, (Format::D32_SFLOAT, Aspect::DEPTH), (Format::D16_UNORM, Aspect::DEPTH)).reports("01548");
        let crossed = between(&it, (D32_S8, Aspect::DEPTH), (D32_S8, Aspect::STENCIL));
        crossed.reports("01551");
        crossed.vulkan_1_0().reports("07940");
        crossed.maintenance(8).reports("12201");
        crossed.maintenance(8).aspect(DEPTH_STENCIL).reports("12201");
    }
}

#[test]
fn maintenance8_copies_between_color_and_one_aspect_of_its_size() {
    for it in copies() {
        between(&it, color(Format::R32_SFLOAT), (Format::D32_SFLOAT, Aspect::DEPTH)).reports("01551");
        let it = it.maintenance(8);
        for (other, fitting, unfit) in [
            ((D32_S8, Aspect::DEPTH), Format::R32_UINT, Format::R8G8B8A8_UNORM),
            ((D32_S8, Aspect::STENCIL), Format::R8_SNORM, Format::R8_SRGB),
            ((Format::D24_UNORM_S8_UINT, Aspect::DEPTH), Format::R32_SFLOAT, Format::R8G8B8_UNORM),
            ((Format::X8_D24_UNORM_PACK32, Aspect::DEPTH), Format::R32_SINT, Format::R16_UINT),
            ((Format::D16_UNORM, Aspect::DEPTH), Format::R16_SFLOAT, Format::R16_USCALED),
            ((Format::S8_UINT, Aspect::STENCIL), Format::R8_UINT, Format::R32_UINT),
        ] {
            between(&it, color(fitting), other).is_valid();
            between(&it, color(unfit), other).reports("10211/10212");
        }
        between(&it, color(Format::R32_UINT), (D32_S8, DEPTH_STENCIL)).reports("10214/10215");
    }
}

#[test]
fn a_plane_is_copied_as_its_compatible_format() {
    for it in copies() {
        let chroma = (TWO_PLANES, Aspect::PLANE_1);
        between(&it, chroma, color(Format::R8G8_UNORM)).is_valid();
        between(&it, chroma, color(Format::R16_UINT)).is_valid();
        between(&it, chroma, color(Format::R8_UNORM)).reports("01549");
        between(&it, (THREE_PLANES, Aspect::PLANE_2), (TWO_PLANES, Aspect::PLANE_0)).is_valid();
        between(&it, (THREE_PLANES, Aspect::PLANE_1), chroma).reports("01549");
        between(&it, chroma, (Format::D16_UNORM, Aspect::DEPTH)).reports("01556/01557");
        between(&it, chroma, (Format::D16_UNORM, Aspect::DEPTH)).maintenance(8).reports("01556/01557");
    }
}

#[test]
fn each_slice_meets_a_layer() {
    for it in copies() {
        let it = it.image(|image| image.image_layers(6)).other(|it| it.image(volume).at([0, 0, 4]));
        it.layers(2, 4).extent([8, 8, 4]).is_valid();
        it.layers(2, 4).extent([8, 8, 1]).reports("01791/01792");
        it.layers(2, 1).extent([8, 8, 4]).reports("01791/01792");
        it.maintenance(5).layers(2, REMAINING).extent([8, 8, 4]).is_valid();
        it.maintenance(5).layers(3, REMAINING).extent([8, 8, 4]).reports("01791/01792");
        it.layers(0, 5).extent([8, 8, 5]).opposite().reports("00147/00153");
    }
}

#[test]
fn a_1d_image_meets_another_type_only_with_maintenance5() {
    for it in copies().map(|it| it.image(line).extent([8, 1, 1])) {
        for it in [it.clone(), it.other(|it| it.image(volume).at([0, 3, 3]))] {
            it.reports("07743");
            it.maintenance(5).is_valid();
        }
    }
}

#[test]
fn a_1d_destination_takes_one_row() {
    for it in each_form(&[Copy]).filter(recorded).map(|it| it.maintenance(5).other(|it| it.image(volume)).image(line)) {
        it.extent([8, 1, 1]).is_valid();
        it.extent([8, 2, 1]).reports("10908");
        it.extent([8, 1, 2]).reports("10907");
    }
}

#[test]
fn before_maintenance1_layers_and_slices_have_rules_of_their_own() {
    for it in copies().map(|it| it.vulkan_1_0()) {
        it.images(volume).layers(1, 1).reports("07932");
        let layered = it.images(|image| image.image_layers(2));
        layered.both(|it| it.layers(0, 2)).is_valid();
        layered.layers(0, 2).reports("07941");
        layered.extent([8, 8, 2]).reports("08969");
    }
}

#[test]
fn before_maintenance1_the_images_have_one_type() {
    for it in copies().map(|it| it.vulkan_1_0()) {
        it.images(volume).extent([8, 8, 8]).is_valid();
        let mixed = it.image(volume);
        mixed.reports("07933");
        mixed.extension("VK_KHR_maintenance1").is_valid();
        mixed.script(|script| script.version(1, 1)).device(|device| device.api(1, 1)).is_valid();
    }
}
