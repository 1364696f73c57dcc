//! Runs a [`Trial`] on every driver that can take it, and follows the help.

use parking_lot::Mutex;

use super::ids::id_of;
use super::*;
use crate::help;
use crate::support::{BarrierCommand, Message, unblocked};

/// Real devices are slow to make, so trials with the same extensions share one.
static SHARED_RIGS: Mutex<Vec<(Vec<std::ffi::CString>, Rig)>> = Mutex::new(Vec::new());

pub trait Says {
    /// Asserts that the text has each of these.
    fn says(&self, parts: &[&str]);
}

impl Says for Message {
    #[track_caller]
    fn says(&self, parts: &[&str]) {
        for part in parts {
            assert!(self.text.contains(part), "no {part:?} in\n{}", self.text);
        }
    }
}

impl Trial {
    #[track_caller]
    pub fn is_valid(&self) {
        self.reports_all(&[]);
    }

    /// See [`super::ids`] for how a rule is written. Each repair that the help offers must make the call valid.
    #[track_caller]
    pub fn reports(&self, rule: &str) -> Message {
        self.reports_all(&[rule]).remove(0)
    }

    /// Each repair must make its own finding go. Returns the fake's findings.
    #[track_caller]
    pub fn reports_all(&self, rules: &[&str]) -> Vec<Message> {
        let sides = if self.is_mirrored { self.transfer.kind.sides() } else { &[self.side] };
        let mut ids = Vec::new();
        for rule in rules {
            for &side in sides {
                ids.push(id_of(rule, &self.transfer, side));
            }
        }
        ids.dedup();
        let ids: Vec<_> = ids.iter().map(String::as_str).collect();
        let mut findings = Vec::new();
        for &backend in &self.backends {
            match self.with_rig(backend, |rig| self.judge_on(rig, &ids)) {
                Ok(messages) if backend == Backend::Fake => findings = messages,
                Ok(_) => {}
                Err(difference) => panic!("{} {:?}: {difference}", self.command(), self.side),
            }
        }
        let left = Mutex::new(Vec::new());
        help::follow(self, &findings, |repaired| {
            let messages = repaired.findings();
            left.lock().extend(messages.iter().map(|message| message.text.clone()));
            messages
        });
        if let ([finding], [left, ..]) = (&findings[..], &left.lock()[..]) {
            panic!("the help of\n{}\nleaves\n{left}", finding.text);
        }
        findings
    }

    /// What the call reports on the fake driver.
    pub fn findings(&self) -> Vec<Message> {
        self.with_rig(Backend::Fake, |rig| self.run(rig))
    }

    fn command(&self) -> String {
        self.transfer.kind.command(self.transfer.form)
    }

    fn with_rig<R>(&self, backend: Backend, action: impl FnOnce(&Rig) -> R) -> R {
        let build = || Builder { backend, loader: Rig::on(backend).loader, ..self.device.clone() }.build();
        if self.has_own_device {
            return action(&build());
        }
        let (mut rigs, extensions) = (SHARED_RIGS.lock(), &self.device.device_extensions);
        let place = rigs.iter().position(|(theirs, rig)| rig.backend == backend && theirs == extensions);
        let place = place.unwrap_or_else(|| {
            rigs.push((extensions.clone(), build()));
            rigs.len() - 1
        });
        let result = action(&rigs[place].1);
        rigs[place].1.clean_up();
        result
    }

    fn judge_on(&self, rig: &Rig, ids: &[&str]) -> Result<Vec<Message>, String> {
        if rig.backend != Backend::Fake && !self.transfer.kind.sides().iter().all(|&side| self.suits(rig, side)) {
            return Ok(Vec::new());
        }
        let (messages, command) = (self.run(rig), self.command());
        rig.judge(ids, &messages)?;
        ids.iter().skip(1).for_each(|id| rig.record_coverage(id));
        messages.iter().for_each(|message| message.says(&[&command, "help: "]));
        if rig.backend == Backend::Fake {
            let arrived = rig.fake().count(&command) + rig.fake().count(&format!("{command}KHR"));
            assert_eq!(arrived, usize::from(ids.is_empty()), "calls of {command} that reached the driver");
        }
        Ok(messages)
    }

