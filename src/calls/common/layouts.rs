//! Following what a command does to image layouts, and reporting a need that is not met.

use ash::vk::{self, Handle};

use super::call::Call;
use crate::model::{
    BindPoint, Command, ImageDesc, LabelStack, Mismatch, Move, Mover, Need, ObjectKind, ObjectRef, PassInstance,
    PoolCounter, Purpose, Range, Submission, Subresources, Transition,
};
use crate::registry::{Feature, Layout};
use crate::rules::{Found, WrongLayout};
use crate::settings::Checks;
use crate::state::{Bound, Keep, LayoutTable, NeededViews, Recording, Referred, Unmet};

/// What one command needs of layouts and does to them, in its order.
pub struct LayoutSteps<'a> {
    call: &'a Call<'a>,
    table: &'a mut LayoutTable,
    /// `None` for a command of the host.
    recorded_in: Option<(vk::CommandBuffer, u32, &'a mut LabelStack)>,
    command: Option<Command>,
    has_moved: bool,
}

/// The rest of a command buffer's record.
pub struct RestOfRecording<'a> {
    pub bound: &'a mut [Bound; BindPoint::ALL.len()],
    pub referred: &'a mut Referred,
    pub pass: &'a mut PassInstance,
    pub needed_views: &'a mut NeededViews,
    /// That of its pool, where it is known.
    pub queue_family: Option<u32>,
    pub counter: &'a PoolCounter,
}

impl LayoutSteps<'_> {
    /// Made on first use, since with `creation_sites` it takes a stack.
    pub fn command(&mut self) -> Command {
        *self.command.get_or_insert_with(|| match &mut self.recorded_in {
            Some((buffer, number, labels)) => Command {
                command_buffer: buffer.as_raw(),
                number: *number,
                labels: labels.keep(),
                ..self.call.as_command()
            },
            None => self.call.as_command(),
        })
    }

    /// Makes these steps those of an earlier command.
    pub fn continue_command(&mut self, earlier: Command) {
        self.command = Some(earlier);
    }

    #[inline]
    fn position(&mut self, image: ObjectRef) -> usize {
        match self.recorded_in {
            Some(_) => self.table.position(image, |_, _| ()),
            None => self.call.state.layout_position(self.table, self.call.abilities(), image),
        }
    }

    fn subresources(&self, image: &ImageDesc) -> Option<Subresources> {
        self.call.subresources(image).filter(|_| self.call.checks(Checks::LAYOUTS))
    }

    /// The part of `range` that lies within the image has to be in `layout`.
    pub fn need(&mut self, image: ObjectRef, desc: &ImageDesc, range: Range, layout: Layout, purpose: Purpose) {
        if let Some(all) = self.subresources(desc) {
            let (position, need) = (self.position(image), Need { range, layout, purpose, command: self.command() });
            all.spans(range).for_each(|span| self.table.need(position, span, &need));
        }
    }

    /// `layout` may be [`Layout::UNKNOWN`].
    pub fn transition(&mut self, image: ObjectRef, desc: &ImageDesc, range: Range, layout: Layout, by: Mover) {
        let Some(all) = self.subresources(desc) else { return self.forget(image) };
        let (position, transition) = (self.position(image), Transition { layout, by, origin: self.command().origin });
        all.spans(range).for_each(|span| self.table.set(position, span, transition));
        if self.call.traces() {
            self.table.moves.push(Move { image, range, transition, command: self.call.command, submitted: None });
        }
        self.has_moved = true;
    }

    /// For an invalid command, or one that we cannot follow.
    pub fn forget(&mut self, image: ObjectRef) {
        if image != ObjectRef::NONE && self.call.checks(Checks::LAYOUTS) {
            let position = self.position(image);
            self.table.set(position, Subresources::ANY, Transition::UNKNOWN);
        }
    }

    /// Goes on with all that a secondary command buffer needs and does.
    pub fn append(&mut self, secondary: &LayoutTable) {
        self.table.moves.extend_from_slice(&secondary.moves);
        for later in secondary.images() {
            let position = self.position(later.image);
            self.table.append(position, later);
        }
        self.has_moved = true;
    }
}

