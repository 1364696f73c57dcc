//! Random mistakes, for the helps whose members depend on the rest of the region.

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
