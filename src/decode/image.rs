//! `VkImageCreateInfo`.

use ash::vk::{self, Handle};

use super::chain::{self, Link};
use super::conversion::external_format;
use super::{Given, array, extent, listed};
use crate::model::{
    Abilities, CompressionControl, GivenStructs, ImageCreation, ImageDesc, ImageExtras, ImageRequest, ImageStructs,
    ImageTraits, Listed, PlaneLayout, Sharing, VideoProfile,
};
use crate::registry::video::PROFILE_PARTS;
use crate::registry::{
    Aspects, Codecs, CompressionFlags, Format, HandleTypes, HandleTypesNv, ImageFlags, ImageType, Layout,
    MetalObjectTypes, Samples, SharingMode, Tiling, TilingControl, Usage, chains, structs,
};

pub unsafe fn view_formats(list: &vk::ImageFormatListCreateInfo) -> impl Iterator<Item = Format> {
    // SAFETY: the module's contract.
    unsafe { array(list.p_view_formats, list.view_format_count) }.iter().map(|format| Format(format.as_raw()))
}

/// The list is read only for concurrent sharing: otherwise it may be anything.
#[inline]
pub unsafe fn sharing(mode: vk::SharingMode, families: *const u32, count: u32) -> Sharing {
    let families = match mode {
        // SAFETY: the module's contract.
        vk::SharingMode::CONCURRENT => unsafe { listed(families, count, |&family| family) },
        _ => Listed::default(),
    };
    Sharing { mode: SharingMode(mode.as_raw()), families }
}

fn members(info: &vk::ImageCreateInfo, has_allocator: bool) -> ImageDesc {
    ImageDesc {
        flags: ImageFlags(info.flags.as_raw().into()),
        usage: Usage(info.usage.as_raw().into()),
        stencil_usage: Usage(info.usage.as_raw().into()),
        image_type: ImageType(info.image_type.as_raw()),
        format: Format(info.format.as_raw()),
        extent: extent(info.extent),
        mip_levels: info.mip_levels,
        array_layers: info.array_layers,
        samples: Samples(info.samples.as_raw()),
        tiling: Tiling(info.tiling.as_raw()),
        initial_layout: Layout(info.initial_layout.as_raw()),
        handle_types: HandleTypes::EMPTY,
        traits: ImageTraits::default()
            .with(ImageTraits::HAS_ALLOCATOR, has_allocator)
            .with(ImageTraits::CONCURRENT, info.sharing_mode == vk::SharingMode::CONCURRENT),
    }
}

pub fn request(device: &Abilities, info: Given<vk::ImageCreateInfo>, has_allocator: bool) -> ImageCreation {
    let mut image = ImageRequest { desc: members(&info, has_allocator), ..Default::default() };
    let (mut given, mut extras) = (GivenStructs::default(), None::<Box<ImageExtras>>);
    // SAFETY: the module's contract.
    let (mut chain, sharing) = unsafe {
        let visit = |link| {
            if !add_common(&mut image, &mut given, link) {
                add_extra(&mut image.desc.traits, extras.get_or_insert_default(), link);
            }
        };
        (
            chain::inspect(device, &chains::IMAGE_CREATE_INFO, (info.s_type, info.p_next), visit),
            sharing(info.sharing_mode, info.p_queue_family_indices, info.queue_family_index_count),
        )
    };
    if let Some(profiles) = extras.as_ref().and_then(|extras| extras.queried.video_profiles.as_ref()) {
        let mut parts = profiles.iter().flat_map(|profile| &profile.parts);
        chain.has_unknown |= parts.any(|part| part_members(part.0.0).is_none());
    }
    let stencil_usage = given.stencil_usage2.or(given.stencil_usage);
    let desc = &mut image.desc;
    desc.stencil_usage = stencil_usage.unwrap_or(desc.usage);
    desc.traits = (desc.traits.with(ImageTraits::HAS_UNKNOWN_STRUCT, chain.has_unknown))
        .with(ImageTraits::HAS_STENCIL_USAGE, stencil_usage.is_some());
    ImageCreation { image, chain, sharing, given, extras }
}

pub fn of_memory_query<'a>(
    info: Given<'a, vk::DeviceImageMemoryRequirements<'a>>,
) -> Option<Given<'a, vk::ImageCreateInfo<'a>>> {
    // SAFETY: the module's contract.
    unsafe { super::parameters::given(info.p_create_info) }
}

pub fn of_layout_query<'a>(
    info: Given<'a, vk::DeviceImageSubresourceInfoKHR<'a>>,
) -> Option<Given<'a, vk::ImageCreateInfo<'a>>> {
    // SAFETY: the module's contract.
    unsafe { super::parameters::given(info.p_create_info) }
}

