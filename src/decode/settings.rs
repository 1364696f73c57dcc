//! `VkLayerSettingsCreateInfoEXT`.

use std::ffi::c_char;

use ash::vk;

use super::{Given, array, chain, string};
use crate::settings::LAYER_NAME;

/// The name of each setting that is meant for us, and its values as they would be written in a file.
pub fn given(info: Given<vk::InstanceCreateInfo>) -> Vec<(String, String)> {
    // SAFETY: the module's contract.
    unsafe {
        let structs = chain::links(info.p_next).filter_map(chain::Link::get::<vk::LayerSettingsCreateInfoEXT>);
        let settings = structs.flat_map(|given| array(given.p_settings, given.setting_count));
        let ours = settings.filter(|setting| string(setting.p_layer_name) == Some(LAYER_NAME));
        ours.filter_map(|setting| {
            Some((string(setting.p_setting_name)?.to_string_lossy().into_owned(), values(setting).join(",")))
        })
        .collect()
    }
}

unsafe fn values(setting: &vk::LayerSettingEXT) -> Vec<String> {
    unsafe fn numbers<T: ToString>(setting: &vk::LayerSettingEXT) -> Vec<String> {
        // SAFETY: the module's contract; the caller goes by the setting's type.
        unsafe { array(setting.p_values.cast::<T>(), setting.value_count) }.iter().map(T::to_string).collect()
    }
    // SAFETY: the module's contract.
    unsafe {
        match setting.ty {
            vk::LayerSettingTypeEXT::BOOL32 | vk::LayerSettingTypeEXT::UINT32 => numbers::<u32>(setting),
            vk::LayerSettingTypeEXT::INT32 => numbers::<i32>(setting),
            vk::LayerSettingTypeEXT::INT64 => numbers::<i64>(setting),
            vk::LayerSettingTypeEXT::UINT64 => numbers::<u64>(setting),
            vk::LayerSettingTypeEXT::FLOAT32 => numbers::<f32>(setting),
            vk::LayerSettingTypeEXT::FLOAT64 => numbers::<f64>(setting),
            vk::LayerSettingTypeEXT::STRING => {
                let texts = array(setting.p_values.cast::<*const c_char>(), setting.value_count);
                texts.iter().filter_map(|&text| string(text)).map(|text| text.to_string_lossy().into_owned()).collect()
            }
            _ => Vec::new(),
        }
    }
}
