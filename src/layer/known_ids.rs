//! Holds the ids that people write in settings against those that findings can have.

use std::cell::LazyCell;
use std::collections::HashSet;

use super::rules_of_other_commands;
use crate::model::LEAK_ID;
use crate::registry::ids::{self, IdPattern};
use crate::rules::catalog;
use crate::settings::{self, Loaded, Problem, Suppressions, add_problem, quoted};

/// What an id that somebody wrote stands for.
#[derive(Debug, PartialEq, Eq)]
pub enum IdMeaning {
    /// At least one rule of ours, present or retired.
    Ours,
    /// None of ours, but it may well be a rule of the Khronos layer.
    NotOurs,
    /// With what to write instead.
    Mistake(String),
}

/// Every id that a message can have. Listing them takes milliseconds, so it waits until there is an id to look up.
pub struct KnownIds(LazyCell<Vec<String>>);

impl Default for KnownIds {
    fn default() -> Self {
        Self(LazyCell::new(|| {
            let lists = [catalog::all(), catalog::warnings(), catalog::notices(), rules_of_other_commands()];
            lists.into_iter().flatten().map(|rule| rule.id).collect()
        }))
    }
}

impl KnownIds {
    pub fn meaning(&self, text: &str) -> IdMeaning {
        let Some(pattern) = IdPattern::parse(text) else { return IdMeaning::Mistake(IdPattern::ADVICE.into()) };
        if pattern.retired().is_some() || self.0.iter().any(|id| pattern.names(id)) {
            return IdMeaning::Ours;
        }
        let advice = match &pattern {
            // The Khronos layer has no wildcards.
            IdPattern::Wildcard(_) => Some("it has to match a whole id; `viewfinder rules` lists them".into()),
            IdPattern::Whole(whole) => self.mistake_in(&whole.to_ascii_lowercase()),
            IdPattern::Digits(_) | IdPattern::Number(_) => None,
        };
        advice.map_or(IdMeaning::NotOurs, IdMeaning::Mistake)
    }

    /// The file is ours alone, so another layer's id is a mistake there too.
    pub fn check_suppressions(&self, suppressions: &Suppressions, problems: &mut Vec<Problem>) {
        let mut checked = HashSet::new();
        for entry in suppressions.entries.iter().filter(|entry| checked.insert(entry.rule_as_written())) {
            let (place, rule) = (suppressions.place(entry.line), entry.rule_as_written());
            let help = match self.meaning(rule) {
                IdMeaning::Ours => continue,
                IdMeaning::NotOurs => "`viewfinder rules` lists them; the Khronos layer does not read this file".into(),
                IdMeaning::Mistake(help) => help,
            };
            add_problem(problems, || Problem {
                cause: format!("{place}: {} is no rule of Viewfinder's", quoted(rule)),
                help,
            });
        }
    }

    /// Whether an entry names the callers of a leak or a wrong layout, which are found after their call has returned.
    fn need_kept_stacks(&self, suppressions: &Suppressions) -> bool {
        let found_later = LazyCell::new(|| {
            let layouts = catalog::of_current_layouts();
            let ends: HashSet<_> = layouts.iter().filter_map(|rule| ids::digits(&rule.id)).collect();
            Vec::from_iter(
                self.0.iter().filter(|id| *id == LEAK_ID || ids::digits(id).is_some_and(|end| ends.contains(end))),
            )
        });
        let mut checked = HashSet::new();
        let mut on_stacks =
            suppressions.entries.iter().filter(|entry| entry.needs_stack() && checked.insert(entry.rule_as_written()));
        on_stacks.any(|entry| found_later.iter().any(|id| entry.rule.matches(id)))
    }

    /// Whether these patterns between them match the id of every error.
    pub fn are_all_matched<'a>(&self, patterns: impl IntoIterator<Item = &'a IdPattern>) -> bool {
        let (patterns, mut errors) = (Vec::from_iter(patterns), self.0.iter().filter(|id| id.starts_with("VUID-")));
        errors.all(|id| patterns.iter().any(|pattern| pattern.matches(id)))
    }

    /// `written` is in lower case, and none of ours.
    fn mistake_in(&self, written: &str) -> Option<String> {
        let slips = self.0.iter().filter_map(|id| Some((slips_between(written, &id.to_ascii_lowercase())?, id)));
        if let Some((_, meant)) = slips.min() {
            // Rules that an older specification had are neighbours of today's.
            let is_renumbered = ids::digits(written).is_some() && ids::digits(written) != ids::digits(meant);
            let otherwise =
                if is_renumbered { " If it is from an older layer, use the id in Viewfinder's message" } else { "" };
            return Some(format!("did you mean {meant}?{otherwise}"));
        }
        let end = written.rsplit('-').next().unwrap_or_default();
        let is_vuid = written.starts_with("vuid-")
            && written.matches('-').count() >= 2
            && (ids::digits(written).is_some() || end.starts_with(char::is_alphabetic));
        let is_id = is_vuid || ids::KHRONOS_STARTS.iter().any(|start| written.starts_with(&start.to_ascii_lowercase()));
        (!is_id).then(|| "copy the whole id from a message, or write its five digits".into())
    }
}

/// How many slips of the hand turn `id` into `written`, if that is likelier than that it is another rule.
fn slips_between(written: &str, id: &str) -> Option<usize> {
    let id = if written.starts_with("vk") { id.trim_start_matches("vuid-") } else { id };
    let ((written_name, written_end), (name, end)) = (written.rsplit_once('-')?, id.rsplit_once('-')?);
    let most = match () {
        () if written_end == end && ids::digits(id).is_some() => 3,
        // Neighbouring rules differ in a digit, so this tells only for a struct or command whose rules are all ours.
        () if ids::digits(written).is_some() => usize::from(written_name == name && is_all_about_images(name)),
        () => 1,
    };
    let is_in_reach = most > 0 && written.len().abs_diff(id.len()) <= most;
    is_in_reach.then(|| strsim::osa_distance(written, id)).filter(|&slips| slips <= most)
}

fn is_all_about_images(name: &str) -> bool {
    name.trim_start_matches("vuid-").split('-').next().is_some_and(|owner| owner.contains("image"))
}

/// The settings, with all that takes the list of rules to tell.
pub fn load_settings(from_application: &[(String, String)]) -> Loaded {
    let (mut loaded, known) = (settings::load(from_application), KnownIds::default());
    for (origin, text) in loaded.muted_as_written() {
        if let IdMeaning::Mistake(help) = known.meaning(&text) {
            let cause = format!("{origin}: {} is no rule of Viewfinder's, and mutes nothing", quoted(&text));
            add_problem(&mut loaded.problems, || Problem { cause, help });
        }
    }
    let suppressions = &loaded.settings.suppressions;
    known.check_suppressions(suppressions, &mut loaded.problems);
    if !loaded.is_set_by_variable("creation_sites") && known.need_kept_stacks(suppressions) {
        loaded.settings.creation_sites = true;
    }
    loaded
}
