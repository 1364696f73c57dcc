//! The executables and libraries that are loaded in this process.

use std::ffi::{CStr, CString, OsStr, c_int, c_void};
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::ptr;

use object::{Object, ReadCache};

use super::mapping::{Mapping, ModuleId};

type Elf<'a> = object::NativeFile<'a, &'a ReadCache<File>>;

/// A loaded executable or library.
pub struct Module {
    /// Empty for the executable.
    name: CString,
    /// What is added to the addresses in its file.
    pub bias: usize,
    pub mapping: Mapping,
}

impl Module {
    /// The module that has code at this address.
    pub fn containing(address: usize) -> Option<Self> {
        unsafe extern "C" fn visit(info: *mut libc::dl_phdr_info, _: usize, search: *mut c_void) -> c_int {
            // SAFETY: the C library passes a module's description, and the search that we passed to it.
            let (info, (address, found)) = unsafe { (&*info, &mut *search.cast::<(usize, Option<Module>)>()) };
            // SAFETY: no module leaves while the C library lists them.
            *found = unsafe { Module::described(info, *address) };
            found.is_some().into()
        }
        let mut search = (address, None::<Self>);
        // SAFETY: `visit` takes the search for what it is, and only during this call.
        unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut search).cast()) };
        search.1
    }

    /// `None` unless it has code at `address`.
    ///
    /// # Safety
    /// `info` is the C library's description of a module that stays loaded meanwhile.
    unsafe fn described(info: &libc::dl_phdr_info, address: usize) -> Option<Self> {
        // SAFETY: the description counts its program headers.
        let headers = unsafe { std::slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()) };
        let bias = info.dlpi_addr as usize;
        let segments = |kind: u32, flags: u32| {
            headers.iter().filter(move |header| header.p_type == kind && header.p_flags & flags == flags).map(
                |header| {
                    let start = bias.wrapping_add(header.p_vaddr as usize);
                    start..start.wrapping_add(header.p_memsz as usize)
                },
            )
        };
        segments(libc::PT_LOAD, libc::PF_X).find(|code| code.contains(&address))?;
        let range = segments(libc::PT_LOAD, 0).reduce(|first, last| first.start..last.end)?;
        let unwind_index = segments(libc::PT_GNU_EH_FRAME, 0).next().map_or(0, |index| index.start);
        // SAFETY: a name that is there ends in a zero.
        let name = if info.dlpi_name.is_null() { c"" } else { unsafe { CStr::from_ptr(info.dlpi_name) } };
        // SAFETY: the range starts with the first segment.
        let id = unsafe { ModuleId::of(&range, name.is_empty()) };
        Some(Self { name: name.to_owned(), bias, mapping: Mapping { id, range, unwind_index } })
    }

    /// Grows whenever a library leaves the process.
    pub fn unload_count() -> u64 {
        unsafe extern "C" fn visit(info: *mut libc::dl_phdr_info, _: usize, count: *mut c_void) -> c_int {
            // SAFETY: the C library passes a module's description, and the count that we passed to it.
            unsafe { *count.cast::<u64>() = (*info).dlpi_subs };
            1
        }
        let mut count = 0_u64;
        // SAFETY: `visit` takes the count for what it is, and only during this call.
        unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut count).cast()) };
        count
    }

    /// Its path, for people.
    pub fn path(&self) -> PathBuf {
        if self.name.is_empty() { std::env::current_exe().unwrap_or_default() } else { self.file() }
    }

    /// A path that opens it, even if the executable has since been rebuilt.
    pub fn file(&self) -> PathBuf {
        let given = PathBuf::from(OsStr::from_bytes(self.name.to_bytes()));
        match () {
            () if self.name.is_empty() => "/proc/self/exe".into(),
            // The program may have changed its folder since it loaded the library.
            () if given.is_relative() => self.mapped_file().unwrap_or(given),
            () => given,
        }
    }

    /// The file that the kernel has mapped at a library's start.
    fn mapped_file(&self) -> Option<PathBuf> {
        let (maps, start) = (std::fs::read("/proc/self/maps").ok()?, format!("{:08x}-", self.bias));
        let line = maps.split(|&byte| byte == b'\n').find(|line| line.starts_with(start.as_bytes()))?;
        Some(OsStr::from_bytes(&line[line.iter().position(|&byte| byte == b'/')?..]).into())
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
        let (path, mut files) = (self.path(), Vec::new());
        if let Ok(file) = File::open(self.file())
            && let Ok(elf) = Elf::parse(&ReadCache::new(file))
        {
            if let Ok(Some([first, rest @ ..])) = elf.build_id() {
                let rest: String = rest.iter().map(|byte| format!("{byte:02x}")).collect();
                files.push(format!("/usr/lib/debug/.build-id/{first:02x}/{rest}.debug").into());
            }
            if let Ok(Some((name, _))) = elf.gnu_debuglink() {
                let name = OsStr::from_bytes(name);
                // A file that is left from an earlier build would give wrong lines.
                let own_id = build_id(&self.file());
                let linked = [path.with_file_name(name), path.with_file_name(".debug").join(name)];
                files.extend(linked.into_iter().filter(|file| build_id(file) == own_id));
            }
        }
        files.push(self.file());
        files
    }
}

fn build_id(path: &Path) -> Option<Vec<u8>> {
    let file = ReadCache::new(File::open(path).ok()?);
    Some(Elf::parse(&file).ok()?.build_id().ok()??.to_vec())
}
