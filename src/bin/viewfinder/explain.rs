//! `viewfinder explain` and `viewfinder rules`.

use std::io::{self, Read};

use VkLayer_viewfinder::model::inert;
use VkLayer_viewfinder::registry::ids::{self, IdPattern};
use VkLayer_viewfinder::rules::catalog::{self, Coverage, Rule};
use VkLayer_viewfinder::rules_of_other_commands;

use crate::Outcome;

/// Everything that a message can have as its id.
pub fn rules() -> Vec<Rule> {
    [listed_once(), rules_of_other_commands()].concat()
}

/// Without the dozens of ids that a shader rule has, one for each command.
fn listed_once() -> Vec<Rule> {
    [catalog::all(), catalog::warnings(), catalog::notices()].concat()
}

pub fn list() -> String {
    let checked = catalog::all().into_iter().filter_map(|rule| match rule.coverage {
        Coverage::Checked => Some(format!("{}  {}\n", rule.id, rule.means)),
        Coverage::Through(other) => Some(format!(
            "{}  {} (reported under another id, such as {})\n",
            rule.id,
            rule.means,
            other.trim_start_matches("VUID-")
        )),
        Coverage::Unchecked(_) => None,
    });
    checked.collect()
}

/// `twins` say the same of different commands.
fn describe(twins: &[&Rule]) -> String {
    let rule = twins[0];
    let mut lines: Vec<_> =
        twins.iter().map(|rule| format!("{} (id number {:#010x})", rule.id, ids::number(&rule.id))).collect();
    lines.extend(
        [("means", &*rule.means), ("why", rule.why), ("fix", &rule.fix)]
            .map(|(label, text)| format!("  {label}: {text}")),
    );
    match rule.coverage {
        Coverage::Checked => {}
        Coverage::Through(other) => lines.push(format!("  note: it is reported under another id, such as {other}")),
        Coverage::Unchecked(reason) => lines.push(format!("  note: it is not checked: {reason}")),
    }
    lines.extend(ids::spec_link(&rule.id).map(|link| format!("  spec: {link}")));
    lines.join("\n") + "\n"
}

fn other_layout_rules() -> String {
    let start = "The Khronos layer gives this id to every wrong layout that it finds at a submit. Viewfinder reports the rule of\n\
                 the command that needed the layout, with the line that recorded it:\n";
    catalog::of_current_layouts().iter().fold(start.to_owned(), |text, rule| format!("{text}  {}\n", rule.id))
}

const KHRONOS_HELP: &str =
    "the Khronos layer checks the rest of Vulkan: add VK_LAYER_KHRONOS_validation to VK_INSTANCE_LAYERS";

/// Each id that a pasted message has, once. Failing that its id number, what it has in brackets, or the text itself.
fn ids_in(text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    for word in text.split(|c: char| !(c.is_ascii_alphanumeric() || c == '-' || c == '_')) {
        // A colour code leaves its last letters in front of the id.
        let start = ["VUID-", "VIEWFINDER-", "UNASSIGNED-"].iter().filter_map(|start| word.find(start)).min();
        let id = start.map(|start| &word[start..]).filter(|id| !found.contains(id));
        found.extend(id);
    }
    if found.is_empty() {
        let numbered = text.split_once("MessageID = ").and_then(|(_, rest)| rest.split_whitespace().next());
        let bracketed = text.split(['[', ']']).nth(1).filter(|_| text.contains('['));
        let named = bracketed.filter(|id| ids::KHRONOS_STARTS.iter().any(|start| id.trim().starts_with(start)));
        found.push(
            named
                .or(numbered)
                .or(bracketed)
                .unwrap_or(text)
                .trim_matches(|c: char| c.is_whitespace() || "]:".contains(c)),
        );
    }
    found
}

/// The id that a rule got when its command or struct moved from an extension into Vulkan itself.
fn promoted(id: &str) -> String {
    id.replacen("KHR-", "-", 1).replacen("EXT-", "-", 1)
}

