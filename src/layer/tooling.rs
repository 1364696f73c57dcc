//! `VK_EXT_tooling_info`, which the layer provides itself.

use std::ffi::{CString, c_char};

use ash::vk;

use super::dispatch;
use super::wrapper::Entry;
use crate::decode;
use crate::settings::{DESCRIPTION, LAYER_NAME};

/// Keeps the `sType` and `pNext` that the application put there.
fn describe(tool: &mut vk::PhysicalDeviceToolProperties) -> Option<()> {
    let purposes = vk::ToolPurposeFlags::VALIDATION
        | vk::ToolPurposeFlags::DEBUG_REPORTING_EXT
        | vk::ToolPurposeFlags::DEBUG_MARKERS_EXT;
    let blank =
        vk::PhysicalDeviceToolProperties { s_type: tool.s_type, p_next: tool.p_next, purposes, ..Default::default() };
    let version = CString::new(env!("CARGO_PKG_VERSION")).ok()?;
    *tool = blank
        .name(c"Viewfinder")
        .ok()?
        .version(&version)
        .ok()?
        .description(DESCRIPTION)
        .ok()?
        .layer(LAYER_NAME)
        .ok()?;
    Some(())
}

/// Hooks vkGetPhysicalDeviceToolProperties. Ours comes first, then those from below.
pub unsafe fn list_tools(
    (command, _): Entry,
    physical_device: vk::PhysicalDevice,
    tool_count: *mut u32,
    tool_properties: *mut vk::PhysicalDeviceToolProperties,
) -> vk::Result {
    let (physical, count, tools) = (physical_device, tool_count, tool_properties);
    // SAFETY: the hook's contract: `tools` is null or has room for `count`.
    unsafe {
        let Some(count) = count.as_mut() else { return vk::Result::ERROR_INITIALIZATION_FAILED };
        let below = dispatch::instance(physical).map(|instance| &instance.driver.next).and_then(|next| {
            if command.ends_with("EXT") {
                next.vkGetPhysicalDeviceToolPropertiesEXT
            } else {
                next.vkGetPhysicalDeviceToolProperties
            }
        });
        // The others are counted first, and asked for no more than there are: given room to spare, SwiftShader leaves
        // the count as it was, and the Khronos layer miscounts when it is given too little.
        let mut others = 0;
        let counted = below.map_or(vk::Result::SUCCESS, |below| below(physical, &mut others, std::ptr::null_mut()));
        if counted != vk::Result::SUCCESS {
            return counted;
        }
        let Some(first) = tools.as_mut() else {
            *count = others.saturating_add(1);
            return vk::Result::SUCCESS;
        };
        let Some(room) = count.checked_sub(1) else { return vk::Result::INCOMPLETE };
        describe(first);
        let asked = room.min(others);
        let mut written = asked;
        let result = below.filter(|_| asked > 0).map_or(counted, |below| below(physical, &mut written, tools.add(1)));
        *count = 1 + written.min(asked);
        if others > room && result == vk::Result::SUCCESS { vk::Result::INCOMPLETE } else { result }
    }
}

/// Hooks vkEnumerateDeviceExtensionProperties.
pub unsafe fn list_extensions(
    _: Entry,
    physical_device: vk::PhysicalDevice,
    layer_name: *const c_char,
    property_count: *mut u32,
    properties: *mut vk::ExtensionProperties,
) -> vk::Result {
    // SAFETY: the hook's contract: `properties` is null or has room for `property_count`.
    unsafe {
        if let Some(count) = property_count.as_mut().filter(|_| decode::string(layer_name) == Some(LAYER_NAME)) {
            if !properties.is_null() {
                if *count == 0 {
                    return vk::Result::INCOMPLETE;
                }
                let own =
                    vk::ExtensionProperties::default().spec_version(1).extension_name(ash::ext::tooling_info::NAME);
                properties.write(own.unwrap_or_default());
            }
            *count = 1;
            return vk::Result::SUCCESS;
        }
        let Some(instance) = dispatch::instance(physical_device) else {
            return vk::Result::ERROR_INITIALIZATION_FAILED;
        };
        let next = &instance.driver.next;
        let result = next.vkEnumerateDeviceExtensionProperties(physical_device, layer_name, property_count, properties);
        if result == vk::Result::SUCCESS && layer_name.is_null() && !properties.is_null() && !property_count.is_null() {
            instance.driver.note_extensions(physical_device, decode::array(properties, *property_count));
        }
        result
    }
}
