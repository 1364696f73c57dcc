//! Samplers, set layouts, writes, copies, templates and pushes, and dispatches that read them.

use std::ffi::c_void;
use std::ptr::null;

use ash::vk::{self, StructureType as S};

use super::chain::chain;
use super::{Device, Input, Objects, Profile};
use crate::support::descriptors::stage;

/// Uses the array that an input of zeros lays out and fills, and a binding that it does not.
pub const SHADER: &str = "
    layout(binding = 0) uniform sampler2D textures[2];
    layout(binding = 1, rgba8) uniform image2D target;
    void main() { imageStore(target, ivec2(0), textureLod(textures[0], vec2(0), 0) + textureLod(textures[1], vec2(0), 0)); }";

const COMPUTE: vk::PipelineBindPoint = vk::PipelineBindPoint::COMPUTE;

/// How many image infos a template's data holds.
const TEMPLATE_INFOS: usize = 4;

fn kind(input: &mut Input) -> vk::DescriptorType {
    vk::DescriptorType::from_raw(input.among(&[1, 0, 2, 3, 6, 10, 1_000_138_000, 1_000_351_000, 1_000_440_000]))
}

fn image_info(input: &mut Input, objects: &Objects) -> vk::DescriptorImageInfo {
    vk::DescriptorImageInfo {
        sampler: input.handle(&objects.samplers),
        image_view: input.handle(&objects.views),
        image_layout: input.layout(),
    }
}

pub fn sampler(device: &Device, input: &mut Input, objects: &mut Objects) {
    let info = vk::SamplerCreateInfo {
        p_next: chain(input, objects, &[S::SAMPLER_YCBCR_CONVERSION_INFO, S::SAMPLER_REDUCTION_MODE_CREATE_INFO]),
        mag_filter: vk::Filter::from_raw(input.among(&[0, 1])),
        unnormalized_coordinates: input.word(0),
        ..Default::default()
    };
    // SAFETY: the input keeps what the info points to.
    objects.samplers.extend(unsafe { device.rig.device.create_sampler(&info, None) });
}

/// A layout, and a set of it.
pub fn set(device: &Device, input: &mut Input, objects: &mut Objects) {
    let mut numbers = 0..;
    let (binding_count, bindings) = input.array(|input| {
        let (descriptor_count, samplers) = match input.byte() {
            ..192 => (input.word(2), null()),
            _ => {
                let (count, samplers) = input.array(|input| input.handle(&objects.samplers));
                (count, samplers.cast_const())
            }
        };
        vk::DescriptorSetLayoutBinding {
            binding: input.word(numbers.next().unwrap_or(0)),
            descriptor_type: kind(input),
            descriptor_count,
            stage_flags: vk::ShaderStageFlags::ALL,
            p_immutable_samplers: samplers,
            ..Default::default()
        }
    });
    let info = vk::DescriptorSetLayoutCreateInfo {
        p_next: chain(input, objects, &[S::DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO]),
        flags: vk::DescriptorSetLayoutCreateFlags::from_raw(input.word(0)),
        binding_count,
        p_bindings: bindings,
        ..Default::default()
    };
    // SAFETY: the input keeps what the infos point to.
    unsafe {
        objects.set_layouts.extend(device.rig.device.create_descriptor_set_layout(&info, None));
        let layouts = [input.handle(&objects.set_layouts)];
        let mut info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(device.pool).set_layouts(&layouts);
        info.p_next = chain(input, objects, &[S::DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO]);
        objects.sets.extend(device.rig.device.allocate_descriptor_sets(&info).unwrap_or_default());
    }
}

fn writes(input: &mut Input, objects: &Objects) -> (u32, *mut vk::WriteDescriptorSet<'static>) {
    input.array(|input| {
        let (descriptor_count, infos) = input.array(|input| image_info(input, objects));
        vk::WriteDescriptorSet {
            p_next: chain(input, objects, &[S::MEMORY_BARRIER]),
            dst_set: input.handle(&objects.sets),
            dst_binding: input.word(0),
            dst_array_element: input.word(0),
            descriptor_count,
            descriptor_type: kind(input),
            p_image_info: infos,
            ..Default::default()
        }
    })
}

