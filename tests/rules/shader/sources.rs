//! The ways in which SPIR-V reaches the layer, sound or not.

use ash::vk::{self, PipelineBindPoint as Point, ShaderStageFlags as Stage};

use super::{
    ALBEDO, WRONG_TYPE, bound, dispatch, dispatch_bound, draw, fake_rig, fragment_stage, graphics, mismatched, reading,
};
use crate::support::descriptors::{Compute, stage};
use crate::support::{Chain, RawStruct, spirv};

#[test]
fn inline_code_is_judged_unless_descriptors_come_from_a_buffer() {
    let rig = fake_rig(&["VK_EXT_descriptor_buffer"]);
    let (code, sets) = (reading("comp"), mismatched(&rig, &reading("comp")));
    let mut inline = vk::ShaderModuleCreateInfo::default().code(&code);
    let stage = stage(Stage::COMPUTE, vk::ShaderModule::null()).push_next(&mut inline);
    let info = vk::ComputePipelineCreateInfo::default().stage(stage).layout(sets.layout);
    let mut wide =
        vk::PipelineCreateFlags2CreateInfoKHR::default().flags(vk::PipelineCreateFlags2KHR::DESCRIPTOR_BUFFER_EXT);
    let narrow = info.flags(vk::PipelineCreateFlags::DESCRIPTOR_BUFFER_EXT);
    for (info, vuids) in [(info, &[WRONG_TYPE][..]), (narrow, &[]), (info.push_next(&mut wide), &[])] {
        dispatch(&rig, Compute { pipeline: rig.compute_pipeline_from(info), ..sets }, vuids);
    }
}

#[test]
fn code_that_binaries_replace_is_not_judged() {
    const PIPELINE_BINARY_INFO: i32 = 1_000_483_002;
    let rig = fake_rig(&["VK_KHR_pipeline_binary"]);
    let (sets, stage) = (mismatched(&rig, &reading("comp")), stage(Stage::COMPUTE, rig.module(&reading("comp"))));
    for (count, vuids) in [(0, &[WRONG_TYPE][..]), (1, &[])] {
        let chain = Chain::new().with(RawStruct::new(PIPELINE_BINARY_INFO).u32_at(0, count));
        let info = vk::ComputePipelineCreateInfo { p_next: chain.head(), stage, ..Default::default() };
        dispatch(&rig, Compute { pipeline: rig.compute_pipeline_from(info), ..sets }, vuids);
    }
}

#[test]
fn each_entry_point_is_judged_by_its_own_accesses() {
    let code = spirv::assemble(
        r#"OpCapability Shader  OpCapability ImageQuery  OpMemoryModel Logical GLSL450
        OpEntryPoint GLCompute %main "main"  OpEntryPoint GLCompute %idle "idle"
        OpDecorate %albedo DescriptorSet 0  OpDecorate %albedo Binding 0
        %void = OpTypeVoid  %signature = OpTypeFunction %void  %float = OpTypeFloat 32  %int = OpTypeInt 32 1
        %image = OpTypeImage %float 2D 0 0 0 1 Unknown  %pointer = OpTypePointer UniformConstant %image
        %albedo = OpVariable %pointer UniformConstant
        %main = OpFunction %void None %signature  %1 = OpLabel
        %loaded = OpLoad %image %albedo  %mips = OpImageQueryLevels %int %loaded  OpReturn  OpFunctionEnd
        %idle = OpFunction %void None %signature  %2 = OpLabel  OpReturn  OpFunctionEnd"#,
    );
    let rig = fake_rig(&[]);
    let sets = mismatched(&rig, &code);
    dispatch(&rig, sets, &[WRONG_TYPE]);
    let idle = vk::ComputePipelineCreateInfo::default().stage(stage(Stage::COMPUTE, rig.module(&code)).name(c"idle"));
    dispatch(&rig, Compute { pipeline: rig.compute_pipeline_from(idle), ..sets }, &[]);
}

