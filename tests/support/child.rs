//! Runs part of a test in a process of its own, for what depends on the environment, stderr or the address space.

use std::process::Command;
use std::{env, thread};

use super::environment::SET_PREFIX;

/// Tells a child which of its test's runs it is.
const RUN: &str = "VIEWFINDER_TEST_CHILD";
const FINISHED: &str = "the child finished its run";

/// Whether this process was started by [`command`].
pub fn is_child() -> bool {
    env::var_os(RUN).is_some()
}

/// Repeats the calling test in a new process, where `variables` are set once the environment is prepared.
pub fn command(variables: &[(&str, &str)]) -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command
        .args(["--exact", "--nocapture", thread::current().name().expect("a test's thread has its name")])
        .env(RUN, format!("{variables:?}"))
        // The C library would count the blocks in this cache as used, which blurs a measure of the heap.
        .env("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0")
        .envs(variables.iter().map(|(name, value)| (format!("{SET_PREFIX}{name}"), value)));
    command
}

pub fn in_child(variables: &[(&str, &str)], body: impl FnOnce()) {
    with_stderr(variables, body, |_| ());
}

/// The child repeats the calling test, so the runs of one test must differ in their `variables`.
pub fn with_stderr(variables: &[(&str, &str)], body: impl FnOnce(), check: impl FnOnce(&str)) {
    let run = format!("{variables:?}");
    if let Ok(wanted) = env::var(RUN) {
        if wanted == run {
            body();
            println!("{FINISHED}");
        }
        return;
    }
    let output = command(variables).output().unwrap();
    let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success() && stdout.contains(FINISHED), "with {run}: {}\n{stdout}\n{stderr}", output.status);
    check(&stderr);
}

/// The bytes in use, which mean something only in a child.
pub fn heap() -> usize {
    // SAFETY: it has no preconditions.
    let info = unsafe { libc::mallinfo2() };
    info.uordblks + info.hblkhd
}