impl Call<'_> {
    #[inline]
    pub fn subresources(&self, image: &ImageDesc) -> Option<Subresources> {
        Subresources::of(image, self.abilities().has(Feature::Maintenance9))
    }

    pub fn as_command(&self) -> Command {
        Command { name: self.command, origin: self.origin(), command_buffer: 0, number: 0, labels: Default::default() }
    }

    /// Follows a recorded command, under its command buffer's lock. If the call is blocked, for any finding made by the
    /// end of `steps`, it leaves every layout as it was, and refers to nothing.
    #[inline]
    pub fn record_layouts(
        &self,
        command_buffer: vk::CommandBuffer,
        steps: impl FnOnce(&mut LayoutSteps, RestOfRecording),
    ) {
        let Some(mut recording) = self.state.command_buffers.lock(command_buffer.as_raw()) else {
            return self.state.lose_layouts();
        };
        let Recording {
            bound,
            referred,
            needed_views,
            pass,
            queue_family,
            counter,
            labels,
            layouts: table,
            command_count,
            ..
        } = &mut *recording;
        table.keep();
        let earlier_uses = referred.uses().len();
        *command_count = command_count.wrapping_add(1);
        let recorded_in = Some((command_buffer, *command_count, labels));
        let mut own = LayoutSteps { call: self, table, recorded_in, command: None, has_moved: false };
        steps(&mut own, RestOfRecording { bound, referred, needed_views, pass, queue_family: *queue_family, counter });
        if own.has_moved {
            needed_views.forget();
            bound.iter_mut().for_each(|bound| bound.valid_at = None);
        }
        table.end_command();
        let mut mismatches = table.take_mismatches();
        if !mismatches.is_empty() {
            // A draw that breaks a rule is looked at again, in case it is blocked.
            bound.iter_mut().for_each(|bound| bound.valid_at = None);
            mismatches.retain(|mismatch| self.is_certain(mismatch.image, Some(table)));
        }
        drop(recording);
        mismatches.iter().for_each(|mismatch| self.judge_mismatch(mismatch, None));
        if !self.proceeds() {
            self.record(command_buffer, |recording| {
                recording.layouts.undo();
                recording.referred.truncate(earlier_uses);
                recording.needed_views.forget();
            });
        }
    }

    /// The same for a command of the host. `steps` runs again if it finds a mismatch and the call still goes on.
    pub fn change_layouts(&self, steps: impl Fn(&mut LayoutSteps)) {
        let run = |keep| {
            self.state.change_layouts(keep, |table| {
                steps(&mut LayoutSteps { call: self, table, recorded_in: None, command: None, has_moved: false });
            })
        };
        let mismatches = run(if self.proceeds() { Keep::IfValid } else { Keep::Never });
        let certain = mismatches.iter().filter(|mismatch| self.is_certain(mismatch.image, None));
        certain.for_each(|mismatch| self.judge_mismatch(mismatch, None));
        if !mismatches.is_empty() && self.proceeds() {
            run(Keep::Always);
        }
        self.trace_transitions();
    }

    /// The same for a call's batches, or for its signal from the host.
    pub fn submit_layouts(&self, submissions: &[Submission], host_signal: Option<(u64, u64)>) {
        if !self.checks(Checks::LAYOUTS) {
            return;
        }
        let is_certain = |mismatch: &Mismatch| self.is_certain(mismatch.image, None);
        let run = |keep| self.state.submit_layouts(self.abilities(), submissions, host_signal, keep, is_certain);
        let judge = |found: &[Unmet], was_waiting| {
            let chosen = found.iter().filter(|unmet| unmet.was_waiting == was_waiting);
            chosen.for_each(|unmet| self.judge_mismatch(&unmet.mismatch, Some(unmet)));
        };
        let mut found = run(Keep::IfValid);
        if found.iter().any(|unmet| !unmet.was_waiting) {
            judge(&found, false);
            if !self.proceeds() {
                return;
            }
            found = run(Keep::Always);
        }
        // Those batches are with the driver already. Blocking this call would only leave them waiting.
        judge(&found, true);
        self.report_without_blocking();
        self.trace_transitions();
    }

    /// Whether nothing that we do not follow can have moved the image. `recorded` is the table of the one command buffer
    /// that has both the transition and the need, if one has.
    #[cold]
    fn is_certain(&self, image: ObjectRef, recorded: Option<&LayoutTable>) -> bool {
        let (device, state) = (self.abilities(), &self.state);
        if device.physical_devices > 1
            || device.is_newer_than_registry()
            || state.is_incomplete()
            || state.has_lost_layouts()
        {
            return false;
        }
        let Some(record) = state.images.follow(image).live() else { return false };
        match recorded {
            Some(table) => {
                let is_other_alias = |other: &ObjectRef| *other != image && state.may_share_layout(*other);
                !state.may_share_layout(image) || !table.images().iter().any(|other| is_other_alias(&other.image))
            }
            None => !state.may_share_layout(image) && !state.may_be_moved_elsewhere(&record),
        }
    }

    #[cold]
    fn judge_mismatch(&self, mismatch: &Mismatch, submitted: Option<&Unmet>) {
        let (state, command) = (&self.state, mismatch.need().command);
        let Some((handle, record)) =
            state.images.handle_of(mismatch.image).zip(state.images.follow(mismatch.image).live())
        else {
            return;
        };
        let (image, Some(subresources)) = (ObjectKind::Image.of(handle), self.subresources(&record.desc)) else {
            return;
        };
        let case = WrongLayout {
            device: self.abilities(),
            mismatch,
            subresources,
            notes: state.notes(image).unwrap_or_default(),
            labels: state
                .command_buffers
                .lock(command.command_buffer)
                .map(|recording| recording.labels.kept(command.labels)),
            when: match submitted {
                Some(unmet) if unmet.was_waiting => Found::AfterWait { submitted: unmet.submission.origin },
                Some(_) if command.command_buffer != 0 => Found::AtSubmit,
                None if command.name != self.command => Found::AtExecution,
                _ => Found::AtOnce,
            },
        };
        let queue = ObjectKind::Queue.of(submitted.map_or(0, |unmet| unmet.submission.queue));
        self.judge_as(command.name, &case, [image, ObjectKind::CommandBuffer.of(command.command_buffer), queue]);
    }
}
