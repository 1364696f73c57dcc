//! A baseline as JSON. `docs/ci.md` describes the format.

use VkLayer_viewfinder::report::json;
use VkLayer_viewfinder::report::path::DEPTH;
use VkLayer_viewfinder::settings::text_file;
use serde_json::{Map, Value, json};

use super::{Baseline, Entry, Frame};

const FORMAT_VERSION: u64 = 2;
const GAP: &str = "...";
const NO_SYMBOL: &str = "?";

type Fields = Map<String, Value>;

fn take_text(fields: &mut Fields, field: &str) -> Result<String, String> {
    match fields.remove(field) {
        Some(Value::String(text)) => Ok(text),
        _ => Err(format!("needs a text {field:?}")),
    }
}

/// Each frame reads "function (file)".
fn read_stack(stack: Value) -> Result<Vec<Frame>, String> {
    let texts: Vec<String> = serde_json::from_value(stack).map_err(|_| "needs \"stack\", a list of texts")?;
    let (mut frames, mut follows_gap) = (Vec::new(), false);
    for text in texts.iter().map(|text| text.trim()) {
        if text != GAP {
            let (function, file) = text.strip_suffix(')').and_then(|text| text.split_once(" (")).unwrap_or((text, ""));
            let function = if function == NO_SYMBOL { "" } else { function };
            frames.push(Frame { function: function.into(), file: file.into(), follows_gap });
        }
        follows_gap = text == GAP;
    }
    if frames.len() > DEPTH { Err(format!("has more than {DEPTH} frames in its \"stack\"")) } else { Ok(frames) }
}

fn read_entry(entry: Value, is_by_site: bool) -> Result<Entry, String> {
    let mut notes = if let Value::Object(fields) = entry { fields } else { Fields::new() };
    let (id, command) = (take_text(&mut notes, "id")?, take_text(&mut notes, "command")?);
    let [stack, lines] = ["stack", "lines"].map(|field| notes.remove(field).unwrap_or_default());
    if is_by_site {
        let (function, file) = (take_text(&mut notes, "function")?, take_text(&mut notes, "file")?);
        let lines: Vec<_> = serde_json::from_value(lines).map_err(|_| "needs \"lines\", a list of numbers or nulls")?;
        let stack = vec![Frame { function, file, follows_gap: false }];
        return Ok(Entry { id, command, stack, lines: lines.into_iter().map(|line| vec![line]).collect(), notes });
    }
    let stack = read_stack(stack)?;
    let lines = serde_json::from_value(lines).map_err(|_| "needs \"lines\", a list of lists of numbers or nulls")?;
    Ok(Entry { id, command, stack, lines, notes })
}

impl std::fmt::Display for Frame {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(if self.function.is_empty() { NO_SYMBOL } else { &self.function })?;
        if self.file.is_empty() { Ok(()) } else { write!(f, " ({})", self.file) }
    }
}

fn render_entry(Entry { id, command, stack, lines, notes }: &Entry) -> String {
    let stack =
        stack.iter().flat_map(|frame| frame.follows_gap.then(|| GAP.into()).into_iter().chain([frame.to_string()]));
    let own = [("id", json!(id)), ("command", json!(command)), ("stack", stack.collect()), ("lines", json!(lines))];
    let fields =
        own.iter().map(|(field, value)| (*field, value)).chain(notes.iter().map(|(field, value)| (&**field, value)));
    let fields: Vec<_> =
        fields.map(|(field, value)| format!("{}:{}", json::line(&json!(field)), json::line(value))).collect();
    format!("\n    {{{}}}", fields.join(","))
}

impl Baseline {
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        let text = text_file::decode(bytes);
        if text.trim().is_empty() {
            return Err("it is empty".into());
        }
        if let Some(line) = text_file::conflict_line(&text) {
            return Err(format!("it has a merge conflict at line {line}"));
        }
        // In a legacy code page, a reason would lose its letters at the next writing. UTF-16 has zero bytes.
        if let Some(error) = str::from_utf8(bytes).err().filter(|_| !bytes.contains(&0)) {
            let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
            return Err(format!("its line {line} is not UTF-8, which it must be saved as"));
        }
        let file = serde_json::from_str(&text).map_err(|error| format!("it is not JSON: {error}"))?;
        let mut notes = if let Value::Object(fields) = file { fields } else { Fields::new() };
        let version = notes.remove("format_version").and_then(|version| version.as_u64());
        let entries = match (version, notes.remove("findings")) {
            (Some(1..=FORMAT_VERSION), Some(Value::Array(entries))) => entries,
            (Some(version), _) if version > FORMAT_VERSION => {
                return Err(format!("it has format version {version}, which needs a newer viewfinder"));
            }
            _ => return Err("it is not a baseline, which has \"format_version\" and a list of \"findings\"".into()),
        };
        let is_by_site = version == Some(1);
        let read = |(index, entry)| read_entry(entry, is_by_site).map_err(|why| format!("finding {index} {why}"));
        Ok(Self { entries: (1_usize..).zip(entries).map(read).collect::<Result<_, _>>()?, is_by_site, notes })
    }

    /// In the newest format, with one entry a line, so that changes to it are easy to review.
    pub fn render(&self) -> String {
        let note = |(field, value): (&String, _)| format!("\n  {}: {},", json::line(&json!(field)), json::line(value));
        let notes: String = self.notes.iter().map(note).collect();
        let entries = self.entries.iter().map(render_entry).collect::<Vec<_>>().join(",");
        format!("{{\n  \"format_version\": {FORMAT_VERSION},{notes}\n  \"findings\": [{entries}\n  ]\n}}\n")
    }
}
