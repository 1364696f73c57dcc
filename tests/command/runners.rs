//! The programs, tests and objects that an entry of the summary names.

use serde_json::json;

use crate::checked::user;

#[test]
fn an_entry_names_the_first_few_programs_and_objects_and_the_report_all() {
    let user = user();
    let script = "for name in a b c d e; do ln suite $name; ./$name images mistake sky-$name mistake sea; done";
    user.sh(&format!("viewfinder run --json out sh -c '{script}'"))
        .exits(1)
        .says("  in a, b, c and 2 more\n")
        .says("  objects: \"sea\", \"sky-a\", \"sky-b\", \"sky-c\" and 2 more\n");
    let [finding] = &user.findings("out")[..] else { panic!("{}", user.read("out")) };
    assert_eq!(finding["programs"][4], json!({ "program": "e", "test": null, "count": 2 }));
    assert_eq!(finding["object_names"], json!(["sea", "sky-a", "sky-b", "sky-c", "sky-d", "sky-e"]));
}

#[test]
fn a_new_caller_of_a_known_site_is_not_put_down_to_the_known_ones_programs() {
    let user = user();
    user.write(
        "new.c",
        "void make_instance(), make_device(), make_images(), make_mistake(const char *);\n\
        int main() { make_instance(), make_device(), make_images(), make_mistake(\"sea\"); }",
    );
    user.sh("cc -g -DLIBRARY new.c suite.c -o new -lvulkan").exits(0);
    user.sh("viewfinder run --write-baseline known ./suite images mistake sky").exits(0);
    user.sh("viewfinder run --baseline known sh -c './suite images mistake sky; ./new'")
        .exits(1)
        .says("  in new\n          objects: \"sea\"\n");
}

#[test]
fn hostile_names_stay_text() {
    let (user, shown) = (user(), r"\u{1b}[2J\nx");
    let start = r#"name=$(printf '\033[2J\nx'); ln suite "$name"; NEXTEST_TEST_NAME=$name viewfinder run"#;
    user.sh(&format!(r#"{start} "./$name" images mistake "$name""#))
        .says(&format!("  in {shown} ({shown})\n          objects: \"{shown}\"\n"))
        .omits("\x1b");
}

#[test]
fn googletest_and_ctest_name_their_tests() {
    let user = user();
    user.write("suite.cpp", include_str!("suite.cpp"));
    user.sh("cc -g -DLIBRARY -c suite.c && c++ -g1 suite.cpp suite.o -o gtests -lgtest -lvulkan -pthread").exits(0);
    user.sh("viewfinder run ./gtests").exits(1).says("  in gtests (Sea.Waves, Sky.Day, Sky.Night)\n");
    user.sh("viewfinder run ./gtests --gtest_filter=Deep/Sea.Waves/1").says("  in gtests (Deep/Sea.Waves/1)\n");

    user.sh("mkdir -p build/one build/two").exits(0);
    let (folder, shared) = (user.path(""), "images mistake shared");
    let test = |name, command| format!("add_test([[{name}]] {}/{command})\n", folder.display());
    let top = [test("plain test", "suite images mistake \"a b\""), test("many", "gtests --gtest_filter=Sky.D*")];
    user.write("build/CTestTestfile.cmake", top.concat() + "subdirs(one two)\n");
    let suite = &*format!("suite {shared}");
    user.write("build/one/CTestTestfile.cmake", test("same command", suite));
    user.write("build/two/CTestTestfile.cmake", test("twin 1", suite) + &test("twin 2", suite));
    user.sh("viewfinder run --json out ctest -j2 --test-dir build").exits(1);
    let programs = user.findings("out").into_iter().flat_map(|finding| finding["programs"].as_array().unwrap().clone());
    let mut met = Vec::from_iter(programs.map(|one| format!("{} {} {}", one["program"], one["test"], one["count"])));
    met.sort();
    let expected =
        [r#""gtests" "Sky.Day" 1"#, r#""suite" "plain test" 1"#, r#""suite" "same command" 1"#, r#""suite" null 2"#];
    assert_eq!(met, expected);
}

/// As nextest starts a test: the second is all that its older releases set.
#[test]
fn nextest_names_its_test() {
    let user = user();
    for variable in ["NEXTEST_TEST_NAME=sky::day", "NEXTEST=1"] {
        user.sh(&format!("viewfinder run env {variable} ./suite --exact sky::day --nocapture images mistake sun"))
            .says("  in suite (sky::day)\n");
    }
}
