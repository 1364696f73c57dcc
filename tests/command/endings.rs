//! Calls during exit, after `fork`, and while a library unloads.

use crate::environment::{self, KHRONOS_LAYER, OUR_LAYER};
use crate::user::User;

const MISTAKE: &str = "error[VUID-VkImageViewCreateInfo-subResourceRange-01021]";

fn user() -> User {
    let user = User::new();
    user.write("endings.c", include_str!("endings.c"));
    user.sh("cc -g endings.c -o endings -lvulkan -ldl -pthread").exits(0);
    user.sh("cc -g -DPLUGIN -shared -fPIC endings.c -o plugin.so -lvulkan").exits(0);
    user
}

/// Lavapipe under the system's loader, and SwiftShader under Chromium's.
fn drivers() -> [String; 2] {
    let (folder, manifest) = (environment::chromium_folder(), environment::swiftshader_manifest());
    [String::new(), format!("LD_LIBRARY_PATH={} VK_ICD_FILENAMES={}", folder.display(), manifest.display())]
}

/// The valid program reports nothing and the mistake is reported, with and without stacks at each creation.
fn survives(user: &User, setting: &str, when: &str) {
    for sites in ["false", "true"] {
        let start = format!("{setting} VK_LAYER_PATH=$BOTH VK_VIEWFINDER_CREATION_SITES={sites} ./endings {when}");
        user.sh(&start).exits(0).says("finished").omits("error[");
        user.sh(&format!("{start} mistake")).exits(0).says("finished").says(MISTAKE);
    }
}

fn chains() -> impl Iterator<Item = String> {
    let orders = [OUR_LAYER.into(), format!("{OUR_LAYER}:{KHRONOS_LAYER}"), format!("{KHRONOS_LAYER}:{OUR_LAYER}")];
    orders.into_iter().flat_map(|layers| drivers().map(|driver| format!("{driver} VK_INSTANCE_LAYERS={layers}")))
}

#[test]
fn an_exit_handler_may_wait_for_the_device_after_another_layers_handlers_have_run() {
    let user = user();
    for chain in chains() {
        user.sh(&format!("{chain} VK_LAYER_PATH=$BOTH ./endings wait-at-exit")).exits(0).says("finished");
    }
}

#[test]
fn calls_are_checked_during_exit_after_fork_and_while_a_library_unloads() {
    let user = user();
    for when in ["early-exit", "late-exit", "thread-exit", "fork", "unload"] {
        chains().for_each(|chain| survives(&user, &chain, when));
    }
}

/// SwiftShader and the Khronos layer do not survive this, with or without us.
#[test]
fn calls_are_checked_in_a_librarys_destructor_at_exit() {
    survives(&user(), &format!("VK_INSTANCE_LAYERS={OUR_LAYER}"), "fini");
}

#[test]
fn a_child_finds_no_lock_held_by_a_thread_of_its_parent() {
    let setting = "VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT=0 VK_VIEWFINDER_LOG_FILENAME=stderr";
    survives(&user(), &format!("{setting} VK_INSTANCE_LAYERS={OUR_LAYER}"), "busy-fork");
}
