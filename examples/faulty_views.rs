//! Two mistakes with image views, in a Rust program that knows nothing of the layer:
//!
//! ```sh
//! cargo build --bins --example faulty_views
//! target/debug/viewfinder run -- target/debug/examples/faulty_views
//! ```

use std::error::Error;

use ash::prelude::VkResult;
use ash::{Device, Entry, vk};

const FORMAT: vk::Format = vk::Format::R8G8B8A8_UNORM;

/// The layer lets invalid calls through, so each view stays within its image and none is ever used.
fn make_views(device: &Device) -> VkResult<()> {
    let image_info = vk::ImageCreateInfo::default()
        .image_type(vk::ImageType::TYPE_2D)
        .format(FORMAT)
        .extent(vk::Extent3D { width: 256, height: 256, depth: 1 })
        .mip_levels(1)
        .array_layers(6)
        .samples(vk::SampleCountFlags::TYPE_1)
        .usage(vk::ImageUsageFlags::SAMPLED);
    let range = vk::ImageSubresourceRange::default().aspect_mask(vk::ImageAspectFlags::COLOR).level_count(1);
    // SAFETY: each handle is this device's, and is used only while it lives.
    unsafe {
        let sky = device.create_image(&image_info, None)?;
        let needs = device.get_image_memory_requirements(sky);
        let memory_info = vk::MemoryAllocateInfo::default()
            .allocation_size(needs.size)
            .memory_type_index(needs.memory_type_bits.trailing_zeros());
        let memory = device.allocate_memory(&memory_info, None)?;
        device.bind_image_memory(sky, memory, 0)?;
        let info = vk::ImageViewCreateInfo::default().image(sky).format(FORMAT).subresource_range(range.layer_count(6));

        // 1. The image has six square layers, but lacks the flag that allows cube views.
        let cube = device.create_image_view(&info.view_type(vk::ImageViewType::CUBE), None)?;
        device.destroy_image_view(cube, None);

        // 2. This view is valid, but is never destroyed.
        device.create_image_view(&info.view_type(vk::ImageViewType::TYPE_2D_ARRAY), None)?;

        device.destroy_image(sky, None);
        device.free_memory(memory, None);
    }
    Ok(())
}

pub fn main() -> Result<(), Box<dyn Error>> {
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
    // SAFETY: the symbol has this type, and the loader, the instance and the device each outlive their use.
    unsafe {
        let loader = libloading::Library::new("libvulkan.so.1")?;
        let get_instance_proc_addr = *loader.get(b"vkGetInstanceProcAddr\0")?;
        let entry = Entry::from_static_fn(ash::StaticFn { get_instance_proc_addr });
        let instance = entry.create_instance(&vk::InstanceCreateInfo::default(), None)?;
        let gpu = *instance.enumerate_physical_devices()?.first().ok_or("there is no Vulkan device")?;
        let device = instance.create_device(gpu, &vk::DeviceCreateInfo::default().queue_create_infos(&queues), None)?;
        make_views(&device)?;
        device.destroy_device(None);
        instance.destroy_instance(None);
    }
    Ok(())
}
