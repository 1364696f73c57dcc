//! Images, their memory, conversions and views.

use VkLayer_viewfinder::registry::chains;
use ash::vk::{self, StructureType as S};

use super::chain::{chain, extenders};
use super::{Device, Input, Objects, USAGE};

fn s_type(input: &mut Input, own: S) -> S {
    S::from_raw(input.among(&[own.as_raw()]))
}

fn components(input: &mut Input) -> vk::ComponentMapping {
    let [r, g, b, a] = [(); 4].map(|()| vk::ComponentSwizzle::from_raw(input.among(&[0, 1, 2, 3, 4, 5, 6])));
    vk::ComponentMapping { r, g, b, a }
}

pub fn image(device: &Device, input: &mut Input, objects: &mut Objects) {
    objects.format = input.format(vk::Format::R8G8B8A8_UNORM);
    let (queue_family_index_count, families) = input.array(|input| input.word(0));
    let info = vk::ImageCreateInfo {
        s_type: s_type(input, S::IMAGE_CREATE_INFO),
        p_next: chain(input, objects, &extenders(&chains::IMAGE_CREATE_INFO)),
        flags: vk::ImageCreateFlags::from_raw(input.word(0) | input.word(0)),
        image_type: vk::ImageType::from_raw(input.among(&[1, 0, 2])),
        format: objects.format,
        extent: vk::Extent3D { depth: input.word(1), ..input.extent().into() },
        mip_levels: input.word(1),
        array_layers: input.word(1),
        samples: vk::SampleCountFlags::from_raw(input.word(1)),
        tiling: vk::ImageTiling::from_raw(input.among(&[0, 1, 1_000_158_000])),
        usage: vk::ImageUsageFlags::from_raw(input.word(USAGE)),
        sharing_mode: vk::SharingMode::from_raw(input.among(&[0, 1])),
        queue_family_index_count,
        p_queue_family_indices: families,
        initial_layout: vk::ImageLayout::from_raw(input.among(&[0, 8, 1_000_620_000])),
        ..Default::default()
    };
    objects.images.extend(device.rig.create_image(&info));
}

pub fn memory(device: &Device, input: &mut Input, objects: &mut Objects) {
    let kinds = [
        S::MEMORY_DEDICATED_ALLOCATE_INFO,
        S::DEDICATED_ALLOCATION_MEMORY_ALLOCATE_INFO_NV,
        S::EXPORT_MEMORY_ALLOCATE_INFO,
        S::MEMORY_ALLOCATE_FLAGS_INFO,
        S::IMPORT_MEMORY_FD_INFO_KHR,
    ];
    let info = vk::MemoryAllocateInfo {
        p_next: chain(input, objects, &kinds),
        allocation_size: input.wide(1 << 20),
        memory_type_index: input.word(0),
        ..Default::default()
    };
    // SAFETY: the input keeps what the info points to.
    objects.memory.extend(unsafe { device.rig.device.allocate_memory(&info, None) });
}

pub fn bind(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (device, one_alone) = (&device.rig.device, input.byte() >= 192);
    let one = |input: &mut Input| vk::BindImageMemoryInfo {
        s_type: s_type(input, S::BIND_IMAGE_MEMORY_INFO),
        p_next: chain(input, objects, &extenders(&chains::BIND_IMAGE_MEMORY_INFO)),
        image: input.handle(&objects.images),
        memory: input.handle(&objects.memory),
        memory_offset: input.wide(0),
        ..Default::default()
    };
    // SAFETY: the input keeps what the infos point to.
    unsafe {
        if one_alone {
            let info = one(input);
            _ = device.bind_image_memory(info.image, info.memory, info.memory_offset);
        } else {
            let (count, infos) = input.array(one);
            _ = (device.fp_v1_1().bind_image_memory2)(device.handle(), count, infos);
        }
    }
}

pub fn conversion(device: &Device, input: &mut Input, objects: &mut Objects) {
    let info = vk::SamplerYcbcrConversionCreateInfo {
        s_type: s_type(input, S::SAMPLER_YCBCR_CONVERSION_CREATE_INFO),
        p_next: chain(input, objects, &extenders(&chains::SAMPLER_YCBCR_CONVERSION_CREATE_INFO)),
        format: input.format(objects.format),
        ycbcr_model: vk::SamplerYcbcrModelConversion::from_raw(input.among(&[0, 1, 2, 3, 4])),
        ycbcr_range: vk::SamplerYcbcrRange::from_raw(input.among(&[0, 1])),
        components: components(input),
        x_chroma_offset: vk::ChromaLocation::from_raw(input.among(&[0, 1])),
        y_chroma_offset: vk::ChromaLocation::from_raw(input.among(&[0, 1])),
        chroma_filter: vk::Filter::from_raw(input.among(&[0, 1, 1_000_015_000])),
        force_explicit_reconstruction: input.word(0),
        ..Default::default()
    };
    // SAFETY: the input keeps what the info points to.
    objects.conversions.extend(unsafe { device.rig.device.create_sampler_ycbcr_conversion(&info, None) });
}

pub fn view(device: &Device, input: &mut Input, objects: &mut Objects) {
    let info = vk::ImageViewCreateInfo {
        s_type: s_type(input, S::IMAGE_VIEW_CREATE_INFO),
        p_next: chain(input, objects, &extenders(&chains::IMAGE_VIEW_CREATE_INFO)),
        flags: vk::ImageViewCreateFlags::from_raw(input.word(0)),
        image: input.handle(&objects.images),
        view_type: vk::ImageViewType::from_raw(input.among(&[1, 0, 2, 3, 4, 5, 6])),
        format: input.format(objects.format),
        components: components(input),
        subresource_range: input.range(),
        ..Default::default()
    };
    objects.views.extend(device.rig.create_view(&info));
}

/// The handle stays among the objects, so later steps use it after its end.
pub fn destroy(device: &Device, input: &mut Input, objects: &mut Objects) {
    match input.byte() % 8 {
        1 => device.rig.destroy_view(input.handle(&objects.views)),
        2 => device.rig.destroy_image(input.handle(&objects.images)),
        3 => device.rig.free(input.handle(&objects.memory)),
        _ => {}
    }
}
