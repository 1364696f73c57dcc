//! What only resolves ask.

use super::{CheckTransfer, TransferTarget};
use crate::model::transfer::{Form, Part, Side};
use crate::registry::format::{FormatFacts, Numeric};
use crate::registry::{Aspects, Feature, FormatFeatures as Can, ResolveModes, Samples, Tiling};
use crate::rules::rules;

const COLOR: Can = Can::of([Can::COLOR_ATTACHMENT, Can::LINEAR_COLOR_ATTACHMENT_NV]);

rules! {
    pub fn check_images(case: &CheckTransfer, src: &TransferTarget, dst: &TransferTarget) {
        let (src_format, format, tiling) = (src.desc.format, dst.desc.format, dst.desc.tiling);
        let may_resolve_depth = case.device.has(Feature::Maintenance10);
        let needs_linear = tiling == Tiling::LINEAR && case.device.has(Feature::LinearColorAttachment);

        because "A resolve only blends each texel's samples into one, which the driver may do by rendering." {
            rule ["vkCmdResolveImage-srcImage-01386" | "VkResolveImageInfo2-srcImage-01386"] {
                means "Both images of a resolve have the same format.";
                when (src_format != format);
                cause "this resolve would convert between formats";
                show "srcImage has {src_format}, and dstImage has {format}";
                help "resolve into an image of the source's format, and convert that with vkCmdBlitImage";
            }
            rule ["vkCmdResolveImage-dstImage-02003"
                | "VkResolveImageInfo2-dstImage-02003" => (false, "a colour attachment", COLOR),
                "vkCmdResolveImage-maintenance10-11799"
                | "VkResolveImageInfo2-maintenance10-11799" => (true, "an attachment", Can::of([COLOR, Can::DEPTH_STENCIL_ATTACHMENT]))] {
                for (of_maintenance10, what, features);
                means "The destination of a resolve has a format that can be {what}.";
                when (may_resolve_depth == of_maintenance10 && !needs_linear && dst.lacks(features));
                let note = if of_maintenance10 { "" } else { ": depth and stencil are resolved by a render pass, or with maintenance10" };
                about dst.object;
                cause "this resolve writes an image whose format cannot be {what}";
                show "dstImage was created with format = {format}, tiling = {tiling}";
                help "choose a format and tiling that can be rendered to{note}";
                fix "choose a format and tiling that can be rendered to";
            }
            rule ["vkCmdResolveImage-linearColorAttachment-06519" | "VkResolveImageInfo2-linearColorAttachment-06519"] {
                means "With linearColorAttachment, a linear destination has a format that can be a linear colour attachment.";
                when (needs_linear && dst.lacks(Can::LINEAR_COLOR_ATTACHMENT_NV));
                about dst.object;
                cause "this resolve writes a linear image whose format lacks VK_FORMAT_FEATURE_2_LINEAR_COLOR_ATTACHMENT_BIT_NV";
                show "dstImage was created with format = {format}, tiling = {tiling}";
                help "resolve into an image with optimal tiling";
            }
        }
    }

    /// `aspects` are those of all the regions.
    pub fn check_mode(case: &CheckTransfer, src: &TransferTarget, facts: &FormatFacts) {
        let (aspects, format, limits) = (src.aspects & facts.aspects, facts.format, &case.device.limits);
        let given = case.transfer.resolve;
        let mode_of = |aspect| given.filter(|_| aspects.has(aspect)).map(|it| if aspect == Aspects::STENCIL { it.stencil_mode } else { it.mode });
        let modes_for = |aspect| match aspect {
            Aspects::DEPTH => limits.depth_resolve_modes,
            Aspects::STENCIL => limits.stencil_resolve_modes,
            _ if facts.numeric.is_integer() => ResolveModes::SAMPLE_ZERO,
            _ => ResolveModes::AVERAGE,
        };
        let is_right = |aspect, mode: ResolveModes| mode.0.is_power_of_two() && modes_for(aspect).has(mode);
        let takes_depth = *case.transfer.form == Form::RESOLVE2 && case.device.has(Feature::Maintenance10);

        because "A resolve blends several samples into one, and has to be told how where there is a choice." {
            rule ["vkCmdResolveImage-srcImage-00257" | "VkResolveImageInfo2-srcImage-00257"] {
                means "The source of a resolve is multisampled.";
                when (src.desc.samples == Samples::TYPE_1);
                about src.object;
                cause "this resolve reads an image with a single sample";
                show "srcImage was created with samples = VK_SAMPLE_COUNT_1_BIT";
                help "call vkCmdCopyImage when there is nothing to resolve";
            }
            rule ["VkResolveImageInfo2-srcImage-10986"] {
                means "A resolve of depth or stencil has a VkResolveImageModeInfoKHR.";
                when (takes_depth && facts.is_depth_or_stencil() && given.is_none());
                cause "this resolve of depth or stencil does not say how to blend the samples";
                show "srcImage has {format}, and pNext has no VkResolveImageModeInfoKHR";
                help "chain a VkResolveImageModeInfoKHR that gives the modes";
            }
            rule ["VkResolveImageInfo2-srcImage-10983" => (Aspects::COLOR, "resolveMode"),
                "VkResolveImageInfo2-srcImage-10987" => (Aspects::DEPTH, "resolveMode"),
                "VkResolveImageInfo2-srcImage-10988" => (Aspects::STENCIL, "stencilResolveMode")] {
                for (aspect, member);
                means "A resolve of {aspect} has a {member}.";
                when (mode_of(aspect) == Some(ResolveModes::EMPTY));
                let first = modes_for(aspect).bits().next().unwrap_or(ResolveModes::SAMPLE_ZERO);
                cause "this resolve of {aspect} has no mode";
                show "{member} = VK_RESOLVE_MODE_NONE";
                help "set {member} = {first}";
                fix "give {member} a mode that suits the format";
            }
            rule ["VkResolveImageInfo2-srcImage-10984" => (Aspects::COLOR, false, "resolveMode", "Colours that are not integers are averaged"),
                "VkResolveImageInfo2-srcImage-10985" => (Aspects::COLOR, true, "resolveMode", "Integer colours are resolved from sample zero"),
                "VkResolveImageInfo2-srcImage-10989" => (Aspects::DEPTH, false, "resolveMode", "Depth is resolved in a mode that the device lists"),
                "VkResolveImageInfo2-srcImage-10990" => (Aspects::STENCIL, false, "stencilResolveMode", "Stencil is resolved in a mode that the device lists")] {
                for (aspect, of_integers, member, summary);
                means "{summary}.";
                when (let Some(mode) = mode_of(aspect)
                    && !mode.is_empty() && !is_right(aspect, mode)
                    && (aspect == Aspects::COLOR && facts.numeric.is_integer()) == of_integers);
                let all = modes_for(aspect);
                let first = all.bits().next().unwrap_or(ResolveModes::SAMPLE_ZERO);
                cause "this resolve of {format} has a mode that it cannot use";
                show "{member} = {mode}", "the modes for {aspect} are {all}";
                help "set {member} = {first}";
                fix "give {member} a mode that suits the format";
            }
            rule ["VkResolveImageInfo2-srcImage-10991"] {
                means "Without independentResolve, depth and stencil are resolved in the same mode.";
                when (let (Some(depth), Some(stencil)) = (mode_of(Aspects::DEPTH), mode_of(Aspects::STENCIL))
                    && depth != stencil && !limits.independent_resolve
                    && is_right(Aspects::DEPTH, depth) && is_right(Aspects::STENCIL, stencil));
                cause "this resolve has different modes for depth and stencil, which the device cannot do";
                show "resolveMode = {depth}, stencilResolveMode = {stencil}", "independentResolve = VK_FALSE";
                help "set resolveMode = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT and stencilResolveMode = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT";
            }
            rule ["VkResolveImageInfo2-pNext-10982"] {
                means "Only a resolve of an sRGB format chooses whether to apply the transfer function.";
                when (given.is_some_and(|it| it.chooses_transfer_function) && facts.numeric != Numeric::Srgb);
                cause "this resolve has a flag about the sRGB transfer function, but its format is not sRGB";
                show "srcImage has {format}";
                help "set flags = 0";
                fix "leave those flags out of VkResolveImageModeInfoKHR";
            }
        }
    }

    pub fn check_aspects(case: &CheckTransfer, side: Side, aspects: Aspects) {
        let (member, is_original) = (side.subresource(), *case.transfer.form == Form::RESOLVE);
        let is_plain = (Aspects::COLOR | Aspects::DEPTH_STENCIL).has_all(aspects);

        because "Resolving depth and stencil came later than resolving colour, and nothing else has samples." {
            rule ["VkImageResolve-aspectMask-10981"] {
                means "vkCmdResolveImage resolves only colour.";
                when (is_original && aspects != Aspects::COLOR);
                cause "this command resolves only colour";
                show "{member}.aspectMask = {aspects}";
                help "name the colour aspect: depth and stencil are resolved by a render pass, or by vkCmdResolveImage2 with maintenance10";
            }
            rule ["vkCmdResolveImage-srcSubresource-11802"] {
                means "A resolve names the same aspects of both images.";
                through "VkImageResolve-aspectMask-10981";
            }
            rule ["VkImageResolve2-aspectMask-10993"] {
                means "vkCmdResolveImage2 resolves only colour, depth and stencil.";
                when (!is_original && !is_plain);
                cause "this command resolves only colour, depth and stencil";
                show "{member}.aspectMask = {aspects}";
                help "name the colour, depth or stencil aspect, as the format has";
            }
            rule ["VkImageResolve2-maintenance10-10994"] {
                means "Resolving depth or stencil needs maintenance10.";
                when (!is_original && is_plain && aspects != Aspects::COLOR && !case.device.has(Feature::Maintenance10));
                cause "this resolve names depth or stencil, which needs the maintenance10 feature";
                show "{member}.aspectMask = {aspects}";
                help "name the colour aspect of a colour image: depth and stencil are resolved by a render pass, or with maintenance10";
            }
        }
    }

    pub fn check_region(case: &CheckTransfer, src: &Part) {
        let aspects = src.aspects;

        because "Some devices store depth and stencil together, and can only resolve them together." {
            rule ["VkResolveImageInfo2-srcImage-10992"] {
                means "Without independentResolveNone, each region resolves both depth and stencil where the format has both.";
                when (aspects != src.format.aspects && src.format.is_depth_or_stencil() && !case.device.limits.independent_resolve_none);
                cause "this resolve leaves out depth or stencil, which the device cannot do";
                show "srcSubresource.aspectMask = {aspects}", "independentResolveNone = VK_FALSE";
                help "name both depth and stencil on both sides";
            }
        }
    }
}