pub fn structs_of_format_query(info: Given<vk::PhysicalDeviceImageFormatInfo2>) -> ImageStructs {
    // SAFETY: the module's contract.
    unsafe { structs_in(info.p_next) }
}

pub fn structs_of_swapchain(info: Given<vk::SwapchainCreateInfoKHR>) -> ImageStructs {
    // SAFETY: the module's contract.
    unsafe { structs_in(info.p_next) }
}

unsafe fn structs_in(first: *const std::ffi::c_void) -> ImageStructs {
    // SAFETY: the module's contract.
    unsafe {
        let formats = |list: &vk::ImageFormatListCreateInfo| {
            listed(list.p_view_formats, list.view_format_count, |format| Format(format.as_raw()))
        };
        ImageStructs {
            stencil_usage: chain::find::<vk::ImageStencilUsageCreateInfo>(first)
                .map(|given| Usage(given.stencil_usage.as_raw().into())),
            stencil_usage2: chain::find::<structs::ImageStencilUsage2CreateInfoKHR>(first)
                .map(|given| Usage(given.stencil_usage)),
            view_formats: chain::find(first).map(formats).unwrap_or_default(),
            compression: chain::find(first).map(|control| compression(control)),
        }
    }
}

/// Returns whether the struct was one of the common ones.
unsafe fn add_common(image: &mut ImageRequest, given: &mut GivenStructs, link: Link) -> bool {
    let desc = &mut image.desc;
    if let Some(list) = link.get::<vk::ImageFormatListCreateInfo>() {
        given.view_format_count = Some(list.view_format_count);
        // SAFETY: the module's contract.
        image.view_formats.extend(unsafe { view_formats(list) });
    } else if let Some(external) = link.get::<vk::ExternalMemoryImageCreateInfo>() {
        (given.external_memory, desc.handle_types) = (true, HandleTypes(external.handle_types.as_raw()));
    } else if let Some(stencil) = link.get::<vk::ImageStencilUsageCreateInfo>() {
        given.stencil_usage = Some(Usage(stencil.stencil_usage.as_raw().into()));
    } else if let Some(stencil) = link.get::<structs::ImageStencilUsage2CreateInfoKHR>() {
        given.stencil_usage2 = Some(Usage(stencil.stencil_usage));
    } else if let Some(wide) = link.get::<structs::ImageCreateFlags2CreateInfoKHR>() {
        (given.flags2, desc.flags) = (true, ImageFlags(wide.flags));
    } else if let Some(wide) = link.get::<structs::ImageUsageFlags2CreateInfoKHR>() {
        (given.usage2, desc.usage) = (true, Usage(wide.usage));
    } else if let Some(swapchain) = link.get::<vk::ImageSwapchainCreateInfoKHR>() {
        image.swapchain = swapchain.swapchain.as_raw();
    } else if let Some(dedicated) = link.get::<vk::DedicatedAllocationImageCreateInfoNV>() {
        desc.traits = desc.traits.with(ImageTraits::DEDICATED_NV, dedicated.dedicated_allocation != vk::FALSE);
    } else if let Some(external) = external_format(link) {
        (image.external_format, desc.traits) = (external, desc.traits.with(ImageTraits::HAS_EXTERNAL_FORMAT, true));
    } else {
        return false;
    }
    true
}

/// `VkHostAddressRangeConstEXT`.
#[repr(C)]
struct HostRange {
    _address: *const u8,
    size: usize,
}

