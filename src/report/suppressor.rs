//! Decides which findings the suppressions file takes, and counts them.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::json::FORMAT_VERSION;
use super::sites::Sites;
use crate::model::{Finding, Origin, Site, count, inert};
use crate::settings::{NameKind, Suppression, Suppressions};
use crate::system::{Caller, Frame};

pub const ID: &str = "VIEWFINDER-suppressed";

/// Indices into the file's entries.
type Entries = Arc<[usize]>;

pub struct Suppressor {
    list: Suppressions,
    /// For each entry.
    counts: Vec<AtomicU64>,
    by_rule: Mutex<FxHashMap<String, Entries>>,
    /// The entries that name the code at a return address, so that a repeated finding needs no symbols.
    by_frame: Mutex<FxHashMap<Frame, Entries>>,
}

impl Suppressor {
    pub fn new(list: Suppressions) -> Self {
        let counts = list.entries.iter().map(|_| AtomicU64::new(0)).collect();
        Self { list, counts, by_rule: Mutex::default(), by_frame: Mutex::default() }
    }

    fn entries_where(&self, holds: impl Fn(&Suppression) -> bool) -> Entries {
        (0..self.list.entries.len()).filter(|&index| holds(&self.list.entries[index])).collect()
    }

    /// `None` if there are none.
    fn entries_for(&self, id: &str) -> Option<Entries> {
        if self.list.entries.is_empty() {
            return None;
        }
        let mut by_rule = self.by_rule.lock();
        if !by_rule.contains_key(id) {
            by_rule.insert(id.into(), self.entries_where(|entry| entry.rule.matches(id)));
        }
        by_rule.get(id).filter(|entries| !entries.is_empty()).cloned()
    }

    pub fn may_take(&self, id: &str) -> bool {
        self.entries_for(id).is_some()
    }

    /// `look_up` is called only for a new frame, and with no lock held, as it asks the dynamic linker.
    fn entries_naming(&self, frame: Frame, look_up: impl FnOnce() -> Option<Vec<Arc<Site>>>) -> Option<Entries> {
        if let Some(known) = self.by_frame.lock().get(&frame) {
            return Some(known.clone());
        }
        let sites = look_up()?;
        let entries = self.entries_where(|entry| sites.iter().any(|site| names_code(entry, site)));
        self.by_frame.lock().insert(frame, entries.clone());
        Some(entries)
    }

    /// Counts the finding under an entry that matches it, and returns that entry.
    pub fn take(&self, finding: &Finding, sites: &Sites, caller: Caller) -> Option<&Suppression> {
        let for_rule = self.entries_for(&finding.id)?;
        let first = |holds: &dyn Fn(&Suppression) -> bool| {
            for_rule.iter().copied().find(|&index| holds(&self.list.entries[index]))
        };
        let in_frame = |&frame: &Frame| {
            let naming = self.entries_naming(frame, || sites.code_at(frame))?;
            naming.iter().copied().find(|index| for_rule.binary_search(index).is_ok())
        };
        let index = first(&|entry| entry.holds_everywhere() || names_object(entry, finding)).or_else(|| {
            first(&Suppression::needs_stack)?;
            sites.frames(origin_at_fault(finding), caller).iter().find_map(in_frame)
        })?;
        self.counts[index].fetch_add(1, Relaxed);
        Some(&self.list.entries[index])
    }

    pub fn journal_line(&self, entry: &Suppression) -> Value {
        json!({ "suppressed": entry.text, "file": self.list.file.to_string_lossy(), "line": entry.line })
    }

    /// What is logged at the instance's end, as text and as JSON. `None` if nothing was suppressed.
    pub fn totals(&self) -> Option<(String, Value)> {
        let counts = self.counts.iter().map(|count| count.load(Relaxed));
        let used: Vec<_> = self.list.entries.iter().zip(counts).filter(|(_, times)| *times > 0).collect();
        let total: u64 = used.iter().map(|(_, times)| times).sum();
        let message = format!("{} suppressed {}", inert(&self.list.file.to_string_lossy()), count(total, "finding"));
        let (mut text, mut entries) = (format!("note[{ID}]: {message}"), Vec::new());
        for (entry, times) in used {
            text += &format!("\n{times:>7} x line {}, {}", entry.line, inert(&entry.text));
            entries.push(json!({ "line": entry.line, "entry": entry.text, "count": times }));
        }
        let object = json!({
            "format_version": FORMAT_VERSION,
            "id": ID,
            "severity": "note",
            "command": "vkDestroyInstance",
            "message": message,
            "count": total,
            "entries": entries,
        });
        (total > 0).then_some((text, object))
    }
}

/// Only this stack counts. A library that submits the application's commands, or destroys its device, is not the
/// author of what is found then.
fn origin_at_fault(finding: &Finding) -> Origin {
    let leaked = finding.subjects.first().filter(|_| finding.is_leak()).map(|subject| subject.notes.created);
    leaked.or(finding.wording.recorded.as_ref().map(|recorded| recorded.origin)).unwrap_or(Origin::PRESENT_CALL)
}

fn names_object(entry: &Suppression, finding: &Finding) -> bool {
    let mut names = finding.subjects.iter().filter_map(|subject| subject.notes.name.as_ref());
    entry.looks_at(NameKind::Object) && names.any(|name| entry.name.matches(&name.as_given().to_string_lossy()))
}

fn names_code(entry: &Suppression, site: &Site) -> bool {
    let function = site.function.as_deref().filter(|_| entry.looks_at(NameKind::Function));
    let file = site.source.as_ref().map(|source| &source.0).filter(|_| entry.looks_at(NameKind::File));
    let module = Some(&site.module).filter(|_| entry.looks_at(NameKind::Module));
    entry.frames.iter().any(|pattern| {
        function.is_some_and(|function| pattern.matches_function(function))
            || file.into_iter().chain(module).any(|path| pattern.matches_path(path))
    })
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn a_frame_is_looked_up_once_and_held_against_the_kind_that_each_entry_gives() {
        let file =
            b"*:pool\n*:function:pool\n*:file:pool\n*:module:pool\n*:object:pool\n*:file:pool.c\n*:module:pool.c";
        let suppressor = Suppressor::new(Suppressions::parse("".as_ref(), file, &mut Vec::new()));
        let (function, source) = (Some("gfx::pool(int)".into()), Some(("/src/pool.c".into(), 1)));
        let (site, look_ups) =
            (Arc::new(Site { function, source, module: "/bin/app".into(), offset: 0 }), Cell::new(0));
        for _ in 0..3 {
            let look_up = || {
                look_ups.set(look_ups.get() + 1);
                Some(vec![site.clone()])
            };
            assert_eq!(*suppressor.entries_naming(Frame::default(), look_up).unwrap(), [0, 1, 5]);
        }
        assert_eq!(look_ups.get(), 1);
    }
}
