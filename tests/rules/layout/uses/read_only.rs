//! A draw that writes depth or stencil while dynamic rendering has it read-only.
//!
//! Every `unsafe` call here passes live handles and structs that point to locals.

use ash::vk::{CompareOp, DynamicState, GraphicsPipelineLibraryFlagsEXT as Subsets, StencilOp};

use super::commands::{Image, draw, graphics};
use super::*;
use crate::help::follow_by_hand;
use crate::support::descriptors::stage;
use crate::support::{AREA, spirv};

type State = vk::PipelineDepthStencilStateCreateInfo<'static>;

const FORMAT: vk::Format = vk::Format::D32_SFLOAT_S8_UINT;
const DEPTH_RULE: &str = "VUID-vkCmdDraw-imageView-06172";
const STENCIL_RULE: &str = "VUID-vkCmdDraw-imageView-06173";
const DYNAMIC: [DynamicState; 6] = [
    DynamicState::DEPTH_TEST_ENABLE,
    DynamicState::DEPTH_WRITE_ENABLE,
    DynamicState::DEPTH_COMPARE_OP,
    DynamicState::STENCIL_TEST_ENABLE,
    DynamicState::STENCIL_OP,
    DynamicState::STENCIL_WRITE_MASK,
];

fn writing_depth() -> State {
    State::default().depth_test_enable(true).depth_write_enable(true).depth_compare_op(CompareOp::LESS)
}

fn writing_stencil() -> State {
    let face = vk::StencilOpState::default().compare_op(CompareOp::ALWAYS).pass_op(StencilOp::REPLACE).write_mask(0xff);
    State::default().stencil_test_enable(true).front(face).back(face)
}

fn with_faces(state: State, edit: impl Fn(vk::StencilOpState) -> vk::StencilOpState) -> State {
    state.front(edit(state.front)).back(edit(state.back))
}

fn formats() -> vk::PipelineRenderingCreateInfo<'static> {
    vk::PipelineRenderingCreateInfo::default().depth_attachment_format(FORMAT).stencil_attachment_format(FORMAT)
}

fn vertex_shader() -> Vec<u32> {
    spirv::glsl("vert", "void main() { gl_Position = vec4(0); }")
}

/// A whole pipeline, which a real driver takes.
fn pipeline(scene: &Scene, state: State, dynamic: &[DynamicState]) -> vk::Pipeline {
    let stages = [stage(vk::ShaderStageFlags::VERTEX, scene.module(&vertex_shader()))];
    let (input, mut formats) = (vk::PipelineVertexInputStateCreateInfo::default(), formats());
    let assembly = vk::PipelineInputAssemblyStateCreateInfo::default().topology(vk::PrimitiveTopology::TRIANGLE_LIST);
    let (viewports, scissors) = ([vk::Viewport::default().width(1.0).height(1.0)], [AREA]);
    let viewport = vk::PipelineViewportStateCreateInfo::default().viewports(&viewports).scissors(&scissors);
    let rasterization = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
    let samples = vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(vk::SampleCountFlags::TYPE_1);
    let dynamic = vk::PipelineDynamicStateCreateInfo::default().dynamic_states(dynamic);
    let info = vk::GraphicsPipelineCreateInfo::default()
        .stages(&stages)
        .vertex_input_state(&input)
        .input_assembly_state(&assembly)
        .viewport_state(&viewport)
        .rasterization_state(&rasterization)
        .multisample_state(&samples)
        .depth_stencil_state(&state)
        .dynamic_state(&dynamic)
        .layout(scene.pipeline_layout(&[]));
    graphics(scene, info.push_next(&mut formats))
}

/// Begins rendering with a depth and a stencil attachment in these layouts.
fn begin(scene: &Scene, buffer: vk::CommandBuffer, layouts: [Layout; 2]) -> vk::CommandBuffer {
    let view = Image::new(scene, depth_stencil()).view(scene, BOTH);
    let [depth, stencil] =
        layouts.map(|layout| vk::RenderingAttachmentInfo::default().image_view(view).image_layout(layout));
    let info = vk::RenderingInfo::default().render_area(AREA).layer_count(1);
    // SAFETY: see the module's comment.
    scene.expect_silence(|| unsafe {
        scene.device.cmd_begin_rendering(buffer, &info.depth_attachment(&depth).stencil_attachment(&stencil))
    });
    buffer
}

fn bind(scene: &Scene, buffer: vk::CommandBuffer, pipeline: vk::Pipeline) {
    // SAFETY: see the module's comment.
    unsafe { scene.device.cmd_bind_pipeline(buffer, vk::PipelineBindPoint::GRAPHICS, pipeline) }
}

