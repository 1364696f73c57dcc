//! Android's and QNX's buffers, and Fuchsia's buffer collections.

use std::ffi::c_void;

use ash::vk;

use super::Ignored;
use crate::support::fake::driver::Device;
use crate::support::fake::pointers::answer_chain;
use crate::support::fake::routing::command_table;

const ANDROID: &str = "VK_ANDROID_external_memory_android_hardware_buffer";
const FUCHSIA: &str = "VK_FUCHSIA_buffer_collection";

command_table! {
    Device "vkGetAndroidHardwareBufferPropertiesANDROID" Extension(ANDROID) => properties;
    Device "vkGetScreenBufferPropertiesQNX" Extension("VK_QNX_external_memory_screen_buffer") => properties;
    Device "vkGetBufferCollectionPropertiesFUCHSIA" Extension(FUCHSIA) => properties;
    Device "vkSetBufferCollectionImageConstraintsFUCHSIA" Extension(FUCHSIA) => set_constraints;
}

/// Answers from the script, for the output struct itself and for its chain.
extern "system" fn properties(device: Device, _: Ignored, out: *mut c_void) -> vk::Result {
    // SAFETY: the chain is the caller's output.
    unsafe { answer_chain(&device.driver.script, out) };
    vk::Result::SUCCESS
}

extern "system" fn set_constraints(device: Device, collection: u64, _: Ignored) -> vk::Result {
    device.driver.attempt("vkSetBufferCollectionImageConstraintsFUCHSIA", collection, || {})
}
