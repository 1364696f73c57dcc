//! Room for deep recursion, whatever stack the application calls us on.

use std::ffi::{c_int, c_void};
use std::panic::{self, AssertUnwindSafe};
use std::ptr;

use libc::ucontext_t;

use super::unwind::thread_stack;

const ROOM: usize = 512 << 10;
/// A multiple of every page size.
const GUARD: usize = 64 << 10;

// The `libc` crate has them for some processors only.
unsafe extern "C" {
    fn getcontext(context: *mut ucontext_t) -> c_int;
    fn makecontext(context: *mut ucontext_t, start: *const c_void, count: c_int, ...);
    fn swapcontext(from: *mut ucontext_t, to: *const ucontext_t) -> c_int;
}

/// Runs `work` in place if the thread's own stack has room, and otherwise on a new one. `None` without memory for that.
pub fn on_large_stack<T>(work: impl FnOnce() -> T) -> Option<T> {
    let (own, here) = (thread_stack(), ptr::from_ref(&work).addr());
    if (own.start + ROOM..own.end).contains(&here) {
        return Some(work());
    }
    let (mut work, mut outcome) = (Some(work), None);
    // A panic cannot unwind from one stack to another.
    on_new_stack(&mut || outcome = work.take().map(|work| panic::catch_unwind(AssertUnwindSafe(work))));
    Some(outcome?.unwrap_or_else(|panic| panic::resume_unwind(panic)))
}

#[inline(never)]
fn on_new_stack(mut work: &mut dyn FnMut()) {
    extern "C" fn start(work: &mut &mut dyn FnMut()) {
        work();
    }
    // SAFETY: the mapping is ours, and is freed only once `start` has returned to `back`. Zeros are a valid context,
    // neither of which moves, and glibc passes a pointer whole to a context's function.
    unsafe {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_STACK;
        let memory = libc::mmap(ptr::null_mut(), GUARD + ROOM, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0);
        if memory == libc::MAP_FAILED {
            return;
        }
        libc::mprotect(memory, GUARD, libc::PROT_NONE);
        let mut contexts = Box::<[ucontext_t; 2]>::new(std::mem::zeroed());
        let [back, new] = contexts.each_mut().map(ptr::from_mut);
        getcontext(new);
        ((*new).uc_stack.ss_sp, (*new).uc_stack.ss_size, (*new).uc_link) = (memory.byte_add(GUARD), ROOM, back);
        makecontext(new, start as *const c_void, 1, &raw mut work);
        swapcontext(back, new);
        libc::munmap(memory, GUARD + ROOM);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_thread_gets_room_and_its_panics_back() {
        let work = || {
            let length = on_large_stack(|| std::hint::black_box(&mut [1_u8; 100_000]).len());
            let panicked = panic::catch_unwind(|| on_large_stack(|| panic::resume_unwind(Box::new(())))).is_err();
            (length, panicked)
        };
        let small = std::thread::Builder::new().stack_size(32 << 10);
        assert_eq!(small.spawn(work).unwrap().join().unwrap(), (Some(100_000), true));
    }
}
