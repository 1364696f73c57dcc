//! Compares verdicts, sets aside the settled differences, and counts.

use std::collections::BTreeMap;
use std::fmt::Debug;

use crate::pair::{Both, Vuids};

/// A rule's id is written as its last words: `01003`, `format-parameter`.
pub type Ids = &'static [&'static str];

fn has_any(vuids: &Vuids, ids: &[&str]) -> bool {
    vuids.iter().any(|vuid| is_one_of(vuid, ids))
}

fn is_one_of(vuid: &str, ids: &[&str]) -> bool {
    ids.iter().any(|id| vuid.strip_suffix(id).is_some_and(|start| start.ends_with('-')))
}

/// Once one of `failed` is reported, `skipped` ask about something that has no meaning, and may be left out.
/// This never turns an invalid call into a valid one.
#[derive(Clone, Copy)]
pub struct Premise {
    pub failed: Ids,
    /// Empty for every other rule.
    pub skipped: Ids,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Only {
    Ours,
    Khronos,
}

/// Rules that one layer alone reports, in the cases where the specification bears Viewfinder out.
pub struct Settled<Case> {
    /// Its heading in docs/contributing/differences.md.
    pub name: &'static str,
    pub only: Only,
    pub ids: Ids,
    /// Whether the other layer may find the call wholly valid.
    pub decides_validity: bool,
    pub when: fn(&Case) -> bool,
}

/// What the layers may differ in, for one family of calls.
pub struct Allowances<Case: 'static> {
    /// Where Viewfinder skips rules.
    pub our_premises: &'static [Premise],
    /// Where the Khronos layer stops early.
    pub khronos_premises: &'static [Premise],
    pub settled: &'static [Settled<Case>],
}

pub struct Tally<Case: 'static> {
    allowances: &'static Allowances<Case>,
    cases: usize,
    valid: usize,
    identical: usize,
    agreed_vuids: Vuids,
    settled: BTreeMap<&'static str, usize>,
    /// For each kind of unexplained difference, how often it came up, and the case with the fewest findings.
    unexplained: BTreeMap<String, (usize, usize, String)>,
}

impl<Case: Debug> Tally<Case> {
    pub fn new(allowances: &'static Allowances<Case>) -> Self {
        let page = include_str!("../../docs/contributing/differences.md");
        for Settled { name, .. } in allowances.settled {
            assert!(
                page.contains(&format!("### {name}\n")),
                "docs/contributing/differences.md lacks a heading for: {name}"
            );
        }
        let (agreed_vuids, settled, unexplained) = Default::default();
        Self { allowances, cases: 0, valid: 0, identical: 0, agreed_vuids, settled, unexplained }
    }

    pub fn add(&mut self, case: &Case, verdicts: &Both<Vuids>) {
        let Both { ours, khronos } = verdicts;
        self.cases += 1;
        self.valid += usize::from(ours.is_empty() && khronos.is_empty());
        self.identical += usize::from(ours == khronos);
        self.agreed_vuids.extend(ours.intersection(khronos).cloned());

        let only_ours = ours.difference(khronos).map(|vuid| (Only::Ours, vuid));
        for (only, vuid) in only_ours.chain(khronos.difference(ours).map(|vuid| (Only::Khronos, vuid))) {
            let (premises, silent_side) = match only {
                Only::Ours => (self.allowances.khronos_premises, khronos),
                Only::Khronos => (self.allowances.our_premises, ours),
            };
            let skips = |premise: &Premise| {
                has_any(silent_side, premise.failed) && (premise.skipped.is_empty() || is_one_of(vuid, premise.skipped))
            };
            if premises.iter().any(skips) {
                continue;
            }
            let settles = |entry: &&Settled<Case>| {
                entry.only == only
                    && (entry.decides_validity || !silent_side.is_empty())
                    && is_one_of(vuid, entry.ids)
                    && (entry.when)(case)
            };
            if let Some(entry) = self.allowances.settled.iter().find(settles) {
                *self.settled.entry(entry.name).or_default() += 1;
                continue;
            }
            let kind = format!(
                "only {only:?} reports {vuid}{}",
                if silent_side.is_empty() { ", and the other nothing" } else { "" }
            );
            let (count, fewest, example) = self.unexplained.entry(kind).or_insert((0, usize::MAX, String::new()));
            *count += 1;
            if ours.len() + khronos.len() < *fewest {
                (*fewest, *example) = (ours.len() + khronos.len(), format!("{verdicts:?}\n    {case:?}"));
            }
        }
    }

    pub fn valid_percent(&self) -> usize {
        100 * self.valid / self.cases
    }

    /// Fails on an unexplained difference, and on a run too narrow to mean much.
    pub fn conclude(&self, min_cases: usize, min_vuids: usize) {
        let Self { cases, valid, identical, settled, .. } = self;
        let vuids = self.agreed_vuids.len();
        println!("{cases} cases, {valid} valid, {identical} with identical findings, {vuids} VUIDs agreed on");
        println!("settled differences: {settled:#?}");

        let report: String = self
            .unexplained
            .iter()
            .map(|(kind, (count, _, example))| format!("{kind}, in {count} cases such as\n    {example}\n"))
            .collect();
        assert!(report.is_empty(), "the layers differ:\n{report}");
        assert!(*cases >= min_cases, "only {cases} cases");
        assert!((25..=75).contains(&self.valid_percent()), "{valid} of {cases} cases are valid");
        assert!(vuids >= min_vuids, "only {vuids} VUIDs were reported: {:#?}", self.agreed_vuids);
    }
}
