//! Render passes, framebuffers and dynamic rendering.

use std::ptr::null_mut;

use VkLayer_viewfinder::registry::structs;
use ash::vk::{self, StructureType as S, TaggedStructure};

use super::chain::{chain, reference2};
use super::{Device, Input, Objects};

fn reference(input: &mut Input) -> vk::AttachmentReference {
    vk::AttachmentReference { attachment: input.word(0), layout: input.layout() }
}

/// A subpass of either version, whose references are made by `$reference`.
macro_rules! subpass {
    ($input:ident, $type:ident, $reference:ident) => {{
        let (input_attachment_count, inputs) = $input.array($reference);
        let (color_attachment_count, colors) = $input.array($reference);
        let resolves = if colors.is_null() || $input.byte().is_multiple_of(2) {
            null_mut()
        } else {
            let resolves = (0..color_attachment_count).map(|_| $reference($input)).collect();
            $input.keep(resolves)
        };
        vk::$type {
            input_attachment_count,
            p_input_attachments: inputs,
            color_attachment_count,
            p_color_attachments: colors,
            p_resolve_attachments: resolves,
            p_depth_stencil_attachment: $input.optional($reference),
            ..Default::default()
        }
    }};
}

pub fn render_pass(device: &Device, input: &mut Input, objects: &mut Objects) {
    let kinds = [S::RENDER_PASS_MULTIVIEW_CREATE_INFO, S::RENDER_PASS_FRAGMENT_DENSITY_MAP_CREATE_INFO_EXT];
    let (device, p_next) = (&device.rig.device, chain(input, objects, &kinds));
    let samples = |input: &mut Input| vk::SampleCountFlags::from_raw(input.word(1));
    let pass = if input.byte().is_multiple_of(2) {
        let (attachment_count, attachments) = input.array(|input| {
            vk::AttachmentDescription::default().format(input.format(objects.format)).samples(samples(input))
        });
        let (subpass_count, subpasses) = input.array(|input| subpass!(input, SubpassDescription, reference));
        let mut info = vk::RenderPassCreateInfo { p_next, attachment_count, subpass_count, ..Default::default() };
        (info.p_attachments, info.p_subpasses) = (attachments, subpasses);
        // SAFETY: the input keeps what the info points to.
        unsafe { device.create_render_pass(&info, None) }
    } else {
        let (attachment_count, attachments) = input.array(|input| vk::AttachmentDescription2 {
            p_next: chain(input, objects, &[S::EXTERNAL_FORMAT_ANDROID]),
            format: input.format(objects.format),
            samples: samples(input),
            ..Default::default()
        });
        let kinds = [
            S::SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE,
            S::FRAGMENT_SHADING_RATE_ATTACHMENT_INFO_KHR,
            S::MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_INFO_EXT,
        ];
        let (subpass_count, subpasses) = input.array(|input| vk::SubpassDescription2 {
            p_next: chain(input, objects, &kinds),
            view_mask: input.word(0),
            ..subpass!(input, SubpassDescription2, reference2)
        });
        let mut info = vk::RenderPassCreateInfo2 { p_next, attachment_count, subpass_count, ..Default::default() };
        (info.p_attachments, info.p_subpasses) = (attachments, subpasses);
        // SAFETY: the input keeps what the info points to.
        unsafe { device.create_render_pass2(&info, None) }
    };
    objects.passes.extend(pass);
}

/// A framebuffer, and a render pass instance with it.
pub fn framebuffer(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (attachment_count, views) = input.array(|input| input.handle(&objects.views));
    let info = vk::FramebufferCreateInfo {
        p_next: chain(input, objects, &[S::FRAMEBUFFER_ATTACHMENTS_CREATE_INFO]),
        flags: vk::FramebufferCreateFlags::from_raw(input.among(&[0, 1]).cast_unsigned()),
        render_pass: input.handle(&objects.passes),
        attachment_count,
        p_attachments: views,
        width: input.word(64),
        height: input.word(64),
        layers: input.word(1),
        ..Default::default()
    };
    let (commands, device) = (device.commands, &device.rig.device);
    // SAFETY: the input keeps what the infos point to, and the command buffer is recording.
    unsafe {
        objects.framebuffers.extend(device.create_framebuffer(&info, None));
        let kinds = [S::RENDER_PASS_ATTACHMENT_BEGIN_INFO, S::DEVICE_GROUP_RENDER_PASS_BEGIN_INFO];
        let info = vk::RenderPassBeginInfo {
            p_next: chain(input, objects, &kinds),
            render_pass: input.handle(&objects.passes),
            framebuffer: input.handle(&objects.framebuffers),
            render_area: input.rect(),
            ..Default::default()
        };
        device.cmd_begin_render_pass(commands, &info, vk::SubpassContents::INLINE);
    }
}

pub fn rendering(device: &Device, input: &mut Input, objects: &mut Objects) {
    let attachment = |input: &mut Input| {
        let kinds = [
            structs::AttachmentFeedbackLoopInfoEXT::STRUCTURE_TYPE,
            structs::RenderingAttachmentFlagsInfoKHR::STRUCTURE_TYPE,
        ];
        vk::RenderingAttachmentInfo {
            p_next: chain(input, objects, &kinds),
            image_view: input.handle(&objects.views),
            image_layout: input.layout(),
            resolve_mode: vk::ResolveModeFlags::from_raw(input.word(0)),
            resolve_image_view: input.handle(&objects.views),
            resolve_image_layout: input.layout(),
            store_op: vk::AttachmentStoreOp::from_raw(input.among(&[0, 1])),
            ..Default::default()
        }
    };
    let kinds = [
        S::DEVICE_GROUP_RENDER_PASS_BEGIN_INFO,
        S::MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_INFO_EXT,
        S::RENDERING_FRAGMENT_DENSITY_MAP_ATTACHMENT_INFO_EXT,
        S::RENDERING_FRAGMENT_SHADING_RATE_ATTACHMENT_INFO_KHR,
        structs::RenderPassTileShadingCreateInfoQCOM::STRUCTURE_TYPE,
    ];
    let (color_attachment_count, colors) = input.array(attachment);
    let info = vk::RenderingInfo {
        p_next: chain(input, objects, &kinds),
        flags: vk::RenderingFlags::from_raw(input.word(0)),
        render_area: input.rect(),
        layer_count: input.word(1),
        view_mask: input.word(0),
        color_attachment_count,
        p_color_attachments: colors,
        p_depth_attachment: input.optional(attachment),
        p_stencil_attachment: input.optional(attachment),
        ..Default::default()
    };
    // SAFETY: the input keeps what the info points to, and the command buffer is recording.
    unsafe { device.rig.device.cmd_begin_rendering(device.commands, &info) }
}
