//! `--suppressions`, and what the summary says of suppressed findings.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use VkLayer_viewfinder::KnownIds;
use VkLayer_viewfinder::model::{count, inert, list};
use VkLayer_viewfinder::settings::Suppressions;
use serde_json::{Map, Value};

use crate::{Outcome, shown};

/// The layer would only warn of a bad line, which is easy to miss in a long run.
pub fn read_checked(path: &Path) -> Outcome<Suppressions> {
    let mut problems = Vec::new();
    let mut read = Suppressions::read(path, &mut problems);
    KnownIds::default().check_suppressions(&read, &mut problems);
    if !problems.is_empty() {
        let lines = problems.iter().map(|problem| format!("{}\n  help: {}", problem.cause, problem.help));
        return Err(Vec::from_iter(lines).join("\nviewfinder: "));
    }
    // A child may work in another folder.
    read.file = path.canonicalize().map_err(|error| format!("cannot find {} again: {error}", shown(path)))?;
    Ok(read)
}

pub fn pass_on(suppressions: &Suppressions, command: &mut Command) {
    // Of the setting's variables, this is the strongest.
    command.env("VK_IMAGE_VIEWFINDER_SUPPRESSIONS", &suppressions.file);
}

/// For each file and line: the entry, and how many findings it took.
#[derive(Default)]
pub struct Suppressed(BTreeMap<String, BTreeMap<u64, (String, u64)>>);

impl Suppressed {
    /// Returns whether the journal's line tells of a suppressed finding.
    pub fn take(&mut self, line: &Map<String, Value>) -> bool {
        let read =
            || Some((line.get("suppressed")?.as_str()?, line.get("file")?.as_str()?, line.get("line")?.as_u64()?));
        let Some((entry, file, number)) = read() else { return false };
        self.0.entry(file.into()).or_default().entry(number).or_insert_with(|| (entry.into(), 0)).1 += 1;
        true
    }

    pub fn total(&self) -> u64 {
        self.0.values().flat_map(BTreeMap::values).map(|(_, times)| times).sum()
    }

    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (file, entries) in &self.0 {
            let total: u64 = entries.values().map(|(_, times)| times).sum();
            lines.push(format!("viewfinder: {} suppressed {}", from_here(file.as_ref()), count(total, "finding")));
            lines.extend(
                entries.iter().map(|(line, (entry, times))| format!("{times:>7} x line {line}, {}", inert(entry))),
            );
        }
        lines
    }

    /// Such an entry is misspelt, or its mistake has been mended.
    pub fn note_on_unused(&self, given: &Suppressions) -> Option<String> {
        let used = self.0.get(&*given.file.to_string_lossy());
        let is_unused = |line: &usize| used.is_none_or(|used| !used.contains_key(&(*line as u64)));
        let unused: Vec<_> = given.entries.iter().map(|entry| entry.line).filter(is_unused).collect();
        let noun = if unused.len() == 1 { "line" } else { "lines" };
        (!unused.is_empty())
            .then(|| format!("{noun} {} of {} suppressed nothing", list(&unused), from_here(&given.file)))
    }
}

fn from_here(file: &Path) -> String {
    let here = std::env::current_dir().ok().filter(|here| here.parent().is_some());
    shown(here.and_then(|here| file.strip_prefix(here).ok()).unwrap_or(file))
}
