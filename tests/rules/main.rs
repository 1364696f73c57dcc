//! Each rule against an input that breaks it and the nearest one that does not.

#[path = "../support/mod.rs"]
mod support;

mod attachment;
mod bind;
mod buffers;
mod case;
mod constants;
mod conversion;
mod descriptor;
mod draw;
mod elsewhere;
mod help;
mod image;
mod judge;
mod layout;
mod pending;
mod query;
mod rendering;
mod rig;
mod shader;
mod snapshot;
mod swapchain;
mod transfer;
mod traps;
mod view;
