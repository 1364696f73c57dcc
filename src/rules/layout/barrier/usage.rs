//! The usage that each layout needs.

use super::CheckBarrier;
use crate::model::{Barrier, BarrierForm, ImageDesc, ImageTraits, UsageNeed};
use crate::registry::format::FormatFacts;
use crate::registry::{Layout as L, Usage};
use crate::rules::rules;

/// The rules do not say which aspect's usage counts, so either does.
#[inline]
pub fn usage_of(image: &ImageDesc) -> Usage {
    image.usage | image.stencil_usage
}

/// Whether no rule here can object.
#[inline]
pub fn suffices(barrier: &Barrier, image: &ImageDesc) -> bool {
    let usage = usage_of(image);
    barrier.old.needed_usage().is_met_by(usage)
        && barrier.new.needed_usage().is_met_by(usage)
        && (barrier.form != BarrierForm::Host || usage.has(Usage::HOST_TRANSFER))
}

/// Where a usage is added.
pub fn members(image: &ImageDesc) -> &'static str {
    match (image.is(ImageTraits::PRESENTABLE), image.is(ImageTraits::HAS_STENCIL_USAGE)) {
        (true, _) => "the swapchain's imageUsage",
        (false, true) => "the image's usage and stencilUsage",
        (false, false) => "the image's usage",
    }
}

pub fn help(image: &ImageDesc, member: &str, needed: UsageNeed) -> String {
    let is_depth_or_stencil = image.format.facts().is_some_and(FormatFacts::is_depth_or_stencil);
    match needed.bits_to_add(usage_of(image), is_depth_or_stencil) {
        Some(bits) => {
            format!("add {bits} to {}, or name a layout for what the image is used for", members(image))
        }
        None if is_depth_or_stencil => {
            format!("give {member} a layout for depth and stencil: this one is for colour images")
        }
        None => format!("give {member} a layout for colour: this one is for depth and stencil images"),
    }
}

fn row(layout: L) -> (L, UsageNeed) {
    (layout, layout.needed_usage())
}

rules! {
    pub fn check(case: &CheckBarrier, image: &ImageDesc) {
        let (barrier, usage) = (case.barrier, usage_of(image));
        let has_layouts = !barrier.ignores_layouts(case.device);

        because "The driver gives an image only the arrangements in memory that its usage calls for." {
            rule [
                "VkImageMemoryBarrier-oldLayout-01208" | "VkImageMemoryBarrier2-oldLayout-01208"
                    | "VkHostImageLayoutTransitionInfo-oldLayout-01208" => row(L::COLOR_ATTACHMENT_OPTIMAL),
                "VkImageMemoryBarrier-oldLayout-01209" | "VkImageMemoryBarrier2-oldLayout-01209"
                    | "VkHostImageLayoutTransitionInfo-oldLayout-01209" => row(L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL),
                "VkImageMemoryBarrier-oldLayout-01210" | "VkImageMemoryBarrier2-oldLayout-01210"
                    | "VkHostImageLayoutTransitionInfo-oldLayout-01210" => row(L::DEPTH_STENCIL_READ_ONLY_OPTIMAL),
                "VkImageMemoryBarrier-oldLayout-01211" | "VkImageMemoryBarrier2-oldLayout-01211"
                    | "VkHostImageLayoutTransitionInfo-oldLayout-01211" => row(L::SHADER_READ_ONLY_OPTIMAL),
                "VkImageMemoryBarrier-oldLayout-01212" | "VkImageMemoryBarrier2-oldLayout-01212"
                    | "VkHostImageLayoutTransitionInfo-oldLayout-01212" => row(L::TRANSFER_SRC_OPTIMAL),
                "VkImageMemoryBarrier-oldLayout-01213" | "VkImageMemoryBarrier2-oldLayout-01213"
                    | "VkHostImageLayoutTransitionInfo-oldLayout-01213" => row(L::TRANSFER_DST_OPTIMAL),
                "VkImageMemoryBarrier-oldLayout-01658" | "VkImageMemoryBarrier2-oldLayout-01658"
                    | "VkHostImageLayoutTransitionInfo-oldLayout-01658" => row(L::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL),
                "VkImageMemoryBarrier-oldLayout-01659" | "VkImageMemoryBarrier2-oldLayout-01659"
                    | "VkHostImageLayoutTransitionInfo-oldLayout-01659" => row(L::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL),
                "VkImageMemoryBarrier-oldLayout-02088" | "VkImageMemoryBarrier2-oldLayout-02088"
                    | "VkHostImageLayoutTransitionInfo-oldLayout-02088" => row(L::FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-04065" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-04065"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-04065" => row(L::DEPTH_READ_ONLY_OPTIMAL),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-04066" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-04066"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-04066" => row(L::DEPTH_ATTACHMENT_OPTIMAL),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-04067" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-04067"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-04067" => row(L::STENCIL_READ_ONLY_OPTIMAL),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-04068" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-04068"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-04068" => row(L::STENCIL_ATTACHMENT_OPTIMAL),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-03938" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-03938"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-03938" => row(L::ATTACHMENT_OPTIMAL),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-03939" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-03939"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-03939" => row(L::READ_ONLY_OPTIMAL),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-07120" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-07120"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-07120" => row(L::VIDEO_DECODE_SRC_KHR),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-07121" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-07121"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-07121" => row(L::VIDEO_DECODE_DST_KHR),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-07122" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-07122"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-07122" => row(L::VIDEO_DECODE_DPB_KHR),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-07123" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-07123"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-07123" => row(L::VIDEO_ENCODE_SRC_KHR),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-07124" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-07124"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-07124" => row(L::VIDEO_ENCODE_DST_KHR),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-07125" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-07125"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-07125" => row(L::VIDEO_ENCODE_DPB_KHR),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-10287" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-10287"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-10287" => row(L::VIDEO_ENCODE_QUANTIZATION_MAP_KHR),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-07006" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-07006"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-07006" => row(L::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT),
                "VkImageMemoryBarrier-srcQueueFamilyIndex-09550" | "VkImageMemoryBarrier2-srcQueueFamilyIndex-09550"
                    | "VkHostImageLayoutTransitionInfo-srcQueueFamilyIndex-09550" => row(L::RENDERING_LOCAL_READ),
            ] {
                for (layout, needed);
                means "An image that is moved to or from {layout} has {needed}.";
                when (has_layouts && !needed.is_met_by(usage) && let Some((member, _)) = case.member_with(&[layout]));
                let help = help(image, member, needed);
                cause "the image lacks the usage that {layout} needs";
                show "{member} = {layout}", "the image has {usage}";
                help "{help}";
                fix "create the image with that usage, or name a layout for what it is used for";
            }
            rule ["VkHostImageLayoutTransitionInfo-image-09055"] {
                means "An image that the host moves has VK_IMAGE_USAGE_HOST_TRANSFER_BIT.";
                when (barrier.form == BarrierForm::Host && !usage.has(Usage::HOST_TRANSFER));
                let members = members(image);
                cause "the image was not created for the host to move";
                show "the image has {usage}";
                help "add VK_IMAGE_USAGE_HOST_TRANSFER_BIT to {members}, or move it with a barrier";
                fix "create the image with VK_IMAGE_USAGE_HOST_TRANSFER_BIT, or move it with a barrier";
            }
        }
    }
}
