//! The rules of `vkCmdBeginRendering`.

mod layouts;
mod maps;
mod resolve;
mod views;

use super::catalog::Rule;
use super::{Case, Sink};
use crate::model::{Abilities, Axis, Object, Rendering, RenderingAttachment, UsedView};
use crate::registry::{AttachmentFlags, Format, ResolveModes, Samples};

/// One colour, depth or stencil attachment that is in use.
pub struct RenderTo<'a> {
    pub device: &'a Abilities,
    pub rendering: &'a Rendering,
    pub attachment: &'a RenderingAttachment,
    pub view: &'a UsedView,
    /// `None` where it has no resolve view.
    pub resolve: Option<&'a UsedView>,
    /// The first attachment before it with a known sample count, and that count.
    pub earlier: Option<(&'a RenderingAttachment, Samples)>,
    /// For the stencil attachment, the depth attachment if that is in use too.
    pub depth: Option<&'a RenderingAttachment>,
    /// The format that the platform wants for a colour attachment that is resolved into an external format.
    pub external_color_format: Option<Format>,
}

/// The density map or shading rate attachment.
pub struct RenderWithMap<'a> {
    pub device: &'a Abilities,
    pub rendering: &'a Rendering,
    pub is_density: bool,
    pub view: &'a UsedView,
}

impl Case for RenderTo<'_> {
    #[inline(always)]
    fn check(&self, sink: &mut impl Sink) {
        let attachment = self.attachment;
        if attachment.view != 0 {
            if !self.repeats_depth(false) {
                views::check_handle(sink, attachment, self.view, false);
            }
            if !layouts::is_usual(attachment.role, attachment.layout) {
                layouts::check(sink, attachment, attachment.layout, false);
            }
        }
        if let Some(facts) = &self.view.facts {
            views::check(sink, self, facts, false);
            views::check_target(sink, self, facts);
            if attachment.feedback_loop || attachment.flags != AttachmentFlags::EMPTY {
                views::check_options(sink, attachment, facts);
            }
        }
        if let Some(depth) = self.depth {
            resolve::check_pair(sink, self.device, depth, attachment);
        }
        if !attachment.resolve_mode.is_empty() || self.rendering.rendered_samples.is_some() {
            self.check_resolve(sink);
        }
        if self.rendering.density_map.view != 0 || self.rendering.shading_rate.view != 0 {
            maps::check_attachment(sink, self);
        }
    }
}

impl RenderTo<'_> {
    /// Whether the view, or the resolve view, is the depth attachment's too. Rules that hold for any role have then
    /// judged it already.
    #[inline]
    fn repeats_depth(&self, is_resolve: bool) -> bool {
        let handle =
            |attachment: &RenderingAttachment| if is_resolve { attachment.resolve_view } else { attachment.view };
        self.depth.is_some_and(|depth| handle(depth) == handle(self.attachment))
    }

    fn resolve_object(&self) -> Object {
        self.resolve.unwrap_or(self.view).reference.object
    }

    #[inline(never)]
    fn check_resolve(&self, sink: &mut impl Sink) {
        let attachment = self.attachment;
        if attachment.resolve_mode == ResolveModes::EXTERNAL_FORMAT_DOWNSAMPLE_ANDROID {
            resolve::check_external(sink, self);
        } else {
            resolve::check(sink, self);
        }
        if let Some(resolve) = self.resolve {
            if !self.repeats_depth(true) {
                views::check_handle(sink, attachment, resolve, true);
            }
            layouts::check(sink, attachment, attachment.resolve_layout, true);
            if let Some(facts) = &resolve.facts {
                views::check(sink, self, facts, true);
            }
        }
    }
}

impl Case for RenderWithMap<'_> {
    fn check(&self, sink: &mut impl Sink) {
        maps::check_members(sink, self);
        if !self.is_density {
            maps::check_texel_size(sink, self.device, self.rendering.shading_rate.texel);
        }
        if let Some(facts) = &self.view.facts {
            maps::check_view(sink, self, facts);
        }
    }
}

pub(super) fn catalog(rules: &mut Vec<Rule>) {
    [layouts::catalog, maps::catalog, resolve::catalog, views::catalog].iter().for_each(|list| list(rules));
}

/// How far the render area reaches along an axis.
fn reach_words(rendering: &Rendering, axis: Axis) -> String {
    let area = if rendering.area_per_device { "pDeviceRenderAreas" } else { "renderArea" };
    let coordinate = ["x", "y"][axis as usize];
    format!("{area}: offset.{coordinate} + extent.{axis} comes to {}", rendering.reach[axis as usize])
}

/// The member that holds an attachment's view or its resolve view.
fn view_member(is_resolve: bool) -> &'static str {
    if is_resolve { "resolveImageView" } else { "imageView" }
}
