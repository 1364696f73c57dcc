//! Y'CbCr conversions, and the formats that only a platform knows.

use std::fmt;

use bytemuck::{Pod, Zeroable};

use super::Components;
use crate::registry::{ChromaLocation, Filter, Format, YcbcrModel, YcbcrRange};

#[repr(transparent)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
pub struct Platform(u64);

impl Platform {
    pub const ANDROID: Self = Self(1);
    pub const QNX: Self = Self(2);
    pub const OHOS: Self = Self(3);
}

/// Reads as the struct that names such a format.
impl fmt::Display for Platform {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match *self {
            Self::ANDROID => "VkExternalFormatANDROID",
            Self::QNX => "VkExternalFormatQNX",
            _ => "VkExternalFormatOHOS",
        })
    }
}

/// All zero where there is none.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
pub struct ExternalFormat {
    pub platform: Platform,
    pub value: u64,
}

impl ExternalFormat {
    pub fn is_some(self) -> bool {
        self.value != 0
    }
}

impl fmt::Display for ExternalFormat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}::externalFormat = {:#x}", self.platform, self.value)
    }
}

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
pub struct Conversion {
    pub external_format: ExternalFormat,
    pub format: Format,
    pub model: YcbcrModel,
    pub range: YcbcrRange,
    pub components: Components,
    pub x_chroma_offset: ChromaLocation,
    pub y_chroma_offset: ChromaLocation,
    pub chroma_filter: Filter,
    pub force_explicit_reconstruction: u32,
    /// `enableYDegamma` and `enableCbCrDegamma`.
    pub degamma: [u16; 2],
}

impl Conversion {
    /// Equal for conversions that are identically defined, and never 0.
    pub fn identity(&self) -> u32 {
        // An external format's conversion ignores its swizzle.
        let components =
            Components(if self.external_format.is_some() { Components::OWN } else { self.components.resolved() });
        xxhash_rust::xxh32::xxh32(bytemuck::bytes_of(&Self { components, ..*self }), 0).max(1)
    }
}

impl fmt::Display for Conversion {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.external_format.is_some() {
            write!(f, "{}", self.external_format)?;
        } else {
            write!(f, "{}", self.format)?;
        }
        write!(f, ", {}, {}", self.model, self.range)
    }
}
