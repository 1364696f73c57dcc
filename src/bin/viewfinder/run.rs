//! `viewfinder run`.

use std::ffi::OsString;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use VkLayer_viewfinder::system;
use clap::{Args, ValueHint};
use tempfile::NamedTempFile;

use crate::checked::{self, Extent};
use crate::findings::{Group, Journal};
use crate::launch::Launch;
use crate::mute::Muted;
use crate::watch::watch;
use crate::{Outcome, Status, annotations, junit, known, locate, print_to_stderr, sarif, shown, summary, suppressed};

#[derive(Args)]
#[command(override_usage = "viewfinder run [OPTIONS] -- PROGRAM [ARGUMENTS]...")]
pub struct Options {
    /// Write the findings as JSON, one object a line
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Write the findings as SARIF 2.1.0
    #[arg(long, value_name = "FILE")]
    sarif: Option<PathBuf>,
    /// Write the run and its findings as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Fail only on errors that this file does not list
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Accept this run's findings, and list them in this file
    #[arg(long, value_name = "FILE")]
    write_baseline: Option<PathBuf>,
    /// Stop the program and its child processes at the first new error
    #[arg(long)]
    fail_fast: bool,
    /// Ignore a rule, besides those in message_id_filter; may be given several times
    #[arg(long, value_name = "ID", value_delimiter = ',', allow_negative_numbers = true)]
    mute: Vec<String>,
    /// Only count the findings that this file matches by function, file, module or object name
    #[arg(long, value_name = "FILE")]
    suppressions: Option<PathBuf>,
    /// Exit with 4 unless some work with images was checked, as when every test is skipped
    #[arg(long)]
    strict: bool,
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM", value_hint = ValueHint::CommandWithArguments)]
    program: Vec<OsString>,
}

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> String {
    move |error| format!("cannot write {}: {error}", shown(path))
}

/// Equal for two paths to one file, even if it does not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_default();
    let by_folder = || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
    path.canonicalize().ok().or_else(by_folder).unwrap_or(absolute)
}

/// Finds out before a long run, and changes no file.
fn check_outputs(options: &Options) -> Outcome<()> {
    let Options { json, sarif, junit, baseline, write_baseline, suppressions, .. } = options;
    let named = [json, sarif, junit, baseline, write_baseline, suppressions];
    // Only the two baselines may be one file.
    for (report, other) in (0..3).flat_map(|at| named[at + 1..].iter().map(move |&other| (named[at], other))) {
        if let (Some(report), Some(other)) = (report, other)
            && resolved(report) == resolved(other)
            && (report.is_file() || !report.exists())
        {
            return Err(format!("{} is named for two purposes; give each its own file", shown(report)));
        }
    }
    [json, sarif, junit, write_baseline].into_iter().flatten().try_for_each(|path| check_writable(path))
}

/// Changes no file.
pub fn check_writable(path: &Path) -> Outcome<()> {
    let tried = match path.metadata() {
        Ok(found) if found.is_file() || found.is_dir() => OpenOptions::new().append(true).open(path).map(drop),
        // Closing a pipe would end its reader.
        Ok(_) => Ok(()),
        Err(_) if !resolved(path).with_file_name("").is_dir() => Err(io::Error::other("its folder does not exist")),
        Err(_) => {
            NamedTempFile::new_in(resolved(path).with_file_name("")).map(drop).map_err(|error| error.kind().into())
        }
    };
    tried.map_err(cannot_write(path))
}

/// An existing file is replaced whole or not at all.
fn write(path: &Path, text: &str) -> Outcome<()> {
    let target = resolved(path);
    // Also when the shell has pointed the descriptor at a file.
    let is_stream = system::names_descriptor(path) || !target.is_file();
    let written = match NamedTempFile::new_in(target.with_file_name("")).ok().filter(|_| !is_stream) {
        Some(mut draft) => draft.write_all(text.as_bytes()).and_then(|()| {
            fs::set_permissions(&draft, target.metadata()?.permissions())?;
            // A file that is mounted into a container cannot be renamed over.
            draft.persist(&target).map(drop).or_else(|_| fs::write(&target, text))
        }),
        None if is_stream => {
            File::options().append(true).create(true).open(path).and_then(|mut file| file.write_all(text.as_bytes()))
        }
        None => fs::write(path, text),
    };
    written.map_err(cannot_write(path))
}

