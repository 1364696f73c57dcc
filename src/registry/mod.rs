//! Facts from the Vulkan registry: names, formats, and what enables each value and struct.

mod chain;
pub mod format;
pub mod ids;
mod needs;
mod pattern;
pub mod retired;
mod value;

#[rustfmt::skip]
mod generated {
    pub mod chains;
    pub mod commands;
    pub mod extensions;
    pub mod features;
    pub mod formats;
    pub mod struct_names;
    pub mod structs;
    pub mod values;
    pub mod video;
}

pub use chain::{ChainHead, Extender, StructType};
pub(crate) use generated::commands::{device_commands, instance_commands};
pub use generated::extensions::{EXTENSIONS, Extension};
pub use generated::features::{FEATURE_SWITCHES, Feature};
pub use generated::values::*;
pub use generated::{chains, structs, video};
pub use needs::{ExtensionSet, FeatureSet, Needs, Version};
pub use pattern::Pattern;
pub use value::{Entry, Value};

use chain::tagged_struct;
use value::{bitmask, enumeration};
