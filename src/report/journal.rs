//! The file through which `viewfinder run` collects the findings of all its processes.
//!
//! Each line is written whole and at once, so a crash loses nothing. It is one of:
//! - `{"loaded": pid}`, for each instance;
//! - a finding's JSON with a `"group"` and `"by_creation"`, for the first finding of one rule by one [`path`] of
//!   calls in an instance;
//! - `{"again": group}`, for each later one.

use std::hash::{Hash, Hasher};
use std::path::Path;

use parking_lot::Mutex;
use rustc_hash::FxHashSet;
use serde_json::json;

use super::{json, path};
use crate::model::Finding;
use crate::system::Output;

/// Past this many, the groups are forgotten, and the next finding of each is written whole once more.
const MOST_GROUPS: usize = 1 << 16;

pub struct Journal {
    file: Output,
    groups: Mutex<FxHashSet<u64>>,
}

impl Journal {
    pub fn open(path: &Path) -> std::io::Result<Self> {
        let journal = Self { file: Output::append_to(path)?, groups: Mutex::default() };
        journal.write(&json!({ "loaded": std::process::id() }))?;
        Ok(journal)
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
        if groups.contains(&group) {
            return self.write(&json!({ "again": format!("{group:x}") }));
        }
        if groups.len() == MOST_GROUPS {
            groups.clear();
        }
        let mut line = json::object(finding);
        line["group"] = json!(format!("{group:x}"));
        line["by_creation"] = json!(leaked_from.is_some());
        self.write(&line).inspect(|()| _ = groups.insert(group))
    }

    fn write(&self, line: &serde_json::Value) -> std::io::Result<()> {
        self.file.write(format!("{}\n", json::line(line)).as_bytes())
    }
}
