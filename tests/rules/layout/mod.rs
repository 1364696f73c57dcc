//! Image layouts.

mod barrier;
mod queues;
