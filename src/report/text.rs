//! A finding as the text that people read.

use crate::model::{Finding, ObjectKind, Severity, Subject, list};
use crate::registry::ids;

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub color: bool,
    /// This is the last time that the rule is shown.
    pub at_limit: bool,
}

impl Style {
    /// `code` is the terminal's number for a colour or weight.
    pub fn paint(self, code: &str, text: &str) -> String {
        if self.color { format!("\x1b[{code}m{text}\x1b[0m") } else { text.to_owned() }
    }
}

pub fn severity_color(is_error: bool) -> &'static str {
    if is_error { "1;31" } else { "1;33" }
}

pub fn render(finding: &Finding, style: Style) -> String {
    let Finding { id, command, wording, .. } = finding;
    let paint = |code: &str, text: &str| style.paint(code, text);
    let (severity, hue) = (finding.severity, severity_color(finding.severity == Severity::Error));
    let [arrow, bar, note] = ["  -->", "   |", "   ="].map(|gutter| paint("1;34", gutter));
    let caller = finding.site.as_ref().map(|site| format!(", called from {site}")).unwrap_or_default();
    let mut lines = vec![
        format!("{}{}", paint(hue, &format!("{severity}[{id}]")), paint("1", &format!(": {}", wording.cause))),
        format!("{arrow} {command}{caller}"),
    ];
    lines.extend(wording.values.iter().map(|value| format!("{bar}  {value}")));
    // A device is the subject only for want of another, and says nothing unless it has a name.
    let subjects = finding
        .subjects
        .iter()
        .filter(|subject| subject.object.kind != ObjectKind::Device || subject.notes.name.is_some());
    lines.extend(finding.context.iter().cloned().chain(subjects.map(describe)).map(|line| format!("{note} {line}")));
    lines.push(format!("{note} {}: {}", paint("1;32", "help"), wording.help));
    lines.extend(ids::spec_link(id).map(|link| format!("{note} spec: {link}")));
    if style.at_limit {
        lines.push(format!("{note} note: this rule has reached duplicate_message_limit and will not be shown again"));
    }
    lines.join("\n")
}

fn describe(subject: &Subject) -> String {
    let (kind, handle) = (subject.object.kind, subject.object.handle);
    let title = match &subject.notes.name {
        Some(name) => format!("{kind} \"{name}\" ({handle:#x})"),
        None => format!("{kind} {handle:#x}"),
    };
    let labels = subject.labels.iter().map(|label| format!("\"{}\"", label.name));
    let details = [
        subject.description.clone(),
        (!subject.labels.is_empty()).then(|| format!("inside {}", list(labels))),
        subject.created.as_ref().map(|site| format!("created at {site}")),
        subject.destroyed.as_ref().map(|site| format!("destroyed at {site}")),
    ];
    let details: Vec<String> = details.into_iter().flatten().collect();
    if details.is_empty() { title } else { format!("{title}: {}", details.join(", ")) }
}
