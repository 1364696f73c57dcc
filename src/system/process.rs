//! Running a program on the user's behalf.

use std::io;
use std::mem::MaybeUninit;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitStatus};
use std::ptr;

use libc::{SIGALRM, SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGWINCH};

/// Runs `command` to its end, and passes on the signals that we are sent meanwhile. They stay blocked afterwards, so
/// that a late one cannot cut a report short. The process must have one thread.
pub fn supervise(command: &mut Command) -> io::Result<ExitStatus> {
    let (mut awaited, mut before) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: each set is initialised by the call that first writes it.
    let (awaited, before) = unsafe {
        libc::sigemptyset(awaited.as_mut_ptr());
        for signal in [SIGALRM, SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGWINCH] {
            libc::sigaddset(awaited.as_mut_ptr(), signal);
        }
        // If our parent left it ignored, the program's end would never be signalled.
        libc::signal(SIGCHLD, libc::SIG_DFL);
        libc::sigemptyset(before.as_mut_ptr());
        libc::sigprocmask(libc::SIG_BLOCK, awaited.as_ptr(), before.as_mut_ptr());
        (awaited.assume_init(), before.assume_init())
    };
    // SAFETY: both calls may be made between fork and exec.
    unsafe {
        command.pre_exec(move || {
            libc::sigprocmask(libc::SIG_SETMASK, &before, ptr::null_mut());
            // SIGKILL cannot be passed on, so the kernel is asked to.
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
            Ok(())
        })
    };
    let mut child = command.spawn()?;
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        // SAFETY: zeros are a valid `siginfo_t`, and the child has not been waited for, so its id is still its own.
        unsafe {
            let mut info: libc::siginfo_t = std::mem::zeroed();
            let signal = libc::sigwaitinfo(&awaited, &mut info);
            // The terminal's keys reach the program by themselves. Its hang-up may reach us alone.
            let is_from_keys = info.si_code == libc::SI_KERNEL && matches!(signal, SIGINT | SIGQUIT | SIGWINCH);
            if signal > 0 && signal != SIGCHLD && !is_from_keys {
                libc::kill(child.id().cast_signed(), signal);
            }
        }
    }
}
