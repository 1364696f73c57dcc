//! Image barriers and host transitions. A [`Case`] gives the device and the image, and its view's range is the barrier's.

mod aspects;
mod commands;
mod current;
mod families;
mod layouts;
mod range;
mod usage;

use ash::vk::{self, ImageLayout as L};

use crate::case::*;
use crate::help::{self, Edit, Repairable, number};
use crate::support::{BarrierCommand as Command, Builder, Message, Rig};

const IGNORED: u32 = vk::QUEUE_FAMILY_IGNORED;
const BOTH_ASPECTS: Aspect = Aspect::from_raw(Aspect::DEPTH.as_raw() | Aspect::STENCIL.as_raw());
const ZERO_INITIALIZED: L = L::from_raw(1_000_620_000);

/// The commands that take each struct.
const ORIGINAL: &[Command] = &[Command::Pipeline, Command::Wait];
const SECOND: &[Command] = &[Command::Pipeline2, Command::Set2, Command::Wait2];
const HOST: &[Command] = &[Command::Host];

#[derive(Clone)]
struct Transition {
    case: Case,
    barrier: vk::ImageMemoryBarrier<'static>,
    forms: Vec<&'static [Command]>,
    /// Whether the device and the image are given what each command needs.
    adapts: bool,
}

/// From `UNDEFINED` to `GENERAL`, by every command.
fn transition(case: &Case) -> Transition {
    let barrier = vk::ImageMemoryBarrier::default().new_layout(L::GENERAL);
    Transition { case: case.clone(), barrier, forms: vec![ORIGINAL, SECOND, HOST], adapts: true }
        .families(IGNORED, IGNORED)
}

fn at_least_1_3(device: Builder) -> Builder {
    Builder { api_version: device.api_version.max(vk::API_VERSION_1_3), ..device }
}

fn with_feature(case: &Case, name: &str) -> Case {
    case.device(|device| help::enable(device, name).expect("a rule asks about the feature"))
}

fn with_synchronization2(case: &Case) -> Case {
    case.device(at_least_1_3).features(vk::PhysicalDeviceSynchronization2Features::default().synchronization2(true))
}

fn with_host_copies(case: &Case) -> Case {
    let features = vk::PhysicalDeviceHostImageCopyFeaturesEXT::default().host_image_copy(true);
    case.recent_only().device(at_least_1_3).extensions(&["VK_EXT_host_image_copy"]).features(features)
}

fn with_maintenance9(case: &Case) -> Case {
    case.fake_only().api(3).extensions(&["VK_KHR_maintenance9"]).enabling(MAINTENANCE_9_FEATURES)
}

fn with_separate_layouts(case: &Case) -> Case {
    let features = vk::PhysicalDeviceSeparateDepthStencilLayoutsFeatures::default();
    case.api(3).features(features.separate_depth_stencil_layouts(true))
}

fn depth_stencil(case: &Case) -> Case {
    case.format(Format::D32_SFLOAT_S8_UINT).usage(Usage::DEPTH_STENCIL_ATTACHMENT).aspect(BOTH_ASPECTS)
}

fn disjoint(format: Format) -> Case {
    const PLANES: &[Aspect] = &[Aspect::PLANE_0, Aspect::PLANE_1, Aspect::PLANE_2];
    let planes = if format == TWO_PLANES { &PLANES[..2] } else { PLANES };
    fake().ycbcr().format(format).flags(Create::DISJOINT).binding(Binding::Planes(planes))
}

/// `case` with what `command` needs.
fn adapted(case: &Case, command: Command) -> Case {
    match command {
        Command::Pipeline | Command::Wait => case.clone(),
        Command::Host => with_host_copies(case).image(|image| image.usage(image.usage | Usage::HOST_TRANSFER_EXT)),
        _ => with_synchronization2(case),
    }
}

/// A rule is written without its struct, unless it belongs to a command or to the range.
fn vuid_of(command: Command, rule: &str) -> String {
    if rule.starts_with(['V', 'v']) { format!("VUID-{rule}") } else { format!("VUID-{}-{rule}", command.structure()) }
}

