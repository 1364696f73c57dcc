//! Devices, queues and command buffers.

use std::sync::Arc;

use ash::vk::{self, Handle};

use super::Ignored;
use crate::support::fake::driver::{Device, DeviceState, Dispatchable, Instance};
use crate::support::fake::pointers::{slice, strings};
use crate::support::fake::routing::{command_table, device_proc_addr};

command_table! {
    Instance "vkCreateDevice" Core(0) => create;
    Device "vkGetDeviceProcAddr" Core(0) => device_proc_addr;
    Device "vkDestroyDevice" Core(0) => destroy;
    Device "vkDeviceWaitIdle" Core(0) => logged!("vkDeviceWaitIdle");
    Device "vkGetDeviceQueue" Core(0) => queue;
    Device "vkCreateCommandPool" Core(0) => create!("vkCreateCommandPool");
    Device "vkDestroyCommandPool" Core(0) => destroy_pool;
    Device "vkAllocateCommandBuffers" Core(0) => allocate_buffers;
    Device "vkFreeCommandBuffers" Core(0) => free_buffers;
}

extern "system" fn create(
    parent: Instance,
    info: &vk::DeviceCreateInfo,
    _: Ignored,
    out: &mut vk::Device,
) -> vk::Result {
    // SAFETY: the array is as long as its count.
    let mut extensions = unsafe { strings(info.pp_enabled_extension_names, info.enabled_extension_count) };
    extensions.extend_from_slice(&parent.extensions);
    let (driver, minor_in_force) = (parent.driver.clone(), parent.minor_in_force());
    let state = DeviceState { driver, minor_in_force, extensions, objects: Default::default() };
    parent.driver.attempt("vkCreateDevice", 0, || *out = Dispatchable::create(Arc::new(state)))
}

extern "system" fn destroy(handle: vk::Device, _: Ignored) {
    // SAFETY: the handle is null or ours, and neither it nor its children are used again.
    unsafe {
        let Some(device) = std::mem::transmute::<vk::Device, Option<Device>>(handle) else { return };
        device.driver.log("vkDestroyDevice", handle.as_raw());
        let objects = std::mem::take(&mut *device.objects.lock());
        objects.queues.into_values().for_each(|queue| Dispatchable::<DeviceState>::destroy(queue));
        objects.command_buffers.into_keys().for_each(|buffer| Dispatchable::<DeviceState>::destroy(buffer));
        Dispatchable::<DeviceState>::destroy(handle);
    }
}

extern "system" fn queue(device: Device, family: u32, index: u32, out: &mut vk::Queue) {
    device.driver.log("vkGetDeviceQueue", 0);
    *out = *device.objects.lock().queues.entry((family, index)).or_insert_with(|| device.child());
}

extern "system" fn destroy_pool(device: Device, pool: vk::CommandPool, _: Ignored) {
    release_buffers(device, |_, owner| owner == pool);
    device.destroy("vkDestroyCommandPool", pool);
}

extern "system" fn allocate_buffers(
    device: Device,
    info: &vk::CommandBufferAllocateInfo,
    out: *mut vk::CommandBuffer,
) -> vk::Result {
    device.driver.attempt("vkAllocateCommandBuffers", info.command_pool.as_raw(), || {
        for index in 0..info.command_buffer_count as usize {
            let buffer = device.child();
            device.objects.lock().command_buffers.insert(buffer, info.command_pool);
            // SAFETY: the array is as long as its count.
            unsafe { out.add(index).write(buffer) };
        }
    })
}

extern "system" fn free_buffers(device: Device, pool: vk::CommandPool, count: u32, buffers: *const vk::CommandBuffer) {
    device.driver.log("vkFreeCommandBuffers", pool.as_raw());
    // SAFETY: the array is as long as its count.
    let buffers = unsafe { slice(buffers, count) };
    release_buffers(device, |buffer, _| buffers.contains(&buffer));
}

fn release_buffers(device: Device, chosen: impl Fn(vk::CommandBuffer, vk::CommandPool) -> bool) {
    for (buffer, _) in device.objects.lock().command_buffers.extract_if(|&buffer, &mut pool| chosen(buffer, pool)) {
        // SAFETY: the buffer was in the device's list, and has just left it.
        unsafe { Dispatchable::<DeviceState>::destroy(buffer) };
    }
}
