//! Only submits move an image, in their order and as often as they are made.

use std::thread;

use super::*;

#[test]
fn a_transition_that_is_submitted_twice_is_wrong_the_second_time() {
    let scene = fake();
    let image = new_image(&scene);
    passes(&scene, moving(image, UNDEFINED, GENERAL), queue(0));
    let buffer = scene.recorded(|buffer| scene.barriers(buffer, &[moving(image, GENERAL, DESTINATION)]));
    let submit = |buffers: &[_]| scene.try_submit(Work { buffers, ..queue(0) });
    assert_eq!(scene.expect(&[WRONG_OLD], || submit(&[buffer, buffer])).0, Err(BLOCKED));
    scene.expect_silence(|| submit(&[buffer])).unwrap();
    assert_eq!(scene.expect(&[WRONG_OLD], || submit(&[buffer])).0, Err(BLOCKED));
}

#[test]
fn a_buffer_that_puts_its_image_back_can_be_submitted_again() {
    let scene = fake();
    let image = new_image(&scene);
    passes(&scene, moving(image, UNDEFINED, GENERAL), queue(0));
    let there_and_back = [moving(image, GENERAL, DESTINATION), moving(image, DESTINATION, GENERAL)];
    let buffer = scene.recorded(|buffer| there_and_back.iter().for_each(|&one| scene.barriers(buffer, &[one])));
    scene.expect_silence(|| (0..3).for_each(|_| scene.run(buffer)));
    assert_in(&scene, image, GENERAL);
}

#[test]
fn a_barrier_that_is_never_submitted_or_is_recorded_over_moves_nothing() {
    let scene = fake();
    let image = new_image(&scene);
    let buffer = scene.recorded(|buffer| scene.barriers(buffer, &[moving(image, UNDEFINED, GENERAL)]));
    assert_in(&scene, image, UNDEFINED);
    scene.begin(buffer);
    scene.end(buffer);
    scene.run(buffer);
    assert_in(&scene, image, UNDEFINED);
}

#[test]
fn buffers_may_be_recorded_on_any_threads_in_any_order() {
    let scene = fake();
    let (images, steps) = ([(); 8].map(|()| new_image(&scene)), [UNDEFINED, DESTINATION, SOURCE, GENERAL, SAMPLED]);
    let record = |old, new| {
        scene.recorded(|buffer| images.iter().for_each(|&image| scene.barriers(buffer, &[moving(image, old, new)])))
    };
    let mut buffers: Vec<_> = thread::scope(|scope| {
        let threads = Vec::from_iter(steps.windows(2).rev().map(|step| scope.spawn(|| record(step[0], step[1]))));
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    });
    let as_recorded = scene.expect(&[WRONG_OLD; 8], || scene.try_submit(Work { buffers: &buffers[..1], ..queue(0) }));
    assert_eq!(as_recorded.0, Err(BLOCKED));
    buffers.reverse();
    scene.expect_silence(|| scene.submit(Work { buffers: &buffers, ..queue(0) }));
    assert_in(&scene, images[7], SAMPLED);
}

#[test]
fn threads_that_pass_an_image_between_their_queues_report_nothing() {
    let scene = Scene::new(on(Backend::Fake).quiet());
    let (image, timeline, layouts) = (new_image(&scene), scene.timeline(0), [GENERAL, SOURCE, SAMPLED]);
    passes(&scene, moving(image, UNDEFINED, GENERAL), queue(0));
    let take_turns = |own: usize| {
        let barrier = moving(image, layouts[own], layouts[(own + 1) % 3]);
        let buffers = [scene.recorded_for(own as u32, |buffer| scene.barriers(buffer, &[barrier]))];
        for turn in (own as u64..300).step_by(3) {
            let (waits, signals) = ([(timeline, turn)], [(timeline, turn + 1)]);
            scene.submit(Work { buffers: &buffers, signals: &signals, ..after(own as u32, &waits) });
        }
    };
    thread::scope(|scope| (0..3).for_each(|own| _ = scope.spawn(move || take_turns(own))));
    assert_eq!(scene.take_messages().len(), 0);
    assert_in(&scene, image, GENERAL);
}

#[test]
fn a_command_that_is_reported_as_it_is_recorded_is_not_reported_again_at_the_submit() {
    let scene = Scene::new(on(Backend::Fake).blocking(false));
    let (image, buffer) = (scene.bound_image(&usable().mip_levels(2)), scene.recording());
    scene.barriers(buffer, &[moving(image, UNDEFINED, GENERAL)]);
    let mut both_mips = moving(image, SOURCE, SAMPLED);
    both_mips.subresource_range.level_count = 2;
    scene.expect(&[WRONG_OLD], || scene.barriers(buffer, &[both_mips]));
    scene.end(buffer);
    scene.expect_silence(|| scene.run(buffer));
}

#[test]
fn an_image_with_a_destroyed_ones_handle_starts_anew() {
    let scene = Scene::new(on(Backend::Fake).script(|script| script.handles = crate::support::Handles::ReuseAtOnce));
    let old = scene.create_image(&usable()).unwrap();
    scene.bind(old);
    passes(&scene, moving(old, UNDEFINED, GENERAL), queue(0));
    scene.device_idle();
    scene.destroy_image(old);
    assert_eq!(new_image(&scene), old);
    assert_in(&scene, old, UNDEFINED);
}

#[test]
fn layouts_outlast_work_on_thousands_of_other_images_and_pass_to_no_later_image() {
    let scene = fake();
    let (uniform, mixed) = (new_image(&scene), scene.bound_image(&usable().array_layers(2)));
    let gone = scene.create_image(&usable()).unwrap();
    let memory = scene.bind_new_memory(gone);
    let others = Vec::from_iter((0..5000).map(|_| new_image(&scene)));
    let barriers =
        Vec::from_iter([uniform, mixed, gone].iter().chain(&others).map(|&image| moving(image, UNDEFINED, SOURCE)));
    scene.run(scene.recorded(|buffer| scene.barriers(buffer, &barriers)));
    scene.queue_idle(0);
    scene.destroy_image(gone);
    scene.free(memory);

    assert_in(&scene, uniform, SOURCE);
    assert_in(&scene, mixed, SOURCE);
    let mut second_layer = moving(mixed, SOURCE, GENERAL);
    second_layer.subresource_range.base_array_layer = 1;
    fails(&scene, second_layer, queue(0));
    (0..64).for_each(|_| assert_in(&scene, new_image(&scene), UNDEFINED));
}