pub fn update(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (write_count, writes) = writes(input, objects);
    let (copy_count, copies) = input.array(|input| vk::CopyDescriptorSet {
        src_set: input.handle(&objects.sets),
        src_binding: input.word(0),
        src_array_element: input.word(0),
        dst_set: input.handle(&objects.sets),
        dst_binding: input.word(0),
        dst_array_element: input.word(1),
        descriptor_count: input.word(1),
        ..Default::default()
    });
    let device = &device.rig.device;
    // SAFETY: the input keeps what the arrays point to.
    unsafe { (device.fp_v1_0().update_descriptor_sets)(device.handle(), write_count, writes, copy_count, copies) }
}

/// Hands `apply` a template and its data, which is null if an entry reaches past its end. `usual` gives the template's
/// type, and where it pushes to.
fn with_template(
    device: &Device,
    input: &mut Input,
    objects: &Objects,
    usual: vk::DescriptorUpdateTemplateCreateInfo,
    apply: impl FnOnce(vk::DescriptorUpdateTemplate, *const c_void),
) {
    const SIZE: usize = size_of::<vk::DescriptorImageInfo>();
    let mut fits = true;
    let (descriptor_update_entry_count, entries) = input.array(|input| {
        let entry = vk::DescriptorUpdateTemplateEntry {
            dst_binding: input.word(0),
            dst_array_element: input.word(0),
            descriptor_count: input.word(1),
            descriptor_type: kind(input),
            offset: input.wide(0) as usize,
            stride: input.wide(SIZE as u64) as usize,
        };
        let last = entry.stride.saturating_mul(entry.descriptor_count.saturating_sub(1) as usize);
        fits &= last.saturating_add(entry.offset) <= (TEMPLATE_INFOS - 1) * SIZE;
        entry
    });
    let info = vk::DescriptorUpdateTemplateCreateInfo {
        descriptor_update_entry_count,
        p_descriptor_update_entries: entries,
        template_type: vk::DescriptorUpdateTemplateType::from_raw(input.among(&[usual.template_type.as_raw(), 0, 1])),
        descriptor_set_layout: input.handle(&objects.set_layouts),
        ..usual
    };
    // As words, so that an odd offset meets no padding.
    let data = [(); TEMPLATE_INFOS].map(|()| {
        let info = image_info(input, objects);
        [vk::Handle::as_raw(info.sampler), vk::Handle::as_raw(info.image_view), info.image_layout.as_raw() as u64]
    });
    let (device, data) = (&device.rig.device, if fits { data.as_ptr().cast() } else { null() });
    // SAFETY: the input keeps the entries, and the data is null or holds all that they name.
    unsafe {
        if let Ok(template) = device.create_descriptor_update_template(&info, None) {
            apply(template, data);
            device.destroy_descriptor_update_template(template, None);
        }
    }
}

pub fn template(device: &Device, input: &mut Input, objects: &mut Objects) {
    let set = input.handle(&objects.sets);
    // SAFETY: the data is null or holds all that the template names.
    let update = |template, data| unsafe { device.rig.device.update_descriptor_set_with_template(set, template, data) };
    with_template(device, input, objects, Default::default(), update);
}

/// Dispatches with the descriptors that `bind` gives to a new pipeline layout.
fn dispatch_after(
    device: &Device,
    input: &mut Input,
    objects: &Objects,
    bind: impl FnOnce(&mut Input, vk::PipelineLayout),
) {
    let (set_layout_count, set_layouts) = input.array(|input| input.handle(&objects.set_layouts));
    let info = vk::PipelineLayoutCreateInfo { set_layout_count, p_set_layouts: set_layouts, ..Default::default() };
    let (commands, stage) = (device.commands, stage(vk::ShaderStageFlags::COMPUTE, device.shader));
    let device = &device.rig.device;
    // SAFETY: the input keeps the array, and the command buffer is recording.
    unsafe {
        let layout = device.create_pipeline_layout(&info, None).expect("the fake makes any layout");
        let info = vk::ComputePipelineCreateInfo::default().stage(stage).layout(layout);
        let pipelines = device.create_compute_pipelines(vk::PipelineCache::null(), &[info], None);
        let pipeline = pipelines.expect("the fake makes any pipeline")[0];
        device.cmd_bind_pipeline(commands, COMPUTE, pipeline);
        bind(input, layout);
        device.cmd_dispatch(commands, 1, 1, 1);
        device.destroy_pipeline(pipeline, None);
        device.destroy_pipeline_layout(layout, None);
    }
}

