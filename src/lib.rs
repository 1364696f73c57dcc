//! Viewfinder: a Vulkan layer that checks images and image views.
//!
//! A call travels one way: hook, decode, check, report, forward, record. Each module imports only from those listed
//! after it: `layer`, `calls`, `driver`, `decode`, `rules`, `report`, `state`, `model`, `settings`, `registry`,
//! `system`.
//!
//! The Rust modules are public for the project's own command and tests. They are not a stable interface.
#![allow(non_snake_case, reason = "the crate has its library file's name, and commands have their C names")]

mod calls;
mod decode;
mod driver;
mod layer;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod registry;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod rules;
#[doc(hidden)]
pub mod settings;
mod state;
#[doc(hidden)]
pub mod system;

#[doc(hidden)]
pub use layer::{IdMeaning, KnownIds, load_settings, rules_of_other_commands};

/// What the fuzz targets cannot reach through the modules above or through the layer's exports.
#[doc(hidden)]
pub mod fuzzing {
    pub use crate::decode::spirv::{Specialization, image_uses, outline};
}
