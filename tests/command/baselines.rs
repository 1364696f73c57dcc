//! `--baseline` and `--write-baseline`.

use serde_json::{Value, json};

use crate::stacks::{RUN_ENGINE, with_engine};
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
fn both_versions_open_as_utf_16() {
    let user = User::with_app();
    user.sh("viewfinder run --write-baseline new -- ./app cubes").exits(0);
    for text in [VERSION_1.into(), user.read("new")] {
        let units = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        user.write("known", units.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        user.sh("viewfinder run --baseline known -- ./app cubes").exits(0).says("besides 2 in the baseline");
    }
}

#[test]
fn a_new_caller_of_a_known_helper_is_new_except_to_version_1() {
    let user = with_engine();
    user.sh(&format!("viewfinder run --write-baseline known -- {RUN_ENGINE}")).exits(0);
    user.write("old", include_str!("released/baseline.json"));
    let engine = include_str!("engine.c")
        .replace("load_probe", "load_fog")
        .replace("    make_view(device, info); //", "    make_view(device, info);\n    make_view(device, info); //");
    user.build_plugin("engine", &engine, "-g");
    user.sh(&format!("viewfinder run --baseline old -- {RUN_ENGINE}")).exits(0).says("besides 4 in the baseline");
    user.sh(&format!("viewfinder run --baseline known --json json -- {RUN_ENGINE}"))
        .exits(1)
        .says(&format!("load_fog (engine.c:{})", line_of(&engine, "at:probe")))
        .says(&format!("from plugin (engine.c:{})\n          ", line_of(&engine, "at:leak")))
        .says("2 errors and 0 warnings at 2 call sites in 1 Vulkan instance, besides 2 in the baseline");
    let findings = user.findings("json");
    let counts = findings.iter().map(|one| json!([one["count"], one["new_count"], one["in_baseline"]]));
    assert_eq!(Value::from_iter(counts), json!([[2, 1, false], [2, 1, false]]));
    assert_eq!(findings[0]["stack"][2]["function"], "load_fog");
}

#[test]
fn what_people_add_survives_an_upgrade_and_shifted_lines_and_is_shown_when_its_entry_goes() {
    let user = User::with_app();
    let annotated = VERSION_1
        .replace("[31,null]", r#"[31,null],"reason":"old sky","ticket":[7]"#)
        .replace("[48]", r#"[48],"reason":"freed\u001b at exit""#)
        .replace(r#""findings""#, r#""owner": "rendering", "findings""#);
    user.write("known", annotated);
    user.sh("viewfinder run --write-baseline known -- ./app cubes leak").exits(0).omits("did not meet");
    user.write("app.c", "\n".repeat(100) + APP);
    user.sh("cc -g app.c -o app -lvulkan -ldl").exits(0);
    let gone = format!(
        "{LEAK} in vkDestroyDevice\n      make_valid (app.c) from main (app.c)\n      reason: freed\\u{{1b}} at exit\n"
    );
    user.sh("viewfinder run --baseline known -- ./app cubes").exits(0).says(&gone).omits("old sky");
    user.sh("viewfinder run --write-baseline known -- ./app cubes").exits(0).says("they are dropped").says(&gone);
    let line = |mark| line_of(APP, mark) + 100;
    let entry = json!({
        "id": CUBE, "command": "vkCreateImageView", "stack": ["make_cube (app.c)", "main (app.c)"],
        "lines": [[line("at:cube"), line("make_cube(1)")], [line("at:second"), line("make_cube(1)")]],
        "reason": "old sky", "ticket": [7],
    });
    let written: Value = serde_json::from_str(&user.read("known")).unwrap();
    assert_eq!(written, json!({ "format_version": 2, "owner": "rendering", "findings": [entry] }));
}

#[test]
fn a_call_that_moves_into_another_function_is_new() {
    let user = User::with_app();
    user.sh("viewfinder run --write-baseline known -- ./app cube").exits(0);
    let wrapped = APP
        .replace("make_cube(0)", "wrapper()")
        .replace("int main(", "static void wrapper(void) { make_cube(0); }\nint main(");
    user.write("app.c", wrapped);
    user.sh("cc -g app.c -o app -lvulkan -ldl").exits(0);
    user.sh("viewfinder run --baseline known -- ./app cube").exits(1).says("new caller: wrapper (app.c:");
}

#[test]
fn a_bad_file_is_named_and_kept() {
    let user = User::new();
    let cases: [(&[u8], &str); 7] = [
        (b"{\r\n<<<<<<< HEAD", "it has a merge conflict at line 2\n  help: keep the entries of both sides"),
        (&VERSION_1.as_bytes()[..60], "it is not JSON"),
        (br#"{"format_version":2,"findings":[{"id":"","command":""}]}"#, "finding 1 needs \"stack\""),
        (b"{\n\"reason\": \"gr\xf6\xdfer\"}", "its line 2 is not UTF-8"),
        (b"[]", "it is not a baseline"),
        (br#"{"format_version":3,"findings":[]}"#, "needs a newer viewfinder"),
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
