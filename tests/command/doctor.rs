//! `viewfinder doctor`.

use crate::environment::{OUR_LAYER, swiftshader_manifest};
use crate::user::{LAYERS, User};

fn installed() -> User {
    let user = User::new();
    user.install("$LIBRARY");
    user
}

#[test]
fn an_installed_layer_is_tried_on_each_driver() {
    installed()
        .sh(&format!("VK_ICD_FILENAMES=$VK_ICD_FILENAMES:{} viewfinder doctor", swiftshader_manifest().display()))
        .exits(0)
        .says(&format!("{LAYERS}/VkLayer_viewfinder.json"))
        .says("through VK_INSTANCE_LAYERS and works on llvmpipe")
        .says("through VK_INSTANCE_LAYERS and works on SwiftShader")
        .says("no settings file");
}

#[test]
fn a_layer_that_is_not_installed_still_serves_run() {
    User::new()
        .sh("viewfinder doctor")
        .exits(0)
        .says("does not find")
        .says("under `viewfinder run` and works on llvmpipe");
}

#[test]
fn a_broken_installation_is_named() {
    let user = User::new();
    user.install("$PWD/layer.so");
    user.sh("viewfinder doctor").exits(1).says("layer.so, which does not exist");
    user.write("layer.so", "no library");
    user.sh("viewfinder doctor").exits(1).says("does not load through VK_INSTANCE_LAYERS").says("layer.so");
    user.write(&format!("{LAYERS}/VkLayer_viewfinder.json"), "{ \"layer\": ");
    user.sh("viewfinder doctor").exits(1).says("VkLayer_viewfinder.json is not a valid manifest");
}

#[test]
fn a_missing_driver_is_not_blamed_on_the_layer() {
    let ran = installed().sh("VK_ICD_FILENAMES=$PWD/none.json viewfinder doctor").exits(1).omits("does not load");
    assert_eq!(ran.says("mesa-vulkan-drivers").stdout.matches("no working driver").count(), 1);
}

#[test]
fn a_disabled_layer_is_told_apart_and_the_help_works() {
    let user = installed();
    user.sh("VK_LOADER_LAYERS_DISABLE='*viewfinder' viewfinder doctor")
        .exits(1)
        .says("VK_LOADER_LAYERS_DISABLE is set");
    user.sh("VK_LOADER_LAYERS_DISABLE='*viewfinder' VK_LOADER_LAYERS_ENABLE='*viewfinder' viewfinder doctor").exits(0);
}

#[test]
fn the_settings_in_force_are_shown_and_the_log_is_left_alone() {
    let user = installed();
    user.write(
        "conf/vk_layer_settings.txt",
        "image_viewfinder.log_filename = log\nimage_viewfinder.creation_site = true",
    );
    user.sh("VK_LAYER_SETTINGS_PATH=conf viewfinder doctor")
        .exits(0)
        .says("conf/vk_layer_settings.txt")
        .says("log_filename = log")
        .says("did you mean image_viewfinder.creation_sites?");
    assert!(!user.path("log").exists());
    user.sh("VK_LAYER_SETTINGS_PATH=typo viewfinder doctor").says("names typo, which is not used");
}

#[test]
fn of_two_installations_it_names_the_one_that_is_loaded() {
    let user = installed();
    user.sh("mkdir copy; cp $LIBRARY copy/layer.so; viewfinder manifest ./layer.so > copy/layer.json").exits(0);
    let watched = |command: &str| {
        let ran = user.sh(&format!("export VK_ADD_LAYER_PATH=$PWD/copy; {command} 2>&1")).exits(0).stdout;
        ran.lines().map(String::from).collect::<Vec<_>>()
    };
    let chart = watched("viewfinder doctor");
    for (start, command) in [
        ("the loader loads ", format!("VK_INSTANCE_LAYERS={OUR_LAYER} LD_DEBUG=files viewfinder probe")),
        ("`viewfinder run` uses ", "viewfinder run -- env LD_DEBUG=files viewfinder probe".into()),
    ] {
        let is_copy = watched(&command).iter().any(|line| line.contains("calling init") && line.ends_with("/layer.so"));
        let named = chart.iter().find_map(|line| line.split_once(start)?.1.split(',').next()).expect(start);
        assert!(named.ends_with(if is_copy { "copy/layer.so" } else { "libVkLayer_viewfinder.so" }), "{chart:#?}");
    }
    assert_eq!(chart.iter().filter(|line| line.contains("names another copy")).count(), 1, "{chart:#?}");
}

#[test]
fn an_unwritable_log_and_settings_that_hide_every_error_are_noticed() {
    let user = User::new();
    user.write("all.supp", "01003:main\n*:*");
    user.write("half.supp", "VUID-vk*:*");
    for (variables, status, words) in [
        ("VK_LOG_FILENAME=gone/log", 1, "cannot write gone/log: its folder does not exist"),
        ("VK_LOG_FILENAME=.", 1, "cannot write .: "),
        ("VK_MESSAGE_ID_FILTER='VUID-*'", 1, "mutes every rule"),
        ("VK_SUPPRESSIONS=all.supp", 1, "all.supp, line 2: *:* suppresses every error"),
        ("VK_SUPPRESSIONS=half.supp VK_MESSAGE_ID_FILTER='*Spirv*'", 1, "either muted or suppressed"),
        ("VK_REPORT_FLAGS=info", 0, "report_flags lacks error"),
        ("VK_DEBUG_ACTION=fail", 0, "debug_action lacks log"),
        ("VK_LOG_FILENAME=/dev/null", 0, "the log is /dev/null"),
    ] {
        user.sh(&format!("{variables} viewfinder doctor")).exits(status).says(words);
    }
    user.sh("VK_SUPPRESSIONS=half.supp VK_MESSAGE_ID_FILTER=01003,00912 viewfinder doctor")
        .exits(0)
        .says("half.supp has 1 suppression")
        .says("no rule of Viewfinder's: 00912\n")
        .omits("warning");
}

#[test]
fn run_uses_its_own_library_wherever_another_copy_is_listed() {
    let user = User::new();
    user.sh("mkdir copy; cp $LIBRARY copy/layer.so; viewfinder manifest ./layer.so > copy/layer.json").exits(0);
    user.install(user.path("copy/layer.so").to_str().unwrap());
    for variables in ["", "VK_ADD_LAYER_PATH=$PWD/copy", "VK_LAYER_PATH=$PWD/copy"] {
        let ran = user.sh(&format!("{variables} viewfinder run -- viewfinder probe")).exits(0);
        assert!(
            ran.stdout.contains("libVkLayer_viewfinder.so") && !ran.stdout.contains("copy/layer.so"),
            "{}",
            ran.stdout
        );
    }
}
