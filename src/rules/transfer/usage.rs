//! The usage and the format features that an image needs for its part in a transfer.

use super::TransferTarget;
use crate::model::transfer::{Side, TransferKind};
use crate::model::{Abilities, ImageTraits};
use crate::registry::{Aspects, Extension, FormatFeatures as Can, Needs, Usage, Version};
use crate::rules::rules;

/// Before this, every format could be transferred, and none said so.
const TRANSFER_FEATURES: Needs = Needs::core_or(Version::V1_1, &[Extension::KHR_maintenance1]);

/// Which of the rules on usage an image breaks. Only some commands have rules of their own for stencil.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lack {
    Usage,
    StencilWithSharedUsage,
    StencilWithOwnUsage,
}

fn needed_usage(side: Side) -> Usage {
    if side.kind.is_on_host() { Usage::HOST_TRANSFER } else { side.end.pick(Usage::TRANSFER_SRC, Usage::TRANSFER_DST) }
}

#[inline]
fn lack(image: &TransferTarget, needed: Usage) -> Option<Lack> {
    let TransferTarget { side: Side { kind, .. }, ref desc, aspects, .. } = *image;
    let (has_usage, has_own) = (desc.usage.has(needed), desc.is(ImageTraits::HAS_STENCIL_USAGE));
    let tells_apart = kind == TransferKind::ClearDepthStencil || kind.is_on_host();
    let is_beyond_stencil =
        if kind == TransferKind::ClearDepthStencil { aspects.has(Aspects::DEPTH) } else { aspects != Aspects::STENCIL };
    let lack = if !has_usage && is_beyond_stencil {
        Lack::Usage
    } else if !aspects.has(Aspects::STENCIL) || desc.stencil_usage.has(needed) {
        return None;
    } else if has_own && (tells_apart || kind == TransferKind::Copy) {
        Lack::StencilWithOwnUsage
    } else if has_usage {
        return None;
    } else if tells_apart {
        Lack::StencilWithSharedUsage
    } else {
        Lack::Usage
    };
    // A struct newer than the registry may have given it any usage.
    (!desc.is(ImageTraits::HAS_UNKNOWN_STRUCT)).then_some(lack)
}

#[inline]
fn needed_feature(device: &Abilities, side: Side) -> Option<Can> {
    match side.kind {
        TransferKind::Blit => Some(side.end.pick(Can::BLIT_SRC, Can::BLIT_DST)),
        kind if kind.is_on_host() || !device.meets(&TRANSFER_FEATURES) => None,
        _ => Some(side.end.pick(Can::TRANSFER_SRC, Can::TRANSFER_DST)),
    }
}

