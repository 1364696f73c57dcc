//! All that depends on the operating system. This is the Linux version; a port replaces this file.

use std::ffi::{CStr, CString, OsStr, c_int, c_void};
use std::fs::{File, OpenOptions};
use std::io;
use std::mem::MaybeUninit;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::ptr;

pub const LIBRARY_FILE: &str = "libVkLayer_viewfinder.so";
pub const LOADER_FILE: &str = "libvulkan.so.1";
/// Between the items of a list in an environment variable.
pub const LIST_SEPARATOR: char = ':';

/// An environment variable that is set and not empty. A privileged process sees none, as they can name files to write.
pub fn variable(name: &str) -> Option<std::ffi::OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty() && !is_privileged())
}

pub fn is_privileged() -> bool {
    // SAFETY: it only reads the process's auxiliary vector.
    unsafe { libc::getauxval(libc::AT_SECURE) != 0 }
}

/// Where vkconfig keeps its files.
pub fn vulkan_data_folder() -> Option<PathBuf> {
    let home = || variable("HOME").map(|home| Path::new(&home).join(".local/share"));
    Some(variable("XDG_DATA_HOME").map(PathBuf::from).or_else(home)?.join("vulkan"))
}

/// Stops in the debugger, or ends the process if there is none.
pub fn break_here() {
    // SAFETY: raising a signal has no preconditions.
    unsafe { libc::raise(libc::SIGTRAP) };
}

/// Somewhere to write whole messages.
pub enum Output {
    Stdout,
    Stderr,
    File(File),
}

impl Output {
    /// Opens a file for appending, which lets several processes share it.
    pub fn append_to(path: &Path) -> io::Result<Self> {
        // Without the flag, opening a FIFO that nobody reads would wait for ever.
        let opened = OpenOptions::new().append(true).create(true).custom_flags(libc::O_NONBLOCK).open(path)?;
        // SAFETY: both calls act on a descriptor that we own, and the copy is ours if it is made.
        unsafe {
            libc::fcntl(opened.as_raw_fd(), libc::F_SETFL, libc::O_APPEND);
            // If the application has closed a standard stream, our file must not take its place.
            match libc::fcntl(opened.as_raw_fd(), libc::F_DUPFD_CLOEXEC, 3) {
                -1 => Err(io::Error::last_os_error()),
                copy => Ok(Self::File(File::from_raw_fd(copy))),
            }
        }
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

    /// Writes a message in one piece. A failure raises no signal in the application, and leaves its `errno` alone.
    pub fn write(&self, mut bytes: &[u8]) -> io::Result<()> {
        static ONE_AT_A_TIME: parking_lot::Mutex<()> = parking_lot::Mutex::new(());
        let _turn = ONE_AT_A_TIME.lock();
        without_write_signals(|| {
            while !bytes.is_empty() {
                // SAFETY: the bytes are readable for their length.
                let written = unsafe { libc::write(self.descriptor(), bytes.as_ptr().cast(), bytes.len()) };
                match (usize::try_from(written), io::Error::last_os_error()) {
                    (Ok(written @ 1..), _) => bytes = &bytes[written..],
                    (Err(_), error) if error.kind() == io::ErrorKind::Interrupted => {}
                    (_, error) => return Err(error),
                }
            }
            Ok(())
        })
    }
}

/// Runs `write` with the signals blocked that a closed pipe or a size limit sends, and takes back any that it caused.
fn without_write_signals(write: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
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

/// A loaded executable or library.
pub struct Module {
    /// Empty for the executable.
    name: CString,
    /// What is added to the addresses in its file.
    pub bias: usize,
}

impl Module {
    pub fn containing(address: usize) -> Option<Self> {
        unsafe extern "C" fn visit(info: *mut libc::dl_phdr_info, _: usize, search: *mut c_void) -> c_int {
            // SAFETY: the C library passes a module's description, and the search that we passed to it.
            let (info, (address, found)) = unsafe { (&*info, &mut *search.cast::<(usize, Option<Module>)>()) };
            // SAFETY: the description counts its program headers.
            let headers = unsafe { std::slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()) };
            let (bias, mut segments) =
                (info.dlpi_addr as usize, headers.iter().filter(|header| header.p_type == libc::PT_LOAD));
            if segments.any(|segment| {
                address.wrapping_sub(bias).wrapping_sub(segment.p_vaddr as usize) < segment.p_memsz as usize
            }) {
                // SAFETY: a name that is there ends in a zero.
                let name = if info.dlpi_name.is_null() { c"" } else { unsafe { CStr::from_ptr(info.dlpi_name) } };
                *found = Some(Module { name: name.to_owned(), bias });
            }
            found.is_some().into()
        }
        let mut search = (address, None::<Self>);
        // SAFETY: `visit` takes the search for what it is, and only during this call.
        unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut search).cast()) };
        search.1
    }

    /// Its path, for people.
    pub fn path(&self) -> PathBuf {
        if self.name.is_empty() { std::env::current_exe().unwrap_or_default() } else { self.file() }
    }

    /// A path that opens it, even if the executable has since been rebuilt.
    pub fn file(&self) -> PathBuf {
        if self.name.is_empty() { "/proc/self/exe".into() } else { OsStr::from_bytes(self.name.to_bytes()).into() }
    }

    /// Whether it is the Vulkan loader or a layer, through which the application's calls only pass.
    pub fn is_vulkan_plumbing(&self) -> bool {
        let file = self.file().file_name().unwrap_or_default().to_string_lossy().into_owned();
        let by_name = file.starts_with("libvulkan.so") || file.contains("VkLayer");
        !self.name.is_empty() && (by_name || self.defines(c"vkNegotiateLoaderLayerInterfaceVersion"))
    }

    fn defines(&self, symbol: &CStr) -> bool {
        // SAFETY: this opens only a library that is loaded already, runs none of its code, and closes it again.
        let address = unsafe {
            let library = libc::dlopen(self.name.as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD);
            let address = if library.is_null() { ptr::null_mut() } else { libc::dlsym(library, symbol.as_ptr()) };
            if !library.is_null() {
                libc::dlclose(library);
            }
            // A failed look-up must not be left for the application's next `dlerror`.
            libc::dlerror();
            address
        };
        Self::containing(address as usize).is_some_and(|owner| owner.bias == self.bias && owner.name == self.name)
    }

    /// Where its debug information may be: in a file split off from it, or else in itself.
    pub fn debug_files(&self) -> Vec<PathBuf> {
        use object::Object;
        let (path, mut files) = (self.path(), Vec::new());
        if let Ok(file) = File::open(self.file())
            && let Ok(elf) = object::File::parse(&object::ReadCache::new(file))
        {
            if let Ok(Some([first, rest @ ..])) = elf.build_id() {
                let rest: String = rest.iter().map(|byte| format!("{byte:02x}")).collect();
                files.push(format!("/usr/lib/debug/.build-id/{first:02x}/{rest}.debug").into());
            }
            if let Ok(Some((name, _))) = elf.gnu_debuglink() {
                let name = OsStr::from_bytes(name);
                files.extend([path.with_file_name(name), path.with_file_name(".debug").join(name)]);
            }
        }
        files.push(self.file());
        files
    }
}