fn set(scene: &Scene, buffer: vk::CommandBuffer, state: State) {
    let device = &scene.device;
    // SAFETY: see the module's comment.
    unsafe {
        device.cmd_set_depth_test_enable(buffer, state.depth_test_enable != vk::FALSE);
        device.cmd_set_depth_write_enable(buffer, state.depth_write_enable != vk::FALSE);
        device.cmd_set_depth_compare_op(buffer, state.depth_compare_op);
        device.cmd_set_stencil_test_enable(buffer, state.stencil_test_enable != vk::FALSE);
        for (face, it) in [(vk::StencilFaceFlags::FRONT, state.front), (vk::StencilFaceFlags::BACK, state.back)] {
            device.cmd_set_stencil_op(buffer, face, it.fail_op, it.pass_op, it.depth_fail_op, it.compare_op);
            device.cmd_set_stencil_write_mask(buffer, face, it.write_mask);
        }
    }
}

/// Draws with `state` in the pipeline, or set by commands over a pipeline that says the opposite.
#[track_caller]
fn judge(scene: &Scene, layouts: [Layout; 2], state: State, is_dynamic: bool, vuids: &[&str]) -> Vec<Message> {
    let buffer = begin(scene, scene.recording(), layouts);
    if is_dynamic {
        let opposite = if vuids.is_empty() { writing_depth() } else { State::default() };
        bind(scene, buffer, pipeline(scene, opposite, &DYNAMIC));
        set(scene, buffer, state);
    } else {
        bind(scene, buffer, pipeline(scene, state, &[]));
    }
    scene.expect(vuids, || draw(scene, buffer)).1
}

pub fn example() -> Message {
    judge(&fake(), [DEPTH_STENCIL_READ; 2], writing_depth(), false, &[DEPTH_RULE]).remove(0)
}

#[test]
fn each_read_only_layout_forbids_writing_its_own_aspect() {
    let (depth_read, stencil_read) =
        (Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL, Layout::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL);
    let features =
        vk::PhysicalDeviceVulkan12Features::default().timeline_semaphore(true).separate_depth_stencil_layouts(true);
    for backend in Backend::ALL {
        let rendering = vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true);
        let scene = Scene::new(crate::support::Rig::on(backend).api(1, 3).features(features).features(rendering));
        for (layouts, numbers) in [
            ([DEPTH_STENCIL_READ; 2], [Some(6172), Some(6173)]),
            ([depth_read; 2], [Some(6174), None]),
            ([stencil_read; 2], [None, Some(6175)]),
            ([Layout::DEPTH_READ_ONLY_OPTIMAL, Layout::STENCIL_ATTACHMENT_OPTIMAL], [Some(6176), None]),
            ([Layout::DEPTH_ATTACHMENT_OPTIMAL, Layout::STENCIL_READ_ONLY_OPTIMAL], [None, Some(6177)]),
        ] {
            for (state, number) in [writing_depth(), writing_stencil()].into_iter().zip(numbers) {
                let vuid = number.map(|number| format!("VUID-vkCmdDraw-imageView-0{number}"));
                for is_dynamic in [false, true] {
                    follow_by_hand(&judge(&scene, layouts, state, is_dynamic, vuid.as_deref().as_slice()), |repair| {
                        let repaired = match state.depth_test_enable {
                            vk::TRUE => state.depth_write_enable(repair.value_of("depthWriteEnable") != 0),
                            _ => with_faces(state, |face| face.write_mask(repair.value_of("writeMask") as u32)),
                        };
                        judge(&scene, layouts, repaired, is_dynamic, &[])
                    });
                }
            }
        }
    }
}

#[test]
fn state_that_may_write_nothing_is_valid() {
    let (scene, depth, stencil) = (fake(), writing_depth(), writing_stencil());
    for state in [
        depth.depth_test_enable(false),
        depth.depth_compare_op(CompareOp::NEVER),
        stencil.stencil_test_enable(false),
        stencil.back(stencil.back.write_mask(0)),
        with_faces(stencil, |face| face.write_mask(0x100)),
        with_faces(stencil, |face| face.compare_op(CompareOp::NEVER)),
        with_faces(stencil, |face| face.pass_op(StencilOp::KEEP).fail_op(StencilOp::ZERO)),
    ] {
        [false, true]
            .into_iter()
            .for_each(|is_dynamic| _ = judge(&scene, [DEPTH_STENCIL_READ; 2], state, is_dynamic, &[]));
    }
    let failing =
        with_faces(stencil, |face| face.pass_op(StencilOp::KEEP).fail_op(StencilOp::ZERO).compare_op(CompareOp::EQUAL));
    [false, true]
        .into_iter()
        .for_each(|is_dynamic| _ = judge(&scene, [DEPTH_STENCIL_READ; 2], failing, is_dynamic, &[STENCIL_RULE]));
}