#[test]
fn a_linked_pipeline_has_the_shaders_of_its_libraries() {
    let rig = fake_rig(&["VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library"]);
    let (sets, stages) = (mismatched(&rig, &reading("comp")), [fragment_stage(&rig, &reading("frag"))]);
    let library = |subset, info: vk::GraphicsPipelineCreateInfo| {
        let mut subset = vk::GraphicsPipelineLibraryCreateInfoEXT::default().flags(subset);
        graphics(&rig, info.flags(vk::PipelineCreateFlags::LIBRARY_KHR).push_next(&mut subset))
    };
    let plain = vk::GraphicsPipelineCreateInfo::default();
    let junk = vk::GraphicsPipelineCreateInfo {
        stage_count: 2,
        p_stages: std::ptr::dangling(),
        p_rasterization_state: std::ptr::dangling(),
        ..plain
    };
    let libraries = [
        library(vk::GraphicsPipelineLibraryFlagsEXT::VERTEX_INPUT_INTERFACE, junk),
        library(vk::GraphicsPipelineLibraryFlagsEXT::FRAGMENT_SHADER, plain.stages(&stages)),
    ];
    let mut link = vk::PipelineLibraryCreateInfoKHR::default().libraries(&libraries);
    let linked = graphics(&rig, plain.push_next(&mut link));
    draw(&rig, bound(&rig, Point::GRAPHICS, linked, sets), &["vkCmdDraw-viewType-07752"]);
}

#[test]
fn shader_objects_replace_the_pipeline() {
    let rig = fake_rig(&["VK_EXT_shader_object"]);
    let (sets, commands) =
        (mismatched(&rig, &reading("comp")), ash::ext::shader_object::Device::new(&rig.instance, &rig.device));
    let (buffer, layouts) = (bound(&rig, Point::COMPUTE, sets.pipeline, sets), [sets.set_layout]);
    for (code, vuids) in [(spirv::glsl("comp", "void main() {}"), &[][..]), (reading("comp"), &[WRONG_TYPE])] {
        let info = vk::ShaderCreateInfoEXT::default().stage(Stage::COMPUTE).name(c"main").set_layouts(&layouts);
        let info = info.code_type(vk::ShaderCodeTypeEXT::SPIRV).code(bytemuck::cast_slice(&code));
        // SAFETY: the create-info points to locals, and the buffer is never submitted.
        unsafe {
            let shaders = commands.create_shaders(&[info], None).unwrap();
            commands.cmd_bind_shaders(buffer, &[Stage::COMPUTE], &shaders);
            dispatch_bound(&rig, buffer, vuids);
            commands.destroy_shader(shaders[0], None);
        }
    }
}

#[test]
fn decorations_may_come_through_a_group() {
    let code = spirv::assemble(
        r#"OpCapability Shader  OpCapability ImageQuery  OpMemoryModel Logical GLSL450
        OpEntryPoint GLCompute %main "main"
        OpDecorate %first_set DescriptorSet 0  %first_set = OpDecorationGroup
        OpDecorate %first_binding Binding 0  %first_binding = OpDecorationGroup
        OpGroupDecorate %first_set %other %albedo  OpGroupDecorate %first_binding %albedo  OpDecorate %other Binding 1
        %void = OpTypeVoid  %signature = OpTypeFunction %void  %float = OpTypeFloat 32  %int = OpTypeInt 32 1
        %image = OpTypeImage %float 2D 0 0 0 1 Unknown  %pointer = OpTypePointer UniformConstant %image
        %other = OpVariable %pointer UniformConstant  %albedo = OpVariable %pointer UniformConstant
        %main = OpFunction %void None %signature  %1 = OpLabel
        %loaded = OpLoad %image %albedo  %mips = OpImageQueryLevels %int %loaded  OpReturn  OpFunctionEnd"#,
    );
    let rig = fake_rig(&[]);
    dispatch(&rig, mismatched(&rig, &code), &[WRONG_TYPE]);
}

#[test]
fn malformed_code_is_never_a_fault_of_the_layer() {
    let source = format!(
        "{ALBEDO} vec4 get(sampler2D from) {{ return textureLod(from, vec2(0), 0); }}
        void main() {{ for (uint i = gl_LocalInvocationIndex; i < 9; i++) {{ if (i > 3) break; get(albedo); }} }}"
    );
    let (rig, code, mut random) = (fake_rig(&[]), spirv::glsl("comp", &source), fastrand::Rng::with_seed(7));
    let (sets, buffer) = (mismatched(&rig, &code), rig.recording());
    let reported = |code: &[u32]| {
        rig.capture(|| Compute { pipeline: rig.compute_pipeline(code, sets.layout), ..sets }.dispatch(&rig, buffer)).1
    };
    assert_eq!(reported(&code).len(), 1);
    for length in 0..code.len() {
        assert!(reported(&code[..length]).is_empty(), "the first {length} words");
    }
    for _ in 0..3000 {
        let mut mutant = code.clone();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..code.len());
            mutant[at] =
                [random.u32(..), random.u32(..64), code[at] ^ (1 << random.u32(..32)), u32::MAX][random.usize(..4)];
        }
        // A mutant may be a sound shader that does not suit the view.
        for message in reported(&mutant) {
            assert!(message.vuid.starts_with("VUID-"), "{}", message.text);
        }
    }
}
