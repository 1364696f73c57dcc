//! A stock of pipelines, each drawn with to attachments that nearly fit it.

use ash::vk::{DynamicState, Format, SampleCountFlags as Samples};

use super::{device, pair};
use crate::random::{Choose, Rng};
use crate::support::Backend;
use crate::support::drawing::{Draw, DrawRecorder};
use crate::tally::{Allowances, Ids, Only, Settled, Tally};

const DRAWS: usize = 10_000;
const PIPELINES: usize = 100;

const NONE: Format = Format::UNDEFINED;
const BOTH: Format = Format::D32_SFLOAT_S8_UINT;
const COLORS: &[Format] = &[Format::R8G8B8A8_UNORM, Format::B8G8R8A8_UNORM, Format::R8G8B8A8_UINT, NONE];
const DEPTH_STENCIL: &[(Format, Format)] =
    &[(NONE, NONE), (Format::D16_UNORM, NONE), (BOTH, NONE), (BOTH, BOTH), (NONE, BOTH), (NONE, Format::S8_UINT)];
const SAMPLES: &[Samples] = &[Samples::TYPE_1, Samples::TYPE_4];

const fn settled(name: &'static str, only: Only, ids: Ids, when: fn(&Draw) -> bool) -> Settled<Draw> {
    Settled { name, only, ids, decides_validity: true, when }
}

fn counts_differ(draw: &Draw) -> bool {
    draw.attachments.colors.len() != draw.pipeline.formats.colors.len()
}

fn has_dynamic_samples(draw: &Draw) -> bool {
    draw.is_dynamic(DynamicState::RASTERIZATION_SAMPLES_EXT)
}

const SAMPLE_RULES: Ids = &["07285", "07286", "07287"];
const COUNT: &str = "Another number of colour attachments";
const DYNAMIC_SAMPLES: &str = "A dynamic sample count";
const SECONDARY: &str = "A draw in a secondary command buffer";

const ALLOWANCES: Allowances<Draw> = Allowances {
    our_premises: &[],
    khronos_premises: &[],
    settled: &[
        settled(
            "A pipeline that always discards",
            Only::Khronos,
            &[
                "06179", "07285", "07286", "07287", "08910", "08911", "08912", "08913", "08914", "08915", "08916",
                "08917", "08918",
            ],
            |draw| draw.pipeline.always_discards(),
        ),
        settled(COUNT, Only::Khronos, &["06179"], counts_differ),
        settled(COUNT, Only::Khronos, &["04727"], |draw| {
            draw.attachments.colors.len() > draw.pipeline.formats.colors.len()
                && !draw.is_dynamic(DynamicState::COLOR_BLEND_ENABLE_EXT)
        }),
        settled(COUNT, Only::Ours, &["04727"], |draw| {
            draw.attachments.colors.len() > draw.pipeline.formats.colors.len()
                && draw.is_dynamic(DynamicState::COLOR_BLEND_ENABLE_EXT)
        }),
        settled(DYNAMIC_SAMPLES, Only::Khronos, &["08644"], has_dynamic_samples),
        Settled { decides_validity: false, ..settled(DYNAMIC_SAMPLES, Only::Ours, SAMPLE_RULES, has_dynamic_samples) },
        settled(
            SECONDARY,
            Only::Ours,
            &["08910", "08911", "08912", "08915", "08918", "07285", "07286", "07287"],
            |draw| draw.is_secondary,
        ),
        settled(SECONDARY, Only::Khronos, &["08914"], |draw| draw.is_secondary && draw.attachments.depth == NONE),
        settled(SECONDARY, Only::Khronos, &["08917"], |draw| draw.is_secondary && draw.attachments.stencil == NONE),
    ],
};

fn fitting(backend: Backend, random: &mut Rng) -> Draw {
    let colors = Vec::from_iter((0..random.usize(..4)).map(|_| random.pick(COLORS)));
    let (depth, stencil) = random.pick(DEPTH_STENCIL);
    let mut draw = Draw::to(&colors, depth, stencil, random.pick(SAMPLES));
    let states = [
        DynamicState::RASTERIZER_DISCARD_ENABLE,
        DynamicState::RASTERIZATION_SAMPLES_EXT,
        DynamicState::COLOR_BLEND_ENABLE_EXT,
    ];
    let offered = if backend == Backend::SwiftShader { &states[..1] } else { &states };
    draw.pipeline.dynamic = offered.iter().copied().filter(|_| random.percent(35)).collect();
    (draw.pipeline.is_linked, draw.pipeline.discards) = (random.percent(30), random.percent(8));
    if draw.pipeline.always_discards() {
        draw.pipeline.dynamic.clear();
    }
    if has_dynamic_samples(&draw) {
        draw.pipeline.samples = random.pick(SAMPLES);
    }
    draw
}

fn mutate(draw: &mut Draw, random: &mut Rng) {
    let attachments = &mut draw.attachments;
    match random.u8(..19) / 2 {
        0..3 if !attachments.colors.is_empty() => {
            let index = random.usize(..attachments.colors.len());
            attachments.colors[index] = random.pick(COLORS);
        }
        0..6 => (attachments.depth, attachments.stencil) = random.pick(DEPTH_STENCIL),
        6 | 7 => draw.samples = if draw.samples == SAMPLES[0] { SAMPLES[1] } else { SAMPLES[0] },
        8 => draw.dynamic_samples = random.pick(SAMPLES),
        _ if random.bool() => attachments.colors.push(random.pick(COLORS)),
        _ => _ = attachments.colors.pop(),
    }
}

fn compare(backend: Backend, random: &mut Rng) {
    let mut devices = vec![device(backend)];
    devices.extend((backend == Backend::Lavapipe25).then(|| device(backend).with_unused_attachments()));
    let (mut tally, shares) = (Tally::new(&ALLOWANCES), devices.len());
    for device in devices {
        let pair = pair(device);
        let recorders = pair.map(DrawRecorder::new);
        let stock = Vec::from_iter((0..PIPELINES / shares).map(|_| fitting(backend, random)));
        for _ in 0..DRAWS / shares {
            let mut draw = stock[random.usize(..stock.len())].clone();
            (draw.has_null_views, draw.is_secondary) = (random.bool(), random.percent(15));
            (draw.dynamic_discard, draw.blends) = (random.percent(20), random.u32(..8));
            (0..random.changes()).for_each(|_| mutate(&mut draw, random));
            let buffers = recorders.map(|recorder| recorder.prepare(&draw));
            pair.assert_silent(&draw);
            recorders.zip(&buffers).map(|(recorder, buffer)| recorder.draw(**buffer));
            tally.add(&draw, &pair.verdicts());
        }
    }
    tally.conclude(DRAWS, 9);
}

super::on_each_driver!();
