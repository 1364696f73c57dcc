//! What the summary says was checked, `--strict` and `--mute`.

use serde_json::json;

use crate::environment::{self, KHRONOS_LAYER};
use crate::user::{CUBE, SRGB, User};

const WORK: &str = "checked 2 images, 1 view, 2 barriers, 3 copies, 1 clear, 5 draws, 3 submits\n";

/// With `./suite`, built from `suite.c`.
pub fn user() -> User {
    let user = User::new();
    user.write("suite.c", include_str!("suite.c"));
    user.write("draw.vert", "#version 450\nvoid main() { gl_Position = vec4(0); }\n");
    user.sh("glslangValidator -V --vn draw -o draw.h draw.vert && cc -g -rdynamic suite.c -o suite -lvulkan -pthread")
        .exits(0);
    user
}

#[test]
fn a_run_that_checked_nothing_says_so_and_fails_if_strict() {
    let user = user();
    for (steps, why) in
        [("", "made a Vulkan instance, but no device"), ("device", "did no work with images on llvmpipe")]
    {
        let said = format!("nothing was checked: 1 process {why}");
        user.sh(&format!("viewfinder run ./suite {steps}")).exits(0).says(&said).says("--strict").omits("no findings");
        user.sh(&format!("viewfinder run --strict ./suite {steps}")).exits(4).says(&said);
    }
    user.sh("viewfinder run --strict --junit out.xml ./suite; cat out.xml").says(r#"message="nothing was checked: 1"#);
    user.sh("viewfinder run --strict ./suite device kill").exits(3).says("nothing was checked");
    user.sh("viewfinder run --strict sh -c './suite; ./suite; ./suite device; ./suite images'")
        .exits(0)
        .says("checked 1 process on llvmpipe")
        .says("nothing was checked in 2 other processes that made no device")
        .says("nothing was checked in 1 other process that did no work with images");
}

#[test]
fn a_run_that_checked_nothing_replaces_no_baseline() {
    let user = user();
    user.sh("viewfinder run --write-baseline known ./suite images mistake sky").exits(0);
    let known = user.read("known");
    user.sh("viewfinder run --write-baseline known ./suite device").says("was not written");
    assert_eq!(user.read("known"), known);
}

#[test]
fn counts_are_exact_whether_or_not_the_device_is_destroyed() {
    let user = user();
    for steps in ["work", "work exit", "work fork"] {
        user.sh(&format!("viewfinder run --strict ./suite images pipeline {steps}"))
            .exits(0)
            .says(WORK)
            .omits("at least");
    }
    user.sh("viewfinder run ./suite images views-at-exit exit").exits(0).says("checked 2 images, 3 views,");
    user.sh("viewfinder run sh -c './suite images pipeline threads threads & ./suite images pipeline work; wait'")
        .exits(0)
        .says("checked 2 processes on llvmpipe")
        .says("checked 4 images, 2 views, 18 barriers, 27 copies, 9 clears, 80,005 draws, 3 submits\n");
}

#[test]
fn counts_are_a_lower_bound_after_a_sudden_end() {
    let user = user();
    for (step, status) in [("kill", 3), ("_exit", 0)] {
        user.sh(&format!("viewfinder run --strict ./suite images pipeline work {step}"))
            .exits(status)
            .says("checked at least 2 images, 1 view, 2 barriers, 3 copies, 1 clear, 5 draws, 2 submits\n")
            .says("1 process ended abruptly");
    }
}

#[test]
fn an_exit_from_a_signal_handler_does_not_wait_for_the_interrupted_write() {
    user().sh("viewfinder run timeout 20 ./suite images exit-in-write mistake sky").exits(0).says("at least 2 images");
}

#[test]
fn what_was_off_or_muted_is_named_with_its_place_as_each_process_saw_it() {
    let user = user();
    user.sh("mkdir sub").exits(0);
    user.write(
        "sub/vk_layer_settings.txt",
        "\nimage_viewfinder.check_layouts = off\nimage_viewfinder.message_id_filter = 01004\n",
    );
    let script = "(cd sub; ../suite images; VK_VIEWFINDER_CHECK_LAYOUTS=1 ../suite images)
        VK_VIEWFINDER_CHECK_SHADERS=0 OWN_FILTER=01003,02275 ./suite images";
    user.sh(&format!("viewfinder run --mute 01021 sh -c '{script}'"))
        .exits(0)
        .says("turned off in 1 of 3 processes by sub/vk_layer_settings.txt, line 2: check_layouts\n")
        .says("turned off in 1 of 3 processes by VK_VIEWFINDER_CHECK_SHADERS: check_shaders\n")
        .says("muted in 2 of 3 processes by sub/vk_layer_settings.txt, line 3: 01004\n")
        .says("muted in 1 of 3 processes by the application's VkLayerSettingsCreateInfoEXT: 01003, 02275\n")
        .says("muted by --mute: 01021\n");
    user.sh("viewfinder run ./suite images").exits(0).omits("muted").omits("turned off").omits("Khronos");
}

#[test]
fn the_khronos_layer_is_noticed_whoever_enabled_it() {
    let user = user();
    for variable in ["VK_INSTANCE_LAYERS", "OWN_LAYER"] {
        user.sh(&format!("VK_LAYER_PATH=$BOTH {variable}={KHRONOS_LAYER} viewfinder run ./suite images"))
            .exits(0)
            .says("the Khronos validation layer was on too; its findings are not counted here");
    }
    user.sh("VK_LAYER_PATH=$BOTH viewfinder run ./suite images").exits(0).omits("Khronos");

    // As vkconfig does it, which takes a newer loader.
    let folder = environment::chromium_folder();
    let library = folder.join("libVkLayer_khronos_validation.so");
    let manifest = user.sh(&format!("viewfinder manifest {}", library.display())).stdout;
    user.write("khronos.json", manifest.replace(environment::OUR_LAYER, KHRONOS_LAYER));
    let khronos = json!({ "name": KHRONOS_LAYER, "path": user.path("khronos.json"), "control": "on" });
    let layers = [khronos, json!({ "control": "unordered_layer_location" })];
    let settings = json!({ "file_format_version": "1.0.0", "settings_array": [{ "layers": layers }] });
    user.write("share/vulkan/loader_settings.d/vk_loader_settings.json", settings.to_string());
    user.sh(&format!(
        "viewfinder run env -u VK_LOADER_LAYERS_DISABLE LD_LIBRARY_PATH={} ./suite images",
        folder.display()
    ))
    .exits(0)
    .says("the Khronos validation layer was on too");
}

#[test]
fn mute_adds_to_the_users_filter_and_refuses_an_unknown_id() {
    let user = User::with_app();
    user.sh(&format!("viewfinder run --mute {CUBE} ./app cube srgb")).exits(1).says("1 error and").omits("cube view");
    user.sh(&format!("viewfinder run --mute 01003 --mute {SRGB} ./app cube srgb")).exits(0).omits("error[");
    user.write("vk_layer_settings.txt", "image_viewfinder.message_id_filter = 02275\n");
    user.sh("viewfinder run --mute 01003 ./app cube srgb").exits(0).omits("error[");
    let misspelt = CUBE.replace("View", "Veiw");
    user.sh(&format!("viewfinder run --mute {misspelt} touch started")).exits(2).says(&format!("did you mean {CUBE}?"));
    user.sh("viewfinder run --mute 20275 touch started").exits(2).says(&format!("did you mean {SRGB}?"));
    user.sh("viewfinder run --mute VUID-VkBufferCreateInfo-size-00912 touch started").exits(2).omits("did you mean");
    for id in ["99999", "''", "\"$(printf 'a\\033[31m')\""] {
        user.sh(&format!("viewfinder run --mute {id} touch started")).exits(2).says("help:").omits("\x1b");
    }
    assert!(!user.path("started").exists());
}

/// Without these variables the layer writes what an older one does.
#[test]
fn an_older_layer_is_not_taken_to_have_checked_nothing() {
    let (user, older) = (User::with_app(), "env -u VIEWFINDER_DETAILS -u VIEWFINDER_MUTE ./app");
    user.sh(&format!("viewfinder run {older}")).exits(0).says("had an older layer").omits("nothing was checked");
    user.sh(&format!("viewfinder run --strict {older}")).exits(4).says("--strict needs a layer as new");
    user.sh(&format!("viewfinder run --mute 01003 {older} cube")).exits(0);
}
