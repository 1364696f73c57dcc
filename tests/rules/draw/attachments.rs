//! Formats, sample counts and blending.

use ash::vk::{self, DynamicState, Format, ImageLayout, SampleCountFlags as Samples};

use super::{
    BGRA, BLENDS, BOTH, INTEGERS, NONE, RGBA, WRONG_COLOR, WRONG_SAMPLES, check, device, draw_in, to_colors,
    with_dynamic,
};
use crate::support::drawing::{Draw, DrawRecorder};
use crate::support::fake::DRAW_COMMANDS;
use crate::support::passes::{Description, PassInfo, PassVersion, Used};
use crate::support::{AREA, Backend};

fn unused(number: &str) -> String {
    format!("dynamicRenderingUnusedAttachments-{number}")
}

/// Draws whose pipeline differs from the attachments, each with its rule without the feature and with it.
fn mismatches() -> Vec<(Draw, [Option<&'static str>; 2])> {
    let colors = to_colors(&[RGBA, RGBA]);
    let [depth, stencil] = [(Format::D16_UNORM, NONE), (NONE, BOTH)]
        .map(|(depth, stencil)| Draw { has_null_views: true, ..Draw::to(&[], depth, stencil, Samples::TYPE_1) });
    let mut all = vec![
        (colors.with(|draw| draw.pipeline.formats.colors[1] = BGRA), [Some("08910"), Some("08911")]),
        (colors.with(|draw| draw.pipeline.formats.colors[1] = NONE), [Some("08910"), None]),
        (colors.with(|draw| draw.attachments.colors[0] = NONE), [Some("08912"), None]),
        (depth.with(|draw| draw.pipeline.formats.depth = Format::D32_SFLOAT), [Some("08914"), Some("08915")]),
        (depth.with(|draw| draw.pipeline.formats.depth = NONE), [Some("08914"), None]),
        (depth.with(|draw| draw.attachments.depth = NONE), [Some("08913"), None]),
        (stencil.with(|draw| draw.attachments.stencil = Format::S8_UINT), [Some("08917"), Some("08918")]),
        (stencil.with(|draw| draw.pipeline.formats.stencil = NONE), [Some("08917"), None]),
        (stencil.with(|draw| draw.attachments.stencil = NONE), [Some("08916"), None]),
        // The text speaks of a null view, and not of a null pointer.
        (depth.with(|draw| (draw.attachments.depth, draw.has_null_views) = (NONE, false)), [None; 2]),
        (stencil.with(|draw| (draw.attachments.stencil, draw.has_null_views) = (NONE, false)), [None; 2]),
    ];
    all.extend([colors, depth, stencil, to_colors(&[NONE, RGBA])].map(|draw| (draw, [None; 2])));
    all
}

#[test]
fn the_pipeline_has_the_formats_of_the_attachments() {
    for backend in Backend::ALL {
        let rig = device(backend).build();
        let recorder = DrawRecorder::new(&rig);
        for (draw, [rule, _]) in mismatches() {
            check(&recorder, &draw, rule.map(unused).as_deref().as_slice());
            check(&recorder, &draw.with(|draw| draw.pipeline.is_linked = true), rule.map(unused).as_deref().as_slice());
            // A secondary command buffer cannot tell a null view from a null pointer.
            let rule = rule.filter(|rule| !["08913", "08916"].contains(rule));
            check(&recorder, &Draw { is_secondary: true, ..draw }, rule.map(unused).as_deref().as_slice());
        }
    }
}

#[test]
fn with_the_feature_either_side_may_leave_an_attachment_unused() {
    for backend in [Backend::Fake, Backend::Lavapipe25] {
        let rig = device(backend).with_unused_attachments().build();
        let recorder = DrawRecorder::new(&rig);
        for (draw, [_, rule]) in mismatches() {
            check(&recorder, &draw, rule.map(unused).as_deref().as_slice());
        }
        check(&recorder, &to_colors(&[RGBA, RGBA]).with(|draw| _ = draw.pipeline.formats.colors.pop()), &[]);
        check(&recorder, &to_colors(&[RGBA]).with(|draw| draw.pipeline.formats.colors.push(BGRA)), &[]);
    }
}

#[test]
fn several_wrong_colours_are_one_finding_that_shows_both_formats() {
    let rig = device(Backend::Fake).build();
    let recorder = DrawRecorder::new(&rig);
    let buffer = recorder.prepare(&to_colors(&[RGBA, RGBA]).with(|draw| draw.pipeline.formats.colors.fill(BGRA)));
    let text = &draw_in(&recorder, buffer, &[WRONG_COLOR])[0].text;
    assert!(text.contains("the pipeline's pColorAttachmentFormats[0] = VK_FORMAT_B8G8R8A8_UNORM"), "{text}");
    assert!(text.contains("pColorAttachments[0].imageView has format = VK_FORMAT_R8G8B8A8_UNORM"), "{text}");
}

#[test]
fn the_pipeline_has_the_sample_count_of_the_attachments() {
    for backend in Backend::ALL {
        let rig = device(backend).build();
        let recorder = DrawRecorder::new(&rig);
        for (fitting, rule) in [
            (Draw::to(&[NONE, RGBA], NONE, NONE, Samples::TYPE_4), WRONG_SAMPLES),
            (Draw::to(&[], BOTH, NONE, Samples::TYPE_4), "multisampledRenderToSingleSampled-07286"),
            (Draw::to(&[], NONE, BOTH, Samples::TYPE_4), "multisampledRenderToSingleSampled-07287"),
        ] {
            let wrong = fitting.with(|draw| draw.pipeline.samples = Samples::TYPE_1);
            check(&recorder, &fitting, &[]);
            check(&recorder, &wrong, &[rule]);
            check(&recorder, &wrong.with(|draw| draw.pipeline.is_linked = true), &[rule]);
            let inherited = (rule == WRONG_SAMPLES).then_some(rule);
            check(&recorder, &wrong.with(|draw| draw.is_secondary = true), inherited.as_slice());
            if backend != Backend::SwiftShader {
                let states = [DynamicState::RASTERIZATION_SAMPLES_EXT, DynamicState::RASTERIZER_DISCARD_ENABLE];
                check(&recorder, &with_dynamic(&wrong, &states), &[]);
                let wrong = Draw { dynamic_samples: Samples::TYPE_1, ..with_dynamic(&fitting, &states) };
                check(&recorder, &wrong, &[rule]);
                check(&recorder, &Draw { dynamic_discard: true, ..wrong }, &[]);
            }
        }
    }
}

#[test]
fn dynamic_blending_needs_a_format_that_can_be_blended() {
    let states = [DynamicState::COLOR_BLEND_ENABLE_EXT, DynamicState::RASTERIZER_DISCARD_ENABLE];
    let blending = |blends| Draw { blends, ..with_dynamic(&to_colors(&[RGBA, INTEGERS, NONE]), &states) };
    for backend in [Backend::Fake, Backend::Lavapipe, Backend::Lavapipe25] {
        let rig = device(backend).build();
        let recorder = DrawRecorder::new(&rig);
        check(&recorder, &blending(0b101), &[]);
        check(&recorder, &blending(0b011), &[BLENDS]);
        check(&recorder, &blending(0b010).with(|draw| draw.pipeline.is_linked = true), &[BLENDS]);
        check(&recorder, &Draw { dynamic_discard: true, ..blending(0b010) }, &[]);

        // What an earlier pipeline left does not count for one whose blending is static.
        let buffer = recorder.prepare(&blending(0b010));
        recorder.bind(buffer, &with_dynamic(&blending(0), &[]));
        draw_in(&recorder, buffer, &[]);
    }
}

#[test]
fn each_subpass_blends_its_own_attachments() {
    for backend in [Backend::Fake, Backend::Lavapipe25] {
        let rig = device(backend).build();
        let (recorder, general) = (DrawRecorder::new(&rig), ImageLayout::GENERAL);
        let attachments = [RGBA, INTEGERS].map(|format| Description::new(format, ImageLayout::UNDEFINED, general));
        let info = PassInfo::new(&attachments, &[&[Used::Color.of(0, general)], &[Used::Color.of(1, general)]]);
        let pass = info.create(&rig, PassVersion::One).unwrap();
        let views = [RGBA, INTEGERS].map(|format| recorder.view(format, Samples::TYPE_1, Some(0)));
        let info = vk::FramebufferCreateInfo::default().render_pass(pass).attachments(&views);
        // SAFETY: the info points to a local.
        let framebuffer = unsafe { rig.device.create_framebuffer(&info.width(64).height(64).layers(1), None) }.unwrap();
        let begin = vk::RenderPassBeginInfo::default().render_pass(pass).framebuffer(framebuffer).render_area(AREA);
        // Beside a render pass, the pipeline's own formats are ignored.
        let draw = Draw { blends: 1, ..with_dynamic(&to_colors(&[BGRA]), &[DynamicState::COLOR_BLEND_ENABLE_EXT]) };
        let buffer = recorder.restart();
        PassVersion::One.begin(&rig, buffer, &begin, vk::SubpassContents::INLINE);
        recorder.bind(buffer, &draw.with(|draw| draw.pipeline.pass = pass));
        draw_in(&recorder, buffer, &[]);
        PassVersion::One.next(&rig, buffer);
        recorder.bind(buffer, &draw.with(|draw| (draw.pipeline.pass, draw.pipeline.subpass) = (pass, 1)));
        draw_in(&recorder, buffer, &[BLENDS]);
        recorder.set_blend(buffer, 0, false);
        draw_in(&recorder, buffer, &[]);
        // SAFETY: the buffer is never submitted.
        unsafe {
            rig.device.destroy_framebuffer(framebuffer, None);
            rig.device.destroy_render_pass(pass, None);
        }
    }
}

#[test]
fn a_valid_draw_is_judged_again_once_the_attachments_or_the_state_change() {
    let rig = device(Backend::Fake).build();
    let recorder = DrawRecorder::new(&rig);
    let draw = with_dynamic(&to_colors(&[INTEGERS]), &[DynamicState::COLOR_BLEND_ENABLE_EXT]);
    let buffer = recorder.prepare(&draw);
    draw_in(&recorder, buffer, &[]);
    for enable in [true, true, false] {
        recorder.set_blend(buffer, 0, enable);
        draw_in(&recorder, buffer, enable.then_some(BLENDS).as_slice());
    }
    for (format, rules) in [(RGBA, &[WRONG_COLOR][..]), (INTEGERS, &[])] {
        // SAFETY: the buffer is rendering.
        unsafe { rig.device.cmd_end_rendering(buffer) };
        draw_in(&recorder, buffer, &[]);
        recorder.begin_rendering(buffer, &to_colors(&[format]));
        draw_in(&recorder, buffer, rules);
        draw_in(&recorder, buffer, rules);
    }
    recorder.bind(buffer, &to_colors(&[BGRA]));
    draw_in(&recorder, buffer, &[WRONG_COLOR]);
}

#[test]
fn each_draw_command_reports_under_its_own_name_and_no_other_command_does() {
    let extensions = Vec::from_iter(DRAW_COMMANDS.iter().filter_map(|command| command.extension()));
    let rig = device(Backend::Fake).extensions(&extensions).build();
    let buffer =
        DrawRecorder::new(&rig).prepare(&to_colors(&[RGBA]).with(|draw| draw.pipeline.formats.colors[0] = BGRA));
    for command in DRAW_COMMANDS {
        let vuid = command.name.starts_with("vkCmdDraw").then(|| format!("VUID-{}-{WRONG_COLOR}", command.core_name));
        rig.expect(vuid.as_deref().as_slice(), || (command.record)(&rig, buffer));
    }
}
