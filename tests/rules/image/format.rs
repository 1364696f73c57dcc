//! What a format demands, and the list of view formats.

use super::*;

#[test]
fn an_image_has_a_format() {
    case().format(Format::UNDEFINED).breaks("pNext-01975");
}

#[test]
fn ycbcr_images_are_flat_and_even() {
    let image = case().ycbcr().format(TWO_PLANES);
    image.size(2, 2).creates();
    image.image_mips(2).breaks("format-06410");
    image.sample_count(4).breaks("format-06411");
    image.volume(1).breaks("format-06412");
    image.size(63, 64).breaks("format-04712");
    image.size(64, 63).breaks("format-04713");
    for format in [Format::G8B8G8R8_422_UNORM, Format::G8_B8R8_2PLANE_422_UNORM] {
        image.fake_only().format(format).size(64, 63).creates();
        image.fake_only().format(format).size(63, 64).breaks("format-04712");
    }
    image.fake_only().format(Format::G8_B8_R8_3PLANE_444_UNORM).size(63, 63).creates();
    // Numbered among the Y'CbCr formats, but in no need of a conversion.
    image.fake_only().format(Format::R10X6_UNORM_PACK16).image_mips(2).creates();
}

#[test]
fn pvrtc1_sides_are_powers_of_two() {
    let image = fake().offering("VK_IMG_format_pvrtc").format(Format::PVRTC1_4BPP_SRGB_BLOCK_IMG);
    image.size(64, 16).creates();
    image.size(48, 64).breaks("format-09583");
    image.size(64, 48).breaks("format-09584");
    image.format(Format::PVRTC2_4BPP_SRGB_BLOCK_IMG).size(48, 48).creates();
}

#[test]
fn two_plane_444_formats_need_their_feature_or_vulkan_1_3() {
    let image = fake().ycbcr().format(Format::G8_B8R8_2PLANE_444_UNORM);
    image.api(3).creates();
    let older = image.extensions(&["VK_EXT_ycbcr_2plane_444_formats"]).script(|script| script.version(1, 2));
    older.breaks("None-12279");
    older.enabling(s_type::<vk::PhysicalDeviceYcbcr2Plane444FormatsFeaturesEXT>()).creates();
}

#[test]
fn listed_formats_are_defined_and_compatible() {
    let fixed = case().api(2);
    fixed.listing(&[]).creates();
    fixed.listing(&[RGBA, Format::R8G8B8A8_SRGB]).breaks("flags-04738");
    let image = fixed.flags(Create::MUTABLE_FORMAT);
    image.listing(&[RGBA, Format::R8G8B8A8_SRGB, Format::R32_UINT]).creates();
    image.listing(&[RGBA, Format::R16_UINT]).breaks("pNext-06722");
    image.listing(&[RGBA, Format::UNDEFINED]).breaks("VkImageFormatListCreateInfo-viewFormatCount-09540");
    let malformed = "VkImageFormatListCreateInfo-pViewFormats-parameter";
    image.listing(const { &[Format::from_raw(185)] }).breaks(malformed);
    image
        .image_struct(vk::ImageFormatListCreateInfo { view_format_count: u32::MAX, ..Default::default() })
        .breaks(malformed);
}

#[test]
fn a_block_texel_image_lists_formats_of_its_block_size() {
    let image = case().bc_formats().api(2).format(Format::BC3_UNORM_BLOCK).flags(Create::MUTABLE_FORMAT);
    image.listing(&[Format::R32G32B32A32_UINT]).breaks("pNext-06722");
    let image = image.flags(Create::MUTABLE_FORMAT | Create::BLOCK_TEXEL_VIEW_COMPATIBLE);
    image.listing(&[Format::BC3_SRGB_BLOCK, Format::R32G32B32A32_UINT]).creates();
    image.listing(&[Format::R32G32_UINT]).breaks("pNext-06722");
    image.listing(&[Format::BC7_UNORM_BLOCK]).breaks("pNext-06722");
}

#[test]
fn a_planar_image_lists_its_own_format_and_its_planes() {
    let image = case().ycbcr().api(2).format(TWO_PLANES).flags(Create::MUTABLE_FORMAT);
    image.listing(&[TWO_PLANES, Format::R8_UNORM, Format::R8G8_UNORM, Format::R16_UINT]).creates();
    image.listing(&[Format::R8_UNORM, RGBA]).breaks("pNext-10062");
}
