//! Queries of an image's subresource layout and memory requirements.

use ash::vk;

use super::{Device, Input, Objects};

pub fn layout(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (rig, image) = (&device.rig, input.handle(&objects.images));
    let subresource = vk::ImageSubresource {
        aspect_mask: input.aspects(objects.format),
        mip_level: input.word(0),
        array_layer: input.word(0),
    };
    // SAFETY: the structs are locals.
    unsafe {
        if device.profile.has_extensions() && input.byte() % 2 == 1 {
            let commands = ash::khr::maintenance5::Device::new(&rig.instance, &rig.device);
            let subresource = vk::ImageSubresource2KHR::default().image_subresource(subresource);
            commands.get_image_subresource_layout2(image, &subresource, &mut Default::default());
        } else {
            _ = rig.device.get_image_subresource_layout(image, subresource);
        }
    }
}

pub fn requirements(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (device, image) = (&device.rig.device, input.handle(&objects.images));
    // SAFETY: the input keeps the chain, which has an end, since the fake follows it.
    unsafe {
        if input.byte() % 2 == 1 {
            _ = device.get_image_memory_requirements(image);
        } else {
            let plane = input.optional(|input| {
                vk::ImagePlaneMemoryRequirementsInfo::default().plane_aspect(input.aspects(objects.format))
            });
            let info = vk::ImageMemoryRequirementsInfo2 { p_next: plane.cast(), image, ..Default::default() };
            device.get_image_memory_requirements2(&info, &mut Default::default());
        }
    }
}
