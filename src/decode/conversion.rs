//! `VkSamplerYcbcrConversionCreateInfo`, and external formats.

use ash::vk::{self, Handle};

use super::Given;
use super::chain::{self, Link};
use super::view::components;
use crate::model::{Abilities, Chain, Components, Conversion, ExternalFormat, Platform};
use crate::registry::{ChromaLocation, Filter, Format, FormatFeatures, YcbcrModel, YcbcrRange, chains, structs};
use crate::state::ExternalFormatFacts;

/// `None` also for a format of 0, which is the same as no struct.
pub fn external_format(link: Link) -> Option<ExternalFormat> {
    let android = link.get::<vk::ExternalFormatANDROID>().map(|given| (Platform::ANDROID, given.external_format));
    let qnx = link.get::<vk::ExternalFormatQNX>().map(|given| (Platform::QNX, given.external_format));
    let ohos = link.get::<structs::ExternalFormatOHOS>().map(|given| (Platform::OHOS, given.external_format));
    android
        .or(qnx)
        .or(ohos)
        .map(|(platform, value)| ExternalFormat { platform, value })
        .filter(|format| format.is_some())
}

/// What the driver has written about a platform's buffer. `widen` adds the features that 32 bits cannot hold.
pub fn buffer_formats(
    properties: Given<impl vk::TaggedStructure>,
    widen: impl Fn(vk::FormatFeatureFlags) -> FormatFeatures,
) -> impl Iterator<Item = (ExternalFormat, ExternalFormatFacts)> {
    let links = chain::of(properties);
    let resolve = links.clone().find_map(Link::get::<vk::AndroidHardwareBufferFormatResolvePropertiesANDROID>);
    let color_format = resolve.map(|resolve| Format(resolve.color_attachment_format.as_raw()));
    links.filter_map(move |link| {
        let (platform, value, features) =
            if let Some(android) = link.get::<vk::AndroidHardwareBufferFormatPropertiesANDROID>() {
                (Platform::ANDROID, android.external_format, widen(android.format_features))
            } else if let Some(android) = link.get::<vk::AndroidHardwareBufferFormatProperties2ANDROID>() {
                (Platform::ANDROID, android.external_format, FormatFeatures(android.format_features.as_raw()))
            } else {
                let qnx = link.get::<vk::ScreenBufferFormatPropertiesQNX>()?;
                (Platform::QNX, qnx.external_format, widen(qnx.format_features))
            };
        Some((ExternalFormat { platform, value }, ExternalFormatFacts { features, color_format }))
    })
}

/// Also gives its chain, and whether that holds the degamma struct.
pub fn request(device: &Abilities, info: Given<vk::SamplerYcbcrConversionCreateInfo>) -> (Conversion, Chain, bool) {
    let (mut external, mut degamma) = (None, None::<&vk::SamplerYcbcrConversionYcbcrDegammaCreateInfoQCOM>);
    let visit = |link| (external, degamma) = (external.or(external_format(link)), degamma.or(link.get()));
    // SAFETY: the module's contract.
    let chain = unsafe {
        chain::inspect(device, &chains::SAMPLER_YCBCR_CONVERSION_CREATE_INFO, (info.s_type, info.p_next), visit)
    };
    let conversion = Conversion {
        external_format: external.unwrap_or_default(),
        format: Format(info.format.as_raw()),
        model: YcbcrModel(info.ycbcr_model.as_raw()),
        range: YcbcrRange(info.ycbcr_range.as_raw()),
        components: components(info.components),
        x_chroma_offset: ChromaLocation(info.x_chroma_offset.as_raw()),
        y_chroma_offset: ChromaLocation(info.y_chroma_offset.as_raw()),
        chroma_filter: Filter(info.chroma_filter.as_raw()),
        force_explicit_reconstruction: info.force_explicit_reconstruction,
        degamma: degamma.map_or([0; 2], |d| [d.enable_y_degamma, d.enable_cb_cr_degamma].map(|on| (on != 0).into())),
    };
    (conversion, chain, degamma.is_some())
}

/// A sampler's conversion, and the swizzle of its border colour.
pub fn of_sampler(info: Given<vk::SamplerCreateInfo>) -> (Option<u64>, Option<Components>) {
    // SAFETY: the module's contract.
    let (conversion, border) = unsafe {
        (
            chain::find::<vk::SamplerYcbcrConversionInfo>(info.p_next),
            chain::find::<vk::SamplerBorderColorComponentMappingCreateInfoEXT>(info.p_next),
        )
    };
    (conversion.map(|given| given.conversion.as_raw()), border.map(|given| components(given.components)))
}
