//! The usage that a view inherits or asks for.

use ash::vk;

use crate::case::*;
use crate::support::RawStruct;

#[test]
fn the_image_has_a_usage_that_takes_a_view() {
    case().usage(Usage::TRANSFER_SRC | Usage::TRANSFER_DST).reports("image-04441");
    fake().api(4).usage(Usage::HOST_TRANSFER_EXT).reports("image-04441");
    for usage in [Usage::SAMPLED, Usage::STORAGE, Usage::COLOR_ATTACHMENT, Usage::INPUT_ATTACHMENT] {
        case().usage(Usage::TRANSFER_DST | usage).is_valid();
    }
    case().format(Format::D32_SFLOAT).aspect(Aspect::DEPTH).usage(Usage::DEPTH_STENCIL_ATTACHMENT).is_valid();
    for usage in [Usage::TRANSIENT_ATTACHMENT, Usage::SAMPLE_WEIGHT_QCOM, Usage::SAMPLE_BLOCK_MATCH_QCOM] {
        fake().api(3).extensions(&["VK_QCOM_image_processing"]).usage(usage).is_valid();
    }
    // The rule is about the image, so the view may narrow itself to a transfer.
    case().api(1).usage(Usage::SAMPLED | Usage::TRANSFER_DST).view_usage(Usage::TRANSFER_DST).is_valid();
}

#[test]
fn stencil_usage_does_not_make_a_transfer_image_viewable() {
    let stencil = vk::ImageStencilUsageCreateInfo::default().stencil_usage(Usage::SAMPLED);
    for aspect in [Aspect::DEPTH, Aspect::STENCIL] {
        let view = case().api(2).format(Format::D32_SFLOAT_S8_UINT).image_struct(stencil).aspect(aspect);
        view.usage(Usage::TRANSFER_DST).reports("image-04441");
        view.usage(Usage::SAMPLED).is_valid();
    }
}

#[test]
fn view_usage_is_a_subset_of_the_images() {
    for device in [case().api(1), case().extensions(&["VK_KHR_maintenance2"])] {
        let image = device.usage(Usage::SAMPLED | Usage::STORAGE);
        image.view_usage(Usage::STORAGE).is_valid();
        image.view_usage(Usage::SAMPLED | Usage::STORAGE).is_valid();
        image.view_usage(Usage::SAMPLED | Usage::TRANSFER_DST).reports("pNext-02662");
    }
}

/// Depth is sampled, stencil is an input attachment, and both are depth/stencil attachments.
fn separate_stencil() -> Case {
    let stencil = Usage::DEPTH_STENCIL_ATTACHMENT | Usage::INPUT_ATTACHMENT;
    let image =
        case().api(2).format(Format::D32_SFLOAT_S8_UINT).usage(Usage::DEPTH_STENCIL_ATTACHMENT | Usage::SAMPLED);
    image.image_struct(vk::ImageStencilUsageCreateInfo::default().stencil_usage(stencil))
}

#[test]
fn view_usage_is_a_subset_of_each_aspects() {
    let [depth, stencil, both] =
        [Aspect::DEPTH, Aspect::STENCIL, Aspect::DEPTH | Aspect::STENCIL].map(|mask| separate_stencil().aspect(mask));
    stencil.view_usage(Usage::INPUT_ATTACHMENT).is_valid();
    stencil.view_usage(Usage::SAMPLED).reports("pNext-02663");
    depth.view_usage(Usage::SAMPLED).is_valid();
    depth.view_usage(Usage::INPUT_ATTACHMENT).reports("pNext-02664");
    both.view_usage(Usage::DEPTH_STENCIL_ATTACHMENT).is_valid();
    both.view_usage(Usage::SAMPLED).reports("pNext-02663");
    both.view_usage(Usage::INPUT_ATTACHMENT).reports("pNext-02664");
    both.view_usage(Usage::SAMPLED | Usage::INPUT_ATTACHMENT).reports_all(&["pNext-02663", "pNext-02664"]);
}

#[test]
fn inherited_usage_follows_the_aspect() {
    let image =
        fake().api(2).format(Format::D32_SFLOAT_S8_UINT).usage(Usage::DEPTH_STENCIL_ATTACHMENT | Usage::SAMPLED);
    let image = image.script(|script| script.format(Format::D32_SFLOAT_S8_UINT, Feature::DEPTH_STENCIL_ATTACHMENT));
    let stencil = Usage::DEPTH_STENCIL_ATTACHMENT | Usage::STORAGE;
    let wide = wide(extended_flags::STENCIL_USAGE, stencil.as_raw());
    let narrow = vk::ImageStencilUsageCreateInfo::default().stencil_usage(stencil);
    for image in [image.image_struct(narrow), image.extended_flags().image_struct(wide)] {
        image.aspect(Aspect::DEPTH).reports("usage-02274");
        image.aspect(Aspect::STENCIL).reports("usage-02275");
        image.aspect(Aspect::DEPTH | Aspect::STENCIL).is_valid();
    }
}

#[test]
fn view_usage_has_known_bits_and_at_least_one() {
    let view = case().api(1);
    view.view_usage(Usage::SAMPLED).is_valid();
    view.view_usage(Usage::empty()).reports("VkImageViewUsageCreateInfo-usage-requiredbitmask");
    for bit in [Usage::from_raw(1 << 30), Usage::FRAGMENT_DENSITY_MAP_EXT] {
        view.view_usage(Usage::SAMPLED | bit).reports("VkImageViewUsageCreateInfo-usage-parameter");
    }
}

const SAMPLED_2: u64 = Usage::SAMPLED.as_raw() as u64;
const STORAGE_2: u64 = Usage::STORAGE.as_raw() as u64;

#[test]
fn wide_view_usage_has_known_bits_and_at_least_one() {
    let view = case().extended_flags();
    view.view_usage2(SAMPLED_2).is_valid();
    view.view_usage2(0).reports("VkImageViewUsage2CreateInfoKHR-usage-requiredbitmask");
    view.view_usage2(SAMPLED_2 | 1 << 62).reports("VkImageViewUsage2CreateInfoKHR-usage-parameter");
    view.view_usage2(SAMPLED_2).view_usage(Usage::SAMPLED).reports("vkCreateImageView-pNext-12444");
}

#[test]
fn wide_usage_takes_the_place_of_the_base_fields() {
    let device = case().extended_flags().script(|script| script.format(Format::R8G8B8A8_UNORM, Feature::SAMPLED_IMAGE));
    let chained = |usage| RawStruct::new(extended_flags::IMAGE_USAGE).u64_at(0, usage);
    device.usage(Usage::empty()).image_struct(chained(SAMPLED_2)).is_valid();
    device.usage(Usage::STORAGE).image_struct(chained(SAMPLED_2)).is_valid();
    let image = device.image_struct(chained(SAMPLED_2 | STORAGE_2));
    image.reports("usage-02275");
    image.view_usage2(SAMPLED_2).is_valid();
    image.view_usage2(STORAGE_2).reports("usage-02275");
    device.view_usage2(SAMPLED_2 | u64::from(Usage::TRANSFER_DST.as_raw())).reports("pNext-02662");
}