#[test]
fn a_draw_is_looked_at_again_after_new_state_or_a_new_pass() {
    let scene = fake();
    let buffer = begin(&scene, scene.recording(), [DEPTH_STENCIL_READ; 2]);
    bind(&scene, buffer, pipeline(&scene, writing_depth(), &DYNAMIC));
    scene.expect_silence(|| draw(&scene, buffer));
    set(&scene, buffer, writing_depth());
    for (layout, vuids) in [(DEPTH_STENCIL, &[][..]), (DEPTH_STENCIL_READ, &[DEPTH_RULE; 2])] {
        // SAFETY: see the module's comment.
        unsafe { scene.device.cmd_end_rendering(buffer) };
        begin(&scene, buffer, [layout; 2]);
        scene.expect(vuids, || [(); 2].map(|()| draw(&scene, buffer)));
    }
    set(&scene, buffer, State::default());
    scene.expect_silence(|| draw(&scene, buffer));
    set(&scene, buffer, writing_depth());
    scene.expect(&[DEPTH_RULE], || draw(&scene, buffer));
}

#[test]
fn libraries_each_bring_their_own_state() {
    let scene = Scene::new(
        on(Backend::Fake)
            .with_unused_attachments()
            .extensions(&["VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library"]),
    );
    let (plain, state) = (vk::GraphicsPipelineCreateInfo::default(), writing_depth());
    let library = |subsets, info: vk::GraphicsPipelineCreateInfo, mut formats: vk::PipelineRenderingCreateInfo| {
        let mut subsets = vk::GraphicsPipelineLibraryCreateInfoEXT::default().flags(subsets);
        graphics(
            &scene,
            info.flags(vk::PipelineCreateFlags::LIBRARY_KHR).push_next(&mut subsets).push_next(&mut formats),
        )
    };
    let (writes, discard) = (
        plain.depth_stencil_state(&state),
        vk::PipelineRasterizationStateCreateInfo::default().rasterizer_discard_enable(true),
    );
    let [fragment, idle_fragment] = [writes, plain].map(|info| library(Subsets::FRAGMENT_SHADER, info, formats()));
    let [output, no_depth] =
        [formats(), Default::default()].map(|formats| library(Subsets::FRAGMENT_OUTPUT_INTERFACE, writes, formats));
    let discarding = library(Subsets::PRE_RASTERIZATION_SHADERS, plain.rasterization_state(&discard), formats());
    for (libraries, vuids) in [
        (&[fragment, output][..], &[DEPTH_RULE][..]),
        (&[idle_fragment, output], &[]),
        (&[fragment, no_depth], &[]),
        (&[discarding, fragment, output], &[]),
    ] {
        let buffer = begin(&scene, scene.recording(), [DEPTH_STENCIL_READ; 2]);
        bind(
            &scene,
            buffer,
            graphics(&scene, plain.push_next(&mut vk::PipelineLibraryCreateInfoKHR::default().libraries(libraries))),
        );
        scene.expect(vuids, || draw(&scene, buffer));
    }
}

#[test]
fn state_that_a_pipeline_ignores_is_not_read() {
    let (scene, mut formats) = (Scene::new(on(Backend::Fake).with_unused_attachments()), formats());
    let dangling = vk::GraphicsPipelineCreateInfo { p_depth_stencil_state: std::ptr::dangling(), ..Default::default() };
    let discard = vk::PipelineRasterizationStateCreateInfo::default().rasterizer_discard_enable(true);
    for info in [dangling, dangling.rasterization_state(&discard).push_next(&mut formats)] {
        let buffer = begin(&scene, scene.recording(), [DEPTH_STENCIL_READ; 2]);
        bind(&scene, buffer, graphics(&scene, info));
        scene.expect_silence(|| draw(&scene, buffer));
    }
}

#[test]
fn shader_objects_take_all_of_it_from_commands_and_are_reported_once() {
    let scene = Scene::new(on(Backend::Fake).extensions(&["VK_EXT_shader_object"]));
    let commands = ash::ext::shader_object::Device::new(&scene.instance, &scene.device);
    let buffer = begin(&scene, scene.recording(), [DEPTH_STENCIL_READ; 2]);
    for (stage, code) in [
        (vk::ShaderStageFlags::VERTEX, vertex_shader()),
        (vk::ShaderStageFlags::FRAGMENT, spirv::glsl("frag", "void main() {}")),
    ] {
        let info =
            vk::ShaderCreateInfoEXT::default().stage(stage).code_type(vk::ShaderCodeTypeEXT::SPIRV).name(c"main");
        // SAFETY: see the module's comment.
        unsafe {
            let shaders = commands.create_shaders(&[info.code(bytemuck::cast_slice(&code))], None).unwrap();
            commands.cmd_bind_shaders(buffer, &[stage], &shaders);
        }
    }
    set(&scene, buffer, writing_depth());
    for (discards, vuids) in [(false, &[DEPTH_RULE][..]), (true, &[])] {
        // SAFETY: see the module's comment.
        unsafe { scene.device.cmd_set_rasterizer_discard_enable(buffer, discards) };
        scene.expect(vuids, || draw(&scene, buffer));
    }
}
