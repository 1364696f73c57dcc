//! What is remembered about a device's objects.
#![forbid(unsafe_code)]

mod bound;
mod buffers;
mod descriptors;
mod device;
mod formats;
mod image_limits;
mod images;
mod layouts;
mod map;
mod needed_views;
mod platform;
mod pools;
mod recording;
mod referred;
mod surfaces;
mod swapchains;
mod views;
mod work;

pub use bound::Bound;
pub use device::DeviceState;
pub use formats::{ExternalFormatFacts, FormatCache, Modifier, TilingFeatures};
pub use image_limits::ImageLimitCache;
pub use layouts::{Keep, LayoutTable, Unmet};
pub use map::{Entry, Found, HandleMap, Payload};
pub use needed_views::NeededViews;
pub use pools::Pool;
pub use recording::Recording;
pub use referred::Referred;
pub use surfaces::Surfaces;
pub use work::Mark;
