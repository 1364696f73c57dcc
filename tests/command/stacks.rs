//! The frames around a call: which are shown, which are passed over, and which decide a finding's group.

use serde_json::{Value, json};

use crate::environment::OUR_LAYER;
use crate::user::{APP, User, line_of};

const ENGINE: &str = include_str!("engine.c");
const ALLOCATOR: &str = include_str!("allocator.h");
/// Preloading keeps the library loaded until its leak is found.
pub const RUN_ENGINE: &str = "env LD_PRELOAD=./engine.so ./app plugin ./engine.so";

pub fn with_engine() -> User {
    let user = User::with_app();
    user.write("vk_mem_alloc.h", ALLOCATOR);
    user.build_plugin("engine", ENGINE, "-g");
    user
}

fn at(function: &str, mark: &str) -> String {
    format!("{function} (engine.c:{})", line_of(ENGINE, mark))
}

fn functions(frames: &Value, pointer: &str) -> Vec<String> {
    let name = |frame: &Value| frame.pointer(pointer).unwrap().as_str().unwrap().to_owned();
    frames.as_array().unwrap()[..4].iter().map(name).collect()
}

#[test]
fn a_message_passes_over_vma_and_shows_three_callers_with_inlined_ones() {
    let (user, from) = (with_engine(), "\n        from ");
    let (helper, sky, load) = (at("make_view", "at:helper"), at("load_sky", "at:sky"), at("plugin", "at:load"));
    let host = format!("call_plugin ({}:{})", user.path("app.c").display(), line_of(APP, "dlsym(library"));
    user.sh(&format!("viewfinder run -- {RUN_ENGINE}"))
        .says(&format!("called from {helper}{from}{sky}{from}{load}{from}{host}\n   |"))
        .says(&format!("called from {helper}{from}{}", at("load_probe", "at:probe")))
        .says(&format!("created at {helper}{from}{}", at("plugin", "at:leak")))
        .says(&format!(
            "2 x vkCreateImageView, called from allocate_view (vk_mem_alloc.h:{})",
            line_of(ALLOCATOR, "at:")
        ))
        .says(&format!("first from {helper}"))
        .omits("libc.so");
}

#[test]
fn the_filter_takes_functions_files_and_modules() {
    let user = with_engine();
    for (filter, headline) in [
        ("volk", "allocate_view"),
        ("vma,make_view", "load_sky"),
        ("vma:make_*:load_*", "plugin"),
        ("vma engine.c", "call_plugin"),
        ("engine.so", "call_plugin"),
        ("*", "allocate_view"),
    ] {
        user.sh(&format!("VK_VIEWFINDER_STACK_FILTER='{filter}' viewfinder run --json out -- {RUN_ENGINE}"))
            .says(&format!("--> vkCreateImageView, called from {headline} ("));
        let cube = &user.findings("out")[0];
        let said = json!([cube["headline"]["function"], cube["site"]["function"], cube["count"]]);
        assert_eq!(said, json!([headline, "allocate_view", 2]), "{filter}");
    }
}

#[test]
fn json_and_sarif_have_whole_stacks() {
    let user = with_engine();
    user.sh(&format!("viewfinder run --json json --sarif sarif -- {RUN_ENGINE}")).exits(1);
    let (findings, results) = (user.findings("json"), &user.sarif("sarif")["runs"][0]["results"]);
    let called = ["allocate_view", "make_view", "load_sky", "plugin"];
    let created = ["allocate_view", "make_view", "plugin", "call_plugin"];
    assert_eq!(functions(&findings[0]["stack"], "/function"), called);
    assert_eq!(functions(&findings[1]["objects"][0]["created_stack"], "/function"), created);
    let name = "/location/logicalLocations/0/fullyQualifiedName";
    assert_eq!(functions(&results[0]["stacks"][0]["frames"], name), called);
    assert_eq!(functions(&results[1]["stacks"][1]["frames"], name), created);
    assert_eq!(results[1]["stacks"][1]["message"]["text"], "view was created here");
}

/// The leaks are found while a rebuilt library has the addresses of the one that made the first.
#[test]
fn a_library_that_has_gone_is_not_taken_for_the_next_in_its_place() {
    let user = with_engine();
    user.build_plugin("update", &format!("\n{ENGINE}"), "-g -Wl,--build-id,-z,nodelete");
    let app = "./app plugin ./engine.so plugin ./update.so";
    let ran = user.sh(&format!("viewfinder run -- {app}"));
    ran.says(&format!("called from make_view (update.c:{})", line_of(ENGINE, "at:helper") + 1))
        .says("1 x created at call_plugin (app.c:")
        .says("1 x created at allocate_view (");
}

#[test]
fn past_the_repeat_limit_only_run_takes_a_stack() {
    let user = User::with_app();
    user.build_plugin("counter", include_str!("counter.c"), "-g");
    let (limit, app) = ("VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT=2", "env LD_PRELOAD=./counter.so ./app");
    for steps in ["plugin ./counter.so", "callback plugin ./counter.so"] {
        user.sh(&format!("{limit} VK_LAYER_PATH=$BOTH VK_INSTANCE_LAYERS={OUR_LAYER} {app} {steps}"))
            .says("took a stack: yes yes no no.");
    }
    user.sh(&format!("{limit} viewfinder run -- {app} plugin ./counter.so"))
        .says("yes yes yes yes.")
        .says("4 x vkCreate");
}
