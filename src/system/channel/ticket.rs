//! What a run tells its processes through the environment, besides the journal's path.

use std::fs::Metadata;
use std::os::fd::RawFd;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::UNIX_EPOCH;

use xxhash_rust::xxh3::xxh3_64;

use crate::system::variable;

pub const TICKET_VARIABLE: &str = "VIEWFINDER_TICKET";

/// Tells a file or socket from another that has taken its path or its descriptor's number.
pub fn identity(file: &Metadata) -> u64 {
    // The inode number of a removed file is soon used again.
    let born = file.created().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok()).unwrap_or_default();
    xxh3_64(bytemuck::bytes_of(&[file.dev(), file.ino(), born.as_secs(), born.subsec_nanos().into()]))
}

/// Equal for processes that know each other by the same ids. 0 if unknown.
pub fn pid_namespace() -> u64 {
    std::fs::metadata("/proc/self/ns/pid").map_or(0, |namespace| namespace.ino())
}

pub struct Ticket {
    /// The journal's [`identity`].
    pub journal: u64,
    /// Open on the journal, unless a process on the way has closed it.
    pub descriptor: RawFd,
    /// An abstract name, which every user can see.
    pub socket: String,
    /// The first line of a connection. Other users cannot read a process's environment.
    pub secret: String,
    pub pid: libc::pid_t,
    pub pid_namespace: u64,
}

fn digest(path: &Path) -> u64 {
    xxh3_64(path.as_os_str().as_encoded_bytes())
}

impl Ticket {
    pub fn render(&self, path: &Path) -> String {
        let Self { journal, descriptor, socket, secret, pid, pid_namespace } = self;
        format!("{},{journal},{descriptor},{socket},{secret},{pid},{pid_namespace}", digest(path))
    }

    /// `None` unless it was issued for this journal: an older command inside a run changes the path alone.
    pub fn from_environment(path: &Path) -> Option<Self> {
        let text = variable(TICKET_VARIABLE)?.into_string().ok()?;
        let mut fields = text.split(',');
        fields.next().filter(|issued_for| issued_for.parse() == Ok(digest(path)))?;
        Some(Self {
            journal: fields.next()?.parse().ok()?,
            descriptor: fields.next()?.parse().ok().filter(|&descriptor| descriptor >= 0)?,
            socket: fields.next()?.into(),
            secret: fields.next()?.into(),
            pid: fields.next()?.parse().ok().filter(|&pid| pid > 0)?,
            pid_namespace: fields.next()?.parse().ok()?,
        })
    }
}