fn unknown(text: &str, rules: &[Rule]) -> String {
    let (shown, digits) = (inert(&text.chars().take(200).collect::<String>()), ids::digits(text));
    let distance = |rule: &&Rule| strsim::levenshtein(&rule.id, &shown);
    // The rules of one struct differ in little but their digits, so other digits are no slip of the hand.
    let is_near = |rule: &&Rule| if digits.is_some() { ids::digits(&rule.id) == digits } else { distance(rule) <= 2 };
    let is_whole = ids::KHRONOS_STARTS.iter().chain(&["VUID-"]).any(|start| text.starts_with(start))
        && text.matches('-').count() >= 2;
    let help = match rules.iter().filter(is_near).min_by_key(distance) {
        Some(rule) => format!("did you mean {}?", rule.id),
        None if is_whole => {
            let spec = ids::reference_link(text).map(|link| format!("\n  spec: {link}")).unwrap_or_default();
            return format!(
                "{shown} is not among the rules on images that Viewfinder checks{spec}\n  help: {KHRONOS_HELP}"
            );
        }
        None => format!("give a VUID, its five digits, an id number or a whole message\n  help: {KHRONOS_HELP}"),
    };
    format!("\"{shown}\" is not a rule that Viewfinder knows\n  help: {help}")
}

fn explain_one(text: &str, rules: &[Rule], listed: &[Rule]) -> Outcome<String> {
    let is_among = |pattern: &IdPattern, rules: &[Rule]| rules.iter().any(|rule| pattern.matches(&rule.id));
    let mut readings = [IdPattern::parse(text), IdPattern::parse(&promoted(text))].into_iter().flatten();
    let pattern = readings.find(|pattern| pattern.retired().is_some() || is_among(pattern, rules));
    let pattern = pattern.ok_or_else(|| unknown(text, rules))?;
    let matching = |rule: &&Rule| pattern.matches(&rule.id);
    // Of the commands that share the successor of a retired rule, the one that was asked about is enough.
    let is_asked = |rule: &&Rule| rule.id.split('-').nth(1) == text.split('-').nth(1);
    let mut found: Vec<_> = rules.iter().filter(is_asked).filter(matching).collect();
    if found.is_empty() {
        found = if is_among(&pattern, listed) { listed } else { rules }.iter().filter(matching).collect();
    }
    let retired = pattern.retired().map(|(old, current)| {
        let old = if text.starts_with("VUID-") { text } else { old };
        match current {
            [] => format!("{old} is retired. The specification has dropped the rule, so there is nothing to fix.\n"),
            _ => format!("{old} is retired. In its place:\n"),
        }
    });
    let twins = found.chunk_by(|a, b| (&a.means, &a.fix, a.coverage) == (&b.means, &b.fix, b.coverage));
    let others = found.iter().any(|rule| ids::digits(&rule.id) == Some("09600")).then(other_layout_rules);
    Ok(retired.into_iter().chain(twins.map(describe)).chain(others).collect::<Vec<_>>().join("\n"))
}

/// `words` are an id, a message, or `-` for a message on stdin. It fails only if none of their ids is ours.
pub fn explain(words: &[String]) -> Outcome<String> {
    let mut text = words.join(" ");
    if text == "-" {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map_err(|error| format!("cannot read stdin: {error}"))?;
        text = String::from_utf8_lossy(&bytes).into();
    }
    let (rules, listed) = (rules(), listed_once());
    let answers: Vec<_> = ids_in(&text).into_iter().map(|id| explain_one(id, &rules, &listed)).collect();
    let is_any_known = answers.iter().any(Result::is_ok);
    let parts: Vec<_> = answers.into_iter().map(|answer| answer.unwrap_or_else(|why| why + "\n")).collect();
    if is_any_known { Ok(parts.join("\n")) } else { Err(parts.join("\n").trim_end().into()) }
}
