//! The layer's place in the loader's chain: exports, routing, and the wrapper that hooks go through.
//!
//! Every hook has the same contract: its caller passes what Vulkan's signature promises, with the latitude that
//! `decode` describes. That is also all that forwarding the same arguments needs.

mod device;
mod dispatch;
mod exports;
mod hooks;
mod instance;
mod known_ids;
mod loader;
mod tooling;
mod wrapper;

pub use known_ids::{IdMeaning, KnownIds, load_settings};

use crate::rules::catalog::{self, Rule};

/// The ids that findings can have besides those of [`catalog::all`], which lists such a rule under a few commands only.
pub fn rules_of_other_commands() -> Vec<Rule> {
    let commands = |chosen: fn(&hooks::Row) -> bool| -> Vec<_> {
        hooks::of_device::ROWS.iter().filter(|row| chosen(row)).map(|row| row.command).collect()
    };
    catalog::of_other_commands(&commands(|row| row.file == "draws"), &commands(|row| row.first_parameter == "device"))
}
