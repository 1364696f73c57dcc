//! Files that release 0.1.0 wrote or read, which users have committed. They were made from `engine.c` as it is.

use serde_json::Value;

use crate::stacks::{RUN_ENGINE, with_engine};
use crate::user::User;

const BASELINE: &str = include_str!("released/baseline.json");

#[test]
fn a_baseline_with_sites_in_vma_matches_and_is_upgraded() {
    let user = with_engine();
    user.write("known", BASELINE);
    user.sh(&format!("VK_VIEWFINDER_STACK_FILTER=vma,make_view viewfinder run --baseline known -- {RUN_ENGINE}"))
        .exits(0);
    user.sh(&format!("viewfinder run --baseline known -- {RUN_ENGINE}")).exits(0).omits("did not meet");
    user.sh(&format!("viewfinder run --write-baseline known -- {RUN_ENGINE}")).exits(0).says("now in format version 2");
    assert!(
        user.read("known").contains(r#""allocate_view (vk_mem_alloc.h)","make_view (engine.c)","load_sky (engine.c)""#)
    );
    for setting in ["STACK_FILTER=make_view,load_*", "STACK_FILTER=volk", "CREATION_SITES=false"] {
        user.sh(&format!("VK_VIEWFINDER_{setting} viewfinder run --baseline known -- {RUN_ENGINE}"))
            .exits(0)
            .says("besides 3 in the baseline")
            .omits("did not meet");
    }
}

#[test]
fn without_creation_sites_leaks_count_where_the_device_is_destroyed() {
    let user = User::with_app();
    user.write("known", include_str!("released/baseline-without-creation-sites.json"));
    user.sh("VK_VIEWFINDER_CREATION_SITES=false viewfinder run --baseline known -- ./app leak other-leak")
        .exits(0)
        .says("besides 2 in the baseline");
}

/// Each field is still there. Those that say where in the source a finding is, and how often, have the same values.
fn assert_kept(old: &Value, new: &Value, field: &str) {
    match old {
        Value::Object(fields) => {
            fields.iter().for_each(|(field, old)| assert_kept(old, new.get(field).expect(field), field));
        }
        Value::Array(items) if field == "objects" => {
            items.iter().enumerate().for_each(|(index, old)| assert_kept(old, &new[index], field));
        }
        _ if ["format_version", "id", "id_number", "command", "function", "count", "type"].contains(&field) => {
            assert_eq!(old, new, "{field}");
        }
        _ => assert_eq!(std::mem::discriminant(old), std::mem::discriminant(new), "{field}"),
    }
}

#[test]
fn a_report_keeps_its_fields_and_sites() {
    let user = with_engine();
    user.write("old", include_str!("released/report.json"));
    user.sh(&format!("viewfinder run --json new -- {RUN_ENGINE}")).exits(1);
    let (old, new) = (user.findings("old"), user.findings("new"));
    assert_eq!((old.len(), new.len()), (2, 2));
    old.iter().zip(&new).for_each(|(old, new)| assert_kept(old, new, ""));
}

/// It has every key of that release's manifest, in the form that vkconfig writes, with the CI preset.
#[test]
fn a_settings_file_is_read_whole_and_leaves_new_keys_their_defaults() {
    let user = with_engine();
    user.write("settings.txt", include_str!("released/vk_layer_settings.txt"));
    user.sh(&format!("VK_LAYER_SETTINGS_PATH=settings.txt viewfinder run -- {RUN_ENGINE} callback cube"))
        .says("--> vkCreateImageView, called from make_view (")
        .says("--> vkCreateImageView, called from make_cube (")
        .omits("VIEWFINDER-settings");
}
