//! The log: shared, broken, and in colour.

use std::fs::{self, File};
use std::io::{self, Read};
use std::os::fd::{AsRawFd, FromRawFd};
use std::time::{Duration, Instant};
use std::{ptr, thread};

use crate::application::*;
use crate::support::probes::NOT_CUBE;

const LOG: &str = "VK_VIEWFINDER_LOG_FILENAME";

fn two_mistakes() {
    make_mistakes(&plain().build(), 2);
}

#[track_caller]
fn assert_whole_messages(log: &str, count: usize) {
    let entries: Vec<_> = log.split_terminator("\n\n").collect();
    assert_eq!(entries.len(), count);
    for entry in &entries {
        assert!(entry.starts_with("error[") && entry.ends_with(NOT_CUBE) && tally(entry) == (1, 0), "{entry}");
        assert_eq!(entry.lines().count(), entries[0].lines().count(), "{entry}");
    }
}

#[test]
fn instances_and_processes_share_a_file_and_lose_nothing() {
    let application = Application::new(|| {
        thread::scope(|scope| (0..2).for_each(|_| _ = scope.spawn(|| make_mistakes(&plain().build(), 100))));
    });
    let start = |()| application.command(&[(LOG, "shared.log")]).stdout(std::process::Stdio::null()).spawn().unwrap();
    for mut process in [(); 3].map(start) {
        assert!(process.wait().unwrap().success());
    }
    assert_whole_messages(&application.read("shared.log"), 3 * 2 * 100);
}

#[test]
fn an_unwritable_log_is_reported_once_and_findings_go_to_stderr() {
    let application = Application::new(two_mistakes);
    assert!(std::process::Command::new("mkfifo").arg(application.path("unread")).status().unwrap().success());
    for path in ["missing/findings.log", ".", "unread", "/dev/full"] {
        let (_, stderr) = application.run(&[(LOG, path)]);
        assert!(tally(&stderr) == (2, 1) && stderr.contains("cannot be written"), "{path}: {stderr}");
    }
}

#[test]
fn a_limit_on_file_size_does_not_end_the_application() {
    let application = Application::new(|| {
        let rig = plain().build();
        let limit = libc::rlimit { rlim_cur: 1 << 20, rlim_max: 1 << 20 };
        // SAFETY: the limit is readable.
        assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_FSIZE, &limit) }, 0);
        make_mistakes(&rig, 2);
    });
    application.write("large.log", vec![b'\n'; 1 << 20]);
    assert_eq!(tally(&application.run(&[(LOG, "large.log")]).1), (2, 1));
}

#[test]
fn findings_for_a_broken_stdout_go_to_stderr() {
    let application = Application::new(|| {
        let (_, unread) = io::pipe().unwrap();
        // SAFETY: nothing more is printed in this process.
        unsafe { libc::dup2(unread.as_raw_fd(), libc::STDOUT_FILENO) };
        two_mistakes();
    });
    assert_eq!(tally(&application.run(&[(LOG, "stdout")]).1), (2, 1));
}

#[test]
fn a_closed_stderr_does_no_harm_and_the_log_does_not_take_its_place() {
    let application = Application::new(|| {
        // SAFETY: nothing in this process owns the descriptor.
        unsafe { libc::close(libc::STDERR_FILENO) };
        let rig = plain().build();
        make_mistakes(&rig, 2);
        eprintln!("from the application");
    });
    application.run(&[]);
    application.run(&[(LOG, "findings.log")]);
    assert_whole_messages(&application.read("findings.log"), 2);
}

#[test]
fn a_full_stderr_or_one_without_a_reader_does_no_harm() {
    let application = Application::new(two_mistakes);
    let (_, unread) = io::pipe().unwrap();
    assert!(application.command(&[]).stderr(unread).output().unwrap().status.success());
    assert!(application.command(&[]).stderr(File::create("/dev/full").unwrap()).output().unwrap().status.success());
}

