//! What is measured. To add a workload, write a file like `views.rs` and list it in `ALL`.

mod descriptors;
mod dispatch;
mod images;
mod layouts;
mod recording;
mod rendering;
mod threads;
mod transfers;
mod views;

use std::time::{Duration, Instant};

pub use layouts::give_first_layouts;
pub use threads::{DISTURBED_RUNS, on_threads};

use crate::gpu::Gpu;

pub const ALL: &[Workload] = &[
    views::ONE_THREAD,
    views::TWO_THREADS,
    images::SIZES,
    descriptors::WRITE,
    rendering::ONE_THREAD,
    rendering::TWO_THREADS,
    dispatch::REBINDING,
    dispatch::TWO_THREADS,
    dispatch::UNCHANGED,
    dispatch::SMALL_ARRAY,
    dispatch::LARGE_ARRAY,
    layouts::BARRIER,
    layouts::LAYERED_BARRIER,
    transfers::UPLOAD,
    layouts::SUBMIT,
    layouts::LONG_SUBMIT,
    layouts::SUBMIT_AMONG_MANY,
    layouts::LAYERED_SUBMIT,
    INSTANCE,
    views::AMONG_FEW,
    views::AMONG_MANY,
];

const INSTANCE: Workload = Workload {
    name: "instance",
    operation: "create and destroy an instance and a device",
    prepare: |gpu| on_one_thread(|| assert_eq!(gpu.twin().take_messages(), [""; 0])),
};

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
