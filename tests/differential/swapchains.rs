//! `vkCreateSwapchainKHR` on a headless surface, which the system's lavapipe lacks.

use ash::vk::{self, Format, ImageUsageFlags as Usage};

use crate::pair::{Both, Pair};
use crate::random::{Choose, Rng, seed};
use crate::support::swapchains::SwapchainInput;
use crate::support::{Backend, Layer, Loader, Rig};
use crate::tally::{Allowances, Only, Premise, Settled, Tally};

const CASES: usize = 300;
const FORMATS: [Format; 5] = [
    Format::B8G8R8A8_UNORM,
    Format::B8G8R8A8_SRGB,
    Format::R8G8B8A8_UNORM,
    Format::R16G16B16A16_SFLOAT,
    Format::R8_UNORM,
];

const FAULTS: &[&str] = &["01273", "01275", "01427", "01689", "02839", "03168", "04099", "04100", "07781"];

/// docs/contributing/differences.md gives the reasons.
const ALLOWANCES: Allowances<SwapchainInput> = Allowances {
    our_premises: &[
        Premise { failed: &["01689"], skipped: &["07781"] },
        Premise { failed: FAULTS, skipped: &["01778"] },
    ],
    khronos_premises: &[Premise { failed: FAULTS, skipped: &[] }],
    settled: &[Settled {
        name: "The one listed format of a swapchain that is not mutable",
        only: Only::Ours,
        ids: &["04099"],
        decides_validity: true,
        when: |case| case.info.flags.is_empty(),
    }],
};

#[test]
fn agree_on_lavapipe_25() {
    compare(Backend::Lavapipe25);
}

#[test]
fn agree_on_swiftshader() {
    compare(Backend::SwiftShader);
}

fn compare(backend: Backend) {
    let builder = Rig::on(backend).loader(Loader::Chromium).api(1, 2).swapchains();
    let builder = builder.extensions(&["VK_KHR_swapchain_mutable_format"]);
    let pair: Pair =
        Both { ours: Layer::Ours, khronos: Layer::Khronos }.map(|&own| builder.clone().layers(&[own]).build());
    let valid = pair.map(SwapchainInput::new);
    let surface = pair.ours.surface_capabilities(valid.ours.info.surface);
    let (mut random, mut tally) = (Rng::with_seed(seed()), Tally::new(&ALLOWANCES));
    for _ in 0..CASES {
        let case = (0..random.changes()).fold(valid.ours.clone(), |case, _| mutate(&case, &surface, &mut random));
        pair.zip(&valid).map(|(rig, own)| case.with(|info| info.surface(own.info.surface)).try_on(rig));
        tally.add(&case, &pair.verdicts());
    }
    tally.conclude(CASES, 9);
}

fn mutate(case: &SwapchainInput, surface: &vk::SurfaceCapabilitiesKHR, random: &mut Rng) -> SwapchainInput {
    let (most, size) = (surface.max_image_extent, case.info.image_extent);
    let usages = [Usage::SAMPLED, Usage::STORAGE, Usage::TRANSFER_DST, Usage::DEPTH_STENCIL_ATTACHMENT];
    let listed = [case.info.image_format, random.pick(&FORMATS)];
    match random.u32(..10) {
        0 => case.with(|info| info.min_image_count(random.u32(0..=surface.min_image_count + 1))),
        1 => case.sized(random.pick(&[0, 1, most.width + 1]), size.height),
        2 => case.sized(size.width, random.pick(&[0, 1, u32::MAX])),
        3 => case.with(|info| info.image_array_layers(random.pick(&[0, 1, surface.max_image_array_layers + 1]))),
        4 => case.with(|info| info.image_format(random.pick(&FORMATS))),
        5 => case.with(|info| info.image_usage(info.image_usage | random.pick(&usages))),
        6 => case.with(|info| info.image_format(Format::B8G8R8A8_SRGB).image_usage(Usage::STORAGE)),
        7 => case.listing(&listed[random.usize(..=2)..]),
        _ => case.mutable().listing(&listed[random.pick(&[0, 0, 1, 2])..]),
    }
}
