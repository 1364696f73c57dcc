//! What is remembered about a device's objects.
#![forbid(unsafe_code)]

mod device;
mod formats;
mod image_limits;
mod images;
mod map;
mod platform;
mod swapchains;

pub use device::DeviceState;
pub use formats::{ExternalFormatFacts, Modifier, TilingFeatures};
pub use map::{Found, HandleMap, Payload};
