//! What `run` does with baselines: reads them, marks the findings that they know, and makes the next one.

use std::fs;
use std::path::Path;

use VkLayer_viewfinder::model::{count, inert};
use VkLayer_viewfinder::settings::text_file;

use crate::baseline::{Baseline, Call, Entry, Frame};
use crate::callers::{MOST_CALLERS, place};
use crate::findings::Group;
use crate::{Outcome, shown};

/// A run of a few tests misses most of a baseline.
const UNMET_SHOWN: usize = 20;

fn help(bytes: &[u8], usual: &'static str) -> &'static str {
    let has_conflict = text_file::conflict_line(&text_file::decode(bytes)).is_some();
    if has_conflict {
        "keep the entries of both sides, with commas between, remove the markers, and rewrite it with --write-baseline"
    } else {
        usual
    }
}

pub fn read(path: &Path) -> Outcome<Baseline> {
    let bytes = fs::read(path);
    bytes.as_deref().map_err(|error| error.to_string()).and_then(Baseline::parse).map_err(|why| {
        let help = match bytes.unwrap_or_default() {
            bytes if bytes.is_empty() => "--write-baseline makes one",
            bytes => help(&bytes, "correct the file, or remove it and make another with --write-baseline"),
        };
        format!("cannot use the baseline {}: {why}\n  help: {help}", shown(path))
    })
}

/// The baseline that writing to `path` would replace. A slip of the hand or an older command must not cost the user a file.
pub fn read_replaced(path: &Path) -> Outcome<Option<Baseline>> {
    let old = path.is_file().then(|| fs::read(path).ok()).flatten();
    let parse = |old: Vec<u8>| {
        Baseline::parse(&old).map_err(|why| {
            let help = help(&old, "name another file, or remove this one");
            format!("will not replace {}: {why}\n  help: {help}", shown(path))
        })
    };
    old.filter(|old| !text_file::decode(old).trim().is_empty()).map(parse).transpose()
}

fn calls(groups: &[Group]) -> Vec<Call> {
    groups.iter().flat_map(|group| &group.callers.list).map(|caller| caller.call.clone()).collect()
}

/// A group as format version 1 sees it.
fn site_call(group: &Group) -> Call {
    let key = group.key();
    let stack = vec![Frame { function: key.function, file: key.file, follows_gap: false }];
    Call { id: key.id, command: key.command, stack, places: group.site.iter().map(place).collect() }
}

/// The entries that know each caller of each group in turn, and how many calls of each entry were not met.
fn claims(baseline: &Baseline, groups: &[Group]) -> (Vec<Vec<usize>>, Vec<usize>) {
    if !baseline.is_by_site {
        let claims = baseline.claims(&calls(groups));
        return (claims.entries_of, claims.unmet);
    }
    let claims = baseline.claims(&Vec::from_iter(groups.iter().map(site_call)));
    let for_callers =
        groups.iter().zip(claims.entries_of).flat_map(|(group, entries)| vec![entries; group.callers.list.len()]);
    (for_callers.collect(), claims.unmet)
}

/// Marks what the baseline knows. Returns a note on its entries that were not met, if there are any.
pub fn judge(baseline: &Baseline, groups: &mut [Group]) -> Option<String> {
    let (entries_of, unmet) = claims(baseline, groups);
    let mut entries_of = entries_of.into_iter();
    for group in groups {
        group
            .callers
            .list
            .iter_mut()
            .for_each(|caller| caller.is_known = entries_of.next().is_some_and(|all| !all.is_empty()));
        let known = group.callers.list.iter().filter(|caller| caller.is_known).map(|caller| caller.count).sum();
        group.set_known(if baseline.is_by_site && known > 0 { group.count } else { known });
    }
    unmet_note(baseline, &unmet, "--write-baseline drops them", UNMET_SHOWN)
}

/// The baseline of these findings, with what people added to the one that it replaces or else to the one that was read.
pub fn rewrite(
    replaced: Option<&Baseline>,
    read: Option<&Baseline>,
    groups: &[Group],
    notes: &mut Vec<String>,
) -> Baseline {
    let mut earlier = Vec::new();
    if let Some(replaced) = replaced {
        let (entries_of, unmet) = claims(replaced, groups);
        notes.extend(
            replaced.is_by_site.then(|| "it is now in format version 2, which also tells callers apart".into()),
        );
        // All of them, since this is the last that is seen of their reasons.
        notes.extend(unmet_note(replaced, &unmet, "they are dropped", usize::MAX));
        earlier.push((replaced, entries_of));
    }
    earlier.extend(read.map(|read| (read, claims(read, groups).0)));
    Baseline::of(&calls(groups), &earlier)
}

fn unmet_note(baseline: &Baseline, unmet: &[usize], consequence: &str, most: usize) -> Option<String> {
    let total = Some(unmet.iter().sum::<usize>()).filter(|&total| total > 0)?;
    let mut lines = vec![format!("this run did not meet {total} of the baseline's sites; {consequence}:")];
    let entries = Vec::from_iter(baseline.entries.iter().zip(unmet).filter(|(_, unmet)| **unmet > 0));
    lines.extend(entries.iter().take(most).flat_map(|&(entry, &unmet)| entry_lines(entry, unmet)));
    lines.extend((entries.len() > most).then(|| format!("  and {} more", entries.len() - most)));
    Some(Vec::from_iter(lines.iter().map(|line| inert(line))).join("\n"))
}

fn entry_lines(Entry { id, command, stack, lines, notes }: &Entry, unmet: usize) -> Vec<String> {
    let part =
        if unmet < lines.len() { format!(", {unmet} of {}", count(lines.len() as u64, "site")) } else { "".into() };
    let frames = Vec::from_iter(stack.iter().map(Frame::to_string)).join(" from ");
    let reason = notes
        .get("reason")
        .filter(|reason| !reason.is_null() && *reason != "")
        .map(|reason| reason.as_str().map_or_else(|| reason.to_string(), String::from));
    let details = [Some(frames), reason.map(|reason| format!("reason: {reason}"))];
    let details = details.into_iter().flatten().filter(|line| !line.is_empty()).map(|line| format!("      {line}"));
    [format!("  {id} in {command}{part}")].into_iter().chain(details).collect()
}

/// For the summary: through which calls a site's findings are new, if there is a baseline.
pub fn new_caller_lines(group: &Group) -> Vec<String> {
    const SHOWN: usize = 5;
    let new = group.callers.list.iter().filter(|caller| group.is_known.is_some() && !caller.is_known);
    let new = Vec::from_iter(new.filter(|caller| caller.sites.len() > 1));
    let mut lines = Vec::new();
    for caller in new.iter().take(SHOWN) {
        let outer = caller.sites.iter().skip_while(|&site| group.is_at(site));
        lines.extend(outer.enumerate().map(|(depth, site)| match depth {
            0 => format!("new caller: {site}"),
            _ => format!("       from {site}"),
        }));
    }
    lines.extend((new.len() > SHOWN).then(|| format!("and {}", count((new.len() - SHOWN) as u64, "more new caller"))));
    if group.is_known.is_some() && group.callers.list.len() == MOST_CALLERS {
        lines.push(format!("a baseline holds at most {MOST_CALLERS} callers of a site; suppress or fix this one"));
    }
    lines
}
