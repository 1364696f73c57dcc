//! A command that names a layout which its image is not in.

use crate::model::transfer::Form;
use crate::model::{Abilities, Label, Mismatch, Notes, Origin, Purpose, Role, Subresources};
use crate::rules::{Case, Sink, rules};

/// When a need turned out to be unmet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Found {
    /// During the command's own call.
    AtOnce,
    /// As a primary command buffer executes the command's secondary one.
    AtExecution,
    AtSubmit,
    /// As a later call ends the wait of the command's batch.
    AfterWait {
        submitted: Origin,
    },
}

pub struct WrongLayout<'a> {
    pub device: &'a Abilities,
    pub mismatch: &'a Mismatch,
    pub subresources: Subresources,
    pub notes: Notes,
    /// Those that were open where the command was recorded.
    pub labels: Option<Vec<Label>>,
    pub when: Found,
}

impl Case for WrongLayout<'_> {
    fn structure(&self) -> &'static str {
        match self.mismatch.need().command.name {
            "vkCmdPipelineBarrier" | "vkCmdWaitEvents" => "VkImageMemoryBarrier",
            "vkCmdPipelineBarrier2" | "vkCmdWaitEvents2" => "VkImageMemoryBarrier2",
            other => Form::info_of(other).unwrap_or_default(),
        }
    }

    fn check(&self, sink: &mut impl Sink) {
        check(sink, self);
    }
}

