//! A finding as one line of JSON. `docs/command.md` describes the fields, which later releases keep.

use serde_json::{Value, json};

use crate::model::{AppText, Finding, Related, Site, Subject, Trace, marked_for_escape};
use crate::registry::ids;

pub const FORMAT_VERSION: u32 = 1;

fn frame(Site { function, source, module, offset }: &Site) -> Value {
    let (file, line) = source.clone().unzip();
    json!({ "function": function, "file": file, "line": line, "module": module, "offset": format!("{offset:#x}") })
}

fn site(trace: &Option<Trace>) -> Value {
    trace.as_ref().map(|trace| frame(&trace.site)).into()
}

fn headline(trace: &Option<Trace>) -> Value {
    trace.as_ref().map(|trace| frame(&trace.headline)).into()
}

fn stack(trace: &Option<Trace>) -> Value {
    trace.iter().flat_map(|trace| &trace.frames).map(|site| frame(site)).collect()
}

/// Reads a frame back, for the command.
pub fn read_site(site: &Value) -> Option<Site> {
    let text = |field: &str| site[field].as_str().map(String::from);
    Some(Site {
        function: text("function"),
        source: text("file").zip(site["line"].as_u64().and_then(|line| line.try_into().ok())),
        module: text("module")?,
        offset: u64::from_str_radix(text("offset")?.strip_prefix("0x")?, 16).ok()?,
    })
}

fn text(text: &AppText) -> Value {
    json!(text.as_given().to_string_lossy())
}

fn subject(subject: &Subject) -> Value {
    json!({
        "type": subject.object.kind.to_string(),
        "handle": format!("{:#x}", subject.object.handle),
        "name": subject.notes.name.as_ref().map(text),
        "description": subject.description,
        "labels": subject.labels.iter().map(|label| text(&label.name)).collect::<Value>(),
        "created": site(&subject.created),
        "created_headline": headline(&subject.created),
        "created_stack": stack(&subject.created),
        "destroyed": site(&subject.destroyed),
        "destroyed_headline": headline(&subject.destroyed),
        "destroyed_stack": stack(&subject.destroyed),
    })
}

fn related(Related { event, value, trace, .. }: &Related) -> Value {
    json!({ "event": event, "value": value, "site": site(trace), "headline": headline(trace), "stack": stack(trace) })
}

pub(super) fn related_places(places: &[Related]) -> Value {
    places.iter().filter(|one| one.trace.is_some()).map(related).collect()
}

pub fn object(finding: &Finding) -> Value {
    json!({
        "format_version": FORMAT_VERSION,
        "id": finding.id,
        "id_number": ids::number(&finding.id),
        "severity": finding.severity.to_string(),
        "command": finding.command,
        "message": finding.wording.cause,
        "values": finding.wording.values,
        "context": finding.context,
        "help": finding.wording.help,
        "spec": ids::spec_link(&finding.id),
        "site": site(&finding.trace),
        "headline": headline(&finding.trace),
        "stack": stack(&finding.trace),
        "related": finding.wording.related.iter().map(related).collect::<Value>(),
        "objects": finding.subjects.iter().map(subject).collect::<Value>(),
    })
}

/// Compact JSON that is also safe on a terminal and in a CI log: what would act there is escaped, though JSON allows it.
pub fn line(value: &Value) -> String {
    let mut line = String::new();
    for (character, must_escape) in marked_for_escape(&value.to_string()) {
        if must_escape {
            line += &format!("\\u{:04x}", u32::from(character));
        } else {
            line.push(character);
        }
    }
    line
}
