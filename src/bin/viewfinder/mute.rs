//! `viewfinder run --mute`.

use std::process::Command;

use VkLayer_viewfinder::registry::ids::{self, IdPattern};
use VkLayer_viewfinder::rules::catalog;
use VkLayer_viewfinder::settings::{MUTE_VARIABLE, quoted};
use VkLayer_viewfinder::{IdMeaning, KnownIds};

use crate::findings::Group;
use crate::{Outcome, launch};

pub struct Muted<'a>(Vec<&'a str>);

impl<'a> Muted<'a> {
    /// Unlike `message_id_filter`, the flag is not shared with the Khronos layer, so an id that is not ours is a mistake.
    pub fn new(given: &'a [String]) -> Outcome<Self> {
        let known = KnownIds::default();
        let checked = |id: &'a str| {
            let help = match known.meaning(id) {
                IdMeaning::Ours => return Ok(id),
                IdMeaning::Mistake(help) => help,
                IdMeaning::NotOurs => format!(
                    "{}`viewfinder rules` lists them; the Khronos layer's rules are muted in its own message_id_filter",
                    with_similar_digits(id).map(|meant| format!("did you mean {meant}? ")).unwrap_or_default()
                ),
            };
            Err(format!("--mute {} is no rule of Viewfinder's\n  help: {help}", quoted(id)))
        };
        given.iter().map(|id| checked(id.trim())).collect::<Outcome<_>>().map(Self)
    }

    /// A variable of its own leaves each process the filter that it would have had.
    pub fn pass_to(&self, command: &mut Command) {
        if !self.0.is_empty() {
            launch::prepend(command, MUTE_VARIABLE, self.0.join(",").as_ref());
        }
    }

    /// An older layer, which names no program either, does not read the variable.
    pub fn hides(&self, group: &Group) -> bool {
        let mut patterns = self.0.iter().filter_map(|id| IdPattern::parse(id));
        group.sightings.runners.is_empty() && patterns.any(|pattern| pattern.matches(group.text("id")))
    }
}

/// A rule whose five digits are one slip from those given alone. Swapped digits are likelier than a wrong one.
fn with_similar_digits(id: &str) -> Option<String> {
    let written = ids::digits(id).filter(|&digits| digits == id)?;
    let close = catalog::all().into_iter().filter_map(|rule| {
        let own = ids::digits(&rule.id).filter(|own| strsim::osa_distance(own, written) == 1)?;
        Some((std::cmp::Reverse(strsim::levenshtein(own, written)), rule.id))
    });
    close.min().map(|(_, id)| id)
}
