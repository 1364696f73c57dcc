//! What `run` tells GitHub Actions, and what it must not let the application tell it.

use crate::stacks::{RUN_ENGINE, with_engine};
use crate::user::{APP, CUBE, User, line_of};

const IN_ACTIONS: &str = "GITHUB_ACTIONS=true GITHUB_WORKSPACE=$PWD";

/// The lines that GitHub's runner would try as commands.
fn commands(log: &str) -> Vec<&str> {
    log.split(['\n', '\r']).filter(|line| line.trim_start().starts_with("::") || line.contains("##[")).collect()
}

#[test]
fn each_new_finding_is_annotated_on_stderr_with_its_path_from_the_workspace() {
    let user = User::new();
    user.write("real/a,b: 100%/app.c", APP);
    user.sh("mkdir real/build && ln -s real link && cd real/build && cc -g ../a,*/app.c -o app -lvulkan -ldl").exits(0);
    user.sh("cd real/build && viewfinder run --write-baseline known -- ./app srgb").exits(0);
    let run = "cd real/build && viewfinder run --baseline known -- ./app cube cube srgb";
    let ran = user.sh(&format!("export {IN_ACTIONS}/link; {run}")).exits(1);
    let [annotation] = commands(&ran.stderr)[..] else { panic!("{}", ran.stderr) };
    let start = format!("::error file=a%2Cb%3A 100%25/app.c,line={},title={CUBE}::", line_of(APP, "at:cube"));
    assert!(annotation.starts_with(&start) && annotation.contains("%0Ahelp: add "), "{annotation}");
    assert!(annotation.contains("b: 100%25/app.c:") && commands(&ran.stdout).is_empty(), "{annotation}");
    user.sh(run).exits(1).omits("::error");
    user.sh(&format!("export GITHUB_ACTIONS=false; {run}")).exits(1).omits("::error");
}

#[test]
fn a_call_outside_the_workspace_is_put_down_to_its_caller_or_to_no_file() {
    let user = User::new();
    let at_cube = APP.lines().nth(line_of(APP, "at:cube") - 1).unwrap();
    let back = format!("#line {} \"app.c\"", line_of(APP, "at:cube") + 1);
    user.write("app.c", APP.replace(at_cube, &format!("#line 1 \"/usr/include/helper.h\"\n{at_cube}\n{back}")));
    user.sh("cc -g app.c -o app -lvulkan -ldl").exits(0);
    user.sh(&format!("{IN_ACTIONS} viewfinder run -- ./app cube"))
        .says(&format!("\n::error file=app.c,line={},", line_of(APP, "make_cube(0)")));
    user.sh(&format!("{IN_ACTIONS}/other viewfinder run -- ./app cube")).says(&format!("\n::error title={CUBE}::"));
}

#[test]
fn a_new_caller_of_a_known_helper_is_marked_where_it_calls() {
    let (user, engine) = (with_engine(), include_str!("engine.c"));
    user.build_plugin("engine", &engine.replace("    load_probe(device, info);", ""), "-g");
    user.sh(&format!("viewfinder run --write-baseline known -- {RUN_ENGINE}")).exits(0);
    // The compiler's relative paths must be found too.
    user.build_plugin("engine", engine, "-g -fdebug-prefix-map=$PWD=.");
    let ran = user.sh(&format!("{IN_ACTIONS} viewfinder run --baseline known -- {RUN_ENGINE}")).exits(1);
    let [annotation] = commands(&ran.stderr)[..] else { panic!("{}", ran.stderr) };
    let start = format!("::error file=engine.c,line={},", line_of(engine, "at:probe"));
    assert!(annotation.starts_with(&start) && annotation.contains("seen 1 time, besides 1 in the"), "{annotation}");
}

#[test]
fn a_mistake_in_the_settings_is_a_warning_at_its_line() {
    let user = User::with_app();
    user.write("settings", "\nimage_viewfinder.colour = red\n");
    user.sh(&format!("{IN_ACTIONS} VK_LAYER_SETTINGS_PATH=settings viewfinder run -- ./app"))
        .exits(0)
        .says("\n::warning file=settings,line=2,title=VIEWFINDER-settings::");
}

#[test]
fn the_applications_text_starts_no_command_in_any_output() {
    let user = User::with_app();
    let name = "::notice::a ##[group]b ###[c] ##vso[d]%0A\n::add-mask::e\r::endgroup:: label##id[3]";
    user.write("name", name);
    user.sh("cp app '::notice::##[group]'").exits(0);
    let settings = "NEXTEST_TEST_NAME=$(cat name) VK_VIEWFINDER_DEBUG_ACTION=log,fail VK_VIEWFINDER_TRACE_IMAGES='*' VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT='##[group]'";
    let run = "viewfinder run --json json --sarif sarif --junit junit -- ./::notice* name \"$(cat name)\"";
    for (json, steps) in [("false", ""), ("true", ""), ("false", "callback")] {
        let run = run.replace(" name ", &format!(" {steps} name "));
        let ran = user.sh(&format!("{IN_ACTIONS} {settings} VK_VIEWFINDER_MESSAGE_FORMAT_JSON={json} {run}"));
        let ran = ran.exits(1).says("label##id[3]").says("d]%250A");
        let outputs = [ran.stdout, ran.stderr, user.read("json"), user.read("sarif"), user.read("junit")].concat();
        assert!(!outputs.contains("##[") && !outputs.contains("##vso["), "{outputs}");
        assert_eq!(commands(&outputs).len(), user.findings("json").len(), "{outputs}");
        assert!(user.findings("json")[1]["objects"].as_array().unwrap().iter().any(|object| object["name"] == name));
    }
}
