//! What a view has to be to be rendered or resolved to.

use ash::vk;

use super::scene::*;
use crate::support::RawStruct;

/// For each role, as the attachment and as its resolve view, `broken` reports the id and `fine` reports nothing.
fn in_every_place(scene: &Scene, ids: [[&str; 2]; 3], broken: fn(Case) -> Case, fine: fn(Case) -> Case) {
    for (role, [id, resolve_id]) in ROLES.into_iter().zip(ids) {
        scene.with(role, broken(role.view())).reports(id);
        scene.with(role, fine(role.view())).is_valid();
        scene.resolving(role, broken(role.view())).reports(resolve_id);
        scene.resolving(role, fine(role.view())).is_valid();
    }
}

#[test]
fn usage() {
    let ids = [
        ["colorAttachmentCount-06087", "colorAttachmentCount-09476"],
        ["pDepthAttachment-06088", "pDepthAttachment-09477"],
        ["pStencilAttachment-06089", "pStencilAttachment-09478"],
    ];
    in_every_place(&scene(), ids, |view| view.usage(Usage::SAMPLED), |view| view);
    let scene = scene_on(device().fake_only());
    for (role, [id, resolve_id]) in ROLES.into_iter().zip(ids) {
        let mut views = role.view().with_usage_lost_to(Usage::SAMPLED).to_vec();
        if role != Color {
            views.extend(role.view().usage(Usage::SAMPLED).with_stencil_usage_lost_to(Usage::SAMPLED));
        }
        for view in views {
            scene.with(role, view.clone()).reports(id);
            scene.resolving(role, view).reports(resolve_id);
        }
    }
}

#[test]
fn a_usage_that_the_view_narrowed_is_traced_to_its_struct() {
    let (scene, view) = (scene_on(device().extended_flags().api(3)), color().usage(COLOR | Usage::SAMPLED));
    for (view, name) in [
        (view.view_usage(Usage::SAMPLED), "VkImageViewUsageCreateInfo"),
        (view.view_usage2(Usage::SAMPLED.as_raw().into()), "VkImageViewUsage2CreateInfoKHR"),
    ] {
        let (findings, _) = scene.with(Color, view).findings();
        assert!(findings[0].text.contains(&format!("narrowed by its {name}")), "{findings:#?}");
    }
}

#[test]
fn a_view_of_the_wrong_kind_is_not_told_to_add_usage() {
    for (role, view, kind) in [(Color, depth_stencil(), "colour"), (Depth, color(), "depth/stencil")] {
        let (findings, _) = scene().with(role, view).findings();
        let advice = format!("use a view of a {kind} image: ");
        assert!(findings.iter().any(|finding| finding.help().starts_with(&advice)), "{findings:#?}");
        assert!(findings.iter().all(|finding| !finding.help().contains("VK_IMAGE_USAGE_")), "{findings:#?}");
    }
}

#[test]
fn swizzle() {
    let ids = [
        ["colorAttachmentCount-09479", "colorAttachmentCount-09480"],
        ["pDepthAttachment-09481", "pDepthAttachment-09482"],
        ["pStencilAttachment-09483", "pStencilAttachment-09484"],
    ];
    in_every_place(&scene(), ids, |view| view.swapped_red_and_blue(), |view| view.spelled_identity());
}

#[test]
fn one_mip() {
    let ids = ["imageView-12486", "resolveImageView-12487"].map(of_attachment);
    in_every_place(&scene(), [[&ids[0], &ids[1]]; 3], |view| view.two_mips(), |view| view.half_of(128, 128));
}

#[test]
fn layers() {
    let two = |view: Case| view.array_of(3).layers(1, REMAINING);
    let three = |view: Case| view.array_of(3);
    in_every_place(
        &scene().layers(3),
        ["viewMask-10859", "viewMask-10860", "viewMask-10861"].map(|id| [id; 2]),
        two,
        three,
    );
    // With a view mask, the layer count is unused.
    let multiview = scene().view_mask(0b101).layers(9);
    in_every_place(&multiview, ["viewMask-12403", "viewMask-12404", "viewMask-12405"].map(|id| [id; 2]), two, three);
    scene().view_mask(1 << 31).with(Color, color()).reports("viewMask-12403");
}

#[test]
fn the_help_for_more_layers_stays_within_the_image() {
    let scene = scene_on(device().fake_only());
    for (role, offset) in ROLES.into_iter().zip(0..) {
        for view in role.view().with_two_layers() {
            scene.layers(3).with(role, view.clone()).reports(&format!("viewMask-{}", 10859 + offset));
            scene.view_mask(0b101).with(role, view).reports(&format!("viewMask-{}", 12403 + offset));
        }
    }
}

