//! Which module lies at an address, answered without a lock.

use std::ffi::{c_char, c_int, c_void};
use std::ops::Range;
use std::ptr;

use super::Module;

/// Tells a module from another that is later loaded in its place, as in hot reloading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ModuleId(u64);

impl ModuleId {
    pub const EXECUTABLE: Self = Self(0);
    /// Where programs, threads and signal handlers start.
    pub const C_LIBRARY: Self = Self(1);

    /// # Safety
    /// `range` is that of a loaded module, and starts with its first segment unless it is the executable.
    pub(super) unsafe fn of(range: &Range<usize>, is_executable: bool) -> Self {
        // SAFETY: it only returns the address of a constant.
        let in_c_library = unsafe { libc::gnu_get_libc_version() }.addr();
        if is_executable {
            return Self::EXECUTABLE;
        } else if range.contains(&in_c_library) {
            return Self::C_LIBRARY;
        }
        // A library's first kilobyte has the sizes of its parts and its build id.
        let start = range.start & !4095;
        // SAFETY: this function's contract; the least that is mapped is a page of 4096 bytes.
        let headers = unsafe { &*ptr::with_exposed_provenance::<[u64; 128]>(start) };
        Self(headers.iter().fold(start as u64, |sum, &word| sum.wrapping_add(word)))
    }

    pub fn never_leaves(self) -> bool {
        matches!(self, Self::EXECUTABLE | Self::C_LIBRARY)
    }
}

/// Where a module is in memory.
#[derive(Clone, PartialEq, Eq)]
pub struct Mapping {
    pub id: ModuleId,
    pub(super) range: Range<usize>,
    /// The address of its `.eh_frame_hdr`, or 0.
    pub(super) unwind_index: usize,
}

/// The start of `struct link_map`.
#[repr(C)]
struct LinkMap {
    bias: usize,
    name: *const c_char,
}

/// `struct dl_find_object`.
#[repr(C)]
#[derive(Default)]
struct FoundObject {
    flags: u64,
    start: usize,
    end: usize,
    link_map: *const LinkMap,
    unwind_index: usize,
    reserved: [u64; 8],
}

type FindObject = unsafe extern "C" fn(usize, *mut FoundObject) -> c_int;

/// Asks `_dl_find_object`. Before glibc 2.35 there is only the list of modules, behind a lock of the dynamic linker.
#[derive(Clone, Copy)]
pub struct Mappings(Option<FindObject>);

impl Default for Mappings {
    fn default() -> Self {
        // SAFETY: the function of that name has this signature, and null becomes `None`.
        unsafe {
            let function = libc::dlsym(libc::RTLD_DEFAULT, c"_dl_find_object".as_ptr());
            // A failed look-up must not be left for the application's next `dlerror`.
            libc::dlerror();
            Self(std::mem::transmute::<*mut c_void, Option<FindObject>>(function))
        }
    }
}

impl Mappings {
    /// For an address on this thread's stack, whose module therefore stays loaded.
    pub fn containing(self, address: usize) -> Option<Mapping> {
        let Some(find_object) = self.0 else { return Module::containing(address).map(|module| module.mapping) };
        let mut found = FoundObject::default();
        // SAFETY: any address may be asked about. A success describes a loaded module, whose name ends in a zero.
        let id = unsafe {
            if find_object(address, &mut found) != 0 {
                return None;
            }
            let is_executable = (*found.link_map).name.as_ref().is_none_or(|&first| first == 0);
            ModuleId::of(&(found.start..found.end), is_executable)
        };
        Some(Mapping { id, range: found.start..found.end, unwind_index: found.unwind_index })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn old_and_new_c_libraries_give_the_same_answers() {
        let answers = |mappings: Mappings| {
            let addresses = [Mappings::containing as *const (), libc::getpid as *const (), ptr::dangling()];
            addresses.map(|address| mappings.containing(address.addr()).map(|found| (found.id, found.unwind_index)))
        };
        let found = answers(Mappings(None));
        assert!(
            matches!(found, [Some((ModuleId::EXECUTABLE, 1..)), Some((ModuleId::C_LIBRARY, 1..)), None]),
            "{found:?}"
        );
        assert_eq!(answers(Mappings::default()), found);
        // SAFETY: it only reads the process's auxiliary vector.
        let in_vdso = unsafe { libc::getauxval(libc::AT_SYSINFO_EHDR) } as usize;
        let [old, new] = [Mappings(None), Mappings::default()].map(|mappings| mappings.containing(in_vdso).unwrap().id);
        assert!(old == new && !old.never_leaves());
    }
}
