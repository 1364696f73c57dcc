//! Command buffers that outlive what they use.

use ash::vk::{self, Handle};

use super::scene::*;
use crate::support::canvas::{Canvas, Part, Way};
use crate::support::descriptors::{Compute, binding, descriptor, storing_shader};
use crate::support::{Backend, Handles, Message, color_range, image_info, unblocked, view_info, view_info_for};

pub const ENDED: &str = "VUID-vkEndCommandBuffer-commandBuffer-00059";
pub const EXECUTED: &str = "VUID-vkCmdExecuteCommands-pCommandBuffers-00089";
pub const SUBMITTED: &str = "VUID-vkQueueSubmit-pCommandBuffers-00070";
const SUBMITTED_2: &str = "VUID-vkQueueSubmit2-commandBuffer-03874";
pub const SECONDARY: &str = "VUID-vkQueueSubmit-pCommandBuffers-00072";
const SECONDARY_2: &str = "VUID-vkQueueSubmit2-commandBuffer-03876";
const STORAGE: vk::DescriptorType = vk::DescriptorType::STORAGE_IMAGE;

impl Scene {
    pub fn secondary(&self, commands: impl FnOnce(vk::CommandBuffer)) -> vk::CommandBuffer {
        let buffer = self.recording_in(self.command_pool(0), vk::CommandBufferLevel::SECONDARY);
        self.record_again(buffer, commands);
        buffer
    }

    pub fn record_again(&self, buffer: vk::CommandBuffer, commands: impl FnOnce(vk::CommandBuffer)) {
        // SAFETY: its pool allows it, and it is not pending.
        unsafe { self.device.reset_command_buffer(buffer, Default::default()) }.unwrap();
        self.begin(buffer);
        self.expect_silence(|| commands(buffer));
        self.end(buffer);
    }

    #[track_caller]
    pub fn expect_at_submit(&self, vuids: &[&str], buffer: vk::CommandBuffer) -> Vec<Message> {
        let (result, messages) = self.expect(vuids, || self.submit_alone(&[buffer], false));
        assert_eq!(result.is_ok(), vuids.is_empty());
        self.device_idle();
        messages
    }
}

/// Destroys a part after recording it in each position, and then tries each call that goes on with those.
fn check_each_call(scene: &Scene, mut canvas: Canvas, way: Way, part: Part) {
    println!("{way:?} without its {part:?}");
    let (open, primary) = (scene.recording(), scene.recorded(|buffer| canvas.record(way, buffer)));
    canvas.record(way, open);
    // Only a primary command buffer can begin a render pass.
    let nested = (way != Way::RenderPass).then(|| {
        let secondaries = [(); 2].map(|()| scene.secondary(|buffer| canvas.record(way, buffer)));
        (scene.recorded(|buffer| scene.execute(buffer, &secondaries[..1])), secondaries[1])
    });
    canvas.destroy(part);
    let expect = |vuid, call: &dyn Fn()| {
        scene.expect(if way.needs(part) { std::slice::from_ref(&vuid) } else { &[] }, call);
        scene.device_idle();
    };
    expect(ENDED, &|| _ = scene.try_end(open));
    expect(SUBMITTED, &|| _ = scene.submit_alone(&[primary], false));
    expect(SUBMITTED_2, &|| _ = scene.submit_alone(&[primary], true));
    if let Some((executing, secondary)) = nested {
        expect(SECONDARY, &|| _ = scene.submit_alone(&[executing], false));
        expect(SECONDARY_2, &|| _ = scene.submit_alone(&[executing], true));
        expect(EXECUTED, &|| scene.execute(scene.recording(), &[secondary]));
    }
}

#[test]
fn each_call_is_reported_if_a_command_needs_the_part_that_went() {
    for scene in everywhere() {
        let painter = scene.painter();
        for way in Way::ALL {
            for part in [Part::Framebuffer, Part::View, Part::Image, Part::Memory] {
                check_each_call(&scene, scene.canvas(&painter), way, part);
            }
        }
    }
}

#[test]
fn a_swapchain_takes_its_images_along() {
    for backend in [Backend::SwiftShader, Backend::Fake] {
        let scene = Scene::new(on(backend).swapchains());
        for way in [Way::Barrier, Way::Clear, Way::Rendering, Way::RenderPass] {
            check_each_call(&scene, scene.window(&scene.swapchain_info(), Default::default()), way, Part::Swapchain);
        }
    }
}

