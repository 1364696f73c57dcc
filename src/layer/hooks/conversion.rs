//! Creating and destroying Y'CbCr conversions.

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::call::enter;
use crate::layer::commands::{Outcome, next};
use crate::model::{ObjectKind, ObjectRef};
use crate::rules::{CreateConversion, DestroyCall};

pub unsafe extern "system" fn create_conversion(
    device: vk::Device,
    info: *const vk::SamplerYcbcrConversionCreateInfo,
    allocator: Callbacks,
    output: *mut vk::SamplerYcbcrConversion,
) -> vk::Result {
    let call = enter!(device, "vkCreateSamplerYcbcrConversion");
    let mut record = None;
    // SAFETY: the hook's contract.
    unsafe {
        let blocked = call.blocks(|| {
            let verdict = call.judge(&call.create_call(info, allocator, output, false), []);
            let Some(info) = info.as_ref() else { return verdict };
            let (conversion, chain, has_degamma_struct) = decode::conversion::request(&call.abilities, info);
            record = Some(conversion);
            let case = CreateConversion {
                device: &call.abilities,
                chain: &chain,
                conversion: &conversion,
                has_degamma_struct,
                features: call.potential_features(&conversion),
                external_format_unseen: call.is_unseen(conversion.external_format),
            };
            verdict.max(call.judge(&case, []))
        });
        if blocked {
            return Outcome::BLOCKED;
        }
        call.record(next!(call, create_conversion(device, info, allocator, output)), output, |handle| match record {
            Some(conversion) => call.state.conversions.insert(handle, conversion),
            None => call.state.mark_incomplete(),
        })
    }
}

pub unsafe extern "system" fn destroy_conversion(
    device: vk::Device,
    conversion: vk::SamplerYcbcrConversion,
    allocator: Callbacks,
) {
    let call = enter!(device, "vkDestroySamplerYcbcrConversion");
    let blocked = call.blocks(|| {
        let (target, _) = call.find(&call.state.conversions, ObjectKind::Conversion.of(conversion.as_raw()));
        // SAFETY: the hook's contract.
        let allocator = decode::allocator(unsafe { allocator.as_ref() });
        let case = DestroyCall { target, allocator, made_with_allocator: None, presentable: false };
        call.destroy(case, ObjectRef::NONE, |conversion| call.state.conversions.remove(conversion))
    });
    if !blocked {
        // SAFETY: the hook's contract.
        unsafe { next!(call, destroy_conversion(device, conversion, allocator)) }
    }
}
