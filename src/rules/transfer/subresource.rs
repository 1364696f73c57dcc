//! The aspects, mip and layers of a region.

use super::TransferTarget;
use super::copy::predates_maintenance1;
use crate::model::transfer::{End, ImageBox, Side, TransferKind};
use crate::model::{Abilities, Range, count};
use crate::registry::format::FormatFacts;
use crate::registry::{Aspects, Feature, ImageType};
use crate::rules::rules;
use crate::rules::subresource_range::{overruns, start_help};

const NONE: Aspects = Aspects::EMPTY;

/// The other image of a region, and what the region names of it.
pub type Partner<'a> = Option<(&'a TransferTarget, &'a ImageBox)>;

/// The aspects that a region may name in the image, as near to `given` as can be.
pub fn nearest_aspects(image: &TransferTarget, given: Aspects) -> Aspects {
    let own = match image.format() {
        Some(format) if format.is_multi_planar() => format.plane_aspects(),
        Some(format) => format.aspects,
        None => Aspects::COLOR,
    };
    let kept = if given.has(own) { given & own } else { own };
    let takes_one = image.side.kind.has_memory() || own.has(Aspects::PLANES);
    if takes_one { kept.bits().next().unwrap_or(own) } else { kept }
}

/// The number of layers that the rest of a region asks of `image`, if it has that many.
fn paired_layers(image: &TransferTarget, partner: Partner) -> Option<u32> {
    let (other, given) = partner?;
    let layers = match given.subresource {
        _ if other.desc.image_type == ImageType::TYPE_3D => {
            u32::try_from(given.stop[2].abs_diff(given.start[2])).ok()?
        }
        Range { layers: Range::REMAINING, base_layer, .. } => other.desc.array_layers.checked_sub(base_layer)?,
        Range { layers, .. } => layers,
    };
    (1..=image.desc.array_layers).contains(&layers).then_some(layers)
}

/// Help that gives a region layers which the image has, and as many as its other side has.
fn help_with_layers(image: &TransferTarget, given: &Range, partner: Partner) -> String {
    let (member, total) = (image.side.subresource(), image.desc.array_layers);
    let left = total.checked_sub(given.base_layer).filter(|&left| left != 0).unwrap_or(total);
    let layers = paired_layers(image, partner).unwrap_or(given.layers.min(left).max(1));
    let base_layer = given.base_layer.min(total.saturating_sub(layers));
    let members = [("baseArrayLayer", given.base_layer, base_layer), ("layerCount", given.layers, layers)];
    let changes =
        members.iter().filter(|(_, old, new)| old != new).map(|(name, _, new)| format!("{member}.{name} = {new}"));
    format!("set {}", Vec::from_iter(changes).join(" and "))
}

const USUALLY: &str = "";
const BEFORE_MAINTENANCE1: &str = " Before maintenance1, so does the other image's.";
const BEFORE_MAINTENANCE8: &str = " Without maintenance8, so does the other image's.";

/// Which rule says that a 3D image has one layer.
fn one_layer_rule(device: &Abilities, side: Side) -> Option<&'static str> {
    match side.kind {
        TransferKind::Copy if predates_maintenance1(device) => Some(BEFORE_MAINTENANCE1),
        TransferKind::Blit if !device.has(Feature::Maintenance8) => Some(BEFORE_MAINTENANCE8),
        TransferKind::Resolve if side.end == End::Src => None,
        _ => Some(USUALLY),
    }
}

