//! The rules on the layouts that a render pass object names, and on barriers inside a render pass instance.

mod barrier;
mod features;
mod members;
mod usage;

pub use barrier::BarrierInPass;

use crate::model::{Abilities, ImageDesc, LayoutMember, NamedLayout, PassAttachment, Roles};
use crate::registry::{Aspects, Value};
use crate::rules::catalog::Rule;
use crate::rules::{Case, Sink, passes};

/// One layout member of a render pass that is being created.
pub struct PassLayout<'a> {
    pub device: &'a Abilities,
    pub named: NamedLayout<'a>,
    /// `None` for `VK_ATTACHMENT_UNUSED`.
    pub attachment: Option<&'a PassAttachment>,
    /// The call is `vkCreateRenderPass2`.
    pub is_version2: bool,
}

impl PassLayout<'_> {
    /// Empty for a format that is external or unknown.
    fn aspects(&self) -> Aspects {
        self.attachment.map_or(Aspects::EMPTY, PassAttachment::aspects)
    }
}

/// The rules that no feature can lift.
struct WhateverTheDevice<'a>(&'a PassLayout<'a>);

impl Case for WhateverTheDevice<'_> {
    fn check(&self, sink: &mut impl Sink) {
        members::check_value(sink, self.0);
        if let Some(attachment) = self.0.attachment.filter(|_| self.0.device.allows(self.0.named.layout)) {
            members::check(sink, self.0, attachment);
        }
    }
}

impl Case for PassLayout<'_> {
    fn structure(&self) -> &'static str {
        let is_version2 = self.is_version2 && self.named.reference.is_none_or(|used| used.role != Roles::DENSITY_MAP);
        match (self.named.reference, is_version2) {
            (None, false) => "VkAttachmentDescription",
            (None, true) => "VkAttachmentDescription2",
            (Some(_), false) => "VkAttachmentReference",
            (Some(_), true) => "VkAttachmentReference2",
        }
    }

    fn context(&self) -> Option<String> {
        Some(format!("in {}", self.named.place()))
    }

    fn check(&self, sink: &mut impl Sink) {
        let rest = WhateverTheDevice(self);
        rest.check(sink);
        if !self.named.layout.is_core() && self.attachment.is_some() && passes(&rest) {
            features::check(sink, self.device, self.named);
        }
    }
}

/// One layout member of a render pass that is being begun, with the image that it is for.
pub struct PassLayoutUsage<'a> {
    pub named: NamedLayout<'a>,
    pub image: &'a ImageDesc,
}

impl Case for PassLayoutUsage<'_> {
    #[inline]
    fn check(&self, sink: &mut impl Sink) {
        usage::check(sink, self.named, self.image);
    }
}

const INITIAL: LayoutMember = LayoutMember::Initial;
const FINAL: LayoutMember = LayoutMember::Final;
const REFERENCE: LayoutMember = LayoutMember::Reference;

pub(super) fn catalog(rules: &mut Vec<Rule>) {
    [barrier::catalog, features::catalog, members::catalog, usage::catalog].iter().for_each(|list| list(rules));
}
