//! Draw, dispatch and trace commands, and what happens between two of them.

use ash::vk::{self, PipelineBindPoint as Point, ShaderStageFlags as Stage};

use super::variable::{Access, sampling};
use super::{
    ALBEDO, DEAD, FETCH, WRONG_TYPE, bound, dispatch_bound, draw, fake_rig, fragment_stage, graphics, mismatched,
    reading,
};
use crate::case::{Type, case};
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
fn a_shader_that_does_not_run_accesses_nothing() {
    let rig = fake_rig(&[]);
    let (sets, stages) = (mismatched(&rig, &reading("comp")), [fragment_stage(&rig, &reading("frag"))]);
    let discard = vk::PipelineRasterizationStateCreateInfo::default().rasterizer_discard_enable(true);
    let info = vk::GraphicsPipelineCreateInfo::default().stages(&stages).rasterization_state(&discard);
    draw(&rig, bound(&rig, Point::GRAPHICS, graphics(&rig, info), sets), &[]);

    let dynamic =
        vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&[vk::DynamicState::RASTERIZER_DISCARD_ENABLE]);
    let buffer = bound(&rig, Point::GRAPHICS, graphics(&rig, info.dynamic_state(&dynamic)), sets);
    for (discards, vuids) in [(true, &[][..]), (false, &["vkCmdDraw-viewType-07752"])] {
        // SAFETY: the buffer is recording.
        unsafe { rig.device.cmd_set_rasterizer_discard_enable(buffer, discards) };
        // SAFETY: the fake driver takes a draw outside a render pass.
        rig.expect_silence(|| unsafe { rig.device.cmd_draw(buffer, 0, 1, 0, 0) });
        draw(&rig, buffer, vuids);
    }

    for leave in ["discard", "demote"] {
        let main = format!("void main() {{ if (gl_FragCoord.x > 1) {leave}; {FETCH} }}");
        let source = format!("#extension GL_EXT_demote_to_helper_invocation : enable\n{ALBEDO} {main}");
        let stages = [fragment_stage(&rig, &spirv::glsl("frag", &source))];
        let pipeline = graphics(&rig, vk::GraphicsPipelineCreateInfo::default().stages(&stages));
        draw(&rig, bound(&rig, Point::GRAPHICS, pipeline, sets), &[]);
    }
}