pub fn dispatch(device: &Device, input: &mut Input, objects: &mut Objects) {
    dispatch_after(device, input, objects, |input, layout| {
        let (first, (count, sets)) = (input.word(0), input.array(|input| input.handle(&objects.sets)));
        let bind = device.rig.device.fp_v1_0().cmd_bind_descriptor_sets;
        // SAFETY: the input keeps the array, and the command buffer is recording.
        unsafe { bind(device.commands, COMPUTE, layout, first, count, sets, 0, null()) }
    });
}

/// Up to four pushes, so that one can add to another, and a dispatch.
pub fn push(device: &Device, input: &mut Input, objects: &mut Objects) {
    // Only these have the extensions.
    if matches!(device.profile, Profile::Everything | Profile::NoFeatures) {
        dispatch_after(device, input, objects, |input, layout| {
            (0..=input.byte() % 4).for_each(|_| push_once(device, input, objects, layout));
        });
    }
}

fn push_once(device: &Device, input: &mut Input, objects: &Objects, layout: vk::PipelineLayout) {
    let (rig, commands) = (&device.rig, device.commands);
    let (way, layout, set) = (input.byte() % 4, input.handle(&[layout]), input.word(0));
    let point = vk::PipelineBindPoint::from_raw(input.among(&[COMPUTE.as_raw(), 0, 1_000_165_000]));
    let p_next = chain(input, objects, &[S::PIPELINE_LAYOUT_CREATE_INFO]);
    let usual = vk::DescriptorUpdateTemplateCreateInfo::default()
        .template_type(vk::DescriptorUpdateTemplateType::PUSH_DESCRIPTORS_KHR)
        .pipeline_bind_point(point)
        .pipeline_layout(layout)
        .set(set);
    // SAFETY: the types are the commands', the input keeps what the infos point to, and the command buffer is recording.
    unsafe {
        match way {
            0 => {
                let (count, writes) = writes(input, objects);
                let push = rig.command::<vk::PFN_vkCmdPushDescriptorSetKHR>("vkCmdPushDescriptorSetKHR");
                push(commands, point, layout, set, count, writes);
            }
            1 => {
                let stages = vk::ShaderStageFlags::from_raw(input.word(vk::ShaderStageFlags::COMPUTE.as_raw()));
                let mut info = vk::PushDescriptorSetInfoKHR::default().stage_flags(stages).layout(layout).set(set);
                let (count, writes) = writes(input, objects);
                (info.p_next, info.descriptor_write_count, info.p_descriptor_writes) = (p_next, count, writes);
                rig.command::<vk::PFN_vkCmdPushDescriptorSet2KHR>("vkCmdPushDescriptorSet2KHR")(commands, &info);
            }
            2 => with_template(device, input, objects, usual, |template, data| {
                let name = "vkCmdPushDescriptorSetWithTemplateKHR";
                rig.command::<vk::PFN_vkCmdPushDescriptorSetWithTemplateKHR>(name)(
                    commands, template, layout, set, data,
                );
            }),
            _ => with_template(device, input, objects, usual, |template, data| {
                let mut info = vk::PushDescriptorSetWithTemplateInfoKHR::default().layout(layout).set(set);
                (info.p_next, info.descriptor_update_template, info.p_data) = (p_next, template, data);
                let name = "vkCmdPushDescriptorSetWithTemplate2KHR";
                rig.command::<vk::PFN_vkCmdPushDescriptorSetWithTemplate2KHR>(name)(commands, &info);
            }),
        }
    }
}
