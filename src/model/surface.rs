//! What a surface allows of a swapchain's images, and what a swapchain asks of it.

use std::fmt;

use super::{Extent, ImageDesc, Listed};
use crate::registry::{ColorSpace, Format, PresentMode, SwapchainFlags, Usage};

/// One answer to a query of a surface's capabilities.
#[derive(Clone, Copy, Debug)]
pub struct SurfaceLimits {
    pub question: SurfaceQuestion,
    pub min_images: u32,
    /// `u32::MAX` where there is no limit.
    pub max_images: u32,
    pub min_extent: Extent,
    pub max_extent: Extent,
    pub max_layers: u32,
    pub usage: Usage,
}

/// What was chained to the query. An answer replaces only that to the same question.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SurfaceQuestion {
    /// The one mode that the image counts hold for.
    pub mode: Option<PresentMode>,
    /// Such as one for exclusive full screen.
    pub has_other_struct: bool,
}

impl SurfaceLimits {
    /// The allowed extent that is nearest to `extent`.
    pub fn nearest_extent(&self, extent: Extent) -> Extent {
        let least = self.min_extent;
        Extent::flat(extent.width.max(least.width), extent.height.max(least.height)).min(self.max_extent)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SurfaceFormat {
    pub format: Format,
    pub color_space: ColorSpace,
}

impl SurfaceFormat {
    /// Early drivers list `VK_FORMAT_UNDEFINED` to say that any format will do.
    pub fn allows(self, wanted: Self) -> bool {
        self == wanted || self.format == Format::UNDEFINED
    }
}

impl fmt::Display for SurfaceFormat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} in {}", self.format, self.color_space)
    }
}

/// Answers about one surface on one physical device. A swapchain may follow any of them. An empty list forbids nothing.
#[derive(Clone, Debug, Default)]
pub struct SurfaceAnswers {
    /// The latest last.
    pub limits: Vec<SurfaceLimits>,
    pub formats: Vec<SurfaceFormat>,
}

impl SurfaceAnswers {
    pub fn add_formats(&mut self, formats: impl IntoIterator<Item = SurfaceFormat>) {
        for format in formats {
            if !self.formats.contains(&format) {
                self.formats.push(format);
            }
        }
    }
}

/// What `VkSwapchainCreateInfoKHR` asks for.
#[derive(Clone, Debug)]
pub struct SwapchainRequest {
    pub surface: u64,
    pub flags: SwapchainFlags,
    pub min_images: u32,
    pub color_space: ColorSpace,
    pub mode: PresentMode,
    /// What its images count as having been created with.
    pub image: ImageDesc,
    pub view_formats: Listed<Format>,
    /// Its images are scaled to the surface, so that they have other limits of size.
    pub is_scaled: bool,
    /// It lists its present modes, so that the image counts are those of each mode.
    pub lists_modes: bool,
    /// It says how to use exclusive full screen, on which any answer of the surface may depend.
    pub chooses_full_screen: bool,
}

impl SwapchainRequest {
    pub fn surface_format(&self) -> SurfaceFormat {
        SurfaceFormat { format: self.image.format, color_space: self.color_space }
    }
}
