//! A few steps on one image. The last is the one under test, and a help is applied to the steps.
//!
//! Every `unsafe` call here passes live handles and structs that point to locals.

use super::commands::Image;
use super::*;
use crate::help::{self, Edit, Repairable, number};
use crate::pending::scene::Work;
use crate::support::{AREA, BarrierCommand};

#[derive(Clone, Copy, Debug, Default)]
pub struct Pass {
    pub initial: Layout,
    /// With it, the stencil ends in the general layout.
    pub stencil_initial: Option<Layout>,
    pub during: Layout,
    pub last: Layout,
    /// The layout of a descriptor through which the subpass samples its own attachment.
    pub sampled: Option<Layout>,
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Move(Range, Layout, Layout),
    MoveBy(BarrierCommand, Range, Layout, Layout),
    /// From family 1 to family 0. The release is submitted at once.
    Release(Layout, Layout),
    Acquire(Layout, Layout),
    Needs(Use, Range, Layout),
    /// With the image as its one attachment.
    Render(Pass),
    Label,
    /// Up to the next submit, commands go to a secondary command buffer.
    Nest,
    Submit,
    /// Ends the command buffer, and never submits it.
    Discard,
    /// Submits the first command buffer with a barrier from another layout than `UNDEFINED` once more.
    SubmitAgain,
    Present,
}

#[derive(Clone)]
pub struct Program {
    image: vk::ImageCreateInfo<'static>,
    /// With one, the image is a swapchain's.
    present_mode: Option<vk::PresentModeKHR>,
    steps: Vec<Step>,
}

impl Program {
    pub fn new(image: vk::ImageCreateInfo<'static>, steps: &[Step]) -> Self {
        Self { image, present_mode: None, steps: steps.to_vec() }
    }

    pub fn of_swapchain(mode: vk::PresentModeKHR, steps: &[Step]) -> Self {
        Self { present_mode: Some(mode), ..Self::new(color().format(vk::Format::B8G8R8A8_UNORM), steps) }
    }

    #[track_caller]
    pub fn is_valid(&self, scene: &Scene) {
        scene.expect_silence(|| self.run(scene));
    }

    #[track_caller]
    pub fn finding(&self, scene: &Scene, vuid: &str) -> Message {
        scene.expect(&[vuid], || self.run(scene)).1.remove(0)
    }

    /// Also requires each repair in the help to leave nothing to report.
    #[track_caller]
    pub fn reports(&self, scene: &Scene, vuid: &str) -> Message {
        let finding = self.finding(scene, vuid);
        help::follow(self, std::slice::from_ref(&finding), |repaired| {
            let left = scene.capture(|| repaired.run(scene)).1;
            assert!(left.is_empty(), "following\n{}\ngives\n{}", finding.text, left[0].text);
            left
        });
        finding
    }

    fn run(&self, scene: &Scene) {
        let (image, presented) = match self.present_mode {
            Some(mode) => {
                let (swapchain, index, handle) = acquire(scene, mode);
                (Image { handle, info: self.image }, Some((swapchain, index)))
            }
            None => (Image::new(scene, self.image), None),
        };
        scene.name(image.handle, "albedo");
        let (mut primary, mut secondary, mut repeated) = (scene.recording(), None, None);
        for &step in self.steps.iter().chain(&[Submit]) {
            let buffer = secondary.unwrap_or(primary);
            let transfer = |old, new| image.barrier(ALL, old, new).src_queue_family_index(1);
            match step {
                Move(range, old, new) => {
                    repeated = repeated.or((old != UNDEFINED).then_some(primary));
                    scene.barriers(buffer, &[image.barrier(range, old, new)]);
                }
                MoveBy(command, range, old, new) => {
                    command.call(scene, buffer, scene.new_event(), &[image.barrier(range, old, new)])
                }
                Release(old, new) => {
                    let buffers = &[scene.recorded_for(1, |buffer| scene.barriers(buffer, &[transfer(old, new)]))];
                    scene.submit(Work { queue: 1, buffers, ..Work::default() });
                    scene.device_idle();
                }
                Acquire(old, new) => scene.barriers(buffer, &[transfer(old, new)]),
                Needs(command, range, layout) => command.record(scene, buffer, image, range, layout),
                Render(pass) => render(scene, buffer, image, pass),
                Label => label(scene, buffer),
                Nest => secondary = Some(scene.recording_in(scene.command_pool(0), vk::CommandBufferLevel::SECONDARY)),
                Submit | Discard => {
                    if let Some(secondary) = secondary.take() {
                        scene.end(secondary);
                        // SAFETY: see the module's comment.
                        unsafe { scene.device.cmd_execute_commands(primary, &[secondary]) };
                    }
                    scene.end(primary);
                    if matches!(step, Submit) {
                        submit(scene, primary);
                    }
                    primary = scene.recording();
                }
                SubmitAgain => submit(scene, repeated.expect("an earlier barrier")),
                Present => present(scene, presented.expect("a swapchain")),
            }
        }
    }
}

fn submit(scene: &Scene, buffer: vk::CommandBuffer) {
    _ = scene.try_submit(Work { buffers: &[buffer], ..Work::default() });
    scene.device_idle();
}

fn label(scene: &Scene, buffer: vk::CommandBuffer) {
    let commands = ash::ext::debug_utils::Device::new(&scene.instance, &scene.device);
    // SAFETY: see the module's comment.
    unsafe {
        commands.cmd_begin_debug_utils_label(buffer, &vk::DebugUtilsLabelEXT::default().label_name(c"opaque pass"))
    }
}

