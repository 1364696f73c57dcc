//! One baseline for every compiler and level of optimisation.

use VkLayer_viewfinder::settings::JOURNAL_VARIABLE;

use crate::environment::OUR_LAYER;
use crate::user::{User, line_of};

const SOURCE: &str = include_str!("callers.c");
/// Users have committed such files, so this one must always open as it is. It is of `callers.c` as C.
const VERSION_2: &str = include_str!("baseline-v2.json");

/// `EXTRA` also decides how deep the recursion goes.
fn run(options: &str, build: &str, extra: &str) -> String {
    format!("EXTRA={extra} viewfinder run {options} -- ./app plugin ./{build}.so")
}

/// Each build is a name, and the command that makes a library of that name.
fn each_baseline_serves_the_others(user: &User, builds: &[(String, String)]) {
    for (build, command) in builds {
        user.sh(&format!("{command} -o {build}.so")).exits(0);
        user.sh(&run(&format!("--write-baseline {build}"), build, "")).exits(0);
    }
    for (known, _) in builds {
        for (build, _) in builds.iter().filter(|(build, _)| build != known) {
            user.sh(&run(&format!("--baseline {known}"), build, "deep"))
                .exits(0)
                .says("no new findings")
                .omits("did not meet");
        }
    }
}

fn builds_agree_and_see_new_callers(compilers: [&str; 2]) -> (User, Vec<String>) {
    let user = User::with_app();
    user.write("callers.c", SOURCE);
    let build = |compiler: &str, level| {
        let name = format!("{}{level}", compiler.split(' ').next().unwrap());
        (name, format!("{compiler} -g {level} -shared -fPIC callers.c -lvulkan -pthread"))
    };
    let builds = compilers.map(|compiler| ["-O0", "-O2"].map(|level| build(compiler, level))).concat();
    each_baseline_serves_the_others(&user, &builds);
    // Against the baseline of the other compiler at the other level.
    for ((build, _), (known, _)) in builds.iter().zip(builds.iter().rev()) {
        user.sh(&run(&format!("--baseline {known}"), build, "new"))
            .exits(1)
            .says("new caller: new_caller")
            .says(&format!("callers.c:{})\n", line_of(SOURCE, "at:again")))
            .says("2 errors and 0 warnings at 1 call site");
    }
    (user, builds.into_iter().map(|(name, _)| name).collect())
}

#[test]
fn c_by_gcc_and_clang() {
    let (user, builds) = builds_agree_and_see_new_callers(["gcc", "clang"]);
    assert!(
        user.read("gcc-O2").contains(r#""other_twin or twin""#) && user.read("gcc-O2").contains(r#""...","by_jump""#)
    );
    user.write("known", VERSION_2);
    for build in &builds {
        user.sh(&run("--baseline known", build, "instead"))
            .exits(1)
            .says("new caller: new_jump")
            .says("1 error and 0 warnings")
            .says("did not meet 1 of")
            .says("reason: größere Änderung");
    }
    // An optimised build has one entry for both functions of the table.
    user.sh(&run("--write-baseline known", "clang-O2", "")).exits(0).omits("did not meet");
    for kept in ["the table's second step", r#""reason":"größere Änderung","ticket":{"number":7}"#, r#""owner""#] {
        assert!(user.read("known").contains(kept), "{kept}");
    }
}

#[test]
fn cpp_by_gcc_and_clang() {
    builds_agree_and_see_new_callers(["g++ -x c++", "clang++ -x c++"]);
}

#[test]
fn rust_in_debug_and_release() {
    let (user, source) = (User::with_app(), include_str!("rust/callers.rs"));
    user.write("callers.rs", source);
    // Outside Cargo's environment, rustup would not find the compiler.
    let sysroot = std::process::Command::new("rustc").arg("--print=sysroot").output().unwrap().stdout;
    let rustc = format!(
        "'{}/bin/rustc' --edition 2024 --crate-type cdylib callers.rs",
        String::from_utf8_lossy(&sysroot).trim()
    );
    let builds = [("debug", "-g"), ("release", "-O -Cdebuginfo=line-tables-only -Csymbol-mangling-version=v0")];
    each_baseline_serves_the_others(&user, &builds.map(|(name, flags)| (name.into(), format!("{rustc} {flags}"))));
    user.sh(&run("--baseline debug", "release", "new"))
        .exits(1)
        .says(&format!("new caller: plugin (callers.rs:{})", line_of(source, "at:new")));
}

#[test]
fn countless_stacks_of_a_recursion_are_one_caller() {
    let user = User::with_app();
    let tree = SOURCE.replace("if (depth) walk(depth - 1);", "if (depth) { walk(depth - 1);\n walk(depth - 1); }");
    user.build_plugin("tree", &tree, "-g -pthread");
    let journal = format!("{JOURNAL_VARIABLE}=journal VK_LAYER_PATH=$BOTH VK_INSTANCE_LAYERS={OUR_LAYER}");
    user.sh(&format!(": > journal; EXTRA=1 {journal} ./app plugin ./tree.so")).exits(0);
    let lines = user.read("journal");
    assert_eq!([r#""group":"#, r#""again":"#].map(|kind| lines.matches(kind).count()), [12, 1023]);
}

#[test]
fn without_debug_information_or_symbols_a_new_caller_is_still_new() {
    let user = User::with_app();
    user.write("known", VERSION_2);
    for flags in ["-O2", "-s -fvisibility=hidden"] {
        user.build_plugin(
            "callers",
            &SOURCE.replace("void plugin", "__attribute__((visibility(\"default\"))) void plugin"),
            &format!("{flags} -pthread"),
        );
        user.sh(&run("--baseline known", "callers", "")).exits(0);
        user.sh(&run("--write-baseline own", "callers", "")).exits(0);
        user.sh(&run("--baseline own", "callers", "")).exits(0).omits("did not meet");
        user.sh(&run("--baseline own", "callers", "new")).exits(1).says("new caller: ");
    }
}
