//! Follows a program from its start to its end, and works out whether all of its findings have arrived.

use std::collections::HashSet;
use std::path::Path;
use std::process::Command;

use VkLayer_viewfinder::model::inert;
use VkLayer_viewfinder::settings::JOURNAL_VARIABLE;
use VkLayer_viewfinder::system::{self, Ending, Link, Process};
use serde_json::Value;

use crate::findings::Journal;
use crate::launch::Launch;
use crate::{Outcome, shown};

/// How a run went, apart from its findings.
#[derive(Default)]
pub struct Course {
    /// How the program failed.
    pub failure: Option<String>,
    /// By `--fail-fast`.
    pub is_stopped: bool,
    is_interrupted: bool,
    /// Why findings may be missing. Each keeps the run from passing.
    pub losses: Vec<String>,
    pub notes: Vec<String>,
}

impl Course {
    /// Whether the program ran to its end, and all that it found has arrived.
    pub fn is_complete(&self) -> bool {
        self.why_cut_short().is_none() && self.losses.is_empty()
    }

    pub fn why_cut_short(&self) -> Option<String> {
        match () {
            () if self.is_interrupted => Some("Ctrl-C interrupted the run".into()),
            () if self.is_stopped => Some("--fail-fast stopped the run".into()),
            () => self.failure.clone(),
        }
    }
}

/// The tag of a line that has an error in full.
fn error_group(line: &[u8]) -> Option<String> {
    let line: Value = serde_json::from_slice(line).ok()?;
    line["group"].as_str().filter(|_| line["severity"] == "error").map(String::from)
}

/// Reads the journal's lines as they come.
struct Reader<F> {
    /// The run that this command is itself a part of.
    enclosing: Option<Link>,
    stops_at: Option<F>,
    /// One line for each group, which keeps judging them anew cheap.
    errors: Vec<u8>,
    groups: HashSet<String>,
    is_stopped: bool,
}

impl<F: Fn(Journal) -> bool> Reader<F> {
    fn take(&mut self, news: &[u8]) {
        let judged = self.errors.len();
        for line in news.split_inclusive(|&byte| byte == b'\n') {
            if let Some(enclosing) = &self.enclosing
                && enclosing.write(line).is_err()
                && error_group(line).is_some()
            {
                enclosing.fail_run();
            }
            if self.stops_at.is_some() && error_group(line).is_some_and(|group| self.groups.insert(group)) {
                self.errors.extend(line);
            }
        }
        if let Some(stops_at) = self.stops_at.as_ref().filter(|_| self.errors.len() > judged) {
            self.is_stopped |= Journal::read(&self.errors[..]).is_ok_and(stops_at);
        }
    }
}

fn listed(processes: &[&Process]) -> String {
    const SHOWN: usize = 3;
    let named = processes.iter().take(SHOWN).map(|process| format!("{} (pid {})", inert(&process.name), process.id));
    let more = (processes.len() > SHOWN).then(|| format!("and {} more", processes.len() - SHOWN));
    Vec::from_iter(named.chain(more)).join(", ")
}

fn judge_ending(course: &mut Course, ending: &Ending, library: &Path, has_cut_off: bool) {
    course.failure = ending.status.filter(|status| !status.success()).map(|how| format!("the program failed ({how})"));
    course.is_interrupted = ending.is_interrupted;
    course.losses.extend(ending.unheard.map(|process| {
        format!(
            "errors were lost: process {process} could reach neither this run's journal nor its socket\n  \
            help: let its sandbox see TMPDIR, keep inherited descriptors or share the network; or free the disk"
        )
    }));
    let survivors = Vec::from_iter(&ending.survivors);
    let mut checked = survivors.clone();
    checked.retain(|process| process.has_loaded(library.file_name().unwrap_or_default()));
    let is_in_use = has_cut_off || !checked.is_empty();
    // A run that fails anyway keeps the status that says why.
    if is_in_use && course.failure.is_none() && !course.is_stopped && !course.is_interrupted {
        let who = if checked.is_empty() { "a process".into() } else { listed(&checked) };
        course.losses.push(format!(
            "the program ended while {who} still used Vulkan, so findings may be missing\n  \
            help: make the program wait for the processes that it starts, or stop them"
        ));
    } else if !survivors.is_empty() {
        course.notes.push(format!("still running, and no longer checked: {}", listed(&survivors)));
    }
}

/// Runs the program. `stops_at` is given the errors so far whenever there is another, and says whether to stop it.
pub fn watch(
    mut launch: Launch,
    command: &mut Command,
    library: &Path,
    stops_at: Option<impl Fn(Journal) -> bool>,
) -> Outcome<(Journal, Course)> {
    // An older command does not know all of our lines.
    let enclosing = system::variable(JOURNAL_VARIABLE).map(|path| Link::to(path.as_ref())).filter(Link::has_ticket);
    let mut reader = Reader { enclosing, stops_at, errors: Vec::new(), groups: HashSet::new(), is_stopped: false };
    let ending = system::supervise(command, || {
        // An error that lasts shows when the inbox is closed.
        reader.take(&launch.inbox.news().unwrap_or_default());
        reader.is_stopped
    });
    reader.take(&launch.last_news()?);

    let mut course = Course { is_stopped: reader.is_stopped, ..Course::default() };
    match ending {
        Ok(ending) => judge_ending(&mut course, &ending, library, launch.inbox.has_cut_off()),
        Err(error) => {
            let program = shown(command.get_program().as_ref());
            course.failure = Some(format!("the program {program} could not be started: {error}"));
        }
    }
    course.notes.extend(course.is_stopped.then(|| "--fail-fast ended the run at its first new error".into()));
    course.notes.extend(course.is_interrupted.then(|| "Ctrl-C interrupted the run".into()));
    if !launch.inbox.is_intact() {
        course.losses.push(format!(
            "the journal {} was removed or emptied during the run, so findings may be missing\n  \
            help: set TMPDIR to a folder that the program does not clean",
            shown(launch.inbox.path())
        ));
    }
    let journal = launch.journal()?;
    // Stopping a process can cut its last line short.
    if journal.damaged_lines > 0 && !course.is_stopped {
        course.losses.push(format!("a line of the journal is cut short, so findings may be missing\n  help: see whether the disk of {} is full", shown(&std::env::temp_dir())));
    }
    Ok((journal, course))
}
