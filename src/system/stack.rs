//! Reads the return addresses on the current thread's stack.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;
use std::ptr;

// The unwinder that the standard library links.
unsafe extern "C" {
    fn _Unwind_Backtrace(visit: unsafe extern "C" fn(*mut c_void, *mut c_void) -> c_int, walk: *mut c_void) -> c_int;
    fn _Unwind_GetIP(frame: *mut c_void) -> usize;
    fn _Unwind_GetGR(frame: *mut c_void, register: c_int) -> usize;
}

/// Its DWARF number, on machines where it points to the caller's frame pointer and then the return address.
const FRAME_POINTER: Option<c_int> = match () {
    () if cfg!(target_arch = "x86_64") => Some(6),
    () if cfg!(target_arch = "aarch64") => Some(29),
    () => None,
};

struct Walk<'a> {
    addresses: &'a mut [usize],
    count: usize,
    /// That of the last frame, or 0 if the stack has ended.
    frame_pointer: usize,
}

impl Walk<'_> {
    fn has_room(&self) -> bool {
        self.count < self.addresses.len()
    }

    fn push(&mut self, address: usize) {
        if let Some(slot) = self.addresses.get_mut(self.count) {
            *slot = address;
            self.count += 1;
        }
    }

    /// Chromium's builds of the loader and the Khronos layer have frame pointers in place of unwind tables.
    fn follow_frame_pointers(&mut self) {
        let ((bottom, top), mut floor) = (thread_stack(), ptr::from_ref(self).addr());
        // A fiber's stack has bounds that we do not know.
        while self.has_room()
            && floor >= bottom
            && (floor..top.saturating_sub(size_of::<[usize; 2]>())).contains(&self.frame_pointer)
            && self.frame_pointer.is_multiple_of(align_of::<usize>())
        {
            // SAFETY: the two words are aligned, and lie in this thread's stack among the frames of our callers.
            let [next, address] =
                unsafe { ptr::with_exposed_provenance::<[usize; 2]>(self.frame_pointer).read_volatile() };
            self.push(address);
            (floor, self.frame_pointer) = (self.frame_pointer + 1, next);
        }
    }
}

/// Its lowest address and its end. They are kept, since for the main thread the C library reads them from a file.
fn thread_stack() -> (usize, usize) {
    thread_local!(static BOUNDS: Cell<Option<(usize, usize)>> = const { Cell::new(None) });
    let bounds = BOUNDS.get().unwrap_or_else(|| {
        let (mut attributes, mut bottom, mut size) = (MaybeUninit::uninit(), ptr::null_mut(), 0);
        // SAFETY: the attributes are used only if the first call has initialised them.
        unsafe {
            if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) == 0 {
                libc::pthread_attr_getstack(attributes.as_ptr(), &mut bottom, &mut size);
                libc::pthread_attr_destroy(attributes.as_mut_ptr());
            }
        }
        (bottom.addr(), bottom.addr() + size)
    });
    BOUNDS.set(Some(bounds));
    bounds
}

/// Fills `addresses`, the innermost first, and returns the part that it has filled.
#[inline(always)]
pub fn return_addresses(addresses: &mut [usize]) -> &[usize] {
    unsafe extern "C" fn visit(frame: *mut c_void, walk: *mut c_void) -> c_int {
        // SAFETY: the unwinder passes a frame, and the walk that we passed to it.
        let (address, walk) = unsafe { (_Unwind_GetIP(frame), &mut *walk.cast::<Walk>()) };
        walk.frame_pointer = 0;
        if address != 0 {
            walk.push(address);
            // SAFETY: callees preserve this register, so the unwinder knows it in every frame.
            walk.frame_pointer = FRAME_POINTER.map_or(0, |register| unsafe { _Unwind_GetGR(frame, register) });
        }
        (!walk.has_room()).into()
    }
    let mut walk = Walk { addresses, count: 0, frame_pointer: 0 };
    // SAFETY: `visit` takes the walk for what it is, and only during this call, which any thread may make.
    unsafe { _Unwind_Backtrace(visit, (&raw mut walk).cast()) };
    if walk.has_room() && walk.frame_pointer != 0 {
        walk.follow_frame_pointers();
    }
    &walk.addresses[..walk.count]
}
