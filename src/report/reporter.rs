//! Decides, for one instance, who hears of a finding and whether its call goes on.

use std::io::Write;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::{Listener, text};
use crate::model::{Finding, Severity, Wording};
use crate::settings::Settings;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[must_use]
pub enum Verdict {
    #[default]
    Valid,
    /// A rule was broken, and the call goes on to the driver.
    Invalid,
    /// The call is kept from the driver.
    Blocked,
}

#[derive(Default)]
struct Tally {
    count: u64,
    /// The callbacks' last answer, which stands in for them past the repeat limit.
    blocks: bool,
}

pub struct Reporter {
    limit: u64,
    /// With the handle of each; 0 for those chained to instance creation.
    listeners: Mutex<Vec<(u64, Listener)>>,
    tallies: Mutex<FxHashMap<String, Tally>>,
}

impl Reporter {
    pub fn new(settings: &Settings) -> Self {
        let limit =
            if settings.duplicate_message_limit == 0 { u64::MAX } else { settings.duplicate_message_limit.into() };
        Self { limit, listeners: Mutex::default(), tallies: Mutex::default() }
    }

    pub fn add_listener(&self, handle: u64, listener: Listener) {
        self.listeners.lock().push((handle, listener));
    }

    pub fn remove_listeners(&self, remove: impl Fn(u64, &Listener) -> bool) {
        self.listeners.lock().retain(|(handle, listener)| !remove(*handle, listener));
    }

    pub fn report(&self, finding: &Finding) -> Verdict {
        let listeners: Vec<Listener> =
            self.listeners.lock().iter().map(|entry| entry.1).filter(|l| l.wants(finding.severity)).collect();
        let (count, mut blocks) = self.with_tally(finding, |tally| {
            tally.count += 1;
            (tally.count, tally.blocks && !listeners.is_empty())
        });
        if count <= self.limit {
            let text = text::render(finding, count == self.limit);
            if listeners.is_empty() {
                // A closed or full stderr is not the application's problem.
                let _ = std::io::stderr().write_all(format!("{text}\n\n").as_bytes());
            }
            // Every callback runs, whatever the ones before it returned.
            blocks = listeners.iter().filter(|listener| listener.deliver(finding, &text)).count() > 0;
            self.with_tally(finding, |tally| tally.blocks = blocks);
        }
        match finding.severity {
            _ if blocks => Verdict::Blocked,
            Severity::Error => Verdict::Invalid,
            Severity::Warning => Verdict::Valid,
        }
    }

    /// Tells of something about the layer itself, which never blocks a call.
    pub fn warn(&self, id: &str, command: &'static str, cause: String, help: &str) {
        let wording = Wording { cause, help: help.into(), ..Wording::default() };
        let _ =
            self.report(&Finding { id: id.into(), severity: Severity::Warning, command, wording, subjects: vec![] });
    }

    fn with_tally<T>(&self, finding: &Finding, action: impl FnOnce(&mut Tally) -> T) -> T {
        action(self.tallies.lock().entry(finding.id.clone()).or_default())
    }
}
