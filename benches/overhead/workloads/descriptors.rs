//! Writing image descriptors, and the sets that other workloads bind.

use ash::vk::{self, DescriptorType as Type, Format, ImageUsageFlags as Usage};

use super::{Workload, on_one_thread};
use crate::gpu::{Gpu, texture_info};

pub const WRITE: Workload = Workload {
    name: "descriptors",
    operation: "write an image descriptor",
    prepare: |gpu| {
        let sets = Sets::new(gpu, 128, None).sets;
        // The counts share no factor, so a write always changes its descriptor.
        let (textures, mut next) = (textures(gpu, 511), 0);
        on_one_thread(move || {
            write(gpu, sets[next % sets.len()], TEXTURES, &[textures[next % textures.len()]]);
            next += 1;
        })
    },
};

/// A binding's number and type.
type Binding = (u32, Type);

pub const OUTPUT: Binding = (0, Type::STORAGE_IMAGE);
pub const TEXTURES: Binding = (1, Type::COMBINED_IMAGE_SAMPLER);

/// Sets that live as long as the device, each with an output image and textures.
pub struct Sets {
    pub layout: vk::DescriptorSetLayout,
    pub sets: Vec<vk::DescriptorSet>,
}

impl Sets {
    /// With `bindless`, a set has that many textures, partially bound and update-after-bind. Otherwise it has one.
    pub fn new(gpu: &Gpu, count: u32, bindless: Option<u32>) -> Self {
        let bindings = [(OUTPUT, 1), (TEXTURES, bindless.unwrap_or(1))].map(|((number, kind), length)| {
            vk::DescriptorSetLayoutBinding::default()
                .binding(number)
                .descriptor_type(kind)
                .descriptor_count(length)
                .stage_flags(vk::ShaderStageFlags::COMPUTE)
        });
        let sizes = bindings.map(|binding| vk::DescriptorPoolSize {
            ty: binding.descriptor_type,
            descriptor_count: count * binding.descriptor_count,
        });
        let flags = [
            Default::default(),
            vk::DescriptorBindingFlags::PARTIALLY_BOUND | vk::DescriptorBindingFlags::UPDATE_AFTER_BIND,
        ];
        let mut flags = vk::DescriptorSetLayoutBindingFlagsCreateInfo::default().binding_flags(&flags);
        let mut layout_info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
        let mut pool_info = vk::DescriptorPoolCreateInfo::default().max_sets(count).pool_sizes(&sizes);
        if bindless.is_some() {
            layout_info =
                layout_info.flags(vk::DescriptorSetLayoutCreateFlags::UPDATE_AFTER_BIND_POOL).push_next(&mut flags);
            pool_info.flags = vk::DescriptorPoolCreateFlags::UPDATE_AFTER_BIND;
        }
        // SAFETY: the infos are valid, and each object is destroyed once.
        unsafe {
            let layout = gpu.device.create_descriptor_set_layout(&layout_info, None).unwrap();
            let pool = gpu.device.create_descriptor_pool(&pool_info, None).unwrap();
            gpu.defer(move |device| {
                device.destroy_descriptor_pool(pool, None);
                device.destroy_descriptor_set_layout(layout, None);
            });
            let layouts = vec![layout; count as usize];
            let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&layouts);
            Self { layout, sets: gpu.device.allocate_descriptor_sets(&info).unwrap() }
        }
    }
}

/// Views of new images, with a linear sampler. They can be outputs too.
pub fn textures(gpu: &Gpu, count: usize) -> Vec<vk::DescriptorImageInfo> {
    let sampler_info = vk::SamplerCreateInfo::default().mag_filter(vk::Filter::LINEAR).min_filter(vk::Filter::LINEAR);
    // SAFETY: the info is valid.
    let sampler = unsafe { gpu.device.create_sampler(&sampler_info, None) }.unwrap();
    // SAFETY: this is its only destruction.
    gpu.defer(move |device| unsafe { device.destroy_sampler(sampler, None) });
    let image = texture_info(Format::R8G8B8A8_UNORM).usage(Usage::SAMPLED | Usage::STORAGE);
    let texture =
        |_| vk::DescriptorImageInfo { sampler, image_view: gpu.view(&image), image_layout: vk::ImageLayout::GENERAL };
    (0..count).map(texture).collect()
}

pub fn write(gpu: &Gpu, set: vk::DescriptorSet, (binding, kind): Binding, images: &[vk::DescriptorImageInfo]) {
    let write =
        vk::WriteDescriptorSet::default().dst_set(set).dst_binding(binding).descriptor_type(kind).image_info(images);
    // SAFETY: the binding has room for the images, and no work is pending.
    unsafe { gpu.device.update_descriptor_sets(&[write], &[]) };
}
