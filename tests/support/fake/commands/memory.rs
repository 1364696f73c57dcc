//! Memory, requirements and binding.

use ash::vk::{self, Handle};

use super::Ignored;
use crate::support::fake::driver::{Device, Instance};
use crate::support::fake::pointers::{answer_chain, enumerate, find, nodes, slice};
use crate::support::fake::routing::command_table;

/// The minor version and the extension that add a struct to a requirements query.
const QUERY_STRUCTS: [(vk::StructureType, u32, &str); 3] = [
    (vk::StructureType::IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO, 1, "VK_KHR_sampler_ycbcr_conversion"),
    (vk::StructureType::MEMORY_DEDICATED_REQUIREMENTS, 1, "VK_KHR_dedicated_allocation"),
    (vk::StructureType::from_raw(1_000_547_002), u32::MAX, "VK_QCOM_tile_memory_heap"),
];

command_table! {
    Instance "vkGetPhysicalDeviceSparseImageFormatProperties" Core(0) => sparse_blocks;
    Device "vkAllocateMemory" Core(0) => create!("vkAllocateMemory");
    Device "vkFreeMemory" Core(0) => destroy!("vkFreeMemory");
    Device "vkGetImageMemoryRequirements" Core(0) => requirements;
    Device "vkGetImageMemoryRequirements2" Core(1) => requirements2;
    Device "vkGetImageMemoryRequirements2KHR" Extension("VK_KHR_get_memory_requirements2") => requirements2;
    Device "vkBindImageMemory" Core(0) => bind;
    Device "vkBindImageMemory2" Core(1) => bind2;
    Device "vkBindImageMemory2KHR" Extension("VK_KHR_bind_memory2") => bind2;
    Device "vkCreateBuffer" Core(0) => create!("vkCreateBuffer");
    Device "vkDestroyBuffer" Core(0) => destroy!("vkDestroyBuffer");
    Device "vkGetBufferMemoryRequirements" Core(0) => buffer_requirements;
    Device "vkBindBufferMemory" Core(0) => logged!("vkBindBufferMemory");
    Device "vkBindBufferMemory2" Core(1) => logged!("vkBindBufferMemory2");
}

extern "system" fn sparse_blocks(
    device: Instance,
    format: vk::Format,
    _: vk::ImageType,
    _: vk::SampleCountFlags,
    _: vk::ImageUsageFlags,
    _: vk::ImageTiling,
    count: &mut u32,
    out: *mut vk::SparseImageFormatProperties,
) {
    const COMMAND: &str = "vkGetPhysicalDeviceSparseImageFormatProperties";
    device.driver.log(COMMAND, format.as_raw() as u64);
    device.check_format(COMMAND, format);
    // SAFETY: the array is as long as its count.
    let _ = unsafe { enumerate(device.driver.script.sparse_blocks.iter().copied(), count, out) };
}

extern "system" fn buffer_requirements(device: Device, _: vk::Buffer, out: &mut vk::MemoryRequirements) {
    *out = device.driver.script.memory_requirements;
}

extern "system" fn requirements(device: Device, image: vk::Image, out: &mut vk::MemoryRequirements) {
    device.driver.log("vkGetImageMemoryRequirements", image.as_raw());
    *out = device.driver.script.memory_requirements;
}

extern "system" fn requirements2(
    device: Device,
    info: &vk::ImageMemoryRequirementsInfo2,
    out: &mut vk::MemoryRequirements2,
) {
    const COMMAND: &str = "vkGetImageMemoryRequirements2";
    device.driver.log(COMMAND, info.image.as_raw());
    let script = &device.driver.script;
    // SAFETY: the chains are the caller's input and output.
    unsafe {
        for (s_type, _) in nodes(info.p_next).chain(nodes(out.p_next)) {
            let is_off = |&(known, minor, extension): &(_, u32, &str)| {
                known == s_type && minor > device.minor_in_force && !device.extensions.iter().any(|e| e == extension)
            };
            if QUERY_STRUCTS.iter().any(is_off) {
                device.driver.violation(format!("{COMMAND}: {s_type:?} is not enabled"));
            }
        }
        let plane = find::<vk::ImagePlaneMemoryRequirementsInfo>(info.p_next);
        let of_plane = plane.and_then(|plane| script.plane_requirements.get(&plane.plane_aspect));
        out.memory_requirements = *of_plane.unwrap_or(&script.memory_requirements);
        answer_chain(script, out.p_next);
    }
}

extern "system" fn bind(device: Device, image: vk::Image, _: vk::DeviceMemory, _: vk::DeviceSize) -> vk::Result {
    device.driver.attempt("vkBindImageMemory", image.as_raw(), || ())
}

/// Failing the pseudo-command `VkBindImageMemoryInfo` fails one bind of several.
extern "system" fn bind2(device: Device, count: u32, binds: *const vk::BindImageMemoryInfo) -> vk::Result {
    let whole = device.driver.attempt("vkBindImageMemory2", 0, || ());
    let mut overall = whole;
    // SAFETY: the array is as long as its count, and a chained status points to a result.
    unsafe {
        for bind in slice(binds, count) {
            let result = whole.result().err().unwrap_or_else(|| device.driver.planned_result("VkBindImageMemoryInfo"));
            if let Some(status) = find::<vk::BindMemoryStatusKHR>(bind.p_next).and_then(|s| s.p_result.as_mut()) {
                *status = result;
            }
            overall = result.result().err().unwrap_or(overall);
        }
    }
    overall
}
