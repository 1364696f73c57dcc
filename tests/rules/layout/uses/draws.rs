//! The layouts that a draw, dispatch or trace command needs through its descriptors.
//!
//! Every `unsafe` call here passes live handles and structs that point to locals.

use super::commands::{Image, bind_graphics, draw, graphics};
use super::transfers::needs_layout;
use super::*;
use crate::descriptor::with_sampler;
use crate::support::descriptors::{Compute, binding, stage};
use crate::support::fake::DRAW_COMMANDS;
use crate::support::{spirv, unblocked};

fn dispatch(scene: &Scene, buffer: vk::CommandBuffer) {
    // SAFETY: see the module's comment.
    unsafe { scene.device.cmd_dispatch(buffer, 1, 1, 1) }
}

/// A command buffer that has left a new image in the layout for uploads, and a descriptor that says otherwise.
fn uploaded(scene: &Scene) -> (vk::CommandBuffer, Image, vk::DescriptorImageInfo) {
    let (image, buffer) = (Image::new(scene, color()), scene.recording());
    scene.barriers(buffer, &[image.barrier(ALL, UNDEFINED, DST)]);
    (buffer, image, with_sampler(scene, image.view(scene, ALL)).image_layout(READ))
}

#[test]
fn each_type_of_descriptor_needs_the_layout_that_it_was_written_with() {
    for scene in everywhere() {
        for (kind, layout) in [(COMBINED, READ), (Kind::SAMPLED_IMAGE, READ), (Kind::STORAGE_IMAGE, GENERAL)] {
            needs_layout(&scene, color(), (Use::Dispatch(kind), ALL, layout), DISPATCH);
        }
    }
    needs_layout(&fake(), color(), (Use::Draw, ALL, READ), DRAW);
}

#[test]
fn a_draw_in_a_real_pass_needs_it_too() {
    for scene in everywhere() {
        let image = Image::new(&scene, color());
        let sets = image.reader(&scene, COMBINED, image.view(&scene, ALL), READ);
        for (layout, vuids) in [(DST, &[DRAW][..]), (READ, &[])] {
            let buffer = crate::shader::real_draw::draw_in_pass(&scene, &image.shader("frag", COMBINED), sets, &[]);
            // SAFETY: see the module's comment.
            unsafe { scene.device.cmd_end_render_pass(buffer) };
            scene.end(buffer);
            scene.run(scene.recorded(|buffer| scene.barriers(buffer, &[image.barrier(ALL, UNDEFINED, layout)])));
            scene.expect(vuids, || {
                _ = scene.try_submit(crate::pending::scene::Work { buffers: &[buffer], ..Default::default() })
            });
            scene.device_idle();
        }
    }
}

#[test]
fn every_draw_command_reports_under_its_own_name() {
    let draws = || DRAW_COMMANDS.iter().filter(|command| command.name.starts_with("vkCmdDraw"));
    let scene = Scene::new(on(Backend::Fake).extensions(&Vec::from_iter(draws().filter_map(|draw| draw.extension()))));
    let (buffer, image, info) = uploaded(&scene);
    let stages = [stage(vk::ShaderStageFlags::FRAGMENT, scene.module(&image.shader("frag", COMBINED)))];
    let pipeline = graphics(&scene, vk::GraphicsPipelineCreateInfo::default().stages(&stages));
    bind_graphics(&scene, buffer, pipeline, image.reader(&scene, COMBINED, info.image_view, READ));
    for command in draws() {
        scene.expect(&[&format!("VUID-{}-None-09600", command.core_name)], || (command.record)(&scene, buffer));
    }
}

/// Each mip is blitted from the one before, which then moves on.
pub fn mip_chain(count: u32, sampled: Range) -> Program {
    let each = |mip| {
        [
            Move(mips(mip, 1), DST, SRC),
            Needs(Use::Blit(Side::From, Form::Original), mips(mip, 1), SRC),
            Move(mips(mip, 1), SRC, READ),
        ]
    };
    let mut steps = vec![Move(ALL, UNDEFINED, DST), Needs(UPLOADING, ALL, DST)];
    steps.extend((0..count - 1).flat_map(each));
    steps.extend([Submit, Label, Needs(Use::Draw, sampled, READ)]);
    Program::new(color().mip_levels(count), &steps)
}

#[test]
fn the_last_mip_of_a_chain_is_left_behind_unless_the_view_leaves_it_out() {
    let scene = fake();
    let finding = mip_chain(7, ALL).reports(&scene, DRAW);
    assert_says(&finding, &["uses mip 6 of \"albedo\"", "mips 0 to 5: VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL"]);
    assert_eq!(finding.command_labels, ["opaque pass"]);
    mip_chain(7, mips(0, 6)).is_valid(&scene);
}

