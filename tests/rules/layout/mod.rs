//! Image layouts.

mod barrier;
mod passes;
mod queues;
pub mod uses;