rules! {
    pub fn check(image: &TransferTarget) {
        let TransferTarget { side, object, ref desc, .. } = *image;
        let (name, noun, verb, needed) = (side.image(), side.kind.noun(), side.verb(), needed_usage(side));
        let (lack, usage, stencil_usage) = (lack(image, needed), desc.usage, desc.stencil_usage);

        because "The driver chooses how to store an image from its usage, and may choose a way that transfers cannot reach." {
            rule ["vkCmdClearColorImage-image-00002" | "vkCmdClearDepthStencilImage-pRanges-02660"
                | "vkCmdCopyImage-aspect-06662" | "vkCmdCopyImage-aspect-06663" | "VkCopyImageInfo2-aspect-06662"
                | "VkCopyImageInfo2-aspect-06663" | "vkCmdCopyBufferToImage-dstImage-00177"
                | "VkCopyBufferToImageInfo2-dstImage-00177" | "vkCmdCopyImageToBuffer-srcImage-00186"
                | "VkCopyImageToBufferInfo2-srcImage-00186" | "VkCopyMemoryToImageInfo-dstImage-09113"
                | "VkCopyImageToMemoryInfo-srcImage-09113" | "VkCopyImageToImageInfo-srcImage-09113"
                | "VkCopyImageToImageInfo-dstImage-09113" | "vkCmdBlitImage-srcImage-00219"
                | "vkCmdBlitImage-dstImage-00224" | "VkBlitImageInfo2-srcImage-00219"
                | "VkBlitImageInfo2-dstImage-00224" | "vkCmdResolveImage-srcImage-06762"
                | "vkCmdResolveImage-dstImage-06764" | "VkResolveImageInfo2-srcImage-06762"
                | "VkResolveImageInfo2-dstImage-06764"] {
                means "An image was created with the usage for its part in the transfer.";
                when (lack == Some(Lack::Usage));
                about object;
                cause "this {noun} {verb} an image that was created without {needed}";
                show "{name} was created with usage = {usage}";
                help "add {needed} to {name}'s usage";
                fix "add VK_IMAGE_USAGE_TRANSFER_SRC_BIT, VK_IMAGE_USAGE_TRANSFER_DST_BIT or VK_IMAGE_USAGE_HOST_TRANSFER_BIT to the image's usage";
            }
            rule ["vkCmdClearDepthStencilImage-pRanges-02659" | "VkCopyMemoryToImageInfo-dstImage-09111"
                | "VkCopyImageToMemoryInfo-srcImage-09111" | "VkCopyImageToImageInfo-srcImage-09111"
                | "VkCopyImageToImageInfo-dstImage-09111"] {
                means "Stencil that has no usage of its own is transferred only if the image's usage allows it.";
                when (lack == Some(Lack::StencilWithSharedUsage));
                about object;
                cause "this {noun} {verb} the stencil of an image that was created without {needed}";
                show "{name} was created with usage = {usage}";
                help "add {needed} to {name}'s usage";
                fix "add VK_IMAGE_USAGE_TRANSFER_DST_BIT, or for the host VK_IMAGE_USAGE_HOST_TRANSFER_BIT, to the image's usage";
            }
            rule ["vkCmdClearDepthStencilImage-pRanges-02658" | "vkCmdCopyImage-aspect-06664"
                | "vkCmdCopyImage-aspect-06665" | "VkCopyImageInfo2-aspect-06664" | "VkCopyImageInfo2-aspect-06665"
                | "VkCopyMemoryToImageInfo-dstImage-09112" | "VkCopyImageToMemoryInfo-srcImage-09112"
                | "VkCopyImageToImageInfo-srcImage-09112" | "VkCopyImageToImageInfo-dstImage-09112"] {
                means "Stencil that has a usage of its own is transferred only if that allows it.";
                when (lack == Some(Lack::StencilWithOwnUsage));
                about object;
                cause "this {noun} {verb} stencil whose own usage lacks {needed}";
                show "{name} was created with stencilUsage = {stencil_usage}";
                help "add {needed} to {name}'s stencilUsage";
                fix "add the usage for this transfer to VkImageStencilUsageCreateInfo::stencilUsage";
            }
        }
    }

    pub fn check_features(device: &Abilities, image: &TransferTarget) {
        let TransferTarget { side, object, ref desc, .. } = *image;
        let (name, noun, verb, format, tiling) = (side.image(), side.kind.noun(), side.verb(), desc.format, desc.tiling);

        because "Each device says what it can do with each format, and for each tiling." {
            rule ["vkCmdClearColorImage-image-01993" | "vkCmdClearDepthStencilImage-image-01994"
                | "vkCmdCopyImage-srcImage-01995" | "vkCmdCopyImage-dstImage-01996"
                | "VkCopyImageInfo2-srcImage-01995" | "VkCopyImageInfo2-dstImage-01996"
                | "vkCmdCopyBufferToImage-dstImage-01997" | "VkCopyBufferToImageInfo2-dstImage-01997"
                | "vkCmdCopyImageToBuffer-srcImage-01998" | "VkCopyImageToBufferInfo2-srcImage-01998"
                | "vkCmdBlitImage-srcImage-01999" | "vkCmdBlitImage-dstImage-02000"
                | "VkBlitImageInfo2-srcImage-01999" | "VkBlitImageInfo2-dstImage-02000"
                | "vkCmdResolveImage-srcImage-06763" | "vkCmdResolveImage-dstImage-06765"
                | "VkResolveImageInfo2-srcImage-06763" | "VkResolveImageInfo2-dstImage-06765"] {
                means "The image's format has the feature for its part in the transfer.";
                when (let Some(needed) = needed_feature(device, side) && image.lacks(needed));
                about object;
                cause "this {noun} {verb} an image whose format lacks {needed}";
                show "{name} was created with format = {format}, tiling = {tiling}";
                help "choose a format and tiling that have this feature: vkGetPhysicalDeviceFormatProperties shows which do";
            }
        }
    }
}
