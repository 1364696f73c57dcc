//! The environment, the file and the application's struct, and which of them wins.

use std::fs;

use ash::vk::{self, LayerSettingTypeEXT as Type};

use crate::application::*;
use crate::support::probes::{BLOCKED, NOT_CUBE, faulty_view, real};
use crate::support::{Sink, child::in_child};

/// Each source names another log, and the instance creates only the winner's.
#[track_caller]
fn assert_logs_to(application: &Application, variables: &[(&str, &str)], winner: &str) {
    assert_eq!(tally(&application.run(variables).1), (0, 0));
    let paths = fs::read_dir(application.path("")).unwrap().map(|entry| entry.unwrap().path());
    let logs: Vec<_> = paths.filter(|path| path.extension().is_some_and(|end| end == "log")).collect();
    assert_eq!(logs, [application.path(winner)], "with {variables:?}");
    fs::remove_file(&logs[0]).unwrap();
}

fn names_a_log() {
    with(plain(), &[("log_filename", "struct.log")]).build();
}

#[test]
fn the_environment_beats_the_file_which_beats_the_struct() {
    let application = Application::new(names_a_log);
    application.write("given.txt", "image_viewfinder.log_filename = file.log");
    application.write("empty.txt", "image_viewfinder.log_filename = file.log\nimage_viewfinder.log_filename = ");
    let sources = [
        (("VK_IMAGE_VIEWFINDER_LOG_FILENAME", "long.log"), "long.log"),
        (("VK_VIEWFINDER_LOG_FILENAME", "with:colon.log"), "with:colon.log"),
        (("VK_LOG_FILENAME", "bare.log"), "bare.log"),
        (("VK_LAYER_SETTINGS_PATH", "given.txt"), "file.log"),
    ];
    for first in 0..sources.len() {
        let variables: Vec<_> = sources[first..].iter().map(|source| source.0).collect();
        assert_logs_to(&application, &variables, sources[first].1);
    }
    let without_effect = [
        ("VK_VIEWFINDER_LOG_FILENAME", ""),
        ("VK_LAYER_LOG_FILENAME", "khronos.log"),
        ("VK_LAYER_SETTINGS_PATH", "empty.txt"),
    ];
    assert_logs_to(&application, &without_effect, "struct.log");
}

#[test]
fn one_file_is_read_in_the_khronos_order() {
    let application = Application::new(names_a_log);
    let folders = [
        ("data/vulkan/settings.d", "data"),
        ("home/.local/share/vulkan/settings.d", "home"),
        ("named", "named"),
        (".", "working"),
    ];
    for (folder, log) in folders {
        application
            .write(&format!("{folder}/vk_layer_settings.txt"), format!("image_viewfinder.log_filename = {log}.log"));
    }
    application.write("silent/vulkan/settings.d/vk_layer_settings.txt", "# Nothing is set here.");
    for (data, home, named, winner) in [
        ("data", "home", "named", "data.log"),
        ("", "home", "named", "home.log"),
        ("missing", "home", "named", "named.log"),
        ("", "missing", "named/vk_layer_settings.txt", "named.log"),
        ("", "missing", "missing", "working.log"),
        ("", "missing", "", "working.log"),
        // A folder without the file ends the search, and files are never merged.
        ("", "missing", "home", "struct.log"),
        ("silent", "home", "named", "struct.log"),
    ] {
        let variables = [("XDG_DATA_HOME", data), ("HOME", home), ("VK_LAYER_SETTINGS_PATH", named)];
        assert_logs_to(&application, &variables, winner);
    }
}

#[test]
fn each_instance_reads_the_file_anew() {
    let application = Application::new(|| {
        let rigs = ["first", "second"].map(|log| {
            fs::write("vk_layer_settings.txt", format!("image_viewfinder.log_filename = {log}.log")).unwrap();
            plain().build()
        });
        make_mistakes(&rigs[0], 1);
        make_mistakes(&rigs[1], 2);
    });
    application.run(&[("VK_LAYER_SETTINGS_PATH", "")]);
    assert_eq!(["first.log", "second.log"].map(|log| tally(&application.read(log))), [(1, 0), (2, 0)]);
}

