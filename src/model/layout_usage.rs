//! The usage that an image needs before it may be in a layout.

use std::fmt;

use crate::registry::{Layout, Usage};

#[derive(Clone, Copy, Debug)]
pub struct UsageNeed {
    /// One bit of each is needed.
    groups: &'static [Usage],
    /// Any of these does instead.
    instead: Usage,
}

impl Layout {
    /// As barriers ask it. A render pass asks more of the read-only layouts of one aspect: that it is an attachment.
    #[inline]
    pub fn needed_usage(self) -> UsageNeed {
        const RENDERED: Usage = Usage::of([Usage::COLOR_ATTACHMENT, Usage::DEPTH_STENCIL_ATTACHMENT]);
        const READ: Usage = Usage::of([Usage::SAMPLED, Usage::INPUT_ATTACHMENT]);
        const TESTED_OR_READ: Usage = Usage::of([Usage::DEPTH_STENCIL_ATTACHMENT, READ]);
        let groups: &[Usage] = match self {
            Self::COLOR_ATTACHMENT_OPTIMAL => &[Usage::COLOR_ATTACHMENT],
            Self::DEPTH_STENCIL_ATTACHMENT_OPTIMAL
            | Self::DEPTH_STENCIL_READ_ONLY_OPTIMAL
            | Self::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL
            | Self::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL
            | Self::DEPTH_ATTACHMENT_OPTIMAL
            | Self::STENCIL_ATTACHMENT_OPTIMAL => &[Usage::DEPTH_STENCIL_ATTACHMENT],
            Self::DEPTH_READ_ONLY_OPTIMAL | Self::STENCIL_READ_ONLY_OPTIMAL | Self::READ_ONLY_OPTIMAL => {
                &[TESTED_OR_READ]
            }
            Self::SHADER_READ_ONLY_OPTIMAL => &[READ],
            Self::TRANSFER_SRC_OPTIMAL => &[Usage::TRANSFER_SRC],
            Self::TRANSFER_DST_OPTIMAL => &[Usage::TRANSFER_DST],
            Self::ATTACHMENT_OPTIMAL => &[RENDERED],
            Self::FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR => &[Usage::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR],
            Self::VIDEO_DECODE_SRC_KHR => &[Usage::VIDEO_DECODE_SRC_KHR],
            Self::VIDEO_DECODE_DST_KHR => &[Usage::VIDEO_DECODE_DST_KHR],
            Self::VIDEO_DECODE_DPB_KHR => &[Usage::VIDEO_DECODE_DPB_KHR],
            Self::VIDEO_ENCODE_SRC_KHR => &[Usage::VIDEO_ENCODE_SRC_KHR],
            Self::VIDEO_ENCODE_DST_KHR => &[Usage::VIDEO_ENCODE_DST_KHR],
            Self::VIDEO_ENCODE_DPB_KHR => &[Usage::VIDEO_ENCODE_DPB_KHR],
            Self::VIDEO_ENCODE_QUANTIZATION_MAP_KHR => &[Usage::VIDEO_ENCODE_MAPS],
            Self::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT => &[RENDERED, READ, Usage::ATTACHMENT_FEEDBACK_LOOP_EXT],
            Self::RENDERING_LOCAL_READ => {
                return UsageNeed { groups: &[RENDERED, Usage::INPUT_ATTACHMENT], instead: Usage::STORAGE };
            }
            _ => &[],
        };
        UsageNeed { groups, instead: Usage::EMPTY }
    }
}

impl UsageNeed {
    #[inline]
    pub fn is_met_by(self, usage: Usage) -> bool {
        self.groups.iter().all(|&group| usage.has(group)) || usage.has(self.instead)
    }

    /// What to add to `usage`, as "A or B" or as "A | C". `None` if the layout is for the other kind of format.
    pub fn bits_to_add(self, usage: Usage, is_depth_or_stencil: bool) -> Option<String> {
        let unfit = if is_depth_or_stencil { Usage::COLOR_ATTACHMENT } else { Usage::DEPTH_STENCIL_ATTACHMENT };
        let missing = self.groups.iter().filter(|&&group| !usage.has(group)).map(|group| group.without(unfit));
        match missing.collect::<Vec<_>>()[..] {
            [only] if !only.is_empty() => Some(format!("{only:#}")),
            ref groups => {
                let first_of_each = groups.iter().try_fold(Usage::EMPTY, |all, group| Some(all | group.bits().next()?));
                first_of_each.map(|bits| bits.to_string())
            }
        }
    }
}

impl fmt::Display for UsageNeed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let groups: Vec<_> = self.groups.iter().map(|group| format!("{group:#}")).collect();
        f.write_str(&groups.join(", and "))?;
        if self.instead.is_empty() { Ok(()) } else { write!(f, "; or else {:#}", self.instead) }
    }
}
