//! A finding as one line of JSON. `docs/command.md` describes the fields, which later releases keep.

use serde_json::{Value, json};

use crate::model::{AppText, Finding, Site, Subject};
use crate::registry::ids;

pub const FORMAT_VERSION: u32 = 1;

fn site(site: Option<&Site>) -> Value {
    let Some(Site { function, source, module, offset }) = site else { return Value::Null };
    let (file, line) = source.clone().unzip();
    json!({ "function": function, "file": file, "line": line, "module": module, "offset": format!("{offset:#x}") })
}

/// The reverse, for the command.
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
        "created": site(subject.created.as_ref()),
        "destroyed": site(subject.destroyed.as_ref()),
    })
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
        "site": site(finding.site.as_ref()),
        "objects": finding.subjects.iter().map(subject).collect::<Value>(),
    })
}

/// Compact JSON that is also safe on a terminal: the controls that JSON allows unescaped are escaped too.
pub fn line(value: &Value) -> String {
    let mut line = String::new();
    for character in value.to_string().chars() {
        match character {
            _ if crate::model::acts_on_terminal(character) => line += &format!("\\u{:04x}", u32::from(character)),
            _ => line.push(character),
        }
    }
    line
}
