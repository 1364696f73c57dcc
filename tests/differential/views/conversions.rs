//! One Y'CbCr conversion for each format that the device can convert.

use std::collections::HashMap;

use ash::vk::{self, Handle};

use super::case::Conversion;
use crate::formats;
use crate::profiles::Profile;
use crate::random::UNKNOWN_HANDLE;
use crate::support::Rig;

pub struct Conversions(HashMap<vk::Format, vk::SamplerYcbcrConversion>);

impl Conversions {
    pub fn new(rig: &Rig, profile: &Profile) -> Self {
        let convertible = |&format: &vk::Format| {
            // SAFETY: the physical device is the instance's.
            let properties = unsafe { rig.instance.get_physical_device_format_properties(rig.physical_device, format) };
            properties.optimal_tiling_features.contains(vk::FormatFeatureFlags::COSITED_CHROMA_SAMPLES)
        };
        let known = |&format: &vk::Format| profile.minor >= 3 || format != vk::Format::G8_B8R8_2PLANE_444_UNORM;
        let formats =
            formats::ycbcr().filter(|_| profile.converts_ycbcr(rig.backend)).filter(known).filter(convertible);
        Self(formats.map(|format| (format, rig.conversion(&Rig::conversion_info(format)))).collect())
    }

    pub fn handle(&self, conversion: Conversion) -> vk::SamplerYcbcrConversion {
        match conversion {
            Conversion::Null => vk::SamplerYcbcrConversion::null(),
            Conversion::Unknown => vk::SamplerYcbcrConversion::from_raw(UNKNOWN_HANDLE),
            Conversion::For(format) => self.0.get(&format).copied().unwrap_or_default(),
        }
    }
}
