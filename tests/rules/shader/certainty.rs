//! Only what a shader certainly accesses is judged.

use ash::vk;

use super::{ALBEDO, DEAD, FETCH, WRONG_TYPE, dispatch, fake_rig, mismatched, reading};
use crate::descriptor::{COMBINED, Kind};
use crate::support::descriptors::{Compute, binding, descriptor};
use crate::support::spirv;

/// The shader as compiled and as optimised. `READ` in `body` reads `albedo`; `n` is not known until it runs.
fn forms(declarations: &str, body: &str) -> [Vec<u32>; 2] {
    let source = format!(
        "layout(binding = 1) buffer Data {{ uint n; vec4 sum; }}; {declarations}
        void main() {{ uvec2 id = gl_GlobalInvocationID.xy; {} }}",
        body.replace("READ", &format!("sum += {FETCH}"))
    );
    let code = spirv::glsl("comp", &source);
    [spirv::optimise(&["-O"], &code), code]
}

#[track_caller]
fn each_reports(shaders: &[(&str, &str)], vuids: &[&str]) {
    let rig = fake_rig(&[]);
    for (declarations, body) in shaders {
        println!("{declarations} {body}");
        for code in forms(declarations, body) {
            dispatch(&rig, mismatched(&rig, &code), vuids);
        }
    }
}

const ARRAY: &str = "layout(binding = 0) uniform sampler2D all[2];";

#[test]
fn certain_accesses_are_judged() {
    let function = format!("{ALBEDO} vec4 get(sampler2D from) {{ return texelFetch(from, ivec2(0), 0); }}");
    let bodies = [
        "if (id.x < n) { READ }",
        "if (id.x >= n || id.y >= n) return; READ",
        "if (any(greaterThanEqual(id, uvec2(64)))) return; READ",
        "if (any(lessThan(ivec2(id), ivec2(0)))) return; READ",
        "if (n == 1) { sum.x = 1; } READ",
        "for (uint i = 0; i < n; i++) { sum.x += 1; } if (id.x < n) { READ }",
    ];
    each_reports(&bodies.map(|body| (ALBEDO, body)), &[WRONG_TYPE]);
    each_reports(
        &[(&function, "sum = get(albedo);"), (ARRAY, "sum = texelFetch(all[1], ivec2(0), 0);")],
        &[WRONG_TYPE],
    );
}

#[test]
fn accesses_under_a_condition_are_not() {
    let bodies = [
        "if (n == 1) { READ }",
        "if (n == 1) return; READ",
        "if (id.x >= n) { READ }",
        "for (uint i = 0; i < n; i++) { READ }",
        "switch (n) { case 1: READ }",
        "if (any(lessThan(ivec2(id), ivec2(0)))) { READ }",
        "if (int(id.x) < -1) { READ }",
        "if (n == 1) { id.x = 99; } if (id.x < 50) { READ }",
        "uint i = id.x; for (; i < n; i += 64) { sum.x += 1; } if (i < n) { READ }",
    ];
    each_reports(&bodies.map(|body| (ALBEDO, body)), &[]);
    each_reports(&[(&format!("{ALBEDO} layout(constant_id = 0) const bool on = true;"), "if (on) { READ }")], &[]);
}

#[test]
fn unused_dynamically_indexed_and_aliased_variables_are_not() {
    let aliased = format!("{ALBEDO} layout(binding = 0) uniform sampler2DArray layers;");
    let both = "READ sum += texelFetch(layers, ivec3(0), 0);";
    each_reports(&[(ALBEDO, ""), (ARRAY, "sum = texelFetch(all[n], ivec2(0), 0);"), (&aliased, both)], &[]);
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
fn bindings_that_may_change_or_stay_empty_are_not_judged() {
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
        dispatch(&rig, flagged, is_judged.then_some(DEAD).as_slice());
        rig.update_sets(&[], &[vk::CopyDescriptorSet::default().src_set(compute.set).dst_set(set).descriptor_count(1)]);
        dispatch(&rig, flagged, is_judged.then_some(WRONG_TYPE).as_slice());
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
