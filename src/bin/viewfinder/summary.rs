//! What `viewfinder run` says at the end.

use VkLayer_viewfinder::model::{count, inert};
use VkLayer_viewfinder::report::text::{Style, severity_color};
use VkLayer_viewfinder::system::Output;

use crate::checked;
use crate::findings::{Group, Journal};
use crate::known;

/// Without what the baseline knows.
fn total<'a>(groups: impl IntoIterator<Item = &'a Group>) -> u64 {
    groups.into_iter().map(Group::new_count).sum()
}

/// `sites` are the groups of one rule.
fn rule_lines(sites: &[&Group], style: Style) -> Vec<String> {
    let (first, times) = (sites[0], count(total(sites.iter().copied()), "time"));
    let title = inert(&format!("{}[{}]", first.text("severity"), first.text("id")));
    let mut lines = vec![format!("{}: {times}", style.paint(severity_color(first.is_error()), &title))];
    for group in sites {
        let call = match &group.site {
            Some(site) if group.is_by_creation => format!("created at {site}"),
            Some(site) => format!("{}, called from {site}", inert(group.text("command"))),
            None => inert(group.text("command")),
        };
        lines.push(format!("{:>7} x {call}", group.new_count()));
        let mut callers = known::new_caller_lines(group);
        if callers.is_empty() {
            callers.extend(group.other_headline().map(|headline| format!("first from {headline}")));
        }
        lines.extend(callers.iter().chain(&group.sightings.lines()).map(|line| format!("          {line}")));
        lines.push(format!("          {}", inert(group.text("message"))));
        lines.push(format!("          help: {}", inert(group.text("help"))));
    }
    lines
}

fn verdict(journal: &Journal, new: &[&Group]) -> String {
    let errors = total(new.iter().copied().filter(|group| group.is_error()));
    let warnings = total(new.iter().copied()) - errors;
    let known: u64 = journal.groups.iter().map(|group| group.known_count).sum();
    let found = match new.len() {
        0 if known > 0 => "no new findings".into(),
        0 => "no findings".into(),
        sites => format!(
            "{} and {} at {}",
            count(errors, "error"),
            count(warnings, "warning"),
            count(sites as u64, "call site")
        ),
    };
    let set_aside = [(known, "in the baseline"), (journal.suppressed.total(), "suppressed")];
    let set_aside = set_aside.iter().filter(|(number, _)| *number > 0).map(|(number, how)| format!("{number} {how}"));
    let set_aside = Vec::from_iter(set_aside).join(" and ");
    let besides = if set_aside.is_empty() { set_aside } else { format!(", besides {set_aside}") };
    format!("{found} in {}{besides}", count(journal.instances, "Vulkan instance"))
}

pub fn render(journal: &Journal, has_losses: bool, notes: &[String]) -> String {
    let style = Style { color: Output::Stderr.takes_color(), ..Style::default() };
    let new: Vec<_> = journal.groups.iter().filter(|group| group.is_new()).collect();
    let mut lines = Vec::new();
    if !new.is_empty() {
        lines.push(format!("\n{}", style.paint("1", "viewfinder: summary by rule and call site")));
    }
    lines.extend(new.chunk_by(|a, b| a.text("id") == b.text("id")).flat_map(|sites| rule_lines(sites, style)));
    lines.extend(checked::lines(journal).iter().map(|line| format!("viewfinder: {line}")));
    lines.extend(journal.suppressed.lines());
    // "No findings" would read as a pass.
    let doubt = if has_losses { Some("this summary may be incomplete".into()) } else { checked::why_nothing(journal) };
    let found = (doubt.is_none() || !new.is_empty()).then(|| verdict(journal, &new));
    lines.extend(found.iter().chain(&doubt).map(|line| style.paint("1", &format!("viewfinder: {line}"))));
    lines.extend(notes.iter().map(|note| format!("viewfinder: {note}")));
    lines.join("\n") + "\n"
}
