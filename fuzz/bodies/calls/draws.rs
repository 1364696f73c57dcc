//! Graphics pipelines, their dynamic state and their sets, and draws with them.

use std::ffi::c_void;

use ash::vk::{self, DynamicState, Handle, StructureType as S};

use super::chain::chain;
use super::{Device, Input, Objects, Profile};
use crate::support::Chain;
use crate::support::descriptors::stage;

const GRAPHICS: vk::PipelineBindPoint = vk::PipelineBindPoint::GRAPHICS;
const DYNAMIC_STATES: [DynamicState; 3] = [
    DynamicState::COLOR_BLEND_ENABLE_EXT,
    DynamicState::RASTERIZATION_SAMPLES_EXT,
    DynamicState::RASTERIZER_DISCARD_ENABLE,
];

fn samples(input: &mut Input) -> vk::SampleCountFlags {
    vk::SampleCountFlags::from_raw(input.word(1))
}

fn formats(input: &mut Input, objects: &Objects) -> vk::PipelineRenderingCreateInfo<'static> {
    let (color_attachment_count, colors) = input.array(|input| input.format(objects.format));
    vk::PipelineRenderingCreateInfo {
        color_attachment_count,
        p_color_attachment_formats: colors,
        depth_attachment_format: input.format(vk::Format::UNDEFINED),
        stencil_attachment_format: input.format(vk::Format::UNDEFINED),
        ..Default::default()
    }
}

fn layout(device: &Device, input: &mut Input, objects: &Objects) -> vk::PipelineLayout {
    let (set_layout_count, sets) = input.array(|input| input.handle(&objects.set_layouts));
    let (push_constant_range_count, ranges) = input.array(|input| vk::PushConstantRange {
        stage_flags: vk::ShaderStageFlags::from_raw(input.word(1)),
        offset: input.word(0),
        size: input.word(4),
    });
    let info = vk::PipelineLayoutCreateInfo {
        p_next: chain(input, objects, &[S::APPLICATION_INFO]),
        flags: vk::PipelineLayoutCreateFlags::from_raw(input.word(0)),
        set_layout_count,
        p_set_layouts: sets,
        push_constant_range_count,
        p_push_constant_ranges: ranges,
        ..Default::default()
    };
    // SAFETY: the input keeps what the info points to.
    unsafe { device.rig.device.create_pipeline_layout(&info, None) }.expect("the fake makes any layout")
}

fn pipeline(
    device: &Device,
    input: &mut Input,
    objects: &Objects,
    layout: vk::PipelineLayout,
    earlier: &[vk::Pipeline],
) -> vk::Pipeline {
    let mut chain = Chain::new().with(formats(input, objects));
    let extras = input.byte();
    if extras & 1 != 0 {
        let subsets = vk::GraphicsPipelineLibraryFlagsEXT::from_raw(input.word(8));
        chain.push(vk::GraphicsPipelineLibraryCreateInfoEXT::default().flags(subsets));
    }
    if extras & 2 != 0 {
        let (library_count, libraries) = input.array(|input| input.handle(earlier));
        chain.push(vk::PipelineLibraryCreateInfoKHR { library_count, p_libraries: libraries, ..Default::default() });
    }
    if extras & 4 != 0 {
        chain.push(vk::ExternalFormatANDROID::default().external_format(input.wide(0)));
    }
    let known = DYNAMIC_STATES.map(DynamicState::as_raw);
    let (dynamic_state_count, states) = input.array(|input| DynamicState::from_raw(input.among(&known)));
    let dynamic =
        vk::PipelineDynamicStateCreateInfo { dynamic_state_count, p_dynamic_states: states, ..Default::default() };
    // The layer takes a pipeline's shaders as they come, so the compute shader serves.
    let stages = [stage(vk::ShaderStageFlags::COMPUTE, device.shader)];
    let info = vk::GraphicsPipelineCreateInfo {
        p_next: chain.head(),
        flags: vk::PipelineCreateFlags::from_raw(input.word(0)),
        p_rasterization_state: input.optional(|input| vk::PipelineRasterizationStateCreateInfo {
            rasterizer_discard_enable: input.word(0),
            ..Default::default()
        }),
        p_multisample_state: input
            .optional(|input| vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(samples(input))),
        render_pass: vk::RenderPass::from_raw(input.wide(0)),
        ..Default::default()
    };
    let info = info.stages(&stages).dynamic_state(&dynamic).layout(layout);
    // SAFETY: the input and the locals keep what the info points to.
    let made = unsafe { device.rig.device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None) };
    made.expect("the fake makes any pipeline")[0]
}

