//! Fragment density maps and subsampled images.

use ash::vk;

use super::features::needs_feature;
use crate::case::*;

const MAP: Usage = Usage::FRAGMENT_DENSITY_MAP_EXT;
const DYNAMIC: ViewFlags = ViewFlags::FRAGMENT_DENSITY_MAP_DYNAMIC_EXT;
const DEFERRED: ViewFlags = ViewFlags::FRAGMENT_DENSITY_MAP_DEFERRED_EXT;

fn map(dynamic: bool, deferred: bool) -> Case {
    let features = vk::PhysicalDeviceFragmentDensityMapFeaturesEXT::default().fragment_density_map(true);
    fake()
        .api(1)
        .extensions(&["VK_EXT_fragment_density_map", "VK_EXT_fragment_density_map2"])
        .features(features.fragment_density_map_dynamic(dynamic))
        .features(vk::PhysicalDeviceFragmentDensityMap2FeaturesEXT::default().fragment_density_map_deferred(deferred))
        .usage(MAP)
}

#[test]
fn a_map_needs_the_format_feature() {
    needs_feature(&map(false, false), MAP, Feature::FRAGMENT_DENSITY_MAP_EXT, "usage-12488");
}

#[test]
fn a_map_has_one_mip() {
    let image = map(false, false).image_mips(2);
    image.mips(0, 2).reports("image-02571");
    image.mips(0, REMAINING).reports("image-02571");
    image.mips(0, 2).usage(MAP | Usage::SAMPLED).view_usage(Usage::SAMPLED).reports("image-02571");
    image.mips(1, REMAINING).is_valid();
}

#[test]
fn dynamic_and_deferred_need_their_features_and_exclude_each_other() {
    map(true, false).view_flags(DYNAMIC).is_valid();
    map(false, true).view_flags(DYNAMIC).reports("flags-02572");
    map(false, true).view_flags(DEFERRED).is_valid();
    map(true, false).view_flags(DEFERRED).reports("flags-03567");
    map(true, true).view_flags(DYNAMIC | DEFERRED).reports("flags-03568");
}

#[test]
fn a_map_that_the_host_reads_is_neither_protected_nor_sparse() {
    for flag in [Create::PROTECTED, Create::SPARSE_BINDING, Create::SPARSE_RESIDENCY, Create::SPARSE_ALIASED] {
        let image = map(true, false).flags(flag);
        image.reports("flags-04116");
        image.view_flags(DYNAMIC).is_valid();
        image.usage(Usage::SAMPLED).is_valid();
    }
}

#[test]
fn a_sampled_subsampled_image_has_few_layers() {
    let subsampled = |device: Case| {
        let image = device.usage(Usage::SAMPLED).flags(Create::SUBSAMPLED_EXT).image_layers(3);
        image.view_type(Type::TYPE_2D_ARRAY).layers(0, 3)
    };
    let properties = vk::PhysicalDeviceFragmentDensityMap2PropertiesEXT::default().max_subsampled_array_layers(2);
    let view = subsampled(map(false, false).script(|script| script.answer(properties)));
    view.reports("image-03569");
    view.layers(0, REMAINING).reports("image-03569");
    view.layers(1, REMAINING).is_valid();
    view.usage(Usage::COLOR_ATTACHMENT).is_valid();
    view.flags(Create::empty()).is_valid();
    // Without the second extension there is no such limit.
    subsampled(fake().api(1).extensions(&["VK_EXT_fragment_density_map"])).is_valid();
}
