//! `vkCreateSamplerYcbcrConversion`, with up to three small changes to a plain conversion.

use ash::vk;

use crate::comparison::under_each_profile;
use crate::formats::{self, Kind};
use crate::profiles::{PROFILES, Profile};
use crate::random::{BAD_ENUMS, Choose, Rng};
use crate::support::{Backend, Rig};
use crate::tally::{Allowances, Only, Premise, Settled};

const CASES_PER_PROFILE: usize = 5000;

type Info = vk::SamplerYcbcrConversionCreateInfo<'static>;

/// docs/contributing/differences.md gives the reasons.
const ALLOWANCES: Allowances<(&Profile, Info)> = Allowances {
    our_premises: &[
        // The format cannot be converted at all.
        Premise { failed: &["04061"], skipped: &["01650", "01655", "01656", "01657"] },
        Premise { failed: &["01650"], skipped: &["01651", "01652", "01656", "01657"] },
        // A component's swizzle is wrong by itself.
        Premise { failed: &["02581", "02583", "02584"], skipped: &["01655", "02585"] },
    ],
    khronos_premises: &[
        Premise { failed: &["parameter", "sType-sType", "01648"], skipped: &[] },
        Premise {
            failed: &["01655", "02581", "02582", "02583", "02584", "02585"],
            skipped: &["01650", "01651", "01652", "01656", "01657", "02748", "04061"],
        },
        Premise { failed: &["01650"], skipped: &["02748"] },
    ],
    settled: &[Settled {
        name: "A conversion of a depth format",
        only: Only::Khronos,
        ids: &["04061"],
        decides_validity: false,
        when: |(_, info)| matches!(formats::kind_of(info.format), Some(Kind::DepthStencil(_))),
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
    let profiles = PROFILES.iter().filter(|profile| profile.minor >= 1);
    let tally = under_each_profile(backend, profiles, &ALLOWANCES, |pair, profile, random, tally| {
        // Without the feature, every case has the same fault.
        let cases = if profile.converts_ycbcr(backend) { CASES_PER_PROFILE } else { 200 };
        for _ in 0..cases {
            let format = random.pick(&[vk::Format::G8_B8R8_2PLANE_420_UNORM, vk::Format::G8_B8_R8_3PLANE_420_UNORM]);
            let mut info = Rig::conversion_info(format);
            for _ in 0..random.changes() {
                mutate(&mut info, random);
            }
            pair.map(|rig| submit(rig, &info));
            tally.add(&(profile, info), &pair.verdicts());
        }
    });
    tally.conclude(20_000, 20);
}

fn mutate(info: &mut Info, random: &mut Rng) {
    let value = |random: &mut Rng, last| if random.percent(6) { random.pick(BAD_ENUMS) } else { random.i32(0..=last) };
    match random.u32(..14) {
        0 | 1 => info.format = formats::any(random),
        2 => info.format = vk::Format::from_raw(value(random, 1)),
        3 | 4 => info.ycbcr_model = vk::SamplerYcbcrModelConversion::from_raw(value(random, 4)),
        5 => info.ycbcr_range = vk::SamplerYcbcrRange::from_raw(value(random, 1)),
        6 => info.x_chroma_offset = vk::ChromaLocation::from_raw(value(random, 1)),
        7 => info.y_chroma_offset = vk::ChromaLocation::from_raw(value(random, 1)),
        8 => info.chroma_filter = vk::Filter::from_raw(value(random, 1)),
        9 => info.force_explicit_reconstruction = vk::TRUE,
        10 if random.bool() => {
            (info.components.r, info.components.b) = (vk::ComponentSwizzle::B, vk::ComponentSwizzle::R)
        }
        _ => {
            let vk::ComponentMapping { r, g, b, a } = &mut info.components;
            *[r, g, b, a][random.usize(..4)] = vk::ComponentSwizzle::from_raw(value(random, 6));
        }
    }
}

fn submit(rig: &Rig, info: &Info) {
    // SAFETY: the create-info has no pointers, and the layer keeps an invalid one from the driver.
    unsafe {
        if let Ok(conversion) = rig.device.create_sampler_ycbcr_conversion(info, None) {
            rig.device.destroy_sampler_ycbcr_conversion(conversion, None);
        }
    }
}
