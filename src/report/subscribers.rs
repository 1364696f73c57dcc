//! The callbacks that are registered with one instance.

use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::Listener;
use crate::model::{Finding, Severity};

pub struct Subscriber {
    /// 0 for one chained to instance creation.
    handle: u64,
    listener: Listener,
    /// Whether it last asked to block a call, by rule. Past the repeat limit this answers for it.
    answers: Mutex<FxHashMap<String, bool>>,
}

impl Subscriber {
    pub fn last_answer(&self, id: &str) -> Option<bool> {
        self.answers.lock().get(id).copied()
    }

    pub fn ask(&self, finding: &Finding, text: &str) -> bool {
        let answer = self.listener.deliver(finding, text);
        self.answers.lock().insert(finding.id.clone(), answer);
        answer
    }
}

#[derive(Default)]
pub struct Subscribers(Mutex<Vec<Arc<Subscriber>>>);

impl Subscribers {
    pub fn add(&self, handle: u64, listener: Listener) {
        self.0.lock().push(Arc::new(Subscriber { handle, listener, answers: Mutex::default() }));
    }

    pub fn remove(&self, chosen: impl Fn(u64, &Listener) -> bool) {
        self.0.lock().retain(|subscriber| !chosen(subscriber.handle, &subscriber.listener));
    }

    pub(super) fn wanting(&self, severity: Severity) -> Vec<Arc<Subscriber>> {
        self.0.lock().iter().filter(|subscriber| subscriber.listener.wants(severity)).cloned().collect()
    }
}
