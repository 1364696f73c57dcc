//! The view's format against the image's.

use ash::vk;

use crate::case::*;
use crate::support::RawStruct;

fn mutable() -> Case {
    case().flags(Create::MUTABLE_FORMAT)
}

fn block_texel(format: Format) -> Case {
    case().bc_formats().format(format).flags(Create::MUTABLE_FORMAT | Create::BLOCK_TEXEL_VIEW_COMPATIBLE)
}

#[test]
fn another_format_needs_a_mutable_image() {
    case().is_valid();
    case().view_format(Format::R8G8B8A8_SRGB).reports("image-12397");
    case().view_format(Format::R8_UNORM).reports("image-12397");
    mutable().view_format(Format::R8G8B8A8_SRGB).is_valid();
}

#[test]
fn a_mutable_image_keeps_its_compatibility_class() {
    let pairs = [
        (Format::R8G8B8A8_UNORM, Format::R32_UINT, Format::R16G16B16A16_SFLOAT),
        (Format::R16_SFLOAT, Format::R8G8_UNORM, Format::R8_UNORM),
        // These have the block size in common, but not the class.
        (Format::BC1_RGB_UNORM_BLOCK, Format::BC1_RGB_SRGB_BLOCK, Format::BC1_RGBA_UNORM_BLOCK),
        (Format::BC3_UNORM_BLOCK, Format::BC3_SRGB_BLOCK, Format::R32G32B32A32_UINT),
    ];
    for (format, compatible, incompatible) in pairs {
        let image = mutable().bc_formats().format(format);
        image.view_format(compatible).is_valid();
        image.view_format(incompatible).reports("image-01761");
    }
    let depth = mutable().format(Format::D32_SFLOAT).aspect(Aspect::DEPTH);
    depth.is_valid();
    depth.view_format(Format::R32_SFLOAT).reports("image-01761");
    // The texels are of one size, but only a compressed image can have block-texel views.
    let finding = depth.view_format(Format::R32_SFLOAT).view_findings().remove(0);
    assert!(finding.help().starts_with("set format = VK_FORMAT_D32_SFLOAT: "), "{}", finding.text);
}

#[test]
fn a_block_texel_view_has_the_class_or_the_block_size() {
    let image = block_texel(Format::BC1_RGB_UNORM_BLOCK);
    image.view_format(Format::BC1_RGB_SRGB_BLOCK).is_valid();
    image.view_format(Format::R32G32_UINT).is_valid();
    image.view_format(Format::R32_UINT).reports("image-01583");
    image.view_format(Format::BC4_UNORM_BLOCK).reports("image-01583");
}

#[test]
fn an_uncompressed_block_texel_view_has_one_mip() {
    let image = block_texel(Format::BC3_UNORM_BLOCK).image_mips(2);
    image.mips(0, 2).is_valid();
    let view = image.view_format(Format::R32G32B32A32_UINT);
    view.mips(0, 2).reports("image-07072");
    view.mips(0, REMAINING).reports("image-07072");
    view.mips(1, 1).is_valid();
    view.mips(1, REMAINING).is_valid();
}

#[test]
fn an_uncompressed_block_texel_view_has_one_layer_unless_the_device_allows_more() {
    let image = block_texel(Format::BC3_UNORM_BLOCK).image_layers(2).view_type(Type::TYPE_2D_ARRAY);
    image.layers(0, 2).is_valid();
    let view = image.view_format(Format::R32G32B32A32_UINT).script(|script| script.version(1, 3));
    view.only_on(Backend::Lavapipe25).api(4).layers(0, 2).is_valid();
    let view = view.not_on(Backend::Lavapipe25);
    view.layers(0, 2).reports("image-09487");
    view.layers(0, REMAINING).reports("image-09487");
    view.layers(1, 1).is_valid();
    view.layers(1, REMAINING).is_valid();

    let allowing = |allowed: bool| {
        let properties = vk::PhysicalDeviceMaintenance6PropertiesKHR::default();
        let vulkan_1_4_properties = RawStruct::new(56).u32_at(12, allowed.into());
        view.fake_only().layers(0, 2).script(|script| {
            script
                .version(1, 4)
                .answer(properties.block_texel_view_compatible_multiple_layers(allowed))
                .answer(vulkan_1_4_properties)
        })
    };
    allowing(false).api(4).reports("image-09487");
    allowing(false).extensions(&["VK_KHR_maintenance6"]).reports("image-09487");
    allowing(true).api(4).is_valid();
    // The device has the property, but a Vulkan 1.1 application's layer may not ask for it.
    allowing(true).is_valid();
    allowing(true).extensions(&["VK_KHR_maintenance6"]).is_valid();
}

#[test]
fn a_format_list_binds_unless_it_is_empty() {
    let listing = |formats| vk::ImageFormatListCreateInfo::default().view_formats(formats);
    for device in [mutable().api(2), mutable().extensions(&["VK_KHR_image_format_list"])] {
        let image = device.image_struct(listing(&[Format::R32_UINT, Format::R8G8B8A8_SRGB]));
        image.view_format(Format::R8G8B8A8_SRGB).is_valid();
        image.view_format(Format::B8G8R8A8_UNORM).reports("pNext-01585");
        // Not even the image's own format is exempt.
        image.reports("pNext-01585");
        device.image_struct(listing(&[])).view_format(Format::B8G8R8A8_UNORM).is_valid();
    }
}

fn portability(swizzle: bool, reinterpretation: bool) -> Case {
    let features = vk::PhysicalDevicePortabilitySubsetFeaturesKHR::default()
        .image_view_format_swizzle(swizzle)
        .image_view_format_reinterpretation(reinterpretation);
    mutable().fake_only().api(1).extensions(&["VK_KHR_portability_subset"]).features(features)
}

#[test]
fn the_portability_subset_may_lack_swizzles() {
    portability(false, true).swapped_red_and_blue().reports("imageViewFormatSwizzle-04465");
    portability(false, true).spelled_identity().is_valid();
    portability(true, false).swapped_red_and_blue().is_valid();
    case().swapped_red_and_blue().is_valid();
}

#[test]
fn the_portability_subset_may_lack_reinterpretation() {
    for format in [Format::R32_UINT, Format::A2B10G10R10_UNORM_PACK32] {
        portability(true, false).view_format(format).reports("imageViewFormatReinterpretation-04466");
        portability(false, true).view_format(format).is_valid();
    }
    portability(true, false).view_format(Format::R8G8B8A8_SINT).is_valid();
    portability(true, false).view_format(Format::B8G8R8A8_UNORM).is_valid();
}

#[test]
fn image_flags_may_come_from_the_chain() {
    let chained = |flags: Create| wide(extended_flags::IMAGE_FLAGS, flags.as_raw());
    let view = case().extended_flags().view_format(Format::R8G8B8A8_SRGB);
    view.image_struct(chained(Create::MUTABLE_FORMAT)).is_valid();
    view.flags(Create::MUTABLE_FORMAT).image_struct(chained(Create::ALIAS)).reports("image-12397");
}

#[test]
fn slices_count_as_layers_only_where_the_image_allows_them() {
    let image = block_texel(Format::BC3_UNORM_BLOCK).fake_only().script(|script| script.version(1, 3)).volume(4);
    let view = image.view_format(Format::R32G32B32A32_UINT).view_type(Type::TYPE_2D_ARRAY).layers(0, REMAINING);
    view.reports("image-06723");
    let view = view.flags(view.create_info().flags | Create::TYPE_2D_ARRAY_COMPATIBLE);
    view.reports("image-09487");
    view.view_type(Type::TYPE_2D).is_valid();
}
