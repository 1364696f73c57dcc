//! Keeps a panic of ours from reaching the application.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::report::Reporter;
use crate::settings::{self, Problem};

type Panic = Box<dyn Any + Send>;

/// Stops the standard library from printing a panic: we report it ourselves. The library has its own copy of the hook.
fn silence_panics() {
    static DONE: std::sync::Once = std::sync::Once::new();
    DONE.call_once(|| panic::set_hook(Box::new(|_| {})));
}

#[derive(Default)]
pub struct Guard {
    reported: AtomicBool,
    #[cfg(debug_assertions)]
    trigger: trigger::Trigger,
}

impl Guard {
    /// Runs the start of an instance, which has no reporter of its own yet. `None` if `work` panicked.
    pub fn start<T>(work: impl FnOnce(Self) -> T) -> Option<T> {
        silence_panics();
        let guarded = || {
            let guard = Self::default();
            #[cfg(debug_assertions)]
            guard.trigger.step();
            work(guard)
        };
        let report = |payload: Panic| {
            let reporter = || Reporter::new(&settings::load(&[]).settings, &mut Vec::new());
            let _ = panic::catch_unwind(AssertUnwindSafe(|| warn(&reporter(), "vkCreateInstance", &payload)));
        };
        panic::catch_unwind(AssertUnwindSafe(guarded)).map_err(report).ok()
    }

    /// `None` if `work` panicked. Only the first panic is reported.
    #[inline]
    pub fn run<T>(&self, reporter: &Reporter, command: &'static str, work: impl FnOnce() -> T) -> Option<T> {
        #[cfg(debug_assertions)]
        let work = || {
            self.trigger.step();
            work()
        };
        panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| self.report(reporter, command, payload)).ok()
    }

    #[cold]
    fn report(&self, reporter: &Reporter, command: &'static str, payload: Panic) {
        if !self.reported.swap(true, Relaxed) {
            let _ = panic::catch_unwind(AssertUnwindSafe(|| warn(reporter, command, &payload)));
        }
    }
}

fn warn(reporter: &Reporter, command: &'static str, payload: &Panic) {
    let message = payload.downcast_ref::<String>().map(String::as_str).or_else(|| payload.downcast_ref().copied());
    let cause = format!("Viewfinder itself failed: {}", message.unwrap_or("a panic").escape_debug());
    let outcome = if matches!(command, "vkCreateInstance" | "vkCreateDevice") { "fails" } else { "went on unchecked" };
    let help = format!("this is a fault in the layer, not in your program; the call {outcome}. Please report it");
    reporter.warn("VIEWFINDER-internal-fault", command, Problem { cause, help });
}

/// Lets tests force panics. The release library has none of this.
#[cfg(debug_assertions)]
mod trigger {
    use std::ops::RangeInclusive;
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

    pub struct Trigger {
        /// From `VIEWFINDER_FORCE_PANICS=FIRST-LAST`. An instance numbers its guarded steps from 0.
        failing: Option<RangeInclusive<u64>>,
        steps: AtomicU64,
    }

    impl Default for Trigger {
        fn default() -> Self {
            let failing = crate::system::variable("VIEWFINDER_FORCE_PANICS").and_then(|range| {
                let (first, last) = range.to_str()?.split_once('-')?;
                Some(first.parse().ok()?..=last.parse().ok()?)
            });
            Self { failing, steps: AtomicU64::new(0) }
        }
    }

    impl Trigger {
        pub fn step(&self) {
            if let Some(failing) = &self.failing {
                let step = self.steps.fetch_add(1, Relaxed);
                assert!(!failing.contains(&step), "a panic was forced in step {step}");
            }
        }
    }
}
