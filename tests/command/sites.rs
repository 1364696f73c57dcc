//! Source lines, from the compiler to the message.

#[path = "../../examples/faulty_views.rs"]
mod example;

use crate::environment::{KHRONOS_LAYER, OUR_LAYER, chromium_folder};
use crate::user::{APP, User, line_of};

const PLUGIN: &str = include_str!("plugin.c");

fn at(function: &str, mark: &str) -> String {
    format!("{function} (app.c:{})", line_of(APP, mark))
}

#[test]
fn debug_information_gives_the_line() {
    let user = User::new();
    for flags in ["-g", "-g -O2", "-gdwarf-4 -no-pie", "-g -gz"] {
        user.build(flags);
        user.sh("viewfinder run -- ./app cube").says(&format!("called from {}", at("make_cube", "at:cube")));
    }
}

#[test]
fn without_it_the_offset_leads_to_the_line() {
    let user = User::with_app();
    user.sh("strip -g app -o named && viewfinder run -- ./named cube").says("called from make_cube (named+0x");
    user.sh("strip app -o bare && viewfinder run --json out -- ./bare cube").says("called from bare+0x");
    let offset = user.findings("out")[0]["site"]["offset"].as_str().unwrap().to_owned();
    user.sh(&format!("addr2line -e app {offset}")).says(&format!("app.c:{}", line_of(APP, "at:cube")));
    user.sh("objcopy --redefine-sym make_cube=make_cube.constprop.0 named && viewfinder run -- ./named cube")
        .says("called from make_cube (named+0x");
}

#[test]
fn a_split_debug_file_is_used_only_if_it_is_this_builds() {
    let user = User::new();
    user.build("-g -Wl,--build-id");
    user.sh("objcopy --only-keep-debug app app.debug && objcopy -S --add-gnu-debuglink=app.debug app bare").exits(0);
    user.sh("viewfinder run -- ./bare cube").says(&at("make_cube", "at:cube"));
    user.build("-g -O1 -Wl,--build-id");
    user.sh("cp app app.debug && viewfinder run -- ./bare cube").says("called from bare+0x");
}

#[test]
fn the_khronos_layer_is_skipped_above_and_below() {
    let user = User::with_app();
    for (upper, lower) in [(KHRONOS_LAYER, OUR_LAYER), (OUR_LAYER, KHRONOS_LAYER)] {
        let layers = format!("VK_LAYER_PATH=$BOTH UPPER_LAYER={upper} LOWER_LAYER={lower}");
        user.sh(&format!("{layers} VK_VIEWFINDER_CREATION_SITES=true ./app cube"))
            .says("Validation Error")
            .says(&format!("called from {}", at("make_cube", "at:cube")))
            .says(&format!("created at {}", at("main", "at:image")));
    }
}

#[test]
fn a_loader_without_unwind_tables_hides_no_line() {
    let user = User::new();
    user.build("-g -O2");
    let loader = chromium_folder().join("libvulkan.so.1");
    user.sh(&format!(
        "VK_LAYER_PATH=$BOTH VK_INSTANCE_LAYERS={KHRONOS_LAYER} viewfinder run -- env LD_PRELOAD={} ./app cube leak",
        loader.display()
    ))
    .says(&format!("called from {}", at("make_cube", "at:cube")))
    .says("vkDestroyDevice, called from main (app.c:")
    .says(&format!("created at {}", at("make_valid", "at:valid")));
}

#[test]
fn each_library_has_its_own_lines() {
    let (user, line) = (User::with_app(), line_of(PLUGIN, "at:plugin"));
    // Applications have files with names like those of Vulkan-Hpp's headers.
    user.write("vulkan/vulkan_one.c", PLUGIN);
    user.write("two.c", format!("\n{PLUGIN}"));
    let build =
        "cc -shared -fPIC -g vulkan/vulkan_one.c -o one.so -lvulkan && cc -shared -fPIC -g two.c -o two.so -lvulkan";
    user.sh(&format!("{build} && strip two.so -o bare.so")).exits(0);
    user.sh("viewfinder run -- ./app plugin ./one.so plugin ./two.so plugin ./bare.so")
        .says(&format!("1 x vkCreateImageView, called from make_in_library (vulkan/vulkan_one.c:{line})"))
        .says(&format!("1 x vkCreateImageView, called from make_in_library (two.c:{})", line + 1))
        .says("1 x vkCreateImageView, called from bare.so+0x");
}

#[test]
fn creation_and_destruction_have_their_callers_only_with_the_setting() {
    let user = User::with_app();
    user.install("$LIBRARY");
    let run = |script: &str| user.sh(&format!("VK_VIEWFINDER_DEBUG_ACTION=log,fail {script}"));
    let created = format!("created at {}", at("make_valid", "at:valid"));
    let both = format!("{created}, destroyed at {}", at("drop_view", "at:drop"));
    run("viewfinder run -- ./app stale").says(&both).says("created from destroy_twice").says("destroyed from main");
    run("viewfinder run -- ./app leak").says(&format!("1 x {created}"));
    run("viewfinder run -- ./app srgb").says(&format!("created at {}", at("main", "at:image")));
    for start in [&format!("VK_INSTANCE_LAYERS={OUR_LAYER}"), "VK_VIEWFINDER_CREATION_SITES=false viewfinder run"] {
        let ran = run(&format!("{start} ./app stale srgb leak"));
        ran.says(&at("destroy_twice", "at:stale")).says(&format!("{both}\n   = ")).says(&at("main", "at:image"));
    }
}

#[test]
fn a_return_address_in_another_layer_is_not_shown() {
    let user = User::with_app();
    let run =
        |upper, lower| user.sh(&format!("VK_LAYER_PATH=$BOTH UPPER_LAYER={upper} LOWER_LAYER={lower} ./app cube"));
    run(KHRONOS_LAYER, OUR_LAYER).says(&at("make_cube", "at:cube")).omits("created at");
    run(OUR_LAYER, KHRONOS_LAYER).says(&format!("created at {}", at("main", "at:image")));
}

/// Runs itself under the command, since cargo leaves no example at a known path for tests.
#[test]
fn a_rust_program_is_shown_its_own_lines_and_not_ashs() {
    if std::env::var_os("BE_THE_EXAMPLE").is_some() {
        return example::main().unwrap();
    }
    let (user, source) = (User::new(), include_str!("../../examples/faulty_views.rs"));
    let this = std::env::current_exe().unwrap();
    user.sh(&format!("BE_THE_EXAMPLE=1 viewfinder run --json out -- '{}' a_rust_program_is_shown", this.display()))
        .exits(1);
    let findings = user.findings("out");
    let sites = [(&findings[0]["site"], "Type::CUBE"), (&findings[1]["objects"][0]["created"], "TYPE_2D_ARRAY")];
    for (site, mark) in sites {
        assert!(site["file"].as_str().unwrap().ends_with("examples/faulty_views.rs"), "{site}");
        assert!(site["function"].as_str().unwrap().ends_with("make_views"), "{site}");
        assert_eq!(site["line"], line_of(source, mark));
    }
}
