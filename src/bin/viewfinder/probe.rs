//! The small, valid Vulkan program that `viewfinder doctor` runs. It is a process of its own, as drivers can crash.

use std::ffi::{CStr, FromBytesUntilNulError};

use VkLayer_viewfinder::settings::LAYER_NAME;
use VkLayer_viewfinder::system::{self, LOADER_FILE};
use ash::prelude::VkResult;
use ash::{Entry, Instance, vk};
use libloading::Library;
use serde_json::{Value, json};

fn version(packed: u32) -> String {
    format!("{}.{}.{}", vk::api_version_major(packed), vk::api_version_minor(packed), vk::api_version_patch(packed))
}

fn name(text: Result<&CStr, FromBytesUntilNulError>) -> String {
    text.unwrap_or_default().to_string_lossy().into()
}

fn make_an_image(instance: &Instance, gpu: vk::PhysicalDevice) -> VkResult<()> {
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
    let image = vk::ImageCreateInfo::default()
        .image_type(vk::ImageType::TYPE_2D)
        .format(vk::Format::R8G8B8A8_UNORM)
        .extent(vk::Extent3D { width: 1, height: 1, depth: 1 })
        .mip_levels(1)
        .array_layers(1)
        .samples(vk::SampleCountFlags::TYPE_1)
        .usage(vk::ImageUsageFlags::SAMPLED);
    // SAFETY: every device has a first queue family and supports such an image, and both are destroyed in order.
    unsafe {
        let device = instance.create_device(gpu, &vk::DeviceCreateInfo::default().queue_create_infos(&queues), None)?;
        let made = device.create_image(&image, None).map(|image| device.destroy_image(image, None));
        device.destroy_device(None);
        made
    }
}

/// `libraries` gets those that the process has while its instance lives.
fn try_devices(entry: &Entry, libraries: &mut Vec<String>) -> VkResult<Vec<Value>> {
    // SAFETY: the instance is asked only about its own devices, and outlives their use.
    unsafe {
        let instance = entry.create_instance(&vk::InstanceCreateInfo::default(), None)?;
        libraries.extend(system::loaded_libraries().iter().map(|path| path.to_string_lossy().into_owned()));
        let describe = |gpu| {
            let properties = instance.get_physical_device_properties(gpu);
            let error = make_an_image(&instance, gpu).err().map(|error| format!("{error:?}"));
            json!({ "name": name(properties.device_name_as_c_str()), "version": version(properties.api_version), "error": error })
        };
        let devices = instance.enumerate_physical_devices().map(|gpus| gpus.into_iter().map(describe).collect());
        instance.destroy_instance(None);
        devices
    }
}

fn open_loader() -> Result<Entry, libloading::Error> {
    // SAFETY: the loader's initialisers have no preconditions, the symbol has this type, and the library stays loaded.
    unsafe {
        let library = Box::leak(Box::new(Library::new(LOADER_FILE)?));
        Ok(Entry::from_static_fn(ash::StaticFn { get_instance_proc_addr: *library.get(b"vkGetInstanceProcAddr\0")? }))
    }
}

/// Has `no_loader`, or else `loader`, `lists_layer`, `libraries` and one of `devices` and `error`.
pub fn report() -> Value {
    let entry = match open_loader() {
        Ok(entry) => entry,
        Err(error) => return json!({ "no_loader": error.to_string() }),
    };
    // SAFETY: neither query has preconditions.
    let (loader, layers) =
        unsafe { (entry.try_enumerate_instance_version(), entry.enumerate_instance_layer_properties()) };
    let mut libraries = Vec::new();
    let devices = try_devices(&entry, &mut libraries);
    json!({
        "loader": version(loader.ok().flatten().unwrap_or(vk::API_VERSION_1_0)),
        "lists_layer": layers.iter().flatten().any(|layer| layer.layer_name_as_c_str() == Ok(LAYER_NAME)),
        "libraries": libraries,
        "error": devices.as_ref().err().map(|error| format!("{error:?}")),
        "devices": devices.unwrap_or_default(),
    })
}