#[test]
fn a_barrier_that_is_never_submitted_moves_nothing() {
    for scene in everywhere() {
        let after = |then| Program::new(color(), &[Move(ALL, UNDEFINED, READ), then, Needs(SAMPLE, ALL, READ)]);
        assert_says(&after(Discard).reports(&scene, DISPATCH), &["has never left VK_IMAGE_LAYOUT_UNDEFINED"]);
        after(Submit).is_valid(&scene);
    }
}

#[test]
fn a_depth_view_needs_its_own_aspect_under_either_name() {
    let scene = fake();
    let after =
        |new| Program::new(depth_stencil(), &[Move(BOTH, UNDEFINED, new), Needs(SAMPLE, DEPTH, DEPTH_STENCIL_READ)]);
    after(Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL).is_valid(&scene);
    after(Layout::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL).finding(&scene, DISPATCH);
}

#[test]
fn a_transition_makes_the_next_dispatch_look_again_with_nothing_rebound() {
    let scene = fake();
    let (buffer, image, info) = uploaded(&scene);
    image.reader(&scene, COMBINED, info.image_view, READ).bind(&scene, buffer);
    for (old, new, vuids) in [(DST, READ, &[][..]), (READ, SRC, &[DISPATCH]), (SRC, READ, &[])] {
        scene.barriers(buffer, &[image.barrier(ALL, old, new)]);
        for _ in 0..2 {
            scene.expect(vuids, || dispatch(&scene, buffer));
        }
    }
    assert_eq!(scene.fake().count("vkCmdDispatch"), 4);
}

#[test]
fn a_set_that_has_passed_before_still_needs_its_layouts() {
    let scene = fake();
    let (buffer, image, info) = uploaded(&scene);
    let compute = image.reader(&scene, COMBINED, info.image_view, READ);
    scene.recorded(|earlier| compute.dispatch(&scene, earlier));
    scene.expect(&[DISPATCH], || compute.dispatch(&scene, buffer));
}

#[test]
fn a_view_is_needed_again_in_another_layout_and_in_a_new_recording() {
    let scene = fake();
    let (buffer, image, info) = uploaded(&scene);
    let [read, general] = [READ, GENERAL].map(|layout| image.reader(&scene, COMBINED, info.image_view, layout));
    scene.barriers(buffer, &[image.barrier(ALL, DST, READ)]);
    scene.expect_silence(|| read.dispatch(&scene, buffer));
    scene.expect(&[DISPATCH], || general.dispatch(&scene, buffer));
    scene.expect_silence(|| read.dispatch(&scene, buffer));
    scene.end(buffer);
    scene.begin(buffer);
    read.dispatch(&scene, buffer);
    scene.end(buffer);
    scene.expect(&[DISPATCH], || unblocked(|| scene.run(buffer)));
    scene.device_idle();
}

#[test]
fn one_missing_barrier_is_one_finding_for_all_later_uses() {
    let (scene, sample) = (fake(), Needs(SAMPLE, ALL, READ));
    for between in [&[][..], &[Nest], &[Submit]] {
        let later = [sample, sample, Submit, sample, Move(ALL, READ, DST), Needs(UPLOADING, ALL, DST)];
        let program = Program::new(color(), &[&[Move(ALL, UNDEFINED, DST)], between, &later].concat());
        unblocked(|| program.finding(&scene, DISPATCH));
    }
}

#[test]
fn a_descriptor_counts_once_and_only_where_a_constant_index_reaches_it() {
    let scene = fake();
    let (buffer, _, wrong) = uploaded(&scene);
    let right = with_sampler(&scene, Image::in_layout(&scene, color(), GENERAL).view(&scene, ALL));
    let fetch = |from: &str| format!("texelFetch({from}, ivec2(0), 0);");
    for (body, vuids) in [
        (fetch("maps[1]"), &[DISPATCH][..]),
        (fetch("maps[1]") + &fetch("twins[1]"), &[DISPATCH]),
        (fetch("maps[0]"), &[]),
        (fetch("maps[gl_WorkGroupID.x]"), &[]),
        (format!("if (shadows) {}", fetch("maps[1]")), &[]),
    ] {
        let source = format!(
            "layout(binding = 0) uniform sampler2D maps[2]; layout(binding = 0) uniform sampler2D twins[2];
            layout(constant_id = 0) const bool shadows = false; void main() {{ {body} }}"
        );
        let compute = scene.compute(&spirv::glsl("comp", &source), &[binding(0, COMBINED).descriptor_count(2)]);
        scene.write_images(compute.set, 0, COMBINED, &[right, wrong]);
        for finding in scene.expect(vuids, || compute.dispatch(&scene, buffer)).1 {
            assert_eq!(finding.text.matches("set 0, binding 0, element 1 was written").count(), 1, "{}", finding.text);
        }
    }
}

