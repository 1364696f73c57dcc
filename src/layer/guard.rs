//! Keeps a panic of ours from reaching the application.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::report::Reporter;
use crate::settings::Problem;

/// Stops the standard library from printing a panic: we report it ourselves. The library has its own copy of the hook.
pub fn silence_panics() {
    static DONE: std::sync::Once = std::sync::Once::new();
    DONE.call_once(|| panic::set_hook(Box::new(|_| {})));
}

#[derive(Default)]
pub struct Guard {
    reported: AtomicBool,
}

impl Guard {
    /// `None` if `work` panicked. Only the first panic is reported.
    #[inline(always)]
    pub fn run<T>(&self, reporter: &Reporter, command: &'static str, work: impl FnOnce() -> T) -> Option<T> {
        panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| self.report(reporter, command, payload)).ok()
    }

    #[cold]
    fn report(&self, reporter: &Reporter, command: &'static str, payload: Box<dyn Any + Send>) {
        if self.reported.swap(true, Relaxed) {
            return;
        }
        let message = payload.downcast_ref::<String>().map(String::as_str).or_else(|| payload.downcast_ref().copied());
        let cause = format!("Viewfinder itself failed: {}", message.unwrap_or("a panic").escape_debug());
        let help = "this is a fault in the layer, not in your program; the call went on unchecked. Please report it";
        let _ = panic::catch_unwind(AssertUnwindSafe(|| {
            reporter.warn("VIEWFINDER-internal-fault", command, Problem { cause, help: help.into() })
        }));
    }
}
