//! Properties, features, queue families and memory types.

use ash::vk;

use crate::support::fake::driver::Instance;
use crate::support::fake::pointers::{answer_chain, enumerate, find_mut};
use crate::support::fake::routing::command_table;

pub const PROPERTIES_2: &str = "VK_KHR_get_physical_device_properties2";

command_table! {
    Instance "vkGetPhysicalDeviceProperties" Core(0) => properties;
    Instance "vkGetPhysicalDeviceProperties2" Core(1) => properties2::<false>;
    Instance "vkGetPhysicalDeviceProperties2KHR" Extension(PROPERTIES_2) => properties2::<true>;
    Instance "vkGetPhysicalDeviceFeatures" Core(0) => features;
    Instance "vkGetPhysicalDeviceFeatures2" Core(1) => features2::<false>;
    Instance "vkGetPhysicalDeviceFeatures2KHR" Extension(PROPERTIES_2) => features2::<true>;
    Instance "vkGetPhysicalDeviceQueueFamilyProperties" Core(0) => queue_families;
    Instance "vkGetPhysicalDeviceMemoryProperties" Core(0) => memory;
}

extern "system" fn properties(device: Instance, out: &mut vk::PhysicalDeviceProperties) {
    device.driver.log("vkGetPhysicalDeviceProperties", 0);
    *out = device.driver.script.properties;
}

extern "system" fn properties2<const KHR: bool>(device: Instance, out: &mut vk::PhysicalDeviceProperties2) {
    device.query2::<KHR>("vkGetPhysicalDeviceProperties2", 0, &[out.p_next]);
    out.properties = device.driver.script.properties;
    // SAFETY: the chain is the caller's output.
    unsafe { answer_chain(&device.driver.script, out.p_next) };
    // SAFETY: so are its arrays, which are as long as their counts.
    unsafe {
        if let Some(host) = find_mut::<vk::PhysicalDeviceHostImageCopyPropertiesEXT>(out.p_next) {
            device.driver.log("VkPhysicalDeviceHostImageCopyProperties", 0);
            let [sources, destinations] = device.driver.script.host_layouts.clone();
            _ = enumerate(sources, &mut host.copy_src_layout_count, host.p_copy_src_layouts);
            _ = enumerate(destinations, &mut host.copy_dst_layout_count, host.p_copy_dst_layouts);
        }
    }
}

extern "system" fn features(device: Instance, out: &mut vk::PhysicalDeviceFeatures) {
    device.driver.log("vkGetPhysicalDeviceFeatures", 0);
    *out = device.driver.script.features;
}

extern "system" fn features2<const KHR: bool>(device: Instance, out: &mut vk::PhysicalDeviceFeatures2) {
    device.query2::<KHR>("vkGetPhysicalDeviceFeatures2", 0, &[out.p_next]);
    out.features = device.driver.script.features;
    // SAFETY: the chain is the caller's output.
    unsafe { answer_chain(&device.driver.script, out.p_next) };
}

extern "system" fn queue_families(device: Instance, count: &mut u32, out: *mut vk::QueueFamilyProperties) {
    device.driver.log("vkGetPhysicalDeviceQueueFamilyProperties", 0);
    let script = &device.driver.script;
    let family = |(index, &flags): (usize, _)| {
        let [width, height, depth] = script.transfer_granularity.get(&(index as u32)).copied().unwrap_or([1; 3]);
        let family = vk::QueueFamilyProperties::default().queue_flags(flags).queue_count(4);
        family.min_image_transfer_granularity(vk::Extent3D { width, height, depth })
    };
    // SAFETY: the array is as long as its count.
    let _ = unsafe { enumerate(script.queue_families.iter().enumerate().map(family), count, out) };
}

extern "system" fn memory(device: Instance, out: &mut vk::PhysicalDeviceMemoryProperties) {
    device.driver.log("vkGetPhysicalDeviceMemoryProperties", 0);
    let script = &device.driver.script;
    *out = vk::PhysicalDeviceMemoryProperties::default()
        .memory_types(&script.memory_types)
        .memory_heaps(&script.memory_heaps);
}
