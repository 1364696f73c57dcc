//! What is remembered about a device's objects.
#![forbid(unsafe_code)]

mod descriptors;
mod device;
mod formats;
mod image_limits;
mod images;
mod map;
mod platform;
mod pools;
mod recording;
mod swapchains;
mod views;
mod work;

pub use device::DeviceState;
pub use formats::{ExternalFormatFacts, FormatCache, Modifier, TilingFeatures};
pub use image_limits::ImageLimitCache;
pub use map::{Entry, Found, HandleMap, Payload};
pub use recording::{Bound, Recording, Referred};
pub use work::Mark;
