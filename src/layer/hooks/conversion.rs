//! Creating and destroying Y'CbCr conversions.

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::commands::next;
use crate::layer::device::enter;

pub unsafe extern "system" fn create_conversion(
    device: vk::Device,
    info: *const vk::SamplerYcbcrConversionCreateInfo,
    allocator: Callbacks,
    output: *mut vk::SamplerYcbcrConversion,
) -> vk::Result {
    let call = enter!(device, "vkCreateSamplerYcbcrConversion");
    // SAFETY: the hook's contract.
    unsafe {
        call.record(next!(call, create_conversion(device, info, allocator, output)), output, |handle| {
            let Some(info) = info.as_ref() else { return call.state.mark_incomplete() };
            call.state.conversions.insert(handle, decode::conversion::request(info));
        })
    }
}

pub unsafe extern "system" fn destroy_conversion(
    device: vk::Device,
    conversion: vk::SamplerYcbcrConversion,
    allocator: Callbacks,
) {
    let call = enter!(device, "vkDestroySamplerYcbcrConversion");
    call.guard(|| call.state.conversions.remove(conversion.as_raw()));
    // SAFETY: the hook's contract.
    unsafe { next!(call, destroy_conversion(device, conversion, allocator)) }
}
