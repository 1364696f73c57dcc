//! What a render pass object needs of its attachments' layouts, and where it leaves them.
//!
//! Every `unsafe` call here passes live handles and structs that point to locals.

use ash::vk;

use super::scene::*;
use crate::support::{RawStruct, unblocked};

const WRONG_INITIAL: [&str; 2] = ["initialLayout-00900", "initialLayout-03100"];
const START: L = L::TRANSFER_DST_OPTIMAL;
const END: L = L::TRANSFER_SRC_OPTIMAL;
const READ: L = L::SHADER_READ_ONLY_OPTIMAL;
const RENDERED: L = L::COLOR_ATTACHMENT_OPTIMAL;

fn scripted() -> Case {
    device().fake_only()
}

#[test]
fn an_attachment_enters_in_its_initial_layout_and_leaves_in_its_final_one() {
    on(&device(), |scene| {
        let target = scene.target_in(&any_color(), START);
        scene.rig.expect(&[&scene.begin_id(WRONG_INITIAL)], || scene.begin(&color_pass(READ, END), &[target]));
        scene.assert_in(target, START);
        scene.run(&color_pass(START, END), &[target]);
        scene.assert_in(target, END);
        scene.run(&color_pass(L::UNDEFINED, READ), &[target]);
        scene.assert_in(target, READ);
        scene.submit();
    });
}

#[test]
fn a_final_layout_is_placed_at_the_call_that_names_the_pass() {
    // A return address alone lies in ash.
    on(&device().only_on(Backend::SwiftShader).device(|device| device.switch(c"creation_sites", true)), |scene| {
        let target = scene.target(&any_color());
        scene.run(&color_pass(L::UNDEFINED, END), &[target]);
        let text = scene.assert_in(target, END).text;
        let place = text.lines().find(|line| line.contains("since the finalLayout"));
        assert!(place.is_some_and(|place| place.contains("PassVersion::begin ")), "{text}");
    });
}

#[test]
fn an_initial_layout_is_judged_at_the_submit() {
    on(&device(), |scene| {
        scene.run(&color_pass(RENDERED, RENDERED), &[scene.target(&any_color())]);
        scene.rig.expect(&[&scene.begin_id(WRONG_INITIAL)], || scene.submit());
    });
}

#[test]
fn a_swapchain_image_is_presented_from_its_final_layout() {
    const FORMAT: Format = Format::B8G8R8A8_UNORM;
    for (last, ids) in [(L::PRESENT_SRC_KHR, &[][..]), (RENDERED, &["VUID-VkPresentInfoKHR-pImageIndices-01430"])] {
        for is_imageless in [false, true] {
            on(&device().presenting().not_on(Backend::Lavapipe25), |scene| {
                let (rig, commands) = (&scene.rig, scene.rig.swapchain_commands());
                let (swapchain, images) = rig.swapchain(&rig.swapchain_info());
                // SAFETY: see the module's comment.
                let index = unsafe {
                    let fence = rig.device.create_fence(&Default::default(), None).unwrap();
                    let (index, _) =
                        commands.acquire_next_image(swapchain, u64::MAX, Default::default(), fence).unwrap();
                    rig.device.wait_for_fences(&[fence], true, u64::MAX).unwrap();
                    rig.device.destroy_fence(fence, None);
                    index
                };
                let target = scene.view_of(images[index as usize], &color().format(FORMAT));
                let info = color_pass(L::UNDEFINED, last).edited(|info| info.attachments[0].format = FORMAT);
                if is_imageless {
                    let promise = vk::FramebufferAttachmentImageInfo::default().usage(COLOR).view_formats(&[FORMAT]);
                    let promises = [promise.width(64).height(64).layer_count(1)];
                    let mut promises =
                        vk::FramebufferAttachmentsCreateInfo::default().attachment_image_infos(&promises);
                    let imageless = vk::FramebufferCreateInfo::default().flags(vk::FramebufferCreateFlags::IMAGELESS);
                    let imageless = imageless.attachment_count(1).layers(1).push_next(&mut promises);
                    let views = [target.view];
                    let mut views = vk::RenderPassAttachmentBeginInfo::default().attachments(&views);
                    scene.begin_with(&scene.framebuffer_from(scene.pass(&info), imageless).push_next(&mut views));
                } else {
                    scene.begin(&info, &[target]);
                }
                scene.end();
                scene.submit();
                let (swapchains, indices) = ([swapchain], [index]);
                let present = vk::PresentInfoKHR::default().swapchains(&swapchains).image_indices(&indices);
                // SAFETY: see the module's comment.
                let (_, found) = rig.expect(ids, || unsafe { commands.queue_present(rig.queue(0), &present) });
                assert!(found.iter().all(|message| message.help().contains("finalLayout")));
                scene.submit_all(&[]);
            });
        }
    }
}

#[test]
fn the_aspect_mask_of_a_depth_view_is_ignored() {
    on(&device(), |scene| {
        let target = scene.target_in(&any_depth_stencil().aspect(Aspect::DEPTH), START);
        scene.run(&depth_pass(START, END), &[target]);
        scene.barrier(target, END, READ);
        scene.barrier(target.aspect(Aspect::STENCIL), READ, START);
        scene.rig.expect(&[&scene.begin_id(WRONG_INITIAL)], || scene.begin(&depth_pass(READ, END), &[target]));
    });
}

