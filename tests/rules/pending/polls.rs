//! Work that the application has seen through an event or a query.
//!
//! Every `unsafe` call here passes live handles, or made-up ones to the fake driver, which reads none.

use ash::vk::{self, Handle};

use super::scene::*;
use crate::support::{Backend, RawStruct};

pub const ALL: vk::PipelineStageFlags = vk::PipelineStageFlags::ALL_COMMANDS;
pub const BOTTOM: vk::PipelineStageFlags = vk::PipelineStageFlags::BOTTOM_OF_PIPE;
const POLLED: u64 = 0x9011;

/// Submits a command buffer that renders to `target` and then records `write`.
pub fn use_then(scene: &Scene, target: Target, write: impl FnOnce(vk::CommandBuffer)) {
    scene.run(scene.recorded(|buffer| {
        scene.render_to(buffer, target);
        write(buffer);
    }));
}

fn timestamp(scene: &Scene, buffer: vk::CommandBuffer, query: u32) {
    // SAFETY: see the module's comment.
    unsafe { scene.device.cmd_write_timestamp(buffer, BOTTOM, Handle::from_raw(POLLED), query) }
}

fn read(scene: &Scene, pool: u64, first: u32, count: usize, answer: vk::Result) {
    if answer != vk::Result::SUCCESS {
        scene.fake().fail_next("vkGetQueryPoolResults", answer);
    }
    let (pool, mut values) = (Handle::from_raw(pool), vec![0_u32; count]);
    // SAFETY: see the module's comment.
    let result = unsafe { scene.device.get_query_pool_results(pool, first, &mut values, Default::default()) };
    assert_eq!(result, answer.result());
}

pub fn poll_event(scene: &Scene, event: u64, is_set: bool) {
    if !is_set {
        scene.fake().fail_next("vkGetEventStatus", vk::Result::EVENT_RESET);
    }
    // SAFETY: see the module's comment.
    assert_eq!(unsafe { scene.device.get_event_status(Handle::from_raw(event)) }, Ok(is_set));
}

#[test]
fn a_polled_event_ends_the_work_before_it_on_real_drivers() {
    for scene in real_drivers() {
        let ([earlier, own, later], device) = (scene.targets(), &scene.device);
        // SAFETY: see the module's comment.
        unsafe {
            let event = device.create_event(&Default::default(), None).unwrap();
            scene.defer(move |rig| rig.device.destroy_event(event, None));
            scene.submit_use(earlier, Work::default());
            use_then(&scene, own, |buffer| device.cmd_set_event(buffer, event, ALL));
            scene.submit_use(later, Work::default());
            scene.assert_in_use(own);
            while !device.get_event_status(event).unwrap() {
                std::thread::yield_now();
            }
        }
        [earlier, own].into_iter().for_each(|target| scene.assert_free(target));
        scene.assert_in_use(later);
    }
}

#[test]
fn a_timestamp_that_is_waited_for_ends_it_on_real_drivers() {
    for scene in real_drivers() {
        let ([own, later], device) = (scene.targets(), &scene.device);
        let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::TIMESTAMP).query_count(1);
        // SAFETY: see the module's comment.
        unsafe {
            let pool = device.create_query_pool(&info, None).unwrap();
            scene.defer(move |rig| rig.device.destroy_query_pool(pool, None));
            scene.run(scene.recorded(|buffer| device.cmd_reset_query_pool(buffer, pool, 0, 1)));
            scene.device_idle();
            use_then(&scene, own, |buffer| device.cmd_write_timestamp(buffer, BOTTOM, pool, 0));
            scene.submit_use(later, Work::default());
            scene.assert_in_use(own);
            let flags = vk::QueryResultFlags::WAIT | vk::QueryResultFlags::TYPE_64;
            device.get_query_pool_results(pool, 0, &mut [0_u64], flags).unwrap();
        }
        scene.assert_free(own);
        scene.assert_in_use(later);
    }
}

#[test]
fn an_event_counts_in_the_state_that_the_work_gives_it() {
    type Write = fn(&ash::Device, vk::CommandBuffer, vk::Event);
    // SAFETY: see the module's comment.
    let commands: [(bool, Write); 4] = unsafe {
        [
            (true, |device, buffer, event| device.cmd_set_event(buffer, event, ALL)),
            (true, |device, buffer, event| device.cmd_set_event2(buffer, event, &Default::default())),
            (false, |device, buffer, event| device.cmd_reset_event(buffer, event, ALL)),
            (false, |device, buffer, event| {
                device.cmd_reset_event2(buffer, event, vk::PipelineStageFlags2::ALL_COMMANDS)
            }),
        ]
    };
    let scene = fake();
    for (sets, write) in commands {
        let [target] = scene.targets();
        use_then(&scene, target, |buffer| write(&scene.device, buffer, Handle::from_raw(POLLED)));
        poll_event(&scene, POLLED, !sets);
        poll_event(&scene, POLLED + 1, sets);
        scene.assert_in_use(target);
        poll_event(&scene, POLLED, sets);
        scene.assert_free(target);
    }
}

