//! An imageless framebuffer's promises, and the views that are to keep them.

use super::{BeginView, FramebufferPromise, covering};
use crate::model::{Axis, ImageTraits, PassAttachment, PromisedImage, ViewFacts, ViewTraits, list};
use crate::registry::{Samples, ViewType};
use crate::rules::rules;
use crate::rules::used_view::usage_with_origin;

rules! {
    pub fn check_promise(case: &FramebufferPromise, attachment: &PassAttachment) {
        let (index, extent, texel, wanted) = (case.slot.index, case.promised.extent, attachment.rate_texel, case.size.extent);

        because "Each texel of a shading rate attachment governs a tile of the framebuffer, and every tile needs one." {
            rule ["VkFramebufferCreateInfo-flags-04543" => Axis::Width, "VkFramebufferCreateInfo-flags-04544" => Axis::Height] {
                for (axis);
                means "The {axis} promised for a shading rate attachment covers the framebuffer's.";
                when (!case.slot.device.reads_shading_rate_robustly()
                    && let needed = covering(wanted.along(axis).into(), texel.along(axis)) && i64::from(extent.along(axis)) < needed);
                cause "the {axis} of this shading rate attachment does not cover the framebuffer";
                show "pAttachmentImageInfos[{index}]: {extent}, each texel covering {texel}", "the framebuffer is {wanted}";
                help "give it a {axis} of {needed} or more";
                fix "make its {axis} at least the framebuffer's divided by the texel's, rounded up";
            }
        }
    }

    pub fn check(case: &BeginView, promised: &PromisedImage, facts: &ViewFacts) {
        let (index, formats, extent) = (case.slot.index, case.view_formats, facts.extent());
        let (flags, usage, layers) = (facts.image.flags, facts.view.usage, facts.view.range.layers);
        let PromisedImage { flags: promised_flags, usage: promised_usage, extent: promised_extent, layers: promised_layers, .. } = *promised;
        let promised_formats = &promised.view_formats;

        because "The driver prepared the framebuffer for exactly the images that were described when it was created." {
            rule ["VkRenderPassBeginInfo-framebuffer-03209"] {
                means "The attachment's image has the flags that the framebuffer was promised.";
                when (flags != promised_flags && !promised.has_unknown_struct && !facts.image.is(ImageTraits::HAS_UNKNOWN_STRUCT));
                cause "this attachment's image flags are not those promised to the framebuffer";
                show "pAttachments[{index}]: the image's flags = {flags}", "VkFramebufferAttachmentImageInfo::flags = {promised_flags}";
                help "create the framebuffer with flags = {flags} for this attachment";
                fix "give the image's flags in this attachment's VkFramebufferAttachmentImageInfo";
            }
            rule ["VkRenderPassBeginInfo-framebuffer-04627"] {
                means "The attachment's view has the usage that the framebuffer was promised.";
                when (usage != promised_usage && !promised.has_unknown_struct && !facts.view.is(ViewTraits::USAGE_UNSURE));
                let traced_usage = usage_with_origin(facts);
                cause "this attachment's usage is not the one promised to the framebuffer";
                show "pAttachments[{index}]: the view's usage = {traced_usage}", "VkFramebufferAttachmentImageInfo::usage = {promised_usage}";
                help "create the framebuffer with usage = {usage} for this attachment";
                fix "give the view's usage in this attachment's VkFramebufferAttachmentImageInfo";
            }
            rule ["VkRenderPassBeginInfo-framebuffer-03211" => Axis::Width, "VkRenderPassBeginInfo-framebuffer-03212" => Axis::Height] {
                for (axis);
                means "The attachment's mip has the {axis} that the framebuffer was promised.";
                when (extent.along(axis) != promised_extent.along(axis));
                let length = extent.along(axis);
                cause "this attachment's {axis} is not the one promised to the framebuffer";
                show "pAttachments[{index}]: {extent}", "VkFramebufferAttachmentImageInfo has {promised_extent}";
                help "create the framebuffer with {axis} = {length} for this attachment: after a resize it has to be created again";
                fix "create the framebuffer again with the {axis} of the view's mip, also after a resize";
            }
            rule ["VkRenderPassBeginInfo-framebuffer-03213"] {
                means "The attachment's view has the layers that the framebuffer was promised.";
                when (layers != promised_layers && facts.view.view_type != ViewType::TYPE_3D);
                cause "this attachment's layers are not those promised to the framebuffer";
                show "pAttachments[{index}]: layerCount comes to {layers}", "VkFramebufferAttachmentImageInfo::layerCount = {promised_layers}";
                help "create the framebuffer with layerCount = {layers} for this attachment";
                fix "give the view's layerCount in this attachment's VkFramebufferAttachmentImageInfo";
            }
            // A promise always lists a format, so it cannot be held against an image that has no list.
            rule [
                "VkRenderPassBeginInfo-framebuffer-03214" => (false, "as many formats as"),
                "VkRenderPassBeginInfo-framebuffer-03215" => (true, "the same formats as"),
            ] {
                for (same_length, how);
                means "The format list of the attachment's image has {how} the framebuffer was promised.";
                when (!formats.is_empty() && (formats.len() == promised_formats.len()) == same_length
                    && !(same_length && formats.iter().all(|f| promised_formats.contains(f)) && promised_formats.iter().all(|f| formats.contains(f))));
                let (listed, promised) = (list(formats), list(promised_formats));
                cause "this attachment's format list is not the one promised to the framebuffer";
                show "pAttachments[{index}]: the image lists {listed}", "VkFramebufferAttachmentImageInfo::pViewFormats = {promised}";
                help "copy the image's VkImageFormatListCreateInfo::pViewFormats to this attachment's pViewFormats when you create the framebuffer";
            }
        }
    }

    pub fn check_samples(case: &BeginView, attachment: &PassAttachment, facts: &ViewFacts) {
        let (index, rendered, format) = (case.slot.index, attachment.rendered_samples, facts.view.format);

        because "The driver renders to a hidden multisampled image of the attachment's format, which has to be possible." {
            rule ["VkRenderPassAttachmentBeginInfo-pAttachments-07010"] {
                means "A single-sampled attachment that is rendered to multisampled has a format that supports that sample count.";
                when (facts.image.samples == Samples::TYPE_1 && let Some(supported) = case.supported_samples && !supported.has_all(rendered));
                let several = supported.without(Samples::TYPE_1);
                let first = if several.is_empty() { String::new() } else { format!("set rasterizationSamples = {several:#}, or ") };
                cause "this attachment's format does not support the sample count that it is rendered with";
                show "pAttachments[{index}]: {format} supports {supported}", "rasterizationSamples = {rendered}";
                help "{first}use a format that supports the sample count";
                fix "render with a sample count that the format supports, or use another format";
            }
        }
    }
}
