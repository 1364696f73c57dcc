//! Makes docs/contributing/coverage.md from the rules and from the tests' record of what they reported. `scripts/coverage` runs it.

mod helps;
mod page;
mod record;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use VkLayer_viewfinder::rules::catalog;

use helps::Helps;
use record::Record;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/contributing/coverage.md");

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let problems =
        match &arguments[..] {
            [mode, folder] if mode == "--check" || mode == "--write" => run(mode == "--write", Path::new(folder)),
            _ => Err("usage: coverage --check|--write FOLDER, where the tests ran with VIEWFINDER_COVERAGE_DIR=FOLDER"
                .into()),
        };
    let problems = problems.unwrap_or_else(|error| vec![error]);
    problems.iter().for_each(|problem| eprintln!("error: {problem}"));
    if problems.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn run(write: bool, folder: &Path) -> Result<Vec<String>, String> {
    let unreadable = |error| format!("cannot read {}: {error}", folder.display());
    let record = Record::read(folder).map_err(unreadable)?;
    let helps = Helps::read(folder).map_err(unreadable)?;
    let rules = catalog::all();
    let page = page::render(&rules, &record);
    let mut problems = record.gaps(&rules);
    problems.extend(helps.gaps());
    if write {
        fs::write(PAGE, page).map_err(|error| format!("cannot write {PAGE}: {error}"))?;
    } else if !fs::read_to_string(PAGE).is_ok_and(|current| current == page) {
        problems.push("docs/contributing/coverage.md is stale: run scripts/coverage".into());
    }
    Ok(problems)
}
