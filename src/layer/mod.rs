//! The layer's place in the loader's chain: exports, routing and hooks.
//!
//! Every hook has the same contract: its caller passes what Vulkan's signature promises, with the latitude that
//! `decode` describes. That is also all that forwarding the same arguments needs.

mod call;
mod commands;
mod device;
mod driver;
mod exports;
mod guard;
mod hooks;
mod instance;
mod live;
mod loader;
mod table;
mod tracking;

use crate::rules::catalog::{self, Rule};

/// The ids that findings can have besides those of [`catalog::all`], which lists such a rule under a few commands only.
pub fn rules_of_other_commands() -> Vec<Rule> {
    let tracked =
        tracking::Tracked::commands().into_iter().filter_map(|(name, on_a_device)| on_a_device.then_some(name));
    let on_a_device: Vec<_> = tracked.chain(commands::DeviceCommands::NAMES.iter().copied()).collect();
    catalog::of_other_commands(&tracking::draw_commands(), &on_a_device)
}
