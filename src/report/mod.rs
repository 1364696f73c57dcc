//! Findings on their way out: with their call sites, as text or JSON, to the log and to callbacks, within the limits.

mod callbacks;
mod event;
mod journal;
pub mod json;
mod reporter;
mod sites;
mod subscribers;
pub mod text;

pub use callbacks::{Callback, Listener};
pub use reporter::Reporter;
pub use sites::{function_name, names, path};