unsafe fn add_extra(traits: &mut ImageTraits, extras: &mut ImageExtras, link: Link) {
    let queried = &mut extras.queried;
    // SAFETY: the module's contract.
    unsafe {
        if let Some(list) = link.get::<vk::ImageDrmFormatModifierListCreateInfoEXT>() {
            queried.modifier_list = Some(listed(list.p_drm_format_modifiers, list.drm_format_modifier_count, |&m| m));
        } else if let Some(explicit) = link.get::<vk::ImageDrmFormatModifierExplicitCreateInfoEXT>() {
            queried.explicit_modifier = Some(explicit.drm_format_modifier);
            let layout = |l: &vk::SubresourceLayout| PlaneLayout {
                size: l.size,
                array_pitch: l.array_pitch,
                depth_pitch: l.depth_pitch,
            };
            extras.plane_layouts = listed(explicit.p_plane_layouts, explicit.drm_format_modifier_plane_count, layout);
        } else if let Some(control) = link.get::<vk::ImageCompressionControlEXT>() {
            queried.compression = Some(compression(control));
        } else if let Some(list) = link.get::<vk::VideoProfileListInfoKHR>() {
            queried.video_profiles =
                Some(array(list.p_profiles, list.profile_count).iter().map(|p| video_profile(p)).collect());
        } else if let Some(capture) = link.get::<structs::OpaqueCaptureDataCreateInfoEXT>() {
            extras.capture_data_size = capture.p_data.cast::<HostRange>().as_ref().map(|data| data.size);
        }
    }
    if let Some(external) = link.get::<vk::ExternalMemoryImageCreateInfoNV>() {
        queried.handle_types_nv = Some(HandleTypesNv(external.handle_types.as_raw()));
    } else if let Some(flow) = link.get::<vk::OpticalFlowImageFormatInfoNV>() {
        queried.optical_flow_nv = Some(flow.usage.as_raw());
    } else if let Some(flow) = link.get::<structs::DataGraphOpticalFlowImageFormatInfoARM>() {
        queried.optical_flow_arm = Some(flow.usage);
    } else if let Some(control) = link.get::<structs::ImageAlignmentControlCreateInfoMESA>() {
        extras.alignment = Some(control.maximum_requested_alignment);
    } else if let Some(control) = link.get::<structs::ImageTilingControlCreateInfoEXT>() {
        extras.tiling_control = Some(TilingControl(control.tiling_control));
    } else if let Some(export) = link.get::<vk::ExportMetalObjectCreateInfoEXT>() {
        let exported = Some(MetalObjectTypes(export.export_object_type.as_raw()));
        let other =
            exported.filter(|kind| !matches!(*kind, MetalObjectTypes::TEXTURE_EXT | MetalObjectTypes::IOSURFACE_EXT));
        extras.other_metal_export = extras.other_metal_export.or(other);
    } else if let Some(texture) = link.get::<vk::ImportMetalTextureInfoEXT>() {
        extras.metal_planes.push(Aspects(texture.plane.as_raw()));
    } else if let Some(collection) = link.get::<vk::BufferCollectionImageCreateInfoFUCHSIA>() {
        extras.buffer_collection = Some(collection.collection.as_raw());
        *traits = traits.with(ImageTraits::FROM_BUFFER_COLLECTION, true);
    }
    if link.is::<vk::ExternalMemoryImageCreateInfoNV>() || link.is::<vk::ExportMetalObjectCreateInfoEXT>() {
        *traits = traits.with(ImageTraits::SHARED_WITH_OTHER_API, true);
    }
    extras.has_descriptor_data |= link.is::<vk::OpaqueCaptureDescriptorDataCreateInfoEXT>();
    if link.is::<vk::ImportMetalTextureInfoEXT>() || link.is::<vk::ImportMetalIOSurfaceInfoEXT>() {
        *traits = traits.with(ImageTraits::BACKED_AT_CREATION, true);
    }
}

unsafe fn compression(control: &vk::ImageCompressionControlEXT) -> CompressionControl {
    const MOST_PLANES: u32 = 3;
    let (flags, count) = (CompressionFlags(control.flags.as_raw()), control.compression_control_plane_count);
    let readable = if flags.has(CompressionFlags::FIXED_RATE_EXPLICIT_EXT) && count <= MOST_PLANES { count } else { 0 };
    // SAFETY: the module's contract.
    let rates = unsafe { listed(control.p_fixed_rate_flags.cast_const(), readable, |rate| rate.as_raw()) };
    CompressionControl { flags, has_rates: !control.p_fixed_rate_flags.is_null(), rates: Listed { count, ..rates } }
}

fn part_members(kind: i32) -> Option<usize> {
    PROFILE_PARTS.iter().find(|part| part.0 == kind).map(|part| part.1)
}

unsafe fn video_profile(profile: &vk::VideoProfileInfoKHR) -> VideoProfile {
    let part = |link: Link| {
        let mut members = [0; 4];
        // SAFETY: by the registry, a struct with this sType has that many 32-bit members after its header.
        let given = unsafe { array(link.members::<u32>(), part_members(link.kind().0).unwrap_or(0) as u32) };
        members[..given.len()].copy_from_slice(given);
        (link.kind(), members)
    };
    VideoProfile {
        operation: Codecs(profile.video_codec_operation.as_raw()),
        picture: [
            profile.chroma_subsampling.as_raw(),
            profile.luma_bit_depth.as_raw(),
            profile.chroma_bit_depth.as_raw(),
        ],
        // SAFETY: the module's contract.
        parts: unsafe { chain::links(profile.p_next) }.map(part).collect(),
    }
}

/// The images that a Fuchsia buffer collection is offered.
pub fn offered_to_collection(device: &Abilities, info: Given<vk::ImageConstraintsInfoFUCHSIA>) -> Vec<ImageDesc> {
    // SAFETY: the module's contract.
    let offers = unsafe { array(info.p_format_constraints, info.format_constraints_count) };
    offers.iter().map(|offer| request(device, Given(&offer.image_create_info), false).image.desc).collect()
}
