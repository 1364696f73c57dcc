//! Layouts between command buffers, on the scripted driver's three queues. Each is of its own family.

mod failures;
mod growth;
mod ownership;
mod presents;
mod submits;
mod unseen;
mod waits;

use ash::vk::{self, ImageLayout as Layout};

use crate::pending::scene::{Level, Scene, Work, barrier, fake, on, target_usage};
use crate::support::{Backend, Message, image_info};

const WRONG_OLD: &str = "VUID-VkImageMemoryBarrier-oldLayout-01197";
const BLOCKED: vk::Result = vk::Result::ERROR_VALIDATION_FAILED_EXT;

const UNDEFINED: Layout = Layout::UNDEFINED;
const GENERAL: Layout = Layout::GENERAL;
const SOURCE: Layout = Layout::TRANSFER_SRC_OPTIMAL;
const DESTINATION: Layout = Layout::TRANSFER_DST_OPTIMAL;
const SAMPLED: Layout = Layout::SHADER_READ_ONLY_OPTIMAL;

fn usable() -> vk::ImageCreateInfo<'static> {
    image_info().usage(target_usage())
}

fn new_image(scene: &Scene) -> vk::Image {
    scene.bound_image(&usable())
}

fn moving(image: vk::Image, old: Layout, new: Layout) -> vk::ImageMemoryBarrier<'static> {
    barrier(image).old_layout(old).new_layout(new)
}

/// Submits `work` with a new command buffer of one barrier.
fn try_move(scene: &Scene, barrier: vk::ImageMemoryBarrier, work: Work) -> Result<(), vk::Result> {
    let buffer = scene.recorded_for(work.queue, |buffer| scene.barriers(buffer, &[barrier]));
    scene.try_submit(Work { buffers: &[buffer], ..work })
}

#[track_caller]
fn passes(scene: &Scene, barrier: vk::ImageMemoryBarrier, work: Work) {
    scene.expect_silence(|| try_move(scene, barrier, work)).unwrap();
}

/// Asserts that the submit is reported for the barrier's `oldLayout`, and blocked.
#[track_caller]
fn fails(scene: &Scene, barrier: vk::ImageMemoryBarrier, work: Work) -> Message {
    let (result, mut messages) = scene.expect(&[WRONG_OLD], || try_move(scene, barrier, work));
    assert_eq!(result, Err(BLOCKED));
    messages.remove(0)
}

/// Asserts that the layer has the image in `layout`, and so has not merely lost track of it.
#[track_caller]
fn assert_in(scene: &Scene, image: vk::Image, layout: Layout) {
    let wrong = Layout::COLOR_ATTACHMENT_OPTIMAL;
    let text = fails(scene, moving(image, wrong, GENERAL), queue(2)).text;
    assert!(text.lines().next().unwrap().contains(&format!("VK_IMAGE_LAYOUT_{layout:?}")), "{text}");
}

fn queue(queue: u32) -> Work<'static> {
    Work { queue, ..Work::default() }
}

fn after(queue: u32, waits: &[Level]) -> Work<'_> {
    Work { queue, waits, ..Work::default() }
}

fn signalling(queue: u32, signals: &[Level]) -> Work<'_> {
    Work { queue, signals, ..Work::default() }
}
