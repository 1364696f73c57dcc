//! Render passes and framebuffers.

use std::ffi::c_void;

use ash::vk;

use super::{Given, array, chain};
use crate::model::{Extent, PassAttachment, PromisedImage, RenderPass, Roles};
use crate::registry::{Format, ImageFlags, Samples, Usage, structs};

fn attachment(format: vk::Format, samples: vk::SampleCountFlags) -> PassAttachment {
    PassAttachment { format: Format(format.as_raw()), samples: Samples(samples.as_raw()), ..Default::default() }
}

/// `None` for `VK_ATTACHMENT_UNUSED`, like any other index past the end.
fn cast(pass: &mut RenderPass, index: u32, role: Roles) -> Option<&mut PassAttachment> {
    let attachment = pass.attachments.get_mut(index as usize)?;
    attachment.roles = attachment.roles.with(role, true);
    Some(attachment)
}

/// Each reference of a subpass, of either version, as an index and a role.
macro_rules! references {
    ($subpass:expr) => {
        [
            (array($subpass.p_input_attachments, $subpass.input_attachment_count), Roles::INPUT),
            (array($subpass.p_color_attachments, $subpass.color_attachment_count), Roles::COLOR),
            (array($subpass.p_resolve_attachments, $subpass.color_attachment_count), Roles::RESOLVE),
            (array($subpass.p_depth_stencil_attachment, 1), Roles::DEPTH_STENCIL),
        ]
        .into_iter()
        .flat_map(|(references, role)| references.iter().map(move |reference| (reference.attachment, role)))
    };
}

/// `None` if the chain holds a struct newer than the registry, which may change what attachments have to be.
unsafe fn finish(mut pass: RenderPass, first: *const c_void) -> Option<RenderPass> {
    // SAFETY: the module's contract.
    unsafe {
        if let Some(density) = chain::find::<vk::RenderPassFragmentDensityMapCreateInfoEXT>(first) {
            pass.has_density_map =
                cast(&mut pass, density.fragment_density_map_attachment.attachment, Roles::DENSITY_MAP).is_some();
        }
        (!chain::has_unknown(first)).then_some(pass)
    }
}

pub fn render_pass(info: Given<vk::RenderPassCreateInfo>) -> Option<RenderPass> {
    // SAFETY: the module's contract.
    unsafe {
        let attachments =
            array(info.p_attachments, info.attachment_count).iter().map(|a| attachment(a.format, a.samples)).collect();
        let multiview = chain::find::<vk::RenderPassMultiviewCreateInfo>(info.p_next);
        let masks = multiview.map_or(&[][..], |multiview| array(multiview.p_view_masks, multiview.subpass_count));
        let mut pass =
            RenderPass { attachments, view_mask: masks.iter().fold(0, |all, mask| all | mask), ..Default::default() };
        for subpass in array(info.p_subpasses, info.subpass_count) {
            references!(subpass).for_each(|(index, role)| _ = cast(&mut pass, index, role));
        }
        finish(pass, info.p_next)
    }
}

pub fn render_pass2(info: Given<vk::RenderPassCreateInfo2>) -> Option<RenderPass> {
    // SAFETY: the module's contract.
    unsafe {
        let described = |a: &vk::AttachmentDescription2| {
            let external_format =
                chain::find::<vk::ExternalFormatANDROID>(a.p_next).map_or(0, |external| external.external_format);
            (!chain::has_unknown(a.p_next))
                .then(|| PassAttachment { external_format, ..attachment(a.format, a.samples) })
        };
        let attachments =
            array(info.p_attachments, info.attachment_count).iter().map(described).collect::<Option<_>>()?;
        let mut pass = RenderPass { attachments, ..Default::default() };
        for subpass in array(info.p_subpasses, info.subpass_count) {
            (!chain::has_unknown(subpass.p_next)).then(|| add_subpass(&mut pass, subpass))?;
        }
        finish(pass, info.p_next)
    }
}

