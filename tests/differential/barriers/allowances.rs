//! Where the layers' findings on a barrier may differ. docs/contributing/differences.md gives the reasons.

use ash::vk::{
    ImageLayout as L, ImageUsageFlags as Usage, QUEUE_FAMILY_EXTERNAL, QUEUE_FAMILY_FOREIGN_EXT, QUEUE_FAMILY_IGNORED,
};

use super::Case;
use crate::formats::Kind;
use crate::images::Binding;
use crate::support::BarrierCommand as Command;
use crate::tally::{Allowances, Ids, Only, Premise, Settled};

pub const ALLOWANCES: Allowances<Case> =
    Allowances { our_premises: OUR_PREMISES, khronos_premises: KHRONOS_PREMISES, settled: SETTLED };

const WRONG_ASPECTS: Ids = &["09241", "09242", "01672", "03319", "03320", "10749", "10750", "09601"];
const MALFORMED_ASPECTS: Ids = &["01670", "aspectMask-requiredbitmask", "aspectMask-parameter"];
const USAGE: Ids = &[
    "01208", "01209", "01210", "01211", "01212", "01213", "01658", "01659", "04065", "04066", "04067", "04068",
    "03938", "03939", "07006", "09550",
];

const OUR_PREMISES: &[Premise] = &[
    // The same fault under another id.
    Premise { failed: &["image-parameter"], skipped: &["RequiredHandle"] },
    Premise { failed: &["aspectMask-requiredbitmask"], skipped: &["aspectMask-parameter"] },
    Premise { failed: WRONG_ASPECTS, skipped: WRONG_ASPECTS },
    Premise { failed: MALFORMED_ASPECTS, skipped: WRONG_ASPECTS },
    // The format lacks that aspect.
    Premise { failed: WRONG_ASPECTS, skipped: &["08702", "08703"] },
    Premise { failed: MALFORMED_ASPECTS, skipped: &["08702", "08703"] },
    // The range starts outside the image.
    Premise { failed: &["01486"], skipped: &["01724"] },
    Premise { failed: &["01488"], skipped: &["01725"] },
    // An index names no family that the device knows.
    Premise { failed: &["09097", "09099"], skipped: &["09117"] },
    Premise { failed: &["09098", "09100"], skipped: &["09118"] },
    Premise { failed: &["09117", "09118"], skipped: &["10387", "10388"] },
];

const KHRONOS_PREMISES: &[Premise] = &[
    Premise { failed: &["parameter", "RequiredHandle"], skipped: &[] },
    Premise { failed: &["09601"], skipped: &["09242", "10749", "10750"] },
];

/// Whether the two are equal, although the specification does not let that make them ignored.
fn has_equal_layouts_that_count(case: &Case) -> bool {
    let is_ignored = case.device.profile.has_features_of(3) && case.families[0] == case.families[1];
    case.old == case.new && case.command != Command::Host && !is_ignored
}

/// Whether the host's transition to `current` was valid.
fn host_has_moved(case: &Case) -> bool {
    case.image.usage.contains(Usage::HOST_TRANSFER_EXT) && case.image.binding == Binding::Bound
}

const SETTLED: &[Settled<Case>] = &[
    Settled {
        name: "Equal layouts without synchronization2",
        only: Only::Ours,
        ids: USAGE,
        decides_validity: true,
        when: has_equal_layouts_that_count,
    },
    Settled {
        name: "Equal layouts without synchronization2",
        only: Only::Ours,
        ids: &["01197", "01198"],
        decides_validity: true,
        when: has_equal_layouts_that_count,
    },
    Settled {
        name: "A barrier on a plane of an image that is not disjoint",
        only: Only::Ours,
        ids: &["09242"],
        decides_validity: true,
        when: |case| matches!(case.image.kind(), Kind::Planar(_)),
    },
    Settled {
        name: "A layout that only the stencil's usage allows",
        only: Only::Khronos,
        ids: USAGE,
        decides_validity: true,
        when: |case| case.image.stencil_usage.is_some_and(|usage| !case.image.usage.contains(usage)),
    },
    Settled {
        name: "Two names for reading depth",
        only: Only::Khronos,
        ids: &["01197", "09229"],
        decides_validity: true,
        when: |case| {
            (case.current, case.old) == (L::SHADER_READ_ONLY_OPTIMAL, L::READ_ONLY_OPTIMAL)
                && matches!(case.image.kind(), Kind::DepthStencil(_))
        },
    },
    Settled {
        name: "The old layout of an invalid barrier",
        only: Only::Khronos,
        ids: &["01197", "09229"],
        decides_validity: false,
        when: |case| case.old != case.current || (case.command == Command::Host && !host_has_moved(case)),
    },
    Settled {
        name: "The foreign family on both sides",
        only: Only::Ours,
        ids: &["09100"],
        decides_validity: false,
        when: |case| case.families == [QUEUE_FAMILY_FOREIGN_EXT; 2],
    },
    Settled {
        name: "One queue family index that is ignored",
        only: Only::Khronos,
        ids: &["09117", "09118"],
        decides_validity: true,
        when: |case| case.device.profile.minor == 0 && case.families.contains(&QUEUE_FAMILY_IGNORED),
    },
    Settled {
        name: "The old layout in vkCmdSetEvent2",
        only: Only::Khronos,
        ids: &["01197"],
        decides_validity: true,
        when: |case| case.command == Command::Set2 && case.old != case.current,
    },
    Settled {
        name: "Old layouts that the Khronos layer misses",
        only: Only::Ours,
        ids: &["01197", "09229"],
        decides_validity: true,
        when: |case| {
            let is_external = [[QUEUE_FAMILY_EXTERNAL; 2], [QUEUE_FAMILY_FOREIGN_EXT; 2]].contains(&case.families);
            case.old != case.current && (is_external || matches!(case.image.kind(), Kind::Planar(_)))
        },
    },
];
