//! Findings as SARIF 2.1.0, which code scanning services read.

use std::path::Path;

use VkLayer_viewfinder::model::{Site, inert};
use VkLayer_viewfinder::report::json;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::details::{self, Place};
use crate::findings::Group;
use crate::{checkout, explain};

const ROOT: &str = "SRCROOT";
const NOT_IN_URI: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

fn uri(path: &Path) -> String {
    let scheme = if path.is_absolute() { "file://" } else { "" };
    format!("{scheme}{}", utf8_percent_encode(&path.to_string_lossy(), NOT_IN_URI))
}

/// SARIF takes braces for placeholders and brackets for links.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '{' | '}' => escaped.push(character),
            // The text's own backslashes are doubled here, or one of them would undo the escape.
            '[' | ']' => escaped += &"\\".repeat(escaped.len() - escaped.trim_end_matches('\\').len() + 1),
            _ => {}
        }
        escaped.push(character);
    }
    escaped
}

fn message(text: &str) -> Value {
    json!({ "text": escape(text) })
}

fn physical_location(file: &Path, line: Option<u32>, root: &Path) -> Value {
    let path = checkout::relative(file, root);
    let mut place = json!({ "artifactLocation": { "uri": uri(&path) } });
    if path.is_relative() {
        place["artifactLocation"]["uriBaseId"] = json!(ROOT);
    }
    if let Some(line) = line {
        place["region"] = json!({ "startLine": line.max(1) });
    }
    place
}

fn location(site: &Site, root: &Path) -> Value {
    let (file, line) = site.source.as_ref().map_or((&site.module, None), |(file, line)| (file, Some(*line)));
    let mut place = physical_location(file.as_ref(), line, root);
    if line.is_none() {
        place["address"] = json!({ "absoluteAddress": site.offset });
    }
    let functions = site.function.iter().map(|name| json!({ "fullyQualifiedName": name, "kind": "function" }));
    json!({ "physicalLocation": place, "logicalLocations": functions.collect::<Value>() })
}

/// GitHub refuses a whole upload for one result without a file, and asks for a line in it.
fn main_location(group: &Group, places: &[Place], program: &Path, root: &Path) -> Value {
    let sites = group.site.iter().chain(places.iter().map(|place| &place.site));
    let mut named = sites.filter(|site| !site.source.as_ref().map_or(&site.module, |source| &source.0).is_empty());
    let mut main = match (named.next(), details::settings_line(group)) {
        (Some(site), _) => location(site, root),
        (None, Some((file, line))) => json!({ "physicalLocation": physical_location(file.as_ref(), Some(line), root) }),
        (None, None) => json!({ "physicalLocation": physical_location(program, None, root) }),
    };
    let region = &mut main["physicalLocation"]["region"];
    if region.is_null() {
        *region = json!({ "startLine": 1 });
    }
    main
}

/// `None` for an empty one.
fn stack(sites: &[Site], title: &str, root: &Path) -> Option<Value> {
    let frames = sites.iter().map(|site| json!({ "location": location(site, root), "module": site.module }));
    (!sites.is_empty()).then(|| json!({ "message": message(title), "frames": frames.collect::<Value>() }))
}

fn result(group: &Group, rule_index: usize, program: &Path, root: &Path) -> Value {
    let (places, call_stack) = (details::places(group), details::frames(&group.first["stack"]));
    let mut lines: Vec<_> = details::facts(group).iter().map(|fact| escape(fact)).collect();
    let mut related = Vec::new();
    let mut stacks = Vec::from_iter(stack(&call_stack, &inert(group.text("command")), root));
    for (place, id) in places.iter().zip(1..) {
        let (mut entry, title) = (location(&place.site, root), format!("{} here", place.event));
        (entry["id"], entry["message"]) = (json!(id), message(&title));
        related.push(entry);
        // GitHub shows a related location only through a link in the message.
        lines.push(format!("{} [here]({id})", escape(&place.event)));
        // SARIF wants a result's stacks to differ.
        stacks.extend(stack(&place.stack, &title, root).filter(|stack| !stacks.contains(stack)));
    }
    lines.extend(group.sightings.lines().iter().map(|line| escape(line)));
    lines.push(escape(&details::help(group)));
    let mut result = json!({
        "ruleId": group.text("id"),
        "ruleIndex": rule_index,
        "level": group.text("severity"),
        "message": { "text": lines.join("\n") },
        "locations": [main_location(group, &places, program, root)],
        "relatedLocations": related,
        "stacks": stacks,
        "occurrenceCount": group.count,
    });
    if let Some(is_known) = group.is_known {
        result["baselineState"] = json!(if is_known { "unchanged" } else { "new" });
    }
    result
}

/// A finding that has no place in the code is put down to `program`.
pub fn render(groups: &[Group], program: &Path, is_complete: bool) -> String {
    let (root, catalog) = (std::env::current_dir().unwrap_or_else(|_| "/".into()), explain::rules());
    let (mut rules, mut results) = (Vec::new(), Vec::new());
    for sites in groups.chunk_by(|a, b| a.text("id") == b.text("id")) {
        results.extend(sites.iter().map(|group| result(group, rules.len(), program, &root)));
        let mut entry = json!({ "id": sites[0].text("id") });
        if let Some(rule) = catalog.iter().find(|rule| rule.id == sites[0].text("id")) {
            entry["shortDescription"] = message(&rule.means);
            entry["fullDescription"] = message(rule.why);
            entry["help"] = message(&rule.fix);
        }
        if let Some(link) = sites[0].first["spec"].as_str() {
            entry["helpUri"] = json!(link);
        }
        rules.push(entry);
    }
    let run = json!({
        "tool": { "driver": { "name": "Viewfinder", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
        "invocations": [{ "executionSuccessful": is_complete }],
        "originalUriBaseIds": { ROOT: { "uri": uri(&root.join("")) } },
        "results": results,
    });
    json::line(
        &json!({ "$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run] }),
    ) + "\n"
}