#[test]
fn after_a_resize_it_is_reported_once_for_each_submit_until_it_is_recorded_again() {
    for backend in [Backend::SwiftShader, Backend::Fake] {
        let scene = Scene::new(on(backend).swapchains());
        let info = scene.swapchain_info();
        let old = scene.window(&info, Default::default());
        let buffer = scene.recorded(|buffer| old.record(Way::RenderPass, buffer));
        scene.expect_at_submit(&[], buffer);
        let new = scene.window(&info, old.swapchain);
        // A swapchain that is only retired keeps its images.
        scene.expect_at_submit(&[], buffer);
        drop(old);
        scene.expect_at_submit(&[SUBMITTED], buffer);
        scene.expect_at_submit(&[SUBMITTED], buffer);
        scene.record_again(buffer, |buffer| new.record(Way::RenderPass, buffer));
        scene.expect_at_submit(&[], buffer);
    }
}

#[test]
fn each_stale_command_buffer_of_a_submit_is_one_finding() {
    let scene = fake();
    let [kept, first, second] = scene.targets();
    let buffers = [&[first, second][..], &[kept], &[kept, second]]
        .map(|targets| scene.recorded(|buffer| targets.iter().for_each(|&target| scene.render_to(buffer, target))));
    [first, second].into_iter().for_each(|target| scene.assert_free(target));
    let listed = [&buffers[..], &buffers].concat();
    assert!(scene.expect(&[SUBMITTED, SUBMITTED], || scene.submit_alone(&listed, false)).0.is_err());
    // The blocked call has left nothing pending.
    scene.assert_free(kept);
}

#[test]
fn the_end_of_what_others_use_does_not_hide_a_later_loss() {
    let scene = fake();
    let [own, other] = scene.targets();
    let [buffer, _] = [own, other].map(|target| scene.recorded(|buffer| scene.render_to(buffer, target)));
    scene.assert_free(other);
    scene.expect_at_submit(&[], buffer);
    scene.assert_free(own);
    scene.expect_at_submit(&[SUBMITTED], buffer);
}

#[test]
fn a_secondary_that_was_recorded_again_leaves_only_its_primary_stale() {
    for scene in everywhere() {
        let [old, new] = scene.targets();
        let secondary = scene.secondary(|buffer| scene.render_to(buffer, old));
        let primary = scene.recorded(|buffer| scene.execute(buffer, &[secondary]));
        let open = scene.recording();
        scene.execute(open, &[scene.secondary(|buffer| scene.render_to(buffer, old))]);
        scene.assert_free(old);
        assert!(scene.expect(&[ENDED], || scene.try_end(open)).0.is_err());
        scene.expect_at_submit(&[SECONDARY], primary);
        scene.record_again(secondary, |buffer| scene.render_to(buffer, new));
        scene.expect_at_submit(&[SUBMITTED], primary);
        scene.record_again(primary, |buffer| scene.execute(buffer, &[secondary]));
        scene.expect_at_submit(&[], primary);
    }
}

#[test]
fn what_was_dead_when_it_was_recorded_is_reported_only_then() {
    let scene = fake();
    let painter = scene.painter();
    for way in [Way::Barrier, Way::Rendering, Way::Dispatch] {
        for part in [Part::Image, Part::Memory] {
            let (mut canvas, mut other) = (scene.canvas(&painter), scene.canvas(&painter));
            let (buffer, image) = (scene.recording(), canvas.image);
            scene.recorded(|buffer| other.record(way, buffer));
            canvas.destroy(part);
            let kept = std::mem::replace(&mut canvas.image, image);
            assert_eq!(scene.capture(|| unblocked(|| canvas.record(way, buffer))).1.len(), 1, "{way:?}, {part:?}");
            canvas.image = kept;
            other.destroy(part);
            scene.end(buffer);
            scene.expect_at_submit(&[], buffer);
        }
    }
}