impl Transition {
    fn layouts(&self, old: L, new: L) -> Self {
        self.edited(|it| it.barrier = it.barrier.old_layout(old).new_layout(new))
    }

    fn to(&self, new: L) -> Self {
        self.layouts(L::UNDEFINED, new)
    }

    fn families(&self, src: u32, dst: u32) -> Self {
        self.edited(|it| it.barrier = it.barrier.src_queue_family_index(src).dst_queue_family_index(dst))
    }

    fn by(&self, forms: &[&'static [Command]]) -> Self {
        self.edited(|it| it.forms = forms.to_vec())
    }

    fn recorded(&self) -> Self {
        self.by(&[ORIGINAL, SECOND])
    }

    fn unadapted(&self) -> Self {
        self.edited(|it| it.adapts = false)
    }

    /// Makes a new image, and gives the call that moves it. The host finds it in `oldLayout`, if a barrier can put it there.
    fn prepare<'a>(&self, rig: &'a Rig, command: Command) -> impl FnOnce() + use<'a> {
        let (image, range) = (self.case.image_on(rig), self.case.view_create_info().subresource_range);
        let (barrier, buffer, event) =
            (self.barrier.image(image).subresource_range(range), rig.recording(), rig.new_event());
        if command == Command::Host && barrier.old_layout != self.case.create_info().initial_layout {
            // After an invalid transition the layout is unknown, which does as well.
            let first = barrier.old_layout(L::UNDEFINED).new_layout(barrier.old_layout);
            rig.capture(|| crate::support::unblocked(|| command.call(rig, buffer, event, &[first])));
        }
        move || command.call(rig, buffer, event, &[barrier])
    }

    #[track_caller]
    fn is_valid(&self) {
        self.reports_all(&[]);
    }

    /// Returns the text of the last finding.
    #[track_caller]
    fn reports(&self, rule: &str) -> String {
        self.reports_all(&[rule]).remove(0).text
    }

    #[track_caller]
    fn reports_all(&self, rules: &[&str]) -> Vec<Message> {
        let mut findings = Vec::new();
        for &form in &self.forms {
            let it = if self.adapts { self.edited(|it| it.case = adapted(&it.case, form[0])) } else { self.clone() };
            for rig in it.case.rigs() {
                for &command in form {
                    let vuids: Vec<_> = rules.iter().map(|rule| vuid_of(command, rule)).collect();
                    findings =
                        rig.expect(&Vec::from_iter(vuids.iter().map(String::as_str)), it.prepare(&rig, command)).1;
                    assert!(findings.iter().all(|finding| finding.text.contains(command.name())));
                    if rig.backend == Backend::Fake && command == form[0] {
                        help::follow(&it, &findings, |repaired| {
                            let rig = repaired.case.fake_rig();
                            rig.capture(repaired.prepare(&rig, command)).1
                        });
                    }
                }
            }
        }
        findings
    }
}

impl Repairable for Transition {
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        let Edit::Set { member, value } = edit else { return self.case.apply(edit, finding) };
        let word = number(value)? as u32;
        match member.as_str() {
            "oldLayout" => self.barrier.old_layout = L::from_raw(word as i32),
            "newLayout" => self.barrier.new_layout = L::from_raw(word as i32),
            "srcQueueFamilyIndex" => self.barrier.src_queue_family_index = word,
            "dstQueueFamilyIndex" => self.barrier.dst_queue_family_index = word,
            _ => return self.case.apply(edit, finding),
        }
        Some(())
    }
}

/// A barrier on all of a colour image, from `UNDEFINED` to `GENERAL`.
fn whole(image: vk::Image) -> vk::ImageMemoryBarrier<'static> {
    let range = crate::support::color_range().level_count(REMAINING).layer_count(REMAINING);
    transition(&fake()).barrier.image(image).subresource_range(range)
}
