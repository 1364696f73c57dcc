//! What a draw renders to, and what its pipeline was made to render to.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{RenderPass, Role, Roles, UsedView};
use crate::registry::{Format, FormatFeatures, Samples};

/// Far above any device's `maxColorAttachments`.
pub const MOST_COLORS: u32 = 32;

/// The colour, depth and stencil attachments, or something that there is one of for each.
#[derive(Clone, Debug, Default)]
pub struct PerAttachment<T> {
    pub colors: SmallVec<[T; 8]>,
    pub depth: T,
    pub stencil: T,
}

impl<T> PerAttachment<T> {
    #[inline]
    pub fn get_mut(&mut self, role: Role, index: u32) -> Option<&mut T> {
        match role {
            Role::Color => self.colors.get_mut(index as usize),
            Role::Depth => Some(&mut self.depth),
            Role::Stencil => Some(&mut self.stencil),
        }
    }

    #[inline]
    pub fn of(&self, role: Role) -> &[T] {
        match role {
            Role::Color => &self.colors,
            Role::Depth => std::slice::from_ref(&self.depth),
            Role::Stencil => std::slice::from_ref(&self.stencil),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub enum Target {
    /// No draw is judged by it.
    #[default]
    Unknown,
    /// Its `imageView` is null.
    Null,
    View(TargetView),
}

#[derive(Clone, Copy, Debug)]
pub struct TargetView {
    /// 0 in a secondary command buffer.
    pub handle: u64,
    pub format: Format,
    pub samples: Option<Samples>,
    pub cannot_blend: bool,
}

impl Target {
    #[inline]
    pub fn of(view: &UsedView) -> Self {
        let facts = view.facts.as_ref().filter(|facts| facts.view.format != Format::UNDEFINED);
        facts.map_or(Self::Unknown, |facts| {
            Self::View(TargetView {
                handle: view.reference.object.handle,
                format: facts.view.format,
                samples: Some(facts.image.samples),
                cannot_blend: facts.view.lacks_feature(FormatFeatures::COLOR_ATTACHMENT_BLEND),
            })
        })
    }

    #[inline]
    pub fn view(&self) -> Option<&TargetView> {
        if let Self::View(view) = self { Some(view) } else { None }
    }
}

#[derive(Clone, Debug, Default)]
pub enum TargetSource {
    /// Outside a render pass instance, or in one that is not followed.
    #[default]
    None,
    Rendering,
    /// A `VkCommandBufferInheritanceRenderingInfo`, which has to agree with the views that it is executed with.
    Inherited,
    Subpass {
        pass: Arc<RenderPass>,
        number: u32,
    },
}

#[derive(Clone, Debug, Default)]
pub struct RenderTargets {
    pub source: TargetSource,
    /// Of a subpass, only the colours.
    pub attachments: PerAttachment<Target>,
    /// A custom resolve has begun, so that draws write to the resolve views.
    pub is_resolving: bool,
    /// For the later subpasses of a render pass object.
    framebuffer: Vec<Target>,
}

impl RenderTargets {
    #[inline]
    pub fn begin(&mut self, source: TargetSource, attachments: PerAttachment<Target>) {
        (self.source, self.attachments, self.is_resolving) = (source, attachments, false);
    }

    pub fn begin_pass(&mut self, pass: Arc<RenderPass>, framebuffer: impl Iterator<Item = Target>) {
        self.begin(TargetSource::Subpass { pass, number: 0 }, PerAttachment::default());
        self.framebuffer.clear();
        self.framebuffer.extend(framebuffer);
        self.advance(0);
    }

    /// Moves on by that many subpasses.
    pub fn advance(&mut self, subpasses: u32) {
        let TargetSource::Subpass { pass, number } = &mut self.source else { return };
        *number = number.saturating_add(subpasses);
        let colors = pass.references.iter().filter(|used| used.subpass == Some(*number) && used.role == Roles::COLOR);
        let targets = colors.map(|used| self.framebuffer.get(used.attachment as usize).copied().unwrap_or_default());
        self.attachments.colors = targets.take(MOST_COLORS as usize).collect();
    }

    #[inline]
    pub fn is_dynamic_rendering(&self) -> bool {
        matches!(self.source, TargetSource::Rendering | TargetSource::Inherited)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PipelineSamples {
    Fixed(Samples),
    Dynamic,
    /// It gives each attachment a count of its own, or does not say.
    Unknown,
}

/// A pipeline's fragment output state.
#[derive(Clone, Debug)]
pub struct FragmentOutput {
    /// `None` for a pipeline that was made for a render pass object.
    pub formats: Option<PerAttachment<Format>>,
    pub samples: PipelineSamples,
    pub has_dynamic_blend_enable: bool,
}

/// The part of that state which a command buffer has set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DynamicOutput {
    pub samples: Option<Samples>,
    /// A bit for each colour attachment whose `blendEnable` is on.
    pub blends: u32,
}
