//! Pipeline barriers inside a render pass instance.
//!
//! Every `unsafe` call here passes live handles and structs that point to locals.

use ash::vk;

use super::scene::*;
use crate::help::{Edit, follow_by_hand, number};
use crate::support::Message;

const RENDERED: L = L::COLOR_ATTACHMENT_OPTIMAL;

fn barrier2(scene: &Scene, target: Target, old: L, new: L) {
    let stage = vk::PipelineStageFlags2::FRAGMENT_SHADER;
    let barrier = vk::ImageMemoryBarrier2::default().src_stage_mask(stage).dst_stage_mask(stage).image(target.image);
    let barriers = [barrier.subresource_range(target.range).old_layout(old).new_layout(new)];
    let info = vk::DependencyInfo::default().dependency_flags(vk::DependencyFlags::BY_REGION);
    // SAFETY: see the module's comment.
    unsafe { scene.rig.device.cmd_pipeline_barrier2(scene.buffer, &info.image_memory_barriers(&barriers)) }
}

/// Both forms of the barrier report `id`, or nothing if it is empty.
#[track_caller]
fn assert_reports(scene: &Scene, target: Target, [old, new]: [L; 2], id: &str) -> Vec<Message> {
    let ids = ["", "2"].map(|form| format!("VUID-vkCmdPipelineBarrier{form}-{id}"));
    let count = usize::from(!id.is_empty());
    let (_, first) = scene.rig.expect(&[ids[0].as_str()][..count], || scene.barrier(target, old, new));
    let (_, second) = scene.rig.expect(&[ids[1].as_str()][..count], || barrier2(scene, target, old, new));
    first.into_iter().chain(second).collect()
}

/// Its first subpass reads the colour attachment that it writes, and the second only writes it.
fn feedback_pass() -> PassInfo {
    let (written, read) = (Used::Color.of(0, L::GENERAL), Used::Input.of(0, L::GENERAL));
    let info =
        PassInfo::new(&[Description::new(RGBA, L::UNDEFINED, RENDERED)], &[&[written, read], &[written], &[read]]);
    PassInfo { has_self_dependency: true, ..info }
}

fn begin_rendering(scene: &Scene, layout: L) -> Target {
    let target = scene.target_in(&any_color().image_layers(2), layout);
    scene.begin_rendering(vk::RenderingInfo::default().color_attachments(&[rendered(target, layout)]));
    target
}

fn layout_in(edit: &Edit, wanted: &str) -> L {
    match edit {
        Edit::Set { member, value } if member == wanted => L::from_raw(number(value).unwrap() as i32),
        _ => panic!("{edit:?} is not a value for {wanted}"),
    }
}

#[test]
fn no_layout_changes_inside_a_pass() {
    on(&device().with_synchronization2(), |scene| {
        let (target, other) = (scene.target(&any_color()), scene.target_in(&any_color(), RENDERED));
        // Its oldLayout is wrong as well.
        let change = [L::TRANSFER_DST_OPTIMAL, L::GENERAL];
        scene.begin(&feedback_pass(), &[target]);
        for image in [target, other] {
            assert_reports(scene, image, change, "oldLayout-01181");
        }
        assert_reports(scene, target, [L::GENERAL; 2], "");
        scene.next();
        scene.next();
        scene.end();
        scene.barrier(other, RENDERED, L::GENERAL);
        begin_rendering(scene, RENDERED);
        assert_reports(scene, other, change, "oldLayout-01181");
        scene.end_rendering();
        scene.barrier(other, L::GENERAL, RENDERED);
    });
}

#[test]
fn a_secondary_command_buffer_may_be_inside_a_pass() {
    on(&device().fake_only(), |scene| {
        let target = scene.target(&any_color());
        let inheritance = vk::CommandBufferInheritanceInfo::default().render_pass(scene.pass(&feedback_pass()));
        let continuing = vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::RENDER_PASS_CONTINUE);
        // A primary one ignores the flag.
        for (level, count) in [(vk::CommandBufferLevel::SECONDARY, 1), (vk::CommandBufferLevel::PRIMARY, 0)] {
            let buffer = scene.rig.recording_in(scene.rig.command_pool(0), level);
            let change = || scene.barrier_in(buffer, target, L::UNDEFINED, L::GENERAL);
            // SAFETY: see the module's comment.
            unsafe { scene.rig.device.begin_command_buffer(buffer, &continuing.inheritance_info(&inheritance)) }
                .unwrap();
            scene.rig.expect(&["VUID-vkCmdPipelineBarrier-oldLayout-01181"][..count], change);
            scene.barrier_in(buffer, target, L::GENERAL, L::GENERAL);
            scene.rig.begin(buffer);
            scene.rig.expect_silence(change);
        }
    });
}