#[test]
fn the_stencil_may_have_layouts_of_its_own() {
    on(&device(), |scene| {
        let target = scene.target_in(&any_depth_stencil(), START);
        let info = |stencil| depth_pass(START, END).edited(|info| info.attachments[0].stencil = Some(stencil));
        let wrong = || scene.begin(&info([READ, READ]), &[target]);
        let (_, found) = scene.rig.expect(&[&scene.begin_id(WRONG_INITIAL)], wrong);
        assert!(found[0].text.contains("stencilInitialLayout"));
        scene.barrier(target.aspect(Aspect::STENCIL), START, L::GENERAL);
        scene.run(&info([L::GENERAL, READ]), &[target]);
        scene.assert_in(target.aspect(Aspect::DEPTH), END);
        scene.assert_in(target.aspect(Aspect::STENCIL), READ);
    });
}

#[test]
fn every_attachment_moves_whatever_the_subpasses_do_with_it() {
    on(&device().with_maps(true), |scene| {
        let general = |used: Used, attachment| used.of(attachment, L::GENERAL);
        let readable = |map: Case| map.usage(map.create_info().usage | Usage::TRANSFER_SRC | Usage::TRANSFER_DST);
        let (cases, uses): (Vec<_>, Vec<_>) = [
            (any_color().four_samples(), Some(Used::Color)),
            (any_color(), Some(Used::Resolve)),
            (any_depth_stencil().four_samples(), Some(Used::DepthStencil)),
            (any_depth_stencil(), Some(Used::DepthResolve)),
            (any_color(), Some(Used::Input)),
            (readable(shading_rate()), Some(Used::Rate)),
            (readable(density_map()), Some(Used::Density)),
            (any_color(), None),
        ]
        .into_iter()
        .unzip();
        let describe = |case: &Case| {
            let image = case.create_info();
            Description { samples: image.samples, ..Description::new(image.format, START, END) }
        };
        let references = Vec::from_iter((0..).zip(uses).filter_map(|(index, used)| Some(general(used?, index))));
        let info = PassInfo::new(&Vec::from_iter(cases.iter().map(describe)), &[&[], &references]);
        let targets = Vec::from_iter(cases.iter().map(|case| scene.target_in(case, START)));
        scene.run(&info, &targets);
        targets.iter().for_each(|&target| _ = scene.assert_in(target, END));
        let id = scene.begin_id(WRONG_INITIAL);
        scene.rig.expect(&vec![id.as_str(); targets.len()], || scene.begin(&info, &targets));
    });
}

#[test]
fn each_subpass_has_its_own_layouts_and_knows_none_of_what_it_does_not_use() {
    on(&scripted(), |scene| {
        let target = scene.target(&any_color());
        let subpasses: [&[_]; 3] = [&[Used::Color.of(0, RENDERED)], &[], &[Used::Input.of(0, READ)]];
        scene.begin(&PassInfo::new(&[Description::new(RGBA, L::UNDEFINED, END)], &subpasses), &[target]);
        // No rule keeps this out of a pass, as far as the layer knows, so it can ask for a layout there.
        let wait = |old| {
            let barrier = vk::ImageMemoryBarrier::default().image(target.image).subresource_range(target.range);
            let (barriers, all) = ([barrier.old_layout(old).new_layout(old)], vk::PipelineStageFlags::ALL_GRAPHICS);
            // SAFETY: the driver is the fake.
            unsafe { scene.rig.device.cmd_wait_events(scene.buffer, &[], all, all, &[], &[], &barriers) }
        };
        for (right, ids) in [(RENDERED, 1), (START, 0), (READ, 1)] {
            scene.rig.expect(&["VUID-VkImageMemoryBarrier-oldLayout-01197"][..ids], || wait(L::GENERAL));
            if ids > 0 {
                scene.rig.expect_silence(|| wait(right));
            }
            scene.next();
        }
        scene.end();
        scene.assert_in(target, END);
    });
}

#[test]
fn only_the_mip_and_the_layers_of_the_framebuffer_certainly_move() {
    on(&device(), |scene| {
        let target = scene.target_in(&any_color().half_of(128, 128).array_of(5).layers(1, 3), READ);
        scene.barrier(target.mip(1).layers(1, 2), READ, START);
        scene.begin_with(&scene.framebuffer(scene.pass(&color_pass(START, END)), &[target], 2));
        scene.end();
        scene.assert_in(target.mip(1).layers(1, 2), END);
        scene.assert_unknown(target.mip(1).layers(3, 1));
        for untouched in [target.mip(0), target.layers(0, 1), target.layers(4, 1)] {
            scene.assert_in(untouched, READ);
        }
    });
}