/// Writes more than its non-blocking stderr holds.
fn overflow_stderr() {
    let rig = plain().build();
    // SAFETY: both only change properties of the pipe.
    unsafe {
        assert_ne!(libc::fcntl(libc::STDERR_FILENO, libc::F_SETPIPE_SZ, 4096), -1);
        assert_ne!(libc::fcntl(libc::STDERR_FILENO, libc::F_SETFL, libc::O_NONBLOCK), -1);
    }
    make_mistakes(&rig, 100);
}

#[test]
fn a_non_blocking_stderr_with_a_slow_reader_loses_nothing() {
    let application = Application::new(overflow_stderr);
    let (mut reader, writer) = io::pipe().unwrap();
    let mut process = application.command(&[]).stdout(std::process::Stdio::null()).stderr(writer).spawn().unwrap();
    let (mut log, mut piece) = (Vec::new(), [0; 4096]);
    while let count @ 1.. = reader.read(&mut piece).unwrap() {
        log.extend(&piece[..count]);
        thread::sleep(Duration::from_millis(30));
    }
    assert!(process.wait().unwrap().success());
    assert_whole_messages(&String::from_utf8(log).unwrap(), 100);
}

#[test]
fn a_non_blocking_stderr_that_is_never_read_does_not_hold_the_application() {
    let application = Application::new(overflow_stderr);
    for variables in [&[][..], &[("VIEWFINDER_JOURNAL", "journal")]] {
        let ((_reader, writer), start) = (io::pipe().unwrap(), Instant::now());
        assert!(application.command(variables).stderr(writer).output().unwrap().status.success());
        // The layer waits for one second in all, not for one at each finding.
        assert!(start.elapsed() < Duration::from_secs(60), "{variables:?}");
    }
}

/// What a run shows on a terminal that is its stderr, and what it writes to stdout.
fn on_terminal(application: &Application, variables: &[(&str, &str)]) -> [String; 2] {
    let (mut screen, mut terminal) = (0, 0);
    // SAFETY: the call fills in two new descriptors, which the files then own.
    let (mut screen, terminal) = unsafe {
        assert_eq!(libc::openpty(&mut screen, &mut terminal, ptr::null_mut(), ptr::null(), ptr::null()), 0);
        (File::from_raw_fd(screen), File::from_raw_fd(terminal))
    };
    let usual = [("TERM", "xterm"), ("NO_COLOR", ""), ("VK_VIEWFINDER_DEBUG_ACTION", "log")];
    let child = application
        .command(&[&usual, variables].concat())
        .stderr(terminal)
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let mut shown = Vec::new();
    // A terminal has no end of file: reading fails once the run has closed it.
    screen.read_to_end(&mut shown).unwrap_err();
    let output = child.wait_with_output().unwrap();
    let shown = String::from_utf8(shown).unwrap();
    assert!(output.status.success(), "{shown}");
    [shown, String::from_utf8(output.stdout).unwrap()]
}

#[test]
fn colour_is_for_terminals_alone() {
    let application = Application::new(|| {
        let rig = heard().build();
        make_mistakes(&rig, 1);
        fs::write("callback.txt", &rig.take_messages()[0].text).unwrap();
    });
    let is_plain = |text: &str| text.contains(NOT_CUBE) && !text.contains('\x1b');
    let [shown, _] = on_terminal(&application, &[]);
    assert!(shown.starts_with(&format!("\x1b[1;31merror[{NOT_CUBE}]\x1b[0m")), "{shown:?}");
    assert!(is_plain(&application.read("callback.txt")));
    for variable in [("NO_COLOR", "1"), ("TERM", "dumb"), ("VK_VIEWFINDER_MESSAGE_FORMAT_JSON", "true")] {
        assert!(is_plain(&on_terminal(&application, &[variable])[0]), "{variable:?}");
    }
    assert!(is_plain(&on_terminal(&application, &[(LOG, "stdout")])[1]));
    on_terminal(&application, &[(LOG, "findings.log")]);
    assert!(is_plain(&application.read("findings.log")));
}