    /// Whether a real driver has the image, and lets the command use its format.
    fn suits(&self, rig: &Rig, side: Side) -> bool {
        let image = &self.images[side as usize];
        let info = image.create_info();
        let mut all = vk::FormatProperties3::default();
        let answer = &mut vk::FormatProperties2::default().push_next(&mut all);
        // SAFETY: the physical device is the instance's.
        unsafe { rig.instance.get_physical_device_format_properties2(rig.physical_device, info.format, answer) };
        let is_linear = info.tiling == vk::ImageTiling::LINEAR;
        let features = if is_linear { all.linear_tiling_features } else { all.optimal_tiling_features };
        let needed = match (self.transfer.kind, side) {
            _ if on_host(self) => Feature::HOST_IMAGE_TRANSFER_EXT,
            (Blit, Side::From) => Feature::BLIT_SRC,
            (Blit, Side::To) => Feature::BLIT_DST,
            (Resolve, _) => Feature::COLOR_ATTACHMENT,
            _ => Feature::TRANSFER_SRC | Feature::TRANSFER_DST,
        };
        features.contains(needed) && image.is_supported_on(rig)
    }

    fn run(&self, rig: &Rig) -> Vec<Message> {
        let (mut transfer, commands) = (self.transfer.clone(), rig.recording());
        for &side in transfer.kind.sides() {
            let is_made = self.is_within_one_image && side == Side::To;
            *transfer.image(side) = if is_made { transfer.src_image } else { self.make_image(rig, side) };
        }
        let mut memory = Vec::new();
        if on_host(self) {
            memory.resize(self.buffer.size as usize, 0u8);
            transfer.host_memory = memory.as_mut_ptr().cast();
        } else if WITH_MEMORY.contains(&transfer.kind) {
            transfer.buffer =
                if self.is_buffer_bound { rig.bound_buffer(&self.buffer) } else { rig.unbound_buffer(&self.buffer) };
        }
        if let Some(tamper) = self.tamper {
            tamper(rig, commands, &mut transfer, self.side);
        }
        let set_up: Vec<_> = rig.take_messages().into_iter().map(|message| message.text).collect();
        assert!(set_up.is_empty(), "the set-up is invalid:\n{}", set_up.join("\n"));
        if rig.backend == Backend::Fake {
            rig.fake().take_calls();
        }
        rig.capture(|| transfer.call(rig, commands)).1
    }

    /// The host finds it in the layout that the call names, if a transition can put it there.
    fn make_image(&self, rig: &Rig, side: Side) -> vk::Image {
        let (case, layout) = (&self.images[side as usize], [self.transfer.src_layout, self.transfer.dst_layout]);
        let image = case.image_on(rig);
        if on_host(self) {
            let aspect = match case.create_info().format {
                Format::D16_UNORM | Format::X8_D24_UNORM_PACK32 | Format::D32_SFLOAT => Aspect::DEPTH,
                Format::D16_UNORM_S8_UINT | Format::D24_UNORM_S8_UINT | D32_S8 => DEPTH_STENCIL,
                Format::S8_UINT => Aspect::STENCIL,
                _ => Aspect::COLOR,
            };
            let all = color_range().aspect_mask(aspect).level_count(REMAINING).layer_count(REMAINING);
            let moved = vk::ImageMemoryBarrier::default().image(image).subresource_range(all);
            let moved = [moved.new_layout(layout[side as usize])];
            let transition = || BarrierCommand::Host.call(rig, Default::default(), Default::default(), &moved);
            // After an invalid transition the layout is unknown, which does as well.
            rig.capture(|| unblocked(transition));
        }
        image
    }
}
