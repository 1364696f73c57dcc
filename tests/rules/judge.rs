//! Makes one call, and holds what it reports and whether it reaches the driver to a list of rules.
//!
//! A rule is written without `VUID-`, and without its struct or command where that is the call's usual owner.

use ash::vk::{self, Handle};

use crate::support::{Backend, Message, Rig};

pub const FAILED: vk::Result = vk::Result::ERROR_VALIDATION_FAILED_EXT;

const VIEW_INFO: &str = "VkImageViewCreateInfo";

/// Spells a VUID out, with `VkImageViewCreateInfo` as the usual owner.
pub fn vuid(rule: &str) -> String {
    vuid_under(VIEW_INFO, rule)
}

fn vuid_under(owner: &str, rule: &str) -> String {
    let names_its_owner = ["Vk", "vk", "RuntimeSpirv"].iter().any(|start| rule.starts_with(start));
    if names_its_owner { format!("VUID-{rule}") } else { format!("VUID-{owner}-{rule}") }
}

/// `action` calls `command` once, which must report exactly `rules` and reach the driver only if there are none.
#[track_caller]
pub fn judge_under<R>(
    rig: &Rig,
    [command, owner]: [&str; 2],
    rules: &[&str],
    action: impl FnOnce() -> R,
) -> (R, Vec<Message>) {
    // The fake logs an alias under its core name, which a swapchain's commands lack.
    let command = if command.contains("Swapchain") { command } else { command.trim_end_matches("KHR") };
    let vuids: Vec<_> = rules.iter().map(|rule| vuid_under(owner, rule)).collect();
    let forwarded = || (rig.backend == Backend::Fake).then(|| rig.fake().count(command));
    let before = forwarded();
    let (result, messages) = rig.expect(&vuids.iter().map(String::as_str).collect::<Vec<_>>(), action);
    assert_eq!(forwarded(), before.map(|count| count + usize::from(vuids.is_empty())), "calls of {command}");
    for Message { vuid, id_number, severity, text, .. } in &messages {
        assert_eq!(*id_number, xxhash_rust::xxh32::xxh32(vuid.as_bytes(), 8) as i32);
        assert_eq!(*severity, vk::DebugUtilsMessageSeverityFlagsEXT::ERROR);
        assert!(text.contains(command) && text.contains("help: ") && text.contains(&format!("#{vuid}")), "{text}");
    }
    (result, messages)
}

/// [`judge_under`] for rules that [`vuid`] spells out.
#[track_caller]
pub fn judge<R>(rig: &Rig, command: &str, rules: &[&str], action: impl FnOnce() -> R) -> (R, Vec<Message>) {
    judge_under(rig, [command, VIEW_INFO], rules, action)
}

/// [`judge_under`] for a command with a result, which must be success only if there are no rules.
#[track_caller]
pub fn judge_call(rig: &Rig, names: [&str; 2], rules: &[&str], call: impl FnOnce() -> vk::Result) -> Vec<Message> {
    let (result, messages) = judge_under(rig, names, rules, call);
    assert_eq!(result, if rules.is_empty() { vk::Result::SUCCESS } else { FAILED });
    messages
}

/// Creates and destroys a view.
#[track_caller]
pub fn judge_view(rig: &Rig, view: &vk::ImageViewCreateInfo, rules: &[&str]) -> Vec<Message> {
    judge_call(rig, ["vkCreateImageView", VIEW_INFO], rules, || rig.try_view(view).err().unwrap_or(vk::Result::SUCCESS))
}

/// Creates and destroys an image.
#[track_caller]
pub fn judge_creation(rig: &Rig, info: &vk::ImageCreateInfo, rules: &[&str]) -> Vec<Message> {
    judge_call(rig, ["vkCreateImage", "VkImageCreateInfo"], rules, || try_image(rig, info))
}

/// What creating an image reports, whatever that is.
pub fn image_findings(rig: &Rig, info: &vk::ImageCreateInfo) -> Vec<Message> {
    rig.capture(|| try_image(rig, info)).1
}

fn try_image(rig: &Rig, info: &vk::ImageCreateInfo) -> vk::Result {
    rig.create_image(info).map(|image| rig.destroy_image(image)).err().unwrap_or(vk::Result::SUCCESS)
}

/// Runs `test` with a null device and with one that was never created.
pub fn for_each_false_device(test: impl Fn(vk::Device)) {
    let not_a_dispatch_table = 0usize;
    let not_a_device = &raw const not_a_dispatch_table;
    [vk::Device::null(), vk::Device::from_raw(&raw const not_a_device as u64)].into_iter().for_each(test);
}
