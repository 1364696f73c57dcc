//! Decides, for one instance, who hears of a finding and whether its call goes on.

use std::cell::LazyCell;
use std::io::Write;
use std::sync::Arc;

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

/// For a step that only records.
impl From<()> for Verdict {
    fn from((): ()) -> Self {
        Self::Valid
    }
}

struct Subscriber {
    /// 0 for one chained to instance creation.
    handle: u64,
    listener: Listener,
    /// Whether it last asked to block a call, by rule. Past the repeat limit this answers for it.
    answers: Mutex<FxHashMap<String, bool>>,
}

impl Subscriber {
    fn last_answer(&self, finding: &Finding) -> Option<bool> {
        self.answers.lock().get(&finding.id).copied()
    }

    fn ask(&self, finding: &Finding, text: &str) -> bool {
        let answer = self.listener.deliver(finding, text);
        self.answers.lock().insert(finding.id.clone(), answer);
        answer
    }
}

pub struct Reporter {
    limit: u64,
    subscribers: Mutex<Vec<Arc<Subscriber>>>,
    /// How often each rule has been broken.
    counts: Mutex<FxHashMap<String, u64>>,
}

impl Reporter {
    pub fn new(settings: &Settings) -> Self {
        let limit =
            if settings.duplicate_message_limit == 0 { u64::MAX } else { settings.duplicate_message_limit.into() };
        Self { limit, subscribers: Mutex::default(), counts: Mutex::default() }
    }

    pub fn add_listener(&self, handle: u64, listener: Listener) {
        self.subscribers.lock().push(Arc::new(Subscriber { handle, listener, answers: Mutex::default() }));
    }

    pub fn remove_listeners(&self, remove: impl Fn(u64, &Listener) -> bool) {
        self.subscribers.lock().retain(|subscriber| !remove(subscriber.handle, &subscriber.listener));
    }

    /// The repeat limit never decides whether a call is blocked: a callback that has yet to answer for a rule is asked
    /// even past it.
    pub fn report(&self, finding: &Finding) -> Verdict {
        let subscribers: Vec<_> =
            self.subscribers.lock().iter().filter(|s| s.listener.wants(finding.severity)).cloned().collect();
        let count = *self.counts.lock().entry(finding.id.clone()).and_modify(|count| *count += 1).or_insert(1);
        let text = LazyCell::new(|| text::render(finding, count >= self.limit));
        if subscribers.is_empty() && count <= self.limit {
            // A closed or full stderr is not the application's problem.
            let _ = std::io::stderr().write_all(format!("{}\n\n", *text).as_bytes());
        }
        let mut blocks = false;
        // Every callback runs, whatever the ones before it returned.
        for subscriber in subscribers {
            let standing_answer = subscriber.last_answer(finding).filter(|_| count > self.limit);
            blocks |= standing_answer.unwrap_or_else(|| subscriber.ask(finding, &text));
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
}
