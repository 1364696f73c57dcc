//! A scripted driver, for what no real one offers and for seeing what the layer sends down.
//!
//! To add a command, write its function in a file of `commands/` and list it in that file's table.
//! `commands/plain.rs` has the functions of those that only create, destroy or log.

mod commands;
mod driver;
mod loader;
mod negotiation;
mod pointers;
mod routing;
mod schedule;
mod script;

pub use commands::draws::{DRAW_COMMANDS, RECEIVED};
pub use commands::surface::Window;
pub use driver::{Call, Driver};
pub use loader::Loader;
pub use negotiation::{NEGOTIATE, Negotiation, negotiate};
pub use pointers::{find, nodes, slice};
pub use script::{DrmModifier, FormatFeatures, Handles, Script};
