//! Surfaces, and what the application is told about them, which its swapchains may follow even after a resize.

use ash::vk::{self, Handle};

use super::{Call, Instance, Needed, Record};
use crate::decode::{self, Given, Output, Outputs};
use crate::model::{SurfaceLimits, SurfaceQuestion};

pub const NEEDED: Needed = Needed::Always;

/// Hooks vkCreateDisplayPlaneSurfaceKHR, vkCreateHeadlessSurfaceEXT, vkCreateWaylandSurfaceKHR, vkCreateXcbSurfaceKHR
/// and vkCreateXlibSurfaceKHR.
pub fn create(call: &Call<Instance>, surface: Output<vk::SurfaceKHR>) -> impl Record {
    move |returned| surface.created(returned).into_iter().for_each(|handle| call.surfaces.add(handle))
}

/// Hooks vkDestroySurfaceKHR.
pub fn destroy(call: &Call<Instance>, surface: vk::SurfaceKHR) {
    call.surfaces.remove(surface.as_raw());
}

/// Hooks vkGetPhysicalDeviceSurfaceCapabilitiesKHR.
pub fn capabilities(
    call: &Call<Instance>,
    physical_device: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    surface_capabilities: Output<vk::SurfaceCapabilitiesKHR>,
) -> impl Record {
    move |returned| {
        let answer = surface_capabilities.written(returned);
        let limits = answer.map(|answer| decode::surface::limits(SurfaceQuestion::default(), &answer));
        note_limits(call, physical_device, surface, limits);
    }
}

/// Hooks vkGetPhysicalDeviceSurfaceCapabilities2KHR.
pub fn capabilities2(
    call: &Call<Instance>,
    physical_device: vk::PhysicalDevice,
    surface_info: Option<Given<vk::PhysicalDeviceSurfaceInfo2KHR>>,
    surface_capabilities: Output<vk::SurfaceCapabilities2KHR>,
) -> impl Record {
    let (surface, question) = surface_info.map(|info| (info.surface, decode::surface::question(info)))?;
    Some(move |returned| {
        let answer = surface_capabilities.written(returned);
        let limits = answer.map(|answer| decode::surface::limits(question, &answer.surface_capabilities));
        note_limits(call, physical_device, surface, limits);
    })
}

/// Hooks vkGetPhysicalDeviceSurfaceCapabilities2EXT.
pub fn capabilities_with_counters(
    call: &Call<Instance>,
    physical_device: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    surface_capabilities: Output<vk::SurfaceCapabilities2EXT>,
) -> impl Record {
    move |returned| {
        let answer = surface_capabilities.written(returned);
        note_limits(call, physical_device, surface, answer.as_deref().map(decode::surface::limits_with_counters));
    }
}

fn note_limits(call: &Instance, physical: vk::PhysicalDevice, surface: vk::SurfaceKHR, limits: Option<SurfaceLimits>) {
    if let Some(limits) = limits {
        call.surfaces.note_limits(physical.as_raw(), surface.as_raw(), limits);
    }
}

/// Hooks vkGetPhysicalDeviceSurfaceFormatsKHR.
pub fn formats(
    call: &Call<Instance>,
    physical_device: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    surface_formats: Outputs<vk::SurfaceFormatKHR>,
) -> impl Record {
    move |returned| note_formats(call, physical_device, surface, surface_formats.written(returned).iter())
}

/// Hooks vkGetPhysicalDeviceSurfaceFormats2KHR.
pub fn formats2(
    call: &Call<Instance>,
    physical_device: vk::PhysicalDevice,
    surface_info: Option<Given<vk::PhysicalDeviceSurfaceInfo2KHR>>,
    surface_formats: Outputs<vk::SurfaceFormat2KHR>,
) -> impl Record {
    let surface = surface_info?.surface;
    Some(move |returned| {
        let listed = surface_formats.written(returned).iter().map(|entry| &entry.surface_format);
        note_formats(call, physical_device, surface, listed);
    })
}

fn note_formats<'a>(
    call: &Instance,
    physical: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    listed: impl ExactSizeIterator<Item = &'a vk::SurfaceFormatKHR>,
) {
    if listed.len() > 0 {
        call.surfaces.note_formats(physical.as_raw(), surface.as_raw(), listed.map(decode::surface::format));
    }
}
