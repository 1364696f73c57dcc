//! Where the layers' findings on an image may differ. docs/contributing/differences.md gives the reasons.

use ash::vk::{self, ImageCreateFlags as Flags};

use super::Case;
use crate::formats::{self, Kind};
use crate::tally::{Allowances, Ids, Only, Premise, Settled};

pub const ALLOWANCES: Allowances<Case> =
    Allowances { our_premises: OUR_PREMISES, khronos_premises: KHRONOS_PREMISES, settled: SETTLED };

const OUR_PREMISES: &[Premise] = &[
    // The same fault under another id.
    Premise { failed: &["usage-requiredbitmask"], skipped: &["usage-parameter"] },
    Premise { failed: &["stencilUsage-requiredbitmask"], skipped: &["stencilUsage-parameter"] },
    // There is no format for a list to fit.
    Premise { failed: &["format-parameter"], skipped: &["pViewFormats-parameter"] },
    Premise { failed: &["01975"], skipped: &["06722"] },
    // A size or count of 0 is wrong for any kind of image.
    Premise { failed: &["00944", "00945", "00946"], skipped: &["00956", "00957", "00958", "08865"] },
    Premise { failed: &["00947"], skipped: &["02257", "02259"] },
    Premise { failed: &["00948"], skipped: &["00961", "02259", "08866"] },
    Premise { failed: &["00942"], skipped: &["00941"] },
    // The image cannot be a cube, whatever its shape.
    Premise { failed: &["00949"], skipped: &["08865", "08866"] },
    // The driver may not be asked about an invalid chain.
    Premise {
        failed: &["pNext-pNext"],
        skipped: &["00990", "02251", "02252", "02253", "02254", "02255", "02256", "02258", "02260"],
    },
    // Another rule already says why the driver refuses.
    Premise {
        failed: &["01421", "01572", "01573", "01577", "02260", "06412", "06722", "10062"],
        skipped: &["02251", "00990"],
    },
    Premise { failed: &["02251"], skipped: &["00990"] },
    Premise { failed: &["06410"], skipped: &["02255"] },
    Premise { failed: &["06411"], skipped: &["02258"] },
];

/// The Khronos layer checks in two passes, and a blocked call gets only the first.
const FIRST_PASS: Ids = &[
    "00941", "00942", "00944", "00945", "00946", "00947", "00948", "00949", "00950", "00956", "00957", "00958",
    "00961", "00963", "00966", "00968", "00969", "00987", "00993", "01890", "01975", "02257", "02259", "02536",
    "02537", "02538", "02539", "02795", "02796", "02797", "02798", "04712", "04713", "04738", "06722", "07755",
    "08865", "08866", "09403", "09540", "10062", "12478",
];
const SECOND_PASS: Ids = &[
    "00964", "00965", "00990", "01420", "01421", "01443", "01572", "01573", "01577", "02251", "02252", "02253",
    "02254", "02255", "02256", "02258", "02260", "06410", "06411", "06412",
];

const KHRONOS_PREMISES: &[Premise] = &[
    Premise { failed: &["parameter", "sType-sType", "pNext-pNext"], skipped: &[] },
    Premise { failed: FIRST_PASS, skipped: SECOND_PASS },
    Premise { failed: FIRST_PASS, skipped: &["01975"] },
];

const SETTLED: &[Settled<Case>] = &[
    Settled {
        name: "A struct that nothing enables",
        only: Only::Ours,
        ids: &["pNext-pNext"],
        decides_validity: true,
        when: |Case { profile, image, external, .. }| {
            (image.stencil_usage.is_some() && !profile.has_stencil_usage())
                || (image.format_list.is_some() && !profile.has_format_list())
                || (external.is_some() && profile.minor == 0)
        },
    },
    Settled {
        name: "A protected image on Vulkan 1.0",
        only: Only::Ours,
        ids: &["flags-parameter"],
        decides_validity: false,
        when: |case| case.profile.minor == 0 && case.image.flags.contains(Flags::PROTECTED),
    },
    Settled {
        name: "A listed view format of the right size only",
        only: Only::Ours,
        ids: &["06722"],
        decides_validity: true,
        when: |case| {
            case.image.flags.contains(Flags::BLOCK_TEXEL_VIEW_COMPATIBLE)
                && lists_another_class(case, |kind| !matches!(kind, Kind::Colour(_)))
        },
    },
    Settled {
        name: "A listed view format of the right size only",
        only: Only::Ours,
        ids: &["10062"],
        decides_validity: true,
        when: |case| lists_another_class(case, |kind| matches!(kind, Kind::Planar(_))),
    },
];

/// Whether the format list has an entry of such a kind that is not compatible with the image's format.
fn lists_another_class(Case { image, .. }: &Case, is_such: fn(Kind) -> bool) -> bool {
    let is_other = |&format: &vk::Format| {
        formats::class_of(format).is_some_and(|class| is_such(class.kind) && !class.formats.contains(&image.format))
    };
    image.format_list.iter().flatten().any(is_other)
}
