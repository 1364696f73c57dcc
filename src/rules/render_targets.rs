//! A draw's pipeline and dynamic state against the attachments that it renders to.

use super::{Case, Sink, rules};
use crate::model::{
    Abilities, DynamicOutput, FragmentOutput, Object, ObjectKind, PipelineSamples, RenderTargets, Role, Target,
    TargetSource, TargetView,
};
use crate::registry::{Extension, Feature, Format, Needs, Samples};

const MIXED_SAMPLES: Needs =
    Needs::any_of(&[Extension::AMD_mixed_attachment_samples, Extension::NV_framebuffer_mixed_samples]);

pub struct DrawToTargets<'a> {
    pub device: &'a Abilities,
    pub targets: &'a RenderTargets,
    /// `None` for shader objects, which are made for no attachments in particular.
    pub pipeline: Option<&'a FragmentOutput>,
    pub dynamic: DynamicOutput,
    /// Rasterizer discard is dynamic, and on.
    pub discards: bool,
}

impl Case for DrawToTargets<'_> {
    #[inline]
    fn check(&self, sink: &mut impl Sink) {
        if self.targets.is_dynamic_rendering() {
            check_formats(sink, self);
        }
        if !self.targets.is_resolving {
            check_state(sink, self);
        }
    }
}

/// One attachment, by its role and its place among the colours.
#[derive(Clone, Copy)]
struct Slot(Role, usize);

impl Slot {
    /// In `VkPipelineRenderingCreateInfo`, and in the inheritance info.
    fn format_member(self) -> String {
        match self {
            Self(Role::Color, index) => format!("pColorAttachmentFormats[{index}]"),
            Self(role, _) => format!("{role}AttachmentFormat"),
        }
    }

    fn view_member(self) -> String {
        match self {
            Self(Role::Color, index) => format!("pColorAttachments[{index}].imageView"),
            Self(Role::Depth, _) => "pDepthAttachment->imageView".into(),
            Self(Role::Stencil, _) => "pStencilAttachment->imageView".into(),
        }
    }
}

impl std::fmt::Display for Slot {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self(Role::Color, index) => write!(f, "colour attachment {index}"),
            Self(role, _) => write!(f, "the {role} attachment"),
        }
    }
}

fn object(view: &TargetView) -> Object {
    ObjectKind::View.of(view.handle)
}

impl DrawToTargets<'_> {
    /// The attachments of a role that the pipeline has an entry for, each with that entry.
    #[inline]
    fn pairs(&self, role: Role) -> impl Iterator<Item = (Slot, &Target, Format)> {
        let formats = self.pipeline.and_then(|output| output.formats.as_ref()).map_or(&[][..], |all| all.of(role));
        let pairs = self.targets.attachments.of(role).iter().zip(formats).enumerate();
        pairs.map(move |(index, (target, &format))| (Slot(role, index), target, format))
    }

    #[inline]
    fn views(&self, role: Role) -> impl Iterator<Item = (Slot, &TargetView)> {
        let targets = self.targets.attachments.of(role).iter().enumerate();
        targets.filter_map(move |(index, target)| Some((Slot(role, index), target.view()?)))
    }

    #[inline]
    fn wrong_format(&self, role: Role, may_be_unused: bool) -> Option<(Slot, &TargetView, Format)> {
        self.pairs(role).find_map(|(slot, target, format)| {
            let is_excused = may_be_unused && format == Format::UNDEFINED;
            target.view().filter(|view| view.format != format && !is_excused).map(|view| (slot, view, format))
        })
    }

    /// The pipeline's count, where every attachment has to have it.
    #[inline]
    fn samples(&self) -> Option<Samples> {
        if !self.targets.is_dynamic_rendering() || self.device.has(Feature::MultisampledRenderToSingleSampled) {
            return None;
        }
        match self.pipeline?.samples {
            PipelineSamples::Fixed(samples) => Some(samples),
            // It is the pipeline's by one reading only, so it counts where another rule (08644) asks the same.
            PipelineSamples::Dynamic if !self.discards && !self.device.meets(&MIXED_SAMPLES) => self.dynamic.samples,
            _ => None,
        }
    }

    #[inline]
    fn dynamic_blends(&self) -> u32 {
        let is_dynamic = self.pipeline.is_none_or(|output| output.has_dynamic_blend_enable);
        if is_dynamic && !self.discards { self.dynamic.blends } else { 0 }
    }

    /// Where the format of an attachment comes from, to be followed by the format.
    fn format_source(&self, slot: Slot) -> String {
        match self.targets.source {
            TargetSource::Inherited => format!("the inherited {} =", slot.format_member()),
            TargetSource::Subpass { number, .. } => format!("{slot} of subpass {number} has format ="),
            _ => format!("{} has format =", slot.view_member()),
        }
    }

    fn is_inherited(&self) -> bool {
        matches!(self.targets.source, TargetSource::Inherited)
    }
}

