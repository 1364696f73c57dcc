//! Render passes and framebuffers.

use std::ffi::c_void;

use ash::vk;

use super::{Given, array, chain};
use crate::model::{AspectLayouts, AttachmentReference, Extent, PassAttachment, PromisedImage, RenderPass, Roles};
use crate::registry::{Aspects, Format, ImageFlags, Layout, Samples, Usage, structs};

fn layouts(layout: vk::ImageLayout, stencil: Option<vk::ImageLayout>) -> AspectLayouts {
    AspectLayouts { layout: Layout(layout.as_raw()), stencil: stencil.map(|stencil| Layout(stencil.as_raw())) }
}

/// A description of either version, with its `VkAttachmentDescriptionStencilLayout`.
macro_rules! attachment {
    ($description:expr, $stencil:expr) => {{
        let stencil: Option<&vk::AttachmentDescriptionStencilLayout> = $stencil;
        PassAttachment {
            format: Format($description.format.as_raw()),
            samples: Samples($description.samples.as_raw()),
            initial: layouts($description.initial_layout, stencil.map(|stencil| stencil.stencil_initial_layout)),
            last: layouts($description.final_layout, stencil.map(|stencil| stencil.stencil_final_layout)),
            loads: $description.load_op == vk::AttachmentLoadOp::LOAD,
            loads_stencil: $description.stencil_load_op == vk::AttachmentLoadOp::LOAD,
            ..Default::default()
        }
    }};
}

/// Each reference of a subpass of either version, after its role and its place in that role's array.
macro_rules! references {
    ($subpass:expr) => {
        [
            (array($subpass.p_input_attachments, $subpass.input_attachment_count), Roles::INPUT),
            (array($subpass.p_color_attachments, $subpass.color_attachment_count), Roles::COLOR),
            (array($subpass.p_resolve_attachments, $subpass.color_attachment_count), Roles::RESOLVE),
            (array($subpass.p_depth_stencil_attachment, 1), Roles::DEPTH_STENCIL),
        ]
        .into_iter()
        .flat_map(|(references, role)| (0..).zip(references).map(move |(index, given)| (role, index, given)))
    };
}

fn reference(subpass: Option<u32>, role: Roles, index: u32, given: &vk::AttachmentReference) -> AttachmentReference {
    let layouts = layouts(given.layout, None);
    AttachmentReference { subpass, role, index, attachment: given.attachment, layouts, aspects: Aspects::EMPTY }
}

/// `None` if it has a struct newer than the registry.
unsafe fn reference2(
    subpass: u32,
    role: Roles,
    index: u32,
    given: &vk::AttachmentReference2,
) -> Option<AttachmentReference> {
    let chain = if given.attachment == vk::ATTACHMENT_UNUSED { std::ptr::null() } else { given.p_next };
    // SAFETY: the module's contract.
    let (stencil, has_unknown) =
        unsafe { (chain::find::<vk::AttachmentReferenceStencilLayout>(chain), chain::has_unknown(chain)) };
    (!has_unknown).then_some(AttachmentReference {
        subpass: Some(subpass),
        role,
        index,
        attachment: given.attachment,
        layouts: layouts(given.layout, stencil.map(|stencil| stencil.stencil_layout)),
        aspects: if role == Roles::INPUT { Aspects(given.aspect_mask.as_raw()) } else { Aspects::EMPTY },
    })
}

/// `None` for `VK_ATTACHMENT_UNUSED`, like any other index past the end.
fn add(pass: &mut RenderPass, reference: AttachmentReference) -> Option<&mut PassAttachment> {
    pass.references.push(reference);
    let attachment = pass.attachments.get_mut(reference.attachment as usize)?;
    attachment.roles = attachment.roles.with(reference.role, true);
    Some(attachment)
}

/// `None` if the chain holds a struct newer than the registry, which may change what attachments have to be.
unsafe fn finish(mut pass: RenderPass, first: *const c_void) -> Option<RenderPass> {
    // SAFETY: the module's contract.
    unsafe {
        if let Some(density) = chain::find::<vk::RenderPassFragmentDensityMapCreateInfoEXT>(first) {
            let reference = reference(None, Roles::DENSITY_MAP, 0, &density.fragment_density_map_attachment);
            pass.has_density_map = add(&mut pass, reference).is_some();
        }
        (!chain::has_unknown(first)).then_some(pass)
    }
}

pub fn render_pass(info: Given<vk::RenderPassCreateInfo>) -> Option<RenderPass> {
    // SAFETY: the module's contract.
    unsafe {
        let attachments =
            array(info.p_attachments, info.attachment_count).iter().map(|a| attachment!(a, None)).collect();
        let multiview = chain::find::<vk::RenderPassMultiviewCreateInfo>(info.p_next);
        let masks = multiview.map_or(&[][..], |multiview| array(multiview.p_view_masks, multiview.subpass_count));
        let mut pass =
            RenderPass { attachments, view_mask: masks.iter().fold(0, |all, mask| all | mask), ..Default::default() };
        for (number, subpass) in (0..).zip(array(info.p_subpasses, info.subpass_count)) {
            for (role, index, given) in references!(subpass) {
                add(&mut pass, reference(Some(number), role, index, given));
            }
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
                .then(|| PassAttachment { external_format, ..attachment!(a, chain::find(a.p_next)) })
        };
        let attachments =
            array(info.p_attachments, info.attachment_count).iter().map(described).collect::<Option<_>>()?;
        let mut pass = RenderPass { attachments, ..Default::default() };
        for (number, subpass) in (0..).zip(array(info.p_subpasses, info.subpass_count)) {
            add_subpass(&mut pass, number, subpass)?;
        }
        finish(pass, info.p_next)
    }
}

/// `None` if it has a struct newer than the registry.
unsafe fn add_subpass(pass: &mut RenderPass, number: u32, subpass: &vk::SubpassDescription2) -> Option<()> {
    pass.view_mask |= subpass.view_mask;
    // SAFETY: the module's contract.
    unsafe {
        let rendered = chain::find(subpass.p_next).and_then(super::rendering::rendered_samples);
        pass.renders_to_single_sampled |= rendered.is_some();
        for (role, index, given) in references!(subpass) {
            let attachment = add(pass, reference2(number, role, index, given)?);
            if let (Some(attachment), Roles::COLOR | Roles::DEPTH_STENCIL) = (attachment, role) {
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
        if let Some(given) = depth_resolve.and_then(|resolve| resolve.p_depth_stencil_resolve_attachment.as_ref()) {
            add(pass, reference2(number, Roles::DEPTH_STENCIL_RESOLVE, 0, given)?);
        }
        if let Some(rate) = chain::find::<vk::FragmentShadingRateAttachmentInfoKHR>(subpass.p_next)
            && let Some(given) = rate.p_fragment_shading_rate_attachment.as_ref()
            && let Some(attachment) = add(pass, reference2(number, Roles::SHADING_RATE, 0, given)?)
        {
            let (old, new) = (attachment.rate_texel, rate.shading_rate_attachment_texel_size);
            attachment.rate_texel = Extent::flat(old.width.max(new.width), old.height.max(new.height));
        }
        (!chain::has_unknown(subpass.p_next)).then_some(())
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
