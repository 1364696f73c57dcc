//! Memory that is freed, and swapchains that are destroyed, under work on their images.

use ash::vk::{self, Handle};

use super::messages::named;
use super::scene::*;
use super::stale::planar;
use crate::help::{Edit, follow_by_hand, number};
use crate::support::canvas::{Canvas, Part, Way};
use crate::support::{Backend, image_info, unblocked};

const MEMORY_IN_USE: &str = "VUID-vkFreeMemory-memory-00677";
const SWAPCHAIN_IN_USE: &str = "VUID-vkDestroySwapchainKHR-swapchain-01282";

fn with_swapchains() -> impl Iterator<Item = Scene> {
    [Backend::SwiftShader, Backend::Fake].into_iter().map(|backend| Scene::new(on(backend).swapchains()))
}

/// The part cannot go under the work, and can after the wait that the help names.
fn check(scene: &Scene, mut canvas: Canvas, way: Way, (part, vuid): (Part, &str)) {
    let (by_fence, level) = (way != Way::Clear, [(scene.timeline(0), 1)]);
    let buffers = [scene.recorded(|buffer| canvas.record(way, buffer))];
    let work = Work { buffers: &buffers, ..Work::default() };
    scene.submit(if by_fence { Work { fence: scene.fence(), ..work } } else { Work { signals: &level, ..work } });
    let messages = canvas.try_destroy(part);
    scene.judge(&[vuid], &messages).unwrap();
    assert_eq!(named(&messages[0], vk::ObjectType::IMAGE), [canvas.image.as_raw()]);
    assert_eq!(named(&messages[0], vk::ObjectType::COMMAND_BUFFER), [buffers[0].as_raw()]);
    follow_by_hand(&messages, |repair| {
        match repair.edits {
            [Edit::Set { member, .. }] if !by_fence => {
                scene.reach((vk::Semaphore::from_raw(number(member).unwrap()), repair.value_of(member)))
            }
            _ => scene.wait(vk::Fence::from_raw(repair.value_of("the awaited fence"))),
        }
        canvas.try_destroy(part)
    });
}

#[test]
fn memory_is_in_use_through_each_use_of_an_image() {
    for scene in everywhere() {
        let painter = scene.painter();
        for way in Way::ALL {
            check(&scene, scene.canvas(&painter), way, (Part::Memory, MEMORY_IN_USE));
        }
    }
}

#[test]
fn so_is_a_swapchain() {
    for scene in with_swapchains() {
        for way in [Way::Barrier, Way::Clear, Way::Rendering, Way::RenderPass] {
            let window = scene.window(&scene.swapchain_info(), Default::default());
            check(&scene, window, way, (Part::Swapchain, SWAPCHAIN_IN_USE));
        }
    }
}

#[test]
fn a_retired_swapchain_waits_for_its_own_images_alone() {
    for scene in with_swapchains() {
        let info = scene.swapchain_info();
        let mut old = scene.window(&info, Default::default());
        let mut new = scene.window(&info, old.swapchain);
        let fence = scene.fence();
        let buffers = [&old, &new].map(|window| scene.recorded(|buffer| window.record(Way::Clear, buffer)));
        scene.submit(Work { buffers: &buffers[..1], fence, ..Work::default() });
        scene.run(buffers[1]);
        scene.judge(&[SWAPCHAIN_IN_USE], &old.try_destroy(Part::Swapchain)).unwrap();
        scene.wait(fence);
        old.destroy(Part::Swapchain);
        scene.judge(&[SWAPCHAIN_IN_USE], &new.try_destroy(Part::Swapchain)).unwrap();
    }
}

#[test]
fn a_present_does_not_keep_its_swapchain_but_the_work_before_it_does() {
    let scene = Scene::new(on(Backend::Fake).swapchains());
    let mut window = scene.window(&scene.swapchain_info(), Default::default());
    let (fence, drawn, swapchains) = (scene.fence(), scene.binary(), [window.swapchain]);
    let ready = barrier(window.image).new_layout(vk::ImageLayout::PRESENT_SRC_KHR);
    let buffers = [scene.recorded(|buffer| scene.barriers(buffer, &[ready]))];
    scene.submit(Work { buffers: &buffers, signals: &[drawn], fence, ..Work::default() });
    let waits = [drawn.0];
    let info = vk::PresentInfoKHR::default().wait_semaphores(&waits).swapchains(&swapchains).image_indices(&[0]);
    // SAFETY: the info points to locals.
    unsafe { scene.swapchain_commands().queue_present(scene.queue(1), &info) }.unwrap();
    scene.judge(&[SWAPCHAIN_IN_USE], &window.try_destroy(Part::Swapchain)).unwrap();
    scene.wait(fence);
    window.destroy(Part::Swapchain);
}

#[test]
fn shared_memory_waits_for_each_of_its_images_on_each_queue() {
    let scene = fake();
    let [idle, first, second] = [(); 3].map(|()| scene.create_image(&image_info()).unwrap());
    let memory = scene.bind_new_memory(idle);
    for (queue, image) in (0..).zip([first, second]) {
        // SAFETY: the images are alike, so the memory suits each.
        unsafe { scene.device.bind_image_memory(image, memory, 0) }.unwrap();
        let buffers = [scene.recorded_for(queue, |buffer| scene.barriers(buffer, &[barrier(image)]))];
        scene.submit(Work { queue, buffers: &buffers, ..Work::default() });
    }
    scene.queue_idle(1);
    let messages = scene.expect(&[MEMORY_IN_USE], || scene.free(memory)).1;
    assert_eq!(named(&messages[0], vk::ObjectType::IMAGE), [first.as_raw()]);
    scene.queue_idle(0);
    scene.expect_silence(|| scene.free(memory));
}

#[test]
fn an_image_keeps_the_memory_of_each_plane_and_a_view_that_of_its_own() {
    let scene = fake();
    let (target, memories) = planar(&scene);
    scene.run(scene.recorded(|buffer| scene.barriers(buffer, &[barrier(target.image)])));
    memories.iter().for_each(|&memory| _ = scene.expect(&[MEMORY_IN_USE], || scene.free(memory)));
    scene.queue_idle(0);
    scene.submit_use(target, Work::default());
    scene.expect(&[MEMORY_IN_USE], || scene.free(memories[0]));
    scene.expect_silence(|| scene.free(memories[1]));
}

#[test]
fn an_image_that_was_destroyed_in_use_is_not_reported_again_with_its_memory() {
    let scene = fake();
    let mut canvas = scene.canvas(&scene.painter());
    scene.run(scene.recorded(|buffer| canvas.record(Way::Clear, buffer)));
    scene.expect(&[IMAGE_IN_USE], || unblocked(|| scene.destroy_image(canvas.image)));
    canvas.forget(Part::Image);
    canvas.destroy(Part::Memory);
}

#[test]
fn work_that_is_only_recorded_or_is_on_other_images_keeps_nothing() {
    for scene in everywhere() {
        let painter = scene.painter();
        let (mut recorded, submitted) = (scene.canvas(&painter), scene.canvas(&painter));
        scene.recorded(|buffer| recorded.record(Way::Clear, buffer));
        scene.run(scene.recorded(|buffer| submitted.record(Way::Clear, buffer)));
        recorded.destroy(Part::Memory);
    }
}
