//! Findings on their way out: with their call sites, as text or JSON, to the log and to callbacks, within the limits.

mod callbacks;
mod details;
mod event;
mod journal;
pub mod json;
mod reporter;
mod sites;
mod subscribers;
mod suppressor;
mod test_name;
pub mod text;

pub use callbacks::{Callback, Listener};
pub use details::Stage;
pub use reporter::Reporter;
pub use sites::{function_name, names, path};
