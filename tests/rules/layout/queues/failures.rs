//! Submits that are blocked, or that the driver refuses.

use super::*;

const NO_MEMORY: vk::Result = vk::Result::ERROR_OUT_OF_DEVICE_MEMORY;

fn refused(scene: &Scene, barrier: vk::ImageMemoryBarrier, work: Work) {
    scene.fake().fail_next("vkQueueSubmit", NO_MEMORY);
    assert_eq!(scene.expect_silence(|| try_move(scene, barrier, work)), Err(NO_MEMORY));
}

#[test]
fn a_blocked_submit_moves_no_image_and_ends_no_wait() {
    let scene = fake();
    let ([right, wrong, waiting], level) = ([(); 3].map(|()| new_image(&scene)), [scene.gate]);
    passes(&scene, moving(waiting, UNDEFINED, SAMPLED), after(1, &level));
    let barriers = [moving(right, UNDEFINED, GENERAL), moving(wrong, SOURCE, GENERAL)];
    let buffers = barriers.map(|barrier| scene.recorded(|buffer| scene.barriers(buffer, &[barrier])));
    let submit = |buffers: &[_]| scene.try_submit(Work { buffers, ..signalling(0, &level) });
    assert_eq!(scene.expect(&[WRONG_OLD], || submit(&buffers)).0, Err(BLOCKED));
    [right, wrong, waiting].into_iter().for_each(|image| assert_in(&scene, image, UNDEFINED));

    scene.expect_silence(|| submit(&buffers[..1])).unwrap();
    assert_in(&scene, right, GENERAL);
    assert_in(&scene, waiting, SAMPLED);
}

#[test]
fn a_wrong_submit_that_goes_on_is_reported_once_and_takes_effect() {
    let scene = fake();
    let image = new_image(&scene);
    crate::support::unblocked(|| {
        scene.expect(&[WRONG_OLD], || try_move(&scene, moving(image, SOURCE, GENERAL), queue(0)).unwrap())
    });
    assert_in(&scene, image, GENERAL);
}

#[test]
fn a_refused_submit_can_be_repeated_whether_or_not_it_waits() {
    for value in [0, 1] {
        let scene = fake();
        let (image, waits) = (new_image(&scene), [(scene.gate.0, value)]);
        passes(&scene, moving(image, UNDEFINED, SOURCE), queue(0));
        refused(&scene, moving(image, SOURCE, GENERAL), after(0, &waits));
        passes(&scene, moving(image, SOURCE, GENERAL), after(0, &waits));
        scene.expect_silence(|| scene.open_gate());
        assert_in(&scene, image, GENERAL);
    }
}

#[test]
fn a_refused_submit_that_would_have_ended_a_wait_can_be_repeated() {
    let scene = fake();
    let (image, level) = (new_image(&scene), [scene.gate]);
    passes(&scene, moving(image, SOURCE, SAMPLED), after(1, &level));
    refused(&scene, moving(image, UNDEFINED, SOURCE), signalling(0, &level));
    passes(&scene, moving(image, UNDEFINED, SOURCE), signalling(0, &level));
    passes(&scene, moving(image, SAMPLED, GENERAL), queue(1));
}

#[test]
fn the_signal_of_a_refused_submit_ends_no_later_wait() {
    let scene = fake();
    let (image, level) = (new_image(&scene), [scene.gate]);
    refused(&scene, moving(image, UNDEFINED, SOURCE), signalling(0, &level));
    passes(&scene, moving(image, SOURCE, SAMPLED), after(1, &level));
    passes(&scene, moving(image, UNDEFINED, SOURCE), signalling(0, &level));
    passes(&scene, moving(image, SAMPLED, GENERAL), queue(1));
}
