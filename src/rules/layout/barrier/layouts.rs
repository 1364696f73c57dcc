//! The two layouts, whatever the image.

use super::CheckBarrier;
use crate::model::{Abilities, Barrier, BarrierForm, list};
use crate::registry::{Feature, Layout as L};
use crate::rules::rules;

/// Those that an image can only be created in.
#[inline]
fn is_initial(layout: L) -> bool {
    matches!(layout, L::UNDEFINED | L::PREINITIALIZED | L::ZERO_INITIALIZED_EXT)
}

fn is_unlisted(device: &Abilities, listed: &[L], layout: L) -> bool {
    !listed.is_empty() && !listed.contains(&layout) && device.allows(layout)
}

rules! {
    pub fn check(case: &CheckBarrier) {
        let CheckBarrier { device, barrier, .. } = *case;
        let Barrier { form, old, new, .. } = *barrier;

        because "Drivers index tables with these values, and know only those of what was enabled." {
            rule ["VkImageMemoryBarrier-oldLayout-parameter" | "VkImageMemoryBarrier2-oldLayout-parameter"
                | "VkHostImageLayoutTransitionInfo-oldLayout-parameter"] { is valid_value("oldLayout", device, old) }
            rule ["VkImageMemoryBarrier-newLayout-parameter" | "VkImageMemoryBarrier2-newLayout-parameter"
                | "VkHostImageLayoutTransitionInfo-newLayout-parameter"] { is valid_value("newLayout", device, new) }
        }

        because "These layouts describe memory that the device has not arranged yet, so there is no way back to them." {
            rule ["VkImageMemoryBarrier-newLayout-01198" | "VkImageMemoryBarrier2-newLayout-01198"] {
                means "A barrier does not move an image to a layout that only a new image can have.";
                when (is_initial(new) && form != BarrierForm::Host && device.allows(new) && !barrier.ignores_layouts(device));
                cause "an image cannot be moved to {new}";
                show "oldLayout = {old}, newLayout = {new}";
                help "set newLayout = VK_IMAGE_LAYOUT_GENERAL, or the layout of the image's next use: contents are discarded by an oldLayout of VK_IMAGE_LAYOUT_UNDEFINED";
                fix "give newLayout the layout of the image's next use";
            }
        }
    }

    /// For layouts that came after Vulkan 1.0.
    pub fn check_newer(case: &CheckBarrier) {
        let CheckBarrier { device, barrier, .. } = *case;
        let old_is = |layout| barrier.old == layout && device.allows(layout);
        let new_is = |layout| barrier.new == layout && device.allows(layout);

        because "A driver prepares for a layout only if the feature that brings it is enabled." {
            rule ["VkImageMemoryBarrier-synchronization2-07793" | "VkImageMemoryBarrier2-synchronization2-07793"
                | "VkHostImageLayoutTransitionInfo-synchronization2-07793"] {
                is needs_feature("An oldLayout of VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL or VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL",
                    old_is(L::ATTACHMENT_OPTIMAL) || old_is(L::READ_ONLY_OPTIMAL), device, Feature::Synchronization2)
            }
            rule ["VkImageMemoryBarrier-synchronization2-07794" | "VkImageMemoryBarrier2-synchronization2-07794"
                | "VkHostImageLayoutTransitionInfo-synchronization2-07794"] {
                is needs_feature("A newLayout of VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL or VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL",
                    new_is(L::ATTACHMENT_OPTIMAL) || new_is(L::READ_ONLY_OPTIMAL), device, Feature::Synchronization2)
            }
            rule ["VkImageMemoryBarrier-dynamicRenderingLocalRead-09551" | "VkImageMemoryBarrier2-dynamicRenderingLocalRead-09551"
                | "VkHostImageLayoutTransitionInfo-dynamicRenderingLocalRead-09551"] {
                is needs_feature("An oldLayout of VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ",
                    old_is(L::RENDERING_LOCAL_READ), device, Feature::DynamicRenderingLocalRead)
            }
            rule ["VkImageMemoryBarrier-dynamicRenderingLocalRead-09552" | "VkImageMemoryBarrier2-dynamicRenderingLocalRead-09552"
                | "VkHostImageLayoutTransitionInfo-dynamicRenderingLocalRead-09552"] {
                is needs_feature("A newLayout of VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ",
                    new_is(L::RENDERING_LOCAL_READ), device, Feature::DynamicRenderingLocalRead)
            }
            rule ["VkImageMemoryBarrier-attachmentFeedbackLoopLayout-07313" | "VkImageMemoryBarrier2-attachmentFeedbackLoopLayout-07313"
                | "VkHostImageLayoutTransitionInfo-attachmentFeedbackLoopLayout-07313"] {
                is needs_feature("A newLayout of VK_IMAGE_LAYOUT_ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT",
                    new_is(L::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT), device, Feature::AttachmentFeedbackLoopLayout)
            }
            rule ["VkImageMemoryBarrier-oldLayout-10767" | "VkImageMemoryBarrier2-oldLayout-10767"
                | "VkHostImageLayoutTransitionInfo-oldLayout-10767"] {
                is needs_feature("An oldLayout of VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT",
                    old_is(L::ZERO_INITIALIZED_EXT), device, Feature::ZeroInitializeDeviceMemory)
            }
        }
    }

    pub fn check_on_host(device: &Abilities, barrier: &Barrier) {
        let Barrier { old, new, .. } = *barrier;
        let (sources, destinations) = (&device.host_layouts.sources, &device.host_layouts.destinations);

        because "The driver can arrange an image on the processor only in the layouts that it lists." {
            rule ["VkHostImageLayoutTransitionInfo-oldLayout-09230"] {
                means "A host transition starts from an initial layout, or from one in the device's pCopySrcLayouts.";
                when (!is_initial(old) && is_unlisted(device, sources, old));
                let listed = list(sources);
                cause "the host cannot move an image out of {old} on this device";
                show "oldLayout = {old}", "pCopySrcLayouts has {listed}";
                help "first move the image to one of pCopySrcLayouts with a barrier, or set oldLayout = VK_IMAGE_LAYOUT_UNDEFINED: that discards its contents";
            }
            rule ["VkHostImageLayoutTransitionInfo-newLayout-09057"] {
                means "A host transition ends in a layout of the device's pCopyDstLayouts.";
                when (is_unlisted(device, destinations, new));
                let listed = list(destinations);
                cause "the host cannot move an image to {new} on this device";
                show "newLayout = {new}", "pCopyDstLayouts has {listed}";
                help "set newLayout = VK_IMAGE_LAYOUT_GENERAL, or another of pCopyDstLayouts, and go on from there with a barrier";
            }
        }
    }
}
