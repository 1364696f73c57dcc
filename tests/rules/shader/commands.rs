//! Draw, dispatch and trace commands, and what happens between two of them.

use ash::vk::{self, PipelineBindPoint as Point, ShaderStageFlags as Stage};

use super::variable::{Access, sampling, shader};
use super::{
    ALBEDO, DEAD, FETCH, WRONG_TYPE, bound, dispatch, dispatch_bound, draw, fake_rig, fragment_stage, graphics,
    mismatched, reading,
};
use crate::case::{Type, Usage, case};
use crate::descriptor::{COMBINED, with_sampler};
use crate::help::follow;
use crate::support::descriptors::{Compute, binding, stage};
use crate::support::fake::{DRAW_COMMANDS, RECEIVED};
use crate::support::{image_info, spirv, view_info};

#[test]
fn each_command_reports_under_its_own_name_and_forwards_its_arguments() {
    for command in DRAW_COMMANDS {
        let rig = fake_rig(command.extension().as_slice());
        let unwritten = rig.compute(&reading("comp"), &[binding(0, COMBINED)]);
        let written = Compute { set: rig.descriptor_set(unwritten.set_layout), ..unwritten };
        rig.write_images(written.set, 0, COMBINED, &[with_sampler(&rig, case().live_view(&rig))]);
        // The layer takes a pipeline's shaders as they come, so the compute pipeline serves at every bind point.
        let points = [
            ("Graph", Point::EXECUTION_GRAPH_AMDX),
            ("Dispatch", Point::COMPUTE),
            ("Trace", Point::RAY_TRACING_KHR),
            ("Subpass", Point::SUBPASS_SHADING_HUAWEI),
        ];
        let point = points.iter().find(|(word, _)| command.name.contains(word)).map_or(Point::GRAPHICS, |row| row.1);
        let record = |sets: Compute| (command.record)(&rig, bound(&rig, point, sets.pipeline, sets));
        rig.expect(&[&format!("VUID-{}-None-08114", command.core_name)], || record(unwritten));
        let flat = Access { shader: sampling(Default::default()), view: case().view_type(Type::TYPE_2D_ARRAY) };
        let wrong_type = format!("VUID-{}-viewType-07752", command.core_name);
        let findings = rig.expect(&[&wrong_type], || record(flat.compute(&rig))).1;
        assert_eq!(rig.fake().count(command.name) + rig.fake().count(command.core_name), 0);
        follow(&flat, &findings, |repaired| rig.capture(|| record(repaired.compute(&rig))).1);
        assert_eq!(rig.expect_silence(|| record(written)), RECEIVED.take(), "{}", command.name);
    }
}

#[test]
fn what_is_destroyed_between_two_dispatches_is_noticed() {
    for rig in case().rigs() {
        for first in 0..3 {
            let image = rig.create_image(&image_info()).unwrap();
            let (memory, view) = (rig.bind_new_memory(image), rig.create_view(&view_info(image)).unwrap());
            let (compute, buffer) = (rig.compute(&reading("comp"), &[binding(0, COMBINED)]), rig.recording());
            rig.write_images(compute.set, 0, COMBINED, &[with_sampler(&rig, view)]);
            compute.bind(&rig, buffer);
            dispatch_bound(&rig, buffer, &[]);
            let releases: [&dyn Fn(); 3] =
                [&|| rig.destroy_view(view), &|| rig.destroy_image(image), &|| rig.free(memory)];
            for step in 0..3 {
                releases[(first + step) % 3]();
                dispatch_bound(&rig, buffer, &[DEAD]);
            }
        }
    }
}

#[test]
fn the_message_names_the_place_the_variable_and_the_labels() {
    let rig = fake_rig(&[]);
    let (compute, buffer) = (mismatched(&rig, &reading("comp")), rig.recording());
    let labels = ash::ext::debug_utils::Device::new(&rig.instance, &rig.device);
    // SAFETY: the buffer is recording.
    unsafe { labels.cmd_begin_debug_utils_label(buffer, &vk::DebugUtilsLabelEXT::default().label_name(c"bloom")) };
    compute.bind(&rig, buffer);
    let message = dispatch_bound(&rig, buffer, &[WRONG_TYPE]).remove(0);
    assert!(message.text.contains("set 0, binding 0: \"albedo\" of the compute shader"), "{}", message.text);
    assert_eq!(message.command_labels, ["bloom"]);
}

