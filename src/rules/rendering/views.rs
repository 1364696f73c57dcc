//! The view and the resolve view of an attachment, each on its own.

use super::{RenderTo, reach_words, view_member};
use crate::model::{Axis, Range, RenderingAttachment, Role, UsedView, View, ViewFacts, layers_for};
use crate::registry::format::Numeric;
use crate::registry::{Aspects, AttachmentFlags, Extension, Feature, ImageFlags, Samples, Usage, ViewType};
use crate::rules::rules;
use crate::rules::used_view::{fault, larger_view, more_layers, swizzle, usage_words};

const COLOR: Usage = Usage::COLOR_ATTACHMENT;
const DEPTH_STENCIL: Usage = Usage::DEPTH_STENCIL_ATTACHMENT;
const TRANSFER_FUNCTION: AttachmentFlags = AttachmentFlags::of([
    AttachmentFlags::RESOLVE_SKIP_TRANSFER_FUNCTION_KHR,
    AttachmentFlags::RESOLVE_ENABLE_TRANSFER_FUNCTION_KHR,
]);

/// The first kind of usage that a feedback loop adds to an attachment's own, and which the view lacks.
fn missing_for_feedback(facts: &ViewFacts) -> Option<Usage> {
    let kinds = [Usage::ATTACHMENT_FEEDBACK_LOOP_EXT, Usage::SAMPLED | Usage::INPUT_ATTACHMENT];
    kinds.into_iter().find(|&kind| facts.lacks_usage_in_both_aspects(kind))
}

