//! Render passes, framebuffers and dynamic rendering.

use ash::vk;

use super::Ignored;
use crate::support::fake::driver::Device;
use crate::support::fake::routing::command_table;

command_table! {
    Device "vkCreateRenderPass" Core(0) => create_pass;
    Device "vkCreateRenderPass2" Core(2) => create_pass2;
    Device "vkCreateRenderPass2KHR" Extension("VK_KHR_create_renderpass2") => create_pass2;
    Device "vkDestroyRenderPass" Core(0) => destroy_pass;
    Device "vkCreateFramebuffer" Core(0) => create_framebuffer;
    Device "vkDestroyFramebuffer" Core(0) => destroy_framebuffer;
    Device "vkCmdBeginRenderPass2" Core(2) => begin_pass2;
    Device "vkCmdBeginRenderPass2KHR" Extension("VK_KHR_create_renderpass2") => begin_pass2;
    Device "vkCmdBeginRendering" Core(3) => begin_rendering;
    Device "vkCmdBeginRenderingKHR" Extension("VK_KHR_dynamic_rendering") => begin_rendering;
}

type Out<'a, Handle> = Option<&'a mut Handle>;

extern "system" fn create_pass(device: Device, _: Ignored, _: Ignored, out: Out<vk::RenderPass>) -> vk::Result {
    device.create("vkCreateRenderPass", out)
}

extern "system" fn create_pass2(device: Device, _: Ignored, _: Ignored, out: Out<vk::RenderPass>) -> vk::Result {
    device.create("vkCreateRenderPass2", out)
}

extern "system" fn destroy_pass(device: Device, pass: vk::RenderPass, _: Ignored) {
    device.destroy("vkDestroyRenderPass", pass);
}

extern "system" fn create_framebuffer(device: Device, _: Ignored, _: Ignored, out: Out<vk::Framebuffer>) -> vk::Result {
    device.create("vkCreateFramebuffer", out)
}

extern "system" fn destroy_framebuffer(device: Device, framebuffer: vk::Framebuffer, _: Ignored) {
    device.destroy("vkDestroyFramebuffer", framebuffer);
}

extern "system" fn begin_pass2(buffer: Device, _: Ignored, _: Ignored) {
    buffer.driver.log("vkCmdBeginRenderPass2", 0);
}

extern "system" fn begin_rendering(buffer: Device, _: Ignored) {
    buffer.driver.log("vkCmdBeginRendering", 0);
}
