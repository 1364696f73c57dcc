//! Files that a run's processes can read whichever user they have, and that only we can change.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use tempfile::{Builder, TempDir};

/// Whatever the umask, there is no moment at which another user could write in it.
pub fn shared_folder_in(parent: &Path) -> io::Result<TempDir> {
    let folder = Builder::new().prefix("viewfinder-").permissions(Permissions::from_mode(0o700)).tempdir_in(parent)?;
    // Some file systems have no permissions to change.
    let _ = fs::set_permissions(&folder, Permissions::from_mode(0o755));
    Ok(folder)
}

pub fn write_shared(path: &Path, mut contents: impl io::Read) -> io::Result<()> {
    let mut draft = Builder::new().tempfile_in(path.with_file_name(""))?;
    io::copy(&mut contents, &mut draft)?;
    let _ = draft.as_file().set_permissions(Permissions::from_mode(0o644));
    draft.persist(path).map(drop).map_err(Into::into)
}

fn lets_others(path: &Path, permission: u32) -> bool {
    path.metadata().is_ok_and(|found| found.permissions().mode() & permission != 0)
}

/// For an absolute path.
pub fn is_readable_by_all(path: &Path) -> bool {
    lets_others(path, 0o004) && path.ancestors().skip(1).all(|folder| lets_others(folder, 0o001))
}

/// Puts a library where every user can load it, or fails.
pub fn share_library(library: &Path, to: &Path) -> io::Result<()> {
    let folder = to.with_file_name("");
    let opened = File::open(&folder)?;
    // SAFETY: zeros are a valid `statvfs`, and the descriptor is open.
    let forbids_code = unsafe {
        let mut mount: libc::statvfs = std::mem::zeroed();
        libc::fstatvfs(opened.as_raw_fd(), &mut mount) == 0 && mount.f_flag & libc::ST_NOEXEC != 0
    };
    match () {
        () if forbids_code || !is_readable_by_all(&folder) => Err(io::ErrorKind::PermissionDenied.into()),
        // A link has the permissions of the original.
        () if lets_others(library, 0o004) && !lets_others(library, 0o022) && fs::hard_link(library, to).is_ok() => {
            Ok(())
        }
        () => write_shared(to, File::open(library)?),
    }
}
