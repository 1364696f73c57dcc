//! One broken rule, put into words.

use super::{AppText, Notes, Object, ObjectKind, Origin, Trace};

pub const LEAK_ID: &str = "VUID-vkDestroyDevice-device-05137";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

impl std::fmt::Display for Severity {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(if *self == Self::Error { "error" } else { "warning" })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Wording {
    pub cause: String,
    /// The values that break the rule, a line each.
    pub values: Vec<String>,
    pub help: String,
    /// The object at fault, where the call has several.
    pub about: Option<Object>,
    pub related: Vec<Related>,
    /// For a command that an earlier call recorded.
    pub recorded: Option<Recorded>,
}

#[derive(Clone, Debug)]
pub struct Recorded {
    pub origin: Origin,
    /// Those that were open in its command buffer then.
    pub labels: Vec<Label>,
}

/// An earlier call that a finding points to. It reads as "{event} at {place}", or as the event alone if its place is unknown.
#[derive(Clone, Debug)]
pub struct Related {
    /// Such as "recorded" or "since the barrier".
    pub event: String,
    pub origin: Origin,
    /// The index of the line of values that it continues. Without one it follows the finding's own call.
    pub value: Option<usize>,
    /// From `origin`, once the finding is to be shown.
    pub trace: Option<Trace>,
}

impl Related {
    pub fn new(event: impl Into<String>, origin: Origin, value: Option<usize>) -> Self {
        Self { event: event.into(), origin, value, trace: None }
    }
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub id: String,
    pub severity: Severity,
    pub command: &'static str,
    pub wording: Wording,
    /// The most relevant first.
    pub subjects: Vec<Subject>,
    /// The object that the call is creating, or the entry of it that is at fault.
    pub context: Option<String>,
    pub trace: Option<Trace>,
    /// False if it would be shown to nobody. Its id and severity are then all that it has.
    pub has_words: bool,
}

impl Finding {
    pub fn new(id: String, severity: Severity, command: &'static str, wording: Wording) -> Self {
        Self { id, severity, command, wording, subjects: Vec::new(), context: None, trace: None, has_words: true }
    }

    pub fn without_words(id: String, severity: Severity, command: &'static str) -> Self {
        Self { has_words: false, ..Self::new(id, severity, command, Wording::default()) }
    }

    /// Gives its command buffer the labels that were open when the command was recorded.
    pub fn restore_labels(&mut self) {
        let buffer = self.subjects.iter_mut().find(|subject| subject.object.kind == ObjectKind::CommandBuffer);
        if let (Some(buffer), Some(recorded)) = (buffer, &self.wording.recorded) {
            buffer.labels = recorded.labels.clone();
        }
    }

    pub fn is_leak(&self) -> bool {
        self.id == LEAK_ID
    }
}

/// An object that a finding concerns.
#[derive(Clone, Debug)]
pub struct Subject {
    pub object: Object,
    pub notes: Notes,
    pub description: Option<String>,
    /// The open labels of a queue or command buffer, oldest first.
    pub labels: Vec<Label>,
    /// From the origins in its notes, once the finding is to be shown.
    pub created: Option<Trace>,
    pub destroyed: Option<Trace>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub name: AppText,
    pub color: [f32; 4],
}

/// A line of `trace_images`.
pub struct ImageEvent {
    pub handle: u64,
    pub name: AppText,
    pub command: &'static str,
    /// Reads on from the command's name.
    pub what: String,
    pub places: Vec<Related>,
}
