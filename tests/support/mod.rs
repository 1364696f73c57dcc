//! What the test binaries share: a [`Rig`] that runs the layer over a real or a scripted driver.
//!
//! ```ignore
//! let rig = Rig::on(Backend::Lavapipe).api(1, 1).build();
//! let image = rig.bound_image(&image_info());
//! let view = view_info(image).view_type(vk::ImageViewType::CUBE);
//! rig.expect(&["VUID-VkImageViewCreateInfo-image-01003"], || rig.try_view(&view));
//! ```
// Each binary uses its own part of this module.
#![allow(dead_code, unused_imports)]

mod barrier_commands;
mod builder;
pub mod canvas;
mod chain;
pub mod child;
pub mod descriptors;
pub mod drawing;
pub mod environment;
mod expect;
pub mod fake;
mod folder;
pub mod helps;
mod messages;
mod objects;
pub mod passes;
pub mod probes;
pub mod queries;
mod recording;
mod rig;
pub mod set_binds;
pub mod spirv;
pub mod swapchains;
pub mod transfers;

pub use barrier_commands::BarrierCommand;
pub use builder::{Backend, Builder, Layer, Loader};
pub use chain::{Chain, RawStruct};
pub use fake::{Handles, Script};
pub use folder::Folder;
pub use messages::{Message, Object, Sink, unblocked};
pub use objects::{allocator, color_range, image_info, view_info, view_info_for};
pub use recording::AREA;
pub use rig::Rig;
