//! `vkGetImageSubresourceLayout` and its second form.

use super::*;
use crate::support::queries::ImageQuery::{Layout as First, Layout2 as Second};

fn of(aspect: Aspect) -> vk::ImageSubresource {
    vk::ImageSubresource::default().aspect_mask(aspect)
}

fn linear(format: Format) -> vk::ImageCreateInfo<'static> {
    image_info().format(format).tiling(vk::ImageTiling::LINEAR)
}

#[track_caller]
fn judge_both(rig: &Rig, image: vk::Image, asked: vk::ImageSubresource, rules: &[&str]) {
    judge_query(rig, image, First(asked), rules);
    judge_query(rig, image, Second(asked), rules);
}

#[test]
fn every_driver_is_asked_only_about_a_subresource_of_a_linear_image() {
    for rig in case().rigs() {
        let (image, colour) = (rig.bound_image(&linear(Format::R8G8B8A8_UNORM)), of(Aspect::COLOR));
        judge_query(&rig, image, First(colour), &[]);
        judge_query(&rig, image, First(colour.mip_level(1)), &["mipLevel-01716"]);
        judge_query(&rig, image, First(colour.array_layer(1)), &["arrayLayer-01717"]);
        judge_query(&rig, rig.bound_image(&image_info()), First(colour), &["image-07790"]);
    }
}

#[test]
fn the_mip_and_the_layer_exist() {
    let (rig, colour) = (capable(), of(Aspect::COLOR));
    let image = rig.unbound_image(&linear(Format::R8_UNORM).mip_levels(3).array_layers(5));
    judge_both(&rig, image, colour.mip_level(2).array_layer(4), &[]);
    for (mip, layer) in [(3, 5), (u32::MAX, u32::MAX)] {
        judge_both(&rig, image, colour.mip_level(mip), &["mipLevel-01716"]);
        judge_both(&rig, image, colour.array_layer(layer), &["arrayLayer-01717"]);
    }
    // A slice is no layer.
    let volume = linear(Format::R8_UNORM).image_type(vk::ImageType::TYPE_3D).extent(image_info().extent.depth(4));
    judge_both(&rig, rig.unbound_image(&volume), colour.array_layer(1), &["arrayLayer-01717"]);
}

#[test]
fn the_aspect_is_one_that_the_format_has() {
    const SEVERAL: &[&str] = &["aspectMask-00997"];
    let (rig, combined) = (capable(), Format::D32_SFLOAT_S8_UINT);
    let rows: [(Format, Aspect, &[&str]); 17] = [
        (Format::R8_UNORM, Aspect::empty(), SEVERAL),
        (Format::R8_UNORM, Aspect::COLOR | Aspect::DEPTH, SEVERAL),
        (Format::R8_UNORM, Aspect::PLANE_0, &["format-08886"]),
        (Format::R8_UNORM, Aspect::DEPTH, &["format-04464", "format-08886"]),
        (Format::D16_UNORM, Aspect::DEPTH, &[]),
        (Format::D16_UNORM, Aspect::STENCIL, &["format-04462"]),
        (Format::D16_UNORM, Aspect::COLOR, &["format-04462"]),
        (Format::S8_UINT, Aspect::STENCIL, &[]),
        (Format::S8_UINT, Aspect::DEPTH, &["format-04463"]),
        (combined, Aspect::DEPTH, &[]),
        (combined, Aspect::STENCIL, &[]),
        (combined, Aspect::DEPTH | Aspect::STENCIL, SEVERAL),
        (combined, Aspect::COLOR, &["format-04462", "format-04463"]),
        (TWO_PLANES, Aspect::PLANE_1, &[]),
        (TWO_PLANES, Aspect::PLANE_2, &["tiling-08717"]),
        (TWO_PLANES, Aspect::COLOR, &["tiling-08717"]),
        (THREE_PLANES, Aspect::PLANE_2, &[]),
    ];
    for (format, aspect, rules) in rows {
        judge_both(&rig, rig.unbound_image(&linear(format)), of(aspect), rules);
    }
}

#[test]
fn the_second_form_takes_an_optimal_image() {
    let rig = capable();
    let [plain, planar] = [Format::R8_UNORM, TWO_PLANES].map(|format| rig.unbound_image(&image_info().format(format)));
    judge_query(&rig, plain, Second(of(Aspect::COLOR)), &[]);
    judge_query(&rig, plain, Second(of(Aspect::PLANE_0)), &["format-08886"]);
    judge_query(&rig, planar, Second(of(Aspect::COLOR)), &[]);
    judge_query(&rig, planar, Second(of(Aspect::STENCIL)), &["format-04464"]);
    rig.expect_silence(|| Second(of(Aspect::DEPTH).mip_level(9)).ask_with(&rig, plain, &unknown_struct(), true));
}

#[test]
fn a_modifier_has_memory_planes_whatever_the_format() {
    let rig = capable();
    for format in [Format::R8_UNORM, Format::D16_UNORM, THREE_PLANES] {
        let image = with_modifier(&rig, image_info().format(format));
        judge_both(&rig, image, of(MEMORY_PLANES[1]), &[]);
        for aspect in [MEMORY_PLANES[2], Aspect::COLOR, Aspect::PLANE_0] {
            judge_query(&rig, image, First(of(aspect)), &["tiling-09433"]);
            judge_query(&rig, image, Second(of(aspect)), &["tiling-09435"]);
        }
    }
    // Where the driver does not say which modifier it chose, any memory plane may exist.
    rig.fake().fail_next("vkGetImageDrmFormatModifierPropertiesEXT", vk::Result::ERROR_OUT_OF_HOST_MEMORY);
    judge_both(&rig, with_modifier(&rig, image_info()), of(MEMORY_PLANES[2]), &[]);
}

#[test]
fn an_image_for_an_android_buffer_is_bound_first() {
    let (rig, colour) = (capable(), of(Aspect::COLOR));
    let image = for_platform(&rig, HandleType::ANDROID_HARDWARE_BUFFER_ANDROID);
    judge_query(&rig, image, First(colour), &["image-09432"]);
    judge_query(&rig, image, Second(colour), &["image-09434"]);
    bind_unasked(&rig, image);
    judge_both(&rig, image, colour, &[]);
    judge_both(&rig, for_platform(&rig, HandleType::SCREEN_BUFFER_QNX), colour, &[]);
}

#[test]
fn the_image_and_the_output_exist() {
    let (rig, colour) = (capable(), of(Aspect::COLOR));
    false_images(&rig).into_iter().for_each(|image| judge_both(&rig, image, colour, &["image-parameter"]));
    let image = rig.unbound_image(&linear(Format::R8_UNORM));
    for query in [First(colour), Second(colour)] {
        judge_under(&rig, [query.command(); 2], &["pLayout-parameter"], || {
            query.ask_with(&rig, image, &Chain::new(), false)
        });
    }
}
