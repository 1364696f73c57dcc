//! What only clears ask.

use super::{CheckTransfer, TransferTarget};
use crate::model::transfer::TransferKind;
use crate::model::{ImageDesc, Range, count};
use crate::registry::Aspects;
use crate::registry::format::FormatFacts;
use crate::rules::rules;
use crate::rules::subresource_range::{overruns, start_help};

rules! {
    pub fn check_format(case: &CheckTransfer, image: &TransferTarget, facts: &FormatFacts) {
        let (is_color, format) = (image.side.kind == TransferKind::ClearColor, facts.format);

        because "A clear value is converted to one texel, and each command takes its own kind of value." {
            rule ["vkCmdClearColorImage-image-00007"] {
                means "vkCmdClearColorImage does not clear a compressed or depth/stencil format.";
                when (is_color && (facts.is_compressed() || facts.is_depth_or_stencil()));
                let (kind, help) = match facts.is_compressed() {
                    true => ("compressed", "copy blocks of the colour that you want from a buffer"),
                    false => ("depth/stencil", "call vkCmdClearDepthStencilImage"),
                };
                cause "this colour clear is of a {kind} image";
                show "image was created with format = {format}";
                help "{help}";
                fix "call vkCmdClearDepthStencilImage for depth and stencil, and fill a compressed image from a buffer";
            }
            rule ["vkCmdClearColorImage-image-01545"] {
                means "A Y'CbCr format is not cleared.";
                when (is_color && facts.needs_conversion && !case.device.samples_without_conversion(format));
                cause "this clear is of a Y'CbCr image";
                show "image was created with format = {format}";
                help "fill the image from a buffer, with vkCmdCopyBufferToImage";
            }
            rule ["vkCmdClearColorImage-image-09678"] {
                means "A format of 64-bit components is cleared only if it has just red, or red and green.";
                when (is_color && facts.bits[2] == 64);
                cause "a clear colour has 16 bytes, too few for a texel of this image";
                show "image was created with format = {format}";
                help "fill the image from a buffer, with vkCmdCopyBufferToImage";
            }
            rule ["vkCmdClearDepthStencilImage-image-00014"] {
                means "vkCmdClearDepthStencilImage clears only depth/stencil formats.";
                when (!is_color && !facts.is_depth_or_stencil());
                cause "this depth/stencil clear is of a colour image";
                show "image was created with format = {format}";
                help "call vkCmdClearColorImage";
            }
        }
    }

    pub fn check_range(case: &CheckTransfer, image: &ImageDesc, range: &Range) {
        let Range { aspects, base_mip, mips, base_layer, layers } = *range;
        let (image_mips, image_layers, format) = (image.mip_levels, image.array_layers, image.format);
        let own = format.facts().map(|facts| facts.aspects).filter(|own| !own.is_empty() && case.device.understands(aspects));
        let cleared = if case.kind() == TransferKind::ClearColor { Aspects::COLOR } else { Aspects::DEPTH_STENCIL };

        because "The driver looks the aspect up in the image, and one that is not there has no memory." {
            rule ["vkCmdClearColorImage-aspectMask-02498" | "vkCmdClearDepthStencilImage-aspectMask-02824"] {
                means "A range names only the aspects that its command clears.";
                when (let Some(own) = own && !cleared.has_all(aspects));
                let others = aspects.without(cleared);
                cause "this command does not clear {others}";
                show "aspectMask = {aspects}";
                help "set aspectMask = {own}";
                fix "name colour alone for vkCmdClearColorImage, and depth or stencil for vkCmdClearDepthStencilImage";
            }
            rule ["vkCmdClearDepthStencilImage-image-02826" => (Aspects::DEPTH),
                "vkCmdClearDepthStencilImage-image-02825" => (Aspects::STENCIL)] {
                for (aspect);
                means "A range names {aspect} only if the format has it.";
                when (let Some(own) = own && cleared.has_all(aspects) && aspects.without(own).has(aspect));
                cause "this clear names {aspect}, which {format} does not have";
                show "aspectMask = {aspects}";
                help "set aspectMask = {own}";
                fix "take {aspect} out of aspectMask";
            }
        }

        because "A range that leaves the image overwrites memory that is not the image's." {
            rule ["vkCmdClearColorImage-baseMipLevel-01470"
                | "vkCmdClearDepthStencilImage-baseMipLevel-01474" => ("baseMipLevel", "mip"),
                "vkCmdClearColorImage-baseArrayLayer-01472"
                | "vkCmdClearDepthStencilImage-baseArrayLayer-01476" => ("baseArrayLayer", "layer")] {
                for (member, noun);
                means "The range's first {noun} is one that the image has.";
                when (let (first, total) = if noun == "mip" { (base_mip, image_mips) } else { (base_layer, image_layers) }
                    && first >= total);
                let (all, help) = (count(total, noun), start_help(member, total));
                cause "this clear starts at {noun} {first}, but the image has {all}";
                show "{member} = {first}";
                help "{help}";
                fix "keep {member} below the image's number of {noun}s";
            }
            rule ["vkCmdClearColorImage-pRanges-01692" | "vkCmdClearDepthStencilImage-pRanges-01694"] {
                means "The range's last mip is one that the image has.";
                when (overruns(base_mip, mips, image_mips));
                let (total, left) = (count(image_mips, "mip"), image_mips - base_mip);
                cause "this clear runs past the end of the image's {total}";
                show "baseMipLevel = {base_mip}, levelCount = {mips}";
                help "set levelCount = {left}, or VK_REMAINING_MIP_LEVELS";
                fix "keep baseMipLevel + levelCount within the image's mipLevels, or use VK_REMAINING_MIP_LEVELS";
            }
            rule ["vkCmdClearColorImage-pRanges-01693" | "vkCmdClearDepthStencilImage-pRanges-01695"] {
                means "The range's last layer is one that the image has.";
                when (overruns(base_layer, layers, image_layers));
                let (total, left) = (count(image_layers, "layer"), image_layers - base_layer);
                cause "this clear runs past the end of the image's {total}";
                show "baseArrayLayer = {base_layer}, layerCount = {layers}";
                help "set layerCount = {left}, or VK_REMAINING_ARRAY_LAYERS";
                fix "keep baseArrayLayer + layerCount within the image's arrayLayers, or use VK_REMAINING_ARRAY_LAYERS";
            }
        }
    }
}
