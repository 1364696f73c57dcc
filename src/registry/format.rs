//! What is true of a format on every device.

use super::generated::formats::{CLASS_NAMES, FORMATS};
use super::{Aspects, Format, Value};

pub const FORMAT_COUNT: usize = FORMATS.len();
/// Stands for the width of a component inside a compressed block.
pub const COMPRESSED_BITS: u8 = u8::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numeric {
    Bool,
    Sfixed5,
    Sfloat,
    Sint,
    Snorm,
    Srgb,
    Sscaled,
    Ufloat,
    Uint,
    Unorm,
    Uscaled,
}

impl Numeric {
    pub fn is_integer(self) -> bool {
        matches!(self, Self::Sint | Self::Uint)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    None,
    AstcHdr,
    AstcLdr,
    Bc,
    Eac,
    Etc2,
    Pvrtc,
}

#[derive(Debug)]
pub struct Plane {
    pub format: Format,
    /// What the image's width and height are divided by.
    pub divisor: [u8; 2],
}

#[derive(Debug)]
pub struct FormatFacts {
    pub format: Format,
    pub(super) class: u8,
    pub block_bytes: u8,
    pub block_extent: [u8; 3],
    /// The widths of R, G, B, A, depth and stencil; 0 for one that is absent.
    pub bits: [u8; 6],
    /// Colour, or depth and stencil. Planes are not included.
    pub aspects: Aspects,
    /// Of the first component.
    pub numeric: Numeric,
    pub compression: Compression,
    pub half_width: bool,
    pub half_height: bool,
    pub needs_conversion: bool,
    /// Empty unless there are several.
    pub planes: &'static [Plane],
}

impl Aspects {
    pub const DEPTH_STENCIL: Self = Self::of([Self::DEPTH, Self::STENCIL]);
    pub const PLANES: Self = Self::of([Self::PLANE_0, Self::PLANE_1, Self::PLANE_2]);
    pub const MEMORY_PLANES: Self = Self::of([
        Self::MEMORY_PLANE_0_EXT,
        Self::MEMORY_PLANE_1_EXT,
        Self::MEMORY_PLANE_2_EXT,
        Self::MEMORY_PLANE_3_EXT,
    ]);

    /// The number of the plane or memory plane, if that is all there is.
    pub fn plane_index(self) -> Option<usize> {
        let first = if self.has(Self::PLANES) { Self::PLANE_0 } else { Self::MEMORY_PLANE_0_EXT };
        (self.0.is_power_of_two() && self.has(Self::PLANES | Self::MEMORY_PLANES))
            .then(|| (self.0.ilog2() - first.0.ilog2()) as usize)
    }
}

impl Format {
    /// A position below [`FORMAT_COUNT`], unless the registry lacks the format.
    #[inline]
    pub fn index(self) -> Option<usize> {
        if self.is_core() { Some(self.0 as usize) } else { self.index_beyond_core() }
    }

    #[cold]
    #[inline(never)]
    fn index_beyond_core(self) -> Option<usize> {
        FORMATS.binary_search_by_key(&self.0, |facts| facts.format.0).ok()
    }

    #[inline]
    pub fn facts(self) -> Option<&'static FormatFacts> {
        FORMATS.get(self.index()?)
    }
}

impl FormatFacts {
    pub(super) const UNDEFINED: Self = Self {
        format: Format::UNDEFINED,
        class: u8::MAX,
        block_bytes: 0,
        block_extent: [1; 3],
        bits: [0; 6],
        aspects: Aspects::EMPTY,
        numeric: Numeric::Unorm,
        compression: Compression::None,
        half_width: false,
        half_height: false,
        needs_conversion: false,
        planes: &[],
    };

    pub fn all() -> impl Iterator<Item = &'static Self> {
        FORMATS.iter().skip(1)
    }

    pub fn class_name(&self) -> &'static str {
        CLASS_NAMES.get(usize::from(self.class)).unwrap_or(&"none")
    }

    /// "BGRA" for `VK_FORMAT_B8G8R8A8_UNORM`.
    pub fn component_order(&self) -> String {
        let name = self.format.to_string();
        name.split('_').nth(2).unwrap_or_default().chars().filter(char::is_ascii_alphabetic).collect()
    }

    pub fn is_compatible_with(&self, other: &Self) -> bool {
        self.class == other.class
    }

    /// Whether one texel of this uncompressed format can stand for one block of `blocks`.
    pub fn can_view_blocks_of(&self, blocks: &Self) -> bool {
        !self.is_compressed() && self.aspects == Aspects::COLOR && self.block_bytes == blocks.block_bytes
    }

    pub fn is_compressed(&self) -> bool {
        self.compression != Compression::None
    }

    pub fn is_multi_planar(&self) -> bool {
        !self.planes.is_empty()
    }

    /// Whether it is one of the formats that `VK_EXT_ycbcr_2plane_444_formats` added.
    pub fn is_two_plane_444(&self) -> bool {
        self.planes.len() == 2 && !self.half_width
    }

    pub fn is_depth_or_stencil(&self) -> bool {
        self.aspects.has(Aspects::DEPTH_STENCIL)
    }

    /// The aspect bits of the planes that it has.
    pub fn plane_aspects(&self) -> Aspects {
        Aspects(((1 << self.planes.len()) - 1) * Aspects::PLANE_0.0)
    }

    /// The plane that `aspects` picks, if it picks exactly one.
    pub fn plane(&self, aspects: Aspects) -> Option<&'static Plane> {
        self.planes.get(aspects.plane_index().filter(|_| aspects.has(Aspects::PLANES))?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_format_finds_its_own_facts() {
        for facts in FormatFacts::all() {
            assert_eq!(facts.format.facts().map(|found| found.format), Some(facts.format));
        }
        assert!(Format(185).facts().is_none());
        assert!(Format(-1).facts().is_none());
    }

    #[test]
    fn a_plane_is_picked_by_one_bit_that_the_format_has() {
        let two_planes = Format::G8_B8R8_2PLANE_420_UNORM.facts().unwrap();
        assert_eq!(two_planes.plane(Aspects::PLANE_1).map(|plane| plane.format), Some(Format::R8G8_UNORM));
        for aspects in [Aspects::PLANE_2, Aspects::PLANE_0 | Aspects::PLANE_1, Aspects::MEMORY_PLANE_0_EXT] {
            assert!(two_planes.plane(aspects).is_none());
        }
    }
}
