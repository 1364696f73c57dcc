//! The JSON and SARIF files.

use serde_json::{Value, json};

use crate::user::{APP, CUBE, SRGB, User, line_of};

fn fields(object: &Value) -> String {
    let mut names: Vec<_> = object.as_object().unwrap().keys().map(String::as_str).collect();
    names.sort_unstable();
    names.join(" ")
}

#[test]
fn json_has_the_documented_fields() {
    let user = User::with_app();
    user.sh("viewfinder run --json out -- ./app cube cube srgb").exits(1);
    let [cube, srgb] = &user.findings("out")[..] else { panic!("{}", user.read("out")) };
    let (site, image) = (&cube["site"], &cube["objects"][0]);
    let all = "command context count format_version headline help id id_number in_baseline message new_count object_names \
        objects programs related severity site spec stack values";
    assert_eq!(fields(cube), all);
    assert_eq!(fields(site), "file function line module offset");
    let all = "created created_headline created_stack description destroyed destroyed_headline destroyed_stack handle \
        labels name type";
    assert_eq!(fields(image), all);
    for field in [cube, site, image].map(fields).join(" ").split(' ') {
        assert!(include_str!("../../docs/command.md").contains(&format!("`{field}`")), "{field} is not documented");
    }
    assert_eq!(json!([cube["format_version"], cube["id"], cube["count"], srgb["id"]]), json!([1, CUBE, 2, SRGB]));
    assert_eq!(json!([site["file"], site["line"]]), json!([user.path("app.c"), line_of(APP, "at:cube")]));
    user.sh("viewfinder run --json out -- ./app").exits(0);
    assert_eq!(user.read("out"), "");
}

#[test]
fn sarif_has_rules_and_locations_in_the_checkout() {
    let user = User::new();
    user.write("real/my src/app.c", APP);
    user.sh("mkdir real/build && ln -s real link && cd link/build && cc -g '../my src/app.c' -o app -lvulkan -ldl")
        .exits(0);
    user.sh("cd link && viewfinder run --sarif ../out --json ../json -- build/app cube cube srgb").exits(1);
    let sarif = user.sarif("out");
    let (run, result) = (&sarif["runs"][0], &sarif["runs"][0]["results"][0]);
    assert_eq!(sarif["version"], "2.1.0");
    assert_eq!(json!([result["ruleId"], result["level"], result["occurrenceCount"]]), json!([CUBE, "error", 2]));
    let place = |mark| {
        let file = json!({ "uri": "my%20src/app.c", "uriBaseId": "SRCROOT" });
        json!({ "artifactLocation": file, "region": { "startLine": line_of(APP, mark) } })
    };
    assert_eq!(result["locations"][0]["physicalLocation"], place("at:cube"));
    assert_eq!(result["relatedLocations"][0]["physicalLocation"], place("at:image"));
    assert_eq!(run["tool"]["driver"]["rules"][run["results"][1]["ruleIndex"].as_u64().unwrap() as usize]["id"], SRGB);
    let context = user.findings("json")[0]["context"].as_str().unwrap().replace('[', "\\[").replace(']', "\\]");
    assert!(result["message"]["text"].as_str().unwrap().contains(&context), "{result}");
}

#[test]
fn sarif_links_to_each_related_place() {
    let user = User::with_app();
    user.sh("viewfinder run --sarif out -- ./app cube").exits(1);
    let result = &user.sarif("out")["runs"][0]["results"][0];
    assert!(result["message"]["text"].as_str().unwrap().contains("\nimage was created [here](1)\n"), "{result}");
    assert_eq!(result["relatedLocations"][0]["id"], 1);
}

