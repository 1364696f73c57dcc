//! Every way in which a feature, an extension or a version comes into force.

use ash::vk;

use crate::support::probes::*;
use crate::support::{Builder, Chain, Rig, image_info, view_info};

const NO_CUBE_ARRAYS: &str = "VUID-VkImageViewCreateInfo-viewType-01004";

#[track_caller]
fn assert_cube_arrays(builder: Builder, enabled: bool) {
    let rig = builder.build();
    let view = six_layers(&rig, vk::ImageCreateFlags::CUBE_COMPATIBLE).view_type(vk::ImageViewType::CUBE_ARRAY);
    judge(&rig, &view, if enabled { &[] } else { &[NO_CUBE_ARRAYS] });
}

fn features2(cube_arrays: bool) -> vk::PhysicalDeviceFeatures2<'static> {
    let features = vk::PhysicalDeviceFeatures::default().full_draw_index_uint32(true).independent_blend(true);
    vk::PhysicalDeviceFeatures2::default().features(features.image_cube_array(cube_arrays))
}

#[test]
fn a_core_feature_counts_from_either_place_and_only_if_set() {
    for builder in everywhere() {
        assert_cube_arrays(builder.clone(), false);
        for enabled in [false, true] {
            let features = features2(enabled);
            assert_cube_arrays(builder.clone().core_features(|_| features.features), enabled);
            assert_cube_arrays(builder.clone().api(1, 1).features(features), enabled);
            assert_cube_arrays(builder.clone().instance_extensions(&[PROPERTIES_2]).features(features), enabled);
        }
    }
}

#[test]
fn the_structs_of_later_versions_neither_hide_nor_stand_in_for_a_feature() {
    for builder in everywhere() {
        let builder = builder
            .api(1, 3)
            .features(vk::PhysicalDeviceVulkan11Features::default().multiview(true))
            .features(vk::PhysicalDeviceVulkan12Features::default().imageless_framebuffer(true))
            .features(vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true));
        assert_cube_arrays(builder.clone(), false);
        assert_cube_arrays(builder.clone().features(features2(true)), true);
        assert_cube_arrays(builder.core_features(|features| features.image_cube_array(true)), true);
    }
}

#[test]
fn an_extensions_feature_needs_its_struct_and_its_extension() {
    const OFF: &str = "VUID-VkImageViewMinLodCreateInfoEXT-minLod-06455";
    let feature = |on| vk::PhysicalDeviceImageViewMinLodFeaturesEXT::default().min_lod(on);
    let extension = || fake().api(1, 1).extensions(&["VK_EXT_image_view_min_lod"]);
    let cases: [(_, &[&str]); 5] = [
        (extension().features(feature(true)), &[]),
        (extension().features(features2(false)).features(feature(true)), &[]),
        (extension().features(feature(false)), &[OFF]),
        (extension(), &[OFF]),
        (fake().api(1, 1).features(feature(true)), &[BAD_CHAIN]),
    ];
    let chain = Chain::new().with(vk::ImageViewMinLodCreateInfoEXT::default().min_lod(1.0));
    for (builder, vuids) in cases {
        let rig = builder.build();
        let view = view_info(rig.bound_image(&image_info().mip_levels(3)));
        judge_chained(&rig, &view.subresource_range(view.subresource_range.level_count(3)), &chain, vuids);
    }
}

/// Came with `VK_KHR_maintenance2`, and is core in Vulkan 1.1.
fn view_usage() -> Chain {
    Chain::new().with(vk::ImageViewUsageCreateInfo::default().usage(vk::ImageUsageFlags::SAMPLED))
}

#[track_caller]
fn assert_view_usage(rig: &Rig, in_force: bool) {
    let view = view_info(rig.bound_image(&image_info()));
    judge_chained(rig, &view, &view_usage(), if in_force { &[] } else { &[BAD_CHAIN] });
}

#[test]
fn a_promoted_extension_counts_by_name_or_by_version() {
    for builder in everywhere() {
        assert_view_usage(&builder.clone().extensions(&["VK_KHR_maintenance2"]).build(), true);
        for minor in 0..=4 {
            assert_view_usage(&builder.clone().api(1, minor).build(), minor > 0);
        }
    }
}

#[test]
fn an_extension_that_is_only_on_offer_does_not_count() {
    assert_view_usage(&fake().script(|script| script.extensions.push("VK_KHR_maintenance2".into())).build(), false);
}

#[test]
fn the_lower_of_the_two_versions_is_in_force() {
    for (application, device, in_force) in [(4, 0, false), (0, 4, false), (4, 1, true), (1, 4, true), (9, 0, false)] {
        assert_view_usage(&fake().api(1, application).script(|script| _ = script.version(1, device)).build(), in_force);
    }
}

#[test]
fn version_zero_and_a_patch_number_mean_vulkan_1_0() {
    for builder in everywhere() {
        for api_version in [0, vk::make_api_version(0, 1, 0, 4095)] {
            let rig = Builder { api_version, ..builder.clone() }.build();
            assert_view_usage(&rig, false);
            assert_checks(&rig);
        }
    }
}

#[test]
fn no_application_info_means_vulkan_1_0() {
    for builder in everywhere() {
        let rig = Builder { application_info: false, ..builder.api(1, 3) }.build();
        assert_view_usage(&rig, false);
        assert_checks(&rig);
    }
}
