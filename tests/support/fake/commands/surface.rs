//! Headless surfaces, which all answer as `Driver::window` says.

use ash::vk::{self, Handle};

use super::Ignored;
use crate::support::fake::driver::{Instance, unique_handle};
use crate::support::fake::pointers::{enumerate, find};
use crate::support::fake::routing::command_table;

const SURFACE: &str = "VK_KHR_surface";
const CHAINABLE: &str = "VK_KHR_get_surface_capabilities2";

command_table! {
    Instance "vkCreateHeadlessSurfaceEXT" Extension("VK_EXT_headless_surface") => create;
    Instance "vkDestroySurfaceKHR" Extension(SURFACE) => destroy;
    Instance "vkGetPhysicalDeviceSurfaceSupportKHR" Extension(SURFACE) => support;
    Instance "vkGetPhysicalDeviceSurfaceCapabilitiesKHR" Extension(SURFACE) => capabilities;
    Instance "vkGetPhysicalDeviceSurfaceCapabilities2KHR" Extension(CHAINABLE) => capabilities2;
    Instance "vkGetPhysicalDeviceSurfaceCapabilities2EXT" Extension("VK_EXT_display_surface_counter") => with_counters;
    Instance "vkGetPhysicalDeviceSurfaceFormatsKHR" Extension(SURFACE) => formats;
    Instance "vkGetPhysicalDeviceSurfaceFormats2KHR" Extension(CHAINABLE) => formats2;
}

/// What every surface allows. A test may change it at any time, as a resize does.
pub struct Window {
    pub capabilities: vk::SurfaceCapabilitiesKHR,
    /// The present modes that have a `minImageCount` of their own.
    pub fewest_images: Vec<(vk::PresentModeKHR, u32)>,
    pub formats: Vec<vk::SurfaceFormatKHR>,
    pub is_supported: bool,
    live_surfaces: Vec<vk::SurfaceKHR>,
}

impl Default for Window {
    fn default() -> Self {
        use vk::Format as F;
        let capabilities = vk::SurfaceCapabilitiesKHR::default()
            .min_image_count(1)
            .min_image_extent(vk::Extent2D { width: 1, height: 1 })
            .max_image_extent(vk::Extent2D { width: 16384, height: 16384 })
            .max_image_array_layers(2048)
            .supported_usage_flags(!vk::ImageUsageFlags::empty());
        let formats = [F::B8G8R8A8_UNORM, F::B8G8R8A8_SRGB, F::R8G8B8A8_UNORM, F::R8G8B8A8_SRGB];
        let formats = formats.map(|format| vk::SurfaceFormatKHR::default().format(format)).into();
        Self { capabilities, fewest_images: Vec::new(), formats, is_supported: true, live_surfaces: Vec::new() }
    }
}

extern "system" fn create(instance: Instance, _: Ignored, _: Ignored, out: &mut vk::SurfaceKHR) -> vk::Result {
    instance.driver.attempt("vkCreateHeadlessSurfaceEXT", 0, || {
        *out = vk::SurfaceKHR::from_raw(unique_handle());
        instance.driver.window.lock().live_surfaces.push(*out);
    })
}

extern "system" fn destroy(instance: Instance, surface: vk::SurfaceKHR, _: Ignored) {
    instance.driver.log("vkDestroySurfaceKHR", surface.as_raw());
    instance.driver.window.lock().live_surfaces.retain(|&live| live != surface);
}

extern "system" fn support(device: Instance, family: u32, surface: vk::SurfaceKHR, out: &mut u32) -> vk::Result {
    const COMMAND: &str = "vkGetPhysicalDeviceSurfaceSupportKHR";
    let window = device.driver.window.lock();
    if !window.live_surfaces.contains(&surface) || family as usize >= device.driver.script.queue_families.len() {
        device.driver.violation(format!("{COMMAND}: no {surface:?}, or no family {family}"));
    }
    device.driver.attempt(COMMAND, surface.as_raw(), || *out = window.is_supported.into())
}

/// Logs a query, which has to be about a live surface that the device supports.
fn query(
    device: &Instance,
    command: &'static str,
    surface: vk::SurfaceKHR,
    answer: impl FnOnce(&Window),
) -> vk::Result {
    let window = device.driver.window.lock();
    let is_surfaceless = surface.is_null() && device.has("VK_GOOGLE_surfaceless_query");
    if !(is_surfaceless || window.is_supported && window.live_surfaces.contains(&surface)) {
        device.driver.violation(format!("{command}: {surface:?} is not alive and supported"));
    }
    device.driver.attempt(command, surface.as_raw(), || answer(&window))
}

extern "system" fn capabilities(
    device: Instance,
    surface: vk::SurfaceKHR,
    out: &mut vk::SurfaceCapabilitiesKHR,
) -> vk::Result {
    query(&device, "vkGetPhysicalDeviceSurfaceCapabilitiesKHR", surface, |window| *out = window.capabilities)
}

extern "system" fn capabilities2(
    device: Instance,
    info: &vk::PhysicalDeviceSurfaceInfo2KHR,
    out: &mut vk::SurfaceCapabilities2KHR,
) -> vk::Result {
    // SAFETY: the chain is the caller's input.
    let mode = unsafe { find::<vk::SurfacePresentModeEXT>(info.p_next) }.map(|given| given.present_mode);
    query(&device, "vkGetPhysicalDeviceSurfaceCapabilities2KHR", info.surface, |window| {
        let own = window.fewest_images.iter().find(|row| Some(row.0) == mode);
        out.surface_capabilities = own.map_or(window.capabilities, |row| window.capabilities.min_image_count(row.1));
    })
}

extern "system" fn with_counters(
    device: Instance,
    surface: vk::SurfaceKHR,
    out: &mut vk::SurfaceCapabilities2EXT,
) -> vk::Result {
    query(&device, "vkGetPhysicalDeviceSurfaceCapabilities2EXT", surface, |Window { capabilities: own, .. }| {
        *out = (out.min_image_count(own.min_image_count).max_image_count(own.max_image_count))
            .min_image_extent(own.min_image_extent)
            .max_image_extent(own.max_image_extent)
            .max_image_array_layers(own.max_image_array_layers)
            .supported_usage_flags(own.supported_usage_flags);
    })
}

/// Lists the window's formats, each as `entry` wraps it.
fn list<T>(
    device: &Instance,
    (command, surface): (&'static str, vk::SurfaceKHR),
    (count, out): (&mut u32, *mut T),
    entry: impl Fn(vk::SurfaceFormatKHR) -> T,
) -> vk::Result {
    let mut listed = vk::Result::SUCCESS;
    // SAFETY: the array is as long as its count.
    let answer = |window: &Window| listed = unsafe { enumerate(window.formats.iter().copied().map(entry), count, out) };
    query(device, command, surface, answer).result().err().unwrap_or(listed)
}

extern "system" fn formats(
    device: Instance,
    surface: vk::SurfaceKHR,
    count: &mut u32,
    out: *mut vk::SurfaceFormatKHR,
) -> vk::Result {
    list(&device, ("vkGetPhysicalDeviceSurfaceFormatsKHR", surface), (count, out), |format| format)
}

extern "system" fn formats2(
    device: Instance,
    info: &vk::PhysicalDeviceSurfaceInfo2KHR,
    count: &mut u32,
    out: *mut vk::SurfaceFormat2KHR,
) -> vk::Result {
    let entry = |format| vk::SurfaceFormat2KHR::default().surface_format(format);
    list(&device, ("vkGetPhysicalDeviceSurfaceFormats2KHR", info.surface), (count, out), entry)
}
