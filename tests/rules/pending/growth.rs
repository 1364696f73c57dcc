//! How much of the heap the layer holds on to. Each test measures in a process of its own.

use ash::vk;

use super::scene::*;
use crate::support::Backend;
use crate::support::child::{heap, in_child};
use crate::support::descriptors::{binding, descriptor};

/// Room for the allocator's caches and for tables that keep their capacity.
const SLACK: usize = 64 << 10;

/// Asserts that `fill` takes much memory and that `empty` gives it back, round after round.
fn assert_given_back<T>(fill: impl Fn() -> T, empty: impl Fn(T)) {
    // The first round grows the tables, which are then reused.
    empty(fill());
    let before = heap();
    for _ in 0..3 {
        let filled = fill();
        assert!(heap() > before + 4 * SLACK, "{} bytes are too few to tell", heap() - before);
        empty(filled);
        assert!(heap() < before + SLACK, "{} bytes were kept", heap() - before);
    }
}

#[test]
fn a_program_that_never_waits_stops_growing() {
    in_child(&[], || {
        let scene = Scene::new(on(Backend::Fake).quiet());
        let ([target], timeline, link) = (scene.targets(), scene.timeline(0), scene.binary());
        let buffers = [scene.recorded(|buffer| scene.render_to(buffer, target))];
        let frames = |values: std::ops::Range<u64>| {
            for value in values {
                let signals = [(timeline, value), link];
                scene.submit(Work { buffers: &buffers, signals: &signals, ..Work::default() });
                scene.submit(Work { queue: 1, waits: &signals, buffers: &buffers, ..Work::default() });
            }
            heap()
        };
        let (settled, later) = (frames(1..10_000), frames(10_000..30_000));
        assert!(later < settled + SLACK, "it grew from {settled} to {later} bytes");
        scene.assert_in_use(target);
    });
}

#[test]
fn command_pools_give_back_what_their_buffers_recorded() {
    in_child(&[], || {
        let scene = Scene::new(on(Backend::Fake).quiet());
        let images: Vec<_> = (0..8000).map(|_| scene.bound_image(&crate::support::image_info())).collect();
        let barriers: Vec<_> = images.into_iter().map(barrier).collect();
        let record = |buffer| scene.barriers(buffer, &barriers);
        let fill = |pool| {
            [(); 4].map(|()| scene.recording_in(pool, vk::CommandBufferLevel::PRIMARY)).map(|buffer| {
                record(buffer);
                buffer
            })
        };
        let (device, pool) = (&scene.device, scene.command_pool(0));
        // SAFETY: the pools and buffers are alive until these calls end them.
        unsafe {
            assert_given_back(|| fill(pool), |buffers| device.free_command_buffers(pool, &buffers));
            let new_pool = || device.create_command_pool(&Default::default(), None).unwrap();
            assert_given_back(
                || Some(new_pool()).inspect(|&pool| _ = fill(pool)).unwrap(),
                |pool| device.destroy_command_pool(pool, None),
            );
            let buffers = fill(pool);
            assert_given_back(
                || buffers.iter().for_each(|&buffer| (scene.begin(buffer), record(buffer)).1),
                |()| device.reset_command_pool(pool, Default::default()).unwrap(),
            );
        }
    });
}

#[test]
fn descriptor_pools_give_back_their_sets() {
    in_child(&[], || {
        let scene = Scene::new(on(Backend::Fake).quiet());
        let ([target], kind) = (scene.targets(), vk::DescriptorType::SAMPLED_IMAGE);
        let layout = scene.set_layout(&[binding(0, kind).descriptor_count(500)]);
        let write = |&set: &vk::DescriptorSet| scene.write_images(set, 0, kind, &[descriptor(target.view); 500]);
        let fill = |pool| (pool, (0..64).map(|_| scene.set_in(pool, layout)).inspect(write).collect::<Vec<_>>());
        let sizes = [vk::DescriptorPoolSize { ty: kind, descriptor_count: 64 * 500 }];
        let flags = vk::DescriptorPoolCreateFlags::FREE_DESCRIPTOR_SET;
        let info = vk::DescriptorPoolCreateInfo::default().flags(flags).max_sets(64).pool_sizes(&sizes);
        let (device, pool) = (&scene.device, scene.descriptor_pool_from(&info));
        // SAFETY: the pools and sets are alive until these calls end them.
        unsafe {
            assert_given_back(|| fill(pool), |(_, sets)| device.free_descriptor_sets(pool, &sets).unwrap());
            assert_given_back(|| fill(pool), |_| device.reset_descriptor_pool(pool, Default::default()).unwrap());
            assert_given_back(
                || fill(device.create_descriptor_pool(&info, None).unwrap()),
                |(pool, _)| device.destroy_descriptor_pool(pool, None),
            );
        }
    });
}
