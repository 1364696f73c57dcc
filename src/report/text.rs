//! A finding as the text that people read.

use crate::model::{Finding, ObjectKind, Related, Severity, Subject, Trace, inert, list};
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
    // The layer's own warnings quote settings and panics.
    let (cause, help) = (inert(&wording.cause), inert(&wording.help));
    let paint = |code: &str, text: &str| style.paint(code, text);
    let (severity, hue) = (finding.severity, severity_color(finding.severity == Severity::Error));
    let [arrow, bar, note] = ["  -->", "   |", "   ="].map(|gutter| paint("1;34", gutter));
    let places_after = |value: Option<usize>| {
        let related = wording.related.iter().filter(move |related| related.value == value);
        related.map(|related| Place { event: &related.event, preposition: "at", trace: related.trace.as_ref() })
    };
    let is_recorded = wording.recorded.is_some() && command.starts_with("vkCmd");
    let (event, preposition) = if is_recorded { ("recorded", "at") } else { ("called", "from") };
    let call = finding.trace.as_ref().map(|trace| Place { event, preposition, trace: Some(trace) });
    let mut lines = vec![format!("{}{}", paint(hue, &format!("{severity}[{id}]")), paint("1", &format!(": {cause}")))];
    lines.push(with_places(format!("{arrow} {command}"), ", ", call.into_iter().chain(places_after(None))));
    for (index, value) in wording.values.iter().enumerate() {
        lines.push(with_places(format!("{bar}  {value}"), ", ", places_after(Some(index))));
    }
    // A device is the subject only for want of another, and says nothing unless it has a name.
    let subjects = finding
        .subjects
        .iter()
        .filter(|subject| subject.object.kind != ObjectKind::Device || subject.notes.name.is_some());
    lines.extend(finding.context.iter().cloned().chain(subjects.map(describe)).map(|line| format!("{note} {line}")));
    lines.push(format!("{note} {}: {help}", paint("1;32", "help")));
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
    let details =
        [subject.description.clone(), (!subject.labels.is_empty()).then(|| format!("inside {}", list(labels)))];
    let details: Vec<String> = details.into_iter().flatten().collect();
    let places = [Place::at("created", &subject.created), Place::at("destroyed", &subject.destroyed)];
    let (line, joint) =
        if details.is_empty() { (title, ": ") } else { (format!("{title}: {}", details.join(", ")), ", ") };
    with_places(line, joint, places.into_iter().flatten())
}

/// Something that happened, and where, if that is known.
struct Place<'a> {
    event: &'a str,
    preposition: &'static str,
    trace: Option<&'a Trace>,
}

impl<'a> Place<'a> {
    fn at(event: &'a str, trace: &'a Option<Trace>) -> Option<Self> {
        Some(Self { event, preposition: "at", trace: Some(trace.as_ref()?) })
    }
}

pub(super) fn with_related(line: String, places: &[Related]) -> String {
    with_places(line, ", ", places.iter().filter_map(|place| Place::at(&place.event, &place.trace)))
}

/// Ends a line with the headline of each place, and lists their callers below it.
fn with_places<'a>(mut line: String, joint: &str, places: impl Iterator<Item = Place<'a>>) -> String {
    let places: Vec<_> = places.collect();
    for (index, Place { event, preposition, trace }) in places.iter().enumerate() {
        line += &format!("{}{event}", if index == 0 { joint } else { ", " });
        line.extend(trace.map(|trace| format!(" {preposition} {}", trace.headline)));
    }
    for Place { event, trace, .. } in &places {
        let whose = if places.len() > 1 { format!("{event} ") } else { String::new() };
        let callers = trace.iter().flat_map(|trace| &trace.callers);
        line.extend(callers.map(|caller| format!("\n        {whose}from {caller}")));
    }
    line
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::model::{Origin, Site, Wording};
    use crate::report::json;

    fn trace(functions: &[&str]) -> Option<Trace> {
        let site = |name: &&str| Site { function: Some((*name).into()), source: None, module: "app".into(), offset: 1 };
        let frames: Vec<_> = functions.iter().map(site).map(Arc::new).collect();
        let (site, callers) = frames.split_first()?;
        Some(Trace {
            site: site.clone(),
            headline: site.clone(),
            callers: callers.into(),
            frames,
            test_body: None,
            is_whole: true,
        })
    }

    #[test]
    fn related_events_continue_their_lines_with_their_places_where_known() {
        let related =
            |event, value, stack| Related { trace: trace(stack), ..Related::new(event, Origin::UNKNOWN, value) };
        let wording = Wording {
            values: vec!["mip 0".into(), "mip 1".into()],
            related: vec![
                related("since the barrier", Some(0), &[]),
                related("since the barrier", Some(1), &["upload", "load"]),
                related("recorded", None, &["draw", "scene"]),
            ],
            ..Wording::default()
        };
        let finding = Finding::new("id".into(), Severity::Error, "vkQueueSubmit", wording);
        let finding = Finding { trace: trace(&["submit", "main"]), ..finding };
        let expected = [
            "  --> vkQueueSubmit, called from submit (app+0x1), recorded at draw (app+0x1)",
            "        called from main (app+0x1)",
            "        recorded from scene (app+0x1)",
            "   |  mip 0, since the barrier",
            "   |  mip 1, since the barrier at upload (app+0x1)",
            "        from load (app+0x1)",
        ];
        assert_eq!(render(&finding, Style::default()).lines().skip(1).take(6).collect::<Vec<_>>(), expected);
        assert_eq!(json::object(&finding)["related"][0]["site"], serde_json::Value::Null);
        let barrier = &json::object(&finding)["related"][1];
        assert_eq!((&barrier["value"], &barrier["stack"][1]["function"]), (&1.into(), &"load".into()));
    }
}