#[test]
fn slices_but_no_3d_view() {
    let layered = scene().layers(4);
    layered.with(Color, color().solid()).reports(&of_attachment("imageView-12470"));
    layered.resolving(Color, color().solid()).reports(&of_attachment("resolveImageView-12471"));
    layered.with(Color, color().slices_from(0)).is_valid();
    layered.resolving(Color, color().slices_from(0)).is_valid();
    layered.with(Color, color().slices_from(1)).reports("viewMask-10859");
}

#[test]
fn the_area_lies_within_the_views_mip() {
    for role in ROLES {
        let scene = scene().with(role, role.view().half_of(129, 129));
        scene.area(rect(1, 1, 63, 63)).is_valid();
        scene.area(rect(1, 0, 64, 64)).reports("pNext-06079");
        scene.area(rect(0, 1, 64, 64)).reports("pNext-06080");
        scene.device_areas(const { &[rect(0, 0, 8, 8), rect(1, 1, 63, 63)] }).is_valid();
        scene.device_areas(const { &[rect(0, 0, 8, 8), rect(1, 0, 64, 64)] }).reports("pNext-06083");
        scene.device_areas(const { &[rect(0, 1, 64, 64), rect(0, 0, 8, 8)] }).reports("pNext-06084");
    }
    let scene = scene().with(Color, color());
    scene.area(rect(1, i32::MAX, u32::MAX, u32::MAX)).reports_all(&["pNext-06079", "pNext-06080"]);
    scene.device_areas(const { &[rect(1, 1, 64, 64)] }).reports_all(&["pNext-06083", "pNext-06084"]);
    // A real group has one device.
    let alone =
        |area| scene.chained(vk::DeviceGroupRenderPassBeginInfo::default().device_mask(1).device_render_areas(area));
    alone(const { &[rect(1, 1, 63, 63)] }).is_valid();
    alone(const { &[rect(1, 0, 64, 64)] }).reports("pNext-06083");
    alone(const { &[rect(0, 1, 64, 64)] }).reports("pNext-06084");
    let no_areas = vk::DeviceGroupRenderPassBeginInfo { p_device_render_areas: junk(), ..Default::default() };
    scene.chained(no_areas.device_mask(1)).area(rect(0, 0, 65, 64)).reports("pNext-06079");
}

#[test]
fn depth_and_stencil_are_one_view_whose_format_has_them() {
    let depth_only = depth_stencil().format(Format::D32_SFLOAT).aspect(Aspect::DEPTH);
    let stencil_only = depth_stencil().format(Format::S8_UINT).aspect(Aspect::STENCIL);
    scene().with(Depth, depth_only.clone()).with(Stencil, View::Null).is_valid();
    scene().with(Depth, View::Null).with(Stencil, stencil_only.clone()).is_valid();
    scene().with(Depth, stencil_only).reports("pDepthAttachment-06547");
    scene().with(Depth, depth_only).and_stencil().reports("pStencilAttachment-06548");
    scene().with(Depth, depth_stencil()).with(Stencil, depth_stencil()).reports("pDepthAttachment-06085");
}

#[test]
fn a_fault_of_the_view_that_depth_and_stencil_share_is_reported_once() {
    let both = |scene: Scene, view: Case| scene.with(Depth, view).and_stencil();
    both(scene(), depth_stencil().size(63, 64)).reports("pNext-06079");
    both(scene(), depth_stencil().two_mips()).reports(&of_attachment("imageView-12486"));
    both(scene().with(Color, color()), depth_stencil().four_samples())
        .reports("multisampledRenderToSingleSampled-06857");
    both(scene_on(device().with_maps(false)).density(density_map()), depth_stencil()).reports("imageView-06107");
    scene().with(Depth, View::Junk).and_stencil().reports(&of_attachment("imageView-parameter"));
    let resolving = |view: Case| scene().resolving(Depth, view).and_stencil();
    resolving(depth_stencil().two_mips()).reports(&of_attachment("resolveImageView-12487"));
    resolving(depth_stencil().four_samples()).reports(&of_attachment("imageView-06864"));
}

#[test]
fn sample_counts_agree() {
    const ALL: &str = "multisampledRenderToSingleSampled-06857";
    let first = |device| scene_on(device).with(Color, View::Null).with(Color, color().four_samples());
    first(device()).with(Color, color().four_samples()).with(Depth, depth_stencil().four_samples()).is_valid();
    first(device()).with(Stencil, depth_stencil()).reports(ALL);
    first(device()).with(Color, color()).reports_all(&["imageView-09429", ALL]);
    for extension in ["VK_AMD_mixed_attachment_samples", "VK_NV_framebuffer_mixed_samples"] {
        let mixed = first(device().fake_only().extensions(&[extension]));
        mixed.with(Depth, depth_stencil()).is_valid();
        mixed.with(Color, color()).reports("imageView-09429");
    }
}

