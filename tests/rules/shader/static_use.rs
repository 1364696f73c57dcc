//! Each descriptor that an entry point statically uses is judged.

use ash::vk;

use super::{ALBEDO, DEAD, FETCH, WRONG_TYPE, dispatch, fake_rig, mismatched, reading};
use crate::case::{Feature, Usage, fake};
use crate::descriptor::{COMBINED, Kind, with_sampler};
use crate::support::descriptors::{Compute, binding, descriptor};
use crate::support::spirv;

/// The shader as compiled and as optimised. `READ` reads `albedo`; `n` is not known until it runs.
pub fn forms(declarations: &str, body: &str) -> [Vec<u32>; 2] {
    let source = format!(
        "layout(binding = 1) buffer Data {{ uint n; vec4 sum; }}; {declarations}
        void main() {{ uvec2 id = gl_GlobalInvocationID.xy; {body} }}"
    );
    let source = source.replace("READ", &format!("sum += {FETCH}"));
    let code = spirv::glsl("comp", &source);
    [spirv::optimise(&["-O"], &code), code]
}

#[track_caller]
pub fn each_reports(shaders: &[(&str, &str)], vuids: &[&str]) {
    let rig = fake_rig(&[]);
    for (declarations, body) in shaders {
        println!("{declarations} {body}");
        for code in forms(declarations, body) {
            dispatch(&rig, mismatched(&rig, &code), vuids);
        }
    }
}

pub const ARRAY: &str = "layout(binding = 0) uniform sampler2D all[2];";

#[test]
fn an_access_is_judged_wherever_it_stands() {
    let function = format!("{ALBEDO} vec4 get(sampler2D from) {{ return texelFetch(from, ivec2(0), 0); }}");
    let bodies = [
        "if (id.x < n) { READ }",
        "if (id.x >= n) { READ }",
        "if (n == 1) { READ }",
        "if (n == 1) return; READ",
        "for (uint i = 0; i < n; i++) { READ }",
        "switch (n) { case 1: READ }",
        "if (any(lessThan(ivec2(id), ivec2(0)))) { READ }",
        "uint i = id.x; for (; i < n; i += 64) { sum.x += 1; } if (i < n) { READ }",
    ];
    each_reports(&bodies.map(|body| (ALBEDO, body)), &[WRONG_TYPE]);
    each_reports(
        &[(&function, "sum = get(albedo);"), (ARRAY, "sum = texelFetch(all[1], ivec2(0), 0);")],
        &[WRONG_TYPE],
    );
}

#[test]
fn an_unused_variable_is_not_judged() {
    each_reports(&[(ALBEDO, ""), (&format!("{ALBEDO} void uncalled() {{ READ }}"), "")], &[]);
}

#[test]
fn a_view_has_to_fit_one_of_the_variables_that_share_its_binding() {
    let sharing = |declared: &str| format!("{ALBEDO} layout(binding = 0) uniform {declared};");
    let either = |other: &str| format!("if (n == 1) {{ READ }} else {{ sum += texelFetch({other}, ivec3(0), 0); }}");
    let (layers, both_layers) = (sharing("sampler2DArray other"), sharing("sampler2DArray other[2]"));
    each_reports(&[(&layers, &either("other")), (&both_layers, &either("other[n]"))], &[]);
    each_reports(
        &[(&sharing("sampler3D other"), &either("other")), (&layers, "READ"), (&both_layers, &either("other[1]"))],
        &[WRONG_TYPE],
    );
}

#[test]
fn of_variables_that_share_a_binding_the_one_of_the_views_type_is_reported() {
    let format = vk::Format::R8G8B8A8_UNORM;
    let lacking = fake().api(3).script(|s| s.format_without(format, Feature::SAMPLED_IMAGE_DEPTH_COMPARISON));
    let rig = lacking.fake_rig();
    for (other, coordinates, vuids) in [("sampler2D", 2, &[][..]), ("sampler3D", 3, &["vkCmdDispatch-None-06479"])] {
        let declarations =
            format!("layout(binding = 0) uniform {other} a; layout(binding = 0) uniform sampler2DShadow b;");
        let body = format!("sum = n == 1 ? textureLod(a, vec{coordinates}(0), 0) : vec4(textureLod(b, vec3(0), 0));");
        for code in forms(&declarations, &body) {
            let compute = rig.compute(&code, &[binding(0, COMBINED)]);
            rig.write_images(compute.set, 0, COMBINED, &[with_sampler(&rig, lacking.live_view(&rig))]);
            dispatch(&rig, compute, vuids);
        }
    }
}

