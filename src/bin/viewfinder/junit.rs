//! A run as JUnit XML: one test case for the run itself, and one for each rule and call site.
//!
//! The format has no standard. This keeps to the elements and attributes that Jenkins's strict schema allows.

use std::collections::HashMap;

use VkLayer_viewfinder::model::{acts_on_terminal, inert};

use crate::details;
use crate::findings::Group;

const RUN_CASE: &str = "the program ran and was checked";

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Passed,
    Failed,
    Skipped,
}

struct Case {
    name: String,
    verdict: Verdict,
    /// What a failure is classed under.
    kind: String,
    message: String,
    text: String,
}

/// For an attribute or an element. XML has no way to write most control characters, so they are spelt out.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\n' => escaped += "&#10;",
            '\u{fffe}' | '\u{ffff}' => escaped.extend(character.escape_default()),
            _ if acts_on_terminal(character) => escaped.extend(character.escape_default()),
            _ => escaped.push(character),
        }
    }
    escaped
}

impl Case {
    fn of_run(failures: &[String]) -> Self {
        let verdict = if failures.is_empty() { Verdict::Passed } else { Verdict::Failed };
        let message = failures.first().and_then(|first| first.lines().next()).unwrap_or_default().into();
        Self { name: RUN_CASE.into(), verdict, kind: "run".into(), message, text: failures.join("\n") }
    }

    fn of_finding(group: &Group) -> Self {
        let (id, message) = (inert(group.text("id")), inert(group.text("message")));
        let (verdict, message) = match (group.is_new(), group.is_error()) {
            (false, _) => (Verdict::Skipped, format!("in the baseline: {message}")),
            (true, true) => (Verdict::Failed, message),
            // Warnings never fail a run.
            (true, false) => (Verdict::Passed, message),
        };
        let place = details::callers(group).first().map_or_else(|| inert(group.text("command")), ToString::to_string);
        let name = format!("{}{id} in {place}", if group.is_error() { "" } else { "warning: " });
        Self { name, verdict, kind: id, message, text: details::text(group) }
    }

    fn render(&self) -> String {
        let [name, kind, message, text] = [&self.name, &self.kind, &self.message, &self.text].map(|text| escape(text));
        let start = format!(r#"    <testcase classname="viewfinder" name="{name}" time="0""#);
        let inside = match self.verdict {
            Verdict::Passed if text.is_empty() => return format!("{start}/>\n"),
            Verdict::Passed => format!("<system-out>{text}</system-out>"),
            Verdict::Failed => format!(r#"<failure type="{kind}" message="{message}">{text}</failure>"#),
            Verdict::Skipped => format!(r#"<skipped message="{message}">{text}</skipped>"#),
        };
        format!("{start}>\n      {inside}\n    </testcase>\n")
    }
}

/// Readers keep only one of the cases that share a name, and that might be the one that passes.
fn number_namesakes(cases: &mut [Case]) {
    let mut seen = HashMap::<String, u32>::new();
    for case in cases {
        let number = *seen.entry(case.name.clone()).and_modify(|number| *number += 1).or_insert(1);
        if number > 1 {
            case.name += &format!(" #{number}");
        }
    }
}

/// `failures` are the reasons, other than findings, why the run must not count as passed.
pub fn render(groups: &[Group], failures: &[String]) -> String {
    let mut cases = vec![Case::of_run(failures)];
    cases.extend(groups.iter().map(Case::of_finding));
    number_namesakes(&mut cases);
    let count = |verdict| cases.iter().filter(|case| case.verdict == verdict).count();
    let totals = format!(
        r#"name="viewfinder" tests="{}" failures="{}" errors="0" time="0""#,
        cases.len(),
        count(Verdict::Failed)
    );
    let (skipped, cases) = (count(Verdict::Skipped), cases.iter().map(Case::render).collect::<String>());
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<testsuites {totals}>
  <testsuite {totals} skipped="{skipped}">
{cases}  </testsuite>
</testsuites>
"#
    )
}
