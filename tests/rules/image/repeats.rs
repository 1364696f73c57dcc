//! Of a kind of image that has passed once, only the size is checked again. That must lose no finding.

use std::collections::BTreeSet;

use super::*;
use crate::support::image_info;

const LENGTHS: [u32; 12] = [0, 1, 1, 1, 2, 6, 63, 64, 64, 4096, 100_000, u32::MAX];

type Info<'a> = vk::ImageCreateInfo<'a>;

fn kinds() -> Vec<Info<'static>> {
    let flat = image_info();
    let line = flat.image_type(vk::ImageType::TYPE_1D).extent(flat.extent.height(1));
    vec![
        flat,
        line,
        flat.image_type(vk::ImageType::TYPE_3D),
        flat.tiling(Tiling::LINEAR),
        flat.usage(Usage::COLOR_ATTACHMENT),
        flat.usage(Usage::FRAGMENT_DENSITY_MAP_EXT),
        flat.flags(Create::MUTABLE_FORMAT),
        flat.flags(Create::CUBE_COMPATIBLE).array_layers(6),
        flat.flags(Create::CORNER_SAMPLED_NV),
        flat.format(TWO_PLANES),
        flat.format(Format::PVRTC1_2BPP_UNORM_BLOCK_IMG),
    ]
}

/// Changes one or two members that are no part of the kind.
fn varied(mut info: Info<'static>, random: &mut fastrand::Rng) -> Info<'static> {
    for _ in 0..random.u8(1..=2) {
        let length = random.choice(LENGTHS).unwrap();
        match random.u8(..8) {
            0 => info.extent.width = length,
            1 => info.extent.height = length,
            2 => info.extent.depth = length,
            3 => info.mip_levels = length,
            4 => info.array_layers = length,
            5 => info.samples = vk::SampleCountFlags::from_raw(length),
            6 => info.initial_layout = Layout::from_raw(length as i32),
            _ => info.sharing_mode = vk::SharingMode::from_raw(length as i32),
        }
    }
    info
}

fn reported(rig: &Rig, info: &Info) -> Vec<String> {
    image_findings(rig, info).into_iter().map(|message| message.vuid).collect()
}

#[test]
fn a_kind_that_has_passed_reports_the_same_with_a_struct_chained() {
    let extensions = ["VK_IMG_format_pvrtc", "VK_NV_corner_sampled_image", "VK_EXT_fragment_density_map"];
    let limits = vk::ImageFormatProperties { max_mip_levels: 5, ..Script::IMAGE_LIMITS };
    let rig = fake().ycbcr().api(3).extensions(&extensions).limited(limits).fake_rig();
    let (mut random, mut seen) = (fastrand::Rng::with_seed(1), BTreeSet::new());
    for kind in kinds() {
        assert_eq!(reported(&rig, &kind), [""; 0]);
        for _ in 0..150 {
            let bare = varied(kind, &mut random);
            // An empty list changes nothing, but any chain gets the full check.
            let expected = reported(&rig, &bare.push_next(&mut vk::ImageFormatListCreateInfo::default()));
            assert_eq!(reported(&rig, &bare), expected, "{bare:?}");
            seen.extend(expected.iter().map(|vuid| vuid[vuid.len() - 5..].to_owned()));
        }
    }
    let of_size = "00944 00945 00946 00947 00948 00956 00957 00958 00961 00964 00965 02252 02253 02254 02255 02256";
    let of_special_kinds = "08865 08866 02052 06410 04712 09583 06514";
    let unseen = of_size.split(' ').chain(of_special_kinds.split(' ')).filter(|&id| !seen.contains(id));
    assert_eq!(Vec::from_iter(unseen), [""; 0]);
}

#[test]
fn a_kind_that_has_failed_fails_again() {
    let rig = fake().fake_rig();
    let transient = image_info().usage(Usage::TRANSIENT_ATTACHMENT);
    for _ in 0..2 {
        judge_creation(&rig, &transient, &["usage-00966"]);
    }
    judge_creation(&rig, &image_info(), &[]);
    judge_creation(&rig, &Info { s_type: vk::StructureType::APPLICATION_INFO, ..image_info() }, &["sType-sType"]);
}
