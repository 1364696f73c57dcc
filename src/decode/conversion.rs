//! `VkSamplerYcbcrConversionCreateInfo`, and external formats.

use ash::vk;

use super::chain::{self, Link};
use super::view::components;
use crate::model::{Abilities, Chain, Conversion, ExternalFormat, Platform};
use crate::registry::{ChromaLocation, Filter, Format, YcbcrModel, YcbcrRange, chains, structs};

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

/// Also gives its chain, and whether that holds the degamma struct.
pub unsafe fn request(device: &Abilities, info: &vk::SamplerYcbcrConversionCreateInfo) -> (Conversion, Chain, bool) {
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
