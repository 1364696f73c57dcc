//! The suppressions file, with and without `run`.

use serde_json::json;

use crate::environment::OUR_LAYER;
use crate::user::{CUBE, LEAK, Ran, SRGB, User};

/// Runs the application under the layer alone, with these entries.
fn without_run(user: &User, entries: &str, command: &str) -> Ran {
    user.write("known.supp", entries);
    let layer = format!("VK_LAYER_PATH=$BOTH VK_INSTANCE_LAYERS={OUR_LAYER}");
    user.sh(&format!("{layer} VK_VIEWFINDER_SUPPRESSIONS=known.supp {command}")).exits(0)
}

fn error(id: &str) -> String {
    format!("error[{id}]")
}

#[test]
fn any_frame_is_matched_by_its_function_file_or_module() {
    let user = User::with_app();
    user.build_plugin("plugin", include_str!("plugin.c"), "-g");
    let command = "./app plugin ./plugin.so cube";
    for (entry, left) in [
        ("01003:plugin", 1),
        ("01003:call_plugin", 1),
        ("*:file:plugin.c", 1),
        ("VUID-VkImageView*:module:plug*.so", 1),
        ("01003:main", 0),
        ("01003:*", 0),
        ("02275:plugin\n01003:plug\n01003:module:plugin.c\n01003:object:plugin\n*:libvulkan*", 2),
    ] {
        let ran = without_run(&user, entry, command).omits("warning[");
        assert_eq!(ran.stderr.matches(&error(CUBE)).count(), left, "{entry}: {}", ran.stderr);
        assert_eq!(ran.stderr.matches("note[VIEWFINDER-suppressed]").count(), usize::from(left < 2), "{entry}");
    }
}

#[test]
fn an_object_is_matched_by_its_debug_name() {
    let (user, entry) = (User::with_app(), "*:object:\"shadow: cascade #*\" # not ours");
    without_run(&user, entry, "./app name 'shadow: cascade #2'").omits("error[").says("known.supp suppressed");
    without_run(&user, entry, "./app name 'my shadow: cascade #2'").says("error[").omits("suppressed");
}

#[test]
fn a_leak_is_matched_by_the_stack_that_created_it() {
    let user = User::with_app();
    without_run(&user, "05137:make_other", "./app leak other-leak")
        .says(&error(LEAK))
        .says("created at make_valid")
        .omits("created at make_other");
    // `main` also destroys the device, which must not count.
    without_run(&user, "05137:main", "./app leak").omits("error[");
    without_run(&user, "05137:main", "VK_VIEWFINDER_CREATION_SITES=false ./app leak").says(&error(LEAK));
}

#[test]
fn a_wrong_layout_is_matched_by_the_stack_that_recorded_it() {
    let user = User::new();
    user.write("app.c", include_str!("layouts.c"));
    user.sh("cc -g app.c -o app -lvulkan").exits(0);
    without_run(&user, "00004:clear", "./app").omits("error[");
    without_run(&user, "00004:main", "./app").omits("error[");
    without_run(&user, "00004:clear\n00004:prepare", "./app elsewhere").says("error[");
}

#[test]
fn a_suppressed_finding_is_only_counted_and_leaves_the_limit_to_others() {
    let user = User::with_app();
    user.build_plugin("plugin", include_str!("plugin.c"), "-g");
    let (limit, theirs) = ("VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT=1", "plugin ./plugin.so");
    let command = format!("{limit} VK_VIEWFINDER_DEBUG_ACTION=log ./app callback {theirs} {theirs} cube cube {theirs}");
    let ran = without_run(&user, "# theirs\n01003:plugin", &command)
        .says("called from make_cube")
        .omits("plugin.c")
        .says("note[VIEWFINDER-suppressed]: known.supp suppressed 3 findings\n      3 x line 2, 01003:plugin\n");
    assert_eq!(ran.stdout, format!("callback: {CUBE}\n"));

    let as_json =
        "VK_VIEWFINDER_MESSAGE_FORMAT_JSON=1 VK_VIEWFINDER_LOG_FILENAME=log VK_VIEWFINDER_DEBUG_ACTION=log,break";
    without_run(&user, "01003:make_cube", &format!("{as_json} ./app cubes"));
    let [note] = &user.findings("log")[..] else { panic!("{}", user.read("log")) };
    assert_eq!(note["entries"], json!([{ "line": 1, "entry": "01003:make_cube", "count": 2 }]));
}

#[test]
fn run_counts_those_of_every_child_wherever_it_works_and_however_it_ends() {
    let user = User::with_app();
    user.write("known.supp", "01003:make_cube\n02275:gone\n");
    user.sh("viewfinder run --suppressions known.supp --json json -- sh -c 'mkdir a; cd a; ../app cubes; ../app cube kill; true'")
        .exits(0)
        .says("viewfinder: known.supp suppressed 3 findings\n      3 x line 1, 01003:make_cube\n")
        .says("besides 3 suppressed")
        .says("line 2 of known.supp suppressed nothing")
        .omits("error[")
        .omits("VIEWFINDER-suppressed");
    assert_eq!(user.read("json"), "");
    user.sh("VK_IMAGE_VIEWFINDER_SUPPRESSIONS=other viewfinder run --suppressions known.supp -- ./app cube srgb")
        .exits(1)
        .says(&error(SRGB))
        .omits(&error(CUBE));
}

#[test]
fn a_settings_file_names_it_from_its_own_folder() {
    let user = User::with_app();
    user.write("conf/vk_layer_settings.txt", "image_viewfinder.suppressions = known.supp");
    user.write("conf/known.supp", "01003:make_cube");
    user.sh("VK_LAYER_SETTINGS_PATH=conf viewfinder run -- ./app cube").exits(0).says("suppressed 1 finding\n");
}

#[test]
fn a_bad_line_stops_run_before_the_program_and_is_a_warning_without_it() {
    let (user, entries) = (User::with_app(), "01003:make_cube\nmake_srgb\nVUID-VkImageVeiwCreateInfo-usage-02275:*\n");
    let both = |ran: Ran| {
        ran.says("known.supp, line 2: \"make_srgb\" is not a suppression")
            .says("known.supp, line 3: ")
            .says(&format!("did you mean {SRGB}?"))
    };
    both(without_run(&user, entries, "./app cube srgb")).omits(&error(CUBE)).says(&error(SRGB));
    both(user.sh("viewfinder run --suppressions known.supp -- touch ran")).exits(2);
    user.sh("viewfinder run --suppressions missing -- touch ran").exits(2).says("missing cannot be read");
    assert!(!user.path("ran").exists());
}
