//! The list of rules, derived from their definitions.

use std::fmt::Display;

pub use super::notices::notices;
use super::sink::{ANY_COMMAND, Ids, full_id};
use super::{
    attachment, bind, bound_set, call, chain, conversion, dedicated, descriptor, image, layout, pending, portability,
    query, render_targets, rendering, sampler, sampling, shader, stale, subresource_range, swapchain, swizzle,
    transfer, view,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    Checked,
    /// Breaking it is reported under other ids, such as this one.
    Through(&'static str),
    /// With the reason that no layer can check it.
    Unchecked(&'static str),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub id: String,
    pub means: String,
    pub why: &'static str,
    pub fix: String,
    pub coverage: Coverage,
}

/// Every rule in scope, ordered by id.
pub fn all() -> Vec<Rule> {
    defined().into_iter().filter(|rule| !rule.id.contains(ANY_COMMAND)).collect()
}

/// The further ids that a rule has where it holds for many commands: for each draw, or for each call on a device.
pub fn of_other_commands(draws: &[&str], on_a_device: &[&str]) -> Vec<Rule> {
    let (patterns, listed): (Vec<_>, Vec<_>) = defined().into_iter().partition(|rule| rule.id.contains(ANY_COMMAND));
    let for_each_command = |rule: Rule| {
        let commands = if rule.id.ends_with("-device-parameter") { on_a_device } else { draws };
        commands.iter().map(move |command| Rule { id: rule.id.replace(ANY_COMMAND, command), ..rule.clone() })
    };
    patterns.into_iter().flat_map(for_each_command).filter(|rule| listed.iter().all(|own| own.id != rule.id)).collect()
}

fn defined() -> Vec<Rule> {
    let mut rules = Vec::new();
    for list in [
        attachment::catalog,
        bind::catalog,
        dedicated::catalog,
        bound_set::catalog,
        descriptor::catalog,
        query::catalog,
        swapchain::catalog,
        pending::catalog,
        render_targets::catalog,
        rendering::catalog,
        sampler::catalog,
        sampling::catalog,
        shader::catalog,
        stale::catalog,
        call::catalog,
        chain::catalog,
        conversion::catalog,
        image::catalog,
        layout::catalog,
        subresource_range::catalog,
        swizzle::catalog,
        transfer::catalog,
        view::catalog,
    ] {
        list(&mut rules);
    }
    rules.sort_by(|a, b| a.id.cmp(&b.id));
    // A rule that is broken in two ways is checked in two places.
    rules.dedup_by(|a, b| a.id == b.id);
    rules
}

/// The rules that an image is in the layout which a command names.
pub fn of_current_layouts() -> Vec<Rule> {
    let mut rules = Vec::new();
    layout::current_catalog(&mut rules);
    rules.retain(|rule| rule.coverage == Coverage::Checked && !rule.id.contains(ANY_COMMAND));
    rules
}

/// The warnings of our own.
pub fn warnings() -> Vec<Rule> {
    let mut rules = Vec::new();
    portability::catalog(&mut rules);
    rules
}

/// What a rule's definition says, with `{names}` still to be filled in.
pub(super) struct Text {
    means: &'static str,
    fix: &'static str,
    coverage: Coverage,
}

impl Text {
    pub const fn checked(means: &'static str, fix: &'static str) -> Self {
        Self { means, fix, coverage: Coverage::Checked }
    }

    pub const fn through(means: &'static str, other: &'static str) -> Self {
        Self { means, fix: "follow the help of the finding that it is reported as", coverage: Coverage::Through(other) }
    }

    pub const fn unchecked(means: &'static str, fix: &'static str, reason: &'static str) -> Self {
        Self { means, fix, coverage: Coverage::Unchecked(reason) }
    }

    pub fn list(&self, rules: &mut Vec<Rule>, ids: Ids, why: &'static str, columns: &[(&str, &dyn Display)]) {
        let (means, fix, coverage) = (fill(self.means, columns), fill(self.fix, columns), self.coverage);
        let rule = |id: &&str| Rule { id: full_id(id), means: means.clone(), why, fix: fix.clone(), coverage };
        rules.extend(ids.iter().map(rule));
    }
}

/// Puts in a table row's values, and shows as `<name>` those that only a call has.
fn fill(template: &str, columns: &[(&str, &dyn Display)]) -> String {
    let mut pieces = template.split('{');
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |text, piece| {
        let (placeholder, rest) = piece.split_once('}').unwrap_or((piece, ""));
        let name = placeholder.split(':').next().unwrap_or_default();
        match columns.iter().find(|column| column.0 == name) {
            Some((_, value)) if placeholder.ends_with('#') => format!("{text}{value:#}{rest}"),
            Some((_, value)) => format!("{text}{value}{rest}"),
            None => format!("{text}<{}>{rest}", name.replace('_', " ")),
        }
    })
}
