//! A draw's pipeline against its attachments, and its sets against its layout.

mod attachments;
mod ignored;
mod sets;
mod texels;

use ash::vk::{self, DynamicState, Format, SampleCountFlags as Samples};

use crate::help::{Edit, Repairable, enable, follow, number, uses::index_in};
use crate::judge::judge;
use crate::support::drawing::{Draw, DrawRecorder};
use crate::support::{Backend, Builder, Message, Rig};

const RGBA: Format = Format::R8G8B8A8_UNORM;
const BGRA: Format = Format::B8G8R8A8_UNORM;
const INTEGERS: Format = Format::R8G8B8A8_UINT;
const BOTH: Format = Format::D32_SFLOAT_S8_UINT;
const NONE: Format = Format::UNDEFINED;

const WRONG_COLOR: &str = "dynamicRenderingUnusedAttachments-08910";
const WRONG_SAMPLES: &str = "multisampledRenderToSingleSampled-07285";
const BLENDS: &str = "blendEnable-04727";

fn device(backend: Backend) -> Builder {
    let blend = vk::FormatFeatureFlags2::COLOR_ATTACHMENT_BLEND;
    Rig::on(backend).for_drawing().script(|script| _ = script.format_without(INTEGERS, blend))
}

fn to_colors(colors: &[Format]) -> Draw {
    Draw::to(colors, NONE, NONE, Samples::TYPE_1)
}

/// Draws with what `buffer` has, which must report exactly these rules of vkCmdDraw.
#[track_caller]
fn draw_in(recorder: &DrawRecorder, buffer: vk::CommandBuffer, rules: &[&str]) -> Vec<Message> {
    let rules = Vec::from_iter(rules.iter().map(|rule| format!("vkCmdDraw-{rule}")));
    judge(recorder.rig, "vkCmdDraw", &Vec::from_iter(rules.iter().map(String::as_str)), || recorder.draw(buffer)).1
}

/// Also follows the helps, on the fake driver.
#[track_caller]
fn check(recorder: &DrawRecorder, draw: &Draw, rules: &[&str]) -> Vec<Message> {
    let findings = draw_in(recorder, recorder.rig.expect_silence(|| recorder.prepare(draw)), rules);
    if recorder.rig.backend == Backend::Fake {
        follow(&Repaired { draw: draw.clone(), device: None }, &findings, |repaired| match repaired.device.clone() {
            Some(device) => {
                let rig = device.build();
                let recorder = DrawRecorder::new(&rig);
                rig.capture(|| recorder.draw(recorder.prepare(&repaired.draw))).1
            }
            None => recorder.rig.capture(|| recorder.draw(recorder.prepare(&repaired.draw))).1,
        });
    }
    findings
}

#[derive(Clone)]
struct Repaired {
    draw: Draw,
    /// Where the help asks for another one.
    device: Option<Builder>,
}

impl Repairable for Repaired {
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        let (member, value) = match edit {
            Edit::Enable(what) => return enable(device(Backend::Fake), what).map(|device| self.device = Some(device)),
            Edit::Set { member, value } => (member.as_str(), number(value)? as u32),
            _ => return None,
        };
        let (draw, format) = (&mut self.draw, Format::from_raw(value as i32));
        match member {
            "depthAttachmentFormat" => draw.pipeline.formats.depth = format,
            "stencilAttachmentFormat" => draw.pipeline.formats.stencil = format,
            "rasterizationSamples" if finding.help().contains("vkCmdSetRasterizationSamplesEXT") => {
                draw.dynamic_samples = Samples::from_raw(value)
            }
            "rasterizationSamples" => draw.pipeline.samples = Samples::from_raw(value),
            "blendEnable" => {
                let index: u32 = finding.text.split_once("colour attachment ")?.1[..1].parse().ok()?;
                draw.blends = draw.blends & !(1 << index) | value << index;
            }
            _ => draw.pipeline.formats.colors[index_in(member, "pColorAttachmentFormats")?] = format,
        }
        Some(())
    }
}

fn with_dynamic(draw: &Draw, states: &[DynamicState]) -> Draw {
    draw.with(|draw| draw.pipeline.dynamic = states.to_vec())
}
