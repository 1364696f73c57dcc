//! Constants decide which code counts, and which element it takes.

use ash::vk::{self, ShaderStageFlags as Stage};

use super::static_use::{ARRAY, each_reports, forms};
use super::{ALBEDO, DEAD, WRONG_TYPE, bound, dispatch, dispatch_bound, fake_rig, mismatched};
use crate::case::{Type, case};
use crate::descriptor::{COMBINED, with_sampler};
use crate::support::descriptors::{Compute, binding, stage};
use crate::support::{Rig, spirv};

const K: &str = "layout(constant_id = 7) const int k = 0;";

/// Calls `action` with what gives constant 7 a value.
fn giving<T>(value: u32, action: impl FnOnce(&vk::SpecializationInfo) -> T) -> T {
    let entries =
        [(3, 0), (7, 4)].map(|(constant_id, offset)| vk::SpecializationMapEntry { constant_id, offset, size: 4 });
    action(&vk::SpecializationInfo::default().map_entries(&entries).data(bytemuck::cast_slice(&[9, value])))
}

fn specialized(rig: &Rig, code: &[u32], sets: Compute, given: &vk::SpecializationInfo) -> Compute {
    let stage = stage(Stage::COMPUTE, rig.module(code)).specialization_info(given);
    let info = vk::ComputePipelineCreateInfo::default().stage(stage).layout(sets.layout);
    Compute { pipeline: rig.compute_pipeline_from(info), ..sets }
}

#[test]
fn code_that_a_specialization_constant_turns_off_does_not_count() {
    let rig = fake_rig(&[]);
    let with_function = |function: &str| format!("{K} {function}");
    // Each reads with the constant at the given value, and not with its default.
    for (declarations, body, on) in [
        ("layout(constant_id = 7) const bool on = false;".into(), "if (on) { READ }", 1),
        ("layout(constant_id = 7) const float f = 1;".into(), "if (f > 1.5) { READ }", 2f32.to_bits()),
        ("layout(local_size_x_id = 7) in;".into(), "if (gl_WorkGroupSize.x > 1) { READ }", 2),
        (K.into(), "if (k == 0) return; READ", 1),
        (K.into(), "if ((k * 3 + 1) % 4 >> 1 != 0) { READ }", 2),
        (K.into(), "if (k < 0) { READ }", u32::MAX),
        (K.into(), "if (k > 0 && n == 1) { READ }", 1),
        (K.into(), "if (n == 1 && k > 0) { READ }", 1),
        (K.into(), "if (k == 0 || n == 1) { sum.x = 1; } else { READ }", 1),
        (K.into(), "if ((n & k) != 0) { READ }", 1),
        (K.into(), "bool on = k > 0; sum.x = 1; if (on) { READ }", 1),
        (K.into(), "switch (k) { case 0: break; case 5: READ }", 5),
        (K.into(), "switch (k) { case 0: break; default: READ }", 5),
        (K.into(), "for (int i = 0; i < k; i++) { READ }", 2),
        (K.into(), "for (int i = 0; i <= k; i++) { if (k > 0 && i == k) { READ } }", 3),
        (with_function("bool is_on() { return k > 0; }"), "if (is_on()) { READ }", 1),
        (with_function("void add(bool on) { if (on) { READ } }"), "add(k > 0);", 1),
        (with_function("void get(out int to) { to = k; }"), "int got = 0; get(got); if (got > 0) { READ }", 1),
    ] {
        println!("{declarations} {body}");
        for code in forms(&format!("{ALBEDO} {declarations}"), body) {
            let sets = mismatched(&rig, &code);
            dispatch(&rig, sets, &[]);
            dispatch(&rig, Compute { set: rig.descriptor_set(sets.set_layout), ..sets }, &[]);
            dispatch(&rig, giving(on, |given| specialized(&rig, &code, sets, given)), &[WRONG_TYPE]);
        }
    }
}

#[test]
fn plain_constants_are_folded_too() {
    let bodies = ["if (false) { READ }", "int mode = 1; if (mode == 2) { READ }", "while (true) { return; } READ"];
    each_reports(&bodies.map(|body| (ALBEDO, body)), &[]);
}

#[test]
fn a_variable_that_may_change_is_no_constant() {
    let declarations =
        format!("{ALBEDO} int mode = 0; void raise() {{ mode = 1; }} void set(inout int to) {{ to++; }}");
    let bodies = [
        "if (n == 1) raise(); if (mode == 1) { READ }",
        "int own = 0; set(own); if (own == 1) { READ }",
        "int own = 0; frexp(sum.x, own); if (own == 1) { READ }",
        "for (int i = 0; i < 9; i++) { if (i == 5) { READ } }",
        "bool found = false; for (uint i = 0; i < n; i++) { if (found) { READ } found = true; }",
    ];
    each_reports(&bodies.map(|body| (&*declarations, body)), &[WRONG_TYPE]);
}

