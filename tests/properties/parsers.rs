//! Seeded damage to valid files, for the bodies of the parsers' fuzz targets.

use VkLayer_viewfinder::fuzzing;

use crate::bodies::parsers;
use crate::support::spirv;
use crate::{for_seeds, must_end};

/// Overwrites, repeats and removes a few runs of `unit` bytes.
fn damaged(random: &mut fastrand::Rng, valid: &[u8], unit: usize) -> Vec<u8> {
    let mut units: Vec<_> = valid.chunks_exact(unit).map(<[u8]>::to_vec).collect();
    for _ in 0..random.usize(..6) {
        let [at, other] = [(); 2].map(|()| random.usize(..units.len()));
        match random.u8(..6) {
            0 => units[at].fill(0),
            1 => units[at].fill(u8::MAX),
            2 => units[at][0] = random.u8(..),
            3 => units[at] = units[other].clone(),
            4 => units.insert(at, units[other].clone()),
            _ => drop(units.remove(at)),
        }
    }
    units.concat()
}

fn survives_damage(body: fn(&[u8]), valid: Vec<u8>, unit: usize) {
    must_end(move || for_seeds(500, |random| body(&damaged(random, &valid, unit))));
}

#[test]
fn damaged_settings() {
    let text = include_str!("../../fuzz/seeds/settings.txt");
    survives_damage(parsers::settings, text.into(), 1);
    survives_damage(parsers::settings, text.encode_utf16().flat_map(u16::to_le_bytes).collect(), 1);
}

#[test]
fn damaged_suppressions() {
    survives_damage(parsers::settings, include_bytes!("../../fuzz/seeds/suppressions.txt").into(), 1);
}

#[test]
fn damaged_baselines() {
    survives_damage(parsers::baseline, include_bytes!("../command/baseline-v1.json").into(), 1);
    survives_damage(parsers::baseline, include_bytes!("../command/baseline-v2.json").into(), 1);
}

/// Names that agree with each other make the matching choose.
#[test]
fn a_baseline_knows_the_stacks_that_it_was_made_of() {
    const NAMES: [&str; 10] = ["a", "ab", "A::a", "B::a", "AA::ab", "b", "c", "operator()", "", "main"];
    for_seeds(500, |random| {
        let mut stack =
            || Vec::from_iter((0..random.usize(1..8)).map(|_| NAMES[random.usize(..NAMES.len())])).join(",");
        parsers::baseline([(); 16].map(|()| stack()).join("\n").as_bytes());
    });
}

#[test]
fn damaged_shaders() {
    let sources = [
        ("comp", include_str!("../../fuzz/seeds/storage.comp")),
        ("frag", include_str!("../../fuzz/seeds/sampling.frag")),
    ];
    for (stage, source) in sources {
        let code = spirv::glsl(stage, source.trim_start_matches("#version 460"));
        let module = fuzzing::outline(&code);
        let uses = fuzzing::image_uses(&module, b"main", module.entry_points[0].stage, &Default::default());
        assert!(!uses.is_empty(), "the seed is understood");
        survives_damage(parsers::spirv, bytemuck::cast_slice(&code).into(), 4);
    }
}
