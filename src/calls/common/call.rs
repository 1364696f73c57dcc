//! One call of the application's, and what has been found in it.

use std::cell::{Cell, OnceCell, RefCell};

use super::device::Device;
use super::instance::Instance;
use crate::decode::Returned;
use crate::model::{Finding, ImageEvent, Object, Origin, Subject};
use crate::rules::{self, Case};
use crate::settings::Checks;
use crate::system::Caller;

/// The instance or device that a command is called on.
pub trait Owner {
    fn instance(&self) -> &Instance;

    /// Describes the objects that a finding names.
    fn subjects(&self, _objects: &[Object]) -> Vec<Subject> {
        Vec::new()
    }

    /// A call may have gone unrecorded.
    fn note_panic(&self) {}

    fn note_device_lost(&self) {}
}

impl Owner for Instance {
    fn instance(&self) -> &Instance {
        self
    }
}

impl Owner for Device {
    fn instance(&self) -> &Instance {
        &self.instance
    }

    fn subjects(&self, objects: &[Object]) -> Vec<Subject> {
        self.describe(objects)
    }

    fn note_panic(&self) {
        self.state.mark_incomplete();
    }

    fn note_device_lost(&self) {
        self.state.lose_device();
    }
}

/// What is left to do once the driver has returned: nothing, a closure, or an `Option` of one.
pub trait Record {
    fn is_needed(&self) -> bool;
    fn run(self, returned: Returned);
}

impl Record for () {
    fn is_needed(&self) -> bool {
        false
    }

    fn run(self, _: Returned) {}
}

impl<F: FnOnce(Returned)> Record for F {
    fn is_needed(&self) -> bool {
        true
    }

    fn run(self, returned: Returned) {
        self(returned);
    }
}

impl<T: Record> Record for Option<T> {
    fn is_needed(&self) -> bool {
        self.as_ref().is_some_and(T::is_needed)
    }

    fn run(self, returned: Returned) {
        if let Some(record) = self {
            record.run(returned);
        }
    }
}

pub fn on_success(record: impl FnOnce()) -> impl Record {
    move |returned: Returned| {
        if returned.is_success() {
            record();
        }
    }
}

pub struct Call<'a, O = Device> {
    owner: &'a O,
    pub command: &'static str,
    caller: Caller,
    /// Kept once it is known, since with `creation_sites` it takes a stack.
    origin: OnceCell<Origin>,
    /// Each with the objects that it names. They wait here because they may be found under a lock.
    unreported: RefCell<Vec<(Finding, Vec<Object>)>>,
    is_blocked: Cell<bool>,
}

impl<O> std::ops::Deref for Call<'_, O> {
    type Target = O;

    fn deref(&self) -> &O {
        self.owner
    }
}

impl<'a, O: Owner> Call<'a, O> {
    pub fn new(owner: &'a O, command: &'static str, caller: Caller) -> Self {
        Self {
            owner,
            command,
            caller,
            origin: OnceCell::new(),
            unreported: RefCell::default(),
            is_blocked: Cell::new(false),
        }
    }

    pub fn checks(&self, family: Checks) -> bool {
        self.instance().settings.checks.any_of(family)
    }

    /// Where this call was made, for a later message: its return address, or with `creation_sites` its stack.
    #[inline]
    pub fn origin(&self) -> Origin {
        *self.origin.get_or_init(|| self.instance().reporter.origin(self.caller))
    }

    /// `None` if `work` panicked.
    #[inline]
    pub fn guard<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let Instance { guard, reporter, .. } = self.instance();
        let outcome = guard.run(reporter, self.command, work);
        if outcome.is_none() {
            self.note_panic();
        }
        outcome
    }

    /// Runs the rules of a case, and returns whether it passes. Its findings name `objects`.
    #[inline]
    pub fn judge<const N: usize>(&self, case: &impl Case, objects: [Object; N]) -> bool {
        self.judge_as(self.command, case, objects)
    }

    /// The same for a command that was recorded earlier.
    #[inline]
    pub fn judge_as<const N: usize>(&self, command: &'static str, case: &impl Case, objects: [Object; N]) -> bool {
        let passes = rules::passes(case);
        if !passes {
            let needs_words = |id: &str, severity| self.instance().reporter.needs_words(id, severity);
            self.keep(rules::findings(case, command, &needs_words), &objects);
        }
        passes
    }

    #[cold]
    fn keep(&self, findings: Vec<Finding>, objects: &[Object]) {
        self.unreported.borrow_mut().extend(findings.into_iter().map(|finding| {
            let named = finding.wording.about.iter().chain(objects).copied().collect();
            (finding, named)
        }));
    }

    /// Reports what has been found so far. That runs the application's callbacks, so no lock may be held.
    #[inline]
    pub fn report(&self) {
        if !self.unreported.borrow().is_empty() {
            self.report_each();
        }
    }

    /// Reports, and says whether the call will reach the driver.
    #[inline]
    pub fn proceeds(&self) -> bool {
        self.report();
        !self.is_blocked.get()
    }

    pub fn log(&self, event: ImageEvent) {
        self.instance().reporter.log_event(event, self.caller);
    }

    /// For findings that are not this call's fault.
    pub fn report_without_blocking(&self) {
        let was_blocked = self.is_blocked.get();
        self.report();
        self.is_blocked.set(was_blocked);
    }

    #[cold]
    fn report_each(&self) {
        for (mut finding, objects) in self.unreported.take() {
            self.guard(|| {
                if finding.has_words {
                    finding.subjects = self.subjects(&objects);
                    finding.restore_labels();
                }
                if self.instance().reporter.report(finding, self.caller) {
                    self.is_blocked.set(true);
                }
            });
        }
    }
}
