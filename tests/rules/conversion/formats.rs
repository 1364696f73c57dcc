//! The format, or the external format, and its features.

use ash::vk::{self, ChromaLocation as Location};

use super::conversion_case::*;
use crate::attachment::views::ask_about_buffer;
use crate::case::*;
use crate::support::fake::{DrmModifier, FormatFeatures};

fn lacking(format: Format, features: Feature) -> Conversion {
    conversion_on(&fake().ycbcr().script(|script| script.format_without(format, features))).format(format)
}

#[test]
fn the_format_is_unorm() {
    conversion_of(Format::R8G8B8A8_UNORM).is_valid();
    for format in [Format::R8G8B8A8_SRGB, Format::R8G8B8A8_SNORM, Format::R16_SFLOAT, Format::UNDEFINED] {
        conversion().format(format).reports("format-04061");
    }
}

#[test]
fn some_tiling_supports_conversions() {
    conversion_on(&case().ycbcr().not_on(Backend::Fake)).format(Format::R16G16B16_UNORM).reports("format-01650");
    let (none, cosited) = (Feature::SAMPLED_IMAGE, Feature::COSITED_CHROMA_SAMPLES);
    let tilings = |linear, optimal| {
        let features = FormatFeatures { linear, optimal };
        fake().ycbcr().device(|device| device.script(|script| _ = script.formats.insert(TWO_PLANES, features)))
    };
    conversion_on(&tilings(none, none)).reports("format-01650");
    conversion_on(&tilings(cosited, none)).is_valid();
    conversion_on(&tilings(none, cosited)).is_valid();
    let modifiers = vec![DrmModifier { modifier: 7, planes: 2, features: cosited }];
    let device = tilings(none, none).api(2).extensions(&["VK_EXT_image_drm_format_modifier"]);
    conversion_on(&device.device(|device| device.script(|script| script.drm_modifiers = modifiers))).is_valid();
}

#[test]
fn a_chroma_location_is_supported_along_each_subsampled_axis() {
    let rules = [
        (Feature::COSITED_CHROMA_SAMPLES, Location::COSITED_EVEN, Location::MIDPOINT, "xChromaOffset-01651"),
        (Feature::MIDPOINT_CHROMA_SAMPLES, Location::MIDPOINT, Location::COSITED_EVEN, "xChromaOffset-01652"),
    ];
    for (feature, missing, offered, rule) in rules {
        let at = |format, x, y| lacking(format, feature).with(|info| info.x_chroma_offset(x).y_chroma_offset(y));
        at(TWO_PLANES, offered, offered).is_valid();
        at(TWO_PLANES, missing, offered).reports(rule);
        at(TWO_PLANES, offered, missing).reports(rule);
        at(Format::G8_B8R8_2PLANE_422_UNORM, offered, missing).is_valid();
        at(Format::G8_B8R8_2PLANE_422_UNORM, missing, offered).reports(rule);
        at(Format::G8_B8_R8_3PLANE_444_UNORM, missing, missing).is_valid();
    }
}

#[test]
fn forced_reconstruction_and_linear_chroma_need_their_features() {
    let forceable = Feature::SAMPLED_IMAGE_YCBCR_CONVERSION_CHROMA_RECONSTRUCTION_EXPLICIT_FORCEABLE;
    let (unforceable, unfiltered) =
        (lacking(TWO_PLANES, forceable), lacking(TWO_PLANES, Feature::SAMPLED_IMAGE_YCBCR_CONVERSION_LINEAR_FILTER));
    let force = |info: Info| info.force_explicit_reconstruction(true);
    let filter = |info: Info| info.chroma_filter(vk::Filter::LINEAR);
    unforceable.with(filter).is_valid();
    unfiltered.with(force).is_valid();
    unforceable.with(force).reports("forceExplicitReconstruction-01656");
    unfiltered.with(filter).reports("chromaFilter-01657");
}

#[test]
fn lavapipes_formats_lack_some_of_these() {
    let planar = conversion_on(&case().ycbcr().only_on(Backend::Lavapipe25));
    let midway = |info: Info| info.x_chroma_offset(Location::MIDPOINT);
    let filter = |info: Info| info.chroma_filter(vk::Filter::LINEAR);
    planar.with(filter).is_valid();
    planar.with(midway).reports("xChromaOffset-01652");
    planar.with(|info| info.force_explicit_reconstruction(true)).reports("forceExplicitReconstruction-01656");
    let interleaved = planar.format(Format::G8B8G8R8_422_UNORM);
    interleaved.with(midway).is_valid();
    interleaved.reports("xChromaOffset-01651");
    interleaved.with(midway).with(filter).reports("chromaFilter-01657");
}

#[test]
fn an_external_format_replaces_the_format_and_the_swizzle() {
    let external = |format| vk::ExternalFormatANDROID::default().external_format(format);
    let properties = vk::AndroidHardwareBufferFormatPropertiesANDROID::default()
        .external_format(7)
        .format_features(vk::FormatFeatureFlags::COSITED_CHROMA_SAMPLES);
    let device = fake().ycbcr().extensions(&[ANDROID]);
    let device = device.script(|script| script.answer(properties));
    for rig in device.rigs() {
        ask_about_buffer(&rig);
        let both = conversion_on(&device).chained(external(7));
        both.judge(&rig, &["format-01904"]);
        let valid = both.format(Format::UNDEFINED);
        valid.judge(&rig, &[]);
        valid.swizzle([Swizzle::from_raw(99); 4]).judge(&rig, &[]);
        valid.with(|info| info.chroma_filter(vk::Filter::LINEAR)).judge(&rig, &["chromaFilter-01657"]);
        // Zero means that there is no external format.
        let plain = conversion_on(&device).chained(external(0));
        plain.judge(&rig, &[]);
        plain.format(Format::UNDEFINED).judge(&rig, &["format-04061"]);
    }
}
