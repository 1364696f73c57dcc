//! The queries of subresource layout and memory requirements, about images that are linear or optimal.

use ash::vk::{self, Format, ImageAspectFlags as Aspect, ImageCreateFlags as Flags, ImageTiling as Tiling};

use crate::pair::{Both, Pair};
use crate::random::{Choose, Rng, seed};
use crate::support::queries::ImageQuery;
use crate::support::{Backend, Layer, Loader, Rig, image_info};
use crate::tally::{Allowances, Only, Premise, Settled, Tally};

const CASES_PER_IMAGE: usize = 100;
const PLANES: [Aspect; 3] = [Aspect::PLANE_0, Aspect::PLANE_1, Aspect::PLANE_2];
const FORMATS: [(Format, &[Aspect]); 6] = [
    (Format::R8G8B8A8_UNORM, &[Aspect::COLOR]),
    (Format::D32_SFLOAT, &[Aspect::DEPTH]),
    (Format::S8_UINT, &[Aspect::STENCIL]),
    (Format::D32_SFLOAT_S8_UINT, &[Aspect::DEPTH, Aspect::STENCIL]),
    (Format::G8_B8R8_2PLANE_420_UNORM, &[Aspect::PLANE_0, Aspect::PLANE_1]),
    (Format::G8_B8_R8_3PLANE_420_UNORM, &PLANES),
];

type Case = (vk::ImageCreateInfo<'static>, ImageQuery);

/// docs/contributing/differences.md gives the reasons.
const ALLOWANCES: Allowances<Case> = Allowances {
    our_premises: &[
        Premise { failed: &["00997"], skipped: &["04462", "04463", "04464", "08717", "08886"] },
        Premise { failed: &["01590"], skipped: &["02281"] },
    ],
    khronos_premises: &[],
    settled: &[Settled {
        name: "The layout of one aspect of a combined depth/stencil format",
        only: Only::Khronos,
        ids: &["04462", "04463"],
        decides_validity: true,
        when: |(image, query)| {
            let (ImageQuery::Layout(asked) | ImageQuery::Layout2(asked)) = query else { return false };
            image.format == Format::D32_SFLOAT_S8_UINT && [Aspect::DEPTH, Aspect::STENCIL].contains(&asked.aspect_mask)
        },
    }],
};

#[test]
fn agree_on_lavapipe() {
    compare(Backend::Lavapipe);
}

#[test]
fn agree_on_lavapipe_25() {
    compare(Backend::Lavapipe25);
}

#[test]
fn agree_on_swiftshader() {
    compare(Backend::SwiftShader);
}

fn compare(backend: Backend) {
    let has_second_form = backend == Backend::Lavapipe25;
    let builder = Rig::on(backend).loader(Loader::Chromium).api(1, 3);
    let builder = builder.extensions(&["VK_KHR_maintenance5"][..has_second_form.into()]);
    let pair: Pair =
        Both { ours: Layer::Ours, khronos: Layer::Khronos }.map(|&own| builder.clone().layers(&[own]).build());
    let (mut random, mut tally) = (Rng::with_seed(seed()), Tally::new(&ALLOWANCES));
    for (format, aspects) in FORMATS {
        for info in kinds_of_image(format) {
            // Either layer refuses an image that the driver does not support.
            let made = pair.map(|rig| rig.capture(|| rig.create_image(&info)).0.ok());
            assert_eq!(made.ours.is_some(), made.khronos.is_some(), "{info:?}");
            let Both { ours: Some(ours), khronos: Some(khronos) } = made else { continue };
            let images = Both { ours, khronos };
            for _ in 0..CASES_PER_IMAGE {
                let query = pick_query(&info, aspects, has_second_form, &mut random);
                pair.zip(&images).map(|(rig, image)| query.ask(rig, **image));
                tally.add(&(info, query), &pair.verdicts());
            }
            pair.zip(&images).map(|(rig, image)| rig.destroy_image(**image));
        }
    }
    tally.conclude(500, 10);
}

fn kinds_of_image(format: Format) -> impl Iterator<Item = vk::ImageCreateInfo<'static>> {
    let plain = image_info().format(format).usage(vk::ImageUsageFlags::TRANSFER_DST);
    let kinds = [plain, plain.mip_levels(3).array_layers(2), plain.flags(Flags::DISJOINT)];
    kinds.into_iter().flat_map(|info| [Tiling::LINEAR, Tiling::OPTIMAL].map(|tiling| info.tiling(tiling)))
}

fn pick_query(image: &vk::ImageCreateInfo, own: &[Aspect], has_second_form: bool, random: &mut Rng) -> ImageQuery {
    let others = [Aspect::COLOR, Aspect::DEPTH, Aspect::STENCIL, Aspect::DEPTH | Aspect::STENCIL, PLANES[0], PLANES[2]];
    let aspect = if random.percent(70) { random.pick(own) } else { random.pick(&others) };
    let mut index = |count| if random.percent(90) { random.u32(..count) } else { count };
    let subresource = vk::ImageSubresource {
        aspect_mask: aspect,
        mip_level: index(image.mip_levels),
        array_layer: index(image.array_layers),
    };
    let names_plane = image.flags.contains(Flags::DISJOINT) == random.percent(70);
    // No rule keeps an optimal multi-planar image from being asked about a plane that it lacks, and lavapipe crashes.
    let is_unguarded = image.tiling == Tiling::OPTIMAL && own.contains(&PLANES[0]) && !own.contains(&aspect);
    match random.u32(..6) {
        0 => ImageQuery::Requirements,
        1 | 2 => ImageQuery::Requirements2(names_plane.then(|| random.pick(&PLANES))),
        3 | 4 if has_second_form && !is_unguarded => ImageQuery::Layout2(subresource),
        _ => ImageQuery::Layout(subresource),
    }
}
