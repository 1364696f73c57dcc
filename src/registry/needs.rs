//! Versions, extensions and features, and which of them something needs.

use std::fmt;

use super::generated::extensions::EXTENSIONS;
use super::generated::features::FEATURE_HOMES;
use super::{Extension, Feature};

/// A Vulkan version without its variant and patch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(u32);

impl Version {
    pub const V1_0: Self = Self::new(1, 0);
    pub const V1_1: Self = Self::new(1, 1);
    pub const V1_2: Self = Self::new(1, 2);
    pub const V1_3: Self = Self::new(1, 3);
    pub const V1_4: Self = Self::new(1, 4);
    pub const NEWEST_KNOWN: Self = Self::V1_4;

    pub const fn new(major: u32, minor: u32) -> Self {
        Self(ash::vk::make_api_version(0, major, minor, 0))
    }

    /// Zero, which an application may give, means 1.0.
    pub fn from_packed(packed: u32) -> Self {
        Self::new(ash::vk::api_version_major(packed), ash::vk::api_version_minor(packed)).max(Self::V1_0)
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Vulkan {}.{}", ash::vk::api_version_major(self.0), ash::vk::api_version_minor(self.0))
    }
}

/// A core version, or any one of some extensions.
#[derive(Clone, Copy, Debug)]
pub struct Needs {
    pub version: Option<Version>,
    pub extensions: &'static [Extension],
}

impl Needs {
    pub const NOTHING: Self = Self { version: Some(Version::V1_0), extensions: &[] };

    pub const fn core_or(version: Version, extensions: &'static [Extension]) -> Self {
        Self { version: Some(version), extensions }
    }

    pub const fn any_of(extensions: &'static [Extension]) -> Self {
        Self { version: None, extensions }
    }

    pub const fn is_nothing(&self) -> bool {
        matches!(self.version, Some(Version::V1_0))
    }

    #[inline]
    pub fn met_by(&self, version: Version, extensions: &ExtensionSet) -> bool {
        self.version.is_some_and(|needed| version >= needed) || self.extensions.iter().any(|&e| extensions.has(e))
    }
}

impl fmt::Display for Needs {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let version = self.version.iter().map(Version::to_string);
        let options: Vec<String> = version.chain(self.extensions.iter().map(Extension::to_string)).collect();
        f.write_str(&options.join(" or "))
    }
}

impl fmt::Display for Extension {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(EXTENSIONS[*self as usize].0)
    }
}

#[derive(Clone, Debug, Default)]
pub struct ExtensionSet {
    words: [u64; EXTENSIONS.len().div_ceil(64)],
    has_unknown: bool,
}

impl ExtensionSet {
    #[inline]
    pub fn has(&self, extension: Extension) -> bool {
        self.words[extension as usize / 64] >> (extension as usize % 64) & 1 != 0
    }

    /// Whether one of the names was newer than the registry.
    pub fn has_unknown(&self) -> bool {
        self.has_unknown
    }

    pub fn add(&mut self, name: &[u8]) {
        match EXTENSIONS.binary_search_by(|(known, _)| known.as_bytes().cmp(name)) {
            Ok(index) => self.words[index / 64] |= 1 << (index % 64),
            Err(_) => self.has_unknown = true,
        }
    }

    /// Adds the extensions of `other` that the registry knows.
    pub fn add_known(&mut self, other: &Self) {
        self.words.iter_mut().zip(other.words).for_each(|(word, more)| *word |= more);
    }
}

#[derive(Clone, Debug, Default)]
pub struct FeatureSet([u64; FEATURE_HOMES.len().div_ceil(64)]);

impl FeatureSet {
    #[inline]
    pub fn has(&self, feature: Feature) -> bool {
        self.0[feature as usize / 64] >> (feature as usize % 64) & 1 != 0
    }

    pub fn add(&mut self, feature: Feature) {
        self.0[feature as usize / 64] |= 1 << (feature as usize % 64);
    }
}

/// Reads as the member to set, with what adds its struct.
impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &FEATURE_HOMES[*self as usize] {
            (member, needs) if needs.is_nothing() => f.write_str(member),
            (member, needs) => write!(f, "{member} (from {needs})"),
        }
    }
}
