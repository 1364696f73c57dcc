//! Slices, minimum LOD, ASTC decode modes, capture data and Metal exports.

use ash::vk;

use crate::case::*;

fn sliced(feature: bool, offset: u32, count: u32) -> Case {
    let features = vk::PhysicalDeviceImageSlicedViewOf3DFeaturesEXT::default().image_sliced_view_of3_d(feature);
    let device = recent().api(1).extensions(&["VK_EXT_image_sliced_view_of_3d"]).features(features);
    device.view_struct(vk::ImageViewSlicedCreateInfoEXT::default().slice_offset(offset).slice_count(count))
}

#[test]
fn slices_lie_within_the_base_mip() {
    sliced(true, 1, 1).volume(1).reports("VkImageViewSlicedCreateInfoEXT-sliceOffset-07867");
    for (mip, depth) in [(0, 9), (1, 4)] {
        let view = |offset, count| sliced(true, offset, count).volume(9).image_mips(2).mips(mip, 1);
        view(depth - 1, 1).is_valid();
        view(0, depth).is_valid();
        view(depth - 1, REMAINING).is_valid();
        for (offset, count) in [(depth, 1), (depth, REMAINING), (u32::MAX, 2)] {
            view(offset, count).reports("VkImageViewSlicedCreateInfoEXT-sliceOffset-07867");
        }
        for (offset, count) in [(0, 0), (1, depth), (2, u32::MAX - 1)] {
            view(offset, count).reports("VkImageViewSlicedCreateInfoEXT-sliceCount-07868");
        }
    }
}

#[test]
fn a_sliced_view_is_one_mip_of_a_3d_view() {
    const VIEW_TYPE: &str = "VkImageViewSlicedCreateInfoEXT-viewType-07909";
    let view = sliced(true, 0, 1).volume(4).image_mips(2);
    view.mips(1, REMAINING).is_valid();
    view.mips(0, 2).reports("VkImageViewSlicedCreateInfoEXT-None-07870");
    view.mips(0, REMAINING).reports("VkImageViewSlicedCreateInfoEXT-None-07870");
    view.flags(Create::TYPE_2D_ARRAY_COMPATIBLE).view_type(Type::TYPE_2D).reports(VIEW_TYPE);
    sliced(true, 0, 1).reports("VkImageViewSlicedCreateInfoEXT-image-07869");
    sliced(false, 0, 1).volume(4).reports("VkImageViewSlicedCreateInfoEXT-None-07871");
}

fn min_lod(feature: bool, lod: f32) -> Case {
    let features = vk::PhysicalDeviceImageViewMinLodFeaturesEXT::default().min_lod(feature);
    let device = fake().api(1).extensions(&["VK_EXT_image_view_min_lod"]).features(features);
    device.image_mips(4).mips(1, 2).view_struct(vk::ImageViewMinLodCreateInfoEXT::default().min_lod(lod))
}

#[test]
fn a_minimum_lod_needs_its_feature() {
    min_lod(false, 0.0).is_valid();
    min_lod(false, -0.0).is_valid();
    min_lod(false, 0.5).reports("VkImageViewMinLodCreateInfoEXT-minLod-06455");
}

#[test]
fn a_minimum_lod_counts_from_the_images_first_mip() {
    const PAST_THE_END: &str = "VkImageViewMinLodCreateInfoEXT-minLod-06456";
    min_lod(true, 2.0).is_valid();
    min_lod(true, 2.25).reports(PAST_THE_END);
    min_lod(true, 3.0).mips(1, REMAINING).is_valid();
    min_lod(true, 3.25).mips(1, REMAINING).reports(PAST_THE_END);
    min_lod(true, f32::NAN).reports(PAST_THE_END);
}

fn astc(mode: Format) -> Case {
    let image = fake().api(1).extensions(&["VK_EXT_astc_decode_mode"]).format(Format::ASTC_4X4_UNORM_BLOCK);
    image.view_struct(vk::ImageViewASTCDecodeModeEXT::default().decode_mode(mode))
}

#[test]
fn astc_decodes_to_one_of_three_formats() {
    astc(Format::R16G16B16A16_SFLOAT).is_valid();
    astc(Format::R8G8B8A8_UNORM).is_valid();
    astc(Format::R8G8B8A8_SRGB).reports("VkImageViewASTCDecodeModeEXT-decodeMode-02230");
    astc(Format::from_raw(999)).reports("VkImageViewASTCDecodeModeEXT-decodeMode-parameter");
    astc(Format::A4R4G4B4_UNORM_PACK16).reports("VkImageViewASTCDecodeModeEXT-decodeMode-parameter");
    let shared_exponent = astc(Format::E5B9G9R9_UFLOAT_PACK32);
    shared_exponent.reports("VkImageViewASTCDecodeModeEXT-decodeMode-02231");
    shared_exponent
        .features(vk::PhysicalDeviceASTCDecodeFeaturesEXT::default().decode_mode_shared_exponent(true))
        .is_valid();
}

#[test]
fn a_decode_mode_is_for_astc_formats() {
    let view = astc(Format::R16G16B16A16_SFLOAT);
    view.format(Format::ASTC_12X12_SRGB_BLOCK).is_valid();
    view.api(3).format(Format::ASTC_4X4_SFLOAT_BLOCK).is_valid();
    view.format(Format::EAC_R11G11_SNORM_BLOCK).reports("VkImageViewASTCDecodeModeEXT-format-04084");
}

#[test]
fn capture_data_needs_the_flag_and_the_flag_needs_the_feature() {
    const REPLAY: ViewFlags = ViewFlags::DESCRIPTOR_BUFFER_CAPTURE_REPLAY_EXT;
    let device = |replay| {
        let features = vk::PhysicalDeviceDescriptorBufferFeaturesEXT::default().descriptor_buffer(true);
        // Lavapipe has the extension, but cannot replay.
        (if replay { fake() } else { recent() })
            .api(3)
            .extensions(&["VK_EXT_descriptor_buffer"])
            .features(features.descriptor_buffer_capture_replay(replay))
    };
    device(true).view_flags(REPLAY).is_valid();
    device(false).view_flags(REPLAY).reports("flags-08106");
    let data = vk::OpaqueCaptureDescriptorDataCreateInfoEXT {
        opaque_capture_descriptor_data: c"captured".as_ptr().cast(),
        ..Default::default()
    };
    device(true).view_struct(data).view_flags(REPLAY).is_valid();
    device(true).view_struct(data).reports("pNext-08107");
    device(false).view_struct(data).reports("pNext-08107");
}

#[test]
fn every_metal_export_is_a_texture() {
    let export = |kind| vk::ExportMetalObjectCreateInfoEXT::default().export_object_type(kind);
    let texture = export(vk::ExportMetalObjectTypeFlagsEXT::METAL_TEXTURE);
    let buffer = export(vk::ExportMetalObjectTypeFlagsEXT::METAL_BUFFER);
    let view = fake().extensions(&["VK_EXT_metal_objects"]);
    view.view_struct(texture).view_struct(texture).is_valid();
    view.view_struct(buffer).reports("pNext-06787");
    view.view_struct(texture).view_struct(buffer).reports("pNext-06787");
    view.view_struct(buffer).view_struct(texture).reports("pNext-06787");
}