rules! {
    pub fn check_handle(attachment: &RenderingAttachment, view: &UsedView, is_resolve: bool) {
        let reference = view.reference;

        because "The driver follows the view's handle to its image and memory without looking at them." {
            rule [
                "VkRenderingAttachmentInfo-imageView-parameter" => (false, "imageView"),
                "VkRenderingAttachmentInfo-resolveImageView-parameter" => (true, "resolveImageView"),
            ] {
                for (of_resolve, member);
                means "{member} is null or a live view, whose image and memory are alive too.";
                when (is_resolve == of_resolve && view.is_dead());
                let (cause, help) = fault(view);
                about reference.object;
                cause "{cause}";
                show "{attachment}{member} = {reference}";
                help "{help}";
                fix "pass a live view; after a resize, use the views of the new images";
            }
            rule ["VkRenderingAttachmentInfo-commonparent"] { is same_device("VkRenderingAttachmentInfo::imageView or resolveImageView", reference) }
        }
    }

    pub fn check(case: &RenderTo, facts: &ViewFacts, is_resolve: bool) {
        let (attachment, role, view_mask) = (case.attachment, case.attachment.role, case.rendering.view_mask);
        let View { view_type, range: Range { mips, layers, .. }, .. } = facts.view;
        let member = view_member(is_resolve);
        let object = case.resolve.filter(|_| is_resolve).unwrap_or(case.view).reference.object;

        because "The driver prepares a view for rendering only if its usage says so." {
            rule [
                "VkRenderingInfo-colorAttachmentCount-06087" => (Role::Color, false, COLOR, "attachment"),
                "VkRenderingInfo-colorAttachmentCount-09476" => (Role::Color, true, COLOR, "resolve attachment"),
                "VkRenderingInfo-pDepthAttachment-06088" => (Role::Depth, false, DEPTH_STENCIL, "attachment"),
                "VkRenderingInfo-pDepthAttachment-09477" => (Role::Depth, true, DEPTH_STENCIL, "resolve attachment"),
                "VkRenderingInfo-pStencilAttachment-06089" => (Role::Stencil, false, DEPTH_STENCIL, "attachment"),
                "VkRenderingInfo-pStencilAttachment-09478" => (Role::Stencil, true, DEPTH_STENCIL, "resolve attachment"),
            ] {
                for (kind, of_resolve, needed, what);
                means "The view of a {kind} {what} has {needed}.";
                when (role == kind && is_resolve == of_resolve && facts.lacks_usage(needed));
                let (usage, help) = usage_words(facts, needed);
                about object;
                cause "this view is used as a {kind} {what}, which its usage does not allow";
                show "{attachment}{member}: the view's usage = {usage}";
                help "{help}";
                fix "add {needed} to the image's usage, and to the view's if it has its own";
            }
        }

        because "Rendering writes texels as they are, to the flat layers of one mip." {
            rule [
                "VkRenderingInfo-colorAttachmentCount-09479" => (Role::Color, false, "attachment"),
                "VkRenderingInfo-colorAttachmentCount-09480" => (Role::Color, true, "resolve attachment"),
                "VkRenderingInfo-pDepthAttachment-09481" => (Role::Depth, false, "attachment"),
                "VkRenderingInfo-pDepthAttachment-09482" => (Role::Depth, true, "resolve attachment"),
                "VkRenderingInfo-pStencilAttachment-09483" => (Role::Stencil, false, "attachment"),
                "VkRenderingInfo-pStencilAttachment-09484" => (Role::Stencil, true, "resolve attachment"),
            ] {
                for (kind, of_resolve, what);
                means "A {kind} {what} has the identity swizzle.";
                when (!facts.view.has_identity_swizzle() && role == kind && is_resolve == of_resolve);
                let swizzle = swizzle(facts);
                about object;
                cause "the view of this {kind} {what} swizzles";
                show "{attachment}{member}: components come to {swizzle}";
                help "use a second view with VK_COMPONENT_SWIZZLE_IDENTITY throughout";
            }
            rule [
                "VkRenderingAttachmentInfo-imageView-12470" => (false, "An attachment"),
                "VkRenderingAttachmentInfo-resolveImageView-12471" => (true, "A resolve attachment"),
            ] {
                for (of_resolve, what);
                means "{what} is not a 3D view.";
                when (is_resolve == of_resolve && view_type == ViewType::TYPE_3D && !case.repeats_depth(is_resolve));
                about object;
                cause "a 3D view cannot be an attachment";
                show "{attachment}{member}: viewType = {view_type}";
                help "add VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT to the image's flags, and use a view with viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY";
            }
            rule [
                "VkRenderingAttachmentInfo-imageView-12486" => (false, "An attachment"),
                "VkRenderingAttachmentInfo-resolveImageView-12487" => (true, "A resolve attachment"),
            ] {
                for (of_resolve, what);
                means "{what} has one mip.";
                when (is_resolve == of_resolve && mips > 1 && !case.repeats_depth(is_resolve));
                about object;
                cause "this attachment's view covers {mips} mips";
                show "{attachment}{member}: levelCount comes to {mips}";
                help "use a view with levelCount = 1";
            }
            rule [
                "VkRenderingInfo-viewMask-10859" => Role::Color,
                "VkRenderingInfo-viewMask-10860" => Role::Depth,
                "VkRenderingInfo-viewMask-10861" => Role::Stencil,
            ] {
                for (kind);
                means "Without multiview, a {kind} attachment and its resolve view have at least layerCount layers.";
                when (view_mask == 0 && layers < case.rendering.layers && role == kind && view_type != ViewType::TYPE_3D);
                let wanted = case.rendering.layers;
                let array_view = more_layers(facts, wanted);
                about object;
                cause "this attachment has fewer layers than are rendered";
                show "{attachment}{member}: layerCount comes to {layers}", "VkRenderingInfo::layerCount = {wanted}";
                help "set layerCount = {layers} in the VkRenderingInfo, or {array_view}";
                fix "lower layerCount, or use an array view with as many layers";
            }
            rule [
                "VkRenderingInfo-viewMask-12403" => Role::Color,
                "VkRenderingInfo-viewMask-12404" => Role::Depth,
                "VkRenderingInfo-viewMask-12405" => Role::Stencil,
            ] {
                for (kind);
                means "With multiview, a {kind} attachment and its resolve view have a layer for the highest view.";
                when (layers < layers_for(view_mask) && role == kind && view_type != ViewType::TYPE_3D);
                let array_view = more_layers(facts, layers_for(view_mask));
                about object;
                cause "this attachment has no layer for the highest view";
                show "{attachment}{member}: layerCount comes to {layers}", "viewMask = {view_mask:#b}";
                help "{array_view}";
                fix "use an array view with a layer for each view, up to the highest bit of viewMask";
            }
        }
    }

    pub fn check_target(case: &RenderTo, facts: &ViewFacts) {
        let RenderTo { device, rendering, attachment, .. } = *case;
        let (role, format, samples, extent) = (attachment.role, facts.view.format, facts.image.samples, facts.extent());
        let is_new = !case.repeats_depth(false);
        let differs = case.earlier.filter(|earlier| earlier.1 != samples && is_new
            && !device.has(Feature::MultisampledRenderToSingleSampled) && !rendering.has_unknown_struct);

        because "Rendering may touch every texel of the render area, in the mip that the view selects." {
            rule [
                "VkRenderingInfo-pNext-06079" => (false, Axis::Width, "the render area"),
                "VkRenderingInfo-pNext-06080" => (false, Axis::Height, "the render area"),
                "VkRenderingInfo-pNext-06083" => (true, Axis::Width, "each device's render area"),
                "VkRenderingInfo-pNext-06084" => (true, Axis::Height, "each device's render area"),
            ] {
                for (per_device, axis, area);
                means "The {axis} of each attachment's mip takes in {area}.";
                when (let reach = rendering.reach[axis as usize] && reach > extent.along(axis).into()
                    && rendering.area_per_device == per_device && is_new && !rendering.has_unknown_struct);
                let (base_mip, reach, larger) = (facts.view.range.base_mip, reach_words(rendering, axis), larger_view(facts));
                cause "the render area reaches beyond this attachment's {axis}";
                show "{attachment}imageView: {extent} at mip {base_mip}", "{reach}";
                help "keep the render area within {extent}, or use {larger}";
                fix "keep the render area within the view's mip, or use a larger image or an earlier mip";
            }
        }

        because "Depth and stencil tests read their own aspect, and all attachments are rasterized together." {
            rule [
                "VkRenderingInfo-pDepthAttachment-06547" => (Role::Depth, Aspects::DEPTH),
                "VkRenderingInfo-pStencilAttachment-06548" => (Role::Stencil, Aspects::STENCIL),
            ] {
                for (kind, aspect);
                means "The {kind} attachment's format has {kind}.";
                when (role == kind && format.facts().is_some_and(|facts| !facts.aspects.has(aspect)));
                cause "the {kind} attachment's format has no {kind}";
                show "{attachment}imageView: the view's format = {format}";
                help "pass no {kind} attachment, or use a format that has {kind}";
            }
            rule [
                "VkRenderingInfo-multisampledRenderToSingleSampled-06857" => (false, "Without mixed samples, all"),
                "VkRenderingInfo-imageView-09429" => (true, "All colour"),
            ] {
                for (colors_only, which);
                means "{which} attachments have the same sample count.";
                when (let Some((other, other_samples)) = differs && if colors_only { role == Role::Color } else {
                    !device.has_extension(Extension::AMD_mixed_attachment_samples) && !device.has_extension(Extension::NV_framebuffer_mixed_samples)
                });
                cause "the attachments differ in their sample counts";
                show "{other}imageView has {other_samples}", "{attachment}imageView has {samples}";
                help "use an image with samples = {other_samples} for {attachment}imageView too";
                fix "create all of their images with the same samples";
            }
            rule ["VkRenderingInfo-imageView-06858"] {
                means "When rendering multisampled to single-sampled, an attachment has one sample or the rendered count.";
                when (let Some(rendered) = rendering.rendered_samples && samples != Samples::TYPE_1 && samples != rendered && is_new);
                cause "this attachment has neither one sample nor the count that is rendered";
                show "{attachment}imageView has {samples}", "rasterizationSamples = {rendered}";
                help "set rasterizationSamples = {samples}, or use an image with one sample";
                fix "make rasterizationSamples the image's sample count, or use an image with one sample";
            }
            rule ["VkRenderingInfo-imageView-06859"] {
                means "A single-sampled attachment that is rendered to multisampled was created for that.";
                when (rendering.rendered_samples.is_some() && samples == Samples::TYPE_1 && is_new
                    && facts.image.lacks(ImageFlags::MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_EXT));
                let flags = facts.image.flags;
                cause "this single-sampled attachment was not created for multisampled rendering";
                show "{attachment}imageView: the image's flags = {flags}";
                help "add VK_IMAGE_CREATE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_BIT_EXT to the image's flags";
            }
        }
    }

    pub fn check_options(attachment: &RenderingAttachment, facts: &ViewFacts) {
        let (flags, format) = (attachment.flags, facts.view.format);

        because "Reading an attachment while it is written, or resolving it in another colour space, takes an image made for that." {
            rule ["VkRenderingAttachmentInfo-imageView-10780"] {
                means "An attachment in a feedback loop has feedback loop usage, attachment usage, and sampled or input usage.";
                when (attachment.feedback_loop && let Some(missing) = missing_for_feedback(facts));
                let (usage, help) = usage_words(facts, missing);
                cause "this attachment is in a feedback loop, which its usage does not allow";
                show "{attachment}imageView: the view's usage = {usage}";
                help "{help}";
                fix "add the missing bits to the image's usage";
            }
            rule ["VkRenderingAttachmentInfo-pNext-11754"] {
                means "An attachment flagged for input attachment feedback has an image with input attachment usage.";
                when (flags.has(AttachmentFlags::INPUT_ATTACHMENT_FEEDBACK_KHR) && facts.image_lacks_usage(Usage::INPUT_ATTACHMENT));
                cause "this attachment is to be read as an input attachment, which its image's usage does not allow";
                show "{attachment}pNext: VkRenderingAttachmentFlagsInfoKHR::flags = {flags}";
                help "add VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT to the image's usage";
            }
            rule ["VkRenderingAttachmentInfo-pNext-11752"] {
                means "The transfer function flags are for sRGB attachments.";
                when (flags.has(TRANSFER_FUNCTION) && format.facts().is_some_and(|facts| facts.numeric != Numeric::Srgb));
                let misplaced = flags & TRANSFER_FUNCTION;
                cause "this attachment is not sRGB, so it has no transfer function to control";
                show "{attachment}pNext: VkRenderingAttachmentFlagsInfoKHR::flags = {flags}", "the view's format = {format}";
                help "take {misplaced} out of the flags";
                fix "take the transfer function flags out, or use an sRGB format";
            }
        }
    }
}