fn acquire(scene: &Scene, mode: vk::PresentModeKHR) -> (vk::SwapchainKHR, u32, vk::Image) {
    let usage = Usage::COLOR_ATTACHMENT | Usage::TRANSFER_DST;
    let (swapchain, images) = scene.swapchain(&scene.swapchain_info().present_mode(mode).image_usage(usage));
    let (commands, fence) = (scene.swapchain_commands(), scene.fence());
    // SAFETY: see the module's comment.
    let (index, _) = unsafe { commands.acquire_next_image(swapchain, u64::MAX, vk::Semaphore::null(), fence) }.unwrap();
    scene.wait(fence);
    (swapchain, index, images[index as usize])
}

fn present(scene: &Scene, (swapchain, index): (vk::SwapchainKHR, u32)) {
    let (swapchains, indices) = ([swapchain], [index]);
    let info = vk::PresentInfoKHR::default().swapchains(&swapchains).image_indices(&indices);
    // SAFETY: see the module's comment.
    _ = unsafe { scene.swapchain_commands().queue_present(scene.queue(0), &info) };
}

fn render(scene: &Scene, buffer: vk::CommandBuffer, image: Image, pass: Pass) {
    let is_color = image.info.usage.contains(Usage::COLOR_ATTACHMENT);
    let initial = pass.stencil_initial.unwrap_or_default();
    let mut stencil =
        vk::AttachmentDescriptionStencilLayout::default().stencil_initial_layout(initial).stencil_final_layout(GENERAL);
    let attachment = vk::AttachmentDescription2::default().format(image.info.format).samples(image.info.samples);
    let attachment =
        attachment.load_op(vk::AttachmentLoadOp::DONT_CARE).stencil_load_op(vk::AttachmentLoadOp::DONT_CARE);
    let attachment = attachment.initial_layout(pass.initial).final_layout(pass.last);
    let attachments = [if pass.stencil_initial.is_some() { attachment.push_next(&mut stencil) } else { attachment }];
    let (references, subpass) =
        ([vk::AttachmentReference2::default().layout(pass.during)], vk::SubpassDescription2::default());
    let subpasses = [if is_color {
        subpass.color_attachments(&references)
    } else {
        subpass.depth_stencil_attachment(&references[0])
    }];
    let (device, views) = (&scene.device, [image.view(scene, if is_color { ALL } else { BOTH })]);
    // SAFETY: see the module's comment, and the rig destroys both objects once.
    unsafe {
        let info = vk::RenderPassCreateInfo2::default().attachments(&attachments).subpasses(&subpasses);
        let handle = device.create_render_pass2(&info, None).unwrap();
        let info = vk::FramebufferCreateInfo::default().render_pass(handle).attachments(&views).layers(1);
        let framebuffer = device.create_framebuffer(&info.width(64).height(64), None).unwrap();
        scene.defer(move |rig| {
            rig.device.destroy_framebuffer(framebuffer, None);
            rig.device.destroy_render_pass(handle, None);
        });
        let begin = vk::RenderPassBeginInfo::default().render_pass(handle).framebuffer(framebuffer).render_area(AREA);
        device.cmd_begin_render_pass(buffer, &begin, vk::SubpassContents::INLINE);
        pass.sampled.inspect(|&layout| Use::Draw.record(scene, buffer, image, ALL, layout));
        device.cmd_end_render_pass(buffer);
    }
}

impl Repairable for Program {
    fn apply(&mut self, edit: &Edit, _: &Message) -> Option<()> {
        let layout = |name: &str| Some(Layout::from_raw(number(name)? as i32));
        let last = self.steps.len() - 1;
        match edit {
            Edit::Barrier { before, old, new, members } => {
                let mut range = if self.image.format == depth_stencil().format { BOTH } else { ALL };
                for (member, value) in members {
                    let value = number(value)? as u32;
                    match member.as_str() {
                        "aspectMask" => range.aspect_mask = Aspect::from_raw(value),
                        "baseMipLevel" => range.base_mip_level = value,
                        "levelCount" => range.level_count = value,
                        "baseArrayLayer" => range.base_array_layer = value,
                        "layerCount" => range.layer_count = value,
                        _ => return None,
                    }
                }
                let is_recorded = ["this command", "the render pass"].contains(&before.as_str());
                let added = [Move(range, layout(old)?, layout(new)?), Submit];
                self.steps.splice(last..last, added.into_iter().take(if is_recorded { 1 } else { 2 }));
            }
            Edit::Set { member, value } if member == "finalLayout" => {
                let earlier = self.steps[..last].iter_mut().rev();
                earlier.filter_map(|step| if let Render(pass) = step { Some(pass) } else { None }).next()?.last =
                    layout(value)?;
            }
            Edit::Set { member, value } => {
                *match (member.as_str(), &mut self.steps[last]) {
                    ("oldLayout", Move(_, old, _) | MoveBy(_, _, old, _) | Acquire(old, _)) => old,
                    ("newLayout", Acquire(_, new)) => new,
                    ("initialLayout", Render(pass)) => &mut pass.initial,
                    ("stencilInitialLayout", Render(pass)) => pass.stencil_initial.as_mut()?,
                    ("imageLayout", Render(pass)) => pass.sampled.as_mut()?,
                    (member, Needs(command, _, layout)) if member == member_of(*command) => layout,
                    _ => return None,
                } = layout(value)?;
            }
            _ => return None,
        }
        Some(())
    }
}

fn member_of(command: Use) -> &'static str {
    match command {
        Use::Copy(side, _) | Use::Blit(side, _) | Use::Resolve(side, _) | Use::Buffer(side, _) => {
            if side == Side::From { "srcImageLayout" } else { "dstImageLayout" }
        }
        Use::ResolveRenderingTo => "resolveImageLayout",
        _ => "imageLayout",
    }
}
