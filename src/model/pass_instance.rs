//! The render pass instance that a command buffer is in.

use std::sync::Arc;

use super::{Command, ImageDesc, ObjectRef, Range, RenderPass, RenderTargets, Role, TargetSource, View};
use crate::registry::{Aspects, Layout};

/// The layers of its attachments that a render pass instance renders.
#[derive(Clone, Copy, Debug)]
pub struct RenderedLayers {
    /// Counts only without a view mask.
    pub count: u32,
    pub view_mask: u32,
}

impl RenderedLayers {
    /// Each run of them within a view.
    #[inline]
    pub fn within(self, view: Range) -> impl Iterator<Item = Range> {
        let (mut mask, mut all) = (self.view_mask, (self.view_mask == 0).then_some((0, self.count)));
        let runs = std::iter::from_fn(move || {
            all.take().or_else(|| {
                let first = mask.trailing_zeros();
                let count = mask.checked_shr(first)?.trailing_ones();
                mask &= u32::MAX.unbounded_shl(first + count);
                Some((first, count))
            })
        });
        runs.filter(move |&(first, _)| first < view.layers).map(move |(first, count)| Range {
            base_layer: view.base_layer.saturating_add(first),
            layers: count.min(view.layers - first),
            ..view
        })
    }
}

/// Part of an image that is an attachment.
#[derive(Clone, Copy, Debug)]
pub struct Attached {
    /// Among the render pass's attachments, or among the colour attachments of dynamic rendering.
    pub index: u32,
    pub image: ObjectRef,
    pub desc: ImageDesc,
    /// The first mip of its view, with all layers.
    pub range: Range,
    /// The one that it has at this point of the pass.
    pub layout: Layout,
}

impl Attached {
    #[inline]
    pub fn new(index: u32, view: &View, desc: &ImageDesc, aspects: Aspects, layout: Layout) -> Self {
        let range = Range { aspects, mips: 1, ..view.range };
        Self { index, image: view.image, desc: *desc, range, layout }
    }
}

/// An instance of a render pass object, which the application may destroy meanwhile.
#[derive(Clone, Debug)]
pub struct BegunPass {
    pub pass: Arc<RenderPass>,
    pub subpass: u32,
    pub layers: RenderedLayers,
    pub begin: Command,
}

#[derive(Clone, Debug, Default)]
pub enum PassKind {
    #[default]
    Outside,
    /// One whose attachments are not known: inherited, invalid, or with a struct newer than the registry.
    Unknown,
    Object(BegunPass),
    Dynamic,
}

#[derive(Debug, Default)]
pub struct PassInstance {
    pub kind: PassKind,
    /// Depth and stencil have one each. Of dynamic rendering, only those that it draws to.
    pub attachments: Vec<Attached>,
    /// For the rules on draws, which hold whether or not layouts are followed.
    pub targets: RenderTargets,
}

impl PassInstance {
    pub fn end(&mut self) {
        self.kind = PassKind::Outside;
        self.attachments.clear();
        self.targets.source = TargetSource::None;
    }

    /// The `imageLayout` of the depth or stencil attachment, within dynamic rendering that has one.
    #[inline]
    pub fn rendering_layout(&self, role: Role) -> Option<Layout> {
        let aspect = if role == Role::Depth { Aspects::DEPTH } else { Aspects::STENCIL };
        let attached = self.attachments.iter().find(|attached| attached.range.aspects == aspect)?;
        matches!(self.kind, PassKind::Dynamic).then_some(attached.layout)
    }
}
