//! What each command means to us, a file for each family: find the records, run the rules, update the state.
//!
//! A function whose comment starts with "Hooks" serves the commands named there. It runs before the call is forwarded,
//! takes whichever of the command's parameters it names, and may return a [`Record`] for afterwards.
//! `scripts/registry/generate.py` writes its row.
#![forbid(unsafe_code)]

pub mod barriers;
pub mod bindings;
pub mod binds;
pub mod buffers;
pub mod command_buffers;
mod common;
pub mod conversions;
pub mod debug;
pub mod depth_stencil;
pub mod descriptor_memory;
pub mod descriptor_objects;
pub mod descriptor_writes;
pub mod draws;
pub mod external;
pub mod framebuffers;
pub mod host_copies;
pub mod image_queries;
pub mod images;
pub mod memory;
pub mod other_uses;
pub mod pass_instances;
pub mod pipelines;
pub mod polls;
pub mod queues;
pub mod render_passes;
pub mod render_targets;
pub mod rendering;
pub mod stale;
pub mod subresource_layouts;
pub mod surfaces;
pub mod swapchains;
pub mod sync;
pub mod transfers;
pub mod views;
pub mod waits;

pub use common::*;
