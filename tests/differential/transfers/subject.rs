//! An image of the stock, and the measures of its subresources.

use std::fmt;

use ash::vk::{
    self, Format as F, FormatFeatureFlags as Features, ImageAspectFlags as Aspect, ImageUsageFlags as Usage,
};

use crate::formats::{self, DEPTH_AND_STENCIL, Kind, PLANES};
use crate::images::{Binding, Image, ImageCase};
use crate::pair::Both;
use crate::random::{Choose, Rng};

pub struct Subject {
    pub case: ImageCase,
    pub kind: Kind,
    pub block: [u32; 3],
    /// Whether an integer colour format is signed.
    pub sign: Option<bool>,
    pub features: Features,
    pub images: Both<Image>,
}

impl Subject {
    pub fn new(case: ImageCase, features: Features, images: Both<Image>) -> Self {
        let (kind, [width, height]) = (case.kind(), formats::block_extent(case.format));
        let name = format!("{:?}", case.format);
        let sign = (matches!(kind, Kind::Colour(_)) && name.contains("INT")).then(|| name.contains("SINT"));
        Self { case, kind, block: [width, height, 1], sign, features, images }
    }

    /// Whether it has memory, and `usage` for all its aspects.
    pub fn allows(&self, usage: Usage) -> bool {
        let ImageCase { binding, stencil_usage, .. } = self.case;
        binding == Binding::Bound
            && self.case.usage.contains(usage)
            && stencil_usage.is_none_or(|own| own.contains(usage))
    }

    pub fn is_3d(&self) -> bool {
        self.case.image_type == vk::ImageType::TYPE_3D
    }

    pub fn is_multisampled(&self) -> bool {
        self.case.samples != vk::SampleCountFlags::TYPE_1
    }

    pub fn is_depth_or_stencil(&self) -> bool {
        matches!(self.kind, Kind::DepthStencil(_))
    }

    pub fn is_ycbcr(&self) -> bool {
        matches!(self.kind, Kind::Planar(_) | Kind::Interleaved)
    }

    /// Each that a region may name alone.
    pub fn aspects(&self) -> &'static [Aspect] {
        match self.kind {
            Kind::DepthStencil(DEPTH_AND_STENCIL) => &[Aspect::DEPTH, Aspect::STENCIL],
            Kind::DepthStencil(Aspect::DEPTH) => &[Aspect::DEPTH],
            Kind::DepthStencil(_) => &[Aspect::STENCIL],
            Kind::Planar(planes) => &PLANES[..planes.len()],
            _ => &[Aspect::COLOR],
        }
    }

    /// One aspect, or at times depth and stencil together.
    pub fn some_aspects(&self, random: &mut Rng) -> Aspect {
        match self.kind {
            Kind::DepthStencil(all) if random.bool() => all,
            _ => random.pick(self.aspects()),
        }
    }

    /// What a block takes in a buffer.
    pub fn block_bytes(&self, aspect: Aspect) -> u32 {
        match self.kind {
            Kind::Colour(bytes) | Kind::Compressed(bytes) => bytes,
            Kind::Interleaved => 4,
            Kind::DepthStencil(_) if aspect == Aspect::STENCIL => 1,
            Kind::DepthStencil(_) if self.case.format == F::D16_UNORM => 2,
            Kind::DepthStencil(_) => 4,
            Kind::Planar(planes) => match planes[usize::from(aspect != Aspect::PLANE_0)] {
                F::R8_UNORM => 1,
                F::R10X6G10X6_UNORM_2PACK16 => 4,
                _ => 2,
            },
        }
    }

    /// In texels.
    pub fn size(&self, subresource: vk::ImageSubresourceLayers) -> [u32; 3] {
        let vk::Extent3D { width, height, depth } = self.case.extent;
        let is_chroma = matches!(self.kind, Kind::Planar(_)) && PLANES[1..].contains(&subresource.aspect_mask);
        let [across, down] = if is_chroma { formats::chroma_divisors(self.case.format) } else { [1, 1] };
        [width / across, height / down, depth].map(|side| side.checked_shr(subresource.mip_level).unwrap_or(0).max(1))
    }
}

impl fmt::Debug for Subject {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let ImageCase { format, image_type, extent, mips, layers, samples, tiling, usage, binding, .. } = self.case;
        let vk::Extent3D { width, height, depth } = extent;
        write!(f, "{format:?} {image_type:?} {width}x{height}x{depth}, {mips} mips, {layers} layers, {samples:?}, ")?;
        write!(f, "{tiling:?}, {binding:?}, {usage:?}, stencil {:?}, [{:?}]", self.case.stencil_usage, self.case.flags)
    }
}
