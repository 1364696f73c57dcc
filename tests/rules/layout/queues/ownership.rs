//! Queue family ownership transfers.

use super::*;

fn between(barrier: vk::ImageMemoryBarrier, from: u32, to: u32) -> vk::ImageMemoryBarrier {
    barrier.src_queue_family_index(from).dst_queue_family_index(to)
}

fn uploaded(scene: &Scene) -> vk::Image {
    let image = new_image(scene);
    passes(scene, moving(image, UNDEFINED, DESTINATION), queue(1));
    image
}

#[test]
fn a_release_and_its_acquire_are_one_transition_whichever_is_submitted_first() {
    for is_acquire_first in [false, true] {
        let scene = fake();
        let (image, released) = (uploaded(&scene), [scene.gate]);
        let transfer = between(moving(image, DESTINATION, SAMPLED), 1, 0);
        let mut halves = [signalling(1, &released), after(0, &released)];
        halves.rotate_left(is_acquire_first.into());
        halves.into_iter().for_each(|work| passes(&scene, transfer, work));
        assert_in(&scene, image, SAMPLED);
    }
}

#[test]
fn the_release_has_to_find_its_old_layout_and_its_acquire_is_not_reported_too() {
    let scene = fake();
    let image = uploaded(&scene);
    let transfer = between(moving(image, SOURCE, SAMPLED), 1, 0);
    scene.set_blocking(false);
    scene.expect(&[WRONG_OLD], || try_move(&scene, transfer, queue(1)).unwrap());
    passes(&scene, transfer, queue(0));
}

#[test]
fn an_acquire_of_other_layouts_than_its_releases_is_wrong() {
    let scene = fake();
    let image = uploaded(&scene);
    passes(&scene, between(moving(image, DESTINATION, SAMPLED), 1, 0), queue(1));
    fails(&scene, between(moving(image, DESTINATION, SOURCE), 1, 0), queue(0));
}

#[test]
fn equal_families_transfer_nothing() {
    let scene = fake();
    let image = uploaded(&scene);
    let transition = between(moving(image, DESTINATION, SAMPLED), 0, 0);
    passes(&scene, transition, queue(1));
    fails(&scene, transition, queue(0));
}

#[test]
fn an_image_comes_back_from_outside_in_any_layout() {
    let scene = Scene::new(on(Backend::Fake).extensions(&["VK_EXT_queue_family_foreign"]));
    for outside in [vk::QUEUE_FAMILY_EXTERNAL, vk::QUEUE_FAMILY_FOREIGN_EXT] {
        let image = uploaded(&scene);
        fails(&scene, between(moving(image, SOURCE, GENERAL), 1, outside), queue(1));
        passes(&scene, between(moving(image, DESTINATION, GENERAL), 1, outside), queue(1));
        passes(&scene, between(moving(image, SOURCE, SAMPLED), outside, 0), queue(0));
        assert_in(&scene, image, SAMPLED);
        passes(&scene, between(moving(image, SOURCE, GENERAL), outside, 0), queue(0));
        fails(&scene, between(moving(image, SOURCE, SAMPLED), 1, 0), queue(0));
    }
}