rules! {
    /// What the struct asks by itself. The images serve the helps.
    pub fn check_alone(device: &Abilities, image: &TransferTarget, given: &Range, partner: Partner) {
        let Range { aspects, layers, .. } = *given;
        let (member, noun, is_allowed) = (image.side.subresource(), image.side.kind.noun(), device.allows(aspects));
        let is_mixed = aspects.has(Aspects::COLOR) && aspects.has(Aspects::DEPTH_STENCIL);
        let is_unreachable = aspects.has(Aspects::METADATA | Aspects::MEMORY_PLANES);

        because "The aspect mask picks the part of each texel that is meant: colour, depth, stencil or one plane." {
            rule ["VkImageSubresourceLayers-aspectMask-parameter"] { is valid_value("aspectMask", device, aspects) }
            rule ["VkImageSubresourceLayers-aspectMask-requiredbitmask" => (NONE, NONE, "an empty aspect mask"),
                "VkImageSubresourceLayers-aspectMask-00167" => (Aspects::COLOR, Aspects::DEPTH_STENCIL, "colour together with depth or stencil"),
                "VkImageSubresourceLayers-aspectMask-00168" => (Aspects::METADATA, Aspects::METADATA, "a sparse image's metadata"),
                "VkImageSubresourceLayers-aspectMask-02247" => (Aspects::MEMORY_PLANES, Aspects::MEMORY_PLANES, "a memory plane")] {
                for (one, other, what);
                means "A region cannot name {what}.";
                when (is_allowed && if one == NONE { aspects.is_empty() } else { aspects.has(one) && aspects.has(other) });
                let nearest = nearest_aspects(image, aspects);
                about image.object;
                cause "this {noun} names {what}";
                show "{member}.aspectMask = {aspects}";
                help "set {member}.aspectMask = {nearest}";
                fix "give aspectMask the colour, depth, stencil or plane bit that the format has";
            }
            rule ["VkBufferImageCopy-aspectMask-09103" | "VkBufferImageCopy2-aspectMask-09103"
                | "VkMemoryToImageCopy-aspectMask-09103" | "VkImageToMemoryCopy-aspectMask-09103"] {
                means "A copy to or from memory takes one aspect in each region.";
                when (image.side.kind.has_memory() && aspects.0.count_ones() > 1 && is_allowed && !is_mixed && !is_unreachable);
                let nearest = nearest_aspects(image, aspects);
                cause "this copy names several aspects in one region, but memory holds each of them apart";
                show "{member}.aspectMask = {aspects}";
                help "set {member}.aspectMask = {nearest}: each further aspect takes a region of its own";
                fix "use a region for each aspect";
            }
        }

        because "A region of no layers does nothing, and older drivers take the count as it stands." {
            rule ["VkImageSubresourceLayers-layerCount-01700"] {
                means "A region has at least one layer.";
                when (layers == 0);
                let help = help_with_layers(image, given, partner);
                cause "this {noun} covers no layers";
                show "{member}.layerCount = 0";
                help "{help}";
                fix "give layerCount the number of layers, which is 1 for an image that is no array";
            }
            rule ["VkImageSubresourceLayers-layerCount-09243"] {
                means "A region's layerCount can be VK_REMAINING_ARRAY_LAYERS only with maintenance5.";
                when (layers == Range::REMAINING && !device.has(Feature::Maintenance5));
                let (help, feature) = (help_with_layers(image, given, partner), Feature::Maintenance5);
                cause "this {noun} uses VK_REMAINING_ARRAY_LAYERS, which needs the maintenance5 feature";
                show "{member}.layerCount = VK_REMAINING_ARRAY_LAYERS";
                help "{help}, or enable {feature}";
                fix "give the number of layers, or enable maintenance5";
            }
        }
    }

    pub fn check_aspects(image: &TransferTarget, facts: &FormatFacts, aspects: Aspects) {
        let (member, noun, format) = (image.side.subresource(), image.side.kind.noun(), facts.format);
        let goes_by_plane = facts.is_multi_planar() && !matches!(image.side.kind, TransferKind::Blit | TransferKind::Resolve);

        because "The driver looks the aspect up in the image, and one that is not there has no memory." {
            rule ["vkCmdCopyImage-aspectMask-00142" | "vkCmdCopyImage-aspectMask-00143"
                | "VkCopyImageInfo2-aspectMask-00142" | "VkCopyImageInfo2-aspectMask-00143"
                | "vkCmdCopyBufferToImage-imageSubresource-09105" | "vkCmdCopyImageToBuffer-imageSubresource-09105"
                | "VkCopyBufferToImageInfo2-imageSubresource-09105"
                | "VkCopyImageToBufferInfo2-imageSubresource-09105" | "VkCopyMemoryToImageInfo-imageSubresource-09105"
                | "VkCopyImageToMemoryInfo-imageSubresource-09105" | "VkCopyImageToImageInfo-srcSubresource-09105"
                | "VkCopyImageToImageInfo-dstSubresource-09105" | "vkCmdBlitImage-aspectMask-00241"
                | "vkCmdBlitImage-aspectMask-00242" | "VkBlitImageInfo2-aspectMask-00241"
                | "VkBlitImageInfo2-aspectMask-00242" | "vkCmdResolveImage-srcSubresource-11800"
                | "vkCmdResolveImage-dstSubresource-11801" | "VkResolveImageInfo2-srcSubresource-11800"
                | "VkResolveImageInfo2-dstSubresource-11801"] {
                means "A region names only aspects that the image's format has.";
                when (!goes_by_plane && !facts.aspects.has_all(aspects));
                let (missing, nearest) = (aspects.without(facts.aspects), nearest_aspects(image, aspects));
                let help = match image.side.kind == TransferKind::Resolve && nearest != Aspects::COLOR {
                    true => "name the format's own aspects: depth and stencil are resolved by a render pass, or by vkCmdResolveImage2 with maintenance10".into(),
                    false => format!("set {member}.aspectMask = {nearest}"),
                };
                about image.object;
                cause "this {noun} names {missing}, which {format} does not have";
                show "{member}.aspectMask = {aspects}";
                help "{help}";
                fix "name the colour, depth or stencil aspect, as the format has";
            }
            rule ["vkCmdCopyImage-srcImage-08713" | "vkCmdCopyImage-dstImage-08714"
                | "VkCopyImageInfo2-srcImage-08713" | "VkCopyImageInfo2-dstImage-08714"
                | "vkCmdCopyBufferToImage-dstImage-07981" | "vkCmdCopyImageToBuffer-srcImage-07981"
                | "VkCopyBufferToImageInfo2-dstImage-07981" | "VkCopyImageToBufferInfo2-srcImage-07981"
                | "VkCopyMemoryToImageInfo-dstImage-07981" | "VkCopyImageToMemoryInfo-srcImage-07981"
                | "VkCopyImageToImageInfo-srcImage-07981" | "VkCopyImageToImageInfo-dstImage-07981"] {
                means "A multi-planar image is copied by one of its planes in each region.";
                when (goes_by_plane && facts.plane(aspects).is_none());
                let (planes, nearest) = (facts.planes.len(), nearest_aspects(image, aspects));
                about image.object;
                cause "this copy does not name exactly one of the {planes} planes of {format}";
                show "{member}.aspectMask = {aspects}";
                help "set {member}.aspectMask = {nearest}: each plane takes a region of its own";
                fix "use a region for each plane, with that plane's bit alone";
            }
        }
    }

    pub fn check_mip_and_layers(device: &Abilities, image: &TransferTarget, given: &Range, partner: Partner) {
        let Range { base_mip: mip, base_layer, layers, .. } = *given;
        let (member, noun, verb) = (image.side.subresource(), image.side.kind.noun(), image.side.verb());
        let (image_mips, image_layers) = (image.desc.mip_levels, image.desc.array_layers);
        let one_layer = one_layer_rule(device, image.side).filter(|_| image.desc.image_type == ImageType::TYPE_3D);

        because "A region that leaves the image reads or overwrites memory that is not the image's." {
            rule ["vkCmdCopyImage-srcSubresource-07967" | "vkCmdCopyImage-dstSubresource-07967"
                | "VkCopyImageInfo2-srcSubresource-07967" | "VkCopyImageInfo2-dstSubresource-07967"
                | "vkCmdCopyBufferToImage-imageSubresource-07967" | "vkCmdCopyImageToBuffer-imageSubresource-07967"
                | "VkCopyBufferToImageInfo2-imageSubresource-07967"
                | "VkCopyImageToBufferInfo2-imageSubresource-07967" | "VkCopyMemoryToImageInfo-imageSubresource-07967"
                | "VkCopyImageToMemoryInfo-imageSubresource-07967" | "VkCopyImageToImageInfo-srcSubresource-07967"
                | "VkCopyImageToImageInfo-dstSubresource-07967" | "vkCmdBlitImage-srcSubresource-01705"
                | "vkCmdBlitImage-dstSubresource-01706" | "VkBlitImageInfo2-srcSubresource-01705"
                | "VkBlitImageInfo2-dstSubresource-01706" | "vkCmdResolveImage-srcSubresource-01709"
                | "vkCmdResolveImage-dstSubresource-01710" | "VkResolveImageInfo2-srcSubresource-01709"
                | "VkResolveImageInfo2-dstSubresource-01710"] {
                means "A region's mip is one that the image has.";
                when (mip >= image_mips);
                let (total, help) = (count(image_mips, "mip"), start_help(&format!("{member}.mipLevel"), image_mips));
                about image.object;
                cause "this {noun} {verb} mip {mip}, but the image has {total}";
                show "{member}.mipLevel = {mip}";
                help "{help}";
                fix "keep mipLevel below the image's mipLevels";
            }
            rule ["vkCmdCopyImage-srcSubresource-07968" | "vkCmdCopyImage-dstSubresource-07968"
                | "VkCopyImageInfo2-srcSubresource-07968" | "VkCopyImageInfo2-dstSubresource-07968"
                | "vkCmdCopyBufferToImage-imageSubresource-07968" | "vkCmdCopyImageToBuffer-imageSubresource-07968"
                | "VkCopyBufferToImageInfo2-imageSubresource-07968"
                | "VkCopyImageToBufferInfo2-imageSubresource-07968" | "VkCopyMemoryToImageInfo-imageSubresource-07968"
                | "VkCopyImageToMemoryInfo-imageSubresource-07968" | "VkCopyImageToImageInfo-srcSubresource-07968"
                | "VkCopyImageToImageInfo-dstSubresource-07968" | "vkCmdBlitImage-srcSubresource-01707"
                | "vkCmdBlitImage-dstSubresource-01708" | "VkBlitImageInfo2-srcSubresource-01707"
                | "VkBlitImageInfo2-dstSubresource-01708" | "vkCmdResolveImage-srcSubresource-01711"
                | "vkCmdResolveImage-dstSubresource-01712" | "VkResolveImageInfo2-srcSubresource-01711"
                | "VkResolveImageInfo2-dstSubresource-01712"] {
                means "A region's layers are ones that the image has.";
                when (one_layer.is_none() && layers != Range::REMAINING
                    && (base_layer >= image_layers || overruns(base_layer, layers, image_layers)));
                let (total, last) = (count(image_layers, "layer"), u64::from(base_layer) + u64::from(layers) - 1);
                let help = help_with_layers(image, given, partner);
                about image.object;
                cause "this {noun} {verb} up to layer {last}, but the image has {total}";
                show "{member}.baseArrayLayer = {base_layer}, layerCount = {layers}";
                help "{help}";
                fix "keep baseArrayLayer + layerCount within the image's arrayLayers";
            }
        }

        because "A 3D image has one layer. Its slices are chosen by z." {
            rule ["vkCmdCopyImage-srcImage-04443" | "vkCmdCopyImage-dstImage-04444"
                | "VkCopyImageInfo2-srcImage-04443" | "VkCopyImageInfo2-dstImage-04444"
                | "vkCmdCopyBufferToImage-dstImage-07983" | "vkCmdCopyImageToBuffer-srcImage-07983"
                | "VkCopyBufferToImageInfo2-dstImage-07983" | "VkCopyImageToBufferInfo2-srcImage-07983"
                | "VkCopyMemoryToImageInfo-dstImage-07983" | "VkCopyImageToMemoryInfo-srcImage-07983"
                | "VkCopyImageToImageInfo-srcImage-07983" | "VkCopyImageToImageInfo-dstImage-07983"
                | "vkCmdBlitImage-maintenance8-10207" | "vkCmdBlitImage-maintenance8-10208"
                | "VkBlitImageInfo2-maintenance8-10207" | "VkBlitImageInfo2-maintenance8-10208"
                | "vkCmdResolveImage-srcImage-04447" | "VkResolveImageInfo2-srcImage-04447" => (USUALLY),
                "vkCmdCopyImage-apiVersion-07932" | "VkCopyImageInfo2-apiVersion-07932" => (BEFORE_MAINTENANCE1),
                "vkCmdBlitImage-srcImage-00240" | "VkBlitImageInfo2-srcImage-00240" => (BEFORE_MAINTENANCE8)] {
                for (rule);
                means "A region of a 3D image names its one layer.{rule}";
                when (one_layer == Some(rule) && (base_layer != 0 || !matches!(layers, 1 | Range::REMAINING)));
                about image.object;
                cause "this {noun} names layers of a 3D image, whose slices are chosen by z";
                show "{member}.baseArrayLayer = {base_layer}, layerCount = {layers}";
                help "set {member}.baseArrayLayer = 0 and {member}.layerCount = 1";
                fix "set baseArrayLayer = 0 and layerCount = 1, and choose slices by the offset's z and the depth";
            }
        }
    }
}
