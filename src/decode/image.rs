//! `VkImageCreateInfo`.

use ash::vk;

use super::chain::{self, Link};
use super::conversion::external_format;
use super::{array, extent};
use crate::model::{Abilities, ImageDesc, ImageRequest, ImageTraits};
use crate::registry::{Format, ImageFlags, ImageType, Samples, Tiling, Usage, chains, structs};

pub unsafe fn view_formats(list: &vk::ImageFormatListCreateInfo) -> impl Iterator<Item = Format> {
    // SAFETY: the module's contract.
    unsafe { array(list.p_view_formats, list.view_format_count) }.iter().map(|format| Format(format.as_raw()))
}

#[inline]
pub unsafe fn request(device: &Abilities, info: &vk::ImageCreateInfo, has_allocator: bool) -> ImageRequest {
    let desc = ImageDesc {
        flags: ImageFlags(info.flags.as_raw().into()),
        usage: Usage(info.usage.as_raw().into()),
        stencil_usage: Usage::EMPTY,
        image_type: ImageType(info.image_type.as_raw()),
        format: Format(info.format.as_raw()),
        extent: extent(info.extent),
        mip_levels: info.mip_levels,
        array_layers: info.array_layers,
        samples: Samples(info.samples.as_raw()),
        tiling: Tiling(info.tiling.as_raw()),
        traits: ImageTraits::default().with(ImageTraits::HAS_ALLOCATOR, has_allocator),
    };
    let mut request = ImageRequest { desc, ..Default::default() };
    // SAFETY: the module's contract.
    let chain = unsafe {
        chain::inspect(device, &chains::IMAGE_CREATE_INFO, (info.s_type, info.p_next), |link| add(&mut request, link))
    };
    let desc = &mut request.desc;
    desc.traits = desc.traits.with(ImageTraits::HAS_UNKNOWN_STRUCT, chain.has_unknown);
    if !desc.is(ImageTraits::HAS_STENCIL_USAGE) {
        desc.stencil_usage = desc.usage;
    }
    request
}

unsafe fn add(request: &mut ImageRequest, link: Link) {
    let desc = &mut request.desc;
    let mut mark = |fact| desc.traits = desc.traits.with(fact, true);
    if let Some(list) = link.get::<vk::ImageFormatListCreateInfo>() {
        // SAFETY: the module's contract.
        request.view_formats.extend(unsafe { view_formats(list) });
    } else if let Some(stencil) = link.get::<vk::ImageStencilUsageCreateInfo>() {
        mark(ImageTraits::HAS_STENCIL_USAGE);
        desc.stencil_usage = Usage(stencil.stencil_usage.as_raw().into());
    } else if let Some(stencil) = link.get::<structs::ImageStencilUsage2CreateInfoKHR>() {
        mark(ImageTraits::HAS_STENCIL_USAGE);
        desc.stencil_usage = Usage(stencil.stencil_usage);
    } else if let Some(wide) = link.get::<structs::ImageCreateFlags2CreateInfoKHR>() {
        desc.flags = ImageFlags(wide.flags);
    } else if let Some(wide) = link.get::<structs::ImageUsageFlags2CreateInfoKHR>() {
        desc.usage = Usage(wide.usage);
    } else if let Some(external) = external_format(link) {
        mark(ImageTraits::HAS_EXTERNAL_FORMAT);
        request.external_format = external;
    } else if link.is::<vk::ImportMetalTextureInfoEXT>() || link.is::<vk::ImportMetalIOSurfaceInfoEXT>() {
        mark(ImageTraits::BACKED_AT_CREATION);
    } else if link.is::<vk::BufferCollectionImageCreateInfoFUCHSIA>() {
        mark(ImageTraits::FROM_BUFFER_COLLECTION);
    }
}
