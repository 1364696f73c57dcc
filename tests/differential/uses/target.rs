//! A view and its image as plain values, and small changes to them.

use ash::vk::{self, Format, ImageAspectFlags as Aspect, ImageCreateFlags as Flags, ImageUsageFlags as Usage};
use ash::vk::{ComponentSwizzle as Swizzle, ImageViewType as ViewType, SampleCountFlags as Samples};

use crate::formats::{self, Kind};
use crate::images::{Binding, ImageCase};
use crate::random::{Choose, Rng};

/// The side of a view's mip, unless a change says otherwise.
pub const SIDE: u32 = 8;
pub const COLOURS: &[Format] = &[Format::R8G8B8A8_UNORM, Format::R32_UINT];
pub const DEPTHS: &[Format] =
    &[Format::D32_SFLOAT_S8_UINT, Format::D32_SFLOAT_S8_UINT, Format::D16_UNORM, Format::S8_UINT];
pub const PLANAR: Format = Format::G8_B8R8_2PLANE_420_UNORM;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    /// A handle that was never created stands in for the view.
    pub unknown: bool,
    pub flags: Flags,
    pub volume: bool,
    pub image_format: Format,
    pub usage: Usage,
    pub stencil_usage: Option<Usage>,
    pub listed: bool,
    pub samples: Samples,
    pub view_type: ViewType,
    pub format: Format,
    pub view_usage: Option<Usage>,
    pub aspect: Aspect,
    pub red: Swizzle,
    /// Which of the stock's conversions the view has.
    pub conversion: Option<usize>,
    /// Of the view's first mip.
    pub size: [u32; 2],
    pub base_mip: u32,
    pub mips: u32,
    pub layers: u32,
    /// Whether the counts are spelt `VK_REMAINING_*`.
    pub remaining: bool,
}

pub fn aspects_of(format: Format) -> Aspect {
    match formats::kind_of(format) {
        Some(Kind::DepthStencil(aspects)) => aspects,
        _ => Aspect::COLOR,
    }
}

impl Target {
    pub fn new(format: Format, usage: Usage) -> Self {
        Self {
            unknown: false,
            flags: Flags::empty(),
            volume: false,
            image_format: format,
            usage,
            stencil_usage: None,
            listed: false,
            samples: Samples::TYPE_1,
            view_type: ViewType::TYPE_2D,
            format,
            view_usage: None,
            aspect: aspects_of(format),
            red: Swizzle::IDENTITY,
            conversion: None,
            size: [SIDE; 2],
            base_mip: 0,
            mips: 1,
            layers: 1,
            remaining: false,
        }
    }

    pub fn attachment(format: Format, samples: Samples, layers: u32) -> Self {
        let view_type = if layers > 1 { ViewType::TYPE_2D_ARRAY } else { ViewType::TYPE_2D };
        Self { samples, layers, view_type, ..Self::new(format, attachment_usage(format)) }
    }

    pub fn mutate(&mut self, random: &mut Rng) {
        let other_usage = random.pick(&[Usage::SAMPLED, Usage::INPUT_ATTACHMENT, attachment_usage(self.format)]);
        match random.u32(..18) {
            0 | 1 => self.usage = other_usage,
            2 => {
                (self.usage, self.view_usage) =
                    (self.usage | other_usage, Some(random.pick(&[other_usage, self.usage])))
            }
            3 if self.aspect.contains(Aspect::STENCIL) => {
                self.stencil_usage = Some(attachment_usage(self.format) | other_usage);
                self.aspect = random.pick(&[self.aspect, Aspect::STENCIL]);
            }
            3 | 4 => self.red = random.pick(&[Swizzle::R, Swizzle::G, Swizzle::ONE]),
            5 => self.mips = 2,
            6 => (self.base_mip, self.remaining) = (1, random.bool()),
            7 | 8 => self.size[random.usize(..2)] = random.pick(&[SIDE - 1, SIDE + 1]),
            9 => (self.view_type, self.layers) = (ViewType::TYPE_2D_ARRAY, random.u32(1..=3)),
            10 => self.samples = if self.samples == Samples::TYPE_1 { Samples::TYPE_4 } else { Samples::TYPE_1 },
            11 | 12 => {
                self.volume = true;
                self.flags |= random.pick(&[Flags::TYPE_2D_ARRAY_COMPATIBLE, Flags::TYPE_2D_VIEW_COMPATIBLE_EXT]);
                self.view_type = random.pick(&[ViewType::TYPE_3D, self.view_type, ViewType::TYPE_2D_ARRAY]);
            }
            13 | 14 => {
                let formats = random.pick(&[COLOURS, DEPTHS]);
                let format = random.pick(formats);
                if self.usage == attachment_usage(self.format) {
                    self.usage = attachment_usage(format);
                }
                (self.image_format, self.format, self.aspect, self.conversion) =
                    (format, format, aspects_of(format), None);
            }
            15 if self.aspect == Aspect::COLOR => {
                (self.flags, self.listed) = (self.flags | Flags::MUTABLE_FORMAT, random.bool());
                self.format = random.pick(COLOURS);
            }
            15 | 16 => {
                self.aspect = aspects_of(self.format) & random.pick(&[Aspect::DEPTH, Aspect::STENCIL, !Aspect::NONE])
            }
            _ => self.unknown = random.percent(30),
        }
    }

    pub fn image(&self) -> ImageCase {
        let [width, height] = self.size.map(|side| side << self.base_mip);
        let (image_type, depth, layers) = match self.volume {
            true => (vk::ImageType::TYPE_3D, self.layers << self.base_mip, 1),
            false => (vk::ImageType::TYPE_2D, 1, self.layers),
        };
        ImageCase {
            flags: self.flags,
            image_type,
            format: self.image_format,
            extent: vk::Extent3D { width, height, depth },
            mips: self.base_mip + self.mips,
            layers,
            samples: self.samples,
            tiling: vk::ImageTiling::OPTIMAL,
            usage: self.usage,
            stencil_usage: self.stencil_usage,
            format_list: self.listed.then(|| COLOURS.to_vec()),
            binding: Binding::Bound,
        }
    }

    pub fn range(&self) -> vk::ImageSubresourceRange {
        let layers = if self.view_type == ViewType::TYPE_3D { 1 } else { self.layers };
        vk::ImageSubresourceRange::default()
            .aspect_mask(self.aspect)
            .base_mip_level(self.base_mip)
            .level_count(if self.remaining { vk::REMAINING_MIP_LEVELS } else { self.mips })
            // The layers differ on the remaining slices of a 3D image, which the view cases cover.
            .layer_count(if self.remaining && !self.volume { vk::REMAINING_ARRAY_LAYERS } else { layers })
    }
}

fn attachment_usage(format: Format) -> Usage {
    if aspects_of(format) == Aspect::COLOR { Usage::COLOR_ATTACHMENT } else { Usage::DEPTH_STENCIL_ATTACHMENT }
}
