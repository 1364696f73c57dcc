//! Where a check puts what it finds.

use crate::model::{Finding, Severity, Wording, grouped};

/// One rule's ids without their `VUID-`: one for each command or struct that it applies to.
pub type Ids = &'static [&'static str];

/// As the owner in a rule's first id, stands for whichever command is being checked.
pub const ANY_COMMAND: &str = "*";

/// Starts the id of a warning of our own, which is no VUID.
pub const OWN_PREFIX: &str = "VIEWFINDER-";

pub fn full_id(id: &str) -> String {
    if id.starts_with(OWN_PREFIX) { id.into() } else { format!("VUID-{id}") }
}

pub trait Sink {
    fn report(&mut self, ids: Ids, words: impl FnOnce() -> Wording);

    /// Notes that another of the call's regions has the mistake of an earlier finding, counted from 0.
    fn repeat(&mut self, _finding: usize) {}

    /// Whether further rules would tell it nothing. Leaving early lets the compiler build on each rule that has passed.
    #[inline(always)]
    fn is_settled(&self) -> bool {
        false
    }
}

/// Tells the compiler that the branch which calls it is seldom taken.
#[cold]
#[inline(never)]
pub fn rarely() {}

/// Everything that the rules of one call need to know.
pub trait Case {
    /// The struct whose ids are used where a rule has none for the command.
    fn structure(&self) -> &'static str {
        ""
    }

    /// Words that stand for a parameter which each command names differently. A finding has the name from its id.
    const STAND_IN: &'static str = "";

    fn check(&self, sink: &mut impl Sink);

    /// A line that goes with each of its findings.
    fn context(&self) -> Option<String> {
        None
    }
}

/// Notes only whether anything is wrong.
struct Probe {
    failed: bool,
}

impl Sink for Probe {
    #[inline(always)]
    fn report(&mut self, _: Ids, _: impl FnOnce() -> Wording) {
        self.failed = true;
    }

    #[inline(always)]
    fn is_settled(&self) -> bool {
        self.failed
    }
}

/// Says whether a finding with this id would be read by anyone.
pub type NeedsWords<'a> = &'a dyn Fn(&str, Severity) -> bool;

struct Collector<'a> {
    command: &'static str,
    structure: &'static str,
    stand_in: &'static str,
    needs_words: NeedsWords<'a>,
    findings: Vec<Finding>,
    /// For each finding.
    repeats: Vec<u64>,
}

impl Collector<'_> {
    /// Adds a finding without words, and returns whether it needs them.
    #[inline(never)]
    fn push(&mut self, ids: Ids) -> bool {
        let owned_by = |owner: &str| ids.iter().find(|id| id.split('-').next() == Some(owner));
        let id = match (owned_by(self.command).or_else(|| owned_by(self.structure)), ids[0].split_once('-')) {
            (Some(id), _) => format!("VUID-{id}"),
            (None, Some((ANY_COMMAND, rest))) => format!("VUID-{}-{rest}", self.command),
            (None, _) => full_id(ids[0]),
        };
        let severity = if id.starts_with(OWN_PREFIX) { Severity::Warning } else { Severity::Error };
        let needs_words = (self.needs_words)(&id, severity);
        self.findings.push(Finding::without_words(id, severity, self.command));
        self.repeats.push(0);
        needs_words
    }

    #[inline(never)]
    fn word_last(&mut self, mut wording: Wording) {
        let Some(finding) = self.findings.last_mut() else { return };
        if let Some(parameter) = finding.id.split('-').nth(2).filter(|_| !self.stand_in.is_empty()) {
            for text in wording.values.iter_mut().chain([&mut wording.cause, &mut wording.help]) {
                *text = text.replace(self.stand_in, parameter);
            }
        }
        (finding.wording, finding.has_words) = (wording, true);
    }
}

impl Sink for Collector<'_> {
    fn report(&mut self, ids: Ids, words: impl FnOnce() -> Wording) {
        if self.push(ids) {
            self.word_last(words());
        }
    }

    fn repeat(&mut self, finding: usize) {
        self.repeats[finding] += 1;
    }
}

#[inline(always)]
pub fn passes(case: &impl Case) -> bool {
    let mut probe = Probe { failed: false };
    case.check(&mut probe);
    !probe.failed
}

#[cold]
#[inline(never)]
pub fn findings<C: Case>(case: &C, command: &'static str, needs_words: NeedsWords) -> Vec<Finding> {
    let (structure, stand_in) = (case.structure(), C::STAND_IN);
    let mut collector =
        Collector { command, structure, stand_in, needs_words, findings: Vec::new(), repeats: Vec::new() };
    case.check(&mut collector);
    for (finding, repeats) in collector.findings.iter_mut().zip(collector.repeats).filter(|pair| pair.0.has_words) {
        finding.context = case.context();
        if repeats != 0 {
            finding.wording.values.push(format!("and likewise in {} more of the call's regions", grouped(repeats)));
        }
    }
    collector.findings
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    /// Counts how often it is asked for words.
    struct Faulty(Cell<u32>);

    impl Case for Faulty {
        fn check(&self, sink: &mut impl Sink) {
            for ids in [&["vkA-b-00001"] as Ids, &["vkA-b-00002"]] {
                sink.report(ids, || Wording { cause: self.context().unwrap(), ..Wording::default() });
            }
        }

        fn context(&self) -> Option<String> {
            Some(self.0.replace(self.0.get() + 1).to_string())
        }
    }

    #[test]
    fn words_are_made_only_for_the_findings_that_need_them() {
        for (wanted, has_words, asked) in [("none", [false; 2], 0), ("00002", [false, true], 2), ("", [true; 2], 4)] {
            let case = Faulty(Cell::new(0));
            let found = findings(&case, "vkA", &|id, _| id.ends_with(wanted));
            assert_eq!(Vec::from_iter(found.iter().map(|finding| !finding.wording.cause.is_empty())), has_words);
            assert_eq!(case.0.get(), asked);
        }
    }
}
