//! An image with all that stands on it and under it, each way to use them, and each part's destruction.
//!
//! Every `unsafe` call here passes structs that point to locals, and relies on the blocking messenger to keep
//! destroyed objects from a real driver.

use ash::prelude::VkResult;
use ash::vk;

use super::descriptors::{Compute, binding, descriptor, storing_shader};
use super::passes::{Description, PassInfo, PassVersion, Used};
use super::{AREA, Rig, color_range, image_info, view_info_for};

const GENERAL: vk::ImageLayout = vk::ImageLayout::GENERAL;
const STORAGE: vk::DescriptorType = vk::DescriptorType::STORAGE_IMAGE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Framebuffer,
    View,
    Image,
    Memory,
    Swapchain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Barrier,
    Clear,
    Rendering,
    RenderPass,
    Dispatch,
}

impl Way {
    pub const ALL: [Self; 5] = [Self::Barrier, Self::Clear, Self::Rendering, Self::RenderPass, Self::Dispatch];

    pub fn needs(self, part: Part) -> bool {
        match part {
            Part::Framebuffer => self == Self::RenderPass,
            Part::View => !matches!(self, Self::Barrier | Self::Clear),
            Part::Image | Part::Memory | Part::Swapchain => true,
        }
    }

    pub fn command(self) -> &'static str {
        match self {
            Self::Barrier => "vkCmdPipelineBarrier",
            Self::Clear => "vkCmdClearColorImage",
            Self::Rendering => "vkCmdBeginRendering",
            Self::RenderPass => "vkCmdBeginRenderPass",
            Self::Dispatch => "vkCmdDispatch",
        }
    }
}

/// Its image is in the general layout. A part is null if it has none, or once that is destroyed.
pub struct Canvas<'a> {
    rig: &'a Rig,
    pass: vk::RenderPass,
    compute: Option<Compute>,
    pub framebuffer: vk::Framebuffer,
    pub view: vk::ImageView,
    pub image: vk::Image,
    pub memory: vk::DeviceMemory,
    pub swapchain: vk::SwapchainKHR,
}

impl Rig {
    /// The pipeline of [`Way::Dispatch`], which is too slow to make for each canvas.
    pub fn painter(&self) -> Compute {
        self.compute(&storing_shader(), &[binding(0, STORAGE)])
    }

    pub fn canvas(&self, painter: &Compute) -> Canvas<'_> {
        use vk::ImageUsageFlags as Usage;
        let info = image_info().usage(Usage::COLOR_ATTACHMENT | Usage::STORAGE | Usage::TRANSFER_DST);
        let image = self.create_image(&info).unwrap();
        let memory = self.bind_new_memory(image);
        let (mut canvas, set) = (Canvas::on(self, image, info.format), self.descriptor_set(painter.set_layout));
        self.write_images(set, 0, STORAGE, &[descriptor(canvas.view)]);
        (canvas.memory, canvas.compute) = (memory, Some(Compute { set, ..*painter }));
        canvas
    }

    /// An acquired image of a new swapchain, which replaces `old` unless that is null. It takes no dispatch.
    pub fn window(&self, info: &vk::SwapchainCreateInfoKHR, old: vk::SwapchainKHR) -> Canvas<'_> {
        let info = info.image_usage(info.image_usage | vk::ImageUsageFlags::TRANSFER_DST).old_swapchain(old);
        let (swapchain, images) = self.create_swapchain(&info);
        // SAFETY: see the module's comment.
        let index = unsafe {
            let fence = self.device.create_fence(&Default::default(), None).unwrap();
            let acquired = self.swapchain_commands().acquire_next_image(swapchain, u64::MAX, Default::default(), fence);
            self.device.wait_for_fences(&[fence], true, u64::MAX).unwrap();
            self.device.destroy_fence(fence, None);
            acquired.unwrap().0
        };
        let mut canvas = Canvas::on(self, images[index as usize], info.image_format);
        canvas.swapchain = swapchain;
        canvas
    }

    pub fn try_end(&self, buffer: vk::CommandBuffer) -> VkResult<()> {
        // SAFETY: see the module's comment.
        unsafe { self.device.end_command_buffer(buffer) }
    }

    pub fn execute(&self, primary: vk::CommandBuffer, secondaries: &[vk::CommandBuffer]) {
        // SAFETY: see the module's comment.
        unsafe { self.device.cmd_execute_commands(primary, secondaries) }
    }

    /// By `vkQueueSubmit2` if `is_second_form`.
    pub fn submit_alone(&self, buffers: &[vk::CommandBuffer], is_second_form: bool) -> VkResult<()> {
        let info = |&buffer| vk::CommandBufferSubmitInfo::default().command_buffer(buffer);
        let (infos, queue, fence) = (Vec::from_iter(buffers.iter().map(info)), self.queue(0), vk::Fence::null());
        // SAFETY: see the module's comment.
        unsafe {
            if is_second_form {
                self.device.queue_submit2(queue, &[vk::SubmitInfo2::default().command_buffer_infos(&infos)], fence)
            } else {
                self.device.queue_submit(queue, &[vk::SubmitInfo::default().command_buffers(buffers)], fence)
            }
        }
    }

    pub fn finish_work(&self) {
        // SAFETY: see the module's comment.
        unsafe { self.device.device_wait_idle() }.unwrap();
    }
}

