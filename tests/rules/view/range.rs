//! Mip and layer ranges.

use crate::case::*;

#[test]
fn the_base_mip_exists() {
    let image = case().image_mips(3);
    image.mips(2, 1).is_valid();
    image.mips(2, REMAINING).is_valid();
    for (base, count) in [(3, 1), (3, REMAINING), (32, 1), (u32::MAX, 1), (u32::MAX, 2), (u32::MAX, REMAINING)] {
        image.mips(base, count).reports("subresourceRange-01478");
    }
}

#[test]
fn the_last_mip_exists() {
    let image = case().image_mips(3);
    image.mips(1, 2).is_valid();
    image.mips(0, REMAINING).is_valid();
    // The last two sums are 2^32 - 1 and 2^32.
    for (base, count) in [(0, 4), (1, 3), (1, u32::MAX - 1), (2, u32::MAX - 1)] {
        image.mips(base, count).reports("subresourceRange-01718");
    }
}

#[test]
fn the_base_layer_exists() {
    let array = case().image_layers(3).view_type(Type::TYPE_2D_ARRAY);
    array.layers(2, 1).is_valid();
    array.layers(2, REMAINING).is_valid();
    for (base, count) in [(3, 1), (3, REMAINING), (u32::MAX, 1), (u32::MAX, 2), (u32::MAX, REMAINING)] {
        array.layers(base, count).reports("image-06724");
    }
    array.view_type(Type::TYPE_2D).layers(4, REMAINING).reports("image-06724");
}

#[test]
fn the_last_layer_exists() {
    let array = case().image_layers(3).view_type(Type::TYPE_2D_ARRAY);
    array.layers(1, 2).is_valid();
    array.layers(0, REMAINING).is_valid();
    for (base, count) in [(0, 4), (1, 3), (1, u32::MAX - 1), (2, u32::MAX - 1)] {
        array.layers(base, count).reports("subresourceRange-06725");
    }
}

fn slices(depth: u32) -> Case {
    case().api(1).volume(depth).flags(Create::TYPE_2D_ARRAY_COMPATIBLE).image_mips(6).view_type(Type::TYPE_2D_ARRAY)
}

#[test]
fn slices_lie_within_the_depth_of_the_base_mip() {
    // The depth halves, rounding down, and stops at 1.
    for (mip, depth) in [(0, 11), (1, 5), (2, 2), (5, 1)] {
        let view = slices(11).mips(mip, 1);
        view.layers(depth - 1, 1).is_valid();
        view.layers(0, depth).is_valid();
        view.layers(depth - 1, REMAINING).is_valid();
        view.layers(depth, 1).reports("image-02724");
        view.layers(depth, REMAINING).reports("image-02724");
        view.layers(depth - 1, 2).reports("subresourceRange-02725");
    }
    slices(11).layers(u32::MAX, 2).reports("image-02724");
    slices(11).layers(2, u32::MAX - 1).reports("subresourceRange-02725");
}

#[test]
fn a_missing_mip_has_no_depth_to_judge_slices_by() {
    for mip in [6, 32, u32::MAX] {
        slices(11).mips(mip, 1).layers(3, 2).reports("subresourceRange-01478");
    }
}

#[test]
fn counts_are_not_zero() {
    case().mips(0, 0).reports("VkImageSubresourceRange-levelCount-01720");
    slices(4).mips(0, 0).reports("VkImageSubresourceRange-levelCount-01720");
    let cube = case().flags(Create::CUBE_COMPATIBLE).image_layers(6).view_type(Type::CUBE);
    for view in [case(), case().view_type(Type::TYPE_2D_ARRAY), slices(4), cube] {
        view.layers(0, 0).reports("VkImageSubresourceRange-layerCount-01721");
    }
    case().mips(0, 1).layers(0, 1).is_valid();
}

#[test]
fn independent_mistakes_are_all_reported() {
    let view = case().mips(1, 1).layers(1, 1).view_format(Format::R8G8B8A8_SRGB).aspect(Aspect::DEPTH);
    view.reports_all(&["subresourceRange-01478", "image-06724", "image-12397", "subresourceRange-09594"]);
}
