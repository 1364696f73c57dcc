//! State that Vulkan ignores, and the extensions that lift a rule on attachments.

use VkLayer_viewfinder::registry::structs::CustomResolveCreateInfoEXT;
use ash::vk::{
    self, DynamicState, GraphicsPipelineLibraryFlagsEXT as Subsets, Handle, SampleCountFlags as Samples,
    TaggedStructure,
};

use super::{
    BGRA, BLENDS, INTEGERS, RGBA, WRONG_COLOR, WRONG_SAMPLES, check, device, draw_in, to_colors, with_dynamic,
};
use crate::support::drawing::{Draw, DrawRecorder};
use crate::support::{AREA, Backend, Chain, RawStruct, spirv};

const GRAPHICS: vk::PipelineBindPoint = vk::PipelineBindPoint::GRAPHICS;

fn wrong_color() -> Draw {
    to_colors(&[RGBA]).with(|draw| draw.pipeline.formats.colors[0] = BGRA)
}

fn wrong_samples() -> Draw {
    to_colors(&[RGBA]).with(|draw| draw.pipeline.samples = Samples::TYPE_4)
}

#[test]
fn only_static_discard_takes_a_pipelines_formats_away() {
    let rig = device(Backend::Fake).build();
    let recorder = DrawRecorder::new(&rig);
    for (wrong, rule) in [(wrong_color(), WRONG_COLOR), (wrong_samples(), WRONG_SAMPLES)] {
        for is_linked in [false, true] {
            let discarding = wrong.with(|draw| (draw.pipeline.discards, draw.pipeline.is_linked) = (true, is_linked));
            check(&recorder, &discarding, &[]);
            let dynamic = with_dynamic(&discarding, &[DynamicState::RASTERIZER_DISCARD_ENABLE]);
            check(&recorder, &dynamic, &[rule]);
            check(&recorder, &Draw { dynamic_discard: true, ..dynamic }, &[rule]);
        }
    }
}

#[test]
fn pointers_that_are_ignored_are_not_followed() {
    let rig = device(Backend::Fake).build();
    let recorder = DrawRecorder::new(&rig);
    let mut formats = vk::PipelineRenderingCreateInfo::default();
    (formats.color_attachment_count, formats.p_color_attachment_formats) = (1, std::ptr::dangling());
    let dangling = vk::GraphicsPipelineCreateInfo { p_multisample_state: std::ptr::dangling(), ..Default::default() };
    let discard = vk::PipelineRasterizationStateCreateInfo::default().rasterizer_discard_enable(true);
    let chain = Chain::new().with(formats);
    let part = |subsets| chain.clone().with(vk::GraphicsPipelineLibraryCreateInfoEXT::default().flags(subsets));
    let link = |libraries| vk::PipelineLibraryCreateInfoKHR::default().libraries(libraries);
    let library = dangling.flags(vk::PipelineCreateFlags::LIBRARY_KHR);
    let shaders = Subsets::PRE_RASTERIZATION_SHADERS | Subsets::FRAGMENT_SHADER;
    let [keeping, discarding] =
        [library, library.rasterization_state(&discard)].map(|info| [rig.graphics_pipeline(info, &part(shaders))]);
    for pipeline in [
        rig.graphics_pipeline(dangling.rasterization_state(&discard), &chain),
        rig.graphics_pipeline(dangling.render_pass(vk::RenderPass::from_raw(1)), &chain),
        rig.graphics_pipeline(dangling, &chain.clone().with(link(&keeping))),
        rig.graphics_pipeline(dangling, &part(Subsets::FRAGMENT_OUTPUT_INTERFACE).with(link(&discarding))),
    ] {
        let buffer = recorder.prepare(&to_colors(&[RGBA]));
        // SAFETY: the buffer is recording.
        unsafe { rig.device.cmd_bind_pipeline(buffer, GRAPHICS, pipeline) };
        draw_in(&recorder, buffer, &[]);
    }

    let (primary, continues) = (rig.recording(), vk::CommandBufferUsageFlags::RENDER_PASS_CONTINUE);
    let secondary = rig.recording_in(rig.command_pool(0), vk::CommandBufferLevel::SECONDARY);
    let info = vk::CommandBufferBeginInfo { p_inheritance_info: std::ptr::dangling(), ..Default::default() };
    // SAFETY: a primary command buffer has no inheritance info, and the fake reads none.
    rig.expect_silence(|| unsafe { rig.device.begin_command_buffer(primary, &info.flags(continues)) }).unwrap();
    let colors = [RGBA];
    let mut rendering = vk::CommandBufferInheritanceRenderingInfo::default().color_attachment_formats(&colors);
    let inheritance = vk::CommandBufferInheritanceInfo::default().push_next(&mut rendering);
    let in_pass = inheritance.render_pass(vk::RenderPass::from_raw(1));
    for info in [info.inheritance_info(&inheritance), info.inheritance_info(&in_pass).flags(continues)] {
        // SAFETY: the info points to locals.
        unsafe { rig.device.begin_command_buffer(secondary, &info) }.unwrap();
        recorder.bind(secondary, &wrong_color());
        draw_in(&recorder, secondary, &[]);
    }
}

