//! What a process does when it has an error and no way to deliver it.

use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::{io, ptr};

use super::ticket::{Ticket, pid_namespace};
use crate::system::Output;

/// Processes ignore it by default, so it does no harm to one that has the id of a command that died.
pub const ALARM: c_int = libc::SIGURG;

/// The process that has lost an error. A child of `fork` has not.
static FAILING: AtomicU32 = AtomicU32::new(0);

unsafe extern "C" {
    fn on_exit(handler: extern "C" fn(c_int, *mut c_void), argument: *mut c_void) -> c_int;
}

/// Signals the command. Where even that is barred, this process's exit status has to carry the failure.
pub fn fail_run(ticket: &Ticket) {
    if ticket.pid_namespace != 0 && ticket.pid_namespace == pid_namespace() {
        // SAFETY: sending a signal has no preconditions.
        let is_sent = unsafe { libc::sigqueue(ticket.pid, ALARM, libc::sigval { sival_ptr: ptr::null_mut() }) } == 0;
        // A run that is over cannot pass any more.
        if is_sent || io::Error::last_os_error().raw_os_error() == Some(libc::ESRCH) {
            return;
        }
    }
    if FAILING.swap(std::process::id(), Relaxed) == 0 {
        // SAFETY: zeros are a valid `Dl_info`. The handler's library is made to stay loaded before it is registered.
        unsafe {
            let mut library: libc::Dl_info = std::mem::zeroed();
            libc::dladdr(spoil_success as *const c_void, &mut library);
            libc::dlopen(library.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
            on_exit(spoil_success, ptr::null_mut());
        }
    }
}

extern "C" fn spoil_success(status: c_int, _: *mut c_void) {
    if status == 0 && FAILING.load(Relaxed) == std::process::id() {
        let _ = Output::Stderr.write(
            b"viewfinder: this process had errors that could not reach `viewfinder run`, so it exits with status 1\n",
        );
        // SAFETY: glibc lets a handler call `exit`: it goes on with the remaining handlers, and takes the new status.
        unsafe { libc::exit(1) };
    }
}
