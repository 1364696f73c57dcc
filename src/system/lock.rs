//! The lock for what the whole process shares.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::time::Duration;

use parking_lot::lock_api::{self, GuardSend, RawMutex};

/// A child of `fork` takes this lock over from a thread of its parent, which will never release it there. So change
/// what it guards in one store. Taking it costs a system call.
pub type ProcessLock<T> = lock_api::Mutex<Holder, T>;

/// The id of the process in which the lock was taken, or 0.
pub struct Holder(AtomicU32);

// SAFETY: the swap that takes the lock leaves this process's id there, which turns all its other threads away.
unsafe impl RawMutex for Holder {
    const INIT: Self = Self(AtomicU32::new(0));
    type GuardMarker = GuardSend;

    fn lock(&self) {
        while !self.try_lock() {
            std::thread::sleep(Duration::from_micros(20));
        }
    }

    fn try_lock(&self) -> bool {
        let process = std::process::id();
        self.0.swap(process, Acquire) != process
    }

    unsafe fn unlock(&self) {
        self.0.store(0, Release);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_excludes_the_threads_of_one_process_but_not_its_child() {
        let lock = ProcessLock::new(());
        let _held = lock.lock();
        std::thread::scope(|scope| _ = scope.spawn(|| assert!(lock.try_lock().is_none())));
        let mut status = -1;
        // SAFETY: the child only swaps a word and exits.
        unsafe {
            match libc::fork() {
                0 => libc::_exit(lock.try_lock().is_none().into()),
                child => libc::waitpid(child, &mut status, 0),
            };
        }
        assert_eq!(status, 0);
    }
}
