//! The state that an image must be in, whatever part of it is transferred.

use super::{CheckTransfer, TransferTarget};
use crate::model::transfer::TransferKind;
use crate::model::{Binding, count};
use crate::registry::{ImageFlags, Samples};
use crate::rules::rules;
use crate::rules::unbacked::cause_and_help;

rules! {
    pub fn check(case: &CheckTransfer, image: &TransferTarget) {
        let TransferTarget { side, object, ref desc, binding, .. } = *image;
        let (name, noun, verb) = (side.image(), side.kind.noun(), side.verb());
        let layout = case.transfer.image(side.end).map(|given| given.layout);
        let may_have_samples = match side.kind {
            TransferKind::Resolve => side.end.pick(true, false),
            kind => kind != TransferKind::Blit && !kind.has_memory(),
        };

        because "The driver takes the address of the image's memory when it is given the command." {
            rule ["vkCmdClearColorImage-image-00003" | "vkCmdClearDepthStencilImage-image-00010"
                | "vkCmdCopyImage-srcImage-07966" | "vkCmdCopyImage-dstImage-07966"
                | "VkCopyImageInfo2-srcImage-07966" | "VkCopyImageInfo2-dstImage-07966"
                | "vkCmdCopyBufferToImage-dstImage-07966" | "vkCmdCopyImageToBuffer-srcImage-07966"
                | "VkCopyBufferToImageInfo2-dstImage-07966" | "VkCopyImageToBufferInfo2-srcImage-07966"
                | "VkCopyMemoryToImageInfo-dstImage-07966" | "VkCopyImageToMemoryInfo-srcImage-07966"
                | "VkCopyImageToImageInfo-srcImage-07966" | "VkCopyImageToImageInfo-dstImage-07966"
                | "vkCmdBlitImage-srcImage-00220" | "vkCmdBlitImage-dstImage-00225"
                | "VkBlitImageInfo2-srcImage-00220" | "VkBlitImageInfo2-dstImage-00225"
                | "vkCmdResolveImage-srcImage-00256" | "vkCmdResolveImage-dstImage-00258"
                | "VkResolveImageInfo2-srcImage-00256" | "VkResolveImageInfo2-dstImage-00258"] {
                means "Unless an image is sparse, it is bound to memory, each plane that is transferred included.";
                when (binding != Binding::Backed);
                let (cause, help) = cause_and_help(binding);
                about object;
                cause "{cause}";
                show "{name} is not sparse, so it needs memory before any {noun}";
                help "{help}";
                fix "bind the image first, and free its memory only after its last use";
            }
        }

        because "In other layouts the texels may be compressed or arranged in ways that a transfer does not understand." {
            rule ["vkCmdClearColorImage-imageLayout-01394" | "vkCmdClearDepthStencilImage-imageLayout-00012"
                | "vkCmdCopyImage-srcImageLayout-01917" | "vkCmdCopyImage-dstImageLayout-01395"
                | "VkCopyImageInfo2-srcImageLayout-01917" | "VkCopyImageInfo2-dstImageLayout-01395"
                | "vkCmdCopyBufferToImage-dstImageLayout-01396" | "VkCopyBufferToImageInfo2-dstImageLayout-01396"
                | "vkCmdCopyImageToBuffer-srcImageLayout-01397" | "VkCopyImageToBufferInfo2-srcImageLayout-01397"
                | "vkCmdBlitImage-srcImageLayout-01398" | "vkCmdBlitImage-dstImageLayout-01399"
                | "VkBlitImageInfo2-srcImageLayout-01398" | "VkBlitImageInfo2-dstImageLayout-01399"
                | "vkCmdResolveImage-srcImageLayout-01400" | "vkCmdResolveImage-dstImageLayout-01401"
                | "VkResolveImageInfo2-srcImageLayout-01400" | "VkResolveImageInfo2-dstImageLayout-01401"
                | "VkCopyMemoryToImageInfo-dstImageLayout-09060" | "VkCopyImageToMemoryInfo-srcImageLayout-09065"
                | "VkCopyImageToImageInfo-srcImageLayout-09072" | "VkCopyImageToImageInfo-dstImageLayout-09073"] {
                means "A transfer names the general layout, the one made for its direction, or on the host one that the device lists.";
                when (let Some(layout) = layout
                    && side.takes_layout(case.device, layout) == Some(false)
                    && case.device.understands(layout));
                let best = side.best_layout();
                let reason = match side.kind.is_on_host() {
                    true => side.end.pick("the device does not list in pCopySrcLayouts", "the device does not list in pCopyDstLayouts"),
                    false => "it cannot work with",
                };
                about object;
                cause "this {noun} {verb} an image in {layout}, which {reason}";
                show "{name}Layout = {layout}";
                help "set {name}Layout = {best}: the image has to be moved to that layout first";
                fix "move the image to VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL or VK_IMAGE_LAYOUT_GENERAL, and name that";
            }
        }

        because "How the samples of a texel are stored is the driver's secret, so only a copy or a resolve can read them." {
            rule ["vkCmdCopyBufferToImage-dstImage-07973" | "vkCmdCopyImageToBuffer-srcImage-07973"
                | "VkCopyBufferToImageInfo2-dstImage-07973" | "VkCopyImageToBufferInfo2-srcImage-07973"
                | "VkCopyMemoryToImageInfo-dstImage-07973" | "VkCopyImageToMemoryInfo-srcImage-07973"
                | "vkCmdBlitImage-srcImage-00233" | "vkCmdBlitImage-dstImage-00234"
                | "VkBlitImageInfo2-srcImage-00233" | "VkBlitImageInfo2-dstImage-00234"
                | "vkCmdResolveImage-dstImage-00259" | "VkResolveImageInfo2-dstImage-00259"] {
                means "An image has one sample to be blitted, resolved into, or copied to or from memory.";
                when (!may_have_samples && desc.samples != Samples::TYPE_1);
                let samples = desc.samples;
                let total = count(samples.0, "sample");
                about object;
                cause "this {noun} {verb} an image with {total}";
                show "{name} was created with samples = {samples}";
                help "use a single-sampled image: vkCmdResolveImage makes one from a multisampled one";
            }
        }

        because "A subsampled image holds fewer texels than its size says, and only a sampler made for it can find them." {
            rule ["vkCmdCopyImage-srcImage-07969" | "vkCmdCopyImage-dstImage-07969"
                | "VkCopyImageInfo2-srcImage-07969" | "VkCopyImageInfo2-dstImage-07969"
                | "vkCmdCopyBufferToImage-dstImage-07969" | "vkCmdCopyImageToBuffer-srcImage-07969"
                | "VkCopyBufferToImageInfo2-dstImage-07969" | "VkCopyImageToBufferInfo2-srcImage-07969"
                | "VkCopyMemoryToImageInfo-dstImage-07969" | "VkCopyImageToMemoryInfo-srcImage-07969"
                | "VkCopyImageToImageInfo-srcImage-07969" | "VkCopyImageToImageInfo-dstImage-07969"
                | "vkCmdBlitImage-dstImage-02545" | "VkBlitImageInfo2-dstImage-02545"
                | "vkCmdResolveImage-dstImage-02546" | "VkResolveImageInfo2-dstImage-02546"] {
                means "A subsampled image is not copied, blitted or resolved.";
                when (desc.flags.has(ImageFlags::SUBSAMPLED_EXT) && !side.kind.is_clear());
                about object;
                cause "this {noun} {verb} a subsampled image";
                show "{name} was created with VK_IMAGE_CREATE_SUBSAMPLED_BIT_EXT";
                help "draw with the image into an ordinary one, and transfer that";
            }
        }
    }
}
