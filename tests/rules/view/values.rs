//! Enumerants and flag bits.

use crate::case::*;

#[test]
fn flags_need_their_extension() {
    case().view_flags(ViewFlags::from_raw(1 << 30)).reports("flags-parameter");
    case().view_flags(ViewFlags::FRAGMENT_DENSITY_MAP_DYNAMIC_EXT).reports_all(&["flags-parameter", "flags-02572"]);
    case().view_flags(ViewFlags::DESCRIPTOR_BUFFER_CAPTURE_REPLAY_EXT).reports_all(&["flags-parameter", "flags-08106"]);
    case().view_flags(ViewFlags::empty()).is_valid();
}

#[test]
fn the_view_type_is_known() {
    for value in [7, -1, i32::MAX] {
        case().view_type(Type::from_raw(value)).reports("viewType-parameter");
    }
}

#[test]
fn the_format_is_known() {
    for value in [185, -1, i32::MAX] {
        case().flags(Create::MUTABLE_FORMAT).view_format(Format::from_raw(value)).reports("format-parameter");
    }
    fake().format(Format::from_raw(184)).is_valid();
}

#[test]
fn a_format_needs_its_version_or_extension() {
    let view =
        case().format(Format::R16_SFLOAT).flags(Create::MUTABLE_FORMAT).view_format(Format::A4R4G4B4_UNORM_PACK16);
    view.api(2).reports("format-parameter");
    view.api(3).is_valid();
    view.api(2).extensions(&["VK_EXT_4444_formats"]).is_valid();
    view.fake_only().api(3).script(|script| script.version(1, 2)).reports("format-parameter");
}

#[test]
fn each_swizzle_is_known() {
    for (index, component) in ["r", "g", "b", "a"].into_iter().enumerate() {
        let with = |value| {
            let mut swizzle = [Swizzle::IDENTITY; 4];
            swizzle[index] = Swizzle::from_raw(value);
            case().swizzle(swizzle)
        };
        with(6).is_valid();
        with(7).reports(&format!("VkComponentMapping-{component}-parameter"));
        with(-1).reports(&format!("VkComponentMapping-{component}-parameter"));
    }
}

#[test]
fn an_extension_from_the_future_may_add_values_but_not_mips() {
    let view = fake().extensions(&["VK_EXT_from_the_future"]);
    view.view_flags(ViewFlags::from_raw(1 << 30)).is_valid();
    view.view_type(Type::from_raw(1_009_999_000)).is_valid();
    view.format(Format::from_raw(1_009_999_000)).is_valid();
    view.mips(1, 1).reports("subresourceRange-01478");
}
