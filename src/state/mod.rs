//! What is remembered about a device's objects.
#![forbid(unsafe_code)]

mod device;
mod formats;
mod images;
mod map;
mod swapchains;

pub use device::DeviceState;
pub use formats::{ExternalFormatFacts, Modifier, TilingFeatures};
pub use map::Found;
