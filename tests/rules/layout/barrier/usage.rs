//! The usage that each layout needs.

use super::*;

const DEPTH: Usage = Usage::DEPTH_STENCIL_ATTACHMENT;
const COLOR: Usage = Usage::COLOR_ATTACHMENT;
const READ: &[Usage] = &[Usage::SAMPLED, Usage::INPUT_ATTACHMENT];
const TESTED_OR_READ: &[Usage] = &[DEPTH, Usage::SAMPLED, Usage::INPUT_ATTACHMENT];

fn with_stencil_usage(image: &Case, usage: Usage) -> Case {
    image.fake_only().device(at_least_1_3).image_struct(vk::ImageStencilUsageCreateInfo::default().stencil_usage(usage))
}

/// An image with each of `usages` may be moved to and from `layout`, and one without them may not.
#[track_caller]
fn needs(image: &Case, layout: L, usages: &[Usage], rule: &str) {
    let other = if layout == L::TRANSFER_SRC_OPTIMAL { Usage::TRANSFER_DST } else { Usage::TRANSFER_SRC };
    transition(&image.usage(other)).to(layout).reports(rule);
    transition(&image.fake_only().usage(other)).layouts(layout, L::GENERAL).reports(rule);
    transition(&with_stencil_usage(&image.usage(other), other)).to(layout).reports(rule);
    usages.iter().for_each(|&usage| transition(&image.fake_only().usage(usage)).to(layout).is_valid());
}

#[test]
fn colour_layouts() {
    needs(&case(), L::COLOR_ATTACHMENT_OPTIMAL, &[COLOR], "oldLayout-01208");
    needs(&recent(), L::SHADER_READ_ONLY_OPTIMAL, READ, "oldLayout-01211");
    needs(&recent(), L::TRANSFER_SRC_OPTIMAL, &[Usage::TRANSFER_SRC], "oldLayout-01212");
    needs(&recent(), L::TRANSFER_DST_OPTIMAL, &[Usage::TRANSFER_DST], "oldLayout-01213");
}

#[test]
fn depth_and_stencil_layouts() {
    let both = with_separate_layouts(&depth_stencil(&fake()));
    let (depth, stencil) = (both.aspect(Aspect::DEPTH), both.aspect(Aspect::STENCIL));
    needs(&both, L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL, &[DEPTH], "oldLayout-01209");
    needs(&both, L::DEPTH_STENCIL_READ_ONLY_OPTIMAL, &[DEPTH], "oldLayout-01210");
    needs(&both, L::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL, &[DEPTH], "oldLayout-01658");
    needs(&both, L::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL, &[DEPTH], "oldLayout-01659");
    needs(&depth, L::DEPTH_READ_ONLY_OPTIMAL, TESTED_OR_READ, "srcQueueFamilyIndex-04065");
    needs(&depth, L::DEPTH_ATTACHMENT_OPTIMAL, &[DEPTH], "srcQueueFamilyIndex-04066");
    needs(&stencil, L::STENCIL_READ_ONLY_OPTIMAL, TESTED_OR_READ, "srcQueueFamilyIndex-04067");
    needs(&stencil, L::STENCIL_ATTACHMENT_OPTIMAL, &[DEPTH], "srcQueueFamilyIndex-04068");
}

#[test]
fn the_layouts_of_synchronization2() {
    let (colour, depth) = (with_synchronization2(&fake()), with_synchronization2(&depth_stencil(&fake())));
    needs(&colour, L::ATTACHMENT_OPTIMAL, &[COLOR], "srcQueueFamilyIndex-03938");
    needs(&depth, L::ATTACHMENT_OPTIMAL, &[DEPTH], "srcQueueFamilyIndex-03938");
    needs(&colour, L::READ_ONLY_OPTIMAL, READ, "srcQueueFamilyIndex-03939");
    needs(&depth, L::READ_ONLY_OPTIMAL, TESTED_OR_READ, "srcQueueFamilyIndex-03939");
}