rules! {
    fn check_formats(case: &DrawToTargets) {
        let allows_unused = case.device.has(Feature::DynamicRenderingUnusedAttachments);

        because "A pipeline is compiled to write the formats that it was given, whatever the attachments then hold." {
            rule [
                "*-dynamicRenderingUnusedAttachments-08910" | "vkCmdDraw-dynamicRenderingUnusedAttachments-08910" => (Role::Color, false, "Without", ""),
                "*-dynamicRenderingUnusedAttachments-08911" | "vkCmdDraw-dynamicRenderingUnusedAttachments-08911" => (Role::Color, true, "With", ", or none"),
                "*-dynamicRenderingUnusedAttachments-08914" | "vkCmdDraw-dynamicRenderingUnusedAttachments-08914" => (Role::Depth, false, "Without", ""),
                "*-dynamicRenderingUnusedAttachments-08915" | "vkCmdDraw-dynamicRenderingUnusedAttachments-08915" => (Role::Depth, true, "With", ", or none"),
                "*-dynamicRenderingUnusedAttachments-08917" | "vkCmdDraw-dynamicRenderingUnusedAttachments-08917" => (Role::Stencil, false, "Without", ""),
                "*-dynamicRenderingUnusedAttachments-08918" | "vkCmdDraw-dynamicRenderingUnusedAttachments-08918" => (Role::Stencil, true, "With", ", or none"),
            ] {
                for (role, with_feature, with, or_none);
                means "{with} dynamicRenderingUnusedAttachments, the pipeline has the format of each {role} view that is rendered to{or_none}.";
                when (allows_unused == with_feature && let Some((slot, view, made_for)) = case.wrong_format(role, with_feature));
                let (member, source, format) = (slot.format_member(), case.format_source(slot), view.format);
                let fault = if made_for == Format::UNDEFINED { "without" } else { "for a different format from that of" };
                about object(view);
                cause "the pipeline was made {fault} {slot}";
                show "the pipeline's {member} = {made_for}", "{source} {format}";
                help "set {member} = {format} in the pipeline's VkPipelineRenderingCreateInfo, or render to the attachments that the pipeline was made for";
                fix "give the pipeline's VkPipelineRenderingCreateInfo the format of the view, or render to the attachments that the pipeline was made for";
            }
            rule [
                "*-dynamicRenderingUnusedAttachments-08912" | "vkCmdDraw-dynamicRenderingUnusedAttachments-08912" => (Role::Color),
                "*-dynamicRenderingUnusedAttachments-08913" | "vkCmdDraw-dynamicRenderingUnusedAttachments-08913" => (Role::Depth),
                "*-dynamicRenderingUnusedAttachments-08916" | "vkCmdDraw-dynamicRenderingUnusedAttachments-08916" => (Role::Stencil),
            ] {
                for (role);
                means "Without dynamicRenderingUnusedAttachments, the pipeline has no format for a {role} attachment whose view is null.";
                when (!allows_unused
                    && let Some((slot, _, made_for)) = case.pairs(role).find(|&(_, target, format)| matches!(target, Target::Null) && format != Format::UNDEFINED));
                let (member, feature) = (slot.format_member(), Feature::DynamicRenderingUnusedAttachments);
                let absence = match case.is_inherited() {
                    true => format!("the inherited {member} = VK_FORMAT_UNDEFINED"),
                    false => format!("{} = VK_NULL_HANDLE", slot.view_member()),
                };
                cause "the pipeline was made for {slot}, which has no view";
                show "the pipeline's {member} = {made_for}", "{absence}";
                help "set {member} = VK_FORMAT_UNDEFINED in the pipeline's VkPipelineRenderingCreateInfo, or give the attachment a view, or enable {feature}";
                fix "give the pipeline no format for the attachment, or give the attachment a view, or enable dynamicRenderingUnusedAttachments";
            }
        }
    }

    fn check_state(case: &DrawToTargets) {
        let (samples, blends) = (case.samples(), case.dynamic_blends());

        because "The rasterizer makes one value for each sample of the pipeline, and each needs its place in the attachment." {
            rule [
                "*-multisampledRenderToSingleSampled-07285" | "vkCmdDraw-multisampledRenderToSingleSampled-07285" => (Role::Color),
                "*-multisampledRenderToSingleSampled-07286" | "vkCmdDraw-multisampledRenderToSingleSampled-07286" => (Role::Depth),
                "*-multisampledRenderToSingleSampled-07287" | "vkCmdDraw-multisampledRenderToSingleSampled-07287" => (Role::Stencil),
            ] {
                for (role);
                means "In dynamic rendering, the pipeline's rasterizationSamples is the sample count of each {role} attachment.";
                when (let Some(samples) = samples
                    && let Some((slot, view, own)) = case.views(role).find_map(|(slot, view)| Some((slot, view, view.samples.filter(|&own| own != samples)?))));
                let by = match case.pipeline.map(|output| output.samples) {
                    Some(PipelineSamples::Dynamic) => "with vkCmdSetRasterizationSamplesEXT",
                    _ => "in the pipeline",
                };
                let source = match case.is_inherited() {
                    true => "the inherited rasterizationSamples".into(),
                    false => format!("the image of {} has samples", slot.view_member()),
                };
                about object(view);
                cause "this draw rasterizes with a different sample count from that of {slot}";
                show "rasterizationSamples = {samples}, set {by}", "{source} = {own}";
                help "set rasterizationSamples = {own}: do so {by}, unless it is the attachments that are wrong";
                fix "give the pipeline, or its dynamic state, the sample count of the attachments";
            }
        }

        because "Hardware blends some formats only; integers never, and 32-bit floats not everywhere." {
            rule ["*-blendEnable-04727" | "vkCmdDraw-blendEnable-04727"] {
                means "Dynamic blending is off for each colour attachment whose format cannot be blended.";
                when (blends != 0 && let Some((slot, view)) = case.views(Role::Color).find(|(slot, view)| view.cannot_blend && blends >> slot.1 & 1 != 0));
                let (source, format) = (case.format_source(slot), view.format);
                about object(view);
                cause "blending is on for {slot}, whose format does not support it";
                show "vkCmdSetColorBlendEnableEXT last gave it blendEnable = VK_TRUE", "{source} {format}: no VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT";
                help "set blendEnable = VK_FALSE for it with vkCmdSetColorBlendEnableEXT, or render to a format that can be blended";
            }
        }
    }
}
