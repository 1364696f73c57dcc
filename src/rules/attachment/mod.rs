//! The rules on the views of a framebuffer, given at its creation or, if it is imageless, when a render pass begins.

mod framebuffer;
mod imageless;
mod shared;

use super::catalog::Rule;
use super::{Case, Sink};
use crate::model::{Abilities, Extent, PassAttachment, PromisedImage, Reference, RenderPass, Roles, UsedView};
use crate::registry::{Format, Samples};

/// The array of views, as a whole.
pub struct AttachmentList {
    pub count: u32,
    pub is_missing: bool,
    pub is_for_begin: bool,
    pub render_pass: Option<Reference>,
}

/// One attachment, and what the render pass makes of it.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    pub device: &'a Abilities,
    pub index: usize,
    pub pass: Option<(&'a RenderPass, &'a PassAttachment)>,
    /// The format that the platform wants for a colour attachment that is resolved into an external format.
    pub external_color_format: Option<Format>,
}

#[derive(Clone, Copy)]
pub struct FramebufferSize {
    pub extent: Extent,
    pub layers: u32,
}

pub struct FramebufferView<'a> {
    pub slot: Slot<'a>,
    pub size: FramebufferSize,
    pub view: &'a UsedView,
}

pub struct FramebufferPromise<'a> {
    pub slot: Slot<'a>,
    pub size: FramebufferSize,
    pub promised: &'a PromisedImage,
}

pub struct BeginView<'a> {
    pub slot: Slot<'a>,
    pub view: &'a UsedView,
    pub promised: Option<&'a PromisedImage>,
    pub view_formats: &'a [Format],
    /// The sample counts that the view's format supports, where that matters.
    pub supported_samples: Option<Samples>,
}

impl Case for AttachmentList {
    fn check(&self, sink: &mut impl Sink) {
        shared::check_list(sink, self);
    }
}

impl Case for FramebufferView<'_> {
    fn structure(&self) -> &'static str {
        "VkFramebufferCreateInfo"
    }

    fn check(&self, sink: &mut impl Sink) {
        shared::check_handle(sink, self.slot.index, self.view);
        let Some(facts) = &self.view.facts else { return };
        shared::check(sink, self.slot.index, facts);
        framebuffer::check_alone(sink, self.slot.index, facts);
        if let Some((pass, attachment)) = self.slot.pass {
            shared::check_against_pass(sink, &self.slot, attachment, facts, false);
            framebuffer::check(sink, self, pass, attachment, facts);
            if attachment.roles.has(Roles::DENSITY_MAP) || attachment.roles.has(Roles::SHADING_RATE) {
                framebuffer::check_maps(sink, self, pass, attachment, facts);
            }
        }
    }
}

impl Case for FramebufferPromise<'_> {
    fn check(&self, sink: &mut impl Sink) {
        if let Some((_, attachment)) =
            self.slot.pass.filter(|(_, attachment)| attachment.roles.has(Roles::SHADING_RATE))
        {
            imageless::check_promise(sink, self, attachment);
        }
    }
}

impl Case for BeginView<'_> {
    fn structure(&self) -> &'static str {
        "VkRenderPassBeginInfo"
    }

    #[inline]
    fn check(&self, sink: &mut impl Sink) {
        shared::check_handle(sink, self.slot.index, self.view);
        let Some(facts) = &self.view.facts else { return };
        shared::check(sink, self.slot.index, facts);
        if let Some(promised) = self.promised {
            imageless::check(sink, self, promised, facts);
        }
        if let Some((pass, attachment)) = self.slot.pass {
            shared::check_against_pass(sink, &self.slot, attachment, facts, pass.renders_to_single_sampled);
            imageless::check_samples(sink, self, attachment, facts);
        }
    }
}

/// The least length of a map whose texels each cover `texel` of `length`; 0 for an empty texel, a mistake of its own.
pub(super) fn covering(length: i64, texel: u32) -> i64 {
    let texel = i64::from(texel);
    (length + texel - 1).checked_div(texel).unwrap_or(0)
}

pub(super) fn catalog(rules: &mut Vec<Rule>) {
    [framebuffer::catalog, imageless::catalog, shared::catalog].iter().for_each(|list| list(rules));
}