#[test]
fn shading_rate_and_video_layouts() {
    let image = fake().extensions(&[
        "VK_KHR_fragment_shading_rate",
        "VK_KHR_video_decode_queue",
        "VK_KHR_video_encode_queue",
        "VK_KHR_video_encode_quantization_map",
    ]);
    let rate = Usage::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR;
    needs(&image, L::FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR, &[rate], "oldLayout-02088");
    needs(&image, L::VIDEO_DECODE_SRC_KHR, &[Usage::VIDEO_DECODE_SRC_KHR], "srcQueueFamilyIndex-07120");
    needs(&image, L::VIDEO_DECODE_DST_KHR, &[Usage::VIDEO_DECODE_DST_KHR], "srcQueueFamilyIndex-07121");
    needs(&image, L::VIDEO_DECODE_DPB_KHR, &[Usage::VIDEO_DECODE_DPB_KHR], "srcQueueFamilyIndex-07122");
    needs(&image, L::VIDEO_ENCODE_SRC_KHR, &[Usage::VIDEO_ENCODE_SRC_KHR], "srcQueueFamilyIndex-07123");
    needs(&image, L::VIDEO_ENCODE_DST_KHR, &[Usage::VIDEO_ENCODE_DST_KHR], "srcQueueFamilyIndex-07124");
    needs(&image, L::VIDEO_ENCODE_DPB_KHR, &[Usage::VIDEO_ENCODE_DPB_KHR], "srcQueueFamilyIndex-07125");
    needs(&image, L::from_raw(1_000_553_000), &[DELTA_MAP, EMPHASIS_MAP], "srcQueueFamilyIndex-10287");
}

#[test]
fn a_feedback_loop_needs_three_usages() {
    let image = with_feature(&fake(), layouts::FEEDBACK_LOOP);
    let (layout, rule) = (L::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT, "srcQueueFamilyIndex-07006");
    let parts = [COLOR, Usage::SAMPLED, Usage::ATTACHMENT_FEEDBACK_LOOP_EXT];
    let all = parts[0] | parts[1] | parts[2];
    needs(&image, layout, &[all], rule);
    needs(&depth_stencil(&image), layout, &[DEPTH | Usage::INPUT_ATTACHMENT | parts[2]], rule);
    parts.iter().for_each(|&part| _ = transition(&image.usage(all & !part)).to(layout).reports(rule));
}

#[test]
fn a_local_read_needs_storage_or_two_usages() {
    let image = with_feature(&fake(), layouts::LOCAL_READ);
    let (layout, rule) = (L::RENDERING_LOCAL_READ_KHR, "srcQueueFamilyIndex-09550");
    needs(&image, layout, &[Usage::STORAGE, COLOR | Usage::INPUT_ATTACHMENT], rule);
    needs(&depth_stencil(&image), layout, &[DEPTH | Usage::INPUT_ATTACHMENT], rule);
    for part in [COLOR, Usage::INPUT_ATTACHMENT] {
        transition(&image.usage(part)).to(layout).reports(rule);
    }
}

#[test]
fn no_usage_is_offered_that_the_format_cannot_have() {
    let text = transition(&fake()).to(L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL).reports("oldLayout-01209");
    assert!(text.contains("help: give newLayout a layout for colour"), "{text}");
    let text = transition(&depth_stencil(&fake())).to(L::COLOR_ATTACHMENT_OPTIMAL).reports("oldLayout-01208");
    assert!(text.contains("help: give newLayout a layout for depth and stencil"), "{text}");
}

#[test]
fn the_usage_of_either_aspect_counts() {
    let image = |usage| transition(&with_stencil_usage(&depth_stencil(&fake()), usage));
    image(DEPTH | Usage::SAMPLED).to(L::SHADER_READ_ONLY_OPTIMAL).is_valid();
    image(DEPTH).to(L::SHADER_READ_ONLY_OPTIMAL).reports("oldLayout-01211");
}

#[test]
fn an_unknown_struct_may_have_given_any_usage() {
    transition(&fake().image_struct(wide(NEWER_THAN_REGISTRY, 0))).to(L::COLOR_ATTACHMENT_OPTIMAL).is_valid();
}

#[test]
fn the_host_moves_only_images_made_for_it() {
    for image in [case(), with_stencil_usage(&depth_stencil(&fake()), DEPTH)] {
        transition(&with_host_copies(&image)).by(&[HOST]).unadapted().reports("image-09055");
    }
}

#[test]
fn a_swapchains_image_has_the_swapchains_usage() {
    for command in [Command::Pipeline, Command::Pipeline2] {
        let rig = adapted(&fake().presenting(), command).fake_rig();
        let to_copy_into = |usage| {
            let image = rig.swapchain(&rig.swapchain_info().image_usage(usage)).1[0];
            let barrier = whole(image).new_layout(L::TRANSFER_DST_OPTIMAL);
            command.call(&rig, rig.recording(), vk::Event::null(), &[barrier]);
        };
        let findings = rig.expect(&[&vuid_of(command, "oldLayout-01213")], || to_copy_into(COLOR)).1;
        help::follow_by_hand(&findings, |repair| {
            let [Edit::Add { bits, to }] = repair.edits else { panic!("{:?}", repair.edits) };
            assert_eq!(to, "the swapchain's imageUsage");
            rig.expect(&[], || to_copy_into(COLOR | Usage::from_raw(number(bits).unwrap() as u32))).1
        });
    }
}
