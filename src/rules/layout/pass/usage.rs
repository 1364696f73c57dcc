//! The usage that an attachment needs for the layouts that its render pass names.

use crate::model::{ImageDesc, NamedLayout, UsageNeed};
use crate::registry::{Layout as L, Usage};
use crate::rules::layout::barrier::usage::{help, members, usage_of};
use crate::rules::layout::sets::{AnyOf, BOTH_ASPECTS, COLOR, SEPARATE, STENCIL};
use crate::rules::rules;

const FEEDBACK_LOOP: L = L::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT;

/// The first of the layouts stands for all.
#[inline]
fn row(layouts: AnyOf) -> (AnyOf, UsageNeed, bool) {
    (layouts, layouts.0[0].needed_usage(), false)
}

#[inline]
fn stencil_row(layouts: AnyOf) -> (AnyOf, UsageNeed, bool) {
    (layouts, layouts.0[0].needed_usage(), true)
}

rules! {
    pub fn check(named: NamedLayout, image: &ImageDesc) {
        let (NamedLayout { member, layout, attachment, .. }, usage) = (named, usage_of(image));

        because "The driver gives an image only the arrangements in memory that its usage calls for. Viewfinder goes by the image's usage, even where the view has less." {
            rule [
                "vkCmdBeginRenderPass-initialLayout-00895" | "vkCmdBeginRenderPass2-initialLayout-03094" => row(COLOR),
                "vkCmdBeginRenderPass-initialLayout-01758" | "vkCmdBeginRenderPass2-initialLayout-03096" => row(BOTH_ASPECTS),
                "vkCmdBeginRenderPass-initialLayout-02842" | "vkCmdBeginRenderPass2-initialLayout-02844" => row(SEPARATE),
                "vkCmdBeginRenderPass-stencilInitialLayout-02843" | "vkCmdBeginRenderPass2-stencilInitialLayout-02845" => stencil_row(STENCIL),
                "vkCmdBeginRenderPass-initialLayout-00897" | "vkCmdBeginRenderPass2-initialLayout-03097" => row(AnyOf(&[L::SHADER_READ_ONLY_OPTIMAL])),
                "vkCmdBeginRenderPass-initialLayout-00898" | "vkCmdBeginRenderPass2-initialLayout-03098" => row(AnyOf(&[L::TRANSFER_SRC_OPTIMAL])),
                "vkCmdBeginRenderPass-initialLayout-00899" | "vkCmdBeginRenderPass2-initialLayout-03099" => row(AnyOf(&[L::TRANSFER_DST_OPTIMAL])),
                "vkCmdBeginRenderPass-initialLayout-07000" | "vkCmdBeginRenderPass2-initialLayout-07002" => row(AnyOf(&[FEEDBACK_LOOP])),
                "vkCmdBeginRenderPass-initialLayout-09537" | "vkCmdBeginRenderPass2-initialLayout-09538" => row(AnyOf(&[L::RENDERING_LOCAL_READ])),
            ] {
                for (layouts, needed, is_stencil);
                means "An attachment has {needed} if its render pass gives it one of: {layouts}.";
                // The feedback loop's own bit has the next rule.
                when (layouts.0.contains(&layout) && member.is_stencil() == is_stencil
                    && !needed.is_met_by(usage | Usage::ATTACHMENT_FEEDBACK_LOOP_EXT));
                let (place, help) = (named.place(), help(image, "the attachment", needed));
                cause "the image of attachment {attachment} lacks the usage that {layout} needs";
                show "the render pass has {member} = {layout} in {place}", "the image has {usage}";
                help "{help}";
                fix "create the image with that usage, or name a layout for what it is used for";
            }
            rule ["vkCmdBeginRenderPass-initialLayout-07001" | "vkCmdBeginRenderPass2-initialLayout-07003"] {
                means "An attachment has VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT if its render pass gives it the feedback loop layout.";
                when (layout == FEEDBACK_LOOP && !member.is_stencil() && !usage.has(Usage::ATTACHMENT_FEEDBACK_LOOP_EXT)
                    && FEEDBACK_LOOP.needed_usage().is_met_by(usage | Usage::ATTACHMENT_FEEDBACK_LOOP_EXT));
                let (place, members) = (named.place(), members(image));
                cause "the image of attachment {attachment} was not created for feedback loops";
                show "the render pass has {member} = {layout} in {place}", "the image has {usage}";
                help "add VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT to {members}";
                fix "create the image with VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT";
            }
        }
    }
}
