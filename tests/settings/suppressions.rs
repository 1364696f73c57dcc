//! The text of a suppressions file, and what it does to the fail action.

use VkLayer_viewfinder::settings::{Problem, Suppressions};
use tempfile::NamedTempFile;

use crate::application::*;
use crate::support::probes::{BLOCKED, NOT_CUBE, faulty_view};

const CLEAN: &str = "01003:gfx::Pool::make\n*:module:libgröße.so*\nVUID-VkImage*:object:shadow map#2\n";

fn parse(bytes: impl AsRef<[u8]>) -> (Suppressions, Vec<Problem>) {
    let mut problems = Vec::new();
    (Suppressions::parse("known.supp".as_ref(), bytes.as_ref(), &mut problems), problems)
}

#[track_caller]
fn names(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let (parsed, problems) = parse(bytes);
    assert!(problems.is_empty(), "{problems:#?}");
    parsed.entries.into_iter().map(|entry| entry.name.0).collect()
}

#[test]
fn every_way_of_saving_and_typing_it_reads_alike() {
    let expected = ["gfx::Pool::make", "libgröße.so*", "shadow map#2"];
    for (old, new) in [
        ("\n", "\r\n"),
        ("\n", "  # why: because\n\n#1 more\n\t"),
        ("01003:", "\u{feff}1003 : "),
        ("module:", " Module:\u{a0}"),
        ("shadow map#2", "“shadow map#2”"),
        ("01003:gfx::Pool::make", "\"01003:gfx::Pool::make\""),
    ] {
        let text = CLEAN.replace(old, new);
        assert_eq!(names(&text), expected, "{text}");
        assert_eq!(names(Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))), expected, "{text}");
    }
}

#[test]
fn a_bad_line_is_named_and_the_others_hold() {
    for (line, help) in [
        ("load_sky", "write RULE:NAME"),
        ("01003 gfx::load", "write RULE:NAME"),
        ("01003", "say where"),
        ("leak:load_sky", "start with one rule"),
        ("01003,02275:load_sky", "start with one rule"),
        ("01003:", "name a function"),
        ("01003:file:", "name a function"),
        ("01003:fun:load_sky", "the kinds of name are"),
        ("01003:^load_sky$", "leave out ^ and $"),
        ("01003:src/sky.c:80", "name a function or a file, without a line number"),
        ("01003:load_sky (src/sky.c:80)", "name a function or a file, without a line number"),
        ("01003:object:cascade #2", "put a name with a # in quotes"),
        ("01003:gr\u{fffd}e", "save the file as UTF-8"),
    ] {
        let (parsed, problems) = parse(format!("{CLEAN}\n{line}\n"));
        let [problem] = &problems[..] else { panic!("{line}: {problems:#?}") };
        assert!(problem.cause.starts_with("known.supp, line 5: ") && problem.help.starts_with(help), "{problem:?}");
        assert_eq!(parsed, parse(CLEAN).0);
    }
}

#[test]
fn a_file_with_a_merge_conflict_suppresses_nothing() {
    let (parsed, problems) = parse(format!("{CLEAN}<<<<<<< HEAD\n*:a\n=======\n*:b\n>>>>>>> topic\n"));
    let [problem] = &problems[..] else { panic!("{problems:#?}") };
    assert!(problem.cause.contains("line 4: the file has a merge conflict") && parsed.entries.is_empty());
}

#[test]
fn a_suppressed_call_is_not_failed_even_past_the_limit() {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, "01003:object:theirs").unwrap();
    let settings =
        [("suppressions", file.path().to_str().unwrap()), ("debug_action", "fail"), ("duplicate_message_limit", "1")];
    crate::support::child::in_child(&[NO_LIMIT_VARIABLE], || {
        let rig = with(heard().blocking(true), &settings).build();
        let [ours, theirs] = [(); 2].map(|()| faulty_view(&rig));
        rig.name(theirs.image, "theirs");
        rig.expect(&[NOT_CUBE], || {
            for _ in 0..3 {
                assert_eq!([rig.try_view(&theirs), rig.try_view(&ours)], [Ok(()), BLOCKED]);
            }
        });
    });
}
