//! `vkCreateFramebuffer`, and `vkCmdBeginRenderPass` with the views of an imageless framebuffer.

use ash::vk::{self, ImageUsageFlags as Usage, SampleCountFlags as Samples};

use super::target::{COLOURS, DEPTHS, SIDE, Target};
use super::{Recorder, Stock, Use, allowances, compare};
use crate::profiles::Profile;
use crate::random::{Choose, Rng};
use crate::support::{Backend, Rig};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Colour,
    Resolve,
    Depth,
    Input,
    Unused,
}

#[derive(Debug)]
pub struct Attachment {
    pub role: Role,
    /// What the render pass and an imageless framebuffer are told.
    pub declared: Target,
    pub given: Target,
}

#[derive(Debug)]
pub struct Framebuffer {
    pub imageless: bool,
    pub attachments: Vec<Attachment>,
    pub size: [u32; 2],
    pub layers: u32,
    pub view_mask: u32,
}

#[test]
fn agree_on_lavapipe() {
    compare(Backend::Lavapipe, 16_000, &allowances::FRAMEBUFFERS).conclude(10_000, 22);
}

#[test]
fn agree_on_lavapipe_25() {
    compare(Backend::Lavapipe25, 4_000, &allowances::FRAMEBUFFERS).conclude(2_500, 22);
}

#[test]
fn agree_on_swiftshader() {
    compare(Backend::SwiftShader, 16_000, &allowances::FRAMEBUFFERS).conclude(10_000, 22);
}

impl Use for Framebuffer {
    type Fixture = Recorder;

    fn fixture(rig: &Rig, _: &Stock) -> Recorder {
        Recorder::new(rig)
    }

    fn valid(profile: &Profile, _: Backend, random: &mut Rng) -> Self {
        let (colour, layers) = (random.pick(COLOURS), random.u32(1..=2));
        let samples = random.pick(&[Samples::TYPE_1, Samples::TYPE_1, Samples::TYPE_4]);
        let single = Target::attachment(colour, Samples::TYPE_1, layers);
        let candidates = [
            (Role::Colour, 100, Target { samples, ..single }),
            (Role::Resolve, if samples == Samples::TYPE_4 { 70 } else { 0 }, single),
            (Role::Depth, 50, Target::attachment(random.pick(DEPTHS), samples, layers)),
            (Role::Input, 25, Target { usage: Usage::INPUT_ATTACHMENT, ..single }),
            (Role::Unused, 15, single),
        ];
        let chosen = candidates.into_iter().filter(|&(_, chance, _)| random.percent(chance));
        let attachments = chosen.map(|(role, _, declared)| Attachment { role, declared, given: declared }).collect();
        let multiview = profile.has_features_of(1) && random.percent(25);
        Self {
            imageless: profile.has_features_of(2) && random.percent(85),
            attachments,
            size: [SIDE; 2],
            layers: if multiview { 1 } else { layers },
            view_mask: if multiview { random.u32(1..1 << layers) } else { 0 },
        }
    }

    fn mutate(&mut self, random: &mut Rng) {
        match random.u32(..12) {
            0 if !self.imageless => self.size[random.usize(..2)] = random.pick(&[SIDE - 1, SIDE + 1]),
            1 if !self.imageless && self.view_mask == 0 => self.layers = random.u32(1..=3),
            1 | 2 if !self.imageless && self.view_mask != 0 => self.view_mask = random.u32(1..8),
            _ => {
                let index = random.usize(..self.attachments.len());
                self.attachments[index].given.mutate(random);
            }
        }
    }

    fn targets(&self) -> Vec<Target> {
        self.attachments.iter().flat_map(|attachment| [attachment.declared, attachment.given]).collect()
    }

    fn submit(&self, rig: &Rig, stock: &Stock, recorder: &Recorder) {
        let views: Vec<_> = self.attachments.iter().map(|attachment| stock.view(&attachment.given)).collect();
        let promises: Vec<_> = self.attachments.iter().map(|attachment| promise(&attachment.declared)).collect();
        let mut promised = vk::FramebufferAttachmentsCreateInfo::default().attachment_image_infos(&promises);
        let (pass, [width, height]) = (self.render_pass(rig), self.size);
        let mut info = vk::FramebufferCreateInfo::default()
            .render_pass(pass)
            .attachments(&views)
            .width(width)
            .height(height)
            .layers(self.layers);
        if self.imageless {
            info = info.flags(vk::FramebufferCreateFlags::IMAGELESS).push_next(&mut promised);
        }
        // SAFETY: the infos point to locals, and the layer keeps an invalid call from the driver.
        unsafe {
            let framebuffer = rig.device.create_framebuffer(&info, None);
            if self.imageless {
                let mut given = vk::RenderPassAttachmentBeginInfo::default().attachments(&views);
                let begin = vk::RenderPassBeginInfo::default()
                    .render_pass(pass)
                    .framebuffer(framebuffer.expect("what is declared is valid"))
                    .render_area(vk::Extent2D { width, height }.into())
                    .push_next(&mut given);
                recorder.record(rig, |buffer| {
                    rig.device.cmd_begin_render_pass(buffer, &begin, vk::SubpassContents::INLINE)
                });
            }
            rig.device.destroy_framebuffer(framebuffer.unwrap_or_default(), None);
            rig.device.destroy_render_pass(pass, None);
        }
    }
}

fn promise(target: &Target) -> vk::FramebufferAttachmentImageInfo<'_> {
    vk::FramebufferAttachmentImageInfo::default()
        .usage(target.usage)
        .width(target.size[0])
        .height(target.size[1])
        .layer_count(target.layers)
        .view_formats(std::slice::from_ref(&target.format))
}

impl Framebuffer {
    fn render_pass(&self, rig: &Rig) -> vk::RenderPass {
        let layout = vk::ImageLayout::GENERAL;
        let describe = |Attachment { declared, .. }: &Attachment| {
            vk::AttachmentDescription::default()
                .format(declared.format)
                .samples(declared.samples)
                .initial_layout(layout)
                .final_layout(layout)
        };
        let descriptions: Vec<_> = self.attachments.iter().map(describe).collect();
        let [colour, resolve, depth, input] = [Role::Colour, Role::Resolve, Role::Depth, Role::Input].map(|role| {
            let index = self.attachments.iter().position(|attachment| attachment.role == role);
            [vk::AttachmentReference { attachment: index.map_or(vk::ATTACHMENT_UNUSED, |index| index as u32), layout }]
        });
        let subpasses = [vk::SubpassDescription::default()
            .color_attachments(&colour)
            .resolve_attachments(&resolve)
            .depth_stencil_attachment(&depth[0])
            .input_attachments(&input)];
        let masks = [self.view_mask];
        let mut multiview = vk::RenderPassMultiviewCreateInfo::default().view_masks(&masks);
        let mut info = vk::RenderPassCreateInfo::default().attachments(&descriptions).subpasses(&subpasses);
        if self.view_mask != 0 {
            info = info.push_next(&mut multiview);
        }
        // SAFETY: the info is valid, and points to locals.
        unsafe { rig.device.create_render_pass(&info, None) }.unwrap_or_else(|_| panic!("{:#?}", rig.take_messages()))
    }
}
