//! The page's text.

use VkLayer_viewfinder::rules::catalog::{Coverage, Rule};

use crate::record::{Driver, Record};

const INTRODUCTION: &str = "\
# Coverage

Every rule in scope, and the driver on which a test has it reported: a [real one](testing.md#drivers), or only the scripted
fake, which offers what those lack. `scripts/coverage` writes this page from the rules and a run of the tests.
`scripts/test` fails if the page is stale, a checked rule has no test, or no test applies a value that a help names.
";

/// `rules` are ordered by id.
pub fn render(rules: &[Rule], record: &Record) -> String {
    let mut lines = vec![INTRODUCTION.to_owned(), totals(rules, record)];
    for group in rules.chunk_by(|a, b| owner(a) == owner(b)) {
        lines.push(format!("\n## {}\n\n| VUID | Meaning | Checked | Driver |\n|---|---|---|---|", owner(&group[0])));
        lines.extend(group.iter().map(|rule| row(rule, record)));
    }
    lines.join("\n") + "\n"
}

fn totals(rules: &[Rule], record: &Record) -> String {
    let count = |counts: &dyn Fn(&Rule) -> bool| rules.iter().filter(|rule| counts(rule)).count();
    let checked_on = |driver| count(&|rule| rule.coverage == Coverage::Checked && record.driver(rule) == driver);
    let totals = [
        ("In scope", rules.len()),
        ("Checked, and tested on a real driver", checked_on(Some(Driver::Real))),
        ("Checked, and tested on the fake driver only", checked_on(Some(Driver::Fake))),
        ("Checked, but not tested", checked_on(None)),
        ("Reported under another id", count(&|rule| matches!(rule.coverage, Coverage::Through(_)))),
        ("Not checked", count(&|rule| matches!(rule.coverage, Coverage::Unchecked(_)))),
    ];
    let rows = totals.iter().filter(|(_, total)| *total > 0).map(|(name, total)| format!("\n| {name} | {total} |"));
    format!("| Rules | Number |\n|---|---:|{}", rows.collect::<String>())
}

fn row(rule: &Rule, record: &Record) -> String {
    let checked = match rule.coverage {
        Coverage::Checked => "yes".into(),
        Coverage::Through(other) => format!("as `{other}`"),
        Coverage::Unchecked(reason) => format!("**no**: {}", cell(reason)),
    };
    let driver = match record.driver(rule) {
        Some(Driver::Real) => "real",
        Some(Driver::Fake) => "fake",
        None => "none",
    };
    format!("| `{}` | {} | {checked} | {driver} |", rule.id, cell(&rule.means))
}

/// The command or struct that the rule belongs to.
fn owner(rule: &Rule) -> &str {
    rule.id.split('-').nth(1).unwrap_or(&rule.id)
}

fn cell(text: &str) -> String {
    text.replace('|', "\\|").replace('<', "\\<").replace('*', "\\*")
}
