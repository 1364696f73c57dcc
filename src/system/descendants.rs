//! The processes that a program has started, however far down and wherever they have moved.

use std::ffi::OsStr;
use std::fs;

use libc::pid_t;

pub struct Process {
    pub id: pid_t,
    parent: pid_t,
    pub name: String,
}

impl Process {
    /// `None` if it has ended.
    fn read(id: pid_t) -> Option<Self> {
        let stat = fs::read(format!("/proc/{id}/stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        let (name, rest) = stat.split_once('(')?.1.rsplit_once(") ")?;
        let fields: Vec<_> = rest.split(' ').collect();
        // A process whose first thread has left looks dead while the others go on.
        let (state, parent, threads) = (*fields.first()?, fields.get(1)?.parse().ok()?, *fields.get(17)?);
        (state != "Z" || threads != "1").then(|| Self { id, parent, name: name.into() })
    }

    /// False too if its memory is not ours to look at.
    pub fn has_loaded(&self, library_file: &OsStr) -> bool {
        let maps = fs::read(format!("/proc/{}/maps", self.id)).unwrap_or_default();
        String::from_utf8_lossy(&maps).contains(&format!("/{}", library_file.display()))
    }
}

fn has_children() -> bool {
    // SAFETY: zeros are a valid `siginfo_t`. The flags leave every child as it is.
    unsafe { libc::waitid(libc::P_ALL, 0, &mut std::mem::zeroed(), libc::WEXITED | libc::WNOHANG | libc::WNOWAIT) == 0 }
}

pub struct Descendants {
    /// What a shell had started before it became this command, such as the reader of our output.
    strangers: Vec<pid_t>,
}

impl Descendants {
    /// From now on, a process that loses its parent becomes our child.
    pub fn follow() -> Self {
        // SAFETY: it only sets a flag of this process.
        unsafe { libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong) };
        Self { strangers: Self { strangers: Vec::new() }.living().iter().map(|process| process.id).collect() }
    }

    /// Parents come before their children.
    pub fn living(&self) -> Vec<Process> {
        let own = std::process::id().cast_signed();
        // The /proc of another namespace has other ids.
        if !has_children() || !fs::read_link("/proc/self").is_ok_and(|link| link.as_os_str() == &*own.to_string()) {
            return Vec::new();
        }
        let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
        let ids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
        let mut others: Vec<_> = ids.filter(|id| !self.strangers.contains(id)).filter_map(Process::read).collect();
        let mut found: Vec<_> = others.extract_if(.., |process| process.parent == own).collect();
        let mut searched = 0;
        while let Some(parent) = found.get(searched).map(|process| process.id) {
            found.extend(others.extract_if(.., |process| process.parent == parent));
            searched += 1;
        }
        found
    }
}
