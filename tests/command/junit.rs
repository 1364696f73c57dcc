//! `--junit`, read back with an XML parser.

use crate::user::{APP, CUBE, SRGB, User, line_of};

#[derive(Debug)]
struct Case {
    name: String,
    /// The element inside it, or "passed".
    outcome: String,
    message: String,
    text: String,
}

/// The cases of the file `out`, whose totals must agree with them. The first stands for the run.
fn cases(user: &User) -> Vec<Case> {
    let xml = user.read("out");
    let document = roxmltree::Document::parse(&xml).unwrap_or_else(|error| panic!("{error}\n{xml}"));
    let all = |tag| document.descendants().filter(move |node| node.has_tag_name(tag));
    let suite = all("testsuite").next().unwrap();
    for (total, tag) in [("tests", "testcase"), ("failures", "failure"), ("errors", "error"), ("skipped", "skipped")] {
        assert_eq!(suite.attribute(total), Some(&*all(tag).count().to_string()), "{xml}");
    }
    assert_eq!(document.root_element().attribute("failures"), suite.attribute("failures"));
    let read = |case: roxmltree::Node| {
        let inside = case.first_element_child();
        Case {
            name: case.attribute("name").unwrap().into(),
            outcome: inside.map_or("passed", |inside| inside.tag_name().name()).into(),
            message: inside.and_then(|inside| inside.attribute("message")).unwrap_or_default().into(),
            text: inside.and_then(|inside| inside.text()).unwrap_or_default().into(),
        }
    };
    all("testcase").map(read).collect()
}

fn outcomes(cases: &[Case]) -> Vec<&str> {
    cases.iter().map(|case| &*case.outcome).collect()
}

#[test]
fn a_new_error_fails_a_known_one_is_skipped_and_a_warning_passes() {
    let user = User::with_app();
    user.sh("viewfinder run --write-baseline known -- ./app srgb").exits(0);
    user.sh("VK_VIEWFINDER_DEBUG_ACTION=perhaps viewfinder run --baseline known --junit out -- ./app cube cube srgb")
        .exits(1);
    let cases = cases(&user);
    assert_eq!(outcomes(&cases), ["passed", "system-out", "failure", "skipped"]);
    assert_eq!(cases[2].name, format!("{CUBE} in make_cube (app.c:{})", line_of(APP, "at:cube")));
    for part in ["\n  from main (app.c:", "\nimage was created at ", "\nseen 2 times", "\nhelp: add "] {
        assert!(cases[2].text.contains(part), "{part}: {cases:?}");
    }
    assert!(cases[3].name.starts_with(SRGB) && cases[3].message.starts_with("in the baseline: "), "{cases:?}");
}

#[test]
fn only_a_run_that_was_checked_to_its_end_passes() {
    let user = User::with_app();
    for (arguments, status, why) in [
        ("-- ./app fail", 3, "the program failed"),
        ("-- ./absent", 3, "could not be started"),
        ("-- true", 4, "nothing was checked"),
        ("--json /dev/full -- ./app cube", 2, "cannot write /dev/full"),
        ("--fail-fast -- ./app cube sh 'sleep 60'", 1, "--fail-fast stopped the run"),
        ("--baseline absent -- ./app", 2, "did not finish"),
    ] {
        user.write("out", "an earlier report");
        user.sh(&format!("viewfinder run --junit out {arguments}")).exits(status);
        let run = &cases(&user)[0];
        assert!(run.outcome == "failure" && run.message.contains(why), "{arguments}: {run:?}");
    }
    user.sh("viewfinder run --junit out -- ./app").exits(0);
    assert_eq!(outcomes(&cases(&user)), ["passed"]);
}

#[test]
fn a_suite_that_skips_everything_fails_even_without_strict() {
    let user = crate::checked::user();
    user.sh("viewfinder run --junit out -- ./suite device").exits(0);
    let run = &cases(&user)[0];
    assert!(run.outcome == "failure" && run.message.starts_with("nothing was checked"), "{run:?}");
}

#[test]
fn each_report_names_the_program_and_its_test() {
    let user = User::with_app();
    let run = "GITHUB_ACTIONS=true NEXTEST_TEST_NAME=sky::day viewfinder run --junit out --sarif sarif -- ./app cube";
    user.sh(run).exits(1).says("%0Ain app (sky::day)%0A");
    assert!(cases(&user)[1].text.contains("\nin app (sky::day)\n"), "{}", user.read("out"));
    assert!(user.read("sarif").contains(r"\nin app (sky::day)\n"), "{}", user.read("sarif"));
}

#[test]
fn a_run_that_is_killed_leaves_a_failed_report() {
    let user = User::new();
    user.sh("viewfinder run --junit out -- sh -c 'kill -KILL $PPID'; exit $?").exits(137);
    assert_eq!(outcomes(&cases(&user)), ["failure"]);
}

#[test]
fn a_stream_gets_one_document_and_a_file_serves_one_purpose() {
    let user = User::new();
    user.sh("viewfinder run --junit /dev/stdout -- true > out").exits(4);
    assert_eq!(outcomes(&cases(&user)), ["failure"]);
    for other in ["--json", "--sarif", "--baseline", "--write-baseline"] {
        user.sh(&format!("viewfinder run --junit out {other} ./out -- true")).exits(2).says("two purposes");
    }
}

#[test]
fn names_stay_text_even_where_xml_forbids_their_characters() {
    let user = User::with_app();
    user.write("name", b"]]></failure><a b=\"&amp;'\x01\x1b\r\n\xef\xbf\xbe\xef\xbf\xbf\xed\xa0\x80\xc3\xa9");
    user.sh("VK_VIEWFINDER_DEBUG_ACTION=fail viewfinder run --junit out -- ./app name \"$(cat name)\"").exits(1);
    let shown = "]]></failure><a b=\"&amp;'\\u{1}\\u{1b}\\r\\n\\u{fffe}\\u{ffff}\u{fffd}\u{fffd}\u{fffd}\u{e9}";
    let cases = cases(&user);
    assert!(cases[1].text.contains(shown), "{cases:?}");
}

#[test]
fn no_two_cases_share_a_name() {
    let user = User::new();
    user.write("app.c", APP);
    // Without debug information, a site shows only the last part of its module's path.
    user.sh("cc -s app.c -o app -lvulkan -ldl && mkdir other && cp app other").exits(0);
    user.sh("viewfinder run --junit out -- sh -c './app cube; other/app cube'").exits(1);
    let cases = cases(&user);
    assert_eq!(cases[2].name, format!("{} #2", cases[1].name));
}
