//! A pipeline barrier inside a render pass instance.

use crate::model::{
    Abilities, Attached, Barrier, BarrierForm, BegunPass, ObjectRef, PassInstance, PassKind, Roles, Subresources,
};
use crate::registry::{Extension, Layout as L, Usage};
use crate::rules::layout::barrier::usage::usage_of;
use crate::rules::{Case, Sink, rules};

pub struct BarrierInPass<'a> {
    pub device: &'a Abilities,
    pub barrier: &'a Barrier,
    pub image: ObjectRef,
    pub subresources: Subresources,
    pub instance: &'a PassInstance,
}

impl Case for BarrierInPass<'_> {
    fn context(&self) -> Option<String> {
        Some(format!("in {}", self.barrier.place()))
    }

    fn check(&self, sink: &mut impl Sink) {
        check(sink, self);
    }
}

impl BarrierInPass<'_> {
    fn of_image(&self) -> impl Iterator<Item = &Attached> {
        self.instance.attachments.iter().filter(|attached| attached.image == self.image)
    }

    /// The first attachment within the barrier's range whose layout `is_wrong`.
    fn attachment_where(&self, is_wrong: impl Fn(&Attached) -> bool) -> Option<&Attached> {
        self.of_image().find(|one| is_wrong(one) && self.subresources.overlap(one.range, self.barrier.range))
    }

    /// Whether the current subpass has the image in one of `roles`.
    fn is_used_as(&self, begun: &BegunPass, roles: &[Roles]) -> bool {
        self.of_image().any(|one| begun.pass.uses(begun.subpass, one.index).any(|used| roles.contains(&used.role)))
    }

    /// The text names only input attachments, but feedback loops and advanced blending need such barriers too.
    fn may_be_read(&self, begun: &BegunPass) -> bool {
        self.is_used_as(begun, &[Roles::INPUT])
            || self.of_image().any(|one| usage_of(&one.desc).has(Usage::ATTACHMENT_FEEDBACK_LOOP_EXT))
            || self.device.has_extension(Extension::EXT_blend_operation_advanced)
    }
}

const WRITTEN: [Roles; 3] = [Roles::COLOR, Roles::RESOLVE, Roles::DEPTH_STENCIL];

rules! {
    fn check(case: &BarrierInPass) {
        let Barrier { old, new, form, .. } = *case.barrier;
        let (begun, is_dynamic) = match &case.instance.kind {
            PassKind::Object(begun) => (Some(begun), false),
            other => (None, matches!(other, PassKind::Dynamic)),
        };
        let unfit_subpass =
            begun.filter(|begun| !case.may_be_read(begun) || !case.is_used_as(begun, &WRITTEN));
        let unreadable = case
            .attachment_where(|one| is_dynamic && !matches!(one.layout, L::RENDERING_LOCAL_READ | L::GENERAL));
        let names_layout = form == BarrierForm::Original && old == new && !case.barrier.ignores_layouts(case.device);

        because "Inside a render pass the attachments may be held in the chip's own memory. A barrier there can only order a pixel's write before the read of that pixel." {
            rule ["vkCmdPipelineBarrier-oldLayout-01181" | "vkCmdPipelineBarrier2-oldLayout-01181"] {
                means "A barrier inside a render pass instance makes no transition.";
                when (old != new);
                cause "this barrier changes a layout inside a render pass";
                show "oldLayout = {old}, newLayout = {new}";
                help "record the barrier before the render pass begins, or after it ends";
            }
            rule ["vkCmdPipelineBarrier-image-04073" | "vkCmdPipelineBarrier2-image-04073"] {
                means "Inside a render pass object, a barrier is for an image that the subpass both writes and reads as an input attachment.";
                when (old == new && let Some(begun) = unfit_subpass);
                let subpass = begun.subpass;
                let role = match (case.is_used_as(begun, &WRITTEN), case.is_used_as(begun, &[Roles::INPUT])) {
                    (true, _) => "writes the image, but does not have it as an input attachment",
                    (_, true) => "has the image as an input attachment, but does not write it",
                    _ => "neither writes the image nor has it as an input attachment",
                };
                cause "a barrier inside a subpass is only for an attachment that it both writes and reads";
                show "subpass {subpass} {role}";
                help "record the barrier outside the render pass, or use a VkMemoryBarrier, which names no image";
            }
            rule ["vkCmdPipelineBarrier-image-09555" | "vkCmdPipelineBarrier2-image-09555"] {
                means "Inside dynamic rendering, an attachment that a barrier names is in VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ or VK_IMAGE_LAYOUT_GENERAL.";
                when (old == new && let Some(attached) = unreadable);
                let layout = attached.layout;
                cause "this barrier is for an attachment whose layout does not let the render pass read it";
                show "vkCmdBeginRendering was given imageLayout = {layout}";
                help "set imageLayout = VK_IMAGE_LAYOUT_GENERAL, or VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ: move the image to it before the render pass, and name it in this barrier";
            }
            rule [
                "vkCmdPipelineBarrier-oldLayout-10758" => ("the subpass", false),
                "vkCmdPipelineBarrier-oldLayout-10759" => ("dynamic rendering", true),
            ] {
                for (within, dynamic);
                means "A barrier inside {within} names the layout that the attachment has there.";
                when (names_layout && is_dynamic == dynamic && unfit_subpass.is_none() && unreadable.is_none()
                    && let Some(attached) = case.attachment_where(|one| !one.layout.matches(old, one.range.aspects)));
                let layout = attached.layout;
                cause "this barrier names {old}, but {within} has the attachment in {layout}";
                show "oldLayout = {old}, newLayout = {new}";
                help "set oldLayout = {layout} and newLayout = {layout}";
                fix "give oldLayout and newLayout the attachment's layout";
            }
        }
    }
}