#[test]
fn a_stale_secondary_is_reported_only_where_it_is_executed() {
    let scene = fake();
    for is_blocked in [true, false] {
        let ([lost, other], primary) = (scene.targets(), scene.recording());
        let secondary = scene.secondary(|buffer| [lost, other].iter().for_each(|&one| scene.render_to(buffer, one)));
        scene.assert_free(lost);
        let execute = || scene.execute(primary, &[secondary]);
        scene.expect(&[EXECUTED], || if is_blocked { execute() } else { unblocked(execute) });
        scene.end(primary);
        scene.expect_at_submit(&[], primary);
        scene.assert_free(other);
        scene.expect_at_submit(if is_blocked { &[] } else { &[SECONDARY] }, primary);
    }
}

#[test]
fn a_blocked_command_uses_nothing() {
    let scene = fake();
    let ([target], buffer) = (scene.targets(), scene.recording());
    let wrong = barrier(target.image).subresource_range(color_range().base_mip_level(1));
    assert!(!scene.capture(|| scene.barriers(buffer, &[barrier(target.image), wrong])).1.is_empty());
    scene.assert_free(target);
    scene.end(buffer);
    scene.expect_at_submit(&[], buffer);
}

#[test]
fn nor_does_a_blocked_dispatch_until_it_is_repeated() {
    let scene = fake();
    for is_repeated in [false, true] {
        let ([target], buffer) = (scene.targets(), scene.recording());
        let compute = scene.compute_storing_to(target.view);
        scene.barriers(buffer, &[barrier(target.image).new_layout(vk::ImageLayout::TRANSFER_DST_OPTIMAL)]);
        assert_eq!(scene.capture(|| compute.dispatch(&scene, buffer)).1.len(), 1);
        if is_repeated {
            scene.barriers(buffer, &[barrier(target.image)]);
            scene.expect_silence(|| compute.dispatch(&scene, buffer));
        }
        scene.destroy_view(target.view);
        _ = scene.expect(if is_repeated { &[ENDED] } else { &[] }, || scene.try_end(buffer));
    }
}

#[test]
fn a_stale_command_buffer_neither_needs_nor_leaves_a_layout() {
    let scene = fake();
    for is_secondary in [false, true] {
        let [lost, kept] = scene.targets();
        let (source, destination) = (vk::ImageLayout::TRANSFER_SRC_OPTIMAL, vk::ImageLayout::TRANSFER_DST_OPTIMAL);
        let commands = |buffer| {
            scene.render_to(buffer, lost);
            scene.barriers(buffer, &[barrier(kept.image).old_layout(source).new_layout(destination)]);
        };
        let stale = if is_secondary { scene.secondary(commands) } else { scene.recorded(commands) };
        scene.assert_free(lost);
        if is_secondary {
            let primary = scene.recording();
            scene.barriers(primary, &[barrier(kept.image)]);
            scene.expect(&[EXECUTED], || unblocked(|| scene.execute(primary, &[stale])));
            scene.end(primary);
            scene.expect_at_submit(&[], primary);
        } else {
            scene.expect(&[SUBMITTED], || unblocked(|| scene.run(stale)));
        }
        scene.expect_at_submit(&[], scene.recorded(|buffer| scene.render_to(buffer, kept)));
    }
}

#[test]
fn only_a_descriptor_that_is_certain_to_be_used_has_to_stay() {
    use vk::DescriptorBindingFlags as Flags;
    let scene = fake();
    for (flags, has_to_stay) in [
        (Flags::empty(), true),
        (Flags::UPDATE_UNUSED_WHILE_PENDING, true),
        (Flags::UPDATE_AFTER_BIND, false),
        (Flags::PARTIALLY_BOUND, false),
    ] {
        let ([used, unused], bindings, flags) = (scene.targets(), [0, 1].map(|at| binding(at, STORAGE)), [flags; 2]);
        let mut flags = vk::DescriptorSetLayoutBindingFlagsCreateInfo::default().binding_flags(&flags);
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings).push_next(&mut flags);
        let set_layout = scene.set_layout_from(&info.flags(vk::DescriptorSetLayoutCreateFlags::UPDATE_AFTER_BIND_POOL));
        let layout = scene.pipeline_layout(&[set_layout]);
        let set = scene.set_in(scene.descriptor_pool(vk::DescriptorPoolCreateFlags::UPDATE_AFTER_BIND), set_layout);
        let pipeline = scene.compute_pipeline(&storing_shader(), layout);
        scene.write_images(set, 0, STORAGE, &[descriptor(used.view), descriptor(unused.view)]);
        let buffer = scene.recorded(|buffer| Compute { pipeline, layout, set_layout, set }.dispatch(&scene, buffer));
        scene.assert_free(unused);
        scene.expect_at_submit(&[], buffer);
        scene.assert_free(used);
        scene.expect_at_submit(if has_to_stay { &[SUBMITTED] } else { &[] }, buffer);
    }
}