/// A run that stops early or is killed must not leave an earlier run's green report.
fn mark_unfinished(report: &Path) -> Outcome<()> {
    let is_file = !system::names_descriptor(report) && (report.is_file() || !report.exists());
    let why = "`viewfinder run` did not finish; its output in the job's log says why";
    if is_file { write(report, &junit::render(&[], &[why.into()])) } else { Ok(()) }
}

pub fn run(options: &Options) -> Outcome<Status> {
    let muted = Muted::new(&options.mute)?;
    let suppressions = options.suppressions.as_deref().map(suppressed::read_checked).transpose()?;
    check_outputs(options)?;
    options.junit.as_deref().map(mark_unfinished).transpose()?;
    let mut baseline = options.baseline.as_deref().map(known::read).transpose()?;
    let replaced = options.write_baseline.as_deref().map(known::read_replaced).transpose()?.flatten();
    let (mut launch, program, library) = (Launch::new()?, Path::new(&options.program[0]), locate::library()?);
    let mut command = Command::new(program);
    launch.offer_to_all(command.args(&options.program[1..]), &library)?;
    launch.enable(&mut command);
    muted.pass_to(&mut command);
    suppressions.iter().for_each(|file| suppressed::pass_on(file, &mut command));
    let has_new_error = |mut errors: Journal| {
        baseline.iter().for_each(|baseline| _ = known::judge(baseline, &mut errors.groups));
        errors.groups.iter().any(|group| group.is_new() && !muted.hides(group))
    };
    let (mut journal, course) = watch(launch, &mut command, &library, options.fail_fast.then_some(has_new_error))?;

    journal.groups.retain(|group| !muted.hides(group));
    let failure = &course.failure;
    let (mut notes, mut files) = (Vec::from_iter(failure.iter().chain(&course.notes).cloned()), Vec::new());
    let extent = Extent::of(&journal);
    let is_complete = course.is_complete() && !extent.is_nothing();
    if let Some(path) = &options.write_baseline {
        // A run that was cut short may have missed known findings, so it starts a baseline but replaces none.
        if is_complete || (journal.instances > 0 && !path.exists() && !course.is_stopped) {
            notes.push(format!("the baseline {} takes this run's findings", shown(path)));
            let next = known::rewrite(replaced.as_ref(), baseline.as_ref(), &journal.groups, &mut notes);
            files.push((path, baseline.insert(next).render()));
        } else {
            notes.push(format!("the baseline {} was not written, as this run is not complete", shown(path)));
        }
    }
    if let Some(baseline) = &baseline {
        notes.extend(known::judge(baseline, &mut journal.groups).filter(|_| is_complete));
    }
    notes.extend(suppressions.filter(|_| is_complete).and_then(|file| journal.suppressed.note_on_unused(&file)));
    notes.extend(extent.advice(options.strict).filter(|_| course.is_complete()));
    print_to_stderr(&summary::render(&journal, !course.losses.is_empty(), &notes));
    print_to_stderr(&annotations::render(&journal.groups));

    files.extend(options.json.iter().map(|path| (path, journal.groups.iter().map(Group::json_line).collect())));
    files.extend(options.sarif.iter().map(|path| (path, sarif::render(&journal.groups, program, is_complete))));
    let mut troubles: Vec<_> = files.iter().filter_map(|(path, text)| write(path, text).err()).collect();
    troubles.extend(course.losses.iter().cloned());
    if let Some(path) = &options.junit {
        // Also without --strict: a green test case says that something was checked.
        let unchecked = checked::why_nothing(&journal).or(extent.advice(options.strict));
        let failures = Vec::from_iter(troubles.iter().cloned().chain(course.why_cut_short()).chain(unchecked));
        troubles.extend(write(path, &junit::render(&journal.groups, &failures)).err());
    }
    match () {
        () if !troubles.is_empty() => Err(troubles.join("\nviewfinder: ")),
        () if journal.groups.iter().any(|group| group.is_error() && group.is_new()) => Ok(Status::Found),
        () if failure.is_some() => Ok(Status::ProgramFailed),
        () if extent.fails(options.strict) => Ok(Status::NothingChecked),
        () => Ok(Status::Passed),
    }
}
