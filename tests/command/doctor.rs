//! `viewfinder doctor`.

use crate::environment::swiftshader_manifest;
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
