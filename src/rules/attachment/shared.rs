//! What holds for a view whether it is given to the framebuffer or when the render pass begins.
//!
//! An id of `VkRenderPassAttachmentBeginInfo` comes first, since no case names that struct as its own.

use super::{AttachmentList, Slot};
use crate::model::{HandleStatus, PassAttachment, Range, Roles, UsedView, View, ViewFacts};
use crate::registry::{Format, Samples, ViewType};
use crate::rules::rules;
use crate::rules::used_view::{fault, swizzle};

rules! {
    pub fn check_list(list: &AttachmentList) {
        let AttachmentList { count, is_missing, is_for_begin, render_pass } = *list;

        because "The driver reads the views, and follows their handles, without looking at them." {
            rule ["VkFramebufferCreateInfo-flags-02778" => false, "VkRenderPassAttachmentBeginInfo-pAttachments-parameter" => true] {
                for (at_begin);
                means "Each attachment is a live view, whose image and memory are alive too.";
                when (is_missing && is_for_begin == at_begin);
                cause "pAttachments is null, but its count is {count}";
                show "pAttachments = NULL, attachmentCount = {count}";
                help "pass a live view for each attachment";
            }
            rule ["VkFramebufferCreateInfo-commonparent"] {
                means "A framebuffer's render pass and views belong to its device.";
                when (let Some(pass) = render_pass && pass.status == HandleStatus::Foreign);
                about pass.object;
                cause "the render pass belongs to another device";
                show "renderPass = {pass}";
                help "create the framebuffer on the device that owns its render pass and views";
            }
        }
    }

    pub fn check_handle(index: usize, view: &UsedView) {
        let reference = view.reference;

        because "The driver reads the views, and follows their handles, without looking at them." {
            rule ["VkRenderPassAttachmentBeginInfo-pAttachments-parameter" | "VkFramebufferCreateInfo-flags-02778"] {
                means "Each attachment is a live view, whose image and memory are alive too.";
                when (reference.is_null() || view.is_dead());
                let (cause, help) = fault(view);
                cause "{cause}";
                show "pAttachments[{index}] = {reference}";
                help "{help}";
                fix "pass a live view for each attachment; after a resize, recreate the views before what uses them";
            }
            rule ["VkFramebufferCreateInfo-commonparent" | "VkRenderPassBeginInfo-framebuffer-02780"] {
                means "The render pass and each attachment belong to the framebuffer's device.";
                when (reference.status == HandleStatus::Foreign);
                cause "the view belongs to another device";
                show "pAttachments[{index}] = {reference}";
                help "use views that were created on the framebuffer's device";
            }
        }
    }

    pub fn check(index: usize, facts: &ViewFacts) {
        let View { view_type, range: Range { mips, .. }, .. } = facts.view;

        because "Rendering writes texels as they are, to the flat layers of one mip." {
            rule ["VkRenderPassAttachmentBeginInfo-pAttachments-03218" | "VkFramebufferCreateInfo-pAttachments-00883"] {
                means "An attachment has one mip.";
                when (mips > 1);
                cause "this attachment's view covers {mips} mips";
                show "pAttachments[{index}]: levelCount comes to {mips}";
                help "use a view with levelCount = 1";
            }
            rule ["VkRenderPassAttachmentBeginInfo-pAttachments-03219" | "VkFramebufferCreateInfo-pAttachments-00884"] {
                means "An attachment has the identity swizzle.";
                when (!facts.view.has_identity_swizzle());
                let swizzle = swizzle(facts);
                cause "this attachment's view swizzles";
                show "pAttachments[{index}]: components come to {swizzle}";
                help "use a second view with VK_COMPONENT_SWIZZLE_IDENTITY throughout";
            }
            rule ["VkRenderPassAttachmentBeginInfo-pAttachments-04114" | "VkFramebufferCreateInfo-flags-04113"] {
                means "An attachment is not a 3D view.";
                when (view_type == ViewType::TYPE_3D);
                cause "a 3D view cannot be an attachment";
                show "pAttachments[{index}]: viewType = {view_type}";
                help "add VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT to the image's flags, and use a view with viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY";
            }
        }
    }

    pub fn check_against_pass(slot: &Slot, attachment: &PassAttachment, facts: &ViewFacts, may_be_single_sampled: bool) {
        let (index, format, samples, external) = (slot.index, facts.view.format, facts.image.samples, facts.external_format);
        let PassAttachment { format: expected_format, samples: expected_samples, external_format: expected_external, roles, .. } = *attachment;

        because "Pipelines are compiled for the formats and sample counts that the render pass describes." {
            rule ["VkFramebufferCreateInfo-pAttachments-00880" | "VkRenderPassBeginInfo-framebuffer-03216"] {
                means "An attachment's view has the format that the render pass describes.";
                when (format != expected_format);
                // The subpasses could not use a colour attachment that became depth/stencil, or the reverse.
                let [is_depth, expects_depth] = [format, expected_format].map(|format| format.facts().is_some_and(|facts| facts.is_depth_or_stencil()));
                let or_describe = if is_depth == expects_depth { format!(", or set VkAttachmentDescription::format = {format}") } else { String::new() };
                cause "this attachment's format is not the one in the render pass";
                show "pAttachments[{index}]: the view's format = {format}", "VkAttachmentDescription::format = {expected_format}";
                help "use an image with format = {expected_format}{or_describe}, or correct the order of pAttachments";
                fix "give the view and the render pass the same format, and check the order of the attachments";
            }
            rule ["VkFramebufferCreateInfo-pAttachments-00881" | "VkRenderPassBeginInfo-framebuffer-09047"] {
                means "An attachment's image has the sample count that the render pass describes.";
                when (samples != expected_samples && !(may_be_single_sampled && samples == Samples::TYPE_1));
                cause "this attachment's sample count is not the one in the render pass";
                show "pAttachments[{index}]: the image's samples = {samples}", "VkAttachmentDescription::samples = {expected_samples}";
                help "use an image with samples = {expected_samples}, or set VkAttachmentDescription::samples = {samples}";
                fix "give the image and the render pass the same sample count";
            }
            rule ["VkFramebufferCreateInfo-pAttachments-09350" | "VkRenderPassBeginInfo-framebuffer-09354"] {
                means "An attachment without a format has the external format that the render pass describes.";
                when (format == Format::UNDEFINED && expected_format == format && external != expected_external);
                cause "this attachment's external format is not the one in the render pass";
                show "pAttachments[{index}]: externalFormat = {external:#x}", "the render pass has externalFormat = {expected_external:#x}";
                help "set VkExternalFormatANDROID::externalFormat = {external:#x} in the render pass";
                fix "describe the image's external format in the render pass";
            }
            rule ["VkFramebufferCreateInfo-nullColorAttachmentWithExternalFormatResolve-09349" | "VkRenderPassBeginInfo-framebuffer-09353"] {
                means "A colour attachment that resolves into an external format has the format that the platform names for it.";
                when (let Some(wanted) = slot.external_color_format && format != wanted && !slot.device.limits.null_color_attachment_with_external_format_resolve);
                cause "this colour attachment lacks the format that its external format resolve needs";
                show "pAttachments[{index}]: the view's format = {format}", "colorAttachmentFormat = {wanted}";
                help "use an image with format = {wanted}, and set VkAttachmentDescription::format = {wanted}";
                fix "use the hardware buffer's colorAttachmentFormat, in the view and the render pass";
            }
        }

        because "Tile memory holds an image only while it is rendered to, and resolving writes past it." {
            rule ["VkFramebufferCreateInfo-pAttachments-12327" | "VkRenderPassBeginInfo-framebuffer-12328"] {
                means "A resolve attachment is not in tile memory.";
                when (facts.in_tile_memory && (roles.has(Roles::RESOLVE) || roles.has(Roles::DEPTH_STENCIL_RESOLVE)));
                cause "this resolve attachment is bound to tile memory";
                show "pAttachments[{index}]: its memory's heap has VK_MEMORY_HEAP_TILE_MEMORY_BIT_QCOM";
                help "bind its image to memory from a heap without VK_MEMORY_HEAP_TILE_MEMORY_BIT_QCOM";
            }
        }
    }
}
