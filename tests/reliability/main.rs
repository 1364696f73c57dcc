//! The layer under load and under failure: many threads, a driver that fails, panics, and long lives.

#[path = "../support/mod.rs"]
mod support;

mod driver_failures;
mod fail_action;
mod memory;
// The trigger exists only in a build with debug assertions.
#[cfg(debug_assertions)]
mod panics;
mod scene;
mod threads;
