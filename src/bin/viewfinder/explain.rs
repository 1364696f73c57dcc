//! `viewfinder explain` and `viewfinder rules`.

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

fn unknown(text: &str, rules: &[Rule]) -> String {
    let same_digits =
        rules.iter().find(|rule| ids::digits(text).is_some() && ids::digits(&rule.id) == ids::digits(text));
    let similar = || {
        rules
            .iter()
            .min_by_key(|rule| strsim::levenshtein(&rule.id, text))
            .filter(|rule| text.len() > 16 && strsim::levenshtein(&rule.id, text) <= 3)
    };
    let hint = same_digits.or_else(similar).map(|rule| format!("did you mean {}? ", rule.id)).unwrap_or_default();
    format!(
        "\"{}\" is not a rule that Viewfinder knows\n  help: {hint}`viewfinder rules` lists them; give a VUID, its five digits or an id number",
        inert(text)
    )
}

pub fn explain(text: &str) -> Outcome<String> {
    // As copied from a message: "error[ID]:" or "[ ID ]".
    let text = text.split(['[', ']']).nth(1).filter(|_| text.contains('[')).unwrap_or(text);
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == ']' || c == ':');
    let rules = rules();
    let pattern = IdPattern::parse(text).ok_or_else(|| unknown(text, &rules))?;
    let listed = listed_once();
    let among = if listed.iter().any(|rule| pattern.matches(&rule.id)) { &listed } else { &rules };
    let found: Vec<_> = among.iter().filter(|rule| pattern.matches(&rule.id)).collect();
    let retired = pattern.retired().map(|(old, current)| match current {
        [] => format!("{old} is retired. The specification has dropped the rule, so there is nothing to fix.\n"),
        _ => format!("{old} is retired. In its place:\n"),
    });
    let twins = found.chunk_by(|a, b| (&a.means, &a.fix, a.coverage) == (&b.means, &b.fix, b.coverage));
    let others = found.iter().any(|rule| ids::digits(&rule.id) == Some("09600")).then(other_layout_rules);
    let parts: Vec<_> = retired.into_iter().chain(twins.map(describe)).chain(others).collect();
    if parts.is_empty() { Err(unknown(text, &rules)) } else { Ok(parts.join("\n")) }
}
