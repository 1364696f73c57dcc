//! What a copy may do on a queue family that is not for graphics.

use super::CheckTransfer;
use super::bounds::members;
use super::refit::help_to_align;
use crate::model::transfer::Part;
use crate::model::{Axis, QueueFamily};
use crate::registry::{Aspects, Feature, FormatFeatures as Can, QueueFlags, Samples};
use crate::rules::rules;

const COMPUTE: QueueFlags = QueueFlags::COMPUTE;
const TRANSFER: QueueFlags = QueueFlags::TRANSFER;

/// The multiple of texels that the family copies along an axis.
#[inline]
fn step(family: &QueueFamily, part: &Part, axis: Axis) -> i64 {
    let unit = if part.format.is_compressed() { part.block(axis) } else { 1 };
    match family.granularity[axis as usize] {
        // Whole mips only.
        0 => part.edge(axis),
        granularity => i64::from(granularity) * unit,
    }
}

/// The axes along which the box misses the family's granularity.
#[inline]
fn off_the_grid(family: &QueueFamily, part: &Part) -> impl Iterator<Item = Axis> {
    Axis::ALL.into_iter().filter(|&axis| {
        let step = step(family, part, axis);
        // Whole blocks are another rule's.
        part.has_axis(axis)
            && step > part.block(axis)
            && (part.start(axis) % step != 0 || (part.length(axis) % step != 0 && part.stop(axis) < part.edge(axis)))
    })
}

