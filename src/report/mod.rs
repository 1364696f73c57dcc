//! Findings on their way out: as text, to callbacks, within the repeat limit.

mod callbacks;
pub mod ids;
mod reporter;
pub mod text;

pub use callbacks::{Callback, Listener};
pub use reporter::{Reporter, Verdict};
