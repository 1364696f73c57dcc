//! Creating and destroying Y'CbCr conversions.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record};
use crate::decode::{self, Given, Output};
use crate::model::{Allocator, Conversion, ObjectKind, ObjectRef};
use crate::rules::{CreateConversion, CreateSampler, DestroyCall};

pub const NEEDED: Needed = Needed::Always;

/// Hooks vkCreateSamplerYcbcrConversion.
pub fn create(
    call: &Call,
    create_info: Option<Given<vk::SamplerYcbcrConversionCreateInfo>>,
    allocator: Allocator,
    ycbcr_conversion: Output<vk::SamplerYcbcrConversion>,
) -> impl Record {
    call.judge_create(create_info.is_some(), allocator, &ycbcr_conversion);
    let record = create_info.map(|info| check(call, info));
    move |returned| match (ycbcr_conversion.created(returned), record) {
        (Some(handle), Some(record)) => call.state.conversions.insert(handle, record),
        (Some(_), None) => call.state.mark_incomplete(),
        (None, _) => {}
    }
}

fn check(call: &Call, info: Given<vk::SamplerYcbcrConversionCreateInfo>) -> Conversion {
    let (conversion, chain, has_degamma_struct) = decode::conversion::request(call.abilities(), info);
    let case = CreateConversion {
        device: call.abilities(),
        chain: &chain,
        conversion: &conversion,
        has_degamma_struct,
        features: call.driver.potential_features(&conversion),
        external_format_unseen: call.is_unseen(conversion.external_format),
    };
    call.judge(&case, []);
    conversion
}

/// Hooks vkDestroySamplerYcbcrConversion.
pub fn destroy(call: &Call, ycbcr_conversion: vk::SamplerYcbcrConversion, allocator: Allocator) {
    let (target, _) = call.find(&call.state.conversions, ObjectKind::Conversion.of(ycbcr_conversion.as_raw()));
    let case = DestroyCall { target, allocator, made_with_allocator: None, presentable: false };
    call.destroy(case, ObjectRef::NONE, |conversion| call.state.conversions.remove(conversion));
}

/// Judges what a sampler's chain has in common with a view's.
pub(super) fn check_sampler(call: &Call, info: Given<vk::SamplerCreateInfo>) {
    let (conversion, border_components) = decode::conversion::of_sampler(info);
    let conversion = conversion.map(|handle| call.find(&call.state.conversions, ObjectKind::Conversion.of(handle)).0);
    call.judge(&CreateSampler { device: call.abilities(), conversion, border_components }, []);
}