#[test]
fn views_are_live_and_of_this_device() {
    for view in DEAD {
        scene().with(Color, view.clone()).reports(&of_attachment("imageView-parameter"));
        scene().resolving(Color, view).reports(&of_attachment("resolveImageView-parameter"));
    }
    scene().with(Color, View::Foreign).reports(&of_attachment("commonparent"));
    scene().resolving(Color, View::Foreign).reports(&of_attachment("commonparent"));
}

#[test]
fn ignored_members_may_hold_anything() {
    // Real drivers are known to follow some of these.
    let scene = scene_on(device().with_maps(false));
    for role in ROLES {
        let unused = scene.with(role, View::Null).layout(Layout::PRESENT_SRC_KHR);
        unused.resolve(Mode::MAX, View::Junk).resolve_layout(Layout::UNDEFINED).is_valid();
        scene.with(role, role.view()).resolve(Mode::NONE, View::Junk).resolve_layout(Layout::UNDEFINED).is_valid();
    }
    let no_maps = scene.density_in(View::Null, Layout::UNDEFINED).rate_in(View::Null, Layout::UNDEFINED, [0, 3]);
    no_maps.with(Color, color()).is_valid();
}

#[test]
fn a_feedback_loop_needs_its_usage() {
    const LOOP: Usage = Usage::ATTACHMENT_FEEDBACK_LOOP_EXT;
    let features =
        vk::PhysicalDeviceAttachmentFeedbackLoopLayoutFeaturesEXT::default().attachment_feedback_loop_layout(true);
    let extensions = ["VK_EXT_attachment_feedback_loop_layout", "VK_KHR_unified_image_layouts"];
    let scene = scene_on(device().fake_only().extensions(&extensions).features(features));
    let enable = |on: bool| RawStruct::new(1_000_527_001).u32_at(0, on.into());
    let id = of_attachment("imageView-10780");
    for (usage, ids) in [
        (LOOP | Usage::SAMPLED, &[][..]),
        (LOOP | Usage::INPUT_ATTACHMENT, &[]),
        (LOOP, &[id.as_str()]),
        (Usage::SAMPLED, &[id.as_str()]),
    ] {
        let scene = scene.with(Color, color().usage(COLOR | usage));
        scene.layout(Layout::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT).reports_all(ids);
        scene.attachment_struct(enable(true)).reports_all(ids);
        scene.attachment_struct(enable(false)).is_valid();
    }
    let real = scene_on(device().recent_only().extensions(&extensions[..1]).features(features));
    let in_loop =
        |usage| real.with(Color, color().usage(COLOR | usage)).layout(Layout::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT);
    in_loop(LOOP | Usage::SAMPLED).is_valid();
    in_loop(Usage::SAMPLED).reports(&id);
    let looped = |role, view: Case| scene.with(role, view).attachment_struct(enable(true));
    looped(Color, color().usage(LOOP | Usage::SAMPLED)).reports("colorAttachmentCount-06087");
    for usage in [LOOP, LOOP | Usage::SAMPLED] {
        looped(Color, color().usage(COLOR | usage).view_usage(COLOR | LOOP)).reports(&id);
    }
    for view in depth_stencil().usage(DEPTH_STENCIL | LOOP).with_stencil_usage_lost_to(DEPTH_STENCIL | LOOP) {
        looped(Depth, view).reports(&id);
    }
    let sampled_depth = depth_stencil().usage(DEPTH_STENCIL | LOOP | Usage::SAMPLED);
    let [_, narrowed] = sampled_depth.with_stencil_usage_lost_to(DEPTH_STENCIL | LOOP);
    looped(Depth, narrowed).reports(&id);
    // The view's aspect mask is ignored, so the stencil's narrower usage does not count against the depth.
    let stencil = vk::ImageStencilUsageCreateInfo::default().stencil_usage(DEPTH_STENCIL);
    looped(Depth, depth_stencil().usage(DEPTH_STENCIL | LOOP | Usage::SAMPLED).image_struct(stencil)).is_valid();
}

#[test]
fn attachment_flags_suit_the_view() {
    let scene = scene_on(device().fake_only().extensions(&["VK_KHR_maintenance10"]));
    let flags = |bits| RawStruct::new(1_000_630_002).u32_at(0, bits);
    let (input_feedback, transfer_function) = (1, [2, 4]);
    let readable = color().usage(COLOR | Usage::INPUT_ATTACHMENT).view_usage(COLOR);
    scene.with(Color, readable).attachment_struct(flags(input_feedback)).is_valid();
    scene.with(Color, color()).attachment_struct(flags(input_feedback)).reports(&of_attachment("pNext-11754"));
    let srgb = color().format(Format::R8G8B8A8_SRGB);
    for bit in transfer_function {
        scene
            .with(Color, srgb.four_samples())
            .resolve(Mode::AVERAGE, srgb.clone())
            .attachment_struct(flags(bit))
            .is_valid();
        scene.resolving(Color, color()).attachment_struct(flags(bit)).reports(&of_attachment("pNext-11752"));
    }
}
