//! What the message on a stale command buffer says of the objects that it has lost.

use ash::vk::{self, Handle};

use super::messages::{assert_says, named};
use super::scene::*;
use super::stale::{SECONDARY, SUBMITTED};
use crate::support::canvas::{Part, Way};
use crate::support::{Backend, Handles, view_info};

#[test]
fn it_names_each_kind_of_object_and_the_command_that_uses_it() {
    let scene = Scene::new(on(Backend::Fake).swapchains());
    let painter = scene.painter();
    for (way, part, kind, words) in [
        (Way::RenderPass, Part::Framebuffer, vk::ObjectType::FRAMEBUFFER, "framebuffer \"frame\""),
        (Way::Dispatch, Part::View, vk::ObjectType::IMAGE_VIEW, "view \"look\""),
        (Way::Clear, Part::Image, vk::ObjectType::IMAGE, "image \"pixels\""),
        (Way::Rendering, Part::Memory, vk::ObjectType::DEVICE_MEMORY, "memory \"heap\""),
        (Way::Barrier, Part::Swapchain, vk::ObjectType::SWAPCHAIN_KHR, "swapchain \"window\""),
    ] {
        let mut canvas = match part {
            Part::Swapchain => scene.window(&scene.swapchain_info(), Default::default()),
            _ => scene.canvas(&painter),
        };
        scene.name(canvas.framebuffer, "frame");
        scene.name(canvas.view, "look");
        scene.name(canvas.image, "pixels");
        match part {
            Part::Swapchain => scene.name(canvas.swapchain, "window"),
            _ => scene.name(canvas.memory, "heap"),
        }
        let buffer = scene.recorded(|buffer| canvas.record(way, buffer));
        canvas.destroy(part);
        let message = scene.expect_at_submit(&[SUBMITTED], buffer).remove(0);
        assert_says(&message, &format!("uses {words}"));
        assert_says(&message, &format!(", used by {}", way.command()));
        assert_says(&message, if part == Part::Memory { ", freed" } else { ", destroyed" });
        assert!(message.help().starts_with("record the command buffer again"));
        assert_eq!(message.text.contains(", behind "), matches!(part, Part::Memory | Part::Swapchain));
        assert_eq!(named(&message, kind).len(), 1);
        assert_eq!(named(&message, vk::ObjectType::COMMAND_BUFFER), [buffer.as_raw()]);
    }
}

#[test]
fn it_names_the_secondary_that_has_to_be_recorded_first() {
    let scene = fake();
    let [kept, lost] = scene.targets();
    let secondaries = [kept, lost].map(|target| scene.secondary(|buffer| scene.render_to(buffer, target)));
    let primary = scene.recorded(|buffer| scene.execute(buffer, &secondaries));
    scene.assert_free(lost);
    let message = scene.expect_at_submit(&[SECONDARY], primary).remove(0);
    assert_eq!(named(&message, vk::ObjectType::COMMAND_BUFFER), [primary, secondaries[1]].map(Handle::as_raw));
    assert_says(&message, ", used by vkCmdBeginRendering");
    assert!(message.help().starts_with("record the secondary command buffer again"));
}

#[test]
fn it_names_the_first_few_objects_and_counts_the_rest() {
    let scene = fake();
    let targets = scene.targets::<7>();
    let buffer = scene.recorded(|buffer| targets.iter().for_each(|&target| scene.render_to(buffer, target)));
    targets[1..].iter().for_each(|&target| scene.assert_free(target));
    let message = scene.expect_at_submit(&[SUBMITTED], buffer).remove(0);
    let is_named = |target: Target| message.text.contains(&format!("|  view {:#x},", target.view.as_raw()));
    assert_eq!(targets.map(is_named), [false, true, true, true, true, false, false]);
    assert_says(&message, "and 2 more objects gone");
}

#[test]
fn a_later_object_with_the_same_handle_is_not_taken_for_it() {
    let scene = Scene::new(on(Backend::Fake).script(|script| script.handles = Handles::ReuseAtOnce));
    let [target] = scene.targets();
    scene.name(target.view, "before");
    let buffer = scene.recorded(|buffer| scene.render_to(buffer, target));
    scene.destroy_view(target.view);
    assert_eq!(scene.create_view(&view_info(target.image)), Ok(target.view));
    scene.name(target.view, "after");
    for is_alive in [true, false] {
        let message = scene.expect_at_submit(&[SUBMITTED], buffer).remove(0);
        assert_says(&message, "uses view \"before\"");
        assert_says(&message, "since been reused");
        assert!(!message.text.contains("\"after\"") && named(&message, vk::ObjectType::IMAGE_VIEW).is_empty());
        if is_alive {
            scene.destroy_view(target.view);
        }
    }
}

#[test]
fn an_object_that_went_too_long_ago_to_be_named_is_still_missed() {
    let scene = Scene::new(on(Backend::Fake).script(|script| script.handles = Handles::ReuseAtOnce));
    let [target] = scene.targets();
    let buffer = scene.recorded(|buffer| scene.render_to(buffer, target));
    scene.destroy_view(target.view);
    (0..5000).for_each(|_| scene.try_view(&view_info(target.image)).unwrap());
    let message = scene.expect_at_submit(&[SUBMITTED], buffer).remove(0);
    assert_says(&message, "an unknown view, used by vkCmdBeginRendering");
}
