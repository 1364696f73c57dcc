//! Structure types, and what the `pNext` chain may hold.

use ash::vk;

use crate::case::*;
use crate::help::follow_out_of_loop;
use crate::support::{RawStruct, image_info, view_info};

const FOREIGN: &str = "pNext-pNext";

#[test]
fn the_create_info_has_its_own_type() {
    case().is_valid();
    case().view(|view| view.s_type = vk::StructureType::IMAGE_CREATE_INFO).reports("sType-sType");
    case().view(|view| view.s_type = vk::StructureType::from_raw(0)).reports("sType-sType");
}

#[test]
fn the_chain_holds_only_structs_that_extend_a_view() {
    let view = case().api(2);
    view.view_usage(Usage::SAMPLED).is_valid();
    view.view_struct(vk::ImageFormatListCreateInfo::default()).reports(FOREIGN);
    view.view_usage(Usage::SAMPLED).view_struct(vk::FenceCreateInfo::default()).reports(FOREIGN);
    view.view_struct(RawStruct::new(999)).reports(FOREIGN);
}

#[test]
fn a_struct_needs_its_version_or_extension() {
    case().view_usage(Usage::SAMPLED).reports(FOREIGN);
    case().api(1).view_usage(Usage::SAMPLED).is_valid();
    case().extensions(&["VK_KHR_maintenance2"]).view_usage(Usage::SAMPLED).is_valid();
    fake().api(3).script(|script| script.version(1, 0)).view_usage(Usage::SAMPLED).reports(FOREIGN);
    let texture = vk::ExportMetalObjectTypeFlagsEXT::METAL_TEXTURE;
    let structs: [RawStruct; 3] = [
        vk::ExportMetalObjectCreateInfoEXT::default().export_object_type(texture).into(),
        vk::ImageViewMinLodCreateInfoEXT::default().into(),
        wide(extended_flags::VIEW_USAGE, Usage::SAMPLED.as_raw()),
    ];
    for item in structs {
        println!("{}", item.s_type());
        case().api(3).view_struct(item).reports(FOREIGN);
    }
}

/// The extension and its feature are two things to enable, and the Khronos layer names the feature's rule.
#[test]
fn a_struct_without_its_extension_is_still_judged() {
    let clamp = vk::ImageViewMinLodCreateInfoEXT::default().min_lod(1.0);
    let two_mips = case().image_mips(2).mips(0, 2);
    two_mips.view_struct(clamp).reports_all(&[FOREIGN, "VkImageViewMinLodCreateInfoEXT-minLod-06455"]);
}

/// Only the `sType` says what a chained struct is, so its own `sType` rule shows as the parent's `pNext` rule.
#[test]
fn a_struct_without_its_type_is_foreign() {
    let usage = vk::ImageViewUsageCreateInfo::default().usage(Usage::SAMPLED);
    case().api(1).view_struct(RawStruct::of(usage).with_s_type(0)).reports(FOREIGN);
}

#[test]
fn the_chain_ends() {
    let rig = fake().api(1).fake_rig();
    let view = view_info(rig.bound_image(&image_info()));
    follow_out_of_loop(vk::ImageViewUsageCreateInfo::default().usage(Usage::SAMPLED), |p_next, rules| {
        judge_view(&rig, &vk::ImageViewCreateInfo { p_next, ..view }, rules)
    });
}

#[test]
fn a_struct_appears_once() {
    let view = case().api(1).view_usage(Usage::SAMPLED);
    view.view_usage(Usage::SAMPLED).reports("sType-unique");
    view.view_usage(Usage::SAMPLED).view_usage(Usage::SAMPLED).reports("sType-unique");
}

#[test]
fn a_struct_from_the_future_silences_only_what_it_could_change() {
    let view = fake().api(1).view_struct(RawStruct::new(NEWER_THAN_REGISTRY));
    view.is_valid();
    view.view_usage(Usage::empty()).reports("VkImageViewUsageCreateInfo-usage-requiredbitmask");
    view.mips(1, 1).reports("subresourceRange-01478");
    // It could narrow the usage, as two structs already do.
    view.script(|script| script.format(Format::R8G8B8A8_UNORM, Feature::STORAGE_IMAGE)).is_valid();
    // On the image it could carry the flags.
    fake().api(1).image_struct(RawStruct::new(NEWER_THAN_REGISTRY)).view_format(Format::R8G8B8A8_SRGB).is_valid();
}
