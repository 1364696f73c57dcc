//! All that depends on the operating system. This is the Linux version; a port replaces this folder.

pub(crate) mod caller;
mod channel;
mod descendants;
mod identity;
mod large_stack;
mod lock;
mod mapping;
mod module;
mod output;
mod process;
mod sharing;
mod unwind;

use std::path::{Path, PathBuf};

pub use caller::Caller;
pub use channel::{Inbox, Link, TICKET_VARIABLE};
pub use descendants::Process;
pub use identity::{at_exit, command_line, has_library, loaded_libraries, process_mark};
pub use large_stack::on_large_stack;
pub use lock::ProcessLock;
pub use mapping::ModuleId;
pub use module::Module;
pub use output::Output;
pub use process::{Ending, die_if_interrupted, supervise};
pub use sharing::{is_readable_by_all, share_library, shared_folder_in, write_shared};
pub use unwind::{Frame, Unwinder};

pub const LIBRARY_FILE: &str = "libVkLayer_viewfinder.so";
pub const LOADER_FILE: &str = "libvulkan.so.1";
pub const NULL_FILE: &str = "/dev/null";
/// Takes small files from every user, and stays in view where only the temporary folder is replaced.
pub const SPARE_FOLDER: &str = "/dev/shm";
/// Between the items of a list in an environment variable.
pub const LIST_SEPARATOR: char = ':';

/// An environment variable that is set and not empty. A privileged process sees none, as they can name files to write.
pub fn variable(name: &str) -> Option<std::ffi::OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty() && !is_privileged())
}

/// Each [`variable`] whose name starts with `prefix`.
pub fn variables_starting(prefix: &str) -> Vec<(String, std::ffi::OsString)> {
    let all = std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(prefix.as_bytes()));
    let set = all.filter(|(_, value)| !value.is_empty() && !is_privileged());
    set.map(|(name, value)| (name.to_string_lossy().into_owned(), value)).collect()
}

pub fn is_privileged() -> bool {
    // SAFETY: it only reads the process's auxiliary vector.
    unsafe { libc::getauxval(libc::AT_SECURE) != 0 }
}

fn user_folder(name: &str, under_home: &str) -> Option<PathBuf> {
    variable(name).map(PathBuf::from).or_else(|| Some(Path::new(&variable("HOME")?).join(under_home)))
}

/// Where vkconfig keeps its files.
pub fn vulkan_data_folder() -> Option<PathBuf> {
    Some(user_folder("XDG_DATA_HOME", ".local/share")?.join("vulkan"))
}

/// The paths that an environment variable lists.
pub fn paths_in(name: &str) -> Option<Vec<PathBuf>> {
    variable(name).map(|list| std::env::split_paths(&list).collect())
}

const DATA_FOLDERS: &str = "/usr/local/share:/usr/share";

/// Makes the loader of `command` search a folder under `root` after all its standard ones, and returns that folder.
pub fn search_last(command: &mut std::process::Command, root: &Path) -> PathBuf {
    let mut list = variable("XDG_DATA_DIRS").unwrap_or(DATA_FOLDERS.into());
    list.extend([":".as_ref(), root.as_os_str()]);
    command.env("XDG_DATA_DIRS", list);
    root.join("vulkan/explicit_layer.d")
}

/// The folders in which the loader looks for its own files, in its order.
pub fn vulkan_folders() -> Vec<PathBuf> {
    let shared = |name, default| paths_in(name).unwrap_or_else(|| std::env::split_paths(default).collect());
    let mut folders = Vec::from_iter(user_folder("XDG_CONFIG_HOME", ".config"));
    folders.extend(shared("XDG_CONFIG_DIRS", "/etc/xdg"));
    folders.push("/etc".into());
    folders.extend(user_folder("XDG_DATA_HOME", ".local/share"));
    folders.extend(shared("XDG_DATA_DIRS", DATA_FOLDERS));
    folders.iter().map(|folder| folder.join("vulkan")).collect()
}

/// Whether a path stands for something that the process already has open.
pub fn names_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|name| path.starts_with(name))
}

/// Stops in the debugger, or ends the process if there is none.
pub fn break_here() {
    // SAFETY: raising a signal has no preconditions.
    unsafe { libc::raise(libc::SIGTRAP) };
}
