//! Submits that fail, and a device that is lost.

use ash::vk;

use super::scene::*;

const NO_MEMORY: vk::Result = vk::Result::ERROR_OUT_OF_DEVICE_MEMORY;
const LOST: vk::Result = vk::Result::ERROR_DEVICE_LOST;

fn fail_submit(scene: &Scene, work: Work) {
    scene.fake().fail_next("vkQueueSubmit", NO_MEMORY);
    assert_eq!(scene.try_submit(work), Err(NO_MEMORY));
}

#[test]
fn a_failed_submit_leaves_nothing_pending_and_can_be_repeated() {
    let scene = fake();
    let ([dropped, repeated], level) = (scene.targets(), (scene.timeline(0), 1));
    let buffers = [dropped, repeated].map(|target| scene.recorded(|buffer| scene.render_to(buffer, target)));
    let work = Work { buffers: &buffers, signals: &[level], fence: scene.fence(), ..Work::default() };
    fail_submit(&scene, work);
    scene.assert_free(dropped);
    scene.submit(Work { buffers: &buffers[1..], ..work });
    scene.assert_in_use(repeated);
    scene.reach(level);
    scene.assert_free(repeated);
}

#[test]
fn the_signal_of_a_failed_submit_does_not_end_a_wait() {
    let scene = fake();
    let ([target], timeline) = (scene.targets(), scene.timeline(0));
    fail_submit(&scene, Work { signals: &[(timeline, 1)], ..Work::default() });
    scene.submit_use(target, Work { signals: &[(timeline, 2)], ..Work::default() });
    scene.reach((timeline, 1));
    scene.assert_free(target);
}

#[test]
fn a_failed_submit_leaves_its_semaphore_to_wait_for() {
    let scene = fake();
    let ([target], link) = (scene.targets(), scene.binary());
    scene.submit_use(target, Work { signals: &[link], ..Work::default() });
    fail_submit(&scene, Work { queue: 1, waits: &[link], ..Work::default() });
    scene.outwait(2, &[link]);
    scene.assert_free(target);
}

#[test]
fn a_wait_that_fails_ends_nothing() {
    let scene = fake();
    let ([target], fence) = (scene.targets(), scene.fence());
    scene.submit_use(target, Work { fence, ..Work::default() });
    scene.fake().fail_next("vkWaitForFences", NO_MEMORY);
    assert_eq!(scene.wait_for_fences(&[fence], true, FOREVER), Err(NO_MEMORY));
    scene.assert_in_use(target);
}

#[test]
fn a_lost_device_ends_all_work_whichever_command_tells_of_it() {
    type Ask = fn(&Scene) -> Option<vk::Result>;
    // SAFETY: the device and its objects are alive.
    let commands: [(&str, Ask); 7] = unsafe {
        [
            ("vkQueueSubmit", |scene| scene.try_submit(Work::default()).err()),
            ("vkWaitForFences", |scene| scene.wait_for_fences(&[scene.fence()], true, 0).err()),
            ("vkWaitSemaphores", |scene| scene.wait_for_levels(&[scene.gate], true, 0).err()),
            ("vkGetFenceStatus", |scene| scene.device.get_fence_status(scene.fence()).err()),
            ("vkGetEventStatus", |scene| scene.device.get_event_status(vk::Handle::from_raw(1)).err()),
            ("vkQueueWaitIdle", |scene| scene.device.queue_wait_idle(scene.queue(0)).err()),
            ("vkDeviceWaitIdle", |scene| scene.device.device_wait_idle().err()),
        ]
    };
    for (command, ask) in commands {
        let scene = fake();
        let [before, after] = scene.targets();
        scene.submit_use(before, Work { queue: 1, ..Work::default() });
        scene.fake().fail_next(command, LOST);
        assert_eq!(ask(&scene), Some(LOST), "{command}");
        scene.assert_free(before);
        scene.submit_use(after, Work::default());
        scene.assert_free(after);
    }
}
