//! Reads a stack through addresses that may be nonsense, as they are past the start of a fiber.

use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::ptr;

/// No machine has smaller pages.
const PAGE: usize = 4096;
/// Without a limit on its size, the main thread's stack is said to reach down to where the heap will grow.
const LARGEST_STACK: usize = 64 << 20;

/// Room for a page that the kernel has copied. It is allocated for the first walk that needs it.
#[derive(Default)]
pub struct PageCopy(Vec<u64>);

/// For one walk only: a fiber's stack may be freed afterwards, and its addresses reused.
pub struct StackMemory<'a> {
    /// What is in use by our callers, and so is read in place.
    readable: Range<usize>,
    is_threads_own: bool,
    copy: &'a mut PageCopy,
    copied_page: Option<usize>,
}

impl<'a> StackMemory<'a> {
    pub fn above(stack_pointer: usize, copy: &'a mut PageCopy) -> Self {
        let own = thread_stack();
        let is_threads_own = own.contains(&stack_pointer);
        // Of a stack with unknown bounds, only the rest of the page that we run on is certain.
        let end = if is_threads_own { own.end } else { stack_pointer.next_multiple_of(PAGE) };
        Self { readable: stack_pointer..end, is_threads_own, copy, copied_page: None }
    }

    #[inline]
    pub fn word(&mut self, address: usize) -> Option<u64> {
        if !address.is_multiple_of(size_of::<u64>()) {
            None
        } else if self.readable.contains(&address) {
            // SAFETY: it is aligned, so all of it lies in the readable range.
            Some(unsafe { ptr::with_exposed_provenance::<u64>(address).read_volatile() })
        } else if self.is_threads_own {
            None
        } else {
            self.word_from_kernel(address)
        }
    }

    /// The kernel answers with an error where we would fault.
    #[cold]
    fn word_from_kernel(&mut self, address: usize) -> Option<u64> {
        let (page, words) = (address - address % PAGE, &mut self.copy.0);
        if self.copied_page != Some(page) {
            words.resize(PAGE / size_of::<u64>(), 0);
            let to = libc::iovec { iov_base: words.as_mut_ptr().cast(), iov_len: PAGE };
            let from = libc::iovec { iov_base: ptr::without_provenance_mut(page), iov_len: PAGE };
            // SAFETY: it writes at most a page, for which there is room. The application's `errno` is put back.
            let copied = unsafe {
                let errno = *libc::__errno_location();
                let copied = libc::process_vm_readv(libc::getpid(), &to, 1, &from, 1, 0);
                *libc::__errno_location() = errno;
                copied
            };
            self.copied_page = (copied == PAGE.cast_signed()).then_some(page);
        }
        self.copied_page.map(|page| words[(address - page) / size_of::<u64>()])
    }
}

/// The bounds are kept, since for the main thread the C library reads them from a file.
pub fn thread_stack() -> Range<usize> {
    thread_local!(static BOUNDS: Cell<Option<(usize, usize)>> = const { Cell::new(None) });
    let (bottom, top) = BOUNDS.get().unwrap_or_else(|| {
        let (mut attributes, mut bottom, mut size) = (MaybeUninit::uninit(), ptr::null_mut(), 0);
        // SAFETY: the attributes are used only if the first call has initialised them.
        unsafe {
            if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) == 0 {
                libc::pthread_attr_getstack(attributes.as_ptr(), &mut bottom, &mut size);
                libc::pthread_attr_destroy(attributes.as_mut_ptr());
            }
        }
        let top = bottom.addr() + size;
        let bounds = (top - size.min(LARGEST_STACK), top);
        BOUNDS.set(Some(bounds));
        bounds
    });
    bottom..top
}
