//! A command's own parameters, and where it is recorded.

use super::CheckTransfer;
use crate::model::Pointer;
use crate::model::transfer::{End, TransferKind};
use crate::registry::Layout;
use crate::rules::rules;

rules! {
    pub fn check(case: &CheckTransfer) {
        let CheckTransfer { device, transfer, handles: [src, dst], .. } = *case;
        let (noun, is_clear) = (case.kind().noun(), case.kind().is_clear());
        let layout = |end, is_named: bool| transfer.image(end).filter(|_| is_named).map_or(Layout::GENERAL, |image| image.layout);

        because "The driver takes a handle for a pointer or an index into its own tables." {
            rule ["vkCmdCopyImage-srcImage-parameter" | "VkCopyImageInfo2-srcImage-parameter"
                | "vkCmdCopyImageToBuffer-srcImage-parameter" | "VkCopyImageToBufferInfo2-srcImage-parameter"
                | "VkCopyImageToMemoryInfo-srcImage-parameter" | "VkCopyImageToImageInfo-srcImage-parameter"
                | "vkCmdBlitImage-srcImage-parameter" | "VkBlitImageInfo2-srcImage-parameter"
                | "vkCmdResolveImage-srcImage-parameter" | "VkResolveImageInfo2-srcImage-parameter"] {
                is own_live_handle("srcImage", src)
            }
            rule ["vkCmdCopyImage-dstImage-parameter" | "VkCopyImageInfo2-dstImage-parameter"
                | "vkCmdCopyBufferToImage-dstImage-parameter" | "VkCopyBufferToImageInfo2-dstImage-parameter"
                | "VkCopyMemoryToImageInfo-dstImage-parameter" | "VkCopyImageToImageInfo-dstImage-parameter"
                | "vkCmdBlitImage-dstImage-parameter" | "VkBlitImageInfo2-dstImage-parameter"
                | "vkCmdResolveImage-dstImage-parameter" | "VkResolveImageInfo2-dstImage-parameter"] {
                is own_live_handle("dstImage", dst.filter(|_| !is_clear))
            }
            rule ["vkCmdClearColorImage-image-parameter" | "vkCmdClearDepthStencilImage-image-parameter"] {
                is own_live_handle("image", dst.filter(|_| is_clear))
            }
        }

        because "The driver has no meaning for any other value." {
            rule ["vkCmdCopyImage-srcImageLayout-parameter" | "VkCopyImageInfo2-srcImageLayout-parameter"
                | "vkCmdCopyImageToBuffer-srcImageLayout-parameter"
                | "VkCopyImageToBufferInfo2-srcImageLayout-parameter"
                | "VkCopyImageToMemoryInfo-srcImageLayout-parameter"
                | "VkCopyImageToImageInfo-srcImageLayout-parameter" | "vkCmdBlitImage-srcImageLayout-parameter"
                | "VkBlitImageInfo2-srcImageLayout-parameter" | "vkCmdResolveImage-srcImageLayout-parameter"
                | "VkResolveImageInfo2-srcImageLayout-parameter"] {
                is valid_value("srcImageLayout", device, layout(End::Src, true))
            }
            rule ["vkCmdCopyImage-dstImageLayout-parameter" | "VkCopyImageInfo2-dstImageLayout-parameter"
                | "vkCmdCopyBufferToImage-dstImageLayout-parameter"
                | "VkCopyBufferToImageInfo2-dstImageLayout-parameter"
                | "VkCopyMemoryToImageInfo-dstImageLayout-parameter"
                | "VkCopyImageToImageInfo-dstImageLayout-parameter" | "vkCmdBlitImage-dstImageLayout-parameter"
                | "VkBlitImageInfo2-dstImageLayout-parameter" | "vkCmdResolveImage-dstImageLayout-parameter"
                | "VkResolveImageInfo2-dstImageLayout-parameter"] {
                is valid_value("dstImageLayout", device, layout(End::Dst, !is_clear))
            }
            rule ["vkCmdClearColorImage-imageLayout-parameter" | "vkCmdClearDepthStencilImage-imageLayout-parameter"] {
                is valid_value("imageLayout", device, layout(End::Dst, is_clear))
            }
            rule ["vkCmdBlitImage-filter-parameter" | "VkBlitImageInfo2-filter-parameter"] {
                is valid_value("filter", device, transfer.filter)
            }
            rule ["vkCmdClearColorImage-pColor-04961"] {
                is not_null("pColor", if case.kind() == TransferKind::ClearColor { transfer.clear_color } else { Pointer::Given })
            }
        }

        because "Drivers take the first element for granted." {
            rule ["vkCmdClearColorImage-rangeCount-arraylength" | "vkCmdClearDepthStencilImage-rangeCount-arraylength"
                | "vkCmdCopyImage-regionCount-arraylength" | "VkCopyImageInfo2-regionCount-arraylength"
                | "vkCmdCopyBufferToImage-regionCount-arraylength" | "vkCmdCopyImageToBuffer-regionCount-arraylength"
                | "VkCopyBufferToImageInfo2-regionCount-arraylength"
                | "VkCopyImageToBufferInfo2-regionCount-arraylength"
                | "VkCopyMemoryToImageInfo-regionCount-arraylength"
                | "VkCopyImageToMemoryInfo-regionCount-arraylength" | "VkCopyImageToImageInfo-regionCount-arraylength"
                | "vkCmdBlitImage-regionCount-arraylength" | "VkBlitImageInfo2-regionCount-arraylength"
                | "vkCmdResolveImage-regionCount-arraylength" | "VkResolveImageInfo2-regionCount-arraylength"] {
                means "A transfer has at least one region or range.";
                when (transfer.region_count == 0);
                let member = if is_clear { "rangeCount" } else { "regionCount" };
                cause "this {noun} has nothing to do";
                show "{member} = 0";
                help "leave the command out when its list is empty";
            }
        }

        because "Within a render pass the device may keep its attachments in tiles, which a transfer cannot interrupt." {
            rule ["vkCmdClearColorImage-renderpass" | "vkCmdClearDepthStencilImage-renderpass"
                | "vkCmdCopyImage-renderpass" | "vkCmdCopyImage2-renderpass" | "vkCmdCopyBufferToImage-renderpass"
                | "vkCmdCopyImageToBuffer-renderpass" | "vkCmdCopyBufferToImage2-renderpass"
                | "vkCmdCopyImageToBuffer2-renderpass" | "vkCmdBlitImage-renderpass" | "vkCmdBlitImage2-renderpass"
                | "vkCmdResolveImage-renderpass" | "vkCmdResolveImage2-renderpass"] {
                means "A transfer is recorded outside any render pass instance.";
                when (case.is_in_render_pass);
                let instead = if is_clear { ", or clear an attachment with vkCmdClearAttachments" } else { "" };
                cause "this {noun} is recorded inside a render pass instance";
                show "commandBuffer has begun or continues a render pass instance, and has not ended it";
                help "record it before the pass begins or after it ends{instead}";
                fix "record it before the pass begins or after it ends";
            }
        }
    }
}
