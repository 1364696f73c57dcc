//! Turns the paths that compilers record into those that a service finds in a repository.

use std::path::{Component, Path, PathBuf};

/// Compilers record paths such as `build/../src/main.c`.
fn without_detours(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut path, part| {
        match part {
            Component::CurDir => {}
            Component::ParentDir if path.file_name().is_some() => _ = path.pop(),
            _ => path.push(part),
        }
        path
    })
}

/// Relative to `root` if the file is under it, and otherwise as given.
pub fn relative(path: &Path, root: &Path) -> PathBuf {
    let path = without_detours(path);
    // The compiler may have reached the checkout through a symbolic link.
    let (real, real_root) = (path.canonicalize().unwrap_or_default(), root.canonicalize().unwrap_or(root.into()));
    path.strip_prefix(root).or(real.strip_prefix(real_root)).unwrap_or(&path).into()
}
