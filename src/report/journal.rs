//! The lines through which `viewfinder run` collects the findings of all its processes.
//!
//! Each line is written whole and at once, so a crash loses nothing. It is one of:
//! - `{"loaded": pid}`, for each instance;
//! - a finding's JSON with a `"group"` and `"by_creation"`, for the first finding of one rule by one [`path`] of
//!   calls in an instance;
//! - `{"again": group}`, for each later one.
//!
//! For a command that asks for [`Details`], each of the last two has a `"sighting"`, and there are also:
//! - `{"instance": process, ...}`, with the program and the settings of each instance;
//! - `{"device": name, ...}`, with what has been checked since the device's last line;
//! - `{"suppressed": entry, "file": path, "line": number}`, for each finding that the suppressions file takes.

use std::hash::{Hash, Hasher};
use std::path::Path;

use parking_lot::Mutex;
use rustc_hash::FxHashSet;
use serde_json::json;

use super::details::Details;
use super::{json, path};
use crate::model::{Finding, Severity};
use crate::system::Link;

/// Past this many, the groups are forgotten, and the next finding of each is written whole once more.
const MOST_GROUPS: usize = 1 << 16;

pub struct Journal {
    link: Link,
    pub details: Option<Details>,
    groups: Mutex<FxHashSet<u64>>,
}

impl Journal {
    /// Also returns whether the run has heard of it. If not, each later line is still tried.
    pub fn open(path: &Path) -> (Self, std::io::Result<()>) {
        let journal = Self { link: Link::to(path), details: Details::if_wanted(), groups: Mutex::default() };
        let announced = journal.write(&json!({ "loaded": std::process::id() }));
        (journal, announced)
    }

    pub fn add(&self, finding: &Finding) -> std::io::Result<()> {
        // Every leak is found at `vkDestroyDevice`, so with `creation_sites` they are told apart by where they were made.
        let created = finding.subjects.first().and_then(|subject| subject.created.as_ref());
        let leaked_from = created.filter(|created| finding.is_leak() && created.is_whole);
        let mut hasher = xxhash_rust::xxh3::Xxh3Default::new();
        (&finding.id, finding.command, leaked_from.or(finding.trace.as_ref()).map(|trace| &trace.site))
            .hash(&mut hasher);
        if let Some(trace) = if finding.is_leak() { created } else { finding.trace.as_ref() } {
            let stack = Vec::from_iter(trace.frames.iter().map(|frame| &**frame));
            path::of(&stack).iter().for_each(|step| stack[step.index].hash(&mut hasher));
        }
        let group = hasher.finish();
        // Held while writing, so that no repeat comes before the finding that it repeats.
        let mut groups = self.groups.lock();
        let is_repeat = groups.contains(&group);
        let mut line = if is_repeat { json!({ "again": format!("{group:x}") }) } else { json::object(finding) };
        if let Some(details) = &self.details {
            line["sighting"] = details.sighting(finding);
        }
        if is_repeat {
            return self.write(&line);
        }
        if groups.len() == MOST_GROUPS {
            groups.clear();
        }
        line["group"] = json!(format!("{group:x}"));
        line["by_creation"] = json!(leaked_from.is_some());
        self.write(&line).inspect(|()| _ = groups.insert(group))
    }

    /// A run must not pass for want of an error that could not be added.
    pub fn note_loss(&self, finding: &Finding) {
        if finding.severity == Severity::Error {
            self.link.fail_run();
        }
    }

    pub fn is_writing(&self) -> bool {
        self.link.is_writing()
    }

    pub fn write(&self, line: &serde_json::Value) -> std::io::Result<()> {
        self.link.write(format!("{}\n", json::line(line)).as_bytes())
    }
}