#[test]
fn a_handle_that_stands_for_several_objects_lives_until_the_last_is_gone() {
    let scene = Scene::new(on(Backend::Fake).script(|script| script.handles = Handles::Equal));
    let (image, pool) = (scene.create_image(&image_info().usage(target_usage())).unwrap(), scene.command_pool(0));
    let memories =
        [scene.bind_new_memory(image), scene.allocate(vk::MemoryRequirements::default().memory_type_bits(1))];
    let views = [(); 2].map(|()| scene.create_view(&view_info(image)).unwrap());
    assert_eq!((views[0], memories[0]), (views[1], memories[1]));
    let buffer = scene.recording_in(pool, vk::CommandBufferLevel::PRIMARY);
    scene.barriers(buffer, &[barrier(image)]);
    scene.render_to(buffer, Target { image, view: views[0] });
    scene.end(buffer);
    scene.run(buffer);
    scene.expect_silence(|| (scene.destroy_view(views[1]), scene.free(memories[1])));
    scene.expect_at_submit(&[], buffer);
    scene.destroy_view(views[0]);
    scene.expect_at_submit(&[SUBMITTED], buffer);
}

#[test]
fn an_image_that_the_next_swapchain_took_over_lives_on() {
    let scene = Scene::new(on(Backend::Fake).swapchains().script(|script| script.reuse_swapchain_images = true));
    let info = scene.swapchain_info();
    let (old, images) = scene.create_swapchain(&info);
    let buffer = scene.recorded(|buffer| scene.barriers(buffer, &[barrier(images[0])]));
    let (new, _) = scene.create_swapchain(&info.old_swapchain(old));
    scene.run(buffer);
    scene.expect_silence(|| scene.destroy_swapchain(old));
    scene.expect_at_submit(&[], buffer);
    scene.destroy_swapchain(new);
    scene.expect_at_submit(&[SUBMITTED], buffer);
}

/// A disjoint image in the general layout, the memory of each plane, and a view of the first.
pub fn planar(scene: &Scene) -> (Target, [vk::DeviceMemory; 2]) {
    use vk::{ImageAspectFlags as Aspects, ImageCreateFlags as Flags};
    let info = image_info().format(vk::Format::G8_B8R8_2PLANE_420_UNORM).usage(target_usage());
    let image = scene.unbound_image(&info.flags(Flags::DISJOINT | Flags::MUTABLE_FORMAT));
    let memories = scene.bind_planes(image, &[Aspects::PLANE_0, Aspects::PLANE_1]);
    let range = color_range().aspect_mask(Aspects::PLANE_0);
    let view = scene.view(&view_info_for(image, vk::Format::R8_UNORM).subresource_range(range));
    scene.expect_at_submit(&[], scene.recorded(|buffer| scene.barriers(buffer, &[barrier(image)])));
    (Target { image, view }, [memories[0], memories[1]])
}

#[test]
fn an_image_needs_the_memory_of_each_plane_and_a_view_that_of_its_own() {
    let scene = fake();
    let (target, memories) = planar(&scene);
    let of_image = scene.recorded(|buffer| scene.barriers(buffer, &[barrier(target.image)]));
    let of_view = scene.recorded(|buffer| scene.render_to(buffer, target));
    scene.free(memories[1]);
    scene.expect_at_submit(&[], of_view);
    let message = scene.expect_at_submit(&[SUBMITTED], of_image).remove(0);
    assert!(message.text.contains(&format!("uses memory {:#x}", memories[1].as_raw())), "{}", message.text);
    scene.free(memories[0]);
    scene.expect_at_submit(&[SUBMITTED], of_view);
}

#[test]
fn an_extension_newer_than_the_registry_silences_it() {
    let scene = Scene::new(on(Backend::Fake).extensions(&["VK_TEST_from_the_future"]));
    let [target] = scene.targets();
    let buffer = scene.recorded(|buffer| scene.render_to(buffer, target));
    scene.assert_free(target);
    scene.expect_at_submit(&[], buffer);
}
