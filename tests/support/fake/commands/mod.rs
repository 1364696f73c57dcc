//! The fake driver's commands, by family.
//!
//! Pointer parameters are declared as references, or as options of them where a test may let a null through. Every
//! `unsafe` block here rests on the caller passing arrays and chains that are as long as it says.

#[macro_use]
mod plain;

mod debug;
mod deferred;
mod descriptors;
mod device;
pub mod draws;
mod formats;
mod image;
pub mod instance;
mod memory;
mod physical_device;
mod platform;
mod polls;
mod queue;
mod recording;
mod render_pass;
pub mod surface;
mod swapchain;
mod sync;
mod validity;
mod video;

use super::routing::Command;

/// A parameter that the fake has no use for.
type Ignored = *const std::ffi::c_void;

pub fn all() -> impl Iterator<Item = (&'static str, Command)> {
    [
        debug::table(),
        deferred::table(),
        descriptors::table(),
        device::table(),
        draws::table(),
        formats::table(),
        image::table(),
        instance::table(),
        memory::table(),
        physical_device::table(),
        platform::table(),
        polls::table(),
        queue::table(),
        recording::table(),
        render_pass::table(),
        surface::table(),
        swapchain::table(),
        sync::table(),
        video::table(),
    ]
    .into_iter()
    .flatten()
}
