//! A command, as the layouts that it needs and leaves.

use std::{fmt, ops};

use ash::vk::{ImageAspectFlags as Aspect, ImageLayout as Layout};

use super::Image;

#[derive(Clone, Debug, PartialEq)]
pub struct Range {
    pub image: Image,
    pub aspects: Aspect,
    pub mips: ops::Range<u32>,
    /// For the volume, its slices, of which a smaller mip has fewer.
    pub layers: ops::Range<u32>,
}

#[derive(Clone)]
pub struct Part {
    pub range: Range,
    /// `UNDEFINED` stands for any.
    pub needs: Layout,
    pub leaves: Option<Layout>,
}

impl fmt::Debug for Part {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Range { image, aspects, mips, layers } = &self.range;
        write!(f, "{image:?} {aspects:?} mips {mips:?} layers {layers:?} in {:?}", self.needs)?;
        self.leaves.map_or(Ok(()), |layout| write!(f, " to {layout:?}"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Barrier,
    Barrier2,
    Release { from: u32, to: u32 },
    Acquire { from: u32, to: u32 },
    Clear,
    Upload,
    Download,
    Copy,
    Blit,
    Resolve,
    Rendering,
    RenderPass,
    Dispatch,
}

/// A barrier has any number of parts, a copy, blit or resolve has its source and destination, and the rest have one.
#[derive(Clone, Debug)]
pub struct Command {
    pub kind: Kind,
    pub parts: Vec<Part>,
}

impl Kind {
    /// The layouts that are allowed for the part at `index`.
    pub fn layouts(self, index: usize, range: &Range) -> Vec<Layout> {
        let is_depth = range.image == Image::DepthStencil;
        let (attachment, read) = match is_depth {
            true => (Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL, Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL),
            false => (Layout::COLOR_ATTACHMENT_OPTIMAL, Layout::SHADER_READ_ONLY_OPTIMAL),
        };
        let (source, destination) = (Layout::TRANSFER_SRC_OPTIMAL, Layout::TRANSFER_DST_OPTIMAL);
        let mut layouts = match (self, index) {
            (Self::Download, _) | (Self::Copy | Self::Blit | Self::Resolve, 0) => vec![source],
            (Self::Clear | Self::Upload | Self::Copy | Self::Blit | Self::Resolve, _) => vec![destination],
            (Self::Rendering, _) => vec![attachment, Layout::ATTACHMENT_OPTIMAL],
            (Self::Dispatch, _) => vec![read, Layout::READ_ONLY_OPTIMAL],
            _ if range.image == Image::Planes => vec![source, destination],
            _ => {
                let mut layouts = vec![source, destination, attachment, read];
                layouts.extend([Layout::ATTACHMENT_OPTIMAL, Layout::READ_ONLY_OPTIMAL]);
                layouts.extend(match range.aspects {
                    Aspect::COLOR => &[][..],
                    Aspect::DEPTH => &[Layout::DEPTH_ATTACHMENT_OPTIMAL, Layout::DEPTH_READ_ONLY_OPTIMAL],
                    Aspect::STENCIL => &[Layout::STENCIL_ATTACHMENT_OPTIMAL, Layout::STENCIL_READ_ONLY_OPTIMAL],
                    _ => &[
                        Layout::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
                        Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
                    ],
                });
                layouts
            }
        };
        layouts.push(Layout::GENERAL);
        layouts
    }

    /// The numbers of the rules that a wrong layout in such a command breaks.
    pub fn rules(self) -> &'static [&'static str] {
        match self {
            Self::Barrier | Self::Barrier2 | Self::Release { .. } | Self::Acquire { .. } => &["01197"],
            Self::Clear => &["00004", "00011"],
            Self::Upload => &["00180"],
            Self::Download => &["00189"],
            Self::Copy => &["00128", "00133"],
            Self::Blit => &["00221", "00226"],
            Self::Resolve => &["00260", "00262"],
            Self::Rendering => &["09592", "09588", "09590"],
            Self::RenderPass => &["00900"],
            Self::Dispatch => &["09600"],
        }
    }
}
