//! `--baseline` and `--write-baseline`.

use crate::user::{APP, CUBE, LEAK, SRGB, User, line_of};

/// Users have committed such files, so this one must always open as it is.
const VERSION_1: &str = include_str!("baseline-v1.json");

#[test]
fn an_entry_survives_new_handles_shifted_lines_and_a_moved_checkout() {
    let user = User::with_app();
    user.sh("viewfinder run --write-baseline known -- ./app cubes leak").exits(0);
    user.write("moved/app.c", "\n".repeat(100) + APP);
    user.sh("cd moved && cc -g -O1 app.c -o renamed -lvulkan -ldl").exits(0);
    user.sh("cd moved && viewfinder run --baseline ../known -- ./renamed leak leak cubes cubes")
        .exits(0)
        .says("no new findings in 1 Vulkan instance, besides 6 in the baseline");
}

#[test]
fn a_new_rule_or_site_fails() {
    let user = User::with_app();
    user.sh("viewfinder run --write-baseline known -- ./app cube leak").exits(0);
    for (steps, id, mark) in
        [("cube srgb", SRGB, "at:srgb"), ("cubes", CUBE, "at:second"), ("leak other-leak", LEAK, "at:other")]
    {
        let ran =
            user.sh(&format!("viewfinder run --baseline known --json json --sarif sarif -- ./app {steps}")).exits(1);
        let summary = ran.stderr.split_once("summary by rule").unwrap().1;
        assert!(summary.contains(id) && summary.contains(&format!("app.c:{}", line_of(APP, mark))), "{summary}");
        assert!(summary.contains("1 error and 0 warnings at 1 call site"), "{summary}");
        assert_eq!(user.findings("json").iter().filter(|finding| finding["in_baseline"] == true).count(), 1);
        assert_eq!(user.read("sarif").matches(r#""baselineState":"new""#).count(), 1);
    }
}

#[test]
fn version_1_opens_also_as_windows_saves_it() {
    let user = User::with_app();
    for text in [VERSION_1.into(), format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"))] {
        user.write("known", text);
        user.sh("viewfinder run --baseline known -- ./app cubes")
            .exits(0)
            .says("did not meet 1 of the baseline's sites");
    }
}

#[test]
fn a_bad_file_is_named_and_kept() {
    let user = User::new();
    let cases: [(&[u8], &str); 6] = [
        (b"<<<<<<< HEAD", "it is not JSON"),
        (&VERSION_1.as_bytes()[..60], "it is not JSON"),
        (b"\xff\xfe{\0", "it is UTF-16"),
        (b"[]", "it is not a baseline"),
        (br#"{"format_version":2,"findings":[]}"#, "needs a newer viewfinder"),
        (br#"{"format_version":1,"findings":[{"id":3}]}"#, "finding 1 needs a text \"id\""),
    ];
    for (bytes, why) in cases {
        user.write("known", bytes);
        for option in ["--baseline", "--write-baseline"] {
            user.sh(&format!("viewfinder run {option} known --json out -- touch started"))
                .exits(2)
                .says("known: ")
                .says(why);
        }
        assert_eq!(std::fs::read(user.path("known")).unwrap(), bytes);
    }
    user.sh(": > known; viewfinder run --baseline known -- touch started").exits(2).says("it is empty");
    user.sh("viewfinder run --baseline missing -- touch started").exits(2).says("--write-baseline makes one");
    assert_eq!(user.sh("ls").stdout, "known\n");
}

#[test]
fn only_a_complete_run_replaces_a_baseline() {
    let user = User::with_app();
    user.write("known", VERSION_1);
    user.sh("viewfinder run --write-baseline known -- ./app kill").exits(3).says("was not written");
    user.sh("viewfinder run --write-baseline known -- true").exits(4).says("was not written");
    user.sh("viewfinder run --baseline known --json known -- true").exits(2).says("two purposes");
    assert_eq!(user.read("known"), VERSION_1);
    user.sh("viewfinder run --baseline known --write-baseline known -- ./app srgb").exits(0);
    assert!(user.read("known").contains(SRGB) && !user.read("known").contains(CUBE));
}
