//! `viewfinder explain` and `viewfinder rules`.

use VkLayer_viewfinder::model::inert;
use VkLayer_viewfinder::registry::ids::{self, IdPattern};
use VkLayer_viewfinder::rules::catalog::{self, Coverage, Rule};

use crate::Outcome;

pub fn rules() -> Vec<Rule> {
    [catalog::all(), catalog::warnings()].concat()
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
    let text = text.split_once('[').map_or(text, |(_, rest)| rest).trim_matches([' ', ']', ':', '\n']);
    let rules = rules();
    let pattern = IdPattern::parse(text).ok_or_else(|| unknown(text, &rules))?;
    let found: Vec<_> = rules.iter().filter(|rule| pattern.matches(&rule.id)).collect();
    let retired = pattern.retired().map(|(old, current)| match current {
        [] => format!("{old} is retired. The specification has dropped the rule, so there is nothing to fix.\n"),
        _ => format!("{old} is retired. In its place:\n"),
    });
    let twins = found.chunk_by(|a, b| (&a.means, &a.fix, a.coverage) == (&b.means, &b.fix, b.coverage));
    let parts: Vec<_> = retired.into_iter().chain(twins.map(describe)).collect();
    if parts.is_empty() { Err(unknown(text, &rules)) } else { Ok(parts.join("\n")) }
}
