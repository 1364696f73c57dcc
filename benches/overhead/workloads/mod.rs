//! What is measured. To add a workload, write a file like `views.rs` and list it in `ALL`.

mod threads;
mod views;

use std::time::{Duration, Instant};

pub use threads::{DISTURBED_RUNS, on_threads};

use crate::gpu::Gpu;

pub const ALL: &[Workload] = &[views::ONE_THREAD, views::TWO_THREADS];

pub struct Workload {
    pub name: &'static str,
    /// What one operation is.
    pub operation: &'static str,
    /// Makes the objects that the operation needs; this is not timed.
    pub prepare: fn(&Gpu) -> Runner<'_>,
}

/// Does the operation the given number of times, and says how long that took.
pub type Runner<'gpu> = Box<dyn FnMut(usize) -> Duration + 'gpu>;

pub fn on_one_thread<'gpu>(mut operation: impl FnMut() + 'gpu) -> Runner<'gpu> {
    Box::new(move |count| time(count, &mut operation))
}

fn time(count: usize, operation: &mut impl FnMut()) -> Duration {
    let start = Instant::now();
    for _ in 0..count {
        operation();
    }
    start.elapsed()
}