unsafe fn add_subpass(pass: &mut RenderPass, subpass: &vk::SubpassDescription2) {
    pass.view_mask |= subpass.view_mask;
    // SAFETY: the module's contract.
    unsafe {
        let rendered = chain::find(subpass.p_next).and_then(super::rendering::rendered_samples);
        pass.renders_to_single_sampled |= rendered.is_some();
        for (index, role) in references!(subpass) {
            if let (Some(attachment), Roles::COLOR | Roles::DEPTH_STENCIL) = (cast(pass, index, role), role) {
                attachment.rendered_samples = attachment.rendered_samples | rendered.unwrap_or_default();
            }
        }
        let count = subpass.color_attachment_count;
        for (color, resolve) in
            array(subpass.p_color_attachments, count).iter().zip(array(subpass.p_resolve_attachments, count))
        {
            let external =
                pass.attachments.get(resolve.attachment as usize).map_or(0, |resolve| resolve.external_format);
            if let Some(color) = pass.attachments.get_mut(color.attachment as usize).filter(|_| external != 0) {
                color.resolves_to_external = external;
            }
        }
        let depth_resolve = chain::find::<vk::SubpassDescriptionDepthStencilResolve>(subpass.p_next);
        if let Some(reference) = depth_resolve.and_then(|resolve| resolve.p_depth_stencil_resolve_attachment.as_ref()) {
            cast(pass, reference.attachment, Roles::DEPTH_STENCIL_RESOLVE);
        }
        if let Some(rate) = chain::find::<vk::FragmentShadingRateAttachmentInfoKHR>(subpass.p_next)
            && let Some(attachment) = rate
                .p_fragment_shading_rate_attachment
                .as_ref()
                .and_then(|r| cast(pass, r.attachment, Roles::SHADING_RATE))
        {
            let (old, new) = (attachment.rate_texel, rate.shading_rate_attachment_texel_size);
            attachment.rate_texel = Extent::flat(old.width.max(new.width), old.height.max(new.height));
        }
    }
}

/// `None` for an imageless framebuffer, whose pointer may be anything.
pub fn framebuffer_views<'a>(info: Given<'a, vk::FramebufferCreateInfo>) -> Option<&'a [vk::ImageView]> {
    // SAFETY: the module's contract.
    (!info.flags.contains(vk::FramebufferCreateFlags::IMAGELESS))
        .then(|| unsafe { array(info.p_attachments, info.attachment_count) })
}

/// The views for an imageless framebuffer, after their stated count.
pub fn begin_views<'a>(info: Given<'a, vk::RenderPassBeginInfo>) -> Option<(u32, &'a [vk::ImageView])> {
    // SAFETY: the module's contract.
    unsafe {
        let given = chain::find::<vk::RenderPassAttachmentBeginInfo>(info.p_next)?;
        Some((given.attachment_count, array(given.p_attachments, given.attachment_count)))
    }
}

pub fn promised_images(info: Given<vk::FramebufferCreateInfo>) -> Vec<PromisedImage> {
    // SAFETY: the module's contract.
    unsafe {
        let all = chain::find::<vk::FramebufferAttachmentsCreateInfo>(info.p_next);
        let images = all.map_or(&[][..], |all| array(all.p_attachment_image_infos, all.attachment_image_info_count));
        let promised = images.iter().map(|image| PromisedImage {
            flags: ImageFlags(
                chain::find::<structs::ImageCreateFlags2CreateInfoKHR>(image.p_next)
                    .map_or(image.flags.as_raw().into(), |wide| wide.flags),
            ),
            usage: Usage(
                chain::find::<structs::ImageUsageFlags2CreateInfoKHR>(image.p_next)
                    .map_or(image.usage.as_raw().into(), |wide| wide.usage),
            ),
            extent: Extent::flat(image.width, image.height),
            layers: image.layer_count,
            view_formats: array(image.p_view_formats, image.view_format_count)
                .iter()
                .map(|format| Format(format.as_raw()))
                .collect(),
            has_unknown_struct: chain::has_unknown(image.p_next),
        });
        promised.collect()
    }
}
