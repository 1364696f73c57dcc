//! What a surface allows at this moment.

use std::cell::Cell;

use ash::vk::{self, Handle};

use super::{Device, enumerate};
use crate::decode::surface::{format, limits};
use crate::model::{SurfaceFormat, SurfaceLimits, SurfaceQuestion};
use crate::registry::Extension;

/// A live surface that the physical device supports, and so may be asked about.
pub struct Surface<'a> {
    device: &'a Device,
    handle: vk::SurfaceKHR,
}

impl Device {
    pub fn physical_handle(&self) -> u64 {
        self.physical.handle.as_raw()
    }

    /// `surface` is alive. `None` unless some queue family can present to it.
    pub fn supported_surface(&self, surface: u64) -> Option<Surface<'_>> {
        let (physical, handle) = (&self.physical, vk::SurfaceKHR::from_raw(surface));
        let presents = |family| {
            let (next, mut supported) = (&physical.instance.next, vk::FALSE);
            // SAFETY: the extension is enabled, the surface is alive and the family is the physical device's.
            let result =
                unsafe { next.vkGetPhysicalDeviceSurfaceSupportKHR(physical.handle, family, handle, &mut supported) };
            result == vk::Result::SUCCESS && supported != vk::FALSE
        };
        let is_enabled = self.abilities.has_extension(Extension::KHR_surface);
        (is_enabled && (0..self.abilities.queue_family_count()).any(presents))
            .then_some(Surface { device: self, handle })
    }
}

impl Surface<'_> {
    pub fn limits(&self) -> Option<SurfaceLimits> {
        let (physical, mut answer) = (&self.device.physical, vk::SurfaceCapabilitiesKHR::default());
        let next = &physical.instance.next;
        // SAFETY: the surface is alive and supported, and there is room for the answer.
        let result =
            unsafe { next.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physical.handle, self.handle, &mut answer) };
        (result == vk::Result::SUCCESS).then(|| limits(SurfaceQuestion::default(), &answer))
    }

    /// `None` unless the list is whole.
    pub fn formats(&self) -> Option<Vec<SurfaceFormat>> {
        let (physical, is_whole) = (&self.device.physical, Cell::new(true));
        let next = &physical.instance.next;
        let listed = enumerate(|count, items| {
            // SAFETY: the surface is alive and supported, and `items` is null or has room for `count`.
            let result =
                unsafe { next.vkGetPhysicalDeviceSurfaceFormatsKHR(physical.handle, self.handle, count, items) };
            is_whole.set(is_whole.get() && result == vk::Result::SUCCESS);
        });
        (is_whole.get() && !listed.is_empty()).then(|| listed.iter().map(format).collect())
    }
}
