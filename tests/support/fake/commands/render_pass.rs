//! Render passes, framebuffers and dynamic rendering.

use crate::support::fake::routing::command_table;

command_table! {
    Device "vkCreateRenderPass" Core(0) => create!("vkCreateRenderPass");
    Device "vkCreateRenderPass2" Core(2) => create!("vkCreateRenderPass2");
    Device "vkCreateRenderPass2KHR" Extension("VK_KHR_create_renderpass2") => create!("vkCreateRenderPass2");
    Device "vkDestroyRenderPass" Core(0) => destroy!("vkDestroyRenderPass");
    Device "vkCreateFramebuffer" Core(0) => create!("vkCreateFramebuffer");
    Device "vkDestroyFramebuffer" Core(0) => destroy!("vkDestroyFramebuffer");
    Device "vkCmdBeginRenderPass2" Core(2) => logged!("vkCmdBeginRenderPass2");
    Device "vkCmdBeginRenderPass2KHR" Extension("VK_KHR_create_renderpass2") => logged!("vkCmdBeginRenderPass2");
    Device "vkCmdBeginRendering" Core(3) => logged!("vkCmdBeginRendering");
    Device "vkCmdBeginRenderingKHR" Extension("VK_KHR_dynamic_rendering") => logged!("vkCmdBeginRendering");
}
