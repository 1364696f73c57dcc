//! Image layouts.

mod queues;
