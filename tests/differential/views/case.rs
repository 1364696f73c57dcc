//! A view as plain values: how a valid one is picked, and how one is submitted.

use std::ffi::c_void;

use ash::vk::{self, ImageAspectFlags as Aspect, ImageCreateFlags as Flags, ImageViewType as ViewType};

use super::conversions::Conversions;
use crate::formats::{self, Kind};
use crate::images::ImageCase;
use crate::profiles::Profile;
use crate::random::{Choose, Rng};
use crate::support::{Backend, Chain, RawStruct, Rig, allocator};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Conversion {
    Null,
    Unknown,
    /// A conversion made for this format, or null if the device can make none.
    For(vk::Format),
}

/// A struct in the view's chain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Link {
    Usage(vk::ImageUsageFlags),
    Conversion(Conversion),
    MinLod(f32),
    AstcDecode(vk::Format),
    Sliced {
        offset: u32,
        count: u32,
    },
    /// One that extends images, not views.
    Misplaced,
}

#[derive(Clone, Debug)]
pub struct ViewCase {
    pub s_type: vk::StructureType,
    pub chain: Vec<Link>,
    pub flags: vk::ImageViewCreateFlags,
    /// Stands in for the image's real handle.
    pub bad_image: Option<vk::Image>,
    pub view_type: ViewType,
    pub format: vk::Format,
    pub swizzle: [vk::ComponentSwizzle; 4],
    pub range: vk::ImageSubresourceRange,
}

impl ViewCase {
    /// Valid as far as the image's parameters go; the format may still lack a feature.
    pub fn fitting(image: &ImageCase, profile: &Profile, backend: Backend, random: &mut Rng) -> Self {
        let mut view = Self {
            s_type: vk::StructureType::IMAGE_VIEW_CREATE_INFO,
            chain: Vec::new(),
            flags: vk::ImageViewCreateFlags::empty(),
            bad_image: None,
            view_type: fitting_type(image, random),
            format: image.format,
            swizzle: Default::default(),
            range: Default::default(),
        };
        view.choose_format_and_aspect(image, random);
        view.choose_range(image, random);

        if formats::is_ycbcr(view.format) && profile.converts_ycbcr(backend) {
            view.chain.push(Link::Conversion(Conversion::For(view.format)));
        } else if random.percent(25) {
            view.swizzle = [(); 4].map(|()| vk::ComponentSwizzle::from_raw(random.i32(0..=6)));
        }
        if profile.has_view_usage() && random.percent(25) {
            let subset = image.usage & vk::ImageUsageFlags::from_raw(random.u32(..));
            view.chain.push(Link::Usage(if subset.is_empty() { image.usage } else { subset }));
        }
        view
    }

    fn choose_format_and_aspect(&mut self, image: &ImageCase, random: &mut Rng) {
        self.format = match &image.format_list {
            Some(list) if !list.is_empty() => random.pick(list),
            _ => image.compatible_format(random),
        };
        self.range.aspect_mask = match image.kind() {
            Kind::DepthStencil(formats::DEPTH_AND_STENCIL) => {
                random.pick(&[Aspect::DEPTH, Aspect::STENCIL, formats::DEPTH_AND_STENCIL])
            }
            Kind::DepthStencil(aspect) => aspect,
            Kind::Planar(planes) if image.flags.contains(Flags::MUTABLE_FORMAT) && random.percent(60) => {
                let plane = random.usize(..planes.len());
                self.format = formats::compatible_with(planes[plane], random);
                formats::PLANES[plane]
            }
            _ => Aspect::COLOR,
        };
    }

    fn choose_range(&mut self, image: &ImageCase, random: &mut Rng) {
        let (slices, blocks) = (self.shows_slices_of(image), self.shows_blocks_of(image));
        let base_mip = random.u32(..image.mips);
        let mips = if slices || blocks { 1 } else { random.u32(1..=image.mips - base_mip) };

        let all_layers = if slices { image.depth_at(base_mip) } else { image.layers };
        let layers = match self.view_type {
            ViewType::CUBE => 6,
            ViewType::CUBE_ARRAY => 6 * random.u32(1..=all_layers / 6),
            ViewType::TYPE_1D_ARRAY | ViewType::TYPE_2D_ARRAY if !blocks => random.u32(1..=all_layers),
            _ => 1,
        };
        let base_layer = random.u32(..=all_layers - layers);

        let mut spell = |count, reaches_end| if reaches_end && random.percent(40) { u32::MAX } else { count };
        self.range = self
            .range
            .base_mip_level(base_mip)
            .level_count(spell(mips, base_mip + mips == image.mips))
            .base_array_layer(base_layer)
            .layer_count(spell(layers, base_layer + layers == all_layers));
    }

