//! The reading end, in the command.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::linux::net::SocketAddrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::net::{SocketAddr, UnixListener, UnixStream};
use std::path::{Path, PathBuf};

use super::ticket::{Ticket, identity, pid_namespace};

/// More wait in the kernel's queue, so that nobody can use up the command's descriptors.
const MOST_CONNECTIONS: usize = 256;
/// The length of that queue, unless the administrator has changed it.
const QUEUE_LENGTH: usize = 4096;
/// Clear of the numbers that scripts and test runners choose for themselves.
const INHERITED_FROM: i32 = 100;

fn random_word() -> io::Result<String> {
    let mut bytes = [0; 16];
    // SAFETY: the buffer has that length. A request this short is met whole or not at all.
    match unsafe { libc::getrandom(bytes.as_mut_ptr().cast(), bytes.len(), 0) } {
        -1 => Err(io::Error::last_os_error()),
        _ => Ok(format!("{:032x}", u128::from_ne_bytes(bytes))),
    }
}

/// Leaves the start of a line that is still being written.
fn take_whole_lines(unread: &mut Vec<u8>) -> Vec<u8> {
    let rest = unread.split_off(unread.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1));
    std::mem::replace(unread, rest)
}

struct Connection {
    stream: UnixStream,
    unread: Vec<u8>,
    knows_secret: bool,
    is_open: bool,
}

impl Connection {
    /// A line that the end of the connection cuts short is sent again on the next one.
    fn lines(&mut self, secret: &str) -> Vec<u8> {
        let is_waiting = |read: io::Result<usize>| read.is_err_and(|error| error.kind() == io::ErrorKind::WouldBlock);
        if !self.knows_secret {
            let missing = secret.len() + 1 - self.unread.len();
            self.is_open = is_waiting((&self.stream).take(missing as u64).read_to_end(&mut self.unread));
            self.knows_secret = self.unread.strip_suffix(b"\n") == Some(secret.as_bytes());
            if !self.knows_secret {
                return Vec::new();
            }
            self.unread.clear();
        }
        self.is_open = is_waiting(self.stream.read_to_end(&mut self.unread));
        take_whole_lines(&mut self.unread)
    }
}

/// Collects the lines of one run. Those of one [`Link`](super::Link) stay in their order.
pub struct Inbox {
    path: PathBuf,
    ticket: Ticket,
    file: File,
    unread: Vec<u8>,
    _inherited: OwnedFd,
    /// The command itself may be in a sandbox that forbids sockets.
    listener: Option<UnixListener>,
    /// The oldest first.
    connections: Vec<Connection>,
    from_socket: Vec<u8>,
    has_cut_off: bool,
}

impl Inbox {
    /// Creates the journal, which no other user can open. Programs that are started from now on inherit a descriptor.
    pub fn new(path: &Path) -> io::Result<Self> {
        let created = File::options().append(true).create_new(true).mode(0o600).open(path)?;
        // SAFETY: the descriptor is open, and its copy is ours.
        let inherited = unsafe {
            let copy =
                |lowest: i32| Some(libc::fcntl(created.as_raw_fd(), libc::F_DUPFD, lowest)).filter(|&copy| copy >= 0);
            OwnedFd::from_raw_fd(copy(INHERITED_FROM).or_else(|| copy(3)).ok_or_else(io::Error::last_os_error)?)
        };
        let ticket = Ticket {
            journal: identity(&created.metadata()?),
            descriptor: inherited.as_raw_fd(),
            socket: format!("viewfinder-{}", random_word()?),
            secret: random_word()?,
            pid: std::process::id().cast_signed(),
            pid_namespace: pid_namespace(),
        };
        let listener = UnixListener::bind_addr(&SocketAddr::from_abstract_name(&ticket.socket)?)
            .and_then(|listener| listener.set_nonblocking(true).map(|()| listener));
        Ok(Self {
            path: path.into(),
            ticket,
            file: File::open(path)?,
            unread: Vec::new(),
            _inherited: inherited,
            listener: listener.ok(),
            connections: Vec::new(),
            from_socket: Vec::new(),
            has_cut_off: false,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The value for [`TICKET_VARIABLE`](super::TICKET_VARIABLE).
    pub fn ticket(&self) -> String {
        self.ticket.render(&self.path)
    }

    /// The whole lines that have come since the last call. It does not wait.
    pub fn news(&mut self) -> io::Result<Vec<u8>> {
        while self.connections.len() < MOST_CONNECTIONS
            && let Some(Ok((stream, _))) = self.listener.as_ref().map(UnixListener::accept)
        {
            stream.set_nonblocking(true)?;
            self.connections.push(Connection { stream, unread: Vec::new(), knows_secret: false, is_open: true });
        }
        // A writer moves from the file to ever newer connections. Reading against that order misses no earlier line.
        let sent: Vec<_> = self.connections.iter_mut().rev().map(|one| one.lines(&self.ticket.secret)).collect();
        self.connections.retain(|connection| connection.is_open);
        self.file.read_to_end(&mut self.unread)?;
        let mut news = take_whole_lines(&mut self.unread);
        for lines in sent.iter().rev() {
            news.extend(lines);
            self.from_socket.extend(lines);
        }
        Ok(news)
    }

    /// The last [`news`](Self::news), with those of the connections that were still waiting.
    pub fn close(&mut self) -> io::Result<Vec<u8>> {
        let mut news = Vec::new();
        for _ in 0..=QUEUE_LENGTH / MOST_CONNECTIONS + 1 {
            news.extend(self.news()?);
            self.has_cut_off |= self.connections.drain(..).any(|connection| connection.knows_secret);
        }
        self.listener = None;
        Ok(news)
    }

    /// Whether a process of the run was still connected when the inbox was closed.
    pub fn has_cut_off(&self) -> bool {
        self.has_cut_off
    }

    /// Whether the journal still has its name and all that was read from it.
    pub fn is_intact(&self) -> bool {
        let read = (&self.file).stream_position().unwrap_or(0);
        self.path.metadata().is_ok_and(|file| identity(&file) == self.ticket.journal && file.len() >= read)
    }

    /// All the lines, and last any that a full disk has cut short.
    pub fn into_lines(mut self) -> io::Result<impl BufRead> {
        self.close()?;
        let whole = self.file.stream_position()? - self.unread.len() as u64;
        self.file.rewind()?;
        self.from_socket.append(&mut self.unread);
        Ok(BufReader::new(self.file.take(whole)).chain(io::Cursor::new(self.from_socket)))
    }
}
