//! The layouts that a render pass may name only with a feature.

use super::{FINAL, INITIAL, REFERENCE};
use crate::model::{Abilities, NamedLayout};
use crate::registry::{Feature, Layout as L};
use crate::rules::layout::sets::{self, AnyOf};
use crate::rules::rules;

type Brought = (AnyOf, Feature);

const SEPARATE: Brought = (sets::SEPARATE, Feature::SeparateDepthStencilLayouts);
const ANY_ASPECT: Brought = (AnyOf(&[L::ATTACHMENT_OPTIMAL, L::READ_ONLY_OPTIMAL]), Feature::Synchronization2);
const FEEDBACK: Brought = (AnyOf(&[L::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT]), Feature::AttachmentFeedbackLoopLayout);
const LOCAL_READ: Brought = (AnyOf(&[L::RENDERING_LOCAL_READ]), Feature::DynamicRenderingLocalRead);

fn row<T>(member: T, (layouts, feature): Brought) -> (T, AnyOf, Feature) {
    (member, layouts, feature)
}

rules! {
    pub fn check(device: &Abilities, named: NamedLayout) {
        let layout = named.layout;

        because "A driver prepares for a layout only if the feature that brings it is enabled." {
            rule [
                "VkAttachmentDescription-separateDepthStencilLayouts-03284" | "VkAttachmentDescription2-separateDepthStencilLayouts-03284" => row(INITIAL, SEPARATE),
                "VkAttachmentDescription-separateDepthStencilLayouts-03285" | "VkAttachmentDescription2-separateDepthStencilLayouts-03285" => row(FINAL, SEPARATE),
                "VkAttachmentReference-separateDepthStencilLayouts-03313" | "VkAttachmentReference2-separateDepthStencilLayouts-03313" => row(REFERENCE, SEPARATE),
                "VkAttachmentDescription-synchronization2-06908" | "VkAttachmentDescription2-synchronization2-06908" => row(INITIAL, ANY_ASPECT),
                "VkAttachmentDescription-synchronization2-06909" | "VkAttachmentDescription2-synchronization2-06909" => row(FINAL, ANY_ASPECT),
                "VkAttachmentReference-synchronization2-06910" | "VkAttachmentReference2-synchronization2-06910" => row(REFERENCE, ANY_ASPECT),
                "VkAttachmentDescription-attachmentFeedbackLoopLayout-07309" | "VkAttachmentDescription2-attachmentFeedbackLoopLayout-07309" => row(INITIAL, FEEDBACK),
                "VkAttachmentDescription-attachmentFeedbackLoopLayout-07310" | "VkAttachmentDescription2-attachmentFeedbackLoopLayout-07310" => row(FINAL, FEEDBACK),
                "VkAttachmentReference-attachmentFeedbackLoopLayout-07311" | "VkAttachmentReference2-attachmentFeedbackLoopLayout-07311" => row(REFERENCE, FEEDBACK),
                "VkAttachmentDescription-dynamicRenderingLocalRead-09544" | "VkAttachmentDescription2-dynamicRenderingLocalRead-09544" => row(INITIAL, LOCAL_READ),
                "VkAttachmentDescription-dynamicRenderingLocalRead-09545" | "VkAttachmentDescription2-dynamicRenderingLocalRead-09545" => row(FINAL, LOCAL_READ),
                "VkAttachmentReference-dynamicRenderingLocalRead-09546" | "VkAttachmentReference2-dynamicRenderingLocalRead-09546" => row(REFERENCE, LOCAL_READ),
            ] {
                for (member, layouts, feature);
                means "Without {feature}, an attachment's {member} is none of: {layouts}.";
                when (named.member == member && layouts.0.contains(&layout) && !device.has(feature));
                cause "{layout} needs a feature that is not enabled";
                show "{member} = {layout}";
                help "enable {feature}";
            }
        }
    }
}
