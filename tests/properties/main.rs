//! Arbitrary input never makes the layer panic, wrap, allocate by an absurd count or hang, and random programs have
//! their layouts judged rightly.

#[path = "../../fuzz/bodies/mod.rs"]
mod bodies;
#[path = "../layout_programs/mod.rs"]
mod layout_programs;
#[path = "../support/mod.rs"]
mod support;

mod calls;
mod endless;
mod layouts;
mod parsers;
mod queries;
mod wild_counts;

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// Turns a hang into a failure. The patience is far above what any test here takes.
fn must_end(test: impl FnOnce() + Send + 'static) {
    let (running, ended) = mpsc::channel::<()>();
    let thread = std::thread::spawn(move || (running, test()).1);
    assert_ne!(ended.recv_timeout(Duration::from_secs(120)), Err(RecvTimeoutError::Timeout), "the test hangs");
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

/// Runs `case` with a generator for each seed, and names the seed that fails.
fn for_seeds(count: u64, mut case: impl FnMut(&mut fastrand::Rng)) {
    for seed in 0..count {
        let run = std::panic::AssertUnwindSafe(|| case(&mut fastrand::Rng::with_seed(seed)));
        assert!(std::panic::catch_unwind(run).is_ok(), "seed {seed} fails");
    }
}
