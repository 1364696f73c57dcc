//! Memory stays flat. Each test measures in a process of its own.

use super::*;
use crate::support::child::{heap, in_child};

/// Room for the allocator's caches and for tables that keep their capacity.
const SLACK: usize = 64 << 10;

fn assert_flat(warm_up: usize, rounds: usize, round: impl Fn()) {
    let [settled, later] = [warm_up, rounds].map(|count| ((0..count).for_each(|_| round()), heap()).1);
    assert!(later < settled + SLACK, "it grew from {settled} to {later} bytes");
}

#[test]
fn images_that_come_and_go_leave_nothing_behind() {
    in_child(&[], || {
        let scene = Scene::new(on(Backend::Fake).quiet());
        let buffer = scene.recorded(|_| ());
        assert_flat(1000, 5000, || {
            let image = scene.create_image(&usable().array_layers(8)).unwrap();
            let memory = scene.bind_new_memory(image);
            scene.begin(buffer);
            let mut barrier = moving(image, UNDEFINED, GENERAL);
            barrier.subresource_range.base_array_layer = 3;
            scene.barriers(buffer, &[barrier]);
            scene.end(buffer);
            scene.run(buffer);
            scene.queue_idle(0);
            scene.destroy_image(image);
            scene.free(memory);
        });
        assert_in(&scene, new_image(&scene), UNDEFINED);
    });
}

#[test]
fn batches_whose_signal_never_comes_stop_piling_up() {
    const BATCHES: usize = 512;
    in_child(&[], || {
        // The fake would keep each batch itself.
        extern "system" fn submit() -> vk::Result {
            vk::Result::SUCCESS
        }
        // SAFETY: the caller clears up the parameters that it does not declare.
        let submit =
            unsafe { std::mem::transmute::<extern "system" fn() -> vk::Result, unsafe extern "system" fn()>(submit) };
        let scene = Scene::new(
            on(Backend::Fake).quiet().script(|s| _ = s.replacements.insert("vkQueueSubmit2".into(), submit)),
        );
        let image = new_image(&scene);
        let buffer = scene.recorded(|buffer| scene.barriers(buffer, &[moving(image, SOURCE, GENERAL)]));
        let waits = [vk::SemaphoreSubmitInfo::default().semaphore(scene.gate.0).value(1)];
        let buffers = [vk::CommandBufferSubmitInfo::default().command_buffer(buffer)];
        let infos =
            vec![vk::SubmitInfo2::default().wait_semaphore_infos(&waits).command_buffer_infos(&buffers); BATCHES];
        assert_flat(20, 20, || {
            // SAFETY: the infos point to locals.
            unsafe { scene.device.queue_submit2(scene.queue(0), &infos, vk::Fence::null()) }.unwrap()
        });
        assert_eq!(scene.take_messages().len(), 0);
    });
}

#[test]
fn a_queue_that_is_never_idle_after_an_external_wait_keeps_no_destroyed_image() {
    in_child(&[], || {
        let scene = Scene::new(on(Backend::Fake).quiet());
        let shared = unseen::exported_timeline(&scene);
        scene.submit(after(0, &[shared]));
        scene.signal(shared);
        let (buffer, fence) = (scene.recorded(|_| ()), scene.fence());
        assert_flat(1000, 10_000, || {
            let image = scene.create_image(&usable()).unwrap();
            let memory = scene.bind_new_memory(image);
            scene.begin(buffer);
            scene.barriers(buffer, &[moving(image, UNDEFINED, GENERAL)]);
            scene.end(buffer);
            scene.submit(Work { buffers: &[buffer], fence, ..queue(0) });
            scene.wait(fence);
            scene.reset(fence);
            scene.destroy_image(image);
            scene.free(memory);
        });
        assert_eq!(scene.take_messages().len(), 0);
    });
}