#[test]
fn every_command_that_writes_a_query_counts() {
    // Each has its arguments after the command buffer, and writes query 5.
    let properties = [2, 0, 0, POLLED, 4];
    let commands = [
        ("vkCmdEndQuery", [POLLED, 5, 0, 0, 0]),
        ("vkCmdEndQueryIndexedEXT", [POLLED, 5, 0, 0, 0]),
        ("vkCmdWriteTimestamp", [1, POLLED, 5, 0, 0]),
        ("vkCmdWriteTimestamp2", [1, POLLED, 5, 0, 0]),
        ("vkCmdWriteAccelerationStructuresPropertiesKHR", properties),
        ("vkCmdWriteAccelerationStructuresPropertiesNV", properties),
        ("vkCmdWriteMicromapsPropertiesEXT", properties),
    ];
    let extensions =
        ["VK_EXT_transform_feedback", "VK_KHR_acceleration_structure", "VK_NV_ray_tracing", "VK_EXT_opacity_micromap"];
    let scene = Scene::new(on(Backend::Fake).extensions(&extensions));
    for (name, [a, b, c, d, e]) in commands {
        type Command = unsafe extern "system" fn(vk::CommandBuffer, u64, u64, u64, u64, u64);
        let [target] = scene.targets();
        // SAFETY: each argument has a register of its own, and the spare ones are not read.
        use_then(&scene, target, |buffer| unsafe { scene.command::<Command>(name)(buffer, a, b, c, d, e) });
        assert_eq!(scene.fake().count(name), 1);
        for (pool, query) in [(POLLED, 3), (POLLED, 6), (POLLED + 1, 5)] {
            read(&scene, pool, query, 1, vk::Result::SUCCESS);
        }
        scene.assert_in_use(target);
        read(&scene, POLLED, 5, 1, vk::Result::SUCCESS);
        scene.assert_free(target);
    }
}

#[test]
fn the_timestamps_of_one_frame_do_not_end_the_next() {
    let scene = fake();
    let frames = scene.targets::<2>();
    for (first, target) in [0, 2].into_iter().zip(frames) {
        use_then(&scene, target, |buffer| (first..first + 2).for_each(|query| timestamp(&scene, buffer, query)));
    }
    read(&scene, POLLED, 0, 1, vk::Result::SUCCESS);
    scene.assert_free(frames[0]);
    scene.assert_in_use(frames[1]);
}

#[test]
fn results_end_the_work_of_each_queue_that_writes_them() {
    let scene = fake();
    let targets = scene.targets::<3>();
    for (queue, target) in (0..).zip(targets) {
        let buffer = scene.recorded_for(queue, |buffer| {
            scene.render_to(buffer, target);
            timestamp(&scene, buffer, queue);
        });
        scene.submit(Work { queue, buffers: &[buffer], ..Work::default() });
    }
    read(&scene, POLLED, 0, 2, vk::Result::SUCCESS);
    targets[..2].iter().for_each(|&target| scene.assert_free(target));
    scene.assert_in_use(targets[2]);
}

#[test]
fn a_secondary_command_buffer_counts_until_it_is_recorded_again() {
    let scene = fake();
    let [first, second] = scene.targets();
    let secondary = scene.recording_in(scene.command_pool(0), vk::CommandBufferLevel::SECONDARY);
    timestamp(&scene, secondary, 0);
    for target in [first, second] {
        scene.end(secondary);
        // SAFETY: see the module's comment.
        use_then(&scene, target, |buffer| unsafe { scene.device.cmd_execute_commands(buffer, &[secondary]) });
        read(&scene, POLLED, 0, 1, vk::Result::SUCCESS);
        scene.begin(secondary);
    }
    scene.assert_free(first);
    scene.assert_in_use(second);
}

#[test]
fn a_query_may_be_that_of_another_view() {
    let multiview = vk::PhysicalDeviceMultiviewFeatures::default().multiview(true);
    let scene = Scene::new(on(Backend::Fake).features(multiview));
    let [target] = scene.targets();
    use_then(&scene, target, |buffer| timestamp(&scene, buffer, 0));
    read(&scene, POLLED, 32, 1, vk::Result::SUCCESS);
    scene.assert_in_use(target);
    read(&scene, POLLED, 31, 1, vk::Result::SUCCESS);
    scene.assert_free(target);
}

#[test]
fn a_query_may_be_that_of_a_video_command() {
    const VIDEO_MAINTENANCE_1_FEATURES: i32 = 1_000_515_000;
    let builder = on(Backend::Fake).extensions(&["VK_KHR_video_queue", "VK_KHR_video_maintenance1"]);
    let scene = Scene::new(builder.features(RawStruct::new(VIDEO_MAINTENANCE_1_FEATURES).u32_at(0, vk::TRUE)));
    let [target] = scene.targets();
    scene.submit_use(target, Work::default());
    read(&scene, POLLED, 0, 1, vk::Result::NOT_READY);
    scene.assert_in_use(target);
    read(&scene, POLLED, 0, 1, vk::Result::SUCCESS);
    scene.assert_free(target);
}
