//! The one help about a setting that names a value.

use std::ffi::CString;

use VkLayer_viewfinder::settings::LAYER_NAME;
use ash::vk;

use crate::support::helps::values_in;
use crate::support::{Backend, Message, Rig, Sink};

/// What creating an instance with this repeat limit reports.
fn findings_with_limit(limit: &str) -> Vec<Message> {
    let (creation, limit) = (Sink::new(false), CString::new(limit).unwrap());
    let text = limit.as_ptr();
    let setting = vk::LayerSettingEXT::default().layer_name(LAYER_NAME).setting_name(c"duplicate_message_limit");
    let setting = setting.ty(vk::LayerSettingTypeEXT::STRING);
    let settings = [vk::LayerSettingEXT { value_count: 1, p_values: (&raw const text).cast(), ..setting }];
    let instance = Rig::on(Backend::SwiftShader).instance_struct(creation.messenger_info());
    let _rig = instance.instance_struct(vk::LayerSettingsCreateInfoEXT::default().settings(&settings)).build();
    creation.take()
}

#[test]
fn the_counts_that_a_warning_offers_are_accepted() {
    let finding = findings_with_limit("many").remove(0);
    let counts = values_in(finding.help());
    assert!(!counts.is_empty(), "{}", finding.text);
    counts.iter().for_each(|count| assert!(findings_with_limit(count).is_empty(), "{count} is refused"));
    finding.record_cured();
}
