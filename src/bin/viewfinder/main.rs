//! The `viewfinder` command. `docs/command.md` is its manual.

mod annotations;
mod baseline;
mod callers;
mod checked;
mod checkout;
mod ctest;
mod details;
mod doctor;
mod explain;
mod findings;
mod junit;
mod known;
mod launch;
mod locate;
mod mute;
mod offer;
mod probe;
mod processes;
mod reference;
mod run;
mod sarif;
mod sightings;
mod summary;
mod suppressed;
mod tail_calls;
mod watch;
mod words;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use VkLayer_viewfinder::model::inert;
use VkLayer_viewfinder::settings::manifest;
use clap::{Parser, Subcommand};

/// Checks a Vulkan program's images and image views, and says where and what to change.
#[derive(Parser)]
#[command(name = "viewfinder", version)]
struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Run a program and its child processes under the layer, and sum up the findings
    #[command(after_help = "Exit status: 0 no new error, 1 a new error, 2 viewfinder could not do its job, \
        3 the program failed, 4 the layer never loaded or, with --strict, nothing was checked.")]
    Run(run::Options),
    /// Say what a rule means, why it exists and how to keep it
    Explain {
        /// A VUID, its five digits, an id number, a retired id, a whole message, or - to read one from stdin
        #[arg(required = true, allow_negative_numbers = true, trailing_var_arg = true)]
        id: Vec<String>,
    },
    /// List the checked rules, one a line
    Rules,
    /// Check that the loader finds and loads the layer, and show the settings in force
    Doctor,
    /// Print the layer's manifest
    Manifest {
        /// The library's path: absolute, or relative to the manifest's folder
        library: String,
    },
    /// Print the script with which a shell completes this command's arguments
    #[command(after_help = "To try it in bash: source <(viewfinder completions bash)")]
    Completions {
        /// The shell that is to read the script
        shell: clap_complete::Shell,
    },
    /// Write the man pages into a folder, for packaging
    #[command(hide = true)]
    ManPages { folder: PathBuf },
    #[command(hide = true)]
    Probe,
}

/// The exit statuses, which scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Passed = 0,
    Found = 1,
    CannotWork = 2,
    ProgramFailed = 3,
    NothingChecked = 4,
}

/// The error says why the command cannot do its job.
type Outcome<T> = Result<T, String>;

fn shown(path: &Path) -> String {
    inert(&path.to_string_lossy())
}

/// A reader that has gone, such as `head`, is no failure.
fn print(text: &str) -> Outcome<Status> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot write to stdout: {error}")),
        _ => Ok(Status::Passed),
    }
}

fn print_to_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().action {
        Action::Run(options) => run::run(&options),
        Action::Explain { id } => explain::explain(&id).and_then(|text| print(&text)),
        Action::Rules => print(&explain::list()),
        Action::Doctor => doctor::examine(),
        Action::Manifest { library } => print(&manifest::render(&library)),
        Action::Completions { shell } => print(&reference::completions(shell)),
        Action::ManPages { folder } => reference::write_man_pages(&folder),
        Action::Probe => print(&probe::report().to_string()),
    };
    let status = outcome.unwrap_or_else(|why| {
        print_to_stderr(&format!("viewfinder: {why}\n"));
        Status::CannotWork
    });
    VkLayer_viewfinder::system::die_if_interrupted();
    ExitCode::from(status as u8)
}
