//! Messengers, report callbacks, names and labels. Like a real loader, the fake delivers none of a layer's messages.

use ash::vk;

use super::Ignored;
use crate::support::fake::driver::{Device, Instance};
use crate::support::fake::routing::command_table;

const UTILS: &str = "VK_EXT_debug_utils";
const REPORT: &str = "VK_EXT_debug_report";

command_table! {
    Instance "vkCreateDebugUtilsMessengerEXT" Extension(UTILS) => create!(Instance "vkCreateDebugUtilsMessengerEXT");
    Instance "vkDestroyDebugUtilsMessengerEXT" Extension(UTILS) => destroy!(Instance "vkDestroyDebugUtilsMessengerEXT");
    Instance "vkSubmitDebugUtilsMessageEXT" Extension(UTILS) => submit_message;
    Instance "vkCreateDebugReportCallbackEXT" Extension(REPORT) => create!(Instance "vkCreateDebugReportCallbackEXT");
    Instance "vkDestroyDebugReportCallbackEXT" Extension(REPORT) => destroy!(Instance "vkDestroyDebugReportCallbackEXT");
    Device "vkSetDebugUtilsObjectNameEXT" Extension(UTILS) => set_name;
    Device "vkDebugMarkerSetObjectNameEXT" Extension("VK_EXT_debug_marker") => set_marker_name;
    Device "vkQueueBeginDebugUtilsLabelEXT" Extension(UTILS) => logged!("vkQueueBeginDebugUtilsLabelEXT");
    Device "vkQueueInsertDebugUtilsLabelEXT" Extension(UTILS) => logged!("vkQueueInsertDebugUtilsLabelEXT");
    Device "vkQueueEndDebugUtilsLabelEXT" Extension(UTILS) => logged!("vkQueueEndDebugUtilsLabelEXT");
    Device "vkCmdBeginDebugUtilsLabelEXT" Extension(UTILS) => logged!("vkCmdBeginDebugUtilsLabelEXT");
    Device "vkCmdInsertDebugUtilsLabelEXT" Extension(UTILS) => logged!("vkCmdInsertDebugUtilsLabelEXT");
    Device "vkCmdEndDebugUtilsLabelEXT" Extension(UTILS) => logged!("vkCmdEndDebugUtilsLabelEXT");
}

extern "system" fn submit_message(instance: Instance, _severity: u32, _types: u32, _: Ignored) {
    instance.driver.log("vkSubmitDebugUtilsMessageEXT", 0);
}

extern "system" fn set_name(device: Device, info: &vk::DebugUtilsObjectNameInfoEXT) -> vk::Result {
    device.driver.attempt("vkSetDebugUtilsObjectNameEXT", info.object_handle, || ())
}

extern "system" fn set_marker_name(device: Device, info: &vk::DebugMarkerObjectNameInfoEXT) -> vk::Result {
    device.driver.attempt("vkDebugMarkerSetObjectNameEXT", info.object, || ())
}
