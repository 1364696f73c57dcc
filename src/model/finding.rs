//! One broken rule, put into words.

use super::{AppText, Notes, Object};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, Default)]
pub struct Wording {
    pub cause: String,
    /// The values that break the rule, a line each.
    pub values: Vec<String>,
    pub help: String,
    /// The object at fault, where the call has several.
    pub about: Option<Object>,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub id: String,
    pub severity: Severity,
    pub command: &'static str,
    pub wording: Wording,
    /// The most relevant first.
    pub subjects: Vec<Subject>,
}

/// An object that a finding concerns.
#[derive(Clone, Debug)]
pub struct Subject {
    pub object: Object,
    pub notes: Notes,
    pub description: Option<String>,
    /// The open labels of a queue or command buffer, oldest first.
    pub labels: Vec<Label>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub name: AppText,
    pub color: [f32; 4],
}
