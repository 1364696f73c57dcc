//! The reporter's part in a rehearsal of the fail action, which `layer::rehearsal` runs. Only debug builds have it.

use std::cell::Cell;
use std::ffi::OsString;

use crate::model::{Finding, Severity};
use crate::registry::ids;
use crate::system::{self, Output};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// Errors go to a reporter with the fail action and no callback, which has not heard of their rules.
    WithinLimit,
    /// The same, but their rules have reached its limit.
    PastLimit,
    /// Errors go to the instance's own reporter.
    Real,
}

/// One time that a call is made.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub stage: Stage,
    /// Stands for the command, under any of its names.
    pub command: u32,
    /// A bit for each rule that was broken. Some rules share one.
    pub errors: u128,
    pub has_warning: bool,
    pub has_arrived: bool,
}

thread_local! {
    pub static ATTEMPT: Cell<Option<Attempt>> = const { Cell::new(None) };
}

/// The file that asks for rehearsals, and takes their outcomes.
pub fn record_path() -> Option<OsString> {
    system::variable("VIEWFINDER_REHEARSALS")
}

pub fn record(outcome: &str, command: &str) {
    if let Some(path) = record_path() {
        let program = std::env::current_exe().unwrap_or_default();
        let line = format!("{outcome}\t{command}\t{}\n", program.file_name().unwrap_or_default().display());
        let _ = Output::append_to(path.as_ref()).and_then(|file| file.write(line.as_bytes()));
    }
}

/// Notes a finding, and says at which stage it is to be reported.
pub(super) fn stage_of(finding: &Finding) -> Stage {
    let is_error = finding.severity == Severity::Error;
    let Some(mut attempt) = ATTEMPT.get() else {
        if is_error {
            record("unrehearsed", finding.command);
        }
        return Stage::Real;
    };
    if is_error {
        attempt.errors |= 1 << (ids::number(&finding.id) % u128::BITS);
    } else {
        attempt.has_warning = true;
    }
    ATTEMPT.set(Some(attempt));
    // A call with nothing but warnings is made only once. When one is repeated, no callback may be what keeps it.
    if attempt.errors == 0 && attempt.stage == Stage::WithinLimit { Stage::Real } else { attempt.stage }
}
