//! Where the layers' findings on a bind may differ. docs/contributing/differences.md gives the reasons.

use super::Case;
use crate::tally::{Allowances, Only, Premise, Settled};

pub const ALLOWANCES: Allowances<Case> =
    Allowances { our_premises: OUR_PREMISES, khronos_premises: KHRONOS_PREMISES, settled: SETTLED };

const OUR_PREMISES: &[Premise] = &[
    // The same fault under another id.
    Premise { failed: &["image-parameter", "memory-parameter"], skipped: &["RequiredHandle"] },
    // The offset is outside the memory.
    Premise { failed: &["01046"], skipped: &["01616", "01617", "01620", "01621", "10735", "10737"] },
    // There is no disjoint image to name a plane of.
    Premise { failed: &["01618"], skipped: &["02283"] },
    Premise { failed: &["image-parameter"], skipped: &["planeAspect-parameter"] },
    // The older command has no chain to name a plane in.
    Premise { failed: &["01608"], skipped: &["07736"] },
    // A plane that the image lacks has no requirements.
    Premise { failed: &["02283"], skipped: &["01619", "01620", "01621"] },
    // The entry may be meant for the plane that is left out.
    Premise { failed: &["02283", "07736", "04006"], skipped: &["02858"] },
    // The other planes are bound already.
    Premise { failed: &["07460"], skipped: &["02858"] },
    // There is no memory to have an offset in.
    Premise { failed: &["01632"], skipped: &["01620"] },
];

const KHRONOS_PREMISES: &[Premise] = &[
    Premise { failed: &["parameter", "RequiredHandle", "sType-sType"], skipped: &[] },
    Premise { failed: &["01632"], skipped: &["07460"] },
    Premise { failed: &["01618"], skipped: &["04006"] },
];

const SETTLED: &[Settled<Case>] = &[
    Settled {
        name: "Device indices and split regions",
        only: Only::Ours,
        ids: &["01635"],
        decides_validity: true,
        when: |case| case.binds.iter().any(|bind| bind.device_indices.is_some_and(|indices| indices.contains(&1))),
    },
    Settled {
        name: "Device indices and split regions",
        only: Only::Ours,
        ids: &["01628", "01629", "01640", "01641"],
        decides_validity: false,
        // Each region is 16x16.
        when: |case| {
            let extent = case.image.extent;
            (extent.width, extent.height) != (16, 16) && case.binds.iter().any(|bind| bind.split_regions > 0)
        },
    },
    Settled {
        name: "A plane that is bound twice",
        only: Only::Ours,
        ids: &["07460"],
        decides_validity: true,
        when: |case| case.already_bound && !case.planes().is_empty(),
    },
];
