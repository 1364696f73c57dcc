//! Image layouts: what put a range in one, and what needs it to be in one.

use super::{LabelId, ObjectRef, Origin, Place, Range, RangeMap, Role, Span, aspect_of};
use crate::registry::{Aspects, Layout};

impl Layout {
    /// Not one of Vulkan's: the layout after anything that we cannot follow. It matches every other.
    pub const UNKNOWN: Self = Self(-1);

    /// Whether two names stand for the same layout of one aspect.
    #[inline]
    pub fn matches(self, other: Self, aspect: Aspects) -> bool {
        let either = |layout| self == layout || other == layout;
        // For depth and stencil the text can be read to make READ_ONLY either of two layouts.
        let both_read = either(Self::READ_ONLY_OPTIMAL) && either(Self::SHADER_READ_ONLY_OPTIMAL);
        self == other || either(Self::UNKNOWN) || both_read || self.general_name(aspect) == other.general_name(aspect)
    }

    /// The name that `synchronization2` gives this layout of an aspect, if it has one.
    fn general_name(self, aspect: Aspects) -> Self {
        match (self, aspect) {
            (Self::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL | Self::DEPTH_ATTACHMENT_OPTIMAL, Aspects::DEPTH)
            | (Self::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL | Self::STENCIL_ATTACHMENT_OPTIMAL, Aspects::STENCIL)
            | (Self::DEPTH_STENCIL_ATTACHMENT_OPTIMAL | Self::COLOR_ATTACHMENT_OPTIMAL, _) => Self::ATTACHMENT_OPTIMAL,
            (Self::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL | Self::DEPTH_READ_ONLY_OPTIMAL, Aspects::DEPTH)
            | (Self::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL | Self::STENCIL_READ_ONLY_OPTIMAL, Aspects::STENCIL)
            | (Self::DEPTH_STENCIL_READ_ONLY_OPTIMAL, _) => Self::READ_ONLY_OPTIMAL,
            _ => self,
        }
    }
}

/// What put a range in its layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mover {
    Creation,
    Barrier,
    /// The first half of a queue family ownership transfer.
    Release,
    /// A barrier in `vkCmdWaitEvents2`.
    EventWait,
    Host,
    Subpass,
    FinalLayout,
    /// Nothing in this command buffer. One of its commands has needed that layout, which is checked at the submit.
    Assumed,
}

/// A range's layout, and the command that left it there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub layout: Layout,
    pub by: Mover,
    pub origin: Origin,
}

impl Transition {
    pub const UNKNOWN: Self = Self { layout: Layout::UNKNOWN, by: Mover::Barrier, origin: Origin::UNKNOWN };
}

/// One transition, kept for `trace_images`.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub image: ObjectRef,
    pub range: Range,
    pub transition: Transition,
    pub command: &'static str,
    pub submitted: Option<Origin>,
}

/// The member or parameter that names a needed layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// `oldLayout` of the barrier at `index`. It has nothing left to do if `done_by` has moved the range to `new`.
    Barrier {
        index: u32,
        new: Layout,
        done_by: Option<Mover>,
    },
    HostTransition {
        index: u32,
        new: Layout,
    },
    Clear,
    /// Of a copy, blit or resolve.
    Source,
    Destination,
    /// `initialLayout` of a render pass's attachment, or with `is_stencil` its `stencilInitialLayout`.
    InitialLayout {
        attachment: u32,
        is_stencil: bool,
    },
    /// An attachment of dynamic rendering.
    Attachment {
        role: Role,
        index: u32,
        is_resolve: bool,
    },
    DensityMap,
    ShadingRate,
    Descriptor(Place),
    /// Of the swapchain at `index`.
    Present {
        index: u32,
    },
}

/// One call that needs layouts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command {
    pub name: &'static str,
    pub origin: Origin,
    /// 0 for a command of the host or of a queue.
    pub command_buffer: u64,
    /// Tells it from the others in its command buffer.
    pub number: u32,
    pub labels: LabelId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Need {
    /// As the command gave it.
    pub range: Range,
    pub layout: Layout,
    pub purpose: Purpose,
    pub command: Command,
}

impl Need {
    #[inline]
    pub fn is_met(&self, span: &Span, now: Transition) -> bool {
        let is_in = |layout: Layout| now.layout.matches(layout, aspect_of(span));
        is_in(self.layout)
            || match self.purpose {
                Purpose::Barrier { new, done_by, .. } => done_by == Some(now.by) && is_in(new),
                Purpose::Present { .. } => is_in(Layout::SHARED_PRESENT_KHR),
                _ => false,
            }
    }
}

/// All that one command found wrong with one image.
#[derive(Clone, Debug)]
pub struct Mismatch {
    pub image: ObjectRef,
    /// In the order of the command's parameters, and never empty.
    pub unmet: Vec<(Span, Need, Transition)>,
    /// What was known of the whole image as the command began to find it wrong.
    pub layouts: RangeMap<Transition>,
}

impl Mismatch {
    pub fn need(&self) -> &Need {
        &self.unmet[0].1
    }
}
