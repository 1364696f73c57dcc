//! Multi-planar formats and Y'CbCr conversions.

use ash::vk::{self, Handle};

use crate::case::*;
use crate::support::{Rig, image_info, view_info_for};

fn converted(format: Format) -> Case {
    case().ycbcr().format(format).conversion(format)
}

#[test]
fn a_plane_view_has_a_format_of_the_planes_class() {
    let planes = [
        (TWO_PLANES, Aspect::PLANE_0, Format::R8_UINT, Format::R8G8_UNORM),
        (TWO_PLANES, Aspect::PLANE_1, Format::R16_UINT, Format::R8_UNORM),
        (THREE_PLANES, Aspect::PLANE_1, Format::R8_UNORM, Format::R8G8_UNORM),
        (THREE_PLANES, Aspect::PLANE_2, Format::R8_UNORM, Format::R8G8B8A8_UNORM),
    ];
    for (format, plane, compatible, incompatible) in planes {
        let view = case().ycbcr().format(format).flags(Create::MUTABLE_FORMAT).aspect(plane);
        view.view_format(compatible).is_valid();
        view.view_format(incompatible).reports("image-01586");
        view.view_format(compatible).flags(Create::empty()).reports("image-12397");
        view.view_format(incompatible).flags(Create::empty()).reports("image-12397");
        view.flags(Create::empty()).usage(Usage::INPUT_ATTACHMENT).fake_only().reports("image-01586");
    }
}

#[test]
fn a_plane_of_an_immutable_image_has_no_view_in_the_images_format() {
    converted(TWO_PLANES).aspect(Aspect::PLANE_1).reports("image-01586");
    converted(TWO_PLANES).aspect(Aspect::COLOR).is_valid();
}

#[test]
fn a_whole_view_keeps_the_format_even_if_mutable() {
    let image = converted(TWO_PLANES).flags(Create::MUTABLE_FORMAT);
    image.is_valid();
    image.view_format(THREE_PLANES).conversion(THREE_PLANES).reports("format-12398");
    case()
        .ycbcr()
        .format(TWO_PLANES)
        .flags(Create::MUTABLE_FORMAT)
        .view_format(Format::R8_UNORM)
        .reports("format-12398");
}

#[test]
fn sampling_needs_a_conversion() {
    converted(TWO_PLANES).is_valid();
    case().ycbcr().format(TWO_PLANES).reports("format-06415");
    for format in [TWO_PLANES, Format::G8B8G8R8_422_UNORM, Format::R12X4G12X4B12X4A12X4_UNORM_4PACK16] {
        let image = fake().ycbcr().format(format).usage(Usage::SAMPLED | Usage::STORAGE);
        image.reports("format-06415");
        image.view_usage(Usage::STORAGE).is_valid();
    }
    // These came with the Y'CbCr formats, but need no conversion.
    fake().ycbcr().format(Format::R10X6_UNORM_PACK16).is_valid();
    fake().ycbcr().format(Format::R12X4G12X4_UNORM_2PACK16).is_valid();
}

#[test]
fn a_feature_frees_rgba10x6_from_its_conversion() {
    let image =
        fake().ycbcr().extensions(&["VK_EXT_rgba10x6_formats"]).format(Format::R10X6G10X6B10X6A10X6_UNORM_4PACK16);
    image.reports("format-06415");
    let features =
        vk::PhysicalDeviceRGBA10X6FormatsFeaturesEXT::default().format_rgba10x6_without_y_cb_cr_sampler(true);
    image.features(features).is_valid();
}

#[test]
fn subsampled_formats_need_even_sizes() {
    let [both_ways, across, not_at_all] = [TWO_PLANES, Format::G8B8G8R8_422_UNORM, Format::G8_B8_R8_3PLANE_444_UNORM]
        .map(|format| converted(format).fake_only());
    both_ways.size(62, 62).is_valid();
    both_ways.size(63, 64).reports("format-04714");
    both_ways.size(64, 63).reports("format-04715");
    across.size(63, 64).reports("format-04714");
    across.size(64, 63).is_valid();
    not_at_all.size(63, 63).is_valid();
}

#[test]
fn a_conversion_fixes_the_swizzle_and_the_format() {
    converted(TWO_PLANES).spelled_identity().is_valid();
    converted(TWO_PLANES).swapped_red_and_blue().reports("pNext-01970");
    converted(TWO_PLANES).conversion(THREE_PLANES).reports("pNext-06658");
}

#[test]
fn the_conversion_is_alive() {
    const INVALID: &str = "VkSamplerYcbcrConversionInfo-conversion-parameter";
    for rig in case().ycbcr().extensions(&["VK_KHR_sampler_ycbcr_conversion"]).rigs() {
        let image = rig.bound_image(&image_info().format(TWO_PLANES));
        let judge_with = |conversion, vuids: &[&str]| {
            let mut info = vk::SamplerYcbcrConversionInfo::default().conversion(conversion);
            judge_view(&rig, &view_info_for(image, TWO_PLANES).push_next(&mut info), vuids);
        };
        let alias = ash::khr::sampler_ycbcr_conversion::Device::new(&rig.instance, &rig.device);
        // SAFETY: the create-info has no pointers.
        let conversion =
            unsafe { alias.create_sampler_ycbcr_conversion(&Rig::conversion_info(TWO_PLANES), None) }.unwrap();
        judge_with(conversion, &[]);
        // SAFETY: nothing uses the conversion any more.
        unsafe { alias.destroy_sampler_ycbcr_conversion(conversion, None) };
        judge_with(conversion, &[INVALID]);
        judge_with(vk::SamplerYcbcrConversion::from_raw(0xbad0), &[INVALID]);
        judge_with(vk::SamplerYcbcrConversion::null(), &[INVALID]);
    }
}

#[test]
fn single_layer_aliases_are_not_multi_planar() {
    let aliased = |view: Case| view.with_maintenance11().flags(ALIAS_SINGLE_LAYER_DESCRIPTOR | Create::MUTABLE_FORMAT);
    aliased(converted(TWO_PLANES)).reports("image-13357");
    aliased(case().ycbcr().format(TWO_PLANES)).view_format(Format::R8_UNORM).aspect(Aspect::PLANE_0).is_valid();
}

#[test]
fn two_plane_444_formats_need_their_feature_before_vulkan_1_3() {
    let formats = [
        Format::G8_B8R8_2PLANE_444_UNORM,
        Format::G10X6_B10X6R10X6_2PLANE_444_UNORM_3PACK16,
        Format::G12X4_B12X4R12X4_2PLANE_444_UNORM_3PACK16,
        Format::G16_B16R16_2PLANE_444_UNORM,
    ];
    for format in formats {
        let view = converted(format).fake_only();
        view.api(3).is_valid();
        let older = view.extensions(&["VK_EXT_ycbcr_2plane_444_formats"]).script(|script| script.version(1, 2));
        older.reports("None-12280");
        older
            .features(vk::PhysicalDeviceYcbcr2Plane444FormatsFeaturesEXT::default().ycbcr2plane444_formats(true))
            .is_valid();
    }
}
