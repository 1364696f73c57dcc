//! What each fuzz target does with an input. A fault is a panic.
//!
//! `tests/properties` includes these files too, so they are linted and run without libFuzzer.

#[path = "../../src/bin/viewfinder/baseline/mod.rs"]
mod baseline;
pub mod calls;
pub mod parsers;
