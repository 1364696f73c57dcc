//! What each setting does, through a real loader.

use std::fs;
use std::os::unix::process::ExitStatusExt;

use VkLayer_viewfinder::registry::ids;
use ash::vk;
use serde_json::Value;
use tempfile::NamedTempFile;

use crate::application::*;
use crate::support::probes::*;
use crate::support::{image_info, view_info_for};

#[test]
fn fail_keeps_only_invalid_calls_from_the_driver() {
    for builder in everywhere() {
        assert_checks(&with(builder.blocking(false), &[("debug_action", "fail")]).build());
    }
    let rig = with(fake().without_messenger(), &[("debug_action", "fail")]).build();
    assert_eq!((rig.try_view(&faulty_view(&rig)), rig.fake().count("vkCreateImageView")), (BLOCKED, 0));
}

#[test]
fn fail_outlasts_the_limit_which_can_be_switched_off() {
    let application = Application::new(|| {
        let rig = with(plain(), &[("debug_action", "log,fail"), ("duplicate_message_limit", "2")]).build();
        let faulty = faulty_view(&rig);
        (0..5).for_each(|_| assert_eq!(rig.try_view(&faulty), BLOCKED));
    });
    for (enabled, shown) in [("true", 2), ("false", 5)] {
        let (_, stderr) = application.run(&[NO_LIMIT_VARIABLE, ("VK_VIEWFINDER_ENABLE_MESSAGE_LIMIT", enabled)]);
        assert_eq!(tally(&stderr), (shown, 0));
    }
}

#[test]
fn break_traps_once_the_finding_is_logged() {
    let application = Application::new(|| {
        // SAFETY: it only keeps the trap from leaving a core file.
        unsafe { libc::prctl(libc::PR_SET_DUMPABLE, 0) };
        make_mistakes(&with(plain(), &[("debug_action", "log,break")]).build(), 2);
    });
    let output = application.command(&[]).output().unwrap();
    assert_eq!(output.status.signal(), Some(libc::SIGTRAP));
    assert_eq!(tally(&String::from_utf8_lossy(&output.stderr)), (1, 0));
    assert_eq!(tally(&application.run(&[("VK_VIEWFINDER_MESSAGE_ID_FILTER", NOT_CUBE)]).1), (0, 0));
}

#[test]
fn the_action_and_the_file_name_choose_where_a_finding_goes() {
    // One finding with no callback, and two with one.
    let application = Application::new(|| {
        make_mistakes(&plain().build(), 1);
        let rig = heard().build();
        rig.expect(&[NOT_CUBE; 2], || make_mistakes(&rig, 2));
    });
    for (action, name, expected) in [
        ("", "", [0, 1, 0]),
        ("log", "stderr", [0, 3, 0]),
        ("VK_DBG_LAYER_ACTION_LOG_MSG", "stdout", [3, 0, 0]),
        ("", "STDOUT", [1, 0, 0]),
        ("", "findings.log", [0, 0, 3]),
        ("ignore", "findings.log", [0, 0, 0]),
    ] {
        application.write("findings.log", "earlier\n");
        let (stdout, stderr) =
            application.run(&[("VK_VIEWFINDER_DEBUG_ACTION", action), ("VK_VIEWFINDER_LOG_FILENAME", name)]);
        let file = application.read("findings.log");
        assert!(file.starts_with("earlier\n"));
        assert_eq!([stdout, stderr, file].map(|log| tally(&log)), expected.map(|count| (count, 0)), "{action} {name}");
    }
}

#[test]
fn report_flags_govern_the_log_and_not_the_callbacks() {
    for (flags, logged) in [("", (1, 1)), ("error", (1, 0)), ("warn", (0, 1)), ("info,perf", (0, 0))] {
        let log = NamedTempFile::new().unwrap();
        let path = log.path().to_str().unwrap();
        let settings = [("report_flags", flags), ("log_filename", path), ("warn_compressed_formats", "true")];
        let rig = with(heard(), &settings).build();
        make_mistakes(&rig, 1);
        crate::portability::view(&rig, vk::Format::BC1_RGB_UNORM_BLOCK).unwrap();
        assert_eq!((tally(&fs::read_to_string(path).unwrap()), rig.take_messages().len()), (logged, 2), "{flags}");
    }
}

#[test]
fn a_muted_rule_is_neither_shown_nor_failed_and_others_are() {
    let number = ids::number(NOT_CUBE);
    let numbers = [number.to_string(), number.cast_signed().to_string(), format!("{number:#x}")];
    let names = [
        NOT_CUBE,
        &NOT_CUBE.to_lowercase(),
        &NOT_CUBE[5..],
        "01003",
        "01020, 1003",
        "*-image-*",
        "vkimage*-0100*",
        "0100*",
    ]
    .map(String::from);
    for filter in names.iter().chain(&numbers) {
        let rig = with(heard(), &[("message_id_filter", filter), ("debug_action", "fail")]).build();
        judge(&rig, &faulty_view(&rig), &[]);
        judge(&rig, &mip_view(rig.bound_image(&image_info()), 1), &[NO_SUCH_MIP]);
    }
}

#[test]
fn a_retired_id_mutes_the_rule_that_replaced_it() {
    const RETIRED: &str = "VUID-VkImageViewCreateInfo-image-01762";
    let number = format!("{:#x}", ids::number(RETIRED));
    for (filter, reported) in [(RETIRED, &[][..]), ("01762", &[]), (&number, &[]), ("01763", &[NOT_MUTABLE])] {
        let rig = with(heard().blocking(true), &[("message_id_filter", filter)]).build();
        judge(&rig, &view_info_for(rig.bound_image(&image_info()), vk::Format::R8G8B8A8_SRGB), reported);
    }
}

#[test]
fn json_is_one_object_a_line_in_the_log_and_the_same_in_a_callback() {
    let log = NamedTempFile::new().unwrap();
    let path = log.path().to_str().unwrap();
    let rig = with(heard(), &[("message_format_json", "true"), ("log_filename", path), ("typo", "1")]).build();
    let (faulty, name) = (faulty_view(&rig), "a \"sky\"\n\x1b[2J");
    rig.name(faulty.image, name);
    let (_, messages) = rig.expect(&[NOT_CUBE], || rig.try_view(&faulty));
    let text = fs::read_to_string(path).unwrap();
    let lines: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let [warning, error] = &lines[..] else { panic!("{text}") };
    assert_eq!([&warning["id"], &error["id"]], ["VIEWFINDER-settings", NOT_CUBE]);
    assert_eq!(error["objects"][0]["name"], name);
    assert_eq!(serde_json::from_str::<Value>(&messages[0].text).unwrap(), *error);
}

#[test]
fn creation_stacks_are_remembered_only_on_request() {
    for on in [false, true] {
        let rig = with(heard().blocking(true), &[("creation_sites", &on.to_string())]).build();
        let text = judge(&rig, &faulty_view(&rig), &[NOT_CUBE]).remove(0).text;
        assert_eq!(
            text.split_once("created at").is_some_and(|(_, rest)| rest.contains("\n        from ")),
            on,
            "{text}"
        );
    }
}
