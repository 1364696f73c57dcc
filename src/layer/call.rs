//! The steps that the hooks of a device share: entering, judging, reporting and recording.

use ash::vk::{self, Handle};

use super::device::Device;
use super::live;
use crate::decode;
use crate::model::{
    Finding, HandleStatus, Notes, Object, ObjectKind, ObjectRef, PendingUse, Reference, Stack, WaitFor,
};
use crate::report::{Verdict, sites};
use crate::rules::{self, Case, CreateCall, DestroyCall, InUse, UnknownDevice};
use crate::state::{Entry, HandleMap, Payload};

/// A hook's device and the command that it serves.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub device: &'a Device,
    pub command: &'static str,
}

/// Starts a hook. Without a live device there is no driver to forward to, so the hook reports that and returns.
macro_rules! enter {
    ($handle:expr, $command:expr) => {
        // SAFETY: the application may not destroy a device during a call on it.
        match unsafe { $crate::layer::live::device($handle) } {
            Some(device) => $crate::layer::call::Call { device, command: $command },
            None => {
                $crate::layer::call::report_unknown_device($handle, $command);
                return $crate::layer::commands::Outcome::BLOCKED;
            }
        }
    };
}
pub(super) use enter;

/// Nothing tells which instance was meant, so all of them hear of it.
#[cold]
pub fn report_unknown_device(handle: vk::Device, command: &'static str) {
    live::broadcast(|instance| {
        instance.guard(command, || {
            for finding in rules::findings(&UnknownDevice { handle: handle.as_raw() }, command) {
                let _ = instance.reporter.report(finding);
            }
        });
    });
}

impl std::ops::Deref for Call<'_> {
    type Target = Device;

    #[inline(always)]
    fn deref(&self) -> &Device {
        self.device
    }
}