#[test]
fn every_sarif_result_has_a_file_and_a_line() {
    let user = User::new();
    user.build("-s");
    user.write("my, settings", "\nimage_viewfinder.colour = red\n");
    user.sh("viewfinder run --sarif out -- ./app cube").exits(1);
    user.sh("VK_LAYER_SETTINGS_PATH='my, settings' viewfinder run --sarif file -- ./app").exits(0);
    user.sh("VK_VIEWFINDER_DEBUG_ACTION=perhaps viewfinder run --sarif variable -- ./app").exits(0);
    let place = |report: &str| {
        let place = &user.sarif(report)["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
        json!([place["artifactLocation"]["uri"], place["region"]["startLine"], place["address"].is_object()])
    };
    assert_eq!(place("out"), json!(["app", 1, true]));
    assert_eq!(place("file"), json!(["my%2C%20settings", 2, false]));
    assert_eq!(place("variable"), json!(["app", 1, false]));
}

#[test]
fn names_and_labels_stay_text() {
    let user = User::with_app();
    user.write("name", b"a\"b\nerror: \x1b[31m%s%n {0} \\[x\\](y) \xc2\x9b\xe2\x80\xae\xff.");
    let script =
        "VK_VIEWFINDER_DEBUG_ACTION=log,fail viewfinder run --json json --sarif sarif -- ./app name \"$(cat name)\"";
    let ran = user.sh(script).exits(1).says("%s%n").omits("\nerror: ");
    for output in [ran.stderr, user.read("json"), user.read("sarif")] {
        assert!(!output.contains(['\x1b', '\u{9b}', '\u{202e}']), "{output:?}");
    }
    let name = json!("a\"b\nerror: \x1b[31m%s%n {0} \\[x\\](y) \u{9b}\u{202e}\u{fffd}.");
    let objects = user.findings("json")[0]["objects"].as_array().unwrap().clone();
    assert!(objects.iter().any(|object| object["name"] == name), "{objects:?}");
    assert!(objects.iter().any(|object| object["labels"][0] == name), "{objects:?}");
    let text = user.sarif("sarif")["runs"][0]["results"][0]["message"]["text"].as_str().unwrap().to_owned();
    // The links to related places and the list of all objects name them again.
    let text =
        String::from_iter(text.lines().filter(|line| !line.contains("[here](") && !line.starts_with("objects: ")));
    assert_eq!(text.matches(r#"a"b\nerror: \u{{1b}}\[31m%s%n {{0}} \\\[x\\\](y) "#).count(), 2, "{text}");
}

#[test]
fn an_unwritable_output_stops_the_run_before_it_starts() {
    let user = User::new();
    for options in ["--json no/out", "--sarif .", "--write-baseline no/out", "--json out --sarif ./out"] {
        user.sh(&format!("viewfinder run {options} -- touch started")).exits(2).says("viewfinder: ");
    }
    user.sh("viewfinder run --json no/report -- touch started").exits(2).says("no/report: its folder does not exist");
    user.sh("TMPDIR=no viewfinder run -- touch started").exits(2).says("set TMPDIR");
    assert_eq!(user.sh("ls").stdout, "");
}

#[test]
fn a_full_disk_loses_neither_the_summary_nor_the_other_file() {
    let user = User::with_app();
    user.sh("viewfinder run --json /dev/full --sarif out -- ./app cube")
        .exits(2)
        .says("cannot write /dev/full")
        .says("1 time");
    assert_eq!(user.sarif("out")["runs"][0]["results"][0]["ruleId"], CUBE);
}

#[test]
fn streams_are_added_to_and_files_are_replaced() {
    let (user, file) = (User::new(), tempfile::NamedTempFile::new_in("/dev/shm").unwrap());
    user.sh("viewfinder run --sarif /dev/stdout -- echo first > out").exits(4);
    assert!(user.read("out").starts_with("first\n{"));
    std::fs::write(&file, "old").unwrap();
    user.sh(&format!("viewfinder run --sarif {} -- true", file.path().display())).exits(4);
    assert_eq!(user.sarif(file.path().to_str().unwrap())["runs"][0]["invocations"][0]["executionSuccessful"], false);
}