#[test]
fn a_descriptor_that_two_stages_use_is_reported_once() {
    let rig = fake_rig(&[]);
    let stages = [stage(Stage::VERTEX, rig.module(&reading("vert"))), fragment_stage(&rig, &reading("frag"))];
    let pipeline = graphics(&rig, vk::GraphicsPipelineCreateInfo::default().stages(&stages));
    let unwritten = rig.compute(&reading("comp"), &[binding(0, COMBINED)]);
    draw(&rig, bound(&rig, Point::GRAPHICS, pipeline, unwritten), &["vkCmdDraw-None-08114"]);
}

#[test]
fn the_type_is_named_in_each_language() {
    let rig = fake_rig(&[]);
    let layered = case().usage(Usage::SAMPLED | Usage::STORAGE).view_type(Type::TYPE_2D_ARRAY);
    for (variable, statement, glsl, hlsl) in [
        ("uniform sampler2D", "textureSize(v, 0)", "sampler2DArray", "Texture2DArray"),
        ("uniform sampler2DShadow", "textureSize(v, 0)", "sampler2DArrayShadow", "Texture2DArray"),
        ("uniform uimage2D", "imageSize(v)", "uimage2DArray", "RWTexture2DArray"),
    ] {
        let access = Access { shader: shader(variable, statement), view: layered.clone() };
        let message = dispatch(&rig, access.compute(&rig), &[WRONG_TYPE]).remove(0);
        let declared = format!("{glsl} in GLSL, {hlsl} in HLSL").replace("Array", "");
        assert!(message.text.contains(&format!("{declared}, Dim = 2D and Arrayed = 0 in SPIR-V")), "{}", message.text);
        let needed = format!("as {glsl}: that is {hlsl} in HLSL, Dim = 2D and Arrayed = 1 in SPIR-V");
        assert!(message.help().ends_with(&needed), "{}", message.text);
        follow(&access, &[message], |repaired| dispatch(&rig, repaired.compute(&rig), &[]));
    }
}

#[test]
fn a_fragment_shader_is_not_judged_under_rasterizer_discard() {
    let rig = fake_rig(&[]);
    let (sets, stages) = (mismatched(&rig, &reading("comp")), [fragment_stage(&rig, &reading("frag"))]);
    let unwritten = Compute { set: rig.descriptor_set(sets.set_layout), ..sets };
    let discard = vk::PipelineRasterizationStateCreateInfo::default().rasterizer_discard_enable(true);
    let dynamic =
        vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&[vk::DynamicState::RASTERIZER_DISCARD_ENABLE]);
    let keeping = vk::GraphicsPipelineCreateInfo::default().stages(&stages);
    let discarding = keeping.rasterization_state(&discard);
    for (sets, vuid) in [(sets, "vkCmdDraw-viewType-07752"), (unwritten, "vkCmdDraw-None-08114")] {
        draw(&rig, bound(&rig, Point::GRAPHICS, graphics(&rig, discarding), sets), &[]);
        let buffer = bound(&rig, Point::GRAPHICS, graphics(&rig, discarding.dynamic_state(&dynamic)), sets);
        for (discards, vuids) in [(true, &[][..]), (false, &[vuid]), (true, &[])] {
            // SAFETY: the buffer is recording.
            unsafe { rig.device.cmd_set_rasterizer_discard_enable(buffer, discards) };
            draw(&rig, buffer, vuids);
        }
        // SAFETY: the buffer is recording.
        unsafe { rig.device.cmd_bind_pipeline(buffer, Point::GRAPHICS, graphics(&rig, keeping)) };
        draw(&rig, buffer, &[vuid]);
    }
}

#[test]
fn an_access_after_a_discard_in_the_shader_is_judged() {
    let rig = fake_rig(&[]);
    let sets = mismatched(&rig, &reading("comp"));
    for leave in ["discard", "demote"] {
        let main = format!("void main() {{ if (gl_FragCoord.x > 1) {leave}; {FETCH} }}");
        let source = format!("#extension GL_EXT_demote_to_helper_invocation : enable\n{ALBEDO} {main}");
        let stages = [fragment_stage(&rig, &spirv::glsl("frag", &source))];
        let pipeline = graphics(&rig, vk::GraphicsPipelineCreateInfo::default().stages(&stages));
        draw(&rig, bound(&rig, Point::GRAPHICS, pipeline, sets), &["vkCmdDraw-viewType-07752"]);
    }
}
