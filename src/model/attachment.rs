//! Framebuffers and dynamic rendering.

use std::fmt;

use super::{Extent, ObjectRef};
use crate::registry::{AttachmentFlags, Format, ImageFlags, Layout, ResolveModes, Samples, Usage};

/// The number of layers that a view mask needs.
#[inline]
pub fn layers_for(view_mask: u32) -> u32 {
    u32::BITS - view_mask.leading_zeros()
}

/// What an imageless framebuffer was promised for one attachment.
#[derive(Clone, Debug)]
pub struct PromisedImage {
    pub flags: ImageFlags,
    pub usage: Usage,
    pub extent: Extent,
    pub layers: u32,
    pub view_formats: Vec<Format>,
    pub has_unknown_struct: bool,
}

#[derive(Debug)]
pub struct Framebuffer {
    pub attachments: FramebufferAttachments,
    pub layers: u32,
    /// It broke no rule at its creation.
    pub is_valid: bool,
}

#[derive(Debug)]
pub enum FramebufferAttachments {
    Views(Vec<ObjectRef>),
    Imageless(Vec<PromisedImage>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Color,
    Depth,
    Stencil,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(["colour", "depth", "stencil"][*self as usize])
    }
}

/// A `VkRenderingAttachmentInfo`, with the members that it ignores zeroed.
#[derive(Clone, Copy, Debug)]
pub struct RenderingAttachment {
    pub role: Role,
    pub index: u32,
    pub view: u64,
    pub layout: Layout,
    pub resolve_mode: ResolveModes,
    pub resolve_view: u64,
    pub resolve_layout: Layout,
    pub stores: bool,
    /// Its load and store operations are both `NONE`.
    pub may_be_untouched: bool,
    pub feedback_loop: bool,
    pub flags: AttachmentFlags,
}

/// Reads as the way to its members.
impl fmt::Display for RenderingAttachment {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.role {
            Role::Color => write!(f, "pColorAttachments[{}].", self.index),
            Role::Depth => f.write_str("pDepthAttachment->"),
            Role::Stencil => f.write_str("pStencilAttachment->"),
        }
    }
}

/// A shading rate or density map attachment.
#[derive(Clone, Copy, Debug, Default)]
pub struct MapAttachment {
    /// 0 where there is none.
    pub view: u64,
    pub layout: Layout,
    pub texel: Extent,
}

/// A `VkRenderingInfo`, apart from its colour, depth and stencil attachments.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rendering {
    /// The furthest right and bottom edges of the render area.
    pub reach: [i64; 2],
    /// The area comes from a `VkDeviceGroupRenderPassBeginInfo`.
    pub area_per_device: bool,
    pub layers: u32,
    pub view_mask: u32,
    /// The sample count, if it renders multisampled to single-sampled attachments.
    pub rendered_samples: Option<Samples>,
    pub density_map: MapAttachment,
    pub shading_rate: MapAttachment,
    pub shades_tiles: bool,
    pub has_unknown_struct: bool,
}
