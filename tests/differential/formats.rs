//! The formats that cases pick from. The table is independent of the layer's, so that a fault there hides no case.

use ash::vk::{Format as F, ImageAspectFlags as Aspect};

use crate::random::{Choose, Rng};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Bytes per texel.
    Colour(u32),
    /// Bytes per block.
    Compressed(u32),
    DepthStencil(Aspect),
    /// The formats of the planes.
    Planar(&'static [F]),
    /// Y'CbCr in one plane.
    Interleaved,
}

/// Formats that are compatible with each other.
pub struct Class {
    pub kind: Kind,
    pub formats: &'static [F],
}

const fn class(kind: Kind, formats: &'static [F]) -> Class {
    Class { kind, formats }
}

pub const DEPTH_AND_STENCIL: Aspect = Aspect::from_raw(Aspect::DEPTH.as_raw() | Aspect::STENCIL.as_raw());
pub const PLANES: [Aspect; 3] = [Aspect::PLANE_0, Aspect::PLANE_1, Aspect::PLANE_2];

#[rustfmt::skip]
const CLASSES: &[Class] = &[
    class(Kind::Colour(1), &[F::R8_UNORM, F::R8_SNORM, F::R8_UINT, F::R8_SRGB, F::R8_USCALED, F::R4G4_UNORM_PACK8]),
    class(Kind::Colour(2), &[
        F::R8G8_UNORM, F::R8G8_SINT, F::R16_UNORM, F::R16_SFLOAT, F::R5G6B5_UNORM_PACK16, F::B4G4R4A4_UNORM_PACK16,
        F::A4R4G4B4_UNORM_PACK16, F::R10X6_UNORM_PACK16,
    ]),
    class(Kind::Colour(3), &[F::R8G8B8_UNORM, F::B8G8R8_SRGB]),
    class(Kind::Colour(4), &[
        F::R8G8B8A8_UNORM, F::R8G8B8A8_SRGB, F::B8G8R8A8_UNORM, F::B8G8R8A8_SRGB, F::R32_UINT, F::R32_SFLOAT,
        F::R16G16_UNORM, F::A2B10G10R10_UNORM_PACK32, F::E5B9G9R9_UFLOAT_PACK32, F::R8G8B8A8_SSCALED,
        F::R10X6G10X6_UNORM_2PACK16,
    ]),
    class(Kind::Colour(8), &[F::R16G16B16A16_SFLOAT, F::R16G16B16A16_UINT, F::R32G32_UINT, F::R64_UINT]),
    class(Kind::Colour(12), &[F::R32G32B32_SFLOAT, F::R32G32B32_UINT]),
    class(Kind::Colour(16), &[F::R32G32B32A32_SFLOAT, F::R32G32B32A32_UINT, F::R64G64_SFLOAT]),
    class(Kind::Compressed(8), &[F::BC1_RGB_UNORM_BLOCK, F::BC1_RGB_SRGB_BLOCK]),
    class(Kind::Compressed(8), &[F::BC1_RGBA_UNORM_BLOCK, F::BC1_RGBA_SRGB_BLOCK]),
    class(Kind::Compressed(8), &[F::BC4_UNORM_BLOCK, F::BC4_SNORM_BLOCK]),
    class(Kind::Compressed(16), &[F::BC3_UNORM_BLOCK, F::BC3_SRGB_BLOCK]),
    class(Kind::Compressed(16), &[F::BC7_UNORM_BLOCK, F::BC7_SRGB_BLOCK]),
    class(Kind::Compressed(8), &[F::ETC2_R8G8B8_UNORM_BLOCK, F::ETC2_R8G8B8_SRGB_BLOCK]),
    class(Kind::Compressed(16), &[F::EAC_R11G11_UNORM_BLOCK, F::EAC_R11G11_SNORM_BLOCK]),
    class(Kind::Compressed(16), &[F::ASTC_4X4_UNORM_BLOCK, F::ASTC_4X4_SRGB_BLOCK, F::ASTC_4X4_SFLOAT_BLOCK]),
    class(Kind::Compressed(16), &[F::ASTC_8X5_UNORM_BLOCK, F::ASTC_8X5_SRGB_BLOCK]),
    class(Kind::DepthStencil(Aspect::DEPTH), &[F::D16_UNORM]),
    class(Kind::DepthStencil(Aspect::DEPTH), &[F::X8_D24_UNORM_PACK32]),
    class(Kind::DepthStencil(Aspect::DEPTH), &[F::D32_SFLOAT]),
    class(Kind::DepthStencil(Aspect::STENCIL), &[F::S8_UINT]),
    class(Kind::DepthStencil(DEPTH_AND_STENCIL), &[F::D24_UNORM_S8_UINT]),
    class(Kind::DepthStencil(DEPTH_AND_STENCIL), &[F::D32_SFLOAT_S8_UINT]),
    class(Kind::Planar(&[F::R8_UNORM, F::R8_UNORM, F::R8_UNORM]), &[F::G8_B8_R8_3PLANE_420_UNORM]),
    class(Kind::Planar(&[F::R8_UNORM, F::R8G8_UNORM]), &[F::G8_B8R8_2PLANE_420_UNORM]),
    class(Kind::Planar(&[F::R8_UNORM, F::R8G8_UNORM]), &[F::G8_B8R8_2PLANE_422_UNORM]),
    class(Kind::Planar(&[F::R8_UNORM, F::R8G8_UNORM]), &[F::G8_B8R8_2PLANE_444_UNORM]),
    class(Kind::Planar(&[F::R10X6_UNORM_PACK16, F::R10X6G10X6_UNORM_2PACK16]), &[
        F::G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16,
    ]),
    class(Kind::Interleaved, &[F::G8B8G8R8_422_UNORM]),
];

pub fn class_of(format: F) -> Option<&'static Class> {
    CLASSES.iter().find(|class| class.formats.contains(&format))
}

pub fn kind_of(format: F) -> Option<Kind> {
    class_of(format).map(|class| class.kind)
}

pub fn is_ycbcr(format: F) -> bool {
    matches!(kind_of(format), Some(Kind::Planar(_) | Kind::Interleaved))
}

/// The width and height of a block, in texels.
pub fn block_extent(format: F) -> [u32; 2] {
    match kind_of(format) {
        _ if matches!(format, F::ASTC_8X5_UNORM_BLOCK | F::ASTC_8X5_SRGB_BLOCK) => [8, 5],
        Some(Kind::Compressed(_)) => [4, 4],
        Some(Kind::Interleaved) => [2, 1],
        _ => [1, 1],
    }
}

/// By how much the width and height of the chroma planes are divided.
pub fn chroma_divisors(format: F) -> [u32; 2] {
    match format {
        F::G8_B8R8_2PLANE_444_UNORM => [1, 1],
        F::G8_B8R8_2PLANE_422_UNORM => [2, 1],
        _ => [2, 2],
    }
}

pub fn ycbcr() -> impl Iterator<Item = F> {
    CLASSES.iter().map(|class| class.formats[0]).filter(|&format| is_ycbcr(format))
}

pub fn any(random: &mut Rng) -> F {
    let class = &CLASSES[random.usize(..CLASSES.len())];
    random.pick(class.formats)
}

pub fn compatible_with(format: F, random: &mut Rng) -> F {
    class_of(format).map_or(format, |class| random.pick(class.formats))
}

/// An uncompressed format whose texel has this many bytes.
pub fn of_size(bytes: u32, random: &mut Rng) -> F {
    random.pick(CLASSES.iter().find(|class| class.kind == Kind::Colour(bytes)).unwrap().formats)
}
