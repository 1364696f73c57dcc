//! Holds the ids that people write in settings against those that findings can have.

use std::cell::LazyCell;

use super::rules_of_other_commands;
use crate::registry::ids::{self, IdPattern};
use crate::rules::catalog;
use crate::settings::{self, Loaded, Problem};

/// How the ids of the Khronos layer begin, besides VUIDs.
const KHRONOS_STARTS: [&str; 7] =
    ["unassigned-", "sync-", "bestpractices-", "warning-", "undefined-", "validation-", "gpu-"];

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

    /// `written` is in lower case, and none of ours.
    fn mistake_in(&self, written: &str) -> Option<String> {
        let slips = self.0.iter().filter_map(|id| Some((slips_between(written, &id.to_ascii_lowercase())?, id)));
        if let Some((_, meant)) = slips.min() {
            return Some(format!("did you mean {meant}?"));
        }
        let end = written.rsplit('-').next().unwrap_or_default();
        let is_vuid = written.starts_with("vuid-")
            && written.matches('-').count() >= 2
            && (ids::digits(written).is_some() || end.starts_with(char::is_alphabetic));
        let is_id = is_vuid || KHRONOS_STARTS.iter().any(|start| written.starts_with(start));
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

/// The settings, with a problem for each id in them that is a mistake.
pub fn load_settings(from_application: &[(String, String)]) -> Loaded {
    let (mut loaded, known) = (settings::load(from_application), KnownIds::default());
    for (origin, text) in loaded.muted_as_written() {
        if let IdMeaning::Mistake(help) = known.meaning(&text) {
            let cause = format!("{origin}: {} is no rule of Viewfinder's, and mutes nothing", settings::quoted(&text));
            loaded.complain(Problem { cause, help });
        }
    }
    loaded
}
