//! Findings as SARIF 2.1.0, which code scanning services read.

use std::path::{Component, Path, PathBuf};

use VkLayer_viewfinder::model::{Site, inert};
use VkLayer_viewfinder::report::json;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::explain;
use crate::findings::Group;

const ROOT: &str = "SRCROOT";
const NOT_IN_URI: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

fn uri(path: &Path) -> String {
    let scheme = if path.is_absolute() { "file://" } else { "" };
    format!("{scheme}{}", utf8_percent_encode(&path.to_string_lossy(), NOT_IN_URI))
}

/// Compilers record paths such as `build/../src/main.c`, which a service would not find in the repository.
fn without_detours(path: &str) -> PathBuf {
    Path::new(path).components().fold(PathBuf::new(), |mut path, part| {
        match part {
            Component::CurDir => {}
            Component::ParentDir if path.file_name().is_some() => _ = path.pop(),
            _ => path.push(part),
        }
        path
    })
}

/// SARIF takes braces for placeholders and brackets for links.
fn message(text: &str) -> Value {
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
    json!({ "text": escaped })
}

fn location(site: &Site, root: &Path) -> Value {
    let path = without_detours(site.source.as_ref().map_or(&site.module, |source| &source.0));
    // The compiler may have reached the checkout through a symbolic link, which `root` has resolved.
    let real = path.canonicalize().unwrap_or_default();
    let path = path.strip_prefix(root).or(real.strip_prefix(root)).unwrap_or(&path);
    let mut place = json!({ "artifactLocation": { "uri": uri(path) } });
    if path.is_relative() {
        place["artifactLocation"]["uriBaseId"] = json!(ROOT);
    }
    match site.source {
        Some((_, line)) => place["region"] = json!({ "startLine": line.max(1) }),
        None => place["address"] = json!({ "absoluteAddress": site.offset }),
    }
    let functions = site.function.iter().map(|name| json!({ "fullyQualifiedName": name, "kind": "function" }));
    json!({ "physicalLocation": place, "logicalLocations": functions.collect::<Value>() })
}

/// `None` for an empty one.
fn stack(frames: &Value, title: &str, root: &Path) -> Option<Value> {
    let sites = frames.as_array().filter(|frames| !frames.is_empty())?.iter().filter_map(json::read_site);
    let frames = sites.map(|site| json!({ "location": location(&site, root), "module": site.module }));
    Some(json!({ "message": message(title), "frames": frames.collect::<Value>() }))
}

fn texts(list: &Value) -> impl Iterator<Item = String> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).map(inert)
}

fn result(group: &Group, rule_index: usize, root: &Path) -> Value {
    let mut lines = vec![inert(&format!("{}: {}", group.text("command"), group.text("message")))];
    lines.extend(texts(&group.first["values"]).chain(group.first["context"].as_str().map(inert)));
    // Each is a title, a site and a stack.
    let mut places = Vec::new();
    for related in group.first["related"].as_array().into_iter().flatten() {
        let value = related["value"].as_u64().and_then(|index| group.first["values"][index as usize].as_str());
        let lead = value.map(|value| format!("{value}, ")).unwrap_or_default();
        let title = inert(&format!("{lead}{} here", related["event"].as_str().unwrap_or_default()));
        places.push((title, &related["site"], &related["stack"]));
    }
    for object in group.first["objects"].as_array().into_iter().flatten() {
        let kind = object["type"].as_str().unwrap_or_default();
        let title = object["name"].as_str().map_or(kind.into(), |name| format!("{kind} \"{}\"", inert(name)));
        lines.extend(match object["description"].as_str() {
            Some(description) => Some(format!("{title}: {}", inert(description))),
            None => object["name"].is_string().then(|| title.clone()),
        });
        lines.extend(texts(&object["labels"]).map(|label| format!("{title} is inside \"{label}\"")));
        for event in ["created", "destroyed"] {
            places.push((format!("{title} was {event} here"), &object[event], &object[format!("{event}_stack")]));
        }
    }
    let mut related = Vec::new();
    let mut stacks = Vec::from_iter(stack(&group.first["stack"], &inert(group.text("command")), root));
    for (title, site, frames) in places {
        let Some(mut place) = json::read_site(site).map(|site| location(&site, root)) else { continue };
        (place["id"], place["message"]) = (json!(related.len() + 1), message(&title));
        related.push(place);
        // SARIF wants a result's stacks to differ.
        stacks.extend(stack(frames, &title, root).filter(|stack| !stacks.contains(stack)));
    }
    lines.push(format!("help: {}", inert(group.text("help"))));
    let mut result = json!({
        "ruleId": group.text("id"),
        "ruleIndex": rule_index,
        "level": group.text("severity"),
        "message": message(&lines.join("\n")),
        "locations": group.site.iter().map(|site| location(site, root)).collect::<Value>(),
        "relatedLocations": related,
        "stacks": stacks,
        "occurrenceCount": group.count,
    });
    if let Some(is_known) = group.is_known {
        result["baselineState"] = json!(if is_known { "unchanged" } else { "new" });
    }
    result
}

pub fn render(groups: &[Group], is_complete: bool) -> String {
    let (root, catalog) = (std::env::current_dir().unwrap_or_else(|_| "/".into()), explain::rules());
    let (mut rules, mut results) = (Vec::new(), Vec::new());
    for sites in groups.chunk_by(|a, b| a.text("id") == b.text("id")) {
        results.extend(sites.iter().map(|group| result(group, rules.len(), &root)));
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
