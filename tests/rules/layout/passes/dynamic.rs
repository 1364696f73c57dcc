//! The layouts that dynamic rendering needs.

use ash::vk::{self, RenderingFlags as Flags, ResolveModeFlags as Mode};

use super::scene::*;

const WRONG: L = L::TRANSFER_DST_OPTIMAL;
const COLOR_ID: &str = "VUID-vkCmdBeginRendering-pRenderingInfo-09592";

fn on_each(device: &Case, test: impl Fn(&Scene)) {
    for scene in device.rigs().map(|rig| Scene::new(rig, PassVersion::One)) {
        test(&scene);
        scene.rig.judge(&[], &scene.rig.take_messages()).unwrap();
    }
}

/// Rendering needs `part` in the general layout, and nothing else that is not.
#[track_caller]
fn assert_needs(scene: &Scene, info: vk::RenderingInfo, part: Target, id: &str) {
    scene.barrier(part, L::UNDEFINED, WRONG);
    scene.rig.expect(&[id], || scene.begin_rendering(info));
    scene.barrier(part, WRONG, L::GENERAL);
    scene.rig.expect_silence(|| scene.begin_rendering(info));
    scene.end_rendering();
    scene.assert_in(part, L::GENERAL);
}

#[test]
fn each_attachment_and_its_resolve_view_are_in_their_layouts() {
    on_each(&device(), |scene| {
        for (aspect, ids) in [(Aspect::COLOR, [92, 93]), (Aspect::DEPTH, [88, 89]), (Aspect::STENCIL, [90, 91])] {
            let (case, mode) = match aspect {
                Aspect::COLOR => (any_color(), Mode::AVERAGE),
                _ => (any_depth_stencil(), Mode::SAMPLE_ZERO),
            };
            // The other aspect stays in the wrong layout.
            let parts = [case.four_samples(), case].map(|case| scene.target_in(&case, WRONG).aspect(aspect));
            parts.iter().for_each(|&part| scene.barrier(part, WRONG, L::GENERAL));
            let resolved = rendered(parts[0], L::GENERAL).resolve_mode(mode).resolve_image_view(parts[1].view);
            let (attachments, info) = ([resolved.resolve_image_layout(L::GENERAL)], vk::RenderingInfo::default());
            let info = match aspect {
                Aspect::COLOR => info.color_attachments(&attachments),
                Aspect::DEPTH => info.depth_attachment(&attachments[0]),
                _ => info.stencil_attachment(&attachments[0]),
            };
            for (part, id) in parts.into_iter().zip(ids) {
                assert_needs(scene, info, part, &format!("VUID-vkCmdBeginRendering-pRenderingInfo-095{id}"));
            }
        }
    });
}

#[test]
fn depth_and_stencil_of_one_image_are_one_finding() {
    on_each(&device(), |scene| {
        let target = scene.target(&any_depth_stencil());
        let attachment = rendered(target, L::GENERAL);
        let info = vk::RenderingInfo::default().depth_attachment(&attachment).stencil_attachment(&attachment);
        assert_needs(scene, info, target, "VUID-vkCmdBeginRendering-pRenderingInfo-09588");
    });
}

#[test]
fn the_maps_are_in_their_layouts() {
    on_each(&device().with_maps(true), |scene| {
        let [density, rate] = [density_map(), shading_rate()]
            .map(|map| scene.target(&map.usage(map.create_info().usage | Usage::TRANSFER_DST)));
        let map = vk::RenderingFragmentDensityMapAttachmentInfoEXT::default();
        let mut map = map.image_view(density.view).image_layout(L::GENERAL);
        let info = vk::RenderingInfo::default();
        assert_needs(scene, info.push_next(&mut map), density, "VUID-vkCmdBeginRendering-imageView-12276");
        let mut map = vk::RenderingFragmentShadingRateAttachmentInfoKHR::default()
            .image_view(rate.view)
            .image_layout(L::GENERAL)
            .shading_rate_attachment_texel_size(vk::Extent2D { width: 16, height: 16 });
        assert_needs(scene, info.push_next(&mut map), rate, "VUID-vkCmdBeginRendering-imageView-12277");
    });
}

#[test]
fn only_the_rendered_layers_of_the_views_mip_are_needed() {
    on_each(&device(), |scene| {
        let target = scene.target_in(&any_color().image_mips(2).array_of(5).layers(1, 4), WRONG).mip(0);
        let attachments = [rendered(target, L::GENERAL)];
        let info = vk::RenderingInfo::default().color_attachments(&attachments);
        assert_needs(scene, info.view_mask(0b100), target.layers(3, 1), COLOR_ID);
        assert_needs(scene, info.layer_count(2), target.layers(1, 2), COLOR_ID);
    });
}

#[test]
fn an_attachment_that_is_neither_loaded_nor_stored_may_be_in_any_layout() {
    on_each(&device().recent_only().extensions(&["VK_KHR_load_store_op_none"]), |scene| {
        let target = scene.target_in(&any_color(), WRONG);
        let unloaded = rendered(target, L::GENERAL).load_op(vk::AttachmentLoadOp::NONE_KHR);
        scene.begin_rendering(
            vk::RenderingInfo::default().color_attachments(&[unloaded.store_op(vk::AttachmentStoreOp::NONE)]),
        );
        scene.end_rendering();
        assert_needs(scene, vk::RenderingInfo::default().color_attachments(&[unloaded]), target, COLOR_ID);
    });
}

#[test]
fn a_pass_that_is_resumed_in_another_command_buffer_is_reported_once() {
    for (layout, ids) in [(L::GENERAL, &[][..]), (WRONG, &[COLOR_ID])] {
        for rig in device().rigs() {
            let mut scene = Scene::new(rig, PassVersion::One);
            let attachments = [rendered(scene.target_in(&any_color(), layout), L::GENERAL)];
            scene.submit();
            let buffers = [Flags::SUSPENDING, Flags::RESUMING].map(|flags| {
                scene.buffer = scene.rig.recording();
                scene.begin_rendering(vk::RenderingInfo::default().flags(flags).color_attachments(&attachments));
                scene.end_rendering();
                scene.rig.end(scene.buffer);
                scene.buffer
            });
            scene.rig.expect(ids, || scene.submit_all(&buffers));
        }
    }
}

#[test]
fn a_layout_that_no_attachment_may_have_is_not_also_the_wrong_one() {
    on_each(&device().fake_only(), |scene| {
        let attachments = [rendered(scene.target_in(&any_color(), L::GENERAL), WRONG)];
        let info = vk::RenderingInfo::default().color_attachments(&attachments);
        scene.rig.expect(&["VUID-VkRenderingAttachmentInfo-imageView-06135"], || scene.begin_rendering(info));
    });
}