rules! {
    fn check(case: &WrongLayout) {
        let purpose = case.mismatch.need().purpose;
        let attachment = match purpose {
            Purpose::Attachment { role, is_resolve, .. } => Some((role, is_resolve)),
            _ => None,
        };

        because "The driver keeps no record of layouts. It converts from the one that it is told, and garbles an image that is in another." {
            rule ["VkImageMemoryBarrier-oldLayout-01197" | "VkImageMemoryBarrier2-oldLayout-01197"] {
                means "A barrier's oldLayout is the layout that its range is in, or VK_IMAGE_LAYOUT_UNDEFINED.";
                when (matches!(purpose, Purpose::Barrier { .. }));
                words case.words();
                fix "give oldLayout the layout that the last transition left, or add the transition that is missing";
            }
            rule ["VkHostImageLayoutTransitionInfo-oldLayout-09229"] {
                means "A host transition's oldLayout is the layout that its range is in, or VK_IMAGE_LAYOUT_UNDEFINED.";
                when (matches!(purpose, Purpose::HostTransition { .. }));
                words case.words();
                fix "give oldLayout the layout that the last transition left, or add the transition that is missing";
            }
            rule ["vkCmdBeginRenderPass-initialLayout-00900" | "vkCmdBeginRenderPass2-initialLayout-03100"] {
                means "An attachment enters a render pass in its initialLayout, unless that is VK_IMAGE_LAYOUT_UNDEFINED.";
                when (matches!(purpose, Purpose::InitialLayout { .. }));
                words case.words();
                fix "add a barrier before the render pass, or give initialLayout the layout that the image is in";
            }
        }

        because "Naming a layout does not put the image in it. The device reads and writes it as if it were, and gets garbage on hardware that compresses images." {
            rule ["vkCmdClearColorImage-imageLayout-00004" | "vkCmdClearDepthStencilImage-imageLayout-00011"] {
                means "What a clear writes is in the layout that it names.";
                when (purpose == Purpose::Clear);
                words case.words();
                fix "add a barrier to that layout before the clear";
            }
            rule ["vkCmdCopyImage-srcImageLayout-00128" | "VkCopyImageInfo2-srcImageLayout-00128"
                | "vkCmdBlitImage-srcImageLayout-00221" | "VkBlitImageInfo2-srcImageLayout-00221"
                | "vkCmdResolveImage-srcImageLayout-00260" | "VkResolveImageInfo2-srcImageLayout-00260"
                | "vkCmdCopyImageToBuffer-srcImageLayout-00189" | "VkCopyImageToBufferInfo2-srcImageLayout-00189"
                | "VkCopyImageToMemoryInfo-srcImageLayout-09064" | "VkCopyImageToImageInfo-srcImageLayout-09070"] {
                means "What a copy, blit or resolve reads is in srcImageLayout.";
                when (purpose == Purpose::Source);
                words case.words();
                fix "transition the source to that layout first";
            }
            rule ["vkCmdCopyImage-dstImageLayout-00133" | "VkCopyImageInfo2-dstImageLayout-00133"
                | "vkCmdBlitImage-dstImageLayout-00226" | "VkBlitImageInfo2-dstImageLayout-00226"
                | "vkCmdResolveImage-dstImageLayout-00262" | "VkResolveImageInfo2-dstImageLayout-00262"
                | "vkCmdCopyBufferToImage-dstImageLayout-00180" | "VkCopyBufferToImageInfo2-dstImageLayout-00180"
                | "VkCopyMemoryToImageInfo-dstImageLayout-09059" | "VkCopyImageToImageInfo-dstImageLayout-09071"] {
                means "What a copy, blit or resolve writes is in dstImageLayout.";
                when (purpose == Purpose::Destination);
                words case.words();
                fix "transition the destination to that layout first";
            }
            rule [
                "vkCmdBeginRendering-pRenderingInfo-09592" => ("A colour attachment", Role::Color, false),
                "vkCmdBeginRendering-pRenderingInfo-09593" => ("A colour attachment's resolve view", Role::Color, true),
                "vkCmdBeginRendering-pRenderingInfo-09588" => ("The depth attachment", Role::Depth, false),
                "vkCmdBeginRendering-pRenderingInfo-09589" => ("The depth attachment's resolve view", Role::Depth, true),
                "vkCmdBeginRendering-pRenderingInfo-09590" => ("The stencil attachment", Role::Stencil, false),
                "vkCmdBeginRendering-pRenderingInfo-09591" => ("The stencil attachment's resolve view", Role::Stencil, true),
            ] {
                for (what, role, is_resolve);
                means "{what} is in the layout that is given with it: dynamic rendering makes no transitions.";
                when (attachment == Some((role, is_resolve)));
                words case.words();
                fix "add a barrier to that layout before vkCmdBeginRendering";
            }
            rule ["vkCmdBeginRendering-imageView-12276"] {
                means "The fragment density map is in the layout that is given with it.";
                when (purpose == Purpose::DensityMap);
                words case.words();
                fix "add a barrier to that layout before vkCmdBeginRendering";
            }
            rule ["vkCmdBeginRendering-imageView-12277"] {
                means "The shading rate attachment is in the layout that is given with it.";
                when (purpose == Purpose::ShadingRate);
                words case.words();
                fix "add a barrier to that layout before vkCmdBeginRendering";
            }
            rule ["*-None-09600" | "vkCmdDraw-None-09600"] {
                means "All of a descriptor's view is in the layout that the descriptor was written with, when a shader uses it.";
                when (matches!(purpose, Purpose::Descriptor(_)));
                words case.words();
                fix "add a barrier to that layout for every mip and layer of the view, before the render pass or dispatch";
            }
            rule ["*-imageLayout-00344" | "vkCmdDraw-imageLayout-00344"] {
                means "A descriptor's layout matches that of the image which a shader reaches through it.";
                through "vkCmdDraw-None-09600";
            }
            rule ["VkPresentInfoKHR-pImageIndices-01430"] {
                means "An image is presented in VK_IMAGE_LAYOUT_PRESENT_SRC_KHR or VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR. Viewfinder does not check that it was acquired.";
                when (matches!(purpose, Purpose::Present { .. }));
                words case.words();
                fix "end the frame with a barrier, or a finalLayout, of VK_IMAGE_LAYOUT_PRESENT_SRC_KHR";
            }
        }
    }
}
