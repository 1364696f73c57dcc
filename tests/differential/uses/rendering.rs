//! `vkCmdBeginRendering`, with colour, depth, stencil and resolve attachments.

use ash::vk::{
    self, ImageAspectFlags as Aspect, ImageLayout as Layout, ResolveModeFlags as Mode, SampleCountFlags as Samples,
};

use super::target::{COLOURS, DEPTHS, SIDE, Target, aspects_of};
use super::{Recorder, Stock, Use, allowances, compare};
use crate::profiles::Profile;
use crate::random::{Choose, Rng};
use crate::support::{Backend, Rig};

const LAYOUTS: &[Layout] = &[
    Layout::UNDEFINED,
    Layout::PREINITIALIZED,
    Layout::COLOR_ATTACHMENT_OPTIMAL,
    Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
    Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL,
    Layout::SHADER_READ_ONLY_OPTIMAL,
    Layout::TRANSFER_DST_OPTIMAL,
    Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
    Layout::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
    Layout::DEPTH_ATTACHMENT_OPTIMAL,
    Layout::DEPTH_READ_ONLY_OPTIMAL,
    Layout::STENCIL_ATTACHMENT_OPTIMAL,
    Layout::STENCIL_READ_ONLY_OPTIMAL,
    Layout::READ_ONLY_OPTIMAL,
    Layout::ATTACHMENT_OPTIMAL,
];

#[derive(Clone, Copy, Debug)]
pub struct Attachment {
    pub view: Option<Target>,
    pub layout: Layout,
    pub mode: Mode,
    pub resolve: Option<Target>,
    pub resolve_layout: Layout,
}

#[derive(Debug)]
pub struct Rendering {
    /// Two colour attachments, depth and stencil.
    pub attachments: [Attachment; 4],
    area: vk::Rect2D,
    layers: u32,
    pub view_mask: u32,
}

#[test]
fn agree_on_lavapipe() {
    compare(Backend::Lavapipe, 24_000, &allowances::RENDERING).conclude(15_000, 45);
}

#[test]
fn agree_on_lavapipe_25() {
    compare(Backend::Lavapipe25, 12_000, &allowances::RENDERING).conclude(7_500, 45);
}

#[test]
fn agree_on_swiftshader() {
    compare(Backend::SwiftShader, 24_000, &allowances::RENDERING).conclude(15_000, 45);
}

impl Use for Rendering {
    type Fixture = Recorder;

    fn is_possible(profile: &Profile) -> bool {
        profile.has_features_of(3)
    }

    fn fixture(rig: &Rig, _: &Stock) -> Recorder {
        Recorder::new(rig)
    }

    fn valid(_: &Profile, _: Backend, random: &mut Rng) -> Self {
        let (samples, layers) = (random.pick(&[Samples::TYPE_1, Samples::TYPE_4]), random.u32(1..=2));
        let resolves = samples == Samples::TYPE_4 && random.percent(80);
        let (first, second, depth) = (random.pick(COLOURS), random.pick(COLOURS), random.pick(DEPTHS));
        let roles = [
            (first, Aspect::COLOR, 85),
            (second, Aspect::COLOR, 25),
            (depth, Aspect::DEPTH, 60),
            (depth, Aspect::STENCIL, 50),
        ];
        let attachments = roles.map(|(format, aspect, chance)| {
            let present = aspects_of(format).contains(aspect) && random.percent(chance);
            let mode = if format == vk::Format::R8G8B8A8_UNORM { Mode::AVERAGE } else { Mode::SAMPLE_ZERO };
            Attachment {
                view: present.then(|| Target::attachment(format, samples, layers)),
                layout: Layout::GENERAL,
                mode: if present && resolves { mode } else { Mode::NONE },
                resolve: (present && resolves).then(|| Target::attachment(format, Samples::TYPE_1, layers)),
                resolve_layout: Layout::GENERAL,
            }
        });
        let view_mask = if random.percent(25) { random.u32(1..1 << layers) } else { 0 };
        Self { attachments, area: vk::Extent2D { width: SIDE, height: SIDE }.into(), layers, view_mask }
    }

    fn mutate(&mut self, random: &mut Rng) {
        let present = (0..4).filter(|&index| self.attachments[index].view.is_some()).collect::<Vec<_>>();
        let index = if present.is_empty() || random.percent(5) { random.usize(..4) } else { random.pick(&present) };
        let attachment = &mut self.attachments[index];
        match random.u32(..24) {
            0 => self.area.offset = random.pick(&[vk::Offset2D { x: 1, y: 0 }, vk::Offset2D { x: 0, y: 1 }]),
            1 => self.layers = random.u32(1..=3),
            2 => self.view_mask = random.u32(..8),
            3..=5 => attachment.layout = random.pick(LAYOUTS),
            6..=8 => attachment.resolve_layout = random.pick(LAYOUTS),
            9 | 10 => attachment.mode = random.pick(&[Mode::NONE, Mode::SAMPLE_ZERO, Mode::AVERAGE, Mode::MIN]),
            11 => *[&mut attachment.view, &mut attachment.resolve][random.usize(..2)] = None,
            12..=16 if attachment.resolve.is_some() => {
                attachment.resolve.iter_mut().for_each(|view| view.mutate(random))
            }
            _ => attachment.view.iter_mut().for_each(|view| view.mutate(random)),
        }
    }

    fn targets(&self) -> Vec<Target> {
        self.attachments.iter().flat_map(|attachment| [attachment.view, attachment.resolve]).flatten().collect()
    }

    fn submit(&self, rig: &Rig, stock: &Stock, recorder: &Recorder) {
        let handle = |target: Option<Target>| target.map(|target| stock.view(&target)).unwrap_or_default();
        let attachments = self.attachments.map(|attachment| {
            vk::RenderingAttachmentInfo::default()
                .image_view(handle(attachment.view))
                .image_layout(attachment.layout)
                .resolve_mode(attachment.mode)
                .resolve_image_view(handle(attachment.resolve))
                .resolve_image_layout(attachment.resolve_layout)
        });
        let info = vk::RenderingInfo::default()
            .render_area(self.area)
            .layer_count(self.layers)
            .view_mask(self.view_mask)
            .color_attachments(&attachments[..2])
            .depth_attachment(&attachments[2])
            .stencil_attachment(&attachments[3]);
        // SAFETY: the info points to locals, and the layer keeps an invalid one from the driver.
        recorder.record(rig, |buffer| unsafe { rig.device.cmd_begin_rendering(buffer, &info) });
    }
}
