//! What the end of work on one queue implies for the others. Only the fake has several.

use ash::vk;

use super::scene::*;
use crate::support::{Backend, Handles};

#[test]
fn a_wait_on_another_queue_ends_nothing_here() {
    let scene = fake();
    let [target] = scene.targets();
    scene.submit_use(target, Work { signals: &[scene.binary()], ..Work::default() });
    scene.outwait(1, &[]);
    scene.queue_idle(2);
    scene.assert_in_use(target);
    scene.device_idle();
    scene.assert_free(target);
}

#[test]
fn semaphores_carry_completion_along_a_chain_of_queues() {
    let scene = fake();
    let kinds: [fn(&Scene) -> Level; 2] = [Scene::binary, |scene| (scene.timeline(0), 2)];
    for [first_link, second_link] in [[0, 0], [0, 1], [1, 0], [1, 1]].map(|pair| pair.map(|kind| kinds[kind](&scene))) {
        let [earlier, first, second, later] = scene.targets();
        scene.submit_use(earlier, Work::default());
        scene.submit_use(first, Work { signals: &[first_link], ..Work::default() });
        scene.submit_use(later, Work::default());
        scene.submit(Work { queue: 1, waits: &[first_link], ..Work::default() });
        scene.submit_use(second, Work { queue: 1, signals: &[second_link], ..Work::default() });
        scene.submit(Work { queue: 2, waits: &[second_link], ..Work::default() });
        scene.assert_in_use(first);
        scene.queue_idle(2);
        [earlier, first, second].into_iter().for_each(|target| scene.assert_free(target));
        scene.assert_in_use(later);
    }
}

#[test]
fn the_signalling_queue_says_nothing_of_the_waiting_one() {
    let scene = fake();
    let ([target], link) = (scene.targets(), scene.binary());
    scene.submit(Work { signals: &[link], ..Work::default() });
    scene.submit_use(target, Work { queue: 1, waits: &[link], ..Work::default() });
    scene.queue_idle(0);
    scene.assert_in_use(target);
}

#[test]
fn a_binary_semaphore_stands_for_the_signal_before_each_wait() {
    let scene = fake();
    let ([first, second], link, fence) = (scene.targets(), scene.binary(), scene.fence());
    scene.submit_use(first, Work { signals: &[link], ..Work::default() });
    scene.submit(Work { queue: 1, waits: &[link], fence, ..Work::default() });
    scene.submit_use(second, Work { queue: 1, signals: &[link], ..Work::default() });
    scene.wait(fence);
    scene.assert_free(first);
    scene.assert_in_use(second);
    scene.outwait(2, &[link]);
    scene.assert_free(second);
}

#[test]
fn a_use_on_several_queues_needs_all_of_them_to_end() {
    let scene = fake();
    for order in [[0, 1, 2], [2, 1, 0], [2, 0, 1]] {
        let [target] = scene.targets();
        for queue in [0, 1, 0, 2] {
            scene.submit_use(target, Work { queue, ..Work::default() });
        }
        for queue in order {
            scene.assert_in_use(target);
            scene.queue_idle(queue);
        }
        scene.assert_free(target);
    }
}

#[test]
fn a_sparse_bind_passes_completion_on() {
    let scene = fake();
    for by_fence in [true, false] {
        let ([target], link, end, fence) = (scene.targets(), scene.binary(), (scene.timeline(0), 6), scene.fence());
        scene.submit_use(target, Work { signals: &[link], ..Work::default() });
        let (waits, signals, values) = ([link.0], [end.0], [end.1]);
        let mut values = vk::TimelineSemaphoreSubmitInfo::default().signal_semaphore_values(&values);
        let info =
            vk::BindSparseInfo::default().wait_semaphores(&waits).signal_semaphores(&signals).push_next(&mut values);
        // SAFETY: the info points to locals.
        unsafe { scene.device.queue_bind_sparse(scene.queue(1), &[info], fence) }.unwrap();
        scene.assert_in_use(target);
        if by_fence {
            scene.wait(fence)
        } else {
            scene.reach(end)
        }
        scene.assert_free(target);
    }
}

#[test]
fn a_new_object_does_not_inherit_the_work_of_its_handle() {
    let scene = Scene::new(on(Backend::Fake).blocking(false).script(|script| script.handles = Handles::ReuseAtOnce));
    let [old] = scene.targets();
    scene.submit_use(old, Work::default());
    scene.assert_in_use(old);
    let image = scene.bound_image(&crate::support::image_info());
    assert_eq!(vk::Handle::as_raw(image), vk::Handle::as_raw(old.view));
    scene.expect_silence(|| scene.try_view(&crate::support::view_info(image))).unwrap();
}

#[test]
fn fences_and_semaphores_that_share_a_handle_raise_no_alarm() {
    let scene = Scene::new(on(Backend::Fake).script(|script| script.handles = Handles::Equal));
    let ([target], fence) = (scene.targets(), scene.fence());
    scene.submit_use(target, Work { fence, ..Work::default() });
    scene.wait(fence);
    scene.assert_free(target);

    let [target] = scene.targets();
    scene.submit_use(target, Work { signals: &[(scene.gate.0, 5)], ..Work::default() });
    scene.reach((scene.timeline(9), 5));
    scene.assert_free(target);
}