    /// Whether this is a 2D view of a 3D image.
    pub fn shows_slices_of(&self, image: &ImageCase) -> bool {
        image.image_type == vk::ImageType::TYPE_3D
            && matches!(self.view_type, ViewType::TYPE_2D | ViewType::TYPE_2D_ARRAY)
    }

    /// Whether this is an uncompressed view of a compressed image.
    pub fn shows_blocks_of(&self, image: &ImageCase) -> bool {
        let is_compressed = |format| matches!(formats::kind_of(format), Some(Kind::Compressed(_)));
        is_compressed(image.format) && !is_compressed(self.format)
    }

    /// Creates the view and, if the layer lets that through, destroys it.
    pub fn submit(&self, rig: &Rig, image: vk::Image, conversions: &Conversions) {
        let [r, g, b, a] = self.swizzle;
        let chain = self.chain.iter().map(|link| link.to_struct(conversions)).fold(Chain::new(), Chain::with);
        let info = vk::ImageViewCreateInfo { s_type: self.s_type, p_next: chain.head(), ..Default::default() }
            .flags(self.flags)
            .image(self.bad_image.unwrap_or(image))
            .view_type(self.view_type)
            .format(self.format)
            .components(vk::ComponentMapping { r, g, b, a })
            .subresource_range(self.range);
        // The verdict is in the messages.
        if rig.backend == Backend::Lavapipe25 { create_without_memory(rig, &info) } else { _ = rig.try_view(&info) }
    }
}

/// Lavapipe 25 compiles code for each new kind of view, which takes far longer than all the rest. The layers judge a call before
/// the driver gets it, so it may as well fail there.
fn create_without_memory(rig: &Rig, info: &vk::ImageViewCreateInfo) {
    unsafe extern "system" fn refuse(_: *mut c_void, _: usize, _: usize, _: vk::SystemAllocationScope) -> *mut c_void {
        std::ptr::null_mut()
    }
    // SAFETY: the callbacks are valid, and the layer keeps an invalid call from the driver.
    let created = unsafe { rig.device.create_image_view(info, Some(&allocator().pfn_allocation(Some(refuse)))) };
    assert!(created.is_err(), "the driver made a view without memory");
}

fn fitting_type(image: &ImageCase, random: &mut Rng) -> ViewType {
    random.pick(match image.image_type {
        vk::ImageType::TYPE_1D => &[ViewType::TYPE_1D, ViewType::TYPE_1D_ARRAY],
        vk::ImageType::TYPE_2D if image.flags.contains(Flags::CUBE_COMPATIBLE) => {
            &[ViewType::TYPE_2D, ViewType::TYPE_2D_ARRAY, ViewType::CUBE, ViewType::CUBE, ViewType::CUBE_ARRAY]
        }
        vk::ImageType::TYPE_2D => &[ViewType::TYPE_2D, ViewType::TYPE_2D_ARRAY],
        _ if image.flags.contains(Flags::TYPE_2D_ARRAY_COMPATIBLE) => {
            &[ViewType::TYPE_3D, ViewType::TYPE_2D, ViewType::TYPE_2D_ARRAY]
        }
        _ if image.flags.contains(Flags::TYPE_2D_VIEW_COMPATIBLE_EXT) => &[ViewType::TYPE_3D, ViewType::TYPE_2D],
        _ => &[ViewType::TYPE_3D],
    })
}

impl Link {
    fn to_struct(self, conversions: &Conversions) -> RawStruct {
        match self {
            Self::Usage(usage) => RawStruct::of(vk::ImageViewUsageCreateInfo::default().usage(usage)),
            Self::Conversion(conversion) => {
                RawStruct::of(vk::SamplerYcbcrConversionInfo::default().conversion(conversions.handle(conversion)))
            }
            Self::MinLod(lod) => RawStruct::of(vk::ImageViewMinLodCreateInfoEXT::default().min_lod(lod)),
            Self::AstcDecode(mode) => RawStruct::of(vk::ImageViewASTCDecodeModeEXT::default().decode_mode(mode)),
            Self::Sliced { offset, count } => {
                RawStruct::of(vk::ImageViewSlicedCreateInfoEXT::default().slice_offset(offset).slice_count(count))
            }
            Self::Misplaced => RawStruct::of(vk::ImageFormatListCreateInfo::default()),
        }
    }
}
