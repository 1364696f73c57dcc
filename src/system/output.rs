//! Writing messages without side effects on the application.

use std::fs::{File, OpenOptions};
use std::io;
use std::mem::MaybeUninit;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{ProcessLock, variable};

/// Somewhere to write whole messages.
pub enum Output {
    Stdout,
    Stderr,
    File(File),
}

impl Output {
    /// Opens a file for appending, which lets several processes share it.
    pub fn append_to(path: &Path) -> io::Result<Self> {
        open_to_append(path).map(Self::File)
    }

    fn descriptor(&self) -> RawFd {
        match self {
            Self::Stdout => libc::STDOUT_FILENO,
            Self::Stderr => libc::STDERR_FILENO,
            Self::File(file) => file.as_raw_fd(),
        }
    }

    /// Whether it is a terminal that the user wants colour on.
    pub fn takes_color(&self) -> bool {
        // SAFETY: any descriptor may be asked about.
        let is_terminal = unsafe { libc::isatty(self.descriptor()) } == 1;
        is_terminal && variable("NO_COLOR").is_none() && variable("TERM").is_none_or(|term| term != "dumb")
    }

    /// A reader that has let us wait in vain is not waited for again until it reads, whatever other outputs take.
    fn stalled(&self) -> &'static AtomicBool {
        static STALLED: [AtomicBool; 3] = [const { AtomicBool::new(false) }; 3];
        match self {
            Self::Stdout => &STALLED[0],
            Self::Stderr => &STALLED[1],
            Self::File(_) => &STALLED[2],
        }
    }

    /// Waits a second at most for the reader of a stream that the application has made non-blocking.
    fn gets_room(&self) -> bool {
        let mut stream = libc::pollfd { fd: self.descriptor(), events: libc::POLLOUT, revents: 0 };
        // SAFETY: the call is given one entry, and told so.
        let has_room = unsafe { libc::poll(&mut stream, 1, if self.stalled().load(Relaxed) { 0 } else { 1000 }) } != 0;
        self.stalled().store(!has_room, Relaxed);
        has_room
    }

    /// Writes a message in one piece. A failure raises no signal in the application, and leaves its `errno` alone.
    pub fn write(&self, mut bytes: &[u8]) -> io::Result<()> {
        static ONE_AT_A_TIME: ProcessLock<()> = ProcessLock::new(());
        let _turn = ONE_AT_A_TIME.lock();
        without_write_signals(|| {
            while !bytes.is_empty() {
                // SAFETY: the bytes are readable for their length.
                let written = unsafe { libc::write(self.descriptor(), bytes.as_ptr().cast(), bytes.len()) };
                match (usize::try_from(written), io::Error::last_os_error()) {
                    (Ok(written @ 1..), _) => {
                        self.stalled().store(false, Relaxed);
                        bytes = &bytes[written..];
                    }
                    (Err(_), error) if error.kind() == io::ErrorKind::Interrupted => {}
                    (Err(_), error) if error.kind() == io::ErrorKind::WouldBlock && self.gets_room() => {}
                    (_, error) => return Err(error),
                }
            }
            Ok(())
        })
    }
}

pub(super) fn open_to_append(path: &Path) -> io::Result<File> {
    // Without the flag, opening a FIFO that nobody reads would wait for ever.
    let opened = OpenOptions::new().append(true).create(true).custom_flags(libc::O_NONBLOCK).open(path)?;
    // SAFETY: the descriptor is ours.
    unsafe { libc::fcntl(opened.as_raw_fd(), libc::F_SETFL, libc::O_APPEND) };
    beyond_standard_streams(opened)
}

/// If the application has closed a standard stream, our file must not take its place.
pub(super) fn beyond_standard_streams(opened: File) -> io::Result<File> {
    // SAFETY: the descriptor is ours, and so is its copy if it is made.
    unsafe {
        match libc::fcntl(opened.as_raw_fd(), libc::F_DUPFD_CLOEXEC, 3) {
            -1 => Err(io::Error::last_os_error()),
            copy => Ok(File::from_raw_fd(copy)),
        }
    }
}

/// Runs `write` with the signals blocked that a closed pipe or a size limit sends, and takes back any that it caused.
pub(super) fn without_write_signals(write: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let (mut blocked, mut before) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: each set is initialised by the call that first writes it, and the mask is this thread's alone.
    unsafe {
        let errno = *libc::__errno_location();
        libc::sigemptyset(blocked.as_mut_ptr());
        [libc::SIGPIPE, libc::SIGXFSZ].iter().for_each(|&signal| _ = libc::sigaddset(blocked.as_mut_ptr(), signal));
        libc::pthread_sigmask(libc::SIG_BLOCK, blocked.as_ptr(), before.as_mut_ptr());
        let result = write();
        if result.as_ref().is_err_and(|error| matches!(error.raw_os_error(), Some(libc::EPIPE | libc::EFBIG))) {
            libc::sigtimedwait(blocked.as_ptr(), ptr::null_mut(), &libc::timespec { tv_sec: 0, tv_nsec: 0 });
        }
        libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), ptr::null_mut());
        *libc::__errno_location() = errno;
        result
    }
}
