//! Views that look wrong and are right, and the other way round.

use crate::case::*;

#[test]
fn slices_of_a_3d_image_are_not_counted_against_its_layers() {
    let view = case().api(1).volume(32).flags(Create::TYPE_2D_ARRAY_COMPATIBLE).view_type(Type::TYPE_2D_ARRAY);
    view.layers(0, 32).is_valid();
    view.layers(0, 32).image_mips(2).mips(1, 1).reports("subresourceRange-02725");
    view.flags(Create::empty()).reports("image-06723");
}

#[test]
fn a_2d_view_takes_any_slice_that_exists() {
    let view = case().views_2d_of_3d().volume(2).flags(Create::TYPE_2D_VIEW_COMPATIBLE_EXT).view_type(Type::TYPE_2D);
    view.layers(1, 1).is_valid();
    view.layers(1, 1).fake_only().extensions(&["VK_KHR_maintenance9"]).is_valid();
    view.layers(1, REMAINING).is_valid();
    // The rule names only the other flag, but the slice must exist all the same.
    view.layers(2, 1).reports("image-02724");
}

#[test]
fn a_block_texel_view_is_not_held_to_the_compatibility_class() {
    let flags = Create::MUTABLE_FORMAT | Create::BLOCK_TEXEL_VIEW_COMPATIBLE;
    let image = case().bc_formats().format(Format::BC3_UNORM_BLOCK).flags(flags).image_mips(2);
    image.view_format(Format::R32G32B32A32_UINT).is_valid();
    image.view_format(Format::R32G32_UINT).reports("image-01583");
    image.view_format(Format::R32G32B32A32_UINT).mips(0, 2).reports("image-07072");
    image.mips(0, 2).is_valid();
}

#[test]
fn a_whole_view_of_a_mutable_multi_planar_image_is_not_a_plane_view() {
    let image = case().ycbcr().format(THREE_PLANES).flags(Create::MUTABLE_FORMAT);
    image.conversion(THREE_PLANES).is_valid();
    image
        .conversion(THREE_PLANES)
        .aspect(Aspect::PLANE_0 | Aspect::PLANE_1 | Aspect::PLANE_2)
        .reports("subresourceRange-07818");
    image.reports("format-06415");
}

#[test]
fn the_second_plane_of_a_disjoint_image_completes_its_binding() {
    let image = fake().ycbcr().format(TWO_PLANES).flags(Create::DISJOINT).conversion(TWO_PLANES);
    image.binding(Binding::Planes(&[Aspect::PLANE_0, Aspect::PLANE_1])).is_valid();
}

#[test]
fn a_transfer_only_image_has_no_views() {
    case().usage(Usage::TRANSFER_DST).reports("image-04441");
}

#[test]
fn an_srgb_view_inherits_storage_usage_even_with_extended_usage() {
    let device = case().script(|script| script.format_without(Format::R8G8B8A8_SRGB, Feature::STORAGE_IMAGE));
    let view =
        device.usage(Usage::SAMPLED | Usage::STORAGE).flags(Create::MUTABLE_FORMAT).view_format(Format::R8G8B8A8_SRGB);
    view.reports("usage-02275");
    view.api(1).flags(Create::MUTABLE_FORMAT | Create::EXTENDED_USAGE).reports("usage-02275");
    view.api(1).view_usage(Usage::SAMPLED).is_valid();
}

#[test]
fn view_usage_cannot_widen_the_images() {
    let usage = Usage::SAMPLED | Usage::COLOR_ATTACHMENT | Usage::TRANSFER_SRC | Usage::TRANSFER_DST;
    case().api(1).usage(usage).view_usage(Usage::SAMPLED | Usage::STORAGE).reports("pNext-02662");
}

#[test]
fn a_cube_array_of_one_cube_still_needs_the_feature() {
    case()
        .flags(Create::CUBE_COMPATIBLE)
        .image_layers(6)
        .view_type(Type::CUBE_ARRAY)
        .layers(0, 6)
        .reports("viewType-01004");
}

#[test]
fn depth_and_stencil_together_are_fine_if_the_format_has_both() {
    let view = case().usage(Usage::SAMPLED | Usage::DEPTH_STENCIL_ATTACHMENT).aspect(Aspect::DEPTH | Aspect::STENCIL);
    view.format(Format::D32_SFLOAT_S8_UINT).is_valid();
    view.format(Format::D32_SFLOAT).reports("subresourceRange-09594");
}

#[test]
fn a_2d_view_of_a_3d_image_needs_no_sampling_feature_to_exist() {
    case().api(1).volume(4).flags(Create::TYPE_2D_ARRAY_COMPATIBLE).view_type(Type::TYPE_2D).is_valid();
}

#[test]
fn the_queue_family_list_of_an_exclusive_image_is_not_read() {
    case().image(|image| ash::vk::ImageCreateInfo { queue_family_index_count: 3, ..image }).is_valid();
}
