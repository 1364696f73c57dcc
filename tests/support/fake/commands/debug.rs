//! Messengers, report callbacks, names and labels. Like a real loader, the fake delivers none of a layer's messages.

use ash::vk;

use super::Ignored;
use crate::support::fake::driver::{Device, Instance, unique_handle};
use crate::support::fake::routing::command_table;

const UTILS: &str = "VK_EXT_debug_utils";
const REPORT: &str = "VK_EXT_debug_report";

command_table! {
    Instance "vkCreateDebugUtilsMessengerEXT" Extension(UTILS) => create_messenger;
    Instance "vkDestroyDebugUtilsMessengerEXT" Extension(UTILS) => destroy_messenger;
    Instance "vkSubmitDebugUtilsMessageEXT" Extension(UTILS) => submit_message;
    Instance "vkCreateDebugReportCallbackEXT" Extension(REPORT) => create_callback;
    Instance "vkDestroyDebugReportCallbackEXT" Extension(REPORT) => destroy_callback;
    Device "vkSetDebugUtilsObjectNameEXT" Extension(UTILS) => set_name;
    Device "vkDebugMarkerSetObjectNameEXT" Extension("VK_EXT_debug_marker") => set_marker_name;
    Device "vkQueueBeginDebugUtilsLabelEXT" Extension(UTILS) => queue_begin_label;
    Device "vkQueueInsertDebugUtilsLabelEXT" Extension(UTILS) => queue_insert_label;
    Device "vkQueueEndDebugUtilsLabelEXT" Extension(UTILS) => queue_end_label;
    Device "vkCmdBeginDebugUtilsLabelEXT" Extension(UTILS) => begin_label;
    Device "vkCmdInsertDebugUtilsLabelEXT" Extension(UTILS) => insert_label;
    Device "vkCmdEndDebugUtilsLabelEXT" Extension(UTILS) => end_label;
}

extern "system" fn create_messenger(instance: Instance, _: Ignored, _: Ignored, out: &mut u64) -> vk::Result {
    instance.driver.attempt("vkCreateDebugUtilsMessengerEXT", 0, || *out = unique_handle())
}

extern "system" fn destroy_messenger(instance: Instance, messenger: u64, _: Ignored) {
    instance.driver.log("vkDestroyDebugUtilsMessengerEXT", messenger);
}

extern "system" fn submit_message(instance: Instance, _severity: u32, _types: u32, _: Ignored) {
    instance.driver.log("vkSubmitDebugUtilsMessageEXT", 0);
}

extern "system" fn create_callback(instance: Instance, _: Ignored, _: Ignored, out: &mut u64) -> vk::Result {
    instance.driver.attempt("vkCreateDebugReportCallbackEXT", 0, || *out = unique_handle())
}

extern "system" fn destroy_callback(instance: Instance, callback: u64, _: Ignored) {
    instance.driver.log("vkDestroyDebugReportCallbackEXT", callback);
}

extern "system" fn set_name(device: Device, info: &vk::DebugUtilsObjectNameInfoEXT) -> vk::Result {
    device.driver.attempt("vkSetDebugUtilsObjectNameEXT", info.object_handle, || ())
}

extern "system" fn set_marker_name(device: Device, info: &vk::DebugMarkerObjectNameInfoEXT) -> vk::Result {
    device.driver.attempt("vkDebugMarkerSetObjectNameEXT", info.object, || ())
}

extern "system" fn queue_begin_label(queue: Device, _: Ignored) {
    queue.driver.log("vkQueueBeginDebugUtilsLabelEXT", 0);
}

extern "system" fn queue_insert_label(queue: Device, _: Ignored) {
    queue.driver.log("vkQueueInsertDebugUtilsLabelEXT", 0);
}

extern "system" fn queue_end_label(queue: Device) {
    queue.driver.log("vkQueueEndDebugUtilsLabelEXT", 0);
}

extern "system" fn begin_label(buffer: Device, _: Ignored) {
    buffer.driver.log("vkCmdBeginDebugUtilsLabelEXT", 0);
}

extern "system" fn insert_label(buffer: Device, _: Ignored) {
    buffer.driver.log("vkCmdInsertDebugUtilsLabelEXT", 0);
}

extern "system" fn end_label(buffer: Device) {
    buffer.driver.log("vkCmdEndDebugUtilsLabelEXT", 0);
}
