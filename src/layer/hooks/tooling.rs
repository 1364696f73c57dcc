//! `VK_EXT_tooling_info`, which the layer provides itself.

use std::ffi::{CString, c_char};

use ash::vk;

use crate::decode;
use crate::layer::commands::next;
use crate::layer::live;
use crate::settings::{DESCRIPTION, LAYER_NAME};

type ToolQuery = vk::PFN_vkGetPhysicalDeviceToolProperties;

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

/// Ours comes first, then those from below.
unsafe fn list(
    below: Option<ToolQuery>,
    physical: vk::PhysicalDevice,
    count: *mut u32,
    tools: *mut vk::PhysicalDeviceToolProperties,
) -> vk::Result {
    // SAFETY: the hook's contract: `tools` is null or has room for `count`.
    unsafe {
        let Some(count) = count.as_mut() else { return vk::Result::ERROR_INITIALIZATION_FAILED };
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

pub unsafe extern "system" fn tools(
    physical: vk::PhysicalDevice,
    count: *mut u32,
    tools: *mut vk::PhysicalDeviceToolProperties,
) -> vk::Result {
    // SAFETY: the hook's contract.
    unsafe { list(live::instance(physical).and_then(|instance| instance.next.tools), physical, count, tools) }
}

pub unsafe extern "system" fn tools_ext(
    physical: vk::PhysicalDevice,
    count: *mut u32,
    tools: *mut vk::PhysicalDeviceToolProperties,
) -> vk::Result {
    // SAFETY: the hook's contract.
    unsafe { list(live::instance(physical).and_then(|instance| instance.next.tools_ext), physical, count, tools) }
}

pub unsafe extern "system" fn device_extensions(
    physical: vk::PhysicalDevice,
    layer: *const c_char,
    count: *mut u32,
    properties: *mut vk::ExtensionProperties,
) -> vk::Result {
    // SAFETY: the hook's contract: `properties` is null or has room for `count`.
    unsafe {
        match (live::instance(physical), count.as_mut()) {
            (_, Some(count)) if decode::string(layer) == Some(LAYER_NAME) => {
                if !properties.is_null() {
                    if *count == 0 {
                        return vk::Result::INCOMPLETE;
                    }
                    let own =
                        vk::ExtensionProperties::default().spec_version(1).extension_name(ash::ext::tooling_info::NAME);
                    properties.write(own.unwrap_or_default());
                }
                *count = 1;
                vk::Result::SUCCESS
            }
            (Some(instance), _) => {
                let result = next!(instance, device_extensions(physical, layer, count, properties));
                if result == vk::Result::SUCCESS && layer.is_null() && !properties.is_null() && !count.is_null() {
                    let listed = decode::array(properties, *count).to_vec();
                    *instance.listed_extensions.lock() = Some((physical, listed));
                }
                result
            }
            (None, _) => vk::Result::ERROR_INITIALIZATION_FAILED,
        }
    }
}