#[test]
fn a_partially_bound_or_update_after_bind_descriptor_needs_nothing_but_its_copy_does() {
    let scene = fake();
    let (buffer, image, info) = uploaded(&scene);
    for flag in [vk::DescriptorBindingFlags::PARTIALLY_BOUND, vk::DescriptorBindingFlags::UPDATE_AFTER_BIND] {
        let (flags, bindings) = ([flag], [binding(0, COMBINED)]);
        let mut flags = vk::DescriptorSetLayoutBindingFlagsCreateInfo::default().binding_flags(&flags);
        let layout = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings).push_next(&mut flags);
        let set = scene.descriptor_set(scene.set_layout_from(&layout));
        scene.write_images(set, 0, COMBINED, &[info]);
        let plain = scene.compute(&image.shader("comp", COMBINED), &bindings);
        scene.expect_silence(|| Compute { set, ..plain }.dispatch(&scene, buffer));
        scene.update_sets(&[], &[vk::CopyDescriptorSet::default().src_set(set).dst_set(plain.set).descriptor_count(1)]);
        scene.expect(&[DISPATCH], || plain.dispatch(&scene, buffer));
    }
}

#[test]
fn a_pushed_descriptor_needs_its_layout() {
    let scene = Scene::new(on(Backend::Fake).extensions(&["VK_KHR_push_descriptor"]));
    let ((buffer, image, info), bindings) = (uploaded(&scene), [binding(0, COMBINED)]);
    let pushed =
        vk::DescriptorSetLayoutCreateInfo::default().flags(vk::DescriptorSetLayoutCreateFlags::PUSH_DESCRIPTOR_KHR);
    let layout = scene.pipeline_layout(&[scene.set_layout_from(&pushed.bindings(&bindings))]);
    let (pipeline, point) =
        (scene.compute_pipeline(&image.shader("comp", COMBINED), layout), vk::PipelineBindPoint::COMPUTE);
    let (commands, infos) = (ash::khr::push_descriptor::Device::new(&scene.instance, &scene.device), [info]);
    // SAFETY: see the module's comment.
    unsafe {
        scene.device.cmd_bind_pipeline(buffer, point, pipeline);
        let write = vk::WriteDescriptorSet::default().descriptor_type(COMBINED).image_info(&infos);
        commands.cmd_push_descriptor_set(buffer, point, layout, 0, &[write]);
    }
    scene.expect(&[DISPATCH], || dispatch(&scene, buffer));
}

#[test]
fn a_fragment_shader_under_discard_needs_nothing() {
    let scene = fake();
    let (buffer, image, info) = uploaded(&scene);
    let stages = [stage(vk::ShaderStageFlags::FRAGMENT, scene.module(&image.shader("frag", COMBINED)))];
    let dynamic =
        vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&[vk::DynamicState::RASTERIZER_DISCARD_ENABLE]);
    let pipeline = graphics(&scene, vk::GraphicsPipelineCreateInfo::default().stages(&stages).dynamic_state(&dynamic));
    bind_graphics(&scene, buffer, pipeline, image.reader(&scene, COMBINED, info.image_view, READ));
    for (discards, vuids) in [(true, &[][..]), (false, &[DRAW]), (true, &[])] {
        // SAFETY: see the module's comment.
        unsafe { scene.device.cmd_set_rasterizer_discard_enable(buffer, discards) };
        scene.expect(vuids, || draw(&scene, buffer));
    }
}

#[test]
fn a_3d_view_needs_every_slice_unless_it_is_sliced() {
    let features = vk::PhysicalDeviceImageSlicedViewOf3DFeaturesEXT::default().image_sliced_view_of3_d(true);
    let scene = Scene::new(with_maintenance9().extensions(&["VK_EXT_image_sliced_view_of_3d"]).features(features));
    let (image, buffer) = (Image::new(&scene, volume()), scene.recording());
    scene.barriers(buffer, &[image.barrier(ALL, UNDEFINED, DST)]);
    scene.barriers(buffer, &[image.barrier(layers(0, 2), DST, GENERAL), image.barrier(layers(6, 2), DST, GENERAL)]);
    for (slices, wrong) in [
        (Some((0, 2)), None),
        (Some((6, u32::MAX)), None),
        (Some((5, 2)), Some("slice 5 of")),
        (None, Some("slices 2 to 5 of")),
    ] {
        let (info, (offset, count)) = (image.view_info(ALL), slices.unwrap_or_default());
        let mut sliced = vk::ImageViewSlicedCreateInfoEXT::default().slice_offset(offset).slice_count(count);
        let view = scene.view(&if slices.is_some() { info.push_next(&mut sliced) } else { info });
        let compute = image.reader(&scene, Kind::STORAGE_IMAGE, view, GENERAL);
        let (_, findings) = scene.expect(&[DISPATCH][..wrong.iter().len()], || compute.dispatch(&scene, buffer));
        findings.iter().for_each(|finding| assert_says(finding, wrong.as_slice()));
    }
}
