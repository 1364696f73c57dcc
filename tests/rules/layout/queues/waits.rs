//! Waits that are submitted before their signals.

use ash::vk::Handle;

use super::*;

#[test]
fn a_batch_takes_effect_after_the_later_one_that_it_waits_for() {
    let scene = fake();
    let (image, level) = (new_image(&scene), [(scene.timeline(0), 1)]);
    passes(&scene, moving(image, SOURCE, SAMPLED), after(1, &level));
    assert_in(&scene, image, UNDEFINED);
    passes(&scene, moving(image, UNDEFINED, SOURCE), signalling(0, &level));
    assert_in(&scene, image, SAMPLED);
}

#[test]
fn without_the_wait_it_is_wrong_at_once() {
    let scene = fake();
    let (image, reached) = (new_image(&scene), [(scene.timeline(1), 1)]);
    fails(&scene, moving(image, SOURCE, SAMPLED), queue(1));
    fails(&scene, moving(image, SOURCE, SAMPLED), after(1, &reached));
}

#[test]
fn a_waiting_batchs_mistake_comes_with_the_signal_names_its_own_submit_and_blocks_nothing() {
    for is_from_host in [false, true] {
        let scene = fake();
        let (image, (timeline, value)) = (new_image(&scene), (scene.timeline(0), 1));
        let buffers = [scene.recorded_for(1, |buffer| scene.barriers(buffer, &[moving(image, SOURCE, SAMPLED)]))];
        let waits = [vk::SemaphoreSubmitInfo::default().semaphore(timeline).value(value)];
        let buffer_infos = buffers.map(|buffer| vk::CommandBufferSubmitInfo::default().command_buffer(buffer));
        let infos = [vk::SubmitInfo2::default().wait_semaphore_infos(&waits).command_buffer_infos(&buffer_infos)];
        let (submit, handle) = (scene.device.fp_v1_3().queue_submit2, scene.queue(1));
        // SAFETY: the info points to locals.
        let (result, line) = (unsafe { submit(handle, 1, infos.as_ptr(), vk::Fence::null()) }, line!());
        assert_eq!((result, scene.take_messages().len()), (vk::Result::SUCCESS, 0));

        // Either would panic if it were blocked.
        let signal = || match is_from_host {
            true => scene.signal((timeline, value)),
            false => scene.submit(signalling(0, &[(timeline, value)])),
        };
        let message = scene.expect(&[WRONG_OLD], signal).1.remove(0);
        let submitted = message.text.split_once("submitted at").unwrap().1.lines().next().unwrap();
        assert!(submitted.contains(&format!("waits.rs:{line}")), "{}", message.text);
        let named = Vec::from_iter(message.objects.iter().map(|object| object.handle));
        assert_eq!(named, [image.as_raw(), buffers[0].as_raw(), handle.as_raw()]);
        assert_eq!(scene.value(timeline), value);
        assert_in(&scene, image, SAMPLED);
    }
}

#[test]
fn the_host_can_give_the_signal_after_other_work() {
    let scene = fake();
    let image = new_image(&scene);
    passes(&scene, moving(image, SOURCE, SAMPLED), after(1, &[scene.gate]));
    passes(&scene, moving(image, UNDEFINED, SOURCE), queue(0));
    scene.queue_idle(0);
    scene.expect_silence(|| scene.open_gate());
    assert_in(&scene, image, SAMPLED);
}

#[test]
fn a_wait_is_over_with_its_last_semaphore_at_its_value_or_above() {
    let scene = fake();
    let (image, [first, second]) = (new_image(&scene), [(); 2].map(|()| scene.timeline(0)));
    passes(&scene, moving(image, UNDEFINED, SAMPLED), after(1, &[(first, 5), (second, 5)]));
    for level in [(first, 5), (second, 4)] {
        scene.submit(signalling(0, &[level]));
        assert_in(&scene, image, UNDEFINED);
    }
    scene.submit(signalling(0, &[(second, u64::MAX)]));
    assert_in(&scene, image, SAMPLED);
}

#[test]
fn a_waiting_batch_holds_its_queue_and_whatever_waits_for_that() {
    for is_binary in [false, true] {
        let scene = fake();
        let (image, link) = (new_image(&scene), [if is_binary { scene.binary() } else { (scene.timeline(0), 1) }]);
        scene.submit(after(0, &[scene.gate]));
        passes(&scene, moving(image, SOURCE, DESTINATION), signalling(0, &link));
        passes(&scene, moving(image, DESTINATION, SAMPLED), after(1, &link));
        passes(&scene, moving(image, UNDEFINED, SOURCE), signalling(2, &[scene.gate]));
        assert_in(&scene, image, SAMPLED);
    }
}

#[test]
fn a_sparse_bind_passes_a_signal_on() {
    let scene = fake();
    let (image, bound) = (new_image(&scene), (scene.timeline(0), 1));
    passes(&scene, moving(image, SOURCE, SAMPLED), after(1, &[bound]));
    let (waits, signals) = ([scene.gate.0], [bound.0]);
    let mut values =
        vk::TimelineSemaphoreSubmitInfo::default().wait_semaphore_values(&[1]).signal_semaphore_values(&[1]);
    let info = vk::BindSparseInfo::default().wait_semaphores(&waits).signal_semaphores(&signals).push_next(&mut values);
    // SAFETY: the info points to locals.
    unsafe { scene.device.queue_bind_sparse(scene.queue(0), &[info], vk::Fence::null()) }.unwrap();
    passes(&scene, moving(image, UNDEFINED, SOURCE), signalling(2, &[scene.gate]));
    assert_in(&scene, image, SAMPLED);
}

#[test]
fn the_signal_that_ends_a_latency_sleep_ends_a_wait() {
    let scene = Scene::new(on(Backend::Fake).swapchains().extensions(&["VK_NV_low_latency2"]));
    let (image, (swapchain, _)) = (new_image(&scene), scene.swapchain(&scene.swapchain_info()));
    passes(&scene, moving(image, UNDEFINED, SAMPLED), after(1, &[scene.gate]));
    let info = vk::LatencySleepInfoNV::default().signal_semaphore(scene.gate.0).value(1);
    // SAFETY: the handles are alive.
    unsafe { ash::nv::low_latency2::Device::new(&scene.instance, &scene.device).latency_sleep(swapchain, &info) }
        .unwrap();
    assert_in(&scene, image, SAMPLED);
}
