//! What is measured. To add a workload, write a file like `views.rs` and list it in `ALL`.

mod views;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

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

/// Runs each operation on a thread of its own, all at once. The time runs from the first start to the last end.
pub fn on_threads<'gpu, const N: usize>(mut operations: [impl FnMut() + Send + 'gpu; N]) -> Runner<'gpu> {
    Box::new(move |count| {
        let ready = AtomicUsize::new(0);
        thread::scope(|scope| {
            let threads = operations.each_mut().map(|operation| {
                scope.spawn(|| {
                    // Waking from a sleeping barrier can take as long as a round, and the threads would not overlap.
                    ready.fetch_add(1, Ordering::Relaxed);
                    while ready.load(Ordering::Relaxed) < N {
                        std::hint::spin_loop();
                    }
                    let start = Instant::now();
                    (start, start + time(count, operation))
                })
            });
            let spans = threads.map(|thread| thread.join().unwrap());
            spans.iter().map(|span| span.1).max().unwrap() - spans.iter().map(|span| span.0).min().unwrap()
        })
    })
}

fn time(count: usize, operation: &mut impl FnMut()) -> Duration {
    let start = Instant::now();
    for _ in 0..count {
        operation();
    }
    start.elapsed()
}
