//! Which of a run's calls a baseline knows. Each row of an entry's `lines` claims one call.

use std::collections::{BTreeMap, HashMap};

use super::stack::align;
use super::{Baseline, Call, Entry, Place};

pub struct Claims {
    /// For each call, the indices of the entries that know it: one at most, unless this build makes one call of several.
    pub entries_of: Vec<Vec<usize>>,
    /// For each entry, how many of its rows found no call.
    pub unmet: Vec<usize>,
}

type Row = [Option<u32>];

/// A call whose stack lines up with an entry's.
struct Candidate<'a> {
    index: usize,
    call: &'a Call,
    /// The entry's frame and the call's.
    pairs: Vec<(usize, usize)>,
    /// How many frames only one of the two has.
    unpaired: usize,
    /// Whether the names merely agree.
    is_spelt_otherwise: bool,
}

impl<'a> Candidate<'a> {
    fn new(entry: &Entry, &(index, call): &(usize, &'a Call)) -> Option<Self> {
        let pairs = align(&entry.stack, &call.stack)?;
        let unpaired = entry.stack.len() + call.stack.len() - 2 * pairs.len();
        let is_spelt_otherwise = pairs.iter().any(|&(old, new)| entry.stack[old].name() != call.stack[new].name());
        Some(Self { index, call, pairs, unpaired, is_spelt_otherwise })
    }

    /// What this build would have seen of `row`. Rows that it cannot tell apart share the call.
    fn sees(&self, row: &Row) -> Vec<(usize, u32)> {
        let line = |&(old, new): &(usize, usize)| Some((new, self.call.places[new].line().and(*row.get(old)?)?));
        self.pairs.iter().filter_map(line).collect()
    }

    fn distance(&self, row: &Row) -> u64 {
        let apart = |&(old, new): &(usize, usize)| {
            row.get(old).copied().flatten().unwrap_or(0).abs_diff(self.call.places[new].line().unwrap_or(0))
        };
        self.pairs.iter().map(apart).map(u64::from).sum()
    }

    /// What the build that wrote `row` would have seen of the call. Calls that it could not tell apart share the row.
    fn as_seen_by(&self, entry: &Entry, row: &Row) -> impl Iterator<Item = (usize, Option<Place>)> {
        // Beside other lines, a missing one is that of a tail call, or of calls that the optimiser merged.
        let has_lines = row.iter().any(Option::is_some);
        self.pairs.iter().map(move |&(old, new)| {
            let was_lost = has_lines && row.get(old) == Some(&None) && !entry.stack[old].function.is_empty();
            (old, Some(self.call.places[new]).filter(|place| !was_lost || place.line().is_none()))
        })
    }
}

/// The surest matches are made first, so that a new call is left over and not the known one that it resembles.
#[derive(Clone, Copy)]
enum Round {
    SameLines,
    SameFrames,
    Aligned,
}

impl Round {
    fn admits(self, candidate: &Candidate, row: &Row) -> bool {
        match self {
            Self::SameLines => candidate.unpaired == 0 && candidate.distance(row) == 0,
            Self::SameFrames => candidate.unpaired == 0,
            Self::Aligned => true,
        }
    }
}

impl Baseline {
    /// For format version 1, `calls` are call sites.
    pub fn claims(&self, calls: &[Call]) -> Claims {
        let unmet = self.entries.iter().map(|entry| entry.lines.len()).collect();
        let mut claims = Claims { entries_of: vec![Vec::new(); calls.len()], unmet };
        if self.is_by_site {
            self.entries.iter().enumerate().for_each(|(number, entry)| claims.claim_sites(number, entry, calls));
            return claims;
        }
        let mut by_rule = BTreeMap::<_, (Vec<_>, Vec<_>)>::new();
        for (number, entry) in self.entries.iter().enumerate() {
            by_rule.entry((&entry.id, &entry.command)).or_default().0.push((number, entry));
        }
        for (index, call) in calls.iter().enumerate() {
            by_rule.entry((&call.id, &call.command)).or_default().1.push((index, call));
        }
        for (entries, calls) in by_rule.values() {
            claims.claim_paths(entries, calls);
            claims.add_cut_stacks(calls);
        }
        claims
    }
}

impl Claims {
    fn is_free(&self, call: usize) -> bool {
        self.entries_of[call].is_empty()
    }

