//! Weight images of `VK_QCOM_image_processing`.

use ash::vk;

use crate::case::*;

fn weights(center: (i32, i32), size: (u32, u32), phases: u32) -> vk::ImageViewSampleWeightCreateInfoQCOM<'static> {
    vk::ImageViewSampleWeightCreateInfoQCOM::default()
        .filter_center(vk::Offset2D { x: center.0, y: center.1 })
        .filter_size(vk::Extent2D { width: size.0, height: size.1 })
        .num_phases(phases)
}

/// Filters of up to 10x8 with up to 16 phases, and a view of 64 layers that has no weight struct yet.
fn without_feature() -> Case {
    let limits = vk::PhysicalDeviceImageProcessingPropertiesQCOM::default()
        .max_weight_filter_phases(16)
        .max_weight_filter_dimension(vk::Extent2D { width: 10, height: 8 });
    let device = fake().api(3).extensions(&["VK_QCOM_image_processing"]).script(|script| script.answer(limits));
    let image = device.format(Format::R8_UNORM).usage(Usage::SAMPLE_WEIGHT_QCOM).image_layers(64);
    image.view_type(Type::TYPE_2D_ARRAY).layers(0, 64)
}

fn filter(center: (i32, i32), size: (u32, u32), phases: u32) -> Case {
    let features = vk::PhysicalDeviceImageProcessingFeaturesQCOM::default().texture_sample_weighted(true);
    without_feature().features(features).view_struct(weights(center, size, phases))
}

fn separable(size: (u32, u32), phases: u32) -> Case {
    filter((0, 0), size, phases).line().view_type(Type::TYPE_1D_ARRAY).layers(0, 2)
}

fn own(rule: &str) -> String {
    format!("VkImageViewSampleWeightCreateInfoQCOM-{rule}")
}

#[test]
fn a_weight_view_is_a_plain_colour_array() {
    let view = filter((1, 1), (4, 4), 1);
    view.is_valid();
    without_feature().view_struct(weights((1, 1), (4, 4), 1)).reports("pNext-06944");
    view.usage(Usage::SAMPLED).reports("pNext-06945");
    view.swapped_red_and_blue().reports("pNext-06946");
    view.format(Format::D16_UNORM).aspect(Aspect::DEPTH).reports("pNext-06947");
    view.image_mips(2).mips(0, 2).reports("pNext-06948");
    view.image_mips(2).mips(1, REMAINING).is_valid();
    view.view_type(Type::TYPE_2D).layers(0, 1).reports("pNext-06949");
}

#[test]
fn separable_weights_fill_two_rows() {
    let view = separable((4, 4), 4);
    view.is_valid();
    view.image(|image| image.image_type(vk::ImageType::TYPE_2D))
        .reports_all(&["pNext-06950", "subResourceRange-01021"]);
    view.layers(0, 1).reports("pNext-06951");
    view.layers(0, 3).reports("pNext-06951");
    view.layers(62, REMAINING).is_valid();
    // A phase is as wide as the filter's width rounded up to 4, or as its height.
    for (size, width) in [((5, 2), 32), ((3, 7), 28)] {
        separable(size, 4).size(width, 1).is_valid();
        separable(size, 4).size(width - 1, 1).reports("pNext-06952");
    }
}

#[test]
fn other_weights_fill_a_layer_for_each_phase() {
    let view = filter((0, 0), (6, 5), 4);
    view.size(6, 5).layers(0, 4).is_valid();
    let slices = view.volume(64).image_layers(1).flags(Create::TYPE_2D_ARRAY_COMPATIBLE).view_type(Type::TYPE_2D_ARRAY);
    slices.reports("pNext-06953");
    view.layers(0, 3).reports("pNext-06954");
    view.layers(61, REMAINING).reports("pNext-06954");
    view.size(5, 5).reports("pNext-06955");
    view.size(6, 4).reports("pNext-06956");
}

#[test]
fn the_filter_is_within_the_devices_limits() {
    filter((9, 7), (10, 8), 16).is_valid();
    filter((0, 0), (11, 8), 1).reports(&own("filterSize-06958"));
    // The specification states the height's limit twice.
    filter((0, 0), (10, 9), 1).reports_all(&[&own("filterSize-06959"), "pNext-06957"]);
    filter((0, 0), (10, 9), 1).reports_all(&["pNext-06957", &own("filterSize-06959")]);
    filter((0, 0), (4, 4), 64).reports(&own("numPhases-06963"));
}

#[test]
fn the_centre_is_within_the_filter() {
    filter((3, 4), (4, 5), 1).is_valid();
    filter((4, 4), (4, 5), 1).reports(&own("filterCenter-06960"));
    filter((3, 5), (4, 5), 1).reports(&own("filterCenter-06961"));
    filter((0, 0), (0, 5), 1).reports(&own("filterCenter-06960"));
    filter((0, 0), (4, 0), 1).reports(&own("filterCenter-06961"));
}

#[test]
fn phases_are_a_power_of_four() {
    for phases in [0, 2, 8, 9] {
        filter((0, 0), (4, 4), phases).reports(&own("numPhases-06962"));
    }
    filter((0, 0), (4, 4), 4).is_valid();
}
