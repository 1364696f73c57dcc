//! The sets of layouts that rules on attachments forbid.

use std::fmt;

use crate::model::list;
use crate::registry::Layout as L;

#[derive(Clone, Copy)]
pub struct AnyOf(pub &'static [L]);

impl fmt::Display for AnyOf {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&list(self.0))
    }
}

pub const COLOR: AnyOf = AnyOf(&[L::COLOR_ATTACHMENT_OPTIMAL]);
pub const COMBINED: AnyOf = AnyOf(&[L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL, L::DEPTH_STENCIL_READ_ONLY_OPTIMAL]);
pub const DEPTH_READ: AnyOf = AnyOf(&[L::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL]);
pub const STENCIL_READ: AnyOf = AnyOf(&[L::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL]);
pub const MIXED: AnyOf = AnyOf(&[DEPTH_READ.0[0], STENCIL_READ.0[0]]);
pub const DEPTH: AnyOf = AnyOf(&[L::DEPTH_ATTACHMENT_OPTIMAL, L::DEPTH_READ_ONLY_OPTIMAL]);
pub const STENCIL: AnyOf = AnyOf(&[L::STENCIL_ATTACHMENT_OPTIMAL, L::STENCIL_READ_ONLY_OPTIMAL]);
pub const SEPARATE: AnyOf = AnyOf(&[DEPTH.0[0], DEPTH.0[1], STENCIL.0[0], STENCIL.0[1]]);
pub const BOTH_ASPECTS: AnyOf = AnyOf(&[COMBINED.0[0], COMBINED.0[1], MIXED.0[0], MIXED.0[1]]);
