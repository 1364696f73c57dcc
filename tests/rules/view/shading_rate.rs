//! Shading rate attachments and images, and invocation masks.

use ash::vk;

use super::features::needs_feature;
use crate::case::*;

const RATE: Usage = Usage::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR;

fn without_feature() -> Case {
    fake().api(2).extensions(&["VK_KHR_fragment_shading_rate"]).usage(RATE)
}

fn attachment() -> Case {
    let features = vk::PhysicalDeviceFragmentShadingRateFeaturesKHR::default().attachment_fragment_shading_rate(true);
    without_feature().features(features)
}

#[test]
fn an_attachment_needs_the_device_and_format_features() {
    without_feature().reports("attachmentFragmentShadingRate-12386");
    without_feature().usage(RATE | Usage::SAMPLED).view_usage(Usage::SAMPLED).is_valid();
    needs_feature(&attachment(), RATE, Feature::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR, "usage-04550");
}

#[test]
fn an_attachments_image_has_2d_views() {
    attachment().view_type(Type::TYPE_2D_ARRAY).is_valid();
    attachment().line().reports("image-02086");
    attachment().volume(1).usage(RATE | Usage::SAMPLED).view_usage(Usage::SAMPLED).reports("image-02086");
}

#[test]
fn layered_attachments_need_the_property() {
    let layered = |supported| {
        let properties = vk::PhysicalDeviceFragmentShadingRatePropertiesKHR::default();
        let device =
            attachment().script(|script| script.answer(properties.layered_shading_rate_attachments(supported)));
        device.image_layers(2).view_type(Type::TYPE_2D_ARRAY)
    };
    layered(true).layers(0, 2).is_valid();
    layered(false).layers(0, 2).reports("usage-04551");
    layered(false).layers(0, REMAINING).reports("usage-04551");
    layered(false).layers(0, 2).usage(RATE | Usage::SAMPLED).reports("usage-04551");
    let on_vulkan_1_0 =
        layered(false).api(0).device(|d| d.instance_extensions(&["VK_KHR_get_physical_device_properties2"]));
    on_vulkan_1_0.layers(0, 2).usage(RATE | Usage::SAMPLED).reports("usage-04551");
    layered(false).layers(0, 2).usage(RATE | Usage::SAMPLED).view_usage(RATE | Usage::SAMPLED).reports("usage-04551");
    layered(false).layers(1, REMAINING).is_valid();
    layered(false).layers(0, 2).usage(RATE | Usage::SAMPLED).view_usage(Usage::SAMPLED).is_valid();
}

fn nv_image() -> Case {
    let features = vk::PhysicalDeviceShadingRateImageFeaturesNV::default().shading_rate_image(true);
    fake().api(1).extensions(&["VK_NV_shading_rate_image"]).features(features).usage(Usage::SHADING_RATE_IMAGE_NV)
}

#[test]
fn a_shading_rate_image_is_r8_uint() {
    nv_image().format(Format::R8_UINT).is_valid();
    nv_image().format(Format::R8_UNORM).reports("image-02087");
    attachment().format(Format::R8_UNORM).is_valid();
}

/// The two usages are one bit, so the attachment's rules, read literally, would forbid every shading rate image.
#[test]
fn a_shading_rate_image_is_not_held_to_the_attachments_rules() {
    let image =
        nv_image().format(Format::R8_UINT).script(|script| script.format(Format::R8_UINT, Feature::SAMPLED_IMAGE));
    image.image_layers(2).view_type(Type::TYPE_2D_ARRAY).layers(0, 2).is_valid();
}

#[test]
fn an_invocation_mask_is_r8_uint() {
    let image =
        fake().api(3).extensions(&["VK_HUAWEI_invocation_mask"]).usage(Usage::INVOCATION_MASK_HUAWEI | Usage::STORAGE);
    let enabled = image.features(vk::PhysicalDeviceInvocationMaskFeaturesHUAWEI::default().invocation_mask(true));
    enabled.format(Format::R8_UINT).is_valid();
    enabled.format(Format::R8_UNORM).reports("invocationMask-04993");
    image.format(Format::R8_UNORM).is_valid();
}
