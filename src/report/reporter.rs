//! Decides, for one instance, who hears of a finding and whether its call goes on.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::details::{Details, Stage};
use super::journal::Journal;
use super::sites::{Sites, StackFilter};
use super::subscribers::Subscribers;
use super::suppressor::{self, Suppressor};
use super::text::Style;
use super::{event, json, text};
use crate::model::{Checked, Finding, ImageEvent, Origin, Severity, Trace, Wording, inert};
use crate::registry::ids::IdPattern;
use crate::settings::{Loaded, Problem, Settings};
use crate::system::{self, Caller, Output};

pub struct Reporter {
    settings: Settings,
    pub subscribers: Subscribers,
    log: Output,
    log_has_failed: AtomicBool,
    journal: Option<Journal>,
    journal_has_failed: AtomicBool,
    sites: Arc<Sites>,
    stack_filter: StackFilter,
    suppressor: Suppressor,
    /// How often each rule has been broken.
    counts: Mutex<FxHashMap<String, u64>>,
}

impl Reporter {
    /// A file that cannot be opened is added to `problems`.
    pub fn new(settings: &Settings, problems: &mut Vec<Problem>) -> Self {
        let mut cannot_open = |path: &std::path::Path, error: std::io::Error, help: &str| {
            problems.push(Problem {
                cause: format!("{} cannot be written: {error}", inert(&path.to_string_lossy())),
                help: help.into(),
            });
        };
        let path = &settings.log_filename;
        let log = match path.to_string_lossy().to_ascii_lowercase().as_str() {
            // Under `viewfinder run`, stdout is the program's alone.
            "stdout" if settings.journal.is_none() => Output::Stdout,
            name if matches!(name, "stdout" | "stderr") || !settings.logs => Output::Stderr,
            _ => Output::append_to(path).unwrap_or_else(|error| {
                cannot_open(
                    path,
                    error,
                    "set log_filename to a file in a folder that exists; findings go to stderr meanwhile",
                );
                Output::Stderr
            }),
        };
        let (journal, announced) = settings.journal.as_deref().map(Journal::open).unzip();
        let journal_has_failed = AtomicBool::new(matches!(announced, Some(Err(_))));
        if let (Some(path), Some(Err(error))) = (&settings.journal, announced) {
            cannot_open(path, error, "let this process write that file, or `viewfinder run` will miss its findings");
        }
        let (subscribers, log_has_failed, counts) = Default::default();
        Self {
            settings: settings.clone(),
            subscribers,
            log,
            log_has_failed,
            journal,
            journal_has_failed,
            sites: Sites::shared(),
            stack_filter: StackFilter::new(&settings.stack_filter),
            suppressor: Suppressor::new(settings.suppressions.clone()),
            counts,
        }
    }

    /// Where a call was made: its return address, or with `creation_sites` its stack.
    #[inline]
    pub fn origin(&self, caller: Caller) -> Origin {
        if self.settings.creation_sites {
            self.sites.keep_stack(caller)
        } else {
            self.sites.keep_return_address(caller)
        }
    }

    fn is_muted(&self, id: &str) -> bool {
        self.settings.muted.iter().any(|pattern| pattern.matches(id))
    }

    /// A wildcard is meant for rules, and not for what the layer says about itself.
    fn is_muted_by_name(&self, id: &str) -> bool {
        self.settings.muted.iter().any(|pattern| !matches!(pattern, IdPattern::Wildcard(_)) && pattern.matches(id))
    }

    /// Whether anyone would read the next finding of a rule, or the suppressions need its objects and places.
    pub fn needs_words(&self, id: &str, severity: Severity) -> bool {
        !self.is_muted(id)
            && (self.journal.is_some()
                || self.suppressor.may_take(id)
                || self.counts.lock().get(id).is_none_or(|&count| count < self.settings.repeat_limit)
                || self.subscribers.wanting(severity).iter().any(|one| one.last_answer(id).is_none()))
    }

    /// Returns whether the call is to be kept from the driver.
    ///
    /// The repeat limit never decides whether a call is blocked: a callback that has yet to answer for a rule is asked
    /// even past it.
    #[must_use]
    pub fn report(&self, mut finding: Finding, caller: Caller) -> bool {
        if self.is_muted(&finding.id) {
            return false;
        }
        if let Some(entry) = self.suppressor.take(&finding, &self.sites, caller) {
            self.tell(|_| self.suppressor.journal_line(entry));
            return false;
        }
        let (settings, is_error) = (&self.settings, finding.severity == Severity::Error);
        let count = *self.counts.lock().entry(finding.id.clone()).and_modify(|count| *count += 1).or_insert(1);
        let (is_shown, at_limit) = (count <= settings.repeat_limit, count >= settings.repeat_limit);
        let subscribers = self.subscribers.wanting(finding.severity);
        // A callback that was added since the finding was made without words hears the next one.
        let unasked = (!finding.has_words).then_some(false);
        let answers: Vec<Option<bool>> =
            subscribers.iter().map(|one| one.last_answer(&finding.id).filter(|_| !is_shown).or(unasked)).collect();
        if is_shown || self.journal.is_some() || answers.contains(&None) {
            self.locate(&mut finding, caller);
        }
        // The journal comes first: a callback may end the process.
        self.add_to_journal(&finding);
        let is_wanted = is_shown && if is_error { settings.reports_errors } else { settings.reports_warnings };
        if is_wanted && settings.logs {
            self.log(&finding, at_limit, !subscribers.is_empty());
        }
        let mut blocks = is_error && settings.fails;
        // Every callback runs, whatever the ones before it returned.
        for (subscriber, answer) in subscribers.iter().zip(answers) {
            blocks |= answer
                .unwrap_or_else(|| subscriber.ask(&finding, &self.render(&finding, Style { color: false, at_limit })));
        }
        if is_wanted && settings.breaks {
            system::break_here();
        }
        blocks
    }

