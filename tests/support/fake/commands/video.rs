//! Video formats and capabilities.

use ash::vk;

use super::Ignored;
use crate::support::fake::driver::Instance;
use crate::support::fake::pointers::{answer_chain, enumerate};
use crate::support::fake::routing::command_table;

command_table! {
    Instance "vkGetPhysicalDeviceVideoFormatPropertiesKHR" Extension("VK_KHR_video_queue") => formats;
    Instance "vkGetPhysicalDeviceVideoCapabilitiesKHR" Extension("VK_KHR_video_queue") => capabilities;
}

extern "system" fn formats(
    device: Instance,
    _: Ignored,
    count: &mut u32,
    out: *mut vk::VideoFormatPropertiesKHR<'static>,
) -> vk::Result {
    let result = device.driver.attempt("vkGetPhysicalDeviceVideoFormatPropertiesKHR", 0, || {});
    let formats = device.driver.script.video_formats.iter().copied();
    // SAFETY: the array is as long as its count.
    result.result().err().unwrap_or_else(|| unsafe { enumerate(formats, count, out) })
}

extern "system" fn capabilities(device: Instance, _: Ignored, out: &mut vk::VideoCapabilitiesKHR) -> vk::Result {
    // SAFETY: the chain is the caller's output.
    let answer = || unsafe { answer_chain(&device.driver.script, out.p_next) };
    device.driver.attempt("vkGetPhysicalDeviceVideoCapabilitiesKHR", 0, answer)
}
