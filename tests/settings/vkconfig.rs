//! The two files that vkconfig writes, under the 1.4 loader.

use VkLayer_viewfinder::settings::{Checks, Settings};
use serde_json::{Value, json};

use crate::application::*;
use crate::files::read;
use crate::manifest::{items, layer, text};
use crate::support::Loader;
use crate::support::environment::{OUR_LAYER, layer_folder};
use crate::support::probes::faulty_view;

fn written(value: &Value) -> String {
    match value {
        Value::Array(items) => items.iter().map(written).collect::<Vec<_>>().join(","),
        Value::Object(item) => written(&item["key"]),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// vkconfig writes every setting, each under a comment.
fn settings_file(preset: Option<&str>) -> String {
    let features = &layer()["features"];
    let preset = preset.map(|label| items(&features["presets"]).iter().find(|one| one["label"] == label).unwrap());
    let entry = |setting: &Value| {
        let chosen =
            preset.and_then(|preset| items(&preset["settings"]).iter().find(|one| one["key"] == setting["key"]));
        let value = written(chosen.map_or(&setting["default"], |chosen| &chosen["value"]));
        let [label, description, key] = ["label", "description", "key"].map(|field| text(&setting[field]));
        format!("# {label}\n# =====================\n# {description}\nimage_viewfinder.{key} = {value}\n\n")
    };
    format!("# {OUR_LAYER}\n\n{}", items(&features["settings"]).iter().map(entry).collect::<String>())
}

#[test]
fn the_manifests_defaults_are_the_codes() {
    assert_eq!(read(settings_file(None)), read(""));
}

#[test]
fn each_preset_reads_without_a_warning_and_does_what_it_says() {
    assert_eq!(items(&layer()["features"]["presets"]).len(), 3);
    let [default, lowest, ci] =
        ["Default checks", "Lowest overhead", "CI"].map(|label| read(settings_file(Some(label))));
    assert_eq!(default, read(""));
    assert!(!lowest.checks.any_of(Checks::ALL));
    assert_eq!(Settings { checks: Checks::ALL, ..lowest }, default);
    let strict =
        Settings { yields_to_callbacks: false, fails: true, repeat_limit: u64::MAX, creation_sites: true, ..default };
    assert_eq!(ci, strict);
}

#[test]
fn its_forms_of_lists_are_read() {
    let settings =
        read("image_viewfinder.message_id_filter = ,VUID-a,-5\nimage_viewfinder.report_flags = error,info\n");
    assert_eq!((settings.muted.len(), settings.reports_errors, settings.reports_warnings), (2, true, false));
}

#[test]
fn its_files_switch_the_layer_on_and_off_for_an_application_that_knows_nothing_of_it() {
    let application = Application::new(|| {
        let rig = plain().loader(Loader::Chromium).layers(&[]).build();
        println!("the view gave {:?}", rig.try_view(&faulty_view(&rig)));
    });
    application.write(".local/share/vulkan/settings.d/vk_layer_settings.txt", settings_file(Some("CI")));
    let home = application.path("");
    for (control, requested, is_active) in
        [("on", "", true), ("auto", "", false), ("auto", OUR_LAYER, true), ("off", OUR_LAYER, false)]
    {
        let path = layer_folder().join("viewfinder.json");
        let ours = json!({ "control": control, "name": OUR_LAYER, "path": path, "treat_as_implicit_manifest": false });
        let layers = [json!({ "control": "unordered_layer_location" }), ours];
        let loader_settings = json!({ "file_format_version": "1.0.0", "settings_array": [{ "layers": layers }] });
        application.write(".local/share/vulkan/loader_settings.d/vk_loader_settings.json", loader_settings.to_string());
        let (stdout, stderr) = application.run(&[
            ("HOME", home.to_str().unwrap()),
            ("XDG_DATA_HOME", home.join(".local/share").to_str().unwrap()),
            ("VK_LAYER_PATH", "missing"),
            // With a settings file, the loader applies the rig's `~implicit~` to explicit layers too.
            ("VK_LOADER_LAYERS_DISABLE", ""),
            ("VK_INSTANCE_LAYERS", requested),
        ]);
        assert_eq!(tally(&stderr), (is_active.into(), 0), "{control} {requested}: {stderr}");
        assert_eq!(stdout.contains("the view gave Err(ERROR_VALIDATION_FAILED_EXT)"), is_active, "{stdout}");
    }
}
