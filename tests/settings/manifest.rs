//! The manifest and the documentation's table are current, and the loader and vkconfig can take the manifest.

use std::collections::HashSet;
use std::path::Path;
use std::{env, fs};

use VkLayer_viewfinder::settings::manifest::{markdown_table, render};
use serde_json::Value;

const LIBRARY: &str = "../target/release/libVkLayer_viewfinder.so";

pub fn layer() -> Value {
    serde_json::from_str::<Value>(&render(LIBRARY)).unwrap()["layer"].take()
}

pub fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap_or_else(|| panic!("{array} is not an array"))
}

pub fn text(string: &Value) -> &str {
    string.as_str().unwrap_or_else(|| panic!("{string} is not a string"))
}

#[track_caller]
fn assert_current(name: &str, current: impl FnOnce(&str) -> String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
    let committed = fs::read_to_string(&path).unwrap();
    let current = current(&committed);
    if env::var_os("VIEWFINDER_REGENERATE").is_some() {
        fs::write(path, current).unwrap();
    } else {
        assert!(
            committed == current,
            "{name} is stale: run VIEWFINDER_REGENERATE=1 cargo test --test settings manifest"
        );
    }
}

#[test]
fn the_committed_manifest_is_current() {
    assert_current("layer-manifest/VkLayer_viewfinder.json", |_| render(LIBRARY));
}

#[test]
fn the_documented_table_is_current() {
    assert_current("docs/settings.md", |page| {
        let (before, table) = page.split_once("| Key | Default |").expect("the page has the table");
        format!("{before}{}\n{}", markdown_table(), table.split_once("\n\n").expect("text follows the table").1)
    });
}

/// The object has all of `required`, and nothing else but `optional`.
#[track_caller]
fn assert_fields(object: &Value, required: &[&str], optional: &[&str]) {
    let fields = object.as_object().unwrap();
    assert!(required.iter().all(|&field| fields.contains_key(field)), "{object}");
    assert!(fields.keys().all(|field| required.contains(&&**field) || optional.contains(&&**field)), "{object}");
}

#[test]
fn it_is_one_layer_in_the_format_that_has_settings() {
    let manifest: Value = serde_json::from_str(&render(LIBRARY)).unwrap();
    assert_fields(&manifest, &["file_format_version", "layer"], &[]);
    assert_eq!(manifest["file_format_version"], "1.2.0");
}

#[test]
fn the_fields_that_the_loader_needs_are_strings_that_fit() {
    let layer = layer();
    let required = ["name", "type", "library_path", "api_version", "implementation_version", "description"];
    let optional =
        ["introduction", "url", "status", "platforms", "features", "instance_extensions", "device_extensions"];
    assert_fields(&layer, &required, &optional);
    assert!(required.iter().all(|field| (1..256).contains(&text(&layer[field]).len())));
    assert_eq!([&layer["name"], &layer["type"]], ["VK_LAYER_IMAGE_viewfinder", "GLOBAL"]);
    let version: Vec<_> = text(&layer["api_version"]).split('.').map(str::parse::<u32>).collect();
    assert!(matches!(version[..], [Ok(1), Ok(_), Ok(_)]), "{version:?}");
}

#[test]
fn status_and_platforms_are_ones_that_vkconfig_knows() {
    let layer = layer();
    assert!(["ALPHA", "BETA", "STABLE", "DEPRECATED"].contains(&text(&layer["status"])));
    assert_eq!(items(&layer["platforms"]), ["LINUX"]);
}

#[test]
fn extensions_have_their_version_as_a_string() {
    let layer = layer();
    let lists = [
        ("instance_extensions", &["name", "spec_version"][..]),
        ("device_extensions", &["name", "spec_version", "entrypoints"]),
    ];
    for (list, fields) in lists {
        for extension in items(&layer[list]) {
            assert_fields(extension, fields, &[]);
            assert!(text(&extension["spec_version"]).parse::<u32>().is_ok());
        }
    }
}

#[track_caller]
fn assert_suits(setting: &Value, value: &Value) {
    let suits = match text(&setting["type"]) {
        "BOOL" => value.is_boolean(),
        "INT" => value.as_i64().is_some_and(|number| number >= setting["range"]["min"].as_i64().unwrap()),
        "SAVE_FILE" | "LOAD_FILE" => value.is_string(),
        "FLAGS" => items(value).iter().all(|key| items(&setting["flags"]).iter().any(|flag| flag["key"] == *key)),
        "LIST" => items(value).iter().all(|item| item["key"].is_string() && item["enabled"].is_boolean()),
        other => panic!("check {other} against vkconfig's schema, and add it here"),
    };
    assert!(suits, "{value} for {setting}");
}

#[test]
fn each_setting_has_only_the_fields_of_its_type_and_a_default_that_suits() {
    for setting in items(&layer()["features"]["settings"]) {
        let own: &[&str] = match text(&setting["type"]) {
            "FLAGS" => &["flags"],
            "INT" => &["range"],
            _ => &[],
        };
        assert_fields(setting, &[&["key", "label", "description", "type", "default", "env"], own].concat(), &[]);
        assert_suits(setting, &setting["default"]);
        for flag in setting["flags"].as_array().into_iter().flatten() {
            assert_fields(flag, &["key", "label", "description"], &[]);
        }
    }
}

#[test]
fn keys_are_unique_and_name_their_variables() {
    let (layer, mut keys) = (layer(), HashSet::new());
    for setting in items(&layer["features"]["settings"]) {
        let key = text(&setting["key"]);
        assert!(keys.insert(key) && key.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_'), "{key}");
        assert_eq!(setting["env"], format!("VK_VIEWFINDER_{}", key.to_uppercase()));
        // The bare variable would be one of the loader's.
        assert!(
            !["layer_", "loader_", "instance_", "icd_", "driver_", "add_"].iter().any(|start| key.starts_with(start))
        );
    }
}

#[test]
fn presets_set_known_keys_and_leave_the_name_default_to_vkconfig() {
    let features = &layer()["features"];
    for preset in items(&features["presets"]) {
        assert_fields(preset, &["label", "description", "settings"], &[]);
        assert_ne!(preset["label"], "Default");
        for entry in items(&preset["settings"]) {
            assert_fields(entry, &["key", "value"], &[]);
            let setting = items(&features["settings"]).iter().find(|setting| setting["key"] == entry["key"]);
            assert_suits(setting.expect("a known key"), &entry["value"]);
        }
    }
}
