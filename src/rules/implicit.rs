//! The kinds of rule that recur for many members, each worded once.

use std::fmt::Arguments;

use super::Sink;
use super::catalog::Text;
use super::sink::{Ids, rarely};
use crate::model::{Abilities, HandleStatus, Object, ObjectKind, Pointer, Reference, Wording};
use crate::registry::{Feature, Value};

#[inline(never)]
pub fn wording(cause: Arguments, values: &[Arguments], help: Arguments, about: Option<Object>) -> Wording {
    Wording {
        cause: cause.to_string(),
        values: values.iter().map(|v| v.to_string()).collect(),
        help: help.to_string(),
        about,
        ..Wording::default()
    }
}

pub mod valid_value {
    use super::*;

    pub const TEXT: Text = Text::checked(
        "{member} holds only what the Vulkan version in force or an enabled extension defines.",
        "initialise {member}, and enable the version or extension that adds the value",
    );

    #[inline(always)]
    pub fn check<V: Value>(sink: &mut impl Sink, ids: Ids, member: &str, device: &Abilities, value: V) {
        if !device.allows(value) {
            rarely();
            sink.report(ids, || words(member, device, value));
        }
    }

    fn words<V: Value>(member: &str, device: &Abilities, value: V) -> Wording {
        let (cause, help) = match value.entries().find(|entry| entry.is_none_or(|e| !device.meets(&e.needs))).flatten()
        {
            Some(entry) => (
                format!("{} is not part of {} or of an enabled extension", entry.name, device.version),
                format!("enable {}, or do without this value", entry.needs),
            ),
            None => (
                format!("{member} holds a value that {} does not define", V::C_TYPE),
                format!("give {member} a value from {}; it may be uninitialised", V::C_TYPE),
            ),
        };
        Wording { cause, values: vec![format!("{member} = {value}")], help, ..Wording::default() }
    }
}

pub mod not_null {
    use super::*;

    pub const TEXT: Text = Text::checked("{member} is not null.", "pass a valid pointer as {member}");

    #[inline(always)]
    pub fn check(sink: &mut impl Sink, ids: Ids, member: &str, pointer: Pointer) {
        if pointer == Pointer::Null {
            rarely();
            sink.report(ids, || {
                let help = format_args!("pass a valid pointer as {member}");
                wording(format_args!("{member} is null"), &[format_args!("{member} = NULL")], help, None)
            });
        }
    }
}

pub mod live_handle {
    use super::*;

    pub const TEXT: Text = Text::checked(
        "{member} is an object that has been created and not yet destroyed.",
        "check that creating the object succeeded, and destroy it only after its last use",
    );

    #[inline(always)]
    pub fn check(sink: &mut impl Sink, ids: Ids, member: &str, reference: Reference) {
        if reference.is_null() || reference.is_dangling() {
            rarely();
            sink.report(ids, || handle_words(member, reference));
        }
    }
}

pub mod live_handle_or_null {
    use super::*;

    pub const TEXT: Text = Text::checked(
        "{member} is null, or an object that has been created and not yet destroyed.",
        "set the handle to VK_NULL_HANDLE when you destroy its object",
    );

    #[inline(always)]
    pub fn check(sink: &mut impl Sink, ids: Ids, member: &str, reference: Reference) {
        if reference.is_dangling() {
            rarely();
            sink.report(ids, || handle_words(member, reference));
        }
    }
}

pub mod same_device {
    use super::*;

    pub const TEXT: Text = Text::checked(
        "{member} belongs to the device of the call.",
        "make the call on the device that owns the object",
    );

    #[inline(always)]
    pub fn check(sink: &mut impl Sink, ids: Ids, member: &str, reference: Reference) {
        if reference.status == HandleStatus::Foreign {
            rarely();
            sink.report(ids, || handle_words(member, reference));
        }
    }
}

