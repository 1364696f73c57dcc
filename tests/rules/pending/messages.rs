//! What the message says of the submission and of the way to outwait it.

use ash::ext::debug_utils;
use ash::vk::{self, Handle};

use super::scene::*;
use crate::support::Message;

#[track_caller]
pub(super) fn assert_says(message: &Message, words: &str) {
    assert!(message.text.contains(words), "no {words:?} in:\n{}", message.text);
}

pub(super) fn named(message: &Message, kind: vk::ObjectType) -> Vec<u64> {
    message.objects.iter().filter(|object| object.kind == kind).map(|object| object.handle).collect()
}

/// What destroying a view reports while fenced work renders to it.
pub fn in_use_finding() -> Message {
    let scene = fake();
    let [target] = scene.targets();
    scene.submit_use(target, Work { fence: scene.fence(), ..Work::default() });
    scene.assert_in_use(target)
}

#[test]
fn it_names_the_submission_its_queue_and_its_fence() {
    let scene = fake();
    let ([target], fence, queue) = (scene.targets(), scene.fence(), scene.queue(1));
    scene.name(queue, "uploads");
    scene.name(fence, "frame done");
    let label = vk::DebugUtilsLabelEXT::default().label_name(c"frame 7");
    // SAFETY: the label's name is static.
    unsafe { debug_utils::Device::new(&scene.instance, &scene.device).queue_begin_debug_utils_label(queue, &label) };
    scene.submit(Work { queue: 1, ..Work::default() });
    let buffer = scene.submit_use(target, Work { queue: 1, fence, ..Work::default() });
    let message = scene.assert_in_use(target);
    assert_says(&message, &format!("submission 2 on queue {:#x}", queue.as_raw()));
    assert_says(&message, &format!("wait for fence {:#x}", fence.as_raw()));
    assert_says(&message, "\"uploads\"");
    assert_says(&message, "\"frame done\"");
    assert_eq!(message.queue_labels, ["frame 7"]);
    assert_eq!(named(&message, vk::ObjectType::COMMAND_BUFFER), [buffer.as_raw()]);
    assert_eq!(named(&message, vk::ObjectType::QUEUE), [queue.as_raw()]);
}

#[test]
fn it_advises_the_earliest_wait_that_is_enough() {
    for scene in everywhere() {
        let ([target], timeline) = (scene.targets(), scene.timeline(0));
        scene.submit(Work { fence: scene.fence(), ..Work::default() });
        scene.submit_use(target, Work::default());
        assert_says(&scene.assert_in_use(target), "vkQueueWaitIdle");
        scene.submit(Work { signals: &[(timeline, 12)], ..Work::default() });
        scene.submit(Work { fence: scene.fence(), ..Work::default() });
        assert_says(&scene.assert_in_use(target), &format!("semaphore {:#x} to reach 12", timeline.as_raw()));
        scene.reach((timeline, 12));
        scene.assert_free(target);
    }
}

#[test]
fn it_names_the_command_buffer_that_refers_to_the_object() {
    let scene = fake();
    let targets = scene.targets::<3>();
    let buffers = targets.map(|target| scene.recorded(|buffer| scene.render_to(buffer, target)));
    scene.submit(Work { buffers: &buffers, ..Work::default() });
    for (target, buffer) in targets.into_iter().zip(buffers) {
        let of_image = scene.expect(&[IMAGE_IN_USE], || scene.destroy_image(target.image)).1.remove(0);
        for message in [of_image, scene.assert_in_use(target)] {
            assert_eq!(named(&message, vk::ObjectType::COMMAND_BUFFER), [buffer.as_raw()]);
        }
    }
}