fn inherit(device: &Device, input: &mut Input, objects: &Objects) {
    let formats = formats(input, objects);
    let rendering = vk::CommandBufferInheritanceRenderingInfo {
        p_next: chain(input, objects, &[S::EXTERNAL_FORMAT_ANDROID]),
        color_attachment_count: formats.color_attachment_count,
        p_color_attachment_formats: formats.p_color_attachment_formats,
        depth_attachment_format: formats.depth_attachment_format,
        rasterization_samples: samples(input),
        ..Default::default()
    };
    let inheritance = vk::CommandBufferInheritanceInfo { p_next: (&raw const rendering).cast(), ..Default::default() };
    let flags = vk::CommandBufferUsageFlags::from_raw(input.word(2));
    let info = vk::CommandBufferBeginInfo::default().flags(flags);
    let info = if input.byte() < 240 { info.inheritance_info(&inheritance) } else { info };
    // SAFETY: the input and the locals keep what the info points to.
    _ = unsafe { device.rig.device.begin_command_buffer(device.inheriting, &info) };
}

/// One of the commands that only extensions have.
fn extended(device: &Device, input: &mut Input, commands: vk::CommandBuffer, layout: vk::PipelineLayout) {
    type WithInfo = unsafe extern "system" fn(vk::CommandBuffer, *const c_void);
    let (rig, point) = (&device.rig, vk::PipelineBindPoint::from_raw(input.among(&[0, 1])));
    let stages = vk::ShaderStageFlags::from_raw(input.word(1));
    // SAFETY: the types are the commands', and the input keeps what the pointers lead to.
    unsafe {
        let with_info = |name, info: *const c_void| rig.command::<WithInfo>(name)(commands, info);
        match input.byte() % 9 {
            0 => {
                let (first, (count, enables)) = (input.word(0), input.array(|input| input.word(1)));
                let set = rig.command::<vk::PFN_vkCmdSetColorBlendEnableEXT>("vkCmdSetColorBlendEnableEXT");
                set(commands, first, count, enables);
            }
            1 => {
                let set = rig.command::<vk::PFN_vkCmdSetRasterizationSamplesEXT>("vkCmdSetRasterizationSamplesEXT");
                set(commands, samples(input));
            }
            2 => with_info("vkCmdBeginCustomResolveEXT", std::ptr::null()),
            3 => with_info("vkCmdBindResourceHeapEXT", std::ptr::null()),
            4 => with_info("vkCmdBindSamplerHeapEXT", std::ptr::null()),
            5 => {
                let info = input.optional(|_| vk::SetDescriptorBufferOffsetsInfoEXT::default().stage_flags(stages));
                with_info("vkCmdSetDescriptorBufferOffsets2EXT", info.cast());
            }
            6 => {
                let info = vk::BindDescriptorBufferEmbeddedSamplersInfoEXT::default().stage_flags(stages);
                with_info("vkCmdBindDescriptorBufferEmbeddedSamplers2EXT", input.optional(|_| info).cast());
            }
            7 => {
                let name = "vkCmdBindDescriptorBufferEmbeddedSamplersEXT";
                let bind = rig.command::<vk::PFN_vkCmdBindDescriptorBufferEmbeddedSamplersEXT>(name);
                bind(commands, point, layout, input.word(0));
            }
            _ => {
                let set =
                    rig.command::<vk::PFN_vkCmdSetDescriptorBufferOffsetsEXT>("vkCmdSetDescriptorBufferOffsetsEXT");
                set(commands, point, layout, input.word(0), input.word(0), std::ptr::null(), std::ptr::null());
            }
        }
    }
}

/// Draws in whatever pass the round has begun, or in a secondary command buffer.
pub fn draw(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (vulkan, is_secondary) = (&device.rig.device, input.byte() % 2 == 1);
    let commands = if is_secondary { device.inheriting } else { device.commands };
    if is_secondary {
        inherit(device, input, objects);
    }
    let (mut layouts, mut pipelines) = (Vec::new(), Vec::new());
    for _ in 0..=input.byte() % 3 {
        layouts.push(layout(device, input, objects));
        let layout = input.handle(&layouts);
        pipelines.push(pipeline(device, input, objects, layout, &pipelines));
        let (first, (count, sets)) = (input.word(0), input.array(|input| input.handle(&objects.sets)));
        // SAFETY: the input keeps the array, and the fake takes any handle.
        unsafe {
            vulkan.cmd_bind_pipeline(commands, GRAPHICS, input.handle(&pipelines));
            let bind = vulkan.fp_v1_0().cmd_bind_descriptor_sets;
            bind(commands, GRAPHICS, input.handle(&layouts), first, count, sets, 0, std::ptr::null());
            if matches!(device.profile, Profile::Everything | Profile::NoFeatures) {
                extended(device, input, commands, layout);
            }
            if input.byte() >= 200 {
                vulkan.cmd_next_subpass(commands, vk::SubpassContents::INLINE);
            }
            vulkan.cmd_draw(commands, 3, 1, 0, 0);
        }
    }
    // SAFETY: each is destroyed once.
    unsafe {
        pipelines.into_iter().for_each(|made| vulkan.destroy_pipeline(made, None));
        layouts.into_iter().for_each(|made| vulkan.destroy_pipeline_layout(made, None));
    }
}
