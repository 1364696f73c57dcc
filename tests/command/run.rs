//! `viewfinder run`: the program, its surroundings and the exit status.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use crate::environment::KHRONOS_LAYER;
use crate::user::{APP, CUBE, User, line_of};

#[test]
fn each_outcome_has_its_status() {
    let user = User::with_app();
    user.sh("viewfinder run -- ./app").exits(0).says("no findings in 1 Vulkan instance");
    user.sh("viewfinder run -- ./app cube fail").exits(1).says(CUBE).says("the program failed");
    user.sh("viewfinder run").exits(2).says("PROGRAM");
    user.sh("viewfinder run -- ./app fail").exits(3).says("exit status: 7");
    user.sh("viewfinder run -- ./missing").exits(3).says("./missing could not be started");
    user.sh("viewfinder run -- false").exits(3).says("the layer never loaded");
    user.sh("viewfinder run -- true").exits(4).says("the layer never loaded").says("viewfinder doctor");
    user.sh("viewfinder run -- env -u VK_INSTANCE_LAYERS ./app cube").exits(4);
    user.sh("ls").omits("viewfinder-");
}

#[test]
fn child_processes_are_summed_up_by_rule_and_site() {
    User::with_app()
        .sh("viewfinder run -- sh -c './app cubes & (cd / && \"$OLDPWD/app\" cube srgb); wait'")
        .exits(1)
        .says(&format!("error[{CUBE}]: 3 times"))
        .says(&format!("2 x vkCreateImageView, called from make_cube (app.c:{})", line_of(APP, "at:cube")))
        .says("4 errors and 0 warnings at 3 call sites in 2 Vulkan instances");
}

#[test]
fn other_layers_stay_enabled_however_they_are_found() {
    let user = User::with_app();
    for variable in ["VK_LAYER_PATH", "VK_ADD_LAYER_PATH"] {
        user.sh(&format!("{variable}=$BOTH VK_INSTANCE_LAYERS={KHRONOS_LAYER} viewfinder run -- ./app cube"))
            .exits(1)
            .says("Validation Error")
            .says("1 error and 0 warnings");
    }
}

#[test]
fn a_stale_installed_copy_is_passed_over() {
    let user = User::with_app();
    user.write("stale.so", "no library");
    user.install("$PWD/stale.so");
    for variables in ["", "VK_LAYER_PATH=$PWD/share/vulkan/explicit_layer.d"] {
        user.sh(&format!("{variables} viewfinder run -- ./app cube")).exits(1).says("1 error and");
    }
}

#[test]
fn stdin_stdout_and_arguments_are_the_programs() {
    let user = User::with_app();
    user.write("vk_layer_settings.txt", "image_viewfinder.log_filename = stdout\n");
    let ran = user.sh(r#"printf 'in\0put' | viewfinder run sh -c './app cube; cat; echo "$@"' - --json 'a  b'"#);
    assert_eq!(ran.exits(1).says("  --> vkCreateImageView").stdout, "in\0put--json a  b\n");
}

#[test]
fn signals_reach_the_program() {
    for signal in [libc::SIGTERM, libc::SIGINT, libc::SIGHUP, libc::SIGUSR1, libc::SIGKILL] {
        let user = User::new();
        // The trap is reset, since a test runner in the background has SIGINT ignored.
        let mut shell = user.shell("exec viewfinder run -- env --default-signal sh -c 'echo ready; exec sleep 60'");
        let mut child = shell.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut stdout = BufReader::new(child.stdout.take().unwrap());
        stdout.read_line(&mut String::new()).unwrap();
        // SAFETY: the child has not been waited for, so its id is still its own.
        unsafe { libc::kill(child.id().cast_signed(), signal) };
        // The pipe hangs up once the program has gone too.
        let mut pipe = libc::pollfd { fd: std::os::fd::AsRawFd::as_raw_fd(stdout.get_ref()), events: 0, revents: 0 };
        // SAFETY: it is one open descriptor.
        assert_eq!(unsafe { libc::poll(&mut pipe, 1, 30_000) }, 1, "the program outlived signal {signal}");
        let mut summary = String::new();
        child.stderr.take().unwrap().read_to_string(&mut summary).unwrap();
        let status = child.wait().unwrap().code();
        if signal != libc::SIGKILL {
            assert!(status == Some(3) && summary.contains(&format!("signal: {signal} ")), "{status:?} {summary}");
        }
    }
}

#[test]
fn findings_survive_a_crash() {
    let user = User::with_app();
    for (step, signal) in [("segv", "SIGSEGV"), ("kill", "SIGKILL")] {
        user.sh(&format!("ulimit -c 0; viewfinder run --json out -- ./app cube cube {step}")).exits(1).says(signal);
        assert_eq!(user.findings("out")[0]["count"], 2);
    }
}

#[test]
fn counts_ignore_the_repeat_limit_and_callbacks() {
    let (user, cubes) = (User::with_app(), "cube ".repeat(25));
    let logged = user.sh(&format!("viewfinder run -- ./app {cubes}")).exits(1).says("25 times");
    assert_eq!(logged.stderr.matches("  --> ").count(), 10);
    let called = user.sh(&format!("viewfinder run -- ./app callback {cubes}")).exits(1).says("25 times");
    assert_eq!(called.omits("  --> ").stdout, format!("callback: {CUBE}\n").repeat(10));
}

#[test]
fn a_useless_stderr_changes_nothing_else() {
    let user = User::with_app();
    for redirection in ["2>&-", "2>/dev/full"] {
        user.sh(&format!("rm -f out; viewfinder run --json out -- ./app cube {redirection}")).exits(1);
        assert_eq!(user.findings("out")[0]["id"], CUBE);
    }
}

#[test]
fn the_command_finds_the_layer_or_says_how_to_get_it() {
    let user = User::with_app();
    user.sh("mkdir -p bin lib/viewfinder && ln \"$(command -v viewfinder)\" bin").exits(0);
    user.sh("bin/viewfinder run -- touch started").exits(2).says("cargo install").says("scripts/install");
    assert!(!user.path("started").exists());
    user.sh("bin/viewfinder doctor").exits(1).says("scripts/install");
    user.sh("bin/viewfinder explain 01003").exits(0);
    user.install("$LIBRARY");
    user.sh("bin/viewfinder run -- ./app cube").exits(1);
    user.sh("rm -r share && ln $LIBRARY lib/viewfinder && ln -s bin/viewfinder link && ./link run ./app cube").exits(1);
}
