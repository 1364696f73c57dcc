//! Whether the output that a page shows is the output that a command gave.

/// As a line it stands for any lines, and within a line for any text.
const GAP: &str = "...";

/// Handles, addresses and offsets into a module differ from run to run. An id number, of at most eight digits, does not.
fn without_addresses(line: &str) -> String {
    let mut parts = line.split("0x");
    let mut blanked = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let rest = part.trim_start_matches(|letter: char| letter.is_ascii_hexdigit());
        let varies = part.len() - rest.len() > 8 || blanked.ends_with('+') || blanked.ends_with("\"offset\":\"");
        blanked += "0x";
        blanked += if varies { rest } else { part };
    }
    blanked
}

fn text_fits(shown: &str, real: &str) -> bool {
    let Some((start, rest)) = shown.split_once(GAP) else { return shown == real };
    real.strip_prefix(start)
        .is_some_and(|real| (0..=real.len()).filter_map(|at| real.get(at..)).any(|tail| text_fits(rest, tail)))
}

fn line_fits(shown: &str, real: &str) -> bool {
    text_fits(without_addresses(shown).trim_end(), without_addresses(real).trim_end())
}

pub fn fits(shown: &[String], real: &[String]) -> bool {
    match shown.split_first() {
        None => real.iter().all(String::is_empty),
        Some((first, rest)) if first.trim() == GAP => (0..=real.len()).any(|at| fits(rest, &real[at..])),
        Some((first, rest)) => real.first().is_some_and(|line| line_fits(first, line)) && fits(rest, &real[1..]),
    }
}

/// All of `real`, but with the lines of `shown` that still hold, so that their handles and gaps stay.
pub fn rewritten(shown: &[String], real: &[String]) -> Vec<String> {
    let kept = |line: &String| shown.iter().find(|old| old.trim() != GAP && line_fits(old, line));
    let end = real.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1);
    real[..end].iter().map(|line| kept(line).unwrap_or(line).clone()).collect()
}

#[test]
fn only_addresses_and_gaps_may_differ() {
    let lines = |text: &str| text.lines().map(String::from).collect::<Vec<_>>();
    let real = lines("image 0x55d0c0a1f2e0 at app+0x12f4\nid 0x13c91c20\n2 errors");
    for shown in ["image 0x7f0000000010 at app+0x99\n...", "...\n2 errors", "image ... at app...\n...\n2 errors\n..."] {
        assert!(fits(&lines(shown), &real), "{shown}");
    }
    for shown in ["", "...\n3 errors", "...\nid 0x13c91c21\n...", "image ...\n2 errors", "...\n2 errors\nmore"] {
        assert!(!fits(&lines(shown), &real), "{shown}");
    }
    assert_eq!(rewritten(&lines("image ...\n...\n3 errors"), &real), lines("image ...\nid 0x13c91c20\n2 errors"));
}