#[test]
fn the_struct_takes_every_type_of_value() {
    const LIMIT: &str = "duplicate_message_limit";
    in_child(&[NO_LIMIT_VARIABLE], || {
        let id_number = VkLayer_viewfinder::registry::ids::number(NOT_CUBE);
        for (setting, shown) in [
            (typed("enable_message_limit", Type::BOOL32, vec![vk::FALSE]), 12),
            (typed("enable_message_limit", Type::BOOL32, vec![vk::TRUE]), 10),
            (typed(LIMIT, Type::INT32, vec![1i32]), 1),
            (typed(LIMIT, Type::INT64, vec![2i64]), 2),
            (typed(LIMIT, Type::UINT32, vec![3u32]), 3),
            (typed(LIMIT, Type::UINT64, vec![4u64]), 4),
            (typed(LIMIT, Type::FLOAT32, vec![5f32]), 5),
            (typed(LIMIT, Type::FLOAT64, vec![6f64]), 6),
            (strings(LIMIT, &["7"]), 7),
            (strings(LIMIT, &[]), 10),
            (strings("message_id_filter", &["01020", NOT_CUBE]), 0),
            (typed("message_id_filter", Type::UINT32, vec![1020, id_number]), 0),
            (typed("message_id_filter", Type::INT32, vec![id_number.cast_signed()]), 0),
        ] {
            let rig = chained(heard(), vec![setting]).build();
            make_mistakes(&rig, 12);
            assert_eq!(rig.take_messages().len(), shown, "{:?}", setting.ty);
        }
    });
}

#[test]
fn every_struct_is_searched_and_the_first_value_for_our_layer_wins() {
    for builder in real() {
        let theirs = strings("debug_action", &["log"]).layer_name(c"VK_LAYER_KHRONOS_validation");
        let builder = chained(builder.blocking(false), vec![theirs]);
        let rig = with(builder, &[("debug_action", "fail"), ("debug_action", "ignore")]).build();
        assert_eq!(rig.try_view(&faulty_view(&rig)), BLOCKED);
    }
}

#[test]
fn the_extension_can_be_enabled() {
    let builder = heard().instance_extensions(&["VK_EXT_layer_settings"]);
    let rig = with(builder, &[("message_id_filter", NOT_CUBE)]).build();
    rig.expect_silence(|| make_mistakes(&rig, 1));
}

#[test]
fn mistakes_in_the_struct_report_a_warning_each_in_their_order() {
    let creation = Sink::new(true);
    let settings = vec![
        strings("debug_acton", &["fail"]),
        typed("duplicate_message_limit", Type::INT32, vec![-1]),
        strings("no_such_key", &["1"]).layer_name(c"VK_LAYER_KHRONOS_validation"),
    ];
    let _rig = chained(heard().instance_struct(creation.messenger_info()), settings).build();
    let [key, value] = &creation.take()[..] else { panic!("not two warnings") };
    assert_eq!([&key.vuid, &value.vuid], ["VIEWFINDER-settings"; 2]);
    assert!(key.text.contains("did you mean debug_action?"), "{}", key.text);
    assert!(value.text.contains("VkLayerSettingsCreateInfoEXT: \"-1\" is not a value"), "{}", value.text);
}

#[test]
fn a_misspelt_variable_of_ours_reports_one_warning() {
    let application = Application::new(|| drop(plain().build()));
    for (name, meant) in [
        ("VK_VIEWFINDER_LOG_FILNAME", "VK_VIEWFINDER_LOG_FILENAME"),
        ("VK_IMAGE_VIEWFINDER_check_shaders", "VK_IMAGE_VIEWFINDER_CHECK_SHADERS"),
    ] {
        let (_, stderr) = application.run(&[(name, "1")]);
        assert!(tally(&stderr) == (0, 1) && stderr.contains(&format!("did you mean {meant}?")), "{stderr}");
    }
    assert_eq!(tally(&application.run(&[("VK_LOG_FILNAME", "1"), ("VK_VIEWFINDER_LOG_FILNAME", "")]).1), (0, 0));
}

#[test]
fn a_bad_file_is_a_warning_and_the_instance_works() {
    let application = Application::new(|| make_mistakes(&plain().build(), 1));
    let padded = |size: usize| format!("image_viewfinder.report_flags = warn\n{}", "#".repeat(size))[..size].to_owned();
    application.write("largest.txt", padded(1 << 20));
    application.write("large.txt", padded((1 << 20) + 1));
    application.write("typo.txt", "# A comment\nimage_viewfinder.log_filname = a.log\n");
    application.write("folder/vk_layer_settings.txt/inner", "");
    assert_eq!(tally(&application.run(&[("VK_LAYER_SETTINGS_PATH", "largest.txt")]).1), (0, 0));
    for (path, words) in [
        ("large.txt", "large.txt is ignored: it is larger than 1 MiB"),
        ("typo.txt", "typo.txt, line 2: \"image_viewfinder.log_filname\" is not a setting"),
        ("folder", "it is not a regular file"),
        ("/dev/zero", "it is not a regular file"),
    ] {
        let (_, stderr) = application.run(&[("VK_LAYER_SETTINGS_PATH", path)]);
        assert!(tally(&stderr) == (1, 1) && stderr.contains(words), "{stderr}");
    }
}
