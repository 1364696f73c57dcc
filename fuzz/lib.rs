//! The targets' bodies, and the test harness that runs the layer over the fake driver.

pub mod bodies;
#[path = "../tests/support/mod.rs"]
pub mod support;
