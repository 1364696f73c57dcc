//! `VkInstanceCreateInfo` and `VkDeviceCreateInfo`: what the application enables.

use std::ffi::c_char;

use ash::vk;

use super::{Given, array, chain, string};
use crate::registry::{ExtensionSet, FEATURE_SWITCHES, FeatureSet, StructType, Version};

pub fn instance_extensions(info: Given<vk::InstanceCreateInfo>) -> ExtensionSet {
    // SAFETY: the module's contract.
    unsafe { extensions(info.pp_enabled_extension_names, info.enabled_extension_count) }
}

pub fn device_extensions(info: Given<vk::DeviceCreateInfo>) -> ExtensionSet {
    // SAFETY: the module's contract.
    unsafe { extensions(info.pp_enabled_extension_names, info.enabled_extension_count) }
}

unsafe fn extensions(names: *const *const c_char, count: u32) -> ExtensionSet {
    let mut set = ExtensionSet::default();
    // SAFETY: the module's contract.
    unsafe { array(names, count).iter().filter_map(|&name| string(name)) }.for_each(|name| set.add(name.to_bytes()));
    set
}

pub fn application_version(info: Given<vk::InstanceCreateInfo>) -> Version {
    // SAFETY: the module's contract.
    Version::from_packed(unsafe { info.p_application_info.as_ref() }.map_or(0, |application| application.api_version))
}

pub fn features(info: Given<vk::DeviceCreateInfo>) -> FeatureSet {
    // SAFETY: the module's contract.
    let chained = unsafe { chain::links(info.p_next) }.map(|link| (link.kind(), link.members::<vk::Bool32>()));
    // `pEnabledFeatures` has the members of `VkPhysicalDeviceFeatures2` without its header.
    let plain = (StructType(vk::StructureType::PHYSICAL_DEVICE_FEATURES_2.as_raw()), info.p_enabled_features.cast());
    let mut set = FeatureSet::default();
    for (kind, members) in chained.chain((!info.p_enabled_features.is_null()).then_some(plain)) {
        for &(_, position, feature) in FEATURE_SWITCHES.iter().filter(|switch| switch.0 == kind.0) {
            // SAFETY: by the registry, a struct with this sType has that many `VkBool32` members after its header.
            if unsafe { members.add(position).read() } != vk::FALSE {
                set.add(feature);
            }
        }
    }
    set
}

pub fn physical_device_count(info: Given<vk::DeviceCreateInfo>) -> u32 {
    // SAFETY: the module's contract.
    unsafe { chain::find::<vk::DeviceGroupDeviceCreateInfo>(info.p_next) }
        .map_or(1, |group| group.physical_device_count.max(1))
}
