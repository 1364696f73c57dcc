//! Running a program on the user's behalf.

use std::ffi::c_int;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{io, mem, ptr};

use libc::{SIGALRM, SIGCHLD, SIGHUP, SIGINT, SIGKILL, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGWINCH, pid_t, sigset_t};

use super::channel::ALARM;
use super::descendants::{Descendants, Process};

const TICK: libc::timespec = libc::timespec { tv_sec: 0, tv_nsec: 10_000_000 };
/// How long processes get to end by themselves: after the program has, or after they were asked to.
const GRACE: Duration = Duration::from_secs(2);

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(Default)]
pub struct Ending {
    /// `None` if we stopped the program.
    pub status: Option<ExitStatus>,
    /// Whether the user pressed Ctrl-C.
    pub is_interrupted: bool,
    /// A process that has signalled an error which it could not deliver.
    pub unheard: Option<pid_t>,
    /// What the program has left running.
    pub survivors: Vec<Process>,
}

fn set_of(signals: &[c_int]) -> sigset_t {
    // SAFETY: zeros are an empty set.
    unsafe {
        let mut set = mem::zeroed();
        signals.iter().for_each(|&signal| _ = libc::sigaddset(&mut set, signal));
        set
    }
}

/// Takes one of these blocked signals, and notes it if it is Ctrl-C.
fn take_signal(awaited: &sigset_t, patience: libc::timespec) -> Option<libc::siginfo_t> {
    // SAFETY: zeros are valid for both structs, and no action is set.
    unsafe {
        let (mut info, mut action): (libc::siginfo_t, libc::sigaction) = mem::zeroed();
        let signal = libc::sigtimedwait(awaited, &mut info, &patience);
        if signal == SIGINT && info.si_code == libc::SI_KERNEL {
            libc::sigaction(SIGINT, ptr::null(), &mut action);
            // A script starts its background jobs with the key ignored.
            IS_INTERRUPTED.store(action.sa_sigaction != libc::SIG_IGN, Relaxed);
        }
        (signal > 0).then_some(info)
    }
}

fn send(process: pid_t, signal: c_int) {
    // SAFETY: sending a signal has no preconditions.
    unsafe { libc::kill(process, signal) };
}

struct Supervisor {
    awaited: sigset_t,
    descendants: Descendants,
    /// Until it has been waited for, its id is its own.
    program: Option<pid_t>,
    ending: Ending,
    /// Whether someone has asked us to end.
    is_hurried: bool,
}

impl Supervisor {
    /// Waits for a tick at most.
    fn attend(&mut self) {
        if let Some(info) = take_signal(&self.awaited, TICK) {
            self.handle(&info);
        }
        let mut status = 0;
        // SAFETY: it only writes the status.
        while let ended @ 1.. = unsafe { libc::waitpid(-1, &mut status, libc::WNOHANG) } {
            if self.program.take_if(|program| *program == ended).is_some() {
                self.ending.status = Some(ExitStatus::from_raw(status));
            }
        }
    }

    fn handle(&mut self, info: &libc::siginfo_t) {
        self.is_hurried |= matches!(info.si_signo, SIGHUP | SIGINT | SIGQUIT | SIGTERM);
        match (info.si_signo, info.si_code) {
            // SAFETY: a queued signal has its sender's id.
            (ALARM, libc::SI_QUEUE) => self.ending.unheard = Some(unsafe { info.si_pid() }),
            (ALARM | SIGCHLD, _) => {}
            // The terminal's keys reach the program by themselves. Its hang-up may reach us alone.
            (SIGINT | SIGQUIT | SIGWINCH, libc::SI_KERNEL) => {}
            (signal, _) => self.program.into_iter().for_each(|program| send(program, signal)),
        }
    }

    fn living(&self) -> Vec<pid_t> {
        let others = self.descendants.living().into_iter().map(|process| process.id);
        self.program.into_iter().chain(others.filter(|&id| Some(id) != self.program)).collect()
    }

    /// Asks first, so that a program can restore the terminal and `sudo` can pass the request on.
    fn stop_all(&mut self) {
        let own_status = self.ending.status;
        for signal in [SIGTERM, SIGKILL] {
            let (deadline, mut told) = (Instant::now() + GRACE, Vec::new());
            // More may be started meanwhile.
            while let living @ [_, ..] = &self.living()[..]
                && Instant::now() < deadline
            {
                living.iter().filter(|id| !told.contains(*id)).for_each(|&id| send(id, signal));
                told = living.to_vec();
                self.attend();
            }
        }
        self.ending.status = own_status;
    }
}

/// Runs `command` to its end, or stops it with all its processes once `should_stop` says so, which is asked every tick.
///
/// The signals that we are sent meanwhile are passed on. They stay blocked afterwards, so that a late one cannot cut a
/// report short. The process must have one thread.
pub fn supervise(command: &mut Command, mut should_stop: impl FnMut() -> bool) -> io::Result<Ending> {
    let awaited = set_of(&[ALARM, SIGALRM, SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGWINCH]);
    let mut before = set_of(&[]);
    // SAFETY: the sets are initialised, and the closure's calls may be made between fork and exec.
    unsafe {
        // If our parent left it ignored, the program's end would never be signalled.
        libc::signal(SIGCHLD, libc::SIG_DFL);
        libc::sigprocmask(libc::SIG_BLOCK, &awaited, &mut before);
        command.pre_exec(move || {
            libc::sigprocmask(libc::SIG_SETMASK, &before, ptr::null_mut());
            // SIGKILL cannot be passed on, so the kernel is asked to.
            libc::prctl(libc::PR_SET_PDEATHSIG, SIGKILL as libc::c_ulong);
            Ok(())
        })
    };
    let descendants = Descendants::follow();
    let program = Some(command.spawn()?.id().cast_signed());
    let mut supervisor = Supervisor { awaited, descendants, program, ending: Ending::default(), is_hurried: false };
    let mut deadline = None;
    loop {
        supervisor.attend();
        if should_stop() {
            supervisor.stop_all();
            break;
        }
        if supervisor.program.is_none() {
            let is_late = Instant::now() >= *deadline.get_or_insert_with(|| Instant::now() + GRACE);
            if is_late || supervisor.is_hurried || supervisor.living().is_empty() {
                break;
            }
        }
    }
    supervisor.ending.survivors = supervisor.descendants.living();
    while let Some(info) = take_signal(&awaited, libc::timespec { tv_nsec: 0, ..TICK }) {
        supervisor.handle(&info);
    }
    Ok(Ending { is_interrupted: IS_INTERRUPTED.load(Relaxed), ..supervisor.ending })
}

/// Dies of Ctrl-C if it was pressed since [`supervise`] began. A shell ends its loop or script only if its command does.
pub fn die_if_interrupted() {
    let interrupt = set_of(&[SIGINT]);
    take_signal(&interrupt, libc::timespec { tv_nsec: 0, ..TICK });
    if IS_INTERRUPTED.load(Relaxed) {
        // SAFETY: the set is initialised, and the signal has its default action.
        unsafe {
            libc::sigprocmask(libc::SIG_UNBLOCK, &interrupt, ptr::null_mut());
            libc::raise(SIGINT);
        }
        // The first process of a container cannot kill itself.
        std::process::exit(128 + SIGINT);
    }
}
