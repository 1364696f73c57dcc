//! `VkImageViewCreateInfo`.

use ash::vk::{self, Handle};

use super::Given;
use super::chain::{self, Link};
use super::flat_extent;
use crate::model::{Abilities, Components, Range, SampleWeight, Slices, ViewExtras, ViewRequest};
use crate::registry::{Aspects, Format, MetalObjectTypes, Swizzle, Usage, ViewFlags, ViewType, chains, structs};

#[inline]
pub fn range(range: &vk::ImageSubresourceRange) -> Range {
    Range {
        aspects: Aspects(range.aspect_mask.as_raw()),
        base_mip: range.base_mip_level,
        mips: range.level_count,
        base_layer: range.base_array_layer,
        layers: range.layer_count,
    }
}

#[inline]
pub fn components(vk::ComponentMapping { r, g, b, a }: vk::ComponentMapping) -> Components {
    Components([r, g, b, a].map(|swizzle| Swizzle(swizzle.as_raw())))
}

#[inline]
pub fn request(device: &Abilities, info: Given<vk::ImageViewCreateInfo>) -> ViewRequest {
    let (mut usage, mut usage2, mut conversion, mut extras) = (None, None, None, None);
    let visit = |link: Link| {
        if let Some(given) = link.get::<vk::ImageViewUsageCreateInfo>() {
            usage = Some(Usage(given.usage.as_raw().into()));
        } else if let Some(given) = link.get::<structs::ImageViewUsage2CreateInfoKHR>() {
            usage2 = Some(Usage(given.usage));
        } else if let Some(given) = link.get::<vk::SamplerYcbcrConversionInfo>() {
            conversion = Some(given.conversion.as_raw());
        } else {
            add_extra(extras.get_or_insert_default(), link);
        }
    };
    // SAFETY: the module's contract.
    let chain = unsafe { chain::inspect(device, &chains::IMAGE_VIEW_CREATE_INFO, (info.s_type, info.p_next), visit) };
    ViewRequest {
        chain,
        flags: ViewFlags(info.flags.as_raw()),
        image: info.image.as_raw(),
        view_type: ViewType(info.view_type.as_raw()),
        format: Format(info.format.as_raw()),
        components: components(info.components),
        range: range(&info.subresource_range),
        usage,
        usage2,
        conversion,
        extras,
    }
}

fn add_extra(extras: &mut ViewExtras, link: Link) {
    if let Some(astc) = link.get::<vk::ImageViewASTCDecodeModeEXT>() {
        extras.astc_decode_mode = Some(Format(astc.decode_mode.as_raw()));
    } else if let Some(clamp) = link.get::<vk::ImageViewMinLodCreateInfoEXT>() {
        extras.min_lod = Some(clamp.min_lod);
    } else if let Some(sliced) = link.get::<vk::ImageViewSlicedCreateInfoEXT>() {
        extras.slices = Some(Slices { offset: sliced.slice_offset, count: sliced.slice_count });
    } else if let Some(weight) = link.get::<vk::ImageViewSampleWeightCreateInfoQCOM>() {
        let center = [weight.filter_center.x, weight.filter_center.y];
        extras.sample_weight =
            Some(SampleWeight { center, size: flat_extent(weight.filter_size), phases: weight.num_phases });
    } else if let Some(export) = link.get::<vk::ExportMetalObjectCreateInfoEXT>() {
        let exported = Some(MetalObjectTypes(export.export_object_type.as_raw()));
        extras.other_metal_export =
            extras.other_metal_export.or(exported.filter(|&e| e != MetalObjectTypes::TEXTURE_EXT));
    }
    extras.has_capture_data |= link.is::<vk::OpaqueCaptureDescriptorDataCreateInfoEXT>();
}