#[test]
fn a_pass_that_was_blocked_has_not_begun() {
    on(&device().fake_only(), |scene| {
        let target = scene.target_in(&any_color(), L::GENERAL);
        assert_eq!(scene.rig.capture(|| scene.begin(&color_pass(RENDERED, RENDERED), &[target])).1.len(), 1);
        scene.barrier(target, L::GENERAL, RENDERED);
    });
}

#[test]
fn a_subpass_both_writes_and_reads_the_image_of_a_barrier() {
    on(&device().with_synchronization2(), |scene| {
        let (target, other) = (scene.target(&any_color()), scene.target_in(&any_color(), L::GENERAL));
        scene.begin(&feedback_pass(), &[target]);
        assert_reports(scene, target, [L::GENERAL; 2], "");
        assert_reports(scene, other, [L::GENERAL; 2], "image-04073");
        for _ in 0..2 {
            scene.next();
            assert_reports(scene, target, [L::GENERAL; 2], "image-04073");
        }
        scene.end();
    });
}

#[test]
fn a_feedback_loop_or_advanced_blending_reads_without_an_input_attachment() {
    let device = device().with_synchronization2().with_layouts_for_reading_attachments().fake_only();
    let looped = color().usage(COLOR | Usage::SAMPLED | Usage::ATTACHMENT_FEEDBACK_LOOP_EXT);
    for (device, image) in
        [(device.clone(), looped), (device.extensions(&["VK_EXT_blend_operation_advanced"]), color())]
    {
        on(&device, |scene| {
            let (target, other) = (scene.target(&image), scene.target(&image));
            scene.begin(&color_pass(L::UNDEFINED, RENDERED), &[target]);
            assert_reports(scene, target, [RENDERED; 2], "");
            assert_reports(scene, other, [RENDERED; 2], "image-04073");
        });
    }
}

#[test]
fn dynamic_rendering_reads_an_attachment_only_in_two_layouts() {
    on(&device().with_synchronization2().with_layouts_for_reading_attachments(), |scene| {
        let target = begin_rendering(scene, RENDERED);
        let found = assert_reports(scene, target, [RENDERED; 2], "image-09555");
        assert_reports(scene, target.layers(1, 1), [RENDERED; 2], "");
        scene.end_rendering();
        follow_by_hand(&found, |repair| {
            let layout = layout_in(&repair.edits[0], "imageLayout");
            let found = assert_reports(scene, begin_rendering(scene, layout), [layout; 2], "");
            scene.end_rendering();
            found
        });
    });
}

#[test]
fn a_barrier_names_the_layout_that_the_attachment_has() {
    for has_synchronization2 in [false, true] {
        let device = device().with_layouts_for_reading_attachments();
        on(&if has_synchronization2 { device.with_synchronization2() } else { device }, |scene| {
            let judge = |target, id| {
                // With synchronization2, equal layouts are ignored.
                let ids = &[id][..usize::from(!has_synchronization2)];
                let (_, found) = scene.rig.expect(ids, || scene.barrier(target, RENDERED, RENDERED));
                follow_by_hand(&found, |repair| {
                    let (old, new) =
                        (layout_in(&repair.edits[0], "oldLayout"), layout_in(&repair.edits[1], "newLayout"));
                    scene.rig.expect(&[], || scene.barrier(target, old, new)).1
                });
            };
            judge(begin_rendering(scene, LOCAL_READ), "VUID-vkCmdPipelineBarrier-oldLayout-10759");
            scene.end_rendering();
            let target = scene.target(&any_color());
            scene.begin(&feedback_pass(), &[target]);
            judge(target, "VUID-vkCmdPipelineBarrier-oldLayout-10758");
        });
    }
}
