//! The view's usage against the features of its format.

use ash::vk;

use crate::case::*;
use crate::support::fake::{DrmModifier, FormatFeatures};

const FORMAT: Format = Format::R8G8B8A8_UNORM;

/// A view with `usage` is valid with `feature` alone and reports `vuid` with all the others, unless it gives that usage up.
#[track_caller]
pub fn needs_feature(device: &Case, usage: Usage, feature: Feature, vuid: &str) {
    let view = device.fake_only().api(3).usage(usage);
    view.script(|script| script.format(FORMAT, feature)).is_valid();
    let lacking = view.script(|script| script.format_without(FORMAT, feature));
    lacking.reports(vuid);
    let other = if usage == Usage::SAMPLED { Usage::STORAGE } else { Usage::SAMPLED };
    lacking.usage(usage | other).view_usage(other).is_valid();
    lacking.usage(usage | other).view_usage(usage).reports(vuid);
    lacking.usage(usage | other).view_usage(usage | other).reports(vuid);
    lacking.usage(usage | other).reports(vuid);
    // Vulkan 1.0 has no struct to narrow the usage with, and no way to ask for the upper features.
    if feature.as_raw() as u32 != 0 {
        lacking.usage(usage | other).api(0).reports(vuid);
    }
}

#[test]
fn each_core_usage_needs_its_feature() {
    let color = Feature::COLOR_ATTACHMENT | Feature::LINEAR_COLOR_ATTACHMENT_NV;
    needs_feature(&fake(), Usage::SAMPLED, Feature::SAMPLED_IMAGE, "usage-02274");
    needs_feature(&fake(), Usage::STORAGE, Feature::STORAGE_IMAGE, "usage-02275");
    needs_feature(&fake(), Usage::COLOR_ATTACHMENT, color, "usage-08931");
    needs_feature(&fake(), Usage::DEPTH_STENCIL_ATTACHMENT, Feature::DEPTH_STENCIL_ATTACHMENT, "usage-02277");
    needs_feature(&fake(), Usage::INPUT_ATTACHMENT, color | Feature::DEPTH_STENCIL_ATTACHMENT, "usage-08932");
}

#[test]
fn real_formats_lack_features_too() {
    let image = case().api(1).flags(Create::MUTABLE_FORMAT).script(|script| {
        script.format(Format::E5B9G9R9_UFLOAT_PACK32, Feature::SAMPLED_IMAGE);
        script.format(Format::R8G8B8A8_SSCALED, Feature::BLIT_SRC);
        script.format(Format::A2R10G10B10_SINT_PACK32, Feature::empty())
    });
    let shared_exponent = image.view_format(Format::E5B9G9R9_UFLOAT_PACK32);
    shared_exponent.is_valid();
    for (usage, vuid) in [
        (Usage::STORAGE, "usage-02275"),
        (Usage::COLOR_ATTACHMENT, "usage-08931"),
        (Usage::INPUT_ATTACHMENT, "usage-08932"),
    ] {
        image.usage(usage).is_valid();
        shared_exponent.usage(usage).reports(vuid);
        shared_exponent.usage(usage | Usage::SAMPLED).api(0).reports(vuid);
    }
    let extended = image.only_on(Backend::Lavapipe25).flags(Create::MUTABLE_FORMAT | Create::EXTENDED_USAGE);
    let extended = extended.usage(Usage::SAMPLED | Usage::DEPTH_STENCIL_ATTACHMENT);
    extended.reports("usage-02277");
    extended.view_usage(Usage::SAMPLED).is_valid();
    image.view_format(Format::A2R10G10B10_SINT_PACK32).reports("None-02273");
    // Lavapipe can blit this format and do nothing else with it.
    image.not_on(Backend::SwiftShader).view_format(Format::R8G8B8A8_SSCALED).reports("usage-02274");
}

#[test]
fn any_one_attachment_feature_will_do() {
    let device = fake().api(3).extensions(&["VK_NV_linear_color_attachment"]);
    let only = |feature| device.script(|script| script.format(FORMAT, feature));
    for feature in [Feature::COLOR_ATTACHMENT, Feature::LINEAR_COLOR_ATTACHMENT_NV] {
        only(feature).usage(Usage::COLOR_ATTACHMENT | Usage::INPUT_ATTACHMENT).is_valid();
    }
    only(Feature::DEPTH_STENCIL_ATTACHMENT).usage(Usage::INPUT_ATTACHMENT).is_valid();
}

#[test]
fn wide_features_are_found_through_the_extension_too() {
    let device =
        fake().usage(Usage::COLOR_ATTACHMENT).extensions(&["VK_NV_linear_color_attachment"]).script(|script| {
            script.extensions.push("VK_KHR_format_feature_flags2".into());
            script.format(FORMAT, Feature::LINEAR_COLOR_ATTACHMENT_NV)
        });
    device.api(1).is_valid();
    device.device(|device| device.instance_extensions(&["VK_KHR_get_physical_device_properties2"])).is_valid();
}

#[test]
fn features_are_those_of_the_images_tiling_in_every_version() {
    let features = FormatFeatures { linear: Feature::SAMPLED_IMAGE, optimal: Feature::STORAGE_IMAGE };
    for (application, device) in [(0, 0), (0, 4), (1, 1), (3, 0), (3, 2), (3, 3), (4, 4)] {
        let optimal = fake().api(application).script(|script| {
            script.formats.insert(FORMAT, features);
            script.version(1, device)
        });
        let linear = optimal.image(|image| image.tiling(vk::ImageTiling::LINEAR));
        optimal.reports("usage-02274");
        optimal.usage(Usage::STORAGE).is_valid();
        linear.is_valid();
        linear.usage(Usage::STORAGE).reports("usage-02275");
    }
}

#[test]
fn features_are_those_of_the_images_drm_modifier() {
    for api in [2, 3] {
        let device = fake().api(api).extensions(&["VK_EXT_image_drm_format_modifier"]).script(|script| {
            let modifier = |modifier, features| DrmModifier { modifier, planes: 1, features };
            script.drm_modifiers = vec![modifier(7, Feature::STORAGE_IMAGE), modifier(9, Feature::SAMPLED_IMAGE)];
            script.format(FORMAT, Feature::empty())
        });
        let image = device.image(|image| image.tiling(vk::ImageTiling::DRM_FORMAT_MODIFIER_EXT));
        // The fake picks the last of a list.
        let list = |modifiers| vk::ImageDrmFormatModifierListCreateInfoEXT::default().drm_format_modifiers(modifiers);
        image.image_struct(list(&[7, 9])).is_valid();
        image.image_struct(list(&[9, 7])).reports("usage-02274");
        let explicit =
            |modifier| vk::ImageDrmFormatModifierExplicitCreateInfoEXT::default().drm_format_modifier(modifier);
        image.image_struct(explicit(9)).is_valid();
        image.image_struct(explicit(7)).reports("usage-02274");
    }
}
