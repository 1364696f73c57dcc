//! The writing end, in the application's process.

use std::fs::File;
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd};
use std::path::{Path, PathBuf};

use super::last_resort;
use super::ticket::{Ticket, identity};
use crate::system::ProcessLock;
use crate::system::output::{beyond_standard_streams, open_to_append, without_write_signals};

/// A descriptor that the application may close at any time, and whose number it may then get for a file of its own.
struct Outlet {
    file: ManuallyDrop<File>,
    identity: u64,
    way: Way,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Path,
    /// For a process that has another user or another view of the file system.
    Inherited,
    /// For one whose descriptors were closed too, and for a full disk.
    Socket,
}

impl Outlet {
    fn is_ours(&self) -> bool {
        self.file.metadata().is_ok_and(|file| identity(&file) == self.identity)
    }

    fn write(&self, line: &[u8]) -> io::Result<()> {
        without_write_signals(|| {
            if self.is_ours() { (&*self.file).write_all(line) } else { Err(io::Error::other("it was closed")) }
        })
    }
}

impl Drop for Outlet {
    fn drop(&mut self) {
        // The inherited descriptor also serves later instances and child processes.
        if self.way != Way::Inherited && self.is_ours() {
            // SAFETY: we opened it, and it is not used again.
            unsafe { ManuallyDrop::drop(&mut self.file) };
        }
    }
}

/// A way to the run that this process is part of.
pub struct Link {
    path: PathBuf,
    /// An older command issues none.
    ticket: Option<Ticket>,
    /// Stays open, as the process may yet give up its privileges.
    outlet: ProcessLock<Option<Box<Outlet>>>,
}

impl Link {
    pub fn to(journal: &Path) -> Self {
        Self { path: journal.into(), ticket: Ticket::from_environment(journal), outlet: ProcessLock::new(None) }
    }

    pub fn has_ticket(&self) -> bool {
        self.ticket.is_some()
    }

    pub fn is_writing(&self) -> bool {
        self.outlet.is_locked()
    }

    /// Once it returns, the line no longer depends on this process. The error is that of the first way tried.
    pub fn write(&self, line: &[u8]) -> io::Result<()> {
        let mut outlet = self.outlet.lock();
        if outlet.as_ref().is_some_and(|outlet| outlet.write(line).is_ok()) {
            return Ok(());
        }
        // The file is read before the socket, so going back to it would put lines out of order.
        let ways = match outlet.take() {
            Some(last) if last.way == Way::Socket => [Way::Socket, Way::Path, Way::Inherited],
            _ => [Way::Path, Way::Inherited, Way::Socket],
        };
        let mut outcome = Ok(());
        for way in ways {
            match self.open(way).and_then(|opened| opened.write(line).map(|()| opened)) {
                Ok(opened) => {
                    *outlet = Some(Box::new(opened));
                    return Ok(());
                }
                Err(error) => outcome = outcome.and(Err(error)),
            }
        }
        outcome
    }

    /// Keeps the run from passing, after an error could not be written.
    pub fn fail_run(&self) {
        self.ticket.iter().for_each(last_resort::fail_run);
    }

    fn open(&self, way: Way) -> io::Result<Outlet> {
        let file = match (way, &self.ticket) {
            (Way::Path, None) => open_to_append(&self.path)?,
            (_, None) => return Err(io::ErrorKind::Unsupported.into()),
            (Way::Path, Some(ticket)) if identity(&self.path.metadata()?) == ticket.journal => {
                open_to_append(&self.path)?
            }
            (Way::Path, Some(_)) => return Err(io::Error::other("another file has its name")),
            (Way::Inherited, Some(ticket)) => {
                // SAFETY: it is never closed, and is only asked what it is unless it turns out to be the journal.
                let file = ManuallyDrop::new(unsafe { File::from_raw_fd(ticket.descriptor) });
                return Ok(Outlet { file, identity: ticket.journal, way });
            }
            (Way::Socket, Some(ticket)) => connect(ticket)?,
        };
        Ok(Outlet { identity: identity(&file.metadata()?), file: ManuallyDrop::new(file), way })
    }
}

/// The kernel keeps a connection and its data until the command takes them. Where one is full, the next takes over.
fn connect(ticket: &Ticket) -> io::Result<File> {
    let mut address = libc::sockaddr_un { sun_family: libc::AF_UNIX as _, sun_path: [0; 108] };
    let name = address.sun_path[1..].iter_mut().zip(ticket.socket.bytes());
    let length = std::mem::offset_of!(libc::sockaddr_un, sun_path) + 1 + name.len();
    name.for_each(|(place, byte)| *place = byte as _);
    // SAFETY: a new descriptor is ours, and `length` lies within the address.
    let socket = unsafe {
        let socket = match libc::socket(libc::AF_UNIX, libc::SOCK_STREAM | libc::SOCK_NONBLOCK | libc::SOCK_CLOEXEC, 0)
        {
            -1 => return Err(io::Error::last_os_error()),
            socket => beyond_standard_streams(File::from_raw_fd(socket))?,
        };
        if libc::connect(socket.as_raw_fd(), (&raw const address).cast(), length as _) != 0 {
            return Err(io::Error::last_os_error());
        }
        socket
    };
    without_write_signals(|| (&socket).write_all(format!("{}\n", ticket.secret).as_bytes()))?;
    Ok(socket)
}
