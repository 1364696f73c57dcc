//! `VkRenderingInfo`.

use ash::vk::{self, Handle};

use super::parameters::{given, given_array};
use super::{Given, array, chain, flat_extent, rect};
use crate::model::{MapAttachment, Rendering, RenderingAttachment, Role};
use crate::registry::{AttachmentFlags, Layout, ResolveModes, Samples, structs};

const TILE_SHADING_ENABLE: u32 = 1;

pub fn rendered_samples(info: &vk::MultisampledRenderToSingleSampledInfoEXT) -> Option<Samples> {
    (info.multisampled_render_to_single_sampled_enable != vk::FALSE)
        .then(|| Samples(info.rasterization_samples.as_raw()))
}

#[inline]
pub fn rendering(info: Given<vk::RenderingInfo>) -> Rendering {
    let area = rect(&info.render_area);
    let mut rendering = Rendering {
        reach: [area.right(), area.bottom()],
        layers: info.layer_count,
        view_mask: info.view_mask,
        ..Default::default()
    };
    // SAFETY: the module's contract.
    unsafe { chain::links(info.p_next).for_each(|link| add(&mut rendering, link)) };
    rendering
}

unsafe fn add(rendering: &mut Rendering, link: chain::Link) {
    let map = |view: vk::ImageView, layout: vk::ImageLayout| MapAttachment {
        view: view.as_raw(),
        layout: Layout(layout.as_raw()),
        ..Default::default()
    };
    if let Some(group) =
        link.get::<vk::DeviceGroupRenderPassBeginInfo>().filter(|group| group.device_render_area_count > 0)
    {
        // SAFETY: the module's contract.
        let areas = unsafe { array(group.p_device_render_areas, group.device_render_area_count) }.iter().map(rect);
        rendering.reach =
            areas.fold([0, 0], |[right, bottom], area| [right.max(area.right()), bottom.max(area.bottom())]);
        rendering.area_per_device = true;
    } else if let Some(single) = link.get() {
        rendering.rendered_samples = rendered_samples(single);
    } else if let Some(density) = link.get::<vk::RenderingFragmentDensityMapAttachmentInfoEXT>() {
        rendering.density_map = map(density.image_view, density.image_layout);
    } else if let Some(rate) = link.get::<vk::RenderingFragmentShadingRateAttachmentInfoKHR>() {
        let texel = flat_extent(rate.shading_rate_attachment_texel_size);
        rendering.shading_rate = MapAttachment { texel, ..map(rate.image_view, rate.image_layout) };
    } else if let Some(tiles) = link.get::<structs::RenderPassTileShadingCreateInfoQCOM>() {
        rendering.shades_tiles = tiles.flags & TILE_SHADING_ENABLE != 0;
    } else {
        rendering.has_unknown_struct |= link.kind().could_be_newer();
    }
}

/// The attachments that are in use: the colours, then depth, then stencil.
#[inline]
pub fn attachments(info: Given<vk::RenderingInfo>) -> impl Iterator<Item = RenderingAttachment> {
    // SAFETY: the module's contract.
    let (colors, depth, stencil) = unsafe {
        (
            given_array(info.p_color_attachments, info.color_attachment_count),
            given(info.p_depth_attachment),
            given(info.p_stencil_attachment),
        )
    };
    let depth_at = colors.len();
    (0..=depth_at + 1).filter_map(move |position| match colors.0.get(position) {
        Some(color) => attachment(Given(color), Role::Color, position),
        None if position == depth_at => attachment(depth?, Role::Depth, position),
        None => attachment(stencil?, Role::Stencil, position),
    })
}

/// `None` for an attachment that is not in use, whose other members may be anything.
#[inline]
fn attachment(info: Given<vk::RenderingAttachmentInfo>, role: Role, index: usize) -> Option<RenderingAttachment> {
    let resolve_mode = ResolveModes(info.resolve_mode.as_raw());
    if info.image_view.is_null() && resolve_mode != ResolveModes::EXTERNAL_FORMAT_DOWNSAMPLE_ANDROID {
        return None;
    }
    let resolve_view = if resolve_mode.is_empty() { 0 } else { info.resolve_image_view.as_raw() };
    let mut attachment = RenderingAttachment {
        role,
        index: index as u32,
        view: info.image_view.as_raw(),
        layout: Layout(info.image_layout.as_raw()),
        resolve_mode,
        resolve_view,
        resolve_layout: if resolve_view == 0 { Layout::UNDEFINED } else { Layout(info.resolve_image_layout.as_raw()) },
        stores: info.store_op == vk::AttachmentStoreOp::STORE,
        may_be_untouched: info.load_op == vk::AttachmentLoadOp::NONE_KHR
            && info.store_op == vk::AttachmentStoreOp::NONE,
        feedback_loop: info.image_layout == vk::ImageLayout::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT,
        flags: AttachmentFlags::EMPTY,
    };
    // SAFETY: the module's contract.
    for link in unsafe { chain::links(info.p_next) } {
        if let Some(feedback) = link.get::<structs::AttachmentFeedbackLoopInfoEXT>() {
            attachment.feedback_loop |= feedback.feedback_loop_enable != vk::FALSE;
        } else if let Some(given) = link.get::<structs::RenderingAttachmentFlagsInfoKHR>() {
            attachment.flags = AttachmentFlags(given.flags);
        }
    }
    Some(attachment)
}
