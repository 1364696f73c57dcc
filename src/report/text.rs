//! A finding as the text that people read.

use super::ids;
use crate::model::{Finding, Severity, Subject, list};

pub fn render(finding: &Finding, last_of_its_kind: bool) -> String {
    let Finding { id, command, wording, .. } = finding;
    let severity = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    };
    let mut lines = vec![format!("{severity}[{id}]: {}", wording.cause), format!("  --> {command}")];
    lines.extend(wording.values.iter().map(|value| format!("   |  {value}")));
    lines.extend(finding.subjects.iter().map(|subject| format!("   = {}", describe(subject))));
    lines.push(format!("   = help: {}", wording.help));
    lines.extend(ids::spec_link(id).map(|link| format!("   = spec: {link}")));
    if last_of_its_kind {
        lines.push("   = note: this rule has reached duplicate_message_limit and will not be shown again".into());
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
    let labels = (!subject.labels.is_empty()).then(|| format!("inside {}", list(labels)));
    let details: Vec<String> = subject.description.iter().cloned().chain(labels).collect();
    if details.is_empty() { title } else { format!("{title}: {}", details.join(", ")) }
}