#[test]
fn a_specialization_constant_picks_the_element() {
    let rig = fake_rig(&[]);
    let views =
        [Type::TYPE_2D, Type::TYPE_2D_ARRAY].map(|own| with_sampler(&rig, case().view_type(own).live_view(&rig)));
    for index in ["k", "k * 2 - k", "k > 0 ? 1 : 0"] {
        for code in forms(&format!("{ARRAY} {K}"), &format!("sum = texelFetch(all[{index}], ivec2(0), 0);")) {
            let first = rig.compute(&code, &[binding(0, COMBINED).descriptor_count(2)]);
            let second = giving(1, |given| specialized(&rig, &code, first, given));
            for (written, vuid) in [(1, DEAD), (2, WRONG_TYPE)] {
                rig.write_images(first.set, 0, COMBINED, &views[..written]);
                dispatch(&rig, first, &[]);
                dispatch(&rig, second, &[vuid]);
            }
        }
    }
}

#[test]
fn a_shader_object_is_specialized() {
    let rig = fake_rig(&["VK_EXT_shader_object"]);
    let [_, code] = forms(&format!("{ALBEDO} {K}"), "if (k == 1) { READ }");
    let (sets, commands) = (mismatched(&rig, &code), ash::ext::shader_object::Device::new(&rig.instance, &rig.device));
    let (buffer, layouts) = (bound(&rig, vk::PipelineBindPoint::COMPUTE, sets.pipeline, sets), [sets.set_layout]);
    let info = vk::ShaderCreateInfoEXT::default().stage(Stage::COMPUTE).name(c"main").set_layouts(&layouts);
    let info = info.code_type(vk::ShaderCodeTypeEXT::SPIRV).code(bytemuck::cast_slice(&code));
    for (value, vuids) in [(1, &[WRONG_TYPE][..]), (2, &[])] {
        // SAFETY: the create-info points to locals, and the buffer is never submitted.
        giving(value, |given| unsafe {
            let shaders = commands.create_shaders(&[info.specialization_info(given)], None).unwrap();
            commands.cmd_bind_shaders(buffer, &[Stage::COMPUTE], &shaders);
            dispatch_bound(&rig, buffer, vuids);
            commands.destroy_shader(shaders[0], None);
        });
    }
}

#[test]
fn an_entry_outside_the_data_is_not_read() {
    let rig = fake_rig(&[]);
    let [_, code] = forms(&format!("{ALBEDO} {K}"), "if (k == 1) { READ }");
    let sets = mismatched(&rig, &code);
    for (offset, size) in [(1, 4), (u32::MAX, 4), (1, usize::MAX)] {
        let entries = [vk::SpecializationMapEntry { constant_id: 7, offset, size }];
        let given = vk::SpecializationInfo::default().map_entries(&entries).data(&[0; 4]);
        dispatch(&rig, specialized(&rig, &code, sets, &given), &[WRONG_TYPE]);
    }
}

#[test]
fn a_switch_on_64_bits_has_all_its_cases() {
    let code = spirv::assemble(
        r#"OpCapability Shader  OpCapability Int64  OpCapability ImageQuery  OpMemoryModel Logical GLSL450
        OpEntryPoint GLCompute %main "main"  OpDecorate %albedo DescriptorSet 0  OpDecorate %albedo Binding 0
        %void = OpTypeVoid  %signature = OpTypeFunction %void  %float = OpTypeFloat 32  %int = OpTypeInt 32 1
        %long = OpTypeInt 64 0  %image = OpTypeImage %float 2D 0 0 0 1 Unknown
        %pointer = OpTypePointer UniformConstant %image  %albedo = OpVariable %pointer UniformConstant
        %main = OpFunction %void None %signature  %1 = OpLabel  %any = OpUndef %long
        OpSelectionMerge %end None  OpSwitch %any %end 0x100000000 %read
        %read = OpLabel  %loaded = OpLoad %image %albedo  %mips = OpImageQueryLevels %int %loaded  OpBranch %end
        %end = OpLabel  OpReturn  OpFunctionEnd"#,
    );
    let rig = fake_rig(&[]);
    dispatch(&rig, mismatched(&rig, &code), &[WRONG_TYPE]);
}