impl<'a> Canvas<'a> {
    fn on(rig: &'a Rig, image: vk::Image, format: vk::Format) -> Self {
        let view = rig.create_view(&view_info_for(image, format)).unwrap();
        let pass = PassInfo::new(&[Description::new(format, GENERAL, GENERAL)], &[&[Used::Color.of(0, GENERAL)]]);
        let (pass, views) = (pass.create(rig, PassVersion::One).unwrap(), [view]);
        let info = vk::FramebufferCreateInfo::default().render_pass(pass).attachments(&views);
        // SAFETY: see the module's comment.
        let framebuffer = unsafe { rig.device.create_framebuffer(&info.width(64).height(64).layers(1), None) }.unwrap();
        let (memory, swapchain) = Default::default();
        let (canvas, buffer) =
            (Self { rig, pass, compute: None, framebuffer, view, image, memory, swapchain }, rig.recording());
        canvas.record(Way::Barrier, buffer);
        rig.end(buffer);
        rig.submit_alone(&[buffer], false).unwrap();
        rig.finish_work();
        canvas
    }

    pub fn record(&self, way: Way, buffer: vk::CommandBuffer) {
        let (rig, device, all) = (self.rig, &self.rig.device, vk::PipelineStageFlags::ALL_COMMANDS);
        // SAFETY: see the module's comment.
        unsafe {
            match way {
                Way::Barrier => {
                    let barrier = vk::ImageMemoryBarrier::default().image(self.image).new_layout(GENERAL);
                    let barriers = [barrier.subresource_range(color_range())];
                    device.cmd_pipeline_barrier(buffer, all, all, Default::default(), &[], &[], &barriers);
                }
                Way::Clear => {
                    device.cmd_clear_color_image(buffer, self.image, GENERAL, &Default::default(), &[color_range()]);
                }
                Way::Rendering => {
                    rig.begin_rendering(buffer, self.view);
                    device.cmd_end_rendering(buffer);
                }
                Way::RenderPass => {
                    let begin = vk::RenderPassBeginInfo::default().render_pass(self.pass).framebuffer(self.framebuffer);
                    device.cmd_begin_render_pass(buffer, &begin.render_area(AREA), vk::SubpassContents::INLINE);
                    device.cmd_end_render_pass(buffer);
                }
                Way::Dispatch => self.compute.as_ref().expect("it is no window").dispatch(rig, buffer),
            }
        }
    }

    /// Returns what that reported. If it reported anything, it was blocked and the part stays.
    pub fn try_destroy(&mut self, part: Part) -> Vec<super::Message> {
        let rig = self.rig;
        let destroy = || match part {
            // SAFETY: see the module's comment.
            Part::Framebuffer => unsafe { rig.device.destroy_framebuffer(self.framebuffer, None) },
            Part::View => rig.destroy_view(self.view),
            Part::Image => rig.destroy_image(self.image),
            Part::Memory => rig.free(self.memory),
            Part::Swapchain => rig.destroy_swapchain(self.swapchain),
        };
        let messages = rig.capture(destroy).1;
        if messages.is_empty() {
            self.forget(part);
        }
        messages
    }

    #[track_caller]
    pub fn destroy(&mut self, part: Part) {
        let messages = self.try_destroy(part);
        self.rig.judge(&[], &messages).unwrap();
    }

    /// For a part that the test has destroyed itself.
    pub fn forget(&mut self, part: Part) {
        match part {
            Part::Framebuffer => self.framebuffer = Default::default(),
            Part::View => self.view = Default::default(),
            Part::Image => self.image = Default::default(),
            Part::Memory => self.memory = Default::default(),
            Part::Swapchain => (self.swapchain, self.image) = Default::default(),
        }
    }
}

impl Drop for Canvas<'_> {
    fn drop(&mut self) {
        self.rig.finish_work();
        let has_swapchain = self.swapchain != Default::default();
        let owners: &[_] = if has_swapchain { &[Part::Swapchain] } else { &[Part::Image, Part::Memory] };
        [Part::Framebuffer, Part::View].iter().chain(owners).for_each(|&part| _ = self.try_destroy(part));
        // SAFETY: this is its only destruction.
        unsafe { self.rig.device.destroy_render_pass(self.pass, None) };
    }
}