/// Words for a handle that stands for no object of this device.
pub fn handle_words(member: &str, reference: Reference) -> Wording {
    let (kind, maker) = (reference.object.kind, reference.object.kind.maker());
    let (end, ended) = if kind == ObjectKind::Memory { ("free", "freed") } else { ("destroy", "destroyed") };
    let (cause, help) = match reference.status {
        HandleStatus::Null => {
            (format!("the {kind} is null"), format!("pass a handle from {maker}, and check its result"))
        }
        HandleStatus::Destroyed => (
            format!("the {kind} has already been {ended}"),
            format!("{end} the {kind} once, after its last use, and then reset your handle to VK_NULL_HANDLE"),
        ),
        HandleStatus::WentWithSwapchain => (
            "the image's swapchain has been destroyed".into(),
            "use the current swapchain's images, from vkGetSwapchainImagesKHR: a swapchain takes its images with it"
                .into(),
        ),
        HandleStatus::Foreign => (
            format!("the {kind} belongs to another device"),
            format!("make this call on the device that owns the {kind}, or create one on this device with {maker}"),
        ),
        _ => (
            format!("no live {kind} has this handle"),
            format!("pass a handle from {maker}; this one is uninitialised, of another type or long {ended}"),
        ),
    };
    let about = (!reference.is_null()).then_some(reference.object);
    Wording { cause, values: vec![format!("{member} = {reference}")], help, about, ..Wording::default() }
}

pub mod not_zero {
    use super::*;

    pub const TEXT: Text =
        Text::checked("{member} has at least one bit set.", "set the bits that you need in {member}");

    #[inline(always)]
    pub fn check(sink: &mut impl Sink, ids: Ids, member: &str, is_zero: bool) {
        if is_zero {
            rarely();
            sink.report(ids, || {
                let help = format_args!("set the bits that you need in {member}");
                wording(format_args!("{member} is empty"), &[format_args!("{member} = 0")], help, None)
            });
        }
    }
}

pub mod needs_feature {
    use super::*;

    pub const TEXT: Text = Text::checked("{member} needs its feature.", "enable the feature that the finding names");

    /// `member` says what was asked for, and `asked` whether it was.
    #[inline(always)]
    pub fn check(sink: &mut impl Sink, ids: Ids, member: &str, asked: bool, device: &Abilities, feature: Feature) {
        if asked && !device.has(feature) {
            rarely();
            sink.report(ids, || {
                // It starts a sentence in the list of rules, but not here. A C name keeps its case.
                let (initial, rest) = member.split_at(usize::from(!member.starts_with('V')));
                let initial = initial.to_lowercase();
                let cause = format!("{initial}{rest} needs a feature that is not enabled");
                let with_source = feature.to_string();
                let switch = with_source.split(' ').next().unwrap_or_default();
                wording(
                    format_args!("{cause}"),
                    &[format_args!("{switch} = VK_FALSE")],
                    format_args!("enable {feature}"),
                    None,
                )
            });
        }
    }
}

pub mod array_given {
    use super::*;

    pub const TEXT: Text = Text::checked(
        "{member} points to as many items as its count says.",
        "point {member} at the array, or make its count 0",
    );

    #[inline(always)]
    pub fn check(sink: &mut impl Sink, ids: Ids, member: &str, count: u32, is_missing: bool) {
        if is_missing {
            rarely();
            sink.report(ids, || {
                let (cause, help) = (
                    format_args!("{member} is null, but its count is {count}"),
                    format_args!("point {member} at the array"),
                );
                wording(cause, &[format_args!("{member} = NULL, with a count of {count}")], help, None)
            });
        }
    }
}

pub mod not_empty {
    use super::*;

    pub const TEXT: Text = Text::checked("{member} is at least 1.", "set {member} to 1 or more");

    #[inline(always)]
    pub fn check(sink: &mut impl Sink, ids: Ids, member: &str, count: u32) {
        if count == 0 {
            rarely();
            sink.report(ids, || {
                wording(
                    format_args!("{member} is 0"),
                    &[format_args!("{member} = 0")],
                    format_args!("set {member} = 1, or more"),
                    None,
                )
            });
        }
    }
}

pub mod own_live_handle {
    use super::*;

    pub const TEXT: Text = Text::checked(
        "{member} is a live object of the same device.",
        "check that creating the object succeeded on this device, and destroy it only after its last use",
    );

    /// For a member that has no separate rule about its device. `None` where the member is absent or ignored.
    #[inline(always)]
    pub fn check(sink: &mut impl Sink, ids: Ids, member: &str, reference: Option<Reference>) {
        if let Some(reference) = reference.filter(|r| !matches!(r.status, HandleStatus::Live | HandleStatus::Unjudged))
        {
            rarely();
            sink.report(ids, || handle_words(member, reference));
        }
    }
}
