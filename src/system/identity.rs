//! What this process is, and the end of it.

use std::ffi::{CStr, OsStr, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::sync::OnceLock;

/// Tells this process from the others of a run. Its id alone may be reused, or be the same in two sandboxes.
pub fn process_mark() -> String {
    // SAFETY: the entry is null, or points to 16 bytes that the kernel chose when the program started.
    let random = unsafe { (libc::getauxval(libc::AT_RANDOM) as *const [u8; 16]).as_ref() };
    // The C library guards the stack with those bytes, so only a short hash of them leaves the process.
    format!("{}-{:x}", std::process::id(), random.map_or(0, |bytes| xxhash_rust::xxh3::xxh3_64(bytes) >> 40))
}

/// The program and its arguments as they were given. GoogleTest takes its own out of those that `std` would return.
pub fn command_line() -> Vec<String> {
    let bytes = std::fs::read("/proc/self/cmdline").unwrap_or_default();
    String::from_utf8_lossy(&bytes).split_terminator('\0').map(String::from).collect()
}

/// The files of the libraries that are loaded.
pub fn loaded_libraries() -> Vec<PathBuf> {
    unsafe extern "C" fn visit(info: *mut libc::dl_phdr_info, _: usize, paths: *mut c_void) -> c_int {
        // SAFETY: the C library passes a module's description, whose name ends in a zero, and our own pointer.
        let (name, paths) = unsafe {
            ((*info).dlpi_name.as_ref().map(|name| CStr::from_ptr(name)), &mut *paths.cast::<Vec<PathBuf>>())
        };
        paths.extend(name.filter(|name| !name.is_empty()).map(|name| OsStr::from_bytes(name.to_bytes()).into()));
        0
    }
    let mut paths = Vec::<PathBuf>::new();
    // SAFETY: `visit` takes the pointer for what it is, and only during this call.
    unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut paths).cast()) };
    paths
}

/// Whether a library is loaded whose file has `part` in its name.
pub fn has_library(part: &str) -> bool {
    loaded_libraries().iter().filter_map(|path| path.file_name()).any(|file| file.to_string_lossy().contains(part))
}

static AT_EXIT: OnceLock<fn()> = OnceLock::new();

/// Unlike a handler of `atexit`, it runs after all of the program's handlers, which may still call Vulkan.
#[used]
#[unsafe(link_section = ".fini_array")]
static DESTRUCTOR: extern "C" fn() = {
    extern "C" fn run() {
        AT_EXIT.get().inspect(|action| _ = std::panic::catch_unwind(action));
    }
    run
};

/// Runs `action` when the process exits or the layer is unloaded. The first action that is given stays.
pub fn at_exit(action: fn()) {
    AT_EXIT.get_or_init(|| action);
}
