//! The settings: where they come from, what they do, and what vkconfig needs of the layer.

#[allow(dead_code, reason = "the tests of the rules use the rest")]
#[path = "../rules/help/values.rs"]
mod help_values;
#[path = "../support/mod.rs"]
mod support;

mod application;
mod effects;
mod files;
mod ids;
mod manifest;
mod output;
mod portability;
mod sources;
mod suppressions;
mod tooling;
mod vkconfig;
