//! Work that ends with a timeline semaphore.

use ash::vk;

use super::scene::*;

#[test]
fn waiting_for_a_value_ends_the_work_up_to_it() {
    for scene in everywhere() {
        let ([unmarked, first, second], timeline) = (scene.targets(), scene.timeline(0));
        scene.submit_use(unmarked, Work::default());
        scene.submit_use(first, Work { signals: &[(timeline, 5)], ..Work::default() });
        scene.submit_use(second, Work { waits: &[scene.gate], signals: &[(timeline, 9)], ..Work::default() });
        scene.assert_in_use(first);
        scene.reach((timeline, 5));
        scene.assert_free(unmarked);
        scene.assert_free(first);
        assert_eq!(scene.wait_for_levels(&[(timeline, 9)], true, 0), Err(vk::Result::TIMEOUT));
        scene.assert_in_use(second);
        scene.open_gate();
        // Only the signal of 9 can end a wait for 6.
        scene.reach((timeline, 6));
        scene.assert_free(second);
    }
}

#[test]
fn reading_a_value_ends_the_work_up_to_it() {
    for scene in everywhere() {
        let ([done, held], timeline) = (scene.targets(), scene.timeline(0));
        scene.submit_use(done, Work { signals: &[(timeline, 1)], ..Work::default() });
        scene.submit_use(held, Work { waits: &[scene.gate], signals: &[(timeline, 2)], ..Work::default() });
        while scene.value(timeline) == 0 {
            std::thread::yield_now();
        }
        scene.assert_free(done);
        scene.assert_in_use(held);
    }
}

#[test]
fn a_wait_for_any_semaphore_ends_only_those_that_were_reached() {
    for scene in everywhere() {
        let ([done, held], levels) = (scene.targets(), [(); 2].map(|()| (scene.timeline(0), 1)));
        scene.submit_use(done, Work { signals: &levels[1..], ..Work::default() });
        scene.submit_use(held, Work { waits: &[scene.gate], signals: &levels[..1], ..Work::default() });
        scene.wait_for_levels(&levels, false, FOREVER).unwrap();
        scene.assert_free(done);
        scene.assert_in_use(held);
        scene.open_gate();
        scene.wait_for_levels(&levels, true, FOREVER).unwrap();
        scene.assert_free(held);
    }
}

#[test]
fn an_initial_value_or_a_host_signal_says_nothing_of_later_values() {
    for scene in everywhere() {
        let ([target], timeline) = (scene.targets(), scene.timeline(3));
        scene.submit_use(target, Work { waits: &[scene.gate], signals: &[(timeline, 9)], ..Work::default() });
        scene.reach((timeline, 3));
        scene.assert_in_use(target);
        scene.signal((timeline, 8));
        scene.reach((timeline, 8));
        scene.assert_in_use(target);
        scene.open_gate();
        scene.reach((timeline, 9));
        scene.assert_free(target);
    }
}

#[test]
fn the_second_submit_command_waits_and_signals_too() {
    let scene = fake();
    let ([target], link, end) = (scene.targets(), (scene.timeline(0), 4), (scene.timeline(0), 7));
    scene.submit_use(target, Work { signals: &[link], ..Work::default() });
    let [waits, signals] =
        [link, end].map(|(semaphore, value)| [vk::SemaphoreSubmitInfo::default().semaphore(semaphore).value(value)]);
    let batch = vk::SubmitInfo2::default().wait_semaphore_infos(&waits).signal_semaphore_infos(&signals);
    // SAFETY: the batch points to locals.
    unsafe { scene.device.queue_submit2(scene.queue(1), &[batch], vk::Fence::null()) }.unwrap();
    scene.assert_in_use(target);
    scene.reach(end);
    scene.assert_free(target);
}

#[test]
fn a_wait_may_be_submitted_before_its_signal() {
    let scene = fake();
    let ([target, later], timeline, fence) = (scene.targets(), scene.timeline(0), scene.fence());
    scene.submit(Work { queue: 1, waits: &[(timeline, 2)], fence, ..Work::default() });
    scene.submit_use(target, Work { signals: &[(timeline, 2)], ..Work::default() });
    scene.submit_use(later, Work { signals: &[(timeline, 3)], ..Work::default() });
    scene.assert_in_use(target);
    scene.wait(fence);
    scene.assert_free(target);
    scene.assert_in_use(later);
}

#[test]
fn a_wait_still_counts_once_its_semaphore_is_destroyed() {
    let scene = fake();
    let [target] = scene.targets();
    let mut kind = vk::SemaphoreTypeCreateInfo::default().semaphore_type(vk::SemaphoreType::TIMELINE);
    let info = vk::SemaphoreCreateInfo::default().push_next(&mut kind);
    // SAFETY: the create-info points to a local.
    let link = (unsafe { scene.device.create_semaphore(&info, None) }.unwrap(), 1);
    scene.submit_use(target, Work { signals: &[link], ..Work::default() });
    scene.submit(Work { queue: 1, waits: &[link], ..Work::default() });
    // SAFETY: the fake has already run both batches.
    unsafe { scene.device.destroy_semaphore(link.0, None) };
    scene.queue_idle(1);
    scene.assert_free(target);
}
