//! Memory, requirements and binding.

use ash::vk::{self, Handle};

use super::Ignored;
use crate::support::fake::driver::Device;
use crate::support::fake::pointers::{answer_chain, find, slice};
use crate::support::fake::routing::command_table;

command_table! {
    Device "vkAllocateMemory" Core(0) => allocate;
    Device "vkFreeMemory" Core(0) => free;
    Device "vkGetImageMemoryRequirements" Core(0) => requirements;
    Device "vkGetImageMemoryRequirements2" Core(1) => requirements2;
    Device "vkGetImageMemoryRequirements2KHR" Extension("VK_KHR_get_memory_requirements2") => requirements2;
    Device "vkBindImageMemory" Core(0) => bind;
    Device "vkBindImageMemory2" Core(1) => bind2;
    Device "vkBindImageMemory2KHR" Extension("VK_KHR_bind_memory2") => bind2;
}

extern "system" fn allocate(device: Device, _: Ignored, _: Ignored, out: Option<&mut vk::DeviceMemory>) -> vk::Result {
    device.create("vkAllocateMemory", out)
}

extern "system" fn free(device: Device, memory: vk::DeviceMemory, _: Ignored) {
    device.destroy("vkFreeMemory", memory);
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
    device.driver.log("vkGetImageMemoryRequirements2", info.image.as_raw());
    out.memory_requirements = device.driver.script.memory_requirements;
    // SAFETY: the chain is the caller's output.
    unsafe { answer_chain(&device.driver.script, out.p_next) };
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
