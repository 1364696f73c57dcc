//! A poll that answers "not yet" ends work only if the application can learn something from it.
//!
//! Every `unsafe` call here passes live handles to the fake driver.

use ash::vk::{self, Handle, QueryResultFlags as Flags};

use super::polls::{ALL, BOTTOM, poll_event, use_then};
use super::scene::*;

fn event(scene: &Scene, info: &vk::EventCreateInfo) -> vk::Event {
    // SAFETY: see the module's comment.
    unsafe {
        let event = scene.device.create_event(info, None).unwrap();
        scene.defer(move |rig| rig.device.destroy_event(event, None));
        event
    }
}

/// Submits a use of a new target, and then commands that give the event each of these states.
fn use_and_give(scene: &Scene, event: vk::Event, states: &[bool]) -> Target {
    let [target] = scene.targets();
    give_after_use(scene, target, event, states);
    target
}

fn give_after_use(scene: &Scene, target: Target, event: vk::Event, states: &[bool]) {
    use_then(scene, target, |buffer| {
        for &is_set in states {
            let give = if is_set { ash::Device::cmd_set_event } else { ash::Device::cmd_reset_event };
            // SAFETY: see the module's comment.
            unsafe { give(&scene.device, buffer, event, ALL) };
        }
    });
}

#[test]
fn an_event_that_is_as_the_host_left_it_says_nothing() {
    let scene = fake();
    let event = event(&scene, &Default::default());
    for (round, left_set) in [false, true, false].into_iter().enumerate() {
        if round > 0 {
            let give = if left_set { ash::Device::set_event } else { ash::Device::reset_event };
            // SAFETY: see the module's comment.
            unsafe { give(&scene.device, event) }.unwrap();
        }
        let target = use_and_give(&scene, event, &[left_set, !left_set]);
        poll_event(&scene, event.as_raw(), left_set);
        scene.assert_in_use(target);
        poll_event(&scene, event.as_raw(), !left_set);
        scene.assert_free(target);
    }
}

#[test]
fn a_reset_counts_once_the_event_is_known_to_have_been_set() {
    let scene = fake();
    let event = event(&scene, &Default::default());
    let [earlier, target] = scene.targets();
    give_after_use(&scene, earlier, event, &[true]);
    give_after_use(&scene, target, event, &[false]);
    poll_event(&scene, event.as_raw(), false);
    scene.assert_in_use(target);
    poll_event(&scene, event.as_raw(), true);
    scene.assert_in_use(target);
    poll_event(&scene, event.as_raw(), false);
    scene.assert_free(target);
}

#[test]
fn a_wait_also_tells_that_an_event_has_been_set() {
    let scene = fake();
    let event = event(&scene, &Default::default());
    use_and_give(&scene, event, &[true]);
    scene.device_idle();
    let target = use_and_give(&scene, event, &[false]);
    poll_event(&scene, event.as_raw(), false);
    scene.assert_free(target);
}

#[test]
fn an_event_that_metal_shares_may_have_been_set_there() {
    let scene = fake();
    let mut shared = vk::ImportMetalSharedEventInfoEXT::default();
    let event = event(&scene, &vk::EventCreateInfo::default().push_next(&mut shared));
    let target = use_and_give(&scene, event, &[false]);
    poll_event(&scene, event.as_raw(), false);
    scene.assert_free(target);
}

/// A pool, and a target for each of its two queries, which are written by a submission each.
fn two_queries(scene: &Scene, info: vk::QueryPoolCreateInfo) -> (vk::QueryPool, [Target; 2]) {
    let targets = scene.targets();
    // SAFETY: see the module's comment.
    unsafe {
        let pool = scene.device.create_query_pool(&info.query_count(2), None).unwrap();
        scene.defer(move |rig| rig.device.destroy_query_pool(pool, None));
        for (query, target) in (0..).zip(targets) {
            use_then(scene, target, |buffer| scene.device.cmd_write_timestamp(buffer, BOTTOM, pool, query));
        }
        (pool, targets)
    }
}

/// The driver gives this answer, and leaves `data` as it is.
fn read<T>(scene: &Scene, pool: vk::QueryPool, data: &mut [T], flags: Flags, answer: vk::Result) {
    scene.fake().fail_next("vkGetQueryPoolResults", answer);
    // SAFETY: see the module's comment.
    assert_eq!(unsafe { scene.device.get_query_pool_results(pool, 0, data, flags) }, Err(answer));
}

fn of_type(kind: vk::QueryType) -> vk::QueryPoolCreateInfo<'static> {
    vk::QueryPoolCreateInfo::default().query_type(kind)
}

#[test]
fn results_that_are_not_ready_say_nothing_without_their_availability() {
    let scene = fake();
    let (pool, [first, _]) = two_queries(&scene, of_type(vk::QueryType::TIMESTAMP));
    read(&scene, pool, &mut [1_u32; 2], Flags::empty(), vk::Result::NOT_READY);
    read(&scene, pool, &mut [[1_u32; 2]; 1], Flags::WITH_AVAILABILITY, vk::Result::NOT_READY);
    read(&scene, pool, &mut [[1_u32; 2]; 2], Flags::WITH_AVAILABILITY, vk::Result::ERROR_OUT_OF_HOST_MEMORY);
    scene.assert_in_use(first);
}

#[test]
fn of_results_that_are_not_ready_the_available_ones_count() {
    let scene = fake();
    let (pool, [first, second]) = two_queries(&scene, of_type(vk::QueryType::TIMESTAMP));
    read(&scene, pool, &mut [[7_u32, 0, 7], [7, 0, 7]], Flags::WITH_AVAILABILITY, vk::Result::NOT_READY);
    scene.assert_in_use(first);
    read(&scene, pool, &mut [[0_u32, 1], [7, 0]], Flags::WITH_AVAILABILITY, vk::Result::NOT_READY);
    scene.assert_free(first);
    scene.assert_in_use(second);
}

#[test]
fn the_availability_follows_all_of_a_querys_values() {
    let (scene, statistics) = (fake(), vk::QueryPipelineStatisticFlags::from_raw(0b101));
    let info = of_type(vk::QueryType::PIPELINE_STATISTICS).pipeline_statistics(statistics);
    let (pool, [first, second]) = two_queries(&scene, info);
    let flags = Flags::WITH_AVAILABILITY | Flags::TYPE_64;
    read(&scene, pool, &mut [[0_u64, 0, 1 << 40], [7, 7, 0]], flags, vk::Result::NOT_READY);
    scene.assert_free(first);
    scene.assert_in_use(second);
}

#[test]
fn where_the_availability_cannot_be_found_each_query_counts() {
    let scene = fake();
    let (pool, [_, second]) = two_queries(&scene, of_type(vk::QueryType::RESULT_STATUS_ONLY_KHR));
    read(&scene, pool, &mut [[0_u32; 2]; 2], Flags::WITH_STATUS_KHR, vk::Result::NOT_READY);
    scene.assert_free(second);
    let (pool, [_, second]) = two_queries(&scene, of_type(vk::QueryType::TIMESTAMP));
    read(&scene, pool, &mut [0_u32; 2], Flags::WITH_AVAILABILITY, vk::Result::NOT_READY);
    scene.assert_free(second);
}