impl Call<'_> {
    /// Runs our own part of a call. If that panics, the application's call goes on as if we were not there.
    #[inline(always)]
    pub fn guard<T>(self, work: impl FnOnce() -> T) -> Option<T> {
        let outcome = self.instance.guard(self.command, work);
        if outcome.is_none() {
            self.state.mark_incomplete();
        }
        outcome
    }

    /// Runs checks, and says whether the call is to be kept from the driver.
    #[inline(always)]
    pub fn blocks(self, check: impl FnOnce() -> Verdict) -> bool {
        self.guard(check) == Some(Verdict::Blocked)
    }

    /// Records the object that a successful call wrote to `output`.
    ///
    /// # Safety
    /// `output` is null or readable.
    #[inline(always)]
    pub unsafe fn record<H: Handle + Copy>(
        self,
        result: vk::Result,
        output: *const H,
        record: impl FnOnce(u64),
    ) -> vk::Result {
        // SAFETY: this function's contract.
        if let Some(handle) = unsafe { decode::created(result, output) } {
            self.guard(|| record(handle));
        }
        result
    }

    /// Checks a case and reports what it finds, naming `objects`.
    #[inline(always)]
    pub fn judge<const N: usize>(self, case: &impl Case, objects: [Object; N]) -> Verdict {
        if rules::passes(case) { Verdict::Valid } else { self.report(rules::findings(case, self.command), &objects) }
    }

    #[cold]
    fn report(self, findings: Vec<Finding>, objects: &[Object]) -> Verdict {
        let verdicts = findings.into_iter().map(|mut finding| {
            let named = finding.wording.about.iter().chain(objects).filter(|object| object.handle != 0);
            for object in named.flat_map(|&object| [Some(object), self.state.image_behind(object)]).flatten() {
                if finding.subjects.iter().all(|subject| subject.object != object) {
                    let owner = self.other_owner(object).filter(|_| self.state.notes(object).is_none());
                    finding.subjects.push(owner.as_deref().unwrap_or(self.device).state.subject(object));
                }
            }
            if finding.subjects.is_empty() {
                finding.subjects.push(self.state.subject(ObjectKind::Device.of(self.handle.as_raw())));
            }
            self.instance.reporter.report(finding)
        });
        verdicts.max().unwrap_or_default()
    }

    /// Runs a hook's quick pass. Creation sites are left to the full one.
    #[inline(always)]
    pub fn quickly<T>(self, pass: impl FnOnce() -> Option<T>) -> Option<T> {
        if self.instance.settings.creation_sites { None } else { self.guard(pass)? }
    }

    /// The parameters that every create call has.
    ///
    /// # Safety
    /// `allocator` is null or readable.
    #[inline(always)]
    pub unsafe fn create_call<I, H>(
        self,
        info: *const I,
        allocator: *const vk::AllocationCallbacks,
        output: *mut H,
        needs_queues: bool,
    ) -> CreateCall {
        // SAFETY: this function's contract.
        let allocator = decode::allocator(unsafe { allocator.as_ref() });
        let lacks_queues = needs_queues && !self.abilities.has_queues;
        CreateCall { lacks_queues, info: decode::pointer(info), allocator, output: decode::pointer(output) }
    }

    #[inline(always)]
    pub fn note_creation(self, object: Object) {
        if self.instance.settings.creation_sites {
            self.note_site(object, |notes, stack| notes.created = Some(stack));
        }
    }

    #[cold]
    #[inline(never)]
    fn note_site(self, object: Object, keep: fn(&mut Notes, Stack)) {
        // Unwinding costs by the frame. A build without optimisation has several times as many of our own.
        let stack = sites::capture(if cfg!(debug_assertions) { 32 } else { 16 });
        self.state.annotate(object, |notes| keep(notes, stack.clone()));
    }

    #[cold]
    fn judge_pending(self, object: Object, pending: PendingUse) -> Verdict {
        // A newer extension may have another way to wait, and a wait of which we lost track may have been made.
        if self.abilities.is_newer_than_registry() || self.state.is_incomplete() {
            return Verdict::Valid;
        }
        let signal = match pending.wait_for {
            WaitFor::Fence(fence) => ObjectKind::Fence.of(fence),
            WaitFor::Timeline { semaphore, .. } => ObjectKind::Semaphore.of(semaphore),
            WaitFor::Idle => ObjectKind::Fence.of(0),
        };
        let (queue, buffer) =
            (ObjectKind::Queue.of(pending.queue), ObjectKind::CommandBuffer.of(pending.command_buffer));
        self.judge(&InUse { kind: object.kind, pending }, [object, queue, buffer, signal])
    }

    /// The quick pass of a destroy call, which `case` makes from the object's entry. Forgets the object if it passes.
    #[inline(always)]
    pub fn destroy_quickly<P: Payload>(
        self,
        map: &HandleMap<P>,
        object: Object,
        case: impl FnOnce(Reference, &Entry<P>) -> Option<DestroyCall>,
    ) -> bool {
        let passes = |entry: &Entry<P>| {
            entry.is_sole()
                && case(Reference::live(object), entry).is_some_and(|case| rules::passes(&case))
                && self.state.lets_go(entry.stamp())
        };
        self.quickly(|| map.remove_if(object.handle, passes).then_some(())).is_some()
    }

    /// Judges a destroy call, and forgets the object unless the call is blocked.
    #[inline(always)]
    pub fn destroy(self, mut case: DestroyCall, found: ObjectRef, forget: impl FnOnce(u64) -> bool) -> Verdict {
        let object = case.target.object;
        let mut verdict = self.judge(&case, [object]);
        if matches!(object.kind, ObjectKind::Image | ObjectKind::View)
            && case.target.status == HandleStatus::Live
            && !case.presentable
            && let Some(pending) = self.state.pending_use(object.kind, found)
        {
            verdict = verdict.max(self.judge_pending(object, pending));
        }
        let was_live = case.target.status == HandleStatus::Live;
        if self.instance.settings.creation_sites && was_live && verdict != Verdict::Blocked && !case.presentable {
            self.note_site(object, |notes, stack| notes.destroyed = Some(stack));
        }
        if verdict == Verdict::Blocked || case.presentable || forget(object.handle) || !was_live {
            return verdict;
        }
        // Another thread destroyed it since we looked.
        (case.target.status, case.made_with_allocator) = (HandleStatus::Destroyed, None);
        self.report(rules::findings(&case, self.command), &[object])
    }
}

/// Findings that were made under a lock, to be reported once it is released.
#[derive(Default)]
pub struct Deferred(Vec<(Vec<Finding>, Vec<Object>)>);

impl Deferred {
    /// Returns whether the case passes.
    #[inline(always)]
    pub fn judge<const N: usize>(&mut self, call: Call, case: &impl Case, objects: [Object; N]) -> bool {
        let passes = rules::passes(case);
        if !passes {
            self.0.push((rules::findings(case, call.command), objects.to_vec()));
        }
        passes
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    pub fn report(self, call: Call) -> Verdict {
        if self.is_empty() { Verdict::Valid } else { self.report_all(call) }
    }

    #[cold]
    fn report_all(self, call: Call) -> Verdict {
        self.0.into_iter().map(|(findings, objects)| call.report(findings, &objects)).max().unwrap_or_default()
    }
}
