//! Work that ends with a fence, or with an idle queue or device.

use std::thread;

use ash::vk;

use super::scene::*;

#[test]
fn work_is_pending_until_its_fence_is_waited_for() {
    for scene in everywhere() {
        let ([target], fence) = (scene.targets(), scene.fence());
        scene.submit_use(target, Work { waits: &[scene.gate], fence, ..Work::default() });
        scene.assert_in_use(target);
        assert_eq!(scene.wait_for_fences(&[fence], true, 0), Err(vk::Result::TIMEOUT));
        assert!(!scene.poll(fence));
        scene.open_gate();
        scene.assert_in_use(target);
        scene.wait(fence);
        scene.assert_free(target);
    }
}

#[test]
fn a_blocked_destroy_does_not_reach_the_driver() {
    let scene = fake();
    let [target] = scene.targets();
    let destroyed = || ["vkDestroyImageView", "vkDestroyImage"].map(|command| scene.fake().count(command));
    scene.submit_use(target, Work::default());
    scene.assert_in_use(target);
    assert_eq!(destroyed(), [0, 0]);
    scene.set_blocking(false);
    scene.assert_in_use(target);
    assert_eq!(destroyed(), [1, 1]);
}

#[test]
fn polling_a_fence_ends_its_work() {
    for scene in everywhere() {
        let ([target], fence) = (scene.targets(), scene.fence());
        scene.submit_use(target, Work { fence, ..Work::default() });
        while !scene.poll(fence) {
            thread::yield_now();
        }
        scene.assert_free(target);
    }
}

#[test]
fn a_wait_for_any_fence_ends_only_the_signalled_ones() {
    for scene in everywhere() {
        let ([done, held], fences) = (scene.targets(), [scene.fence(), scene.fence()]);
        scene.submit_use(done, Work { fence: fences[1], ..Work::default() });
        scene.submit_use(held, Work { waits: &[scene.gate], fence: fences[0], ..Work::default() });
        scene.wait_for_fences(&fences, false, FOREVER).unwrap();
        scene.assert_free(done);
        scene.assert_in_use(held);
        scene.open_gate();
        scene.wait_for_fences(&fences, true, FOREVER).unwrap();
        scene.assert_free(held);
    }
}

#[test]
fn a_fence_ends_earlier_submissions_but_not_later_ones() {
    for scene in everywhere() {
        let ([earlier, later], fence) = (scene.targets(), scene.fence());
        scene.submit_use(earlier, Work::default());
        scene.submit(Work { fence, ..Work::default() });
        scene.submit_use(later, Work::default());
        scene.wait(fence);
        scene.assert_free(earlier);
        scene.assert_in_use(later);
    }
}

#[test]
fn a_submit_of_no_batches_signals_its_fence_after_earlier_work() {
    for scene in everywhere() {
        let ([target], fence) = (scene.targets(), scene.fence());
        scene.submit_use(target, Work::default());
        // SAFETY: the queue and the fence are alive.
        unsafe { scene.device.queue_submit(scene.queue(0), &[], fence) }.unwrap();
        scene.assert_in_use(target);
        scene.wait(fence);
        scene.assert_free(target);
    }
}

#[test]
fn a_fence_covers_every_batch_of_its_call() {
    for scene in everywhere() {
        let (targets, fence) = (scene.targets::<2>(), scene.fence());
        let buffers = targets.map(|target| scene.recorded(|buffer| scene.render_to(buffer, target)));
        let buffers = buffers.map(|buffer| [vk::CommandBufferSubmitInfo::default().command_buffer(buffer)]);
        let batches = buffers.each_ref().map(|buffer| vk::SubmitInfo2::default().command_buffer_infos(buffer));
        // SAFETY: the batches point to locals.
        unsafe { scene.device.queue_submit2(scene.queue(0), &batches, fence) }.unwrap();
        targets.iter().for_each(|&target| _ = scene.assert_in_use(target));
        scene.wait(fence);
        targets.iter().for_each(|&target| scene.assert_free(target));
    }
}

#[test]
fn a_resubmission_needs_a_wait_of_its_own() {
    for scene in everywhere() {
        let ([target], fence) = (scene.targets(), scene.fence());
        let buffer = scene.submit_use(target, Work { fence, ..Work::default() });
        scene.wait(fence);
        scene.run(buffer);
        scene.wait(fence);
        scene.assert_in_use(target);
        scene.reset(fence);
        scene.submit(Work { fence, ..Work::default() });
        scene.assert_in_use(target);
        scene.wait(fence);
        scene.assert_free(target);
    }
}

#[test]
fn a_fence_created_signalled_says_nothing_of_any_work() {
    for scene in everywhere() {
        let [target] = scene.targets();
        scene.submit_use(target, Work::default());
        scene.wait(scene.fence_from(&vk::FenceCreateInfo::default().flags(vk::FenceCreateFlags::SIGNALED)));
        scene.assert_in_use(target);
    }
}

#[test]
fn an_idle_queue_or_device_has_no_pending_work() {
    for scene in everywhere() {
        for wait in [|scene: &Scene| scene.queue_idle(0), Scene::device_idle] {
            let [target] = scene.targets();
            scene.submit_use(target, Work::default());
            scene.assert_in_use(target);
            wait(&scene);
            scene.assert_free(target);
        }
    }
}

#[test]
fn a_wait_on_another_thread_counts() {
    for scene in everywhere() {
        let ([target], fence) = (scene.targets(), scene.fence());
        scene.submit_use(target, Work { waits: &[scene.gate], fence, ..Work::default() });
        thread::scope(|scope| {
            // The fake times out where a real driver blocks.
            scope.spawn(|| while scene.wait_for_fences(&[fence], true, FOREVER).is_err() {});
            scene.assert_in_use(target);
            scene.open_gate();
        });
        scene.assert_free(target);
    }
}

#[test]
fn a_thread_that_sees_a_fence_before_its_submit_returns_may_destroy() {
    for scene in everywhere() {
        let work = scene.targets::<48>().map(|target| (target, scene.fence()));
        thread::scope(|scope| {
            scope.spawn(|| {
                for (target, fence) in work {
                    scene.submit_use(target, Work { fence, ..Work::default() });
                }
            });
            // Two threads poll each fence, so that one often finds the other half-way through the same news.
            for half in 0..2 {
                let scene = &scene;
                scope.spawn(move || {
                    for (index, (target, fence)) in work.into_iter().enumerate() {
                        while !scene.poll(fence) {
                            thread::yield_now();
                        }
                        if index % 2 == half {
                            scene.assert_free(target);
                        }
                    }
                });
            }
        });
    }
}
