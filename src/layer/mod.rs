//! The layer's place in the loader's chain: exports, routing and hooks.
//!
//! Every hook has the same contract: its caller passes what Vulkan's signature promises, with the latitude that
//! `decode` describes. That is also all that forwarding the same arguments needs.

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