#[test]
fn no_pipeline_is_held_to_an_inherited_value_that_no_view_has() {
    let rig = device(Backend::Fake).build();
    let (recorder, inherited) = (DrawRecorder::new(&rig), Draw { is_secondary: true, ..to_colors(&[RGBA]) });
    check(&recorder, &inherited.with(|draw| draw.attachments.colors[0] = vk::Format::from_raw(999)), &[]);
    for samples in [0, 3, 128].map(Samples::from_raw) {
        check(&recorder, &Draw { samples, ..inherited.clone() }, &[]);
    }
}

#[test]
fn a_pipeline_for_descriptor_buffers_has_formats_too() {
    let rig = device(Backend::Fake).extensions(&["VK_EXT_descriptor_buffer"]).build();
    let draw = wrong_color().with(|draw| draw.pipeline.flags = vk::PipelineCreateFlags::DESCRIPTOR_BUFFER_EXT);
    check(&DrawRecorder::new(&rig), &draw, &[WRONG_COLOR]);
}

#[test]
fn extensions_let_sample_counts_differ() {
    let rig = device(Backend::Fake).extensions(&["VK_AMD_mixed_attachment_samples"]).build();
    let (recorder, counts) = (DrawRecorder::new(&rig), vk::AttachmentSampleCountInfoAMD::default());
    check(&recorder, &wrong_samples(), &[WRONG_SAMPLES]);
    check(&recorder, &wrong_samples().with(|draw| draw.pipeline.chain.push(counts)), &[]);
    let dynamic = with_dynamic(&wrong_samples(), &[DynamicState::RASTERIZATION_SAMPLES_EXT]);
    check(&recorder, &Draw { dynamic_samples: Samples::TYPE_4, ..dynamic }, &[]);
    let buffer = recorder.inherit(&wrong_samples(), Chain::new().with(counts));
    recorder.bind(buffer, &wrong_samples());
    draw_in(&recorder, buffer, &[]);

    let feature = vk::PhysicalDeviceMultisampledRenderToSingleSampledFeaturesEXT::default();
    let builder = device(Backend::Fake).extensions(&["VK_EXT_multisampled_render_to_single_sampled"]);
    let rig = builder.features(feature.multisampled_render_to_single_sampled(true)).build();
    check(&DrawRecorder::new(&rig), &wrong_samples(), &[]);
}

