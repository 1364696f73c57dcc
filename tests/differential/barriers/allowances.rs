//! Where the layers' findings on a barrier may differ. docs/differences.md gives the reasons.

use super::Case;
use crate::tally::{Allowances, Only, Premise, Settled};

pub const ALLOWANCES: Allowances<Case> =
    Allowances { our_premises: OUR_PREMISES, khronos_premises: KHRONOS_PREMISES, settled: SETTLED };

const OUR_PREMISES: &[Premise] = &[
    Premise { failed: &["image-parameter"], skipped: &["RequiredHandle"] },
    Premise { failed: &["aspectMask-requiredbitmask"], skipped: &["aspectMask-parameter"] },
];

const KHRONOS_PREMISES: &[Premise] = &[Premise { failed: &["parameter", "RequiredHandle"], skipped: &[] }];

const SETTLED: &[Settled<Case>] = &[];
