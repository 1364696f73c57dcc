//! Helps whose words depend on the rest of the call. Each must make its own finding go, though others may remain.

use fastrand::Rng;

use super::trial::*;
use crate::help;

const CALLS_FOR_EACH_SIDE: usize = 60;

/// Valid, but with images of any shape, with blocks or without.
fn vary(it: &Trial, rng: &mut Rng) -> Trial {
    let layered = |image: &Case| image.size(18, 18).image_layers(4);
    let deep = |image: &Case| volume(image).image_layers(1);
    let (it, has_blocks) = (it.fake_only().images(layered), COPIES.contains(&it.transfer.kind));
    let mixes_images = it.is(Blit) || (it.is(Copy) && recorded(&it));
    match rng.u8(0..8) {
        0 => it.images(deep),
        1 => it.images(line).extent([8, 1, 1]),
        2 if has_blocks => it.format(BC1),
        3 if has_blocks => it.images(deep).format(ASTC_4X4X4).extent([8, 8, 4]),
        4 if mixes_images => it.image(deep),
        5 if mixes_images => it.other(|it| it.image(deep)).maintenance(8),
        6 if mixes_images => it.formats(BC1, Format::R16G16B16A16_UNORM),
        7 if mixes_images => it.formats(Format::R16G16B16A16_UNORM, BC1).extent([2, 2, 1]),
        _ => it,
    }
}

/// Gives one member another value.
fn spoil(it: &Trial, rng: &mut Rng) -> Trial {
    let value = rng.choice([0, 1, 2, 3, 4, 5, 12, 16, 17, 20, -1, -4, i32::MAX, i32::MIN]).unwrap();
    let (member, axis) = (rng.u8(0..7), rng.usize(0..3));
    it.region(|region| {
        let (extent, is_blit) = (&mut region.extent, it.is(Blit));
        if member < 2 && !is_blit {
            *[&mut extent.width, &mut extent.height, &mut extent.depth][axis] = value as u32;
            return;
        }
        let place = region.place(it.side);
        let point = if member < 2 { &mut place.corner } else { &mut place.offset };
        match member {
            5 => place.subresource.base_array_layer = value as u32,
            6 => place.subresource.layer_count = value as u32,
            _ => *[&mut point.x, &mut point.y, &mut point.z][axis] = value,
        }
    })
}

#[test]
fn each_help_makes_its_finding_go() {
    let (rng, mut followed) = (&mut Rng::with_seed(1), 0);
    for it in each_side(WITH_REGIONS) {
        for _ in 0..CALLS_FOR_EACH_SIDE {
            let valid = vary(&it, rng);
            let once = spoil(&valid, rng);
            let it = if rng.bool() { spoil(&once, rng) } else { once };
            let findings = it.findings();
            help::follow(&it, &findings, Trial::findings);
            followed += findings.len();
        }
    }
    assert!(followed > CALLS_FOR_EACH_SIDE * 10, "{followed}");
}

#[track_caller]
fn is_cured_of(it: &Trial, rule: &str) {
    let findings = it.findings();
    assert!(findings.iter().any(|finding| finding.vuid.ends_with(rule)), "no {rule} in {findings:#?}");
    help::follow(it, &findings, Trial::findings);
}

#[test]
fn a_resolve_from_an_image_without_samples_is_helped_too() {
    let it = trial(Resolve, Form::Original).opposite();
    let it = it.image(|image| image.image(|info| info.samples(vk::SampleCountFlags::TYPE_1)));
    is_cured_of(&it.image(|image| image.image_mips(2)).mip(2), "01709");
    is_cured_of(&it.image(line), "00271");
    let deep = it.image(volume).extent([8, 8, 2]);
    is_cured_of(&deep, "00278");
    is_cured_of(&deep.at([0, 0, 7]), "00272");
    is_cured_of(&deep.opposite().image(volume).at([0, 0, 7]), "00277");
}

#[test]
fn a_clear_of_an_image_with_one_mip_and_layer_starts_at_zero() {
    for it in each_form(&[ClearColor, ClearDepthStencil]) {
        it.call(|transfer| transfer.ranges[0].base_mip_level = 1).reports("01470 01474");
        it.call(|transfer| transfer.ranges[0].base_array_layer = 1).reports("01472 01476");
    }
}

#[test]
fn a_value_that_is_not_enabled_names_what_provides_it() {
    for it in each_side(&Kind::ALL) {
        is_cured_of(&it.layout(Layout::SHARED_PRESENT_KHR), "Layout-parameter");
        if recorded(&it) {
            is_cured_of(&it.vulkan_1_0().layout(Layout::DEPTH_ATTACHMENT_OPTIMAL), "Layout-parameter");
        }
    }
    let it = trial(Upload, Form::Original);
    is_cured_of(&it.aspect(Aspect::MEMORY_PLANE_0_EXT), "aspectMask-parameter");
    is_cured_of(&it.vulkan_1_0().aspect(Aspect::PLANE_0), "aspectMask-parameter");
}