#[test]
fn a_custom_resolve_lifts_the_sample_count_until_the_next_rendering() {
    let rig = device(Backend::Fake).extensions(&["VK_EXT_custom_resolve"]).build();
    let recorder = DrawRecorder::new(&rig);
    let buffer = recorder.prepare(&wrong_samples());
    draw_in(&recorder, buffer, &[WRONG_SAMPLES]);
    // SAFETY: this is the command's signature, and its info is optional.
    unsafe {
        rig.command::<unsafe extern "system" fn(vk::CommandBuffer, usize)>("vkCmdBeginCustomResolveEXT")(buffer, 0)
    };
    draw_in(&recorder, buffer, &[]);
    // SAFETY: the buffer is rendering.
    unsafe { rig.device.cmd_end_rendering(buffer) };
    recorder.begin_rendering(buffer, &wrong_samples());
    draw_in(&recorder, buffer, &[WRONG_SAMPLES]);

    for (resolves, rules) in [(vk::TRUE, &[][..]), (vk::FALSE, &[WRONG_SAMPLES])] {
        let resolve = RawStruct::new(CustomResolveCreateInfoEXT::STRUCTURE_TYPE.as_raw()).u32_at(0, resolves);
        let buffer = recorder.inherit(&wrong_samples(), Chain::new().with(resolve));
        recorder.bind(buffer, &wrong_samples());
        draw_in(&recorder, buffer, rules);
    }
}

#[test]
fn an_external_format_or_an_unknown_struct_leaves_the_colours_unjudged() {
    let rig = device(Backend::Fake).extensions(&["VK_ANDROID_external_format_resolve"]).build();
    let (recorder, external) = (DrawRecorder::new(&rig), vk::ExternalFormatANDROID::default());
    check(&recorder, &wrong_color().with(|draw| draw.pipeline.chain.push(external)), &[WRONG_COLOR]);
    for item in [RawStruct::of(external.external_format(7)), RawStruct::new(1_000_999_000)] {
        check(&recorder, &wrong_color().with(|draw| draw.pipeline.chain.push(item.clone())), &[]);
        let buffer = recorder.inherit(&wrong_color(), Chain::new().with(item));
        recorder.bind(buffer, &wrong_color());
        draw_in(&recorder, buffer, &[]);
    }

    // Such an attachment may have no view of its own. Whatever else is wrong with it here is no fault of the draw's.
    let mode = vk::ResolveModeFlags::EXTERNAL_FORMAT_DOWNSAMPLE_ANDROID;
    let (buffer, colors) = (recorder.restart(), [vk::RenderingAttachmentInfo::default().resolve_mode(mode)]);
    let info = vk::RenderingInfo::default().render_area(AREA).layer_count(1).color_attachments(&colors);
    rig.set_blocking(false);
    // SAFETY: the info points to a local.
    rig.capture(|| unsafe { rig.device.cmd_begin_rendering(buffer, &info) });
    recorder.bind(buffer, &wrong_color());
    draw_in(&recorder, buffer, &[]);
}

#[test]
fn shader_objects_are_held_to_blending_alone() {
    let rig = device(Backend::Fake).extensions(&["VK_EXT_shader_object"]).build();
    let (recorder, commands) =
        (DrawRecorder::new(&rig), ash::ext::shader_object::Device::new(&rig.instance, &rig.device));
    let (stage, code) = (vk::ShaderStageFlags::FRAGMENT, spirv::glsl("frag", "void main() {}"));
    let info = vk::ShaderCreateInfoEXT::default().stage(stage).name(c"main").code(bytemuck::cast_slice(&code));
    let buffer = recorder.prepare(&wrong_samples().with(|draw| draw.attachments.colors[0] = INTEGERS));
    // SAFETY: the buffer is recording, and the shader is destroyed once.
    unsafe {
        let shaders = commands.create_shaders(&[info.code_type(vk::ShaderCodeTypeEXT::SPIRV)], None).unwrap();
        commands.cmd_bind_shaders(buffer, &[stage], &shaders);
        draw_in(&recorder, buffer, &[]);
        recorder.set_blend(buffer, 0, true);
        for discards in [false, true, false] {
            rig.device.cmd_set_rasterizer_discard_enable(buffer, discards);
            draw_in(&recorder, buffer, (!discards).then_some(BLENDS).as_slice());
        }
        commands.cmd_bind_shaders(buffer, &[stage], &[vk::ShaderEXT::null()]);
        draw_in(&recorder, buffer, &[]);
        commands.destroy_shader(shaders[0], None);
    }
}