#[test]
fn multiview_moves_the_layers_of_all_view_masks() {
    on(&device(), |scene| {
        let target = scene.target_in(&any_color().array_of(5), START);
        scene.barrier(target.layers(1, 1), START, READ);
        let mut info = color_pass(START, END);
        info.subpasses.push(Vec::new());
        info.view_masks = vec![0b0001, 0b1100];
        scene.run(&info, &[target]);
        for moved in [target.layers(0, 1), target.layers(2, 2)] {
            scene.assert_in(moved, END);
        }
        for doubtful in [target.layers(1, 1), target.layers(4, 1)] {
            scene.assert_unknown(doubtful);
        }
    });
}

#[test]
fn the_slices_of_a_3d_image_move_together_unless_maintenance9_parts_them() {
    const MAINTENANCE_9_FEATURES: i32 = 1_000_584_000;
    let slice = any_color().solid().volume(8).size(64, 64).flags(Create::TYPE_2D_ARRAY_COMPATIBLE);
    let slice = slice.view_type(Type::TYPE_2D).layers(5, 1);
    on(&device(), |scene| {
        let target = scene.target(&slice).layers(0, 1);
        scene.barrier(target, L::UNDEFINED, START);
        scene.run(&color_pass(START, END), &[target]);
        scene.assert_in(target, END);
        scene.submit();
    });
    on(&scripted().extensions(&["VK_KHR_maintenance9"]).enabling(MAINTENANCE_9_FEATURES), |scene| {
        let target = scene.target_in(&slice, READ);
        scene.barrier(target.layers(0, 1), READ, START);
        scene.rig.expect(&[&scene.begin_id(WRONG_INITIAL)], || scene.begin(&color_pass(START, END), &[target]));
        scene.run(&color_pass(READ, END), &[target]);
        scene.assert_in(target.layers(5, 1), END);
        scene.assert_in(target.layers(0, 1), START);
    });
}

#[test]
fn attachments_that_overlap_are_unknown_where_they_disagree() {
    on(&scripted(), |scene| {
        let twice = |second: [L; 2]| {
            let attachments = [Description::new(RGBA, START, END), Description::new(RGBA, second[0], second[1])];
            PassInfo::new(&attachments, &[&[Used::Color.of(0, RENDERED)], &[Used::Color.of(1, RENDERED)]])
        };
        let target = scene.target_in(&any_color(), START);
        scene.run(&twice([RENDERED, END]), &[target; 2]);
        scene.assert_in(target, END);
        scene.barrier(target, END, START);
        scene.run(&twice([RENDERED, READ]), &[target; 2]);
        scene.assert_unknown(target);

        let first = scene.target_in(&any_color().image_layers(2), START);
        let second = scene.view_of(first.image, &any_color().layers(1, 1));
        scene.rig.expect(&[&scene.begin_id(WRONG_INITIAL)], || scene.begin(&twice([RENDERED, READ]), &[first, second]));
        scene.run(&twice([START, READ]), &[first, second]);
        scene.assert_in(first.layers(0, 1), END);
        scene.assert_in(first.layers(1, 1), READ);
    });
}

#[test]
fn a_pass_that_is_invalid_or_not_understood_leaves_its_images_unknown() {
    on(&scripted(), |scene| {
        let [target, other] = [(); 2].map(|()| scene.target_in(&any_color(), START));
        let (invalid, _) = scene.rig.capture(|| unblocked(|| scene.pass(&color_pass(READ, L::UNDEFINED))));
        let newer = crate::support::Chain::new().with(RawStruct::new(1_999_000_000));
        let (described, subpass) = (vk::AttachmentDescription::default().final_layout(END), Default::default());
        let info = vk::RenderPassCreateInfo { p_next: newer.head(), ..Default::default() };
        // SAFETY: see the module's comment.
        let unknown =
            unsafe { scene.rig.device.create_render_pass(&info.attachments(&[described]).subpasses(&[subpass]), None) };
        for pass in [invalid, unknown.unwrap()] {
            scene.barrier(target, L::UNDEFINED, START);
            scene.begin_with(&scene.framebuffer(pass, &[target], 1));
            scene.end();
            scene.assert_unknown(target);
            scene.assert_in(other, START);
        }
        // SAFETY: this is its only destruction.
        unsafe { scene.rig.device.destroy_render_pass(unknown.unwrap(), None) };
    });
}

#[test]
fn a_pass_on_images_that_cannot_be_named_ends_all_judging_of_layouts() {
    let scene = Scene::new(scripted().fake_rig(), PassVersion::One);
    let target = scene.target_in(&any_color(), START);
    scene.begin_with(&vk::RenderPassBeginInfo::default().render_pass(scene.pass(&color_pass(START, END))));
    scene.end();
    scene.assert_unknown(target);
}

#[test]
fn a_pass_goes_on_after_its_objects_are_destroyed() {
    on(&scripted(), |scene| {
        let target = scene.target_in(&any_color(), START);
        let pass = color_pass(START, END).create(&scene.rig, scene.version).unwrap();
        scene.begin_with(&scene.framebuffer(pass, &[target], 1));
        // SAFETY: the driver is the fake.
        unsafe { scene.rig.device.destroy_render_pass(pass, None) };
        scene.end();
        scene.assert_in(target, END);
    });
}