#[test]
fn a_texel_pointer_needs_atomics_only_if_an_atomic_instruction_takes_it() {
    let lacking = fake().api(3).usage(Usage::STORAGE).format(vk::Format::R16_UINT);
    let lacking = lacking.script(|script| script.format_without(vk::Format::R16_UINT, Feature::STORAGE_IMAGE_ATOMIC));
    let rig = lacking.fake_rig();
    let atomic = &["vkCmdDispatch-None-02691"][..];
    for (instruction, vuids) in [
        ("", &[][..]),
        ("%old = OpAtomicIAdd %uint %texel %one %zero %one", atomic),
        ("OpAtomicStore %texel %one %zero %one", atomic),
    ] {
        let code = spirv::assemble(&format!(
            r#"OpCapability Shader  OpMemoryModel Logical GLSL450  OpEntryPoint GLCompute %main "main"
            OpDecorate %counts DescriptorSet 0  OpDecorate %counts Binding 0
            %void = OpTypeVoid  %signature = OpTypeFunction %void  %uint = OpTypeInt 32 0  %uvec2 = OpTypeVector %uint 2
            %zero = OpConstant %uint 0  %one = OpConstant %uint 1  %origin = OpConstantNull %uvec2
            %image = OpTypeImage %uint 2D 0 0 0 2 R32ui  %to_image = OpTypePointer UniformConstant %image
            %to_texel = OpTypePointer Image %uint  %counts = OpVariable %to_image UniformConstant
            %main = OpFunction %void None %signature  %1 = OpLabel
            %texel = OpImageTexelPointer %to_texel %counts %origin %zero  {instruction}  OpReturn  OpFunctionEnd"#
        ));
        let compute = rig.compute(&code, &[binding(0, Kind::STORAGE_IMAGE)]);
        dispatch(&rig, compute, &[DEAD]);
        rig.write_images(compute.set, 0, Kind::STORAGE_IMAGE, &[descriptor(lacking.live_view(&rig))]);
        dispatch(&rig, compute, vuids);
    }
}

#[test]
fn a_descriptor_under_a_condition_is_still_written() {
    let rig = fake_rig(&[]);
    for (body, vuids) in [("if (n == 1) { READ }", &[DEAD][..]), ("", &[])] {
        for code in forms(ALBEDO, body) {
            dispatch(&rig, rig.compute(&code, &[binding(0, COMBINED)]), vuids);
        }
    }
}

#[test]
fn bindings_that_may_change_or_stay_empty_are_not_judged_but_copies_of_them_are() {
    use vk::DescriptorBindingFlags as Flags;
    let rig = fake_rig(&[]);
    let compute = mismatched(&rig, &reading("comp"));
    for (flags, is_judged) in
        [(Flags::PARTIALLY_BOUND, false), (Flags::UPDATE_AFTER_BIND, false), (Flags::UPDATE_UNUSED_WHILE_PENDING, true)]
    {
        let (flags, bindings) = ([flags], [binding(0, COMBINED)]);
        let mut flags = vk::DescriptorSetLayoutBindingFlagsCreateInfo::default().binding_flags(&flags);
        let set_layout = rig
            .set_layout_from(&vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings).push_next(&mut flags));
        let (set, layout) = (rig.descriptor_set(set_layout), rig.pipeline_layout(&[set_layout]));
        let flagged = Compute { pipeline: rig.compute_pipeline(&reading("comp"), layout), layout, set_layout, set };
        let dispatch_a_copy = |vuid| {
            let to = rig.descriptor_set(compute.set_layout);
            rig.update_sets(&[], &[vk::CopyDescriptorSet::default().src_set(set).dst_set(to).descriptor_count(1)]);
            dispatch(&rig, Compute { set: to, ..compute }, &[vuid]);
        };
        dispatch(&rig, flagged, is_judged.then_some(DEAD).as_slice());
        dispatch_a_copy(DEAD);
        rig.update_sets(&[], &[vk::CopyDescriptorSet::default().src_set(compute.set).dst_set(set).descriptor_count(1)]);
        dispatch(&rig, flagged, is_judged.then_some(WRONG_TYPE).as_slice());
        dispatch_a_copy(WRONG_TYPE);
    }
}

#[test]
fn a_separate_sampler_is_followed_through_a_call() {
    let source = "layout(binding = 0) uniform utexture2D counts; layout(binding = 1) uniform sampler filters[2];
        uvec4 get(utexture2D from, sampler by) { return textureLod(usampler2D(from, by), vec2(0), 0); }
        void main() { get(counts, filters[1]); }";
    let format = vk::Format::R8G8B8A8_UINT;
    let case = crate::case::case().format(format);
    for rig in case.script(|s| s.format_without(format, vk::FormatFeatureFlags2::SAMPLED_IMAGE_FILTER_LINEAR)).rigs() {
        let bindings = [binding(0, Kind::SAMPLED_IMAGE), binding(1, Kind::SAMPLER).descriptor_count(2)];
        let compute = rig.compute(&spirv::glsl("comp", source), &bindings);
        rig.write_images(compute.set, 0, Kind::SAMPLED_IMAGE, &[descriptor(case.live_view(&rig))]);
        let [nearest, linear] = [vk::Filter::NEAREST, vk::Filter::LINEAR].map(|filter| {
            vk::DescriptorImageInfo::default()
                .sampler(rig.sampler(&vk::SamplerCreateInfo::default().mag_filter(filter)))
        });
        for (samplers, vuids) in [([linear, nearest], &[][..]), ([nearest, linear], &["vkCmdDispatch-magFilter-04553"])]
        {
            rig.write_images(compute.set, 1, Kind::SAMPLER, &samplers);
            dispatch(&rig, compute, vuids);
        }
    }
}
