//! The command line: parts of workloads' names or `=` and a whole one, `--rounds=N`, `--creation-sites`, and the
//! `--bench` that `cargo bench` passes.

use std::env;

/// What a trial run does, and what a measurement does even past its time limit.
pub const MIN_ROUNDS: usize = 4;
const MEASURED_ROUNDS: usize = 1000;

pub fn is_measuring() -> bool {
    env::args().any(|argument| argument == "--bench")
}

pub fn has_creation_sites() -> bool {
    env::args().any(|argument| argument == "--creation-sites")
}

pub fn is_selected(name: &str) -> bool {
    let mut filters = env::args().skip(1).filter(|argument| !argument.starts_with('-')).peekable();
    filters.peek().is_none()
        || filters.any(|filter| filter.strip_prefix('=').map_or(name.contains(&filter), |whole| name == whole))
}

pub fn rounds() -> usize {
    let asked = env::args().find_map(|argument| {
        Some(argument.strip_prefix("--rounds=")?.parse().expect("--rounds= takes a whole number"))
    });
    asked.unwrap_or(if is_measuring() { MEASURED_ROUNDS } else { 0 }).max(MIN_ROUNDS)
}

/// A trial run makes fewer objects.
pub fn population(count: usize) -> usize {
    if is_measuring() { count } else { count.min(2000) }
}
