//! Images with an Android or QNX external format.

use ash::vk;

use crate::case::*;
use crate::support::RawStruct;

fn android(format: u64) -> RawStruct {
    vk::ExternalFormatANDROID::default().external_format(format).into()
}

fn qnx(format: u64) -> RawStruct {
    vk::ExternalFormatQNX::default().external_format(format).into()
}

#[track_caller]
fn external_format_rules(extension: &str, external: fn(u64) -> RawStruct, [format, conversion, swizzle]: [&str; 3]) {
    let device = fake().ycbcr().extensions(&[extension]);
    let image = device.format(Format::UNDEFINED).image_struct(external(7));
    let view = image.external_conversion(external(7));
    view.is_valid();
    view.view_format(Format::R8G8B8A8_UNORM).reports(format);
    image.reports(conversion);
    image.external_conversion(external(8)).reports(conversion);
    view.spelled_identity().is_valid();
    view.swapped_red_and_blue().reports(swizzle);
    // Zero means that there is no external format.
    device.image_struct(external(0)).swapped_red_and_blue().is_valid();
}

#[test]
fn android_formats() {
    external_format_rules(ANDROID, android, ["image-02399", "image-02400", "image-02401"]);
}

#[test]
fn qnx_formats() {
    external_format_rules(QNX, qnx, ["image-08957", "image-08958", "image-08959"]);
}

#[test]
fn an_external_resolve_target_may_be_an_input_attachment() {
    let features = vk::PhysicalDeviceExternalFormatResolveFeaturesANDROID::default().external_format_resolve(true);
    let properties = vk::PhysicalDeviceExternalFormatResolvePropertiesANDROID::default()
        .null_color_attachment_with_external_format_resolve(true);
    let device = fake().ycbcr().extensions(&[ANDROID, "VK_ANDROID_external_format_resolve"]).features(features);
    let device =
        device.script(|script| script.answer(properties).format(Format::R8G8B8A8_UNORM, Feature::SAMPLED_IMAGE));
    let image = device.usage(Usage::INPUT_ATTACHMENT);
    image.format(Format::UNDEFINED).image_struct(android(7)).external_conversion(android(7)).is_valid();
    image.image_struct(android(0)).reports("usage-08932");
}