    /// Where a function has more sites than before, the nearest to the old lines are the known.
    fn claim_sites(&mut self, number: usize, entry: &Entry, sites: &[Call]) {
        let is_same = |site: &Call| (&site.id, &site.command, &site.stack) == (&entry.id, &entry.command, &entry.stack);
        let same: Vec<_> = (0..sites.len()).filter(|&index| is_same(&sites[index])).collect();
        let line = |site: &Call| site.places.first().and_then(Place::line).unwrap_or(0);
        for row in &entry.lines {
            let distance = |&&index: &&usize| line(&sites[index]).abs_diff(row[0].unwrap_or(0));
            if let Some(&nearest) = same.iter().filter(|&&index| self.is_free(index)).min_by_key(distance) {
                self.entries_of[nearest].push(number);
                self.unmet[number] -= 1;
            }
        }
    }

    /// Both lists are of one rule and command, and numbered.
    fn claim_paths(&mut self, entries: &[(usize, &Entry)], calls: &[(usize, &Call)]) {
        let mut open: Vec<_> = entries.iter().map(|&(number, entry)| (number, entry, entry.lines.clone())).collect();
        let mut seen_of_claimant = HashMap::new();
        for round in [Round::SameLines, Round::SameFrames, Round::Aligned] {
            if matches!(round, Round::Aligned) {
                // An entry with little choice must not lose its call to one with more, or to one further from it.
                open.sort_by_cached_key(|(_, entry, rows)| {
                    let candidates = self.free_candidates(entry, calls);
                    (candidates.len(), candidates.iter().flat_map(|one| rows.iter().map(|row| one.distance(row))).min())
                });
            }
            for (number, entry, rows) in &mut open {
                let mut candidates = self.free_candidates(entry, calls);
                rows.sort_by_key(|row| row.iter().filter(|line| line.is_none()).count());
                rows.retain(|row| {
                    let admitted = || candidates.iter().filter(|candidate| round.admits(candidate, row));
                    let Some(best) =
                        admitted().min_by_key(|one| (one.unpaired, one.is_spelt_otherwise, one.distance(row)))
                    else {
                        return true;
                    };
                    for alike in admitted().filter(|one| one.as_seen_by(entry, row).eq(best.as_seen_by(entry, row))) {
                        self.entries_of[alike.index].push(*number);
                        seen_of_claimant.insert(alike.index, alike.sees(row));
                    }
                    candidates.retain(|candidate| self.is_free(candidate.index));
                    false
                });
                self.unmet[*number] = rows.len();
            }
            open.retain(|(_, _, rows)| !rows.is_empty());
        }
        for (number, entry, rows) in &open {
            let taken = Vec::from_iter(calls.iter().filter_map(|call| Candidate::new(entry, call)));
            for row in rows {
                let is_shared = |one: &&Candidate| {
                    seen_of_claimant.get(&one.index).is_some_and(|seen| !seen.is_empty() && *seen == one.sees(row))
                };
                if let Some(shared) = taken.iter().find(is_shared) {
                    self.entries_of[shared.index].push(*number);
                    self.unmet[*number] -= 1;
                }
            }
        }
    }

    fn free_candidates<'a>(&self, entry: &Entry, calls: &[(usize, &'a Call)]) -> Vec<Candidate<'a>> {
        calls.iter().filter(|call| self.is_free(call.0)).filter_map(|call| Candidate::new(entry, call)).collect()
    }

    /// A stack that was cut short, as by a deep recursion, is known if it is the start of a known one.
    fn add_cut_stacks(&mut self, calls: &[(usize, &Call)]) {
        for &(index, cut) in calls {
            let continues = |&&(other, whole): &&(usize, &Call)| {
                !self.is_free(other)
                    && whole.places.len() > cut.places.len()
                    && whole.places.starts_with(&cut.places)
                    && whole.stack.iter().zip(&cut.stack).all(|(a, b)| a.name() == b.name())
            };
            if self.is_free(index)
                && let Some(&(known, _)) = calls.iter().find(continues)
            {
                self.entries_of[index] = self.entries_of[known].clone();
            }
        }
    }
}