    /// Tells of something about the layer itself. No limit or choice of severities hides it, and it blocks nothing.
    pub fn warn(&self, id: &str, command: &'static str, Problem { cause, help }: Problem) {
        if self.is_muted_by_name(id) {
            return;
        }
        let finding =
            Finding::new(id.into(), Severity::Warning, command, Wording { cause, help, ..Wording::default() });
        let subscribers = self.subscribers.wanting(finding.severity);
        self.add_to_journal(&finding);
        self.log(&finding, false, !subscribers.is_empty());
        subscribers
            .iter()
            .for_each(|subscriber| _ = subscriber.ask(&finding, &self.render(&finding, Style::default())));
    }

    /// It is no finding, so it goes to the log alone, and no limit applies.
    pub fn log_event(&self, mut event: ImageEvent, caller: Caller) {
        event.places.iter_mut().for_each(|place| place.trace = self.trace(place.origin, caller));
        let line = if self.settings.json { json::line(&event::object(&event)) } else { event::text(&event) };
        self.write(&format!("{line}\n"));
    }

    /// Logs how many findings were suppressed, unless `viewfinder run` will.
    pub fn log_suppressed(&self) {
        let is_wanted = self.settings.logs && !self.tells_details() && !self.is_muted_by_name(suppressor::ID);
        if let Some((text, object)) = self.suppressor.totals().filter(|_| is_wanted) {
            self.write(&format!("{}\n", if self.settings.json { json::line(&object) } else { text }));
        }
    }

    /// Whether `viewfinder run` is to be told what was checked.
    pub fn tells_details(&self) -> bool {
        self.journal.as_ref().is_some_and(|journal| journal.details.is_some())
    }

    pub fn is_writing_journal(&self) -> bool {
        self.journal.as_ref().is_some_and(Journal::is_writing)
    }

    pub fn tell_of_instance(&self, loaded: &Loaded) {
        self.tell(|details| details.instance(loaded));
    }

    pub fn tell_of_device(&self, name: &str, stage: Stage, news: [u64; Checked::ALL.len()]) {
        self.tell(|details| details.device(name, stage, news));
    }

    fn tell(&self, line: impl FnOnce(&Details) -> serde_json::Value) {
        self.use_journal(|journal| journal.details.as_ref().map_or(Ok(()), |details| journal.write(&line(details))));
    }

    fn add_to_journal(&self, finding: &Finding) {
        self.use_journal(|journal| journal.add(finding).inspect_err(|_| journal.note_loss(finding)));
    }

    fn use_journal(&self, write: impl FnOnce(&Journal) -> std::io::Result<()>) {
        if let Some(Err(error)) = self.journal.as_ref().map(write) {
            note_failure(&self.journal_has_failed, "the journal of `viewfinder run`", &error);
        }
    }

    fn trace(&self, origin: Origin, caller: Caller) -> Option<Trace> {
        match origin {
            Origin::PRESENT_CALL => self.sites.trace_call(caller, &self.stack_filter),
            _ => self.sites.trace_origin(origin, &self.stack_filter),
        }
    }

    fn locate(&self, finding: &mut Finding, caller: Caller) {
        let trace = |origin| self.trace(origin, caller);
        finding.trace =
            trace(finding.wording.recorded.as_ref().map_or(Origin::PRESENT_CALL, |recorded| recorded.origin));
        finding.wording.related.iter_mut().for_each(|related| related.trace = trace(related.origin));
        for subject in &mut finding.subjects {
            (subject.created, subject.destroyed) = (trace(subject.notes.created), trace(subject.notes.destroyed));
        }
    }

    fn render(&self, finding: &Finding, style: Style) -> String {
        if self.settings.json { json::line(&json::object(finding)) } else { text::render(finding, style) }
    }

    fn log(&self, finding: &Finding, at_limit: bool, has_callback: bool) {
        let is_file = matches!(self.log, Output::File(_));
        if has_callback && self.settings.yields_to_callbacks && !is_file {
            return;
        }
        let text = self.render(finding, Style { color: self.log.takes_color(), at_limit });
        self.write(&format!("{text}{}", if self.settings.json { "\n" } else { "\n\n" }));
    }

    fn write(&self, entry: &str) {
        let is_file = matches!(self.log, Output::File(_));
        // A failure is not the application's problem, but the finding should not be lost with it.
        if let Err(error) = self.log.write(entry.as_bytes())
            && !matches!(self.log, Output::Stderr)
        {
            note_failure(&self.log_has_failed, if is_file { "the log file" } else { "stdout" }, &error);
            let _ = Output::Stderr.write(entry.as_bytes());
        }
    }
}

/// Says so once for each output.
fn note_failure(has_failed: &AtomicBool, what: &str, error: &std::io::Error) {
    if !has_failed.swap(true, Relaxed) {
        let _ = Output::Stderr
            .write(format!("warning[VIEWFINDER-output]: {what} cannot be written: {error}\n\n").as_bytes());
    }
}
