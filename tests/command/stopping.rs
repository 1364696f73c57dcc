//! Runs that end early: by Ctrl-C, and by `--fail-fast`.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::ExitStatus;
use std::ptr;

use crate::user::{CUBE, SRGB, User};

/// Runs a script on a terminal of its own, and presses Ctrl-C when it prints "ready".
fn interrupt(user: &User, script: &str) -> ExitStatus {
    let (mut screen, mut terminal) = (0, 0);
    // SAFETY: the call fills in two new descriptors, which the files then own.
    let (mut screen, terminal) = unsafe {
        assert_eq!(libc::openpty(&mut screen, &mut terminal, ptr::null_mut(), ptr::null(), ptr::null()), 0);
        [screen, terminal].iter().for_each(|&end| _ = libc::fcntl(end, libc::F_SETFD, libc::FD_CLOEXEC));
        (File::from_raw_fd(screen), File::from_raw_fd(terminal))
    };
    let mut shell = user.shell(&format!("exec 2>log; {script}"));
    // SAFETY: these calls may be made between fork and exec.
    unsafe {
        shell.stdout(terminal).pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            libc::setsid();
            libc::ioctl(libc::STDOUT_FILENO, libc::TIOCSCTTY, 0);
            Ok(())
        })
    };
    let mut child = shell.spawn().unwrap();
    drop(shell);
    assert!(BufReader::new(&screen).lines().any(|line| line.unwrap().contains("ready")));
    screen.write_all(b"\x03").unwrap();
    child.wait().unwrap()
}

#[test]
fn ctrl_c_leaves_the_outputs_and_stops_a_loop() {
    let user = User::with_app();
    user.write("program", "echo round >> rounds; ./app cube; [ -e out ] && exit; echo ready; exec sleep 60");
    let status = interrupt(&user, "exec bash -c 'for i in 1 2; do viewfinder run --json out -- sh program; done'");
    assert_eq!((status.signal(), &*user.read("rounds")), (Some(libc::SIGINT), "round\n"));
    assert_eq!(user.findings("out")[0]["id"], CUBE);
    user.sh("cat log; ls").says("1 error and").says("Ctrl-C interrupted the run").omits("viewfinder-");
}

#[test]
fn ctrl_c_counts_though_the_program_handles_it_but_not_where_it_is_ignored() {
    let user = User::with_app();
    user.sh("viewfinder run --write-baseline known -- ./app cube").exits(0);
    let known = user.read("known");
    user.write("program", "./app; trap 'exit 0' INT; echo ready; while :; do sleep 0.02; done");
    let status = interrupt(&user, "exec viewfinder run --junit out --write-baseline known -- sh program");
    assert_eq!((status.signal(), user.read("known")), (Some(libc::SIGINT), known));
    user.sh("cat out").says(r#"<failure type="run" message="Ctrl-C interrupted the run">"#);
    let ignoring = interrupt(&user, "trap '' INT; exec viewfinder run -- env --default-signal sh program");
    assert_eq!(ignoring.code(), Some(0));
}

#[test]
fn fail_fast_stops_every_process_and_writes_the_outputs() {
    let user = User::with_app();
    user.sh("viewfinder run --write-baseline known -- ./app srgb").exits(0);
    let known = user.read("known");
    // Whatever survived would keep the test's pipe open, and then speak.
    user.write("linger", "sleep 60; echo survived");
    user.write("program", "(setsid sh linger &); (trap '' TERM; sh linger) & ./app cube sh 'sh linger'; sh linger");
    user.sh("viewfinder run --fail-fast --json out --sarif sarif --write-baseline known -- sh program")
        .exits(1)
        .says("--fail-fast ended the run at its first new error")
        .says("was not written")
        .omits("the program failed")
        .omits("survived");
    assert_eq!((&user.findings("out")[0]["id"], user.read("known")), (&CUBE.into(), known));
    assert_eq!(user.sarif("sarif")["runs"][0]["invocations"][0]["executionSuccessful"], false);
}

#[test]
fn fail_fast_spares_what_the_program_did_not_start_and_accepts_nothing() {
    let user = User::with_app();
    user.sh("bash -c 'exec viewfinder run --fail-fast --write-baseline new -- ./app cube sh \"sleep 60\" 2> >(cat)'")
        .exits(1)
        .says("--fail-fast ended the run");
    assert!(!user.path("new").exists());
}

#[test]
fn fail_fast_passes_over_known_muted_and_suppressed_errors() {
    let user = User::with_app();
    let program = "./app cube srgb sh 'sleep 0.1; echo went on'";
    let muted = format!("export VK_VIEWFINDER_MESSAGE_ID_FILTER={SRGB}");
    user.sh(&format!("{muted}; viewfinder run --write-baseline known -- {program}")).exits(0);
    user.sh(&format!("{muted}; viewfinder run --fail-fast --baseline known -- {program}")).exits(0).says("went on");
    user.sh(&format!("viewfinder run --fail-fast --mute {CUBE},{SRGB} -- {program}")).exits(0).says("went on");
    user.write("ignored", "*:function:make_*\n");
    user.sh(&format!("viewfinder run --fail-fast --suppressions ignored -- {program}")).exits(0).says("went on");
    user.sh("viewfinder run --fail-fast --baseline known -- ./app cube srgb sh 'sleep 60; echo went on'")
        .exits(1)
        .omits("went on");
}
