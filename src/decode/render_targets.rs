//! The attachments that a pipeline, a rendering and a secondary command buffer each declare.

use ash::vk::{self, Handle};

use super::{Given, array, chain};
use crate::model::{
    FragmentOutput, MOST_COLORS, PerAttachment, PipelineSamples, RenderTargets, Target, TargetSource, TargetView,
};
use crate::registry::{Format, Samples, structs};

/// With one, the colour format is that of the resolve image, which has no `VkFormat`.
fn is_external_format(link: chain::Link) -> bool {
    link.get::<vk::ExternalFormatANDROID>().is_some_and(|external| external.external_format != 0)
}

unsafe fn formats(colors: *const vk::Format, count: u32, depth_stencil: [vk::Format; 2]) -> PerAttachment<Format> {
    // SAFETY: the module's contract.
    let colors = unsafe { array(colors, count.min(MOST_COLORS)) }.iter().map(|format| Format(format.as_raw()));
    let [depth, stencil] = depth_stencil.map(|format| Format(format.as_raw()));
    PerAttachment { colors: colors.collect(), depth, stencil }
}

/// The create-info has to define fragment output state, and must not discard its primitives: otherwise the pointers
/// that this follows may point anywhere.
pub(super) unsafe fn of_pipeline(
    info: &vk::GraphicsPipelineCreateInfo,
    dynamic: &[vk::DynamicState],
) -> FragmentOutput {
    // SAFETY: the module's contract. The formats are ignored beside a render pass, and the count where it is dynamic.
    unsafe {
        let links = chain::links(info.p_next);
        let formats = info.render_pass.is_null().then(|| {
            let mut given = chain::find::<vk::PipelineRenderingCreateInfo>(info.p_next).copied().unwrap_or_default();
            if links.clone().any(is_external_format) {
                given.color_attachment_count = 0;
            }
            let depth_stencil = [given.depth_attachment_format, given.stencil_attachment_format];
            formats(given.p_color_attachment_formats, given.color_attachment_count, depth_stencil)
        });
        let samples = if formats.is_none() || links.clone().any(|link| link.is::<vk::AttachmentSampleCountInfoAMD>()) {
            PipelineSamples::Unknown
        } else if dynamic.contains(&vk::DynamicState::RASTERIZATION_SAMPLES_EXT) {
            PipelineSamples::Dynamic
        } else {
            let fixed = info.p_multisample_state.as_ref().map(|state| Samples(state.rasterization_samples.as_raw()));
            fixed.map_or(PipelineSamples::Unknown, PipelineSamples::Fixed)
        };
        let has_dynamic_blend_enable = dynamic.contains(&vk::DynamicState::COLOR_BLEND_ENABLE_EXT);
        FragmentOutput { formats, samples, has_dynamic_blend_enable }
    }
}

/// With every attachment null, for the caller to fill in those that have a view. One that is left out altogether is
/// unknown: the rules speak only of an `imageView` that is null.
#[inline]
pub fn of_rendering(info: Given<vk::RenderingInfo>) -> PerAttachment<Target> {
    // SAFETY: the module's contract.
    let colors = unsafe { array(info.p_color_attachments, info.color_attachment_count.min(MOST_COLORS)) };
    let [depth, stencil] = [info.p_depth_attachment, info.p_stencil_attachment]
        .map(|attachment| if attachment.is_null() { Target::Unknown } else { Target::Null });
    PerAttachment { colors: smallvec::smallvec![Target::Null; colors.len()], depth, stencil }
}

/// Only for a secondary command buffer that continues a render pass: any other's pointer may point anywhere.
pub fn inherited(info: Given<vk::CommandBufferBeginInfo>) -> Option<RenderTargets> {
    // SAFETY: the module's contract.
    let (links, given, formats) = unsafe {
        let inheritance = info.p_inheritance_info.as_ref().filter(|inheritance| inheritance.render_pass.is_null())?;
        let given = chain::find::<vk::CommandBufferInheritanceRenderingInfo>(inheritance.p_next)?;
        let depth_stencil = [given.depth_attachment_format, given.stencil_attachment_format];
        let formats = formats(given.p_color_attachment_formats, given.color_attachment_count, depth_stencil);
        (chain::links(inheritance.p_next), given, formats)
    };
    if links.clone().any(|link| link.kind().could_be_newer() || is_external_format(link)) {
        return None;
    }
    let has_one_count = !links.clone().any(|link| link.is::<vk::AttachmentSampleCountInfoAMD>());
    // Without colours, the count may be one that is ignored.
    let samples = (has_one_count && !formats.colors.is_empty()).then(|| Samples(given.rasterization_samples.as_raw()));
    // A value that no view has is not one for a pipeline to match.
    let samples = samples.filter(|samples| samples.0.is_power_of_two() && samples.0 <= Samples::TYPE_64.0);
    let target = |format: Format, otherwise| match format {
        Format::UNDEFINED => otherwise,
        _ if format.facts().is_none() => Target::Unknown,
        _ => Target::View(TargetView { handle: 0, format, samples, cannot_blend: false }),
    };
    let attachments = PerAttachment {
        colors: formats.colors.iter().map(|&format| target(format, Target::Null)).collect(),
        depth: target(formats.depth, Target::Unknown),
        stencil: target(formats.stencil, Target::Unknown),
    };
    let resolve = links.clone().find_map(chain::Link::get::<structs::CustomResolveCreateInfoEXT>);
    let mut targets = RenderTargets::default();
    targets.begin(TargetSource::Inherited, attachments);
    targets.is_resolving = resolve.is_some_and(|resolve| resolve.custom_resolve != vk::FALSE);
    Some(targets)
}
