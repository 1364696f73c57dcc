//! Stacks that are not a thread's own, or that do not end as one does.
#![cfg(target_arch = "x86_64")]

use crate::environment::{KHRONOS_LAYER, OUR_LAYER, chromium_folder};
use crate::user::{CUBE, Ran, User, line_of};

const FOREIGN: &str = include_str!("foreign.c");
const KINDS: [&str; 7] = ["sentinel", "past-the-top", "wild-frame-pointer", "reused", "context", "signal", "compiled"];

fn user() -> User {
    let user = User::with_app();
    user.build_plugin("foreign", FOREIGN, "-g -O1 -fno-inline");
    user
}

#[track_caller]
fn assert_located(ran: Ran) {
    let [call, job] = ["at:invalid", "at:job"].map(|mark| line_of(FOREIGN, mark));
    ran.says("survived")
        .says(&format!("called from make_views (foreign.c:{call})\n        from job (foreign.c:{job})"));
}

/// `run` also walks the stack at each valid create and destroy.
fn survives_each_kind(variables: &str) {
    let user = user();
    for kind in KINDS {
        let ran = user.sh(&format!("STACK={kind} viewfinder run -- env {variables} ./app plugin ./foreign.so"));
        assert_located(ran.exits(1).omits("the program failed"));
    }
}

#[test]
fn alone() {
    survives_each_kind("");
}

#[test]
fn under_the_khronos_layer() {
    survives_each_kind(&format!("VK_LAYER_PATH=$BOTH VK_INSTANCE_LAYERS={KHRONOS_LAYER}:{OUR_LAYER} {}", new_loader()));
}

#[test]
fn over_the_khronos_layer() {
    survives_each_kind(&format!("VK_LAYER_PATH=$BOTH VK_INSTANCE_LAYERS={OUR_LAYER}:{KHRONOS_LAYER} {}", new_loader()));
}

/// It keeps the order of the variable, and has no unwind tables.
fn new_loader() -> String {
    format!("LD_PRELOAD={}", chromium_folder().join("libvulkan.so.1").display())
}

/// The size is minicoro's default.
#[test]
fn a_finding_fits_on_a_small_stack() {
    let layer = format!("VK_LAYER_PATH=$BOTH VK_INSTANCE_LAYERS={OUR_LAYER}");
    assert_located(user().sh(&format!("{layer} STACK=sentinel STACK_KB=56 ./app plugin ./foreign.so")).exits(0));
}

#[test]
fn a_call_from_code_in_no_module_has_no_site() {
    let ran = user().sh("STACK=compiled-caller viewfinder run -- ./app plugin ./foreign.so");
    ran.exits(1).says("survived").says(CUBE).says("--> vkCreateImageView\n");
}
