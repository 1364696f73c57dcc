//! What only blits ask: formats that can be converted into each other, and a filter that the source supports.

use super::{CheckTransfer, TransferTarget};
use crate::model::transfer::Part;
use crate::registry::format::{FormatFacts, Numeric};
use crate::registry::{Feature, Filter, FormatFeatures as Can, ImageType};
use crate::rules::rules;

rules! {
    pub fn check_format(case: &CheckTransfer, image: &TransferTarget, facts: &FormatFacts) {
        let (name, verb, format) = (image.side.image(), image.side.verb(), facts.format);

        because "Y'CbCr values become colours only through a sampler's conversion, which a blit does not have." {
            rule ["vkCmdBlitImage-srcImage-06421" | "vkCmdBlitImage-dstImage-06422"
                | "VkBlitImageInfo2-srcImage-06421" | "VkBlitImageInfo2-dstImage-06422"] {
                means "A Y'CbCr format is not blitted.";
                when (facts.needs_conversion && !case.device.samples_without_conversion(format));
                about image.object;
                cause "this blit {verb} a Y'CbCr image";
                show "{name} was created with format = {format}";
                help "convert it in a shader, or move it unchanged with vkCmdCopyImage";
            }
        }
    }

    pub fn check_formats(src: &FormatFacts, dst: &FormatFacts) {
        let (src_format, dst_format) = (src.format, dst.format);
        let has_depth_stencil = src.is_depth_or_stencil() || dst.is_depth_or_stencil();

        because "A blit converts through floating-point numbers, or else through integers of one kind." {
            rule ["vkCmdBlitImage-srcImage-00229" | "VkBlitImageInfo2-srcImage-00229" => (true, "signed"),
                "vkCmdBlitImage-srcImage-00230" | "VkBlitImageInfo2-srcImage-00230" => (false, "unsigned")] {
                for (is_signed, kind);
                means "A format of {kind} integers is blitted only to or from another.";
                when (let numeric = if is_signed { Numeric::Sint } else { Numeric::Uint }
                    && !has_depth_stencil && (src.numeric == numeric) != (dst.numeric == numeric));
                cause "only one image of this blit holds {kind} integers";
                show "srcImage has {src_format}, and dstImage has {dst_format}";
                help "give both formats the same numeric type, or convert in a shader";
            }
            rule ["vkCmdBlitImage-srcImage-00231" | "VkBlitImageInfo2-srcImage-00231"] {
                means "A depth/stencil format is blitted only to or from the same format.";
                when (has_depth_stencil && src_format != dst_format);
                cause "this blit would convert to or from a depth/stencil format";
                show "srcImage has {src_format}, and dstImage has {dst_format}";
                help "give both the same format, or convert in a shader";
            }
        }
    }

    pub fn check_filter(case: &CheckTransfer, src: &TransferTarget, facts: &FormatFacts) {
        let (filter, format, image_type) = (case.transfer.filter, facts.format, src.desc.image_type);
        let (is_known, is_color) = (case.device.understands(filter), !facts.is_depth_or_stencil());
        let is_cubic = is_known && is_color && filter == Filter::CUBIC_EXT;

        because "A filter blends neighbouring texels, which makes sense, and is built, only for some formats." {
            rule ["vkCmdBlitImage-srcImage-00232" | "VkBlitImageInfo2-srcImage-00232"] {
                means "Depth and stencil are blitted with the nearest filter.";
                when (is_known && !is_color && filter != Filter::NEAREST);
                cause "this blit filters depth or stencil";
                show "filter = {filter}, and srcImage has {format}";
                help "set filter = VK_FILTER_NEAREST";
            }
            rule ["vkCmdBlitImage-filter-02001"
                | "VkBlitImageInfo2-filter-02001" => (Filter::LINEAR, Can::SAMPLED_IMAGE_FILTER_LINEAR),
                "vkCmdBlitImage-filter-02002"
                | "VkBlitImageInfo2-filter-02002" => (Filter::CUBIC_EXT, Can::SAMPLED_IMAGE_FILTER_CUBIC)] {
                for (chosen, needed);
                means "A blit with {chosen} reads a format that has {needed}.";
                when (is_known && is_color && filter == chosen && src.lacks(needed));
                about src.object;
                cause "this blit filters {format}, which lacks {needed}";
                show "filter = {filter}";
                help "set filter = VK_FILTER_NEAREST";
            }
            rule ["vkCmdBlitImage-filter-00237" | "VkBlitImageInfo2-filter-00237"] {
                means "A cubic blit reads a 2D image.";
                when (is_cubic && image_type != ImageType::TYPE_2D);
                about src.object;
                cause "this blit has a cubic filter, but its source is not 2D";
                show "filter = {filter}, and srcImage is {image_type}";
                help "set filter = VK_FILTER_NEAREST";
            }
            rule ["VkBlitImageInfo2-filter-09204"] {
                is needs_feature("Choosing a blit's cubic weights", is_cubic && case.transfer.selects_cubic_weights, case.device, Feature::SelectableCubicWeights)
            }
        }
    }

    pub fn check_aspects(src: &Part, dst: &Part) {
        let (src_aspects, dst_aspects) = (src.aspects, dst.aspects);

        because "Depth and stencil cannot be made from each other." {
            rule ["VkImageBlit-aspectMask-00238" | "VkImageBlit2-aspectMask-00238"
                | "VkResolveImageInfo2-srcSubresource-11802"] {
                means "A blit or resolve names the same aspects of both images.";
                when (src_aspects != dst_aspects);
                cause "this region reads one aspect and writes another";
                show "srcSubresource.aspectMask = {src_aspects}", "dstSubresource.aspectMask = {dst_aspects}";
                help "set dstSubresource.aspectMask = {src_aspects}";
                fix "name the same aspects on both sides";
            }
        }
    }
}
