//! A wrong layout that is found at the submit, and the two earlier lines that it names.

use serde_json::{Value, json};

use crate::environment::OUR_LAYER;
use crate::user::{User, line_of};

const SOURCE: &str = include_str!("layouts.c");

fn user() -> User {
    let user = User::new();
    user.write("app.c", SOURCE);
    user.sh("cc -g app.c -o app -lvulkan").exits(0);
    user
}

fn line(mark: &str) -> usize {
    line_of(SOURCE, &format!("// at:{mark}"))
}

fn at(function: &str, mark: &str) -> String {
    format!("{function} (app.c:{})", line(mark))
}

#[test]
fn default_settings_name_the_use_the_barrier_and_the_submit() {
    let (clear, submit) = (at("clear", "clear"), at("run", "submit"));
    user()
        .sh(&format!("VK_LAYER_PATH=$BOTH VK_INSTANCE_LAYERS={OUR_LAYER} ./app"))
        .says(&format!("--> vkCmdClearColorImage, recorded at {clear}, submitted at {submit}\n"))
        .says(&format!("VK_IMAGE_LAYOUT_GENERAL, since the barrier at {}\n   =", at("prepare", "barrier")))
        .omits("recorded from");
}

#[test]
fn run_has_both_stacks_and_counts_the_finding_where_the_use_was_recorded() {
    let (user, record, next) = (user(), at("run", "record"), "\n        ");
    user.sh("viewfinder run --json json --sarif sarif -- ./app")
        .exits(1)
        .says(&format!("recorded from {record}{next}recorded from {}", at("main", "second")))
        .says(&format!("{}{next}from {record}{next}from {}", at("prepare", "barrier"), at("main", "first")))
        .says(&format!("1 x vkCmdClearColorImage, called from {}", at("clear", "clear")));

    let finding = &user.findings("json")[0];
    let related = finding["related"].as_array().unwrap().iter().map(|one| json!([one["event"], one["site"]["line"]]));
    assert_eq!(finding["site"]["line"], line("clear"));
    assert_eq!(
        Value::from_iter(related),
        json!([["since the barrier", line("barrier")], ["submitted", line("submit")]])
    );

    let result = &user.sarif("sarif")["runs"][0]["results"][0];
    let first_line = |list: &str| &result[list][0]["physicalLocation"]["region"]["startLine"];
    assert_eq!([first_line("locations"), first_line("relatedLocations")], [line("clear"), line("barrier")]);
}

#[test]
fn a_baseline_tells_two_uses_apart_that_one_line_submits() {
    let user = user();
    user.sh("viewfinder run --write-baseline known -- ./app").exits(0);
    user.sh("viewfinder run --baseline known -- ./app").exits(0);
    user.sh("viewfinder run --baseline known -- ./app elsewhere").exits(1).says(&at("clear_elsewhere", "elsewhere"));
    assert!(user.read("known").contains(r#""stack":["clear (app.c)","...","run (app.c)","main (app.c)"]"#));
    user.sh("VK_VIEWFINDER_CREATION_SITES=false viewfinder run --baseline known -- ./app").exits(0);
}
