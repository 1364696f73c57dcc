//! The layer's manifest and the documentation's table, derived from the table of settings.

use serde_json::{Value as Json, json};

use super::table::{Kind, PRESETS, Preset, SETTINGS, Setting};
use super::value::{Value, parse};
use super::{DESCRIPTION, LAYER_NAME};

fn json_value(setting: &Setting, text: &str) -> Json {
    match parse(setting.kind, text).0 {
        Some(Value::Bool(on)) => json!(on),
        Some(Value::Count(count)) => json!(count),
        Some(Value::Flags(flags)) => json!(flags),
        Some(Value::Frames(items)) => items.iter().map(|item| json!({ "key": item, "enabled": true })).collect(),
        Some(Value::Ids(_) | Value::Names(_)) => json!([]),
        _ => json!(text),
    }
}

fn setting_entry(setting: &Setting) -> Json {
    let Setting { key, label, description, .. } = *setting;
    let mut entry = json!({
        "key": key, "env": setting.variable(), "label": label, "description": description, "default": json_value(setting, setting.default),
    });
    entry["type"] = json!(match setting.kind {
        Kind::Bool => "BOOL",
        Kind::File => "SAVE_FILE",
        Kind::InputFile => "LOAD_FILE",
        Kind::Frames | Kind::Ids | Kind::Names => "LIST",
        Kind::Count => {
            entry["range"] = json!({ "min": 0 });
            "INT"
        }
        Kind::Flags(flags) => {
            let offered = flags.iter().filter_map(|flag| {
                flag.words.map(|words| json!({ "key": flag.key, "label": words.0, "description": words.1 }))
            });
            entry["flags"] = offered.collect();
            "FLAGS"
        }
    });
    entry
}

/// A preset sets everything but the user's own files and lists, so that choosing one undoes another.
fn preset_entry(preset: &Preset) -> Json {
    let values = SETTINGS
        .iter()
        .filter(|setting| matches!(setting.kind, Kind::Bool | Kind::Count | Kind::Flags(_)))
        .map(|setting| {
            let text =
                preset.changes.iter().find(|change| change.0 == setting.key).map_or(setting.default, |change| change.1);
            json!({ "key": setting.key, "value": json_value(setting, text) })
        });
    json!({ "label": preset.label, "description": preset.description, "settings": values.collect::<Json>() })
}

/// `library_path` is absolute, or relative to where the manifest will be.
pub fn render(library_path: &str) -> String {
    let manifest = json!({
        "file_format_version": "1.2.0",
        "layer": {
            "name": LAYER_NAME.to_string_lossy(),
            "type": "GLOBAL",
            "library_path": library_path,
            "api_version": "1.4.360",
            "implementation_version": "1",
            "description": DESCRIPTION.to_string_lossy(),
            "introduction": "Viewfinder checks the Valid Usage rules of images and image views, from their creation to the shaders and \
                submitted work that use them. It costs little enough to leave on, and each finding says where the call came from and what to change.",
            "platforms": ["LINUX"],
            "status": "BETA",
            "instance_extensions": [
                { "name": "VK_EXT_debug_report", "spec_version": "10" },
                { "name": "VK_EXT_debug_utils", "spec_version": "2" },
                { "name": "VK_EXT_layer_settings", "spec_version": "2" },
            ],
            "device_extensions": [
                { "name": "VK_EXT_tooling_info", "spec_version": "1", "entrypoints": ["vkGetPhysicalDeviceToolPropertiesEXT"] },
            ],
            "features": {
                "presets": PRESETS.iter().map(preset_entry).collect::<Json>(),
                "settings": SETTINGS.iter().map(setting_entry).collect::<Json>(),
            },
        },
    });
    format!("{manifest:#}\n")
}

/// The table in `docs/settings.md`.
pub fn markdown_table() -> String {
    let code = |text: &str| if text.is_empty() { "none".into() } else { format!("`{text}`") };
    let rows = SETTINGS.iter().map(|setting| {
        let (mut meaning, mut default) = (setting.description.to_owned(), setting.default.to_owned());
        for flag in if let Kind::Flags(flags) = setting.kind { flags } else { &[] } {
            let Some((_, description)) = flag.words else { continue };
            let spelled = if flag.key.starts_with("VK_") { flag.short } else { flag.key };
            default = default.replace(flag.key, spelled);
            meaning += &format!("<br>`{spelled}`: {description}");
        }
        format!("| `{}` | {} | {meaning} |\n", setting.key, code(&default))
    });
    format!("| Key | Default | Meaning |\n|---|---|---|\n{}", rows.collect::<String>())
}
