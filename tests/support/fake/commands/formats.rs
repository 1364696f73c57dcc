//! Format features and image format properties.

use ash::vk;

use super::physical_device::PROPERTIES_2;
use crate::support::fake::FormatFeatures;
use crate::support::fake::driver::Instance;
use crate::support::fake::pointers::{answer_chain, enumerate, find_mut};
use crate::support::fake::routing::command_table;

command_table! {
    Instance "vkGetPhysicalDeviceFormatProperties" Core(0) => format;
    Instance "vkGetPhysicalDeviceFormatProperties2" Core(1) => format2::<false>;
    Instance "vkGetPhysicalDeviceFormatProperties2KHR" Extension(PROPERTIES_2) => format2::<true>;
    Instance "vkGetPhysicalDeviceImageFormatProperties" Core(0) => image_format;
    Instance "vkGetPhysicalDeviceImageFormatProperties2" Core(1) => image_format2::<false>;
    Instance "vkGetPhysicalDeviceImageFormatProperties2KHR" Extension(PROPERTIES_2) => image_format2::<true>;
    Instance "vkGetPhysicalDeviceExternalImageFormatPropertiesNV" Extension("VK_NV_external_memory_capabilities") => image_format_nv;
}

fn features(device: Instance, command: &str, format: vk::Format) -> FormatFeatures {
    device.check_format(command, format);
    *device.driver.script.formats.get(&format).unwrap_or(&device.driver.script.other_formats)
}

/// The bits that the older flag type has room for.
fn narrow(features: vk::FormatFeatureFlags2) -> vk::FormatFeatureFlags {
    vk::FormatFeatureFlags::from_raw(features.as_raw() as u32 & 0x7fff_ffff)
}

fn narrow_properties(features: FormatFeatures) -> vk::FormatProperties {
    vk::FormatProperties::default()
        .linear_tiling_features(narrow(features.linear))
        .optimal_tiling_features(narrow(features.optimal))
}

extern "system" fn format(device: Instance, format: vk::Format, out: &mut vk::FormatProperties) {
    const COMMAND: &str = "vkGetPhysicalDeviceFormatProperties";
    device.driver.log(COMMAND, format.as_raw() as u64);
    *out = narrow_properties(features(device, COMMAND, format));
}

extern "system" fn format2<const KHR: bool>(device: Instance, format: vk::Format, out: &mut vk::FormatProperties2) {
    const COMMAND: &str = "vkGetPhysicalDeviceFormatProperties2";
    device.query2::<KHR>(COMMAND, format.as_raw() as u64, &[out.p_next]);
    let features = features(device, COMMAND, format);
    let modifiers = &device.driver.script.drm_modifiers;
    out.format_properties = narrow_properties(features);
    // SAFETY: the chain is the caller's output, and its arrays are as long as their counts.
    unsafe {
        answer_chain(&device.driver.script, out.p_next);
        if let Some(wide) = find_mut::<vk::FormatProperties3>(out.p_next) {
            (wide.linear_tiling_features, wide.optimal_tiling_features) = (features.linear, features.optimal);
        }
        if let Some(list) = find_mut::<vk::DrmFormatModifierPropertiesListEXT>(out.p_next) {
            let items = modifiers.iter().map(|item| vk::DrmFormatModifierPropertiesEXT {
                drm_format_modifier: item.modifier,
                drm_format_modifier_plane_count: item.planes,
                drm_format_modifier_tiling_features: narrow(item.features),
            });
            let _ = enumerate(items, &mut list.drm_format_modifier_count, list.p_drm_format_modifier_properties);
        }
        if let Some(list) = find_mut::<vk::DrmFormatModifierPropertiesList2EXT>(out.p_next) {
            let items = modifiers.iter().map(|item| vk::DrmFormatModifierProperties2EXT {
                drm_format_modifier: item.modifier,
                drm_format_modifier_plane_count: item.planes,
                drm_format_modifier_tiling_features: item.features,
            });
            let _ = enumerate(items, &mut list.drm_format_modifier_count, list.p_drm_format_modifier_properties);
        }
    }
}

fn answer_image_format(
    device: Instance,
    command: &str,
    info: &vk::PhysicalDeviceImageFormatInfo2,
    out: &mut vk::ImageFormatProperties,
) -> vk::Result {
    device.check_format(command, info.format);
    let answer =
        device.driver.planned_result(command).result().and_then(|()| (device.driver.script.image_format)(info));
    *out = answer.unwrap_or_default();
    answer.err().unwrap_or(vk::Result::SUCCESS)
}

type Parameters = (vk::Format, vk::ImageType, vk::ImageTiling, vk::ImageUsageFlags, vk::ImageCreateFlags);

/// Logs and answers a query that takes these in place of a struct.
fn answer_parameters(
    device: Instance,
    command: &'static str,
    (format, ty, tiling, usage, flags): Parameters,
    out: &mut vk::ImageFormatProperties,
) -> vk::Result {
    device.driver.log(command, format.as_raw() as u64);
    let info = vk::PhysicalDeviceImageFormatInfo2 { format, ty, tiling, usage, flags, ..Default::default() };
    answer_image_format(device, command, &info, out)
}

extern "system" fn image_format(
    device: Instance,
    format: vk::Format,
    ty: vk::ImageType,
    tiling: vk::ImageTiling,
    usage: vk::ImageUsageFlags,
    flags: vk::ImageCreateFlags,
    out: &mut vk::ImageFormatProperties,
) -> vk::Result {
    answer_parameters(device, "vkGetPhysicalDeviceImageFormatProperties", (format, ty, tiling, usage, flags), out)
}

extern "system" fn image_format2<const KHR: bool>(
    device: Instance,
    info: &vk::PhysicalDeviceImageFormatInfo2,
    out: &mut vk::ImageFormatProperties2,
) -> vk::Result {
    const COMMAND: &str = "vkGetPhysicalDeviceImageFormatProperties2";
    device.query2::<KHR>(COMMAND, info.format.as_raw() as u64, &[info.p_next, out.p_next]);
    // SAFETY: the chain is the caller's output.
    unsafe {
        if let Some(external) = find_mut::<vk::ExternalImageFormatProperties>(out.p_next) {
            external.external_memory_properties.compatible_handle_types = !vk::ExternalMemoryHandleTypeFlags::empty();
        }
        answer_chain(&device.driver.script, out.p_next);
    }
    answer_image_format(device, COMMAND, info, &mut out.image_format_properties)
}

extern "system" fn image_format_nv(
    device: Instance,
    format: vk::Format,
    ty: vk::ImageType,
    tiling: vk::ImageTiling,
    usage: vk::ImageUsageFlags,
    flags: vk::ImageCreateFlags,
    _: vk::ExternalMemoryHandleTypeFlagsNV,
    out: &mut vk::ExternalImageFormatPropertiesNV,
) -> vk::Result {
    const COMMAND: &str = "vkGetPhysicalDeviceExternalImageFormatPropertiesNV";
    out.compatible_handle_types = device.driver.script.compatible_handle_types_nv;
    answer_parameters(device, COMMAND, (format, ty, tiling, usage, flags), &mut out.image_format_properties)
}