rules! {
    /// `partner` is the box in the other image.
    pub fn check(case: &CheckTransfer, family: &QueueFamily, part: &Part, partner: Option<&Part>) {
        let (flags, aspects, member, verb) = (family.flags, part.aspects, part.side.subresource(), part.side.verb());
        let is_special = aspects.has(Aspects::DEPTH_STENCIL) && !flags.has(QueueFlags::GRAPHICS);
        let is_multisampled = part.image.samples != Samples::TYPE_1 && partner.is_some();
        // Memory and colour images both hold plain values.
        let is_converted = is_special && !is_multisampled && partner.is_none_or(|other| other.aspects == Aspects::COLOR);
        let may_convert = case.device.has(Feature::Maintenance10);
        let ability = if flags.has(COMPUTE) { COMPUTE } else { flags & TRANSFER };
        let image = case.images[part.side.end as usize];

        because "A transfer engine may move texels only in whole tiles, whose size its queue family reports." {
            rule ["vkCmdCopyImage-srcOffset-01783" | "vkCmdCopyImage-dstOffset-01784"
                | "VkCopyImageInfo2-srcOffset-01783" | "VkCopyImageInfo2-dstOffset-01784"
                | "vkCmdCopyBufferToImage-imageOffset-07738" | "vkCmdCopyBufferToImage2-imageOffset-07738"
                | "vkCmdCopyImageToBuffer-imageOffset-07747" | "vkCmdCopyImageToBuffer2-imageOffset-07747"] {
                means "A region keeps to the queue family's minImageTransferGranularity.";
                when (let Some(axis) = off_the_grid(family, part).next());
                let ([width, height, depth], mip) = (family.granularity, part.describe_mip());
                let help = help_to_align(part, partner, off_the_grid(family, part), &|part, axis| step(family, part, axis));
                let (members, step) = (members(part, axis), step(family, part, axis));
                let limit = if width == 0 { "whole mips only".into() } else { format!("in steps of {step} texels in {axis}") };
                cause "this command buffer's queue family copies {limit}";
                show "{members}", "minImageTransferGranularity = ({width}, {height}, {depth}); {mip}";
                help "{help}: a graphics or compute queue has no such limit";
                fix "align the region to the granularity, or copy on a graphics or compute queue";
            }
        }

        because "Depth and stencil are often stored compressed, and may take the graphics hardware to read or write." {
            rule ["vkCmdCopyImage-commandBuffer-10218" | "vkCmdCopyImage-commandBuffer-10217"
                | "vkCmdCopyImage2-commandBuffer-10218" | "vkCmdCopyImage2-commandBuffer-10217"
                | "vkCmdCopyBufferToImage-commandBuffer-07739" | "vkCmdCopyBufferToImage2-commandBuffer-07739"
                | "vkCmdCopyImageToBuffer-commandBuffer-10216" | "vkCmdCopyImageToBuffer2-commandBuffer-10216"] {
                means "Without maintenance10, only a graphics queue copies depth or stencil to or from memory or colour.";
                when (is_converted && !may_convert);
                cause "this copy {verb} depth or stencil on a queue family without graphics";
                show "{member}.aspectMask = {aspects}", "the command pool's queue family has {flags}";
                help "record the copy for a graphics queue";
            }
            rule ["vkCmdCopyImage-commandBuffer-11786" | "vkCmdCopyImage-commandBuffer-11782"
                | "vkCmdCopyImage2-commandBuffer-11786" | "vkCmdCopyImage2-commandBuffer-11782"
                | "vkCmdCopyBufferToImage-commandBuffer-11778" | "vkCmdCopyBufferToImage2-commandBuffer-11778"
                | "vkCmdCopyImageToBuffer-commandBuffer-11790"
                | "vkCmdCopyImageToBuffer2-commandBuffer-11790" => (Aspects::DEPTH, COMPUTE, Can::DEPTH_COPY_ON_COMPUTE_QUEUE_KHR),
                "vkCmdCopyImage-commandBuffer-11787" | "vkCmdCopyImage-commandBuffer-11783"
                | "vkCmdCopyImage2-commandBuffer-11787" | "vkCmdCopyImage2-commandBuffer-11783"
                | "vkCmdCopyBufferToImage-commandBuffer-11779" | "vkCmdCopyBufferToImage2-commandBuffer-11779"
                | "vkCmdCopyImageToBuffer-commandBuffer-11791"
                | "vkCmdCopyImageToBuffer2-commandBuffer-11791" => (Aspects::DEPTH, TRANSFER, Can::DEPTH_COPY_ON_TRANSFER_QUEUE_KHR),
                "vkCmdCopyImage-commandBuffer-11788" | "vkCmdCopyImage-commandBuffer-11784"
                | "vkCmdCopyImage2-commandBuffer-11788" | "vkCmdCopyImage2-commandBuffer-11784"
                | "vkCmdCopyBufferToImage-commandBuffer-11780" | "vkCmdCopyBufferToImage2-commandBuffer-11780"
                | "vkCmdCopyImageToBuffer-commandBuffer-11792"
                | "vkCmdCopyImageToBuffer2-commandBuffer-11792" => (Aspects::STENCIL, COMPUTE, Can::STENCIL_COPY_ON_COMPUTE_QUEUE_KHR),
                "vkCmdCopyImage-commandBuffer-11789" | "vkCmdCopyImage-commandBuffer-11785"
                | "vkCmdCopyImage2-commandBuffer-11789" | "vkCmdCopyImage2-commandBuffer-11785"
                | "vkCmdCopyBufferToImage-commandBuffer-11781" | "vkCmdCopyBufferToImage2-commandBuffer-11781"
                | "vkCmdCopyImageToBuffer-commandBuffer-11793"
                | "vkCmdCopyImageToBuffer2-commandBuffer-11793" => (Aspects::STENCIL, TRANSFER, Can::STENCIL_COPY_ON_TRANSFER_QUEUE_KHR)] {
                for (aspect, queue, needed);
                means "Where a queue's best ability is {queue}, copying {aspect} to or from memory or colour needs {needed}.";
                when (is_converted && may_convert && (aspects, ability) == (aspect, queue) && image.is_some_and(|image| image.lacks(needed)));
                let format = part.image.format;
                cause "this copy is for a queue family without graphics, and {format} lacks {needed}";
                show "{member}.aspectMask = {aspects}", "the command pool's queue family has {flags}";
                help "record the copy for a graphics queue";
            }
            rule ["vkCmdCopyImage-commandBuffer-12449" | "vkCmdCopyImage2-commandBuffer-12449"] {
                means "Only a graphics queue copies multisampled depth or stencil.";
                when (is_special && is_multisampled);
                cause "this copy {verb} multisampled depth or stencil on a queue family without graphics";
                show "{member}.aspectMask = {aspects}", "the command pool's queue family has {flags}";
                help "record the copy for a graphics queue";
            }
        }
    }
}
