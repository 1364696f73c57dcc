//! The layouts that an attachment and its resolve view may be in.

use crate::model::{RenderingAttachment, Role};
use crate::registry::Layout as L;
use crate::rules::layout::sets::{AnyOf, COLOR, COMBINED, DEPTH, DEPTH_READ, MIXED, SEPARATE, STENCIL, STENCIL_READ};
use crate::rules::rules;

const NOT_FOR_RENDERING: AnyOf = AnyOf(&[
    L::UNDEFINED,
    L::SHADER_READ_ONLY_OPTIMAL,
    L::TRANSFER_SRC_OPTIMAL,
    L::TRANSFER_DST_OPTIMAL,
    L::PREINITIALIZED,
    L::ZERO_INITIALIZED_EXT,
]);
const NOT_FOR_RESOLVING: AnyOf = {
    const ALSO: &[L] = NOT_FOR_RENDERING.0;
    AnyOf(&[ALSO[0], ALSO[1], ALSO[2], ALSO[3], ALSO[4], ALSO[5], L::DEPTH_STENCIL_READ_ONLY_OPTIMAL])
};
const SEPARATE_READ: AnyOf = AnyOf(&[L::DEPTH_READ_ONLY_OPTIMAL, L::STENCIL_READ_ONLY_OPTIMAL]);
const SHADING_RATE: AnyOf = AnyOf(&[L::FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR]);
const DENSITY_MAP: AnyOf = AnyOf(&[L::FRAGMENT_DENSITY_MAP_OPTIMAL_EXT]);
const PRESENT: AnyOf = AnyOf(&[L::PRESENT_SRC_KHR]);

#[inline]
fn usual(role: Role) -> L {
    if role == Role::Color { L::COLOR_ATTACHMENT_OPTIMAL } else { L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL }
}

/// Whether no rule here can object.
#[inline]
pub fn is_usual(role: Role, layout: L) -> bool {
    layout == usual(role) || matches!(layout, L::GENERAL | L::ATTACHMENT_OPTIMAL)
}

rules! {
    pub fn check(attachment: &RenderingAttachment, layout: L, is_resolve: bool) {
        let (role, usual_layout) = (attachment.role, usual(attachment.role));

        because "A layout says how an image is arranged for one kind of access, and rendering is a kind of its own for each aspect." {
            rule [
                "VkRenderingInfo-colorAttachmentCount-06090" => (Role::Color, false, "imageLayout", COMBINED),
                "VkRenderingInfo-colorAttachmentCount-06091" => (Role::Color, true, "resolveImageLayout", COMBINED),
                "VkRenderingInfo-colorAttachmentCount-06096" => (Role::Color, false, "imageLayout", MIXED),
                "VkRenderingInfo-colorAttachmentCount-06097" => (Role::Color, true, "resolveImageLayout", MIXED),
                "VkRenderingInfo-colorAttachmentCount-06100" => (Role::Color, false, "imageLayout", SEPARATE),
                "VkRenderingInfo-colorAttachmentCount-06101" => (Role::Color, true, "resolveImageLayout", SEPARATE),
                "VkRenderingInfo-pDepthAttachment-06092" => (Role::Depth, false, "imageLayout", COLOR),
                "VkRenderingInfo-pDepthAttachment-06093" => (Role::Depth, true, "resolveImageLayout", COLOR),
                "VkRenderingInfo-pDepthAttachment-06098" => (Role::Depth, true, "resolveImageLayout", DEPTH_READ),
                "VkRenderingInfo-pDepthAttachment-07732" => (Role::Depth, false, "imageLayout", STENCIL),
                "VkRenderingInfo-pDepthAttachment-07733" => (Role::Depth, true, "resolveImageLayout", STENCIL),
                "VkRenderingInfo-pStencilAttachment-06094" => (Role::Stencil, false, "imageLayout", COLOR),
                "VkRenderingInfo-pStencilAttachment-06095" => (Role::Stencil, true, "resolveImageLayout", COLOR),
                "VkRenderingInfo-pStencilAttachment-06099" => (Role::Stencil, true, "resolveImageLayout", STENCIL_READ),
                "VkRenderingInfo-pStencilAttachment-07734" => (Role::Stencil, false, "imageLayout", DEPTH),
                "VkRenderingInfo-pStencilAttachment-07735" => (Role::Stencil, true, "resolveImageLayout", DEPTH),
            ] {
                for (kind, of_resolve, member, unfit);
                means "The {member} of a {kind} attachment is none of: {unfit}.";
                when (role == kind && is_resolve == of_resolve && unfit.0.contains(&layout));
                cause "this layout is not for writing a {kind} attachment";
                show "{attachment}{member} = {layout}";
                help "set {member} = {usual_layout}, and move the image to it with a barrier";
                fix "give {member} a layout for this kind of attachment, and move the image to it with a barrier";
            }
            rule [
                "VkRenderingAttachmentInfo-imageView-06135" => (false, "imageLayout", NOT_FOR_RENDERING),
                "VkRenderingAttachmentInfo-imageView-06136" => (true, "resolveImageLayout", NOT_FOR_RESOLVING),
                "VkRenderingAttachmentInfo-imageView-06137" => (true, "resolveImageLayout", SEPARATE_READ),
                // NVIDIA's shading rate layout and the standard one are the same value, with an id for each name.
                "VkRenderingAttachmentInfo-imageView-06138" => (false, "imageLayout", SHADING_RATE),
                "VkRenderingAttachmentInfo-imageView-06139" => (true, "resolveImageLayout", SHADING_RATE),
                "VkRenderingAttachmentInfo-imageView-06143" => (false, "imageLayout", SHADING_RATE),
                "VkRenderingAttachmentInfo-imageView-06144" => (true, "resolveImageLayout", SHADING_RATE),
                "VkRenderingAttachmentInfo-imageView-06140" => (false, "imageLayout", DENSITY_MAP),
                "VkRenderingAttachmentInfo-imageView-06141" => (true, "resolveImageLayout", DENSITY_MAP),
                "VkRenderingAttachmentInfo-imageView-06142" => (true, "resolveImageLayout", AnyOf(&[L::READ_ONLY_OPTIMAL])),
                "VkRenderingAttachmentInfo-imageView-06145" => (false, "imageLayout", PRESENT),
                "VkRenderingAttachmentInfo-imageView-06146" => (true, "resolveImageLayout", PRESENT),
            ] {
                for (of_resolve, member, unfit);
                means "An attachment's {member} is none of: {unfit}.";
                when (is_resolve == of_resolve && unfit.0.contains(&layout));
                cause "an image in this layout cannot be rendered to";
                show "{attachment}{member} = {layout}";
                help "set {member} = {usual_layout}: dynamic rendering changes no layouts, so move the image with barriers";
                fix "give {member} an attachment layout: dynamic rendering changes no layouts, so move the image with barriers";
            }
        }
    }
}
