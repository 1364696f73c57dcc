//! What each type of descriptor asks of its view.

use ash::vk::{self, ImageLayout as Layout};

use super::{COMBINED, Kind, judge_write, with_sampler};
use crate::case::{Aspect, Backend, Create, Format, Type, Usage, case, fake, recent};
use crate::help::follow;
use crate::support::descriptors::{binding, descriptor};
use crate::support::{image_info, view_info};

#[test]
fn each_type_needs_its_usage() {
    for (kind, usage, other, vuid) in [
        (Kind::SAMPLED_IMAGE, Usage::SAMPLED, Usage::STORAGE, "VkWriteDescriptorSet-descriptorType-00337"),
        (COMBINED, Usage::SAMPLED, Usage::STORAGE, "VkWriteDescriptorSet-descriptorType-00337"),
        (Kind::INPUT_ATTACHMENT, Usage::INPUT_ATTACHMENT, Usage::SAMPLED, "VkWriteDescriptorSet-descriptorType-00338"),
        (Kind::STORAGE_IMAGE, Usage::STORAGE, Usage::SAMPLED, "VkWriteDescriptorSet-descriptorType-00339"),
    ] {
        case().usage(other).written_as(kind, &[vuid]);
        case().usage(other | usage).written_as(kind, &[]);
        // The help follows the usage to where it comes from.
        let stencil = fake().api(2).format(Format::D32_SFLOAT_S8_UINT).aspect(Aspect::STENCIL);
        let stencils = [other, other | usage].map(|image| stencil.usage(image).with_stencil_usage_lost_to(other));
        for view in fake().api(1).usage(usage).with_usage_lost_to(other).iter().chain(stencils.as_flattened()) {
            view.written_as(kind, &[vuid]);
        }
    }
}

#[test]
fn image_processing_types_need_their_usage() {
    let device = fake().api(3).extensions(&["VK_QCOM_image_processing"]);
    for (kind, usage, vuid) in [
        (Kind::SAMPLE_WEIGHT_IMAGE_QCOM, Usage::SAMPLE_WEIGHT_QCOM, "VkWriteDescriptorSet-descriptorType-06942"),
        (Kind::BLOCK_MATCH_IMAGE_QCOM, Usage::SAMPLE_BLOCK_MATCH_QCOM, "VkWriteDescriptorSet-descriptorType-06943"),
    ] {
        device.written_as(kind, &[vuid]);
        device.view_usage(Usage::SAMPLED).written_as(kind, &[vuid]);
        let stencil = device.format(Format::D32_SFLOAT_S8_UINT).aspect(Aspect::STENCIL);
        stencil.with_stencil_usage_lost_to(Usage::SAMPLED).iter().for_each(|view| view.written_as(kind, &[vuid]));
        device.usage(Usage::SAMPLED | usage).written_as(kind, &[]);
    }
}

#[test]
fn only_sampling_swizzles() {
    let any = case().usage(Usage::SAMPLED | Usage::STORAGE | Usage::INPUT_ATTACHMENT);
    for kind in [Kind::STORAGE_IMAGE, Kind::INPUT_ATTACHMENT] {
        any.swapped_red_and_blue().written_as(kind, &["VkWriteDescriptorSet-descriptorType-00336"]);
        any.spelled_identity().written_as(kind, &[]);
    }
    any.swapped_red_and_blue().written_as(COMBINED, &[]);
}

#[test]
fn an_input_attachment_has_no_minimum_lod() {
    let features = vk::PhysicalDeviceImageViewMinLodFeaturesEXT::default().min_lod(true);
    let device = fake().api(1).extensions(&["VK_EXT_image_view_min_lod"]).features(features);
    let image = device.usage(Usage::INPUT_ATTACHMENT | Usage::SAMPLED).image_mips(2).mips(0, 2);
    let clamped = |lod| image.view_struct(vk::ImageViewMinLodCreateInfoEXT::default().min_lod(lod));
    clamped(0.5).written_as(Kind::INPUT_ATTACHMENT, &["VkWriteDescriptorSet-descriptorType-06450"]);
    clamped(0.0).written_as(Kind::INPUT_ATTACHMENT, &[]);
    clamped(0.5).written_as(Kind::SAMPLED_IMAGE, &[]);
}

#[test]
fn the_layout_suits_the_aspect() {
    let (depth, kind) = (case().format(Format::D32_SFLOAT).aspect(Aspect::DEPTH), Kind::SAMPLED_IMAGE);
    depth.written_in(Layout::COLOR_ATTACHMENT_OPTIMAL, kind, &["VkDescriptorImageInfo-imageLayout-09425"]);
    depth.written_in(Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL, kind, &[]);
    case().written_in(Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL, kind, &["VkDescriptorImageInfo-imageLayout-09426"]);
    let storage = case().usage(Usage::STORAGE);
    storage.written_in(
        Layout::DEPTH_READ_ONLY_OPTIMAL,
        Kind::STORAGE_IMAGE,
        &["VkDescriptorImageInfo-imageLayout-09426"],
    );
    case().written_in(Layout::SHADER_READ_ONLY_OPTIMAL, kind, &[]);
}

#[test]
fn slices_need_the_flag_and_the_feature_of_their_type() {
    let slice = |storage, sampled| {
        let features = vk::PhysicalDeviceImage2DViewOf3DFeaturesEXT::default();
        let device = recent().api(1).extensions(&["VK_EXT_image_2d_view_of_3d"]);
        let device = device.features(features.image2_d_view_of3_d(storage).sampler2_d_view_of3_d(sampled));
        let image = device.volume(4).usage(Usage::SAMPLED | Usage::STORAGE | Usage::INPUT_ATTACHMENT);
        image.flags(Create::TYPE_2D_VIEW_COMPATIBLE_EXT).view_type(Type::TYPE_2D)
    };
    slice(true, false).written_as(Kind::STORAGE_IMAGE, &[]);
    slice(false, true).written_as(Kind::STORAGE_IMAGE, &["VkDescriptorImageInfo-descriptorType-06713"]);
    slice(false, true).written_as(COMBINED, &[]);
    slice(true, false).written_as(COMBINED, &["VkDescriptorImageInfo-descriptorType-06714"]);
    slice(true, true).written_as(Kind::INPUT_ATTACHMENT, &["VkDescriptorImageInfo-imageView-07795"]);
    let unprepared = slice(true, true).flags(Create::TYPE_2D_ARRAY_COMPATIBLE);
    unprepared.written_as(Kind::STORAGE_IMAGE, &["VkDescriptorImageInfo-imageView-07796"]);
}

#[test]
fn lavapipe_stores_to_a_prepared_slice() {
    let slice =
        case().views_2d_of_3d().volume(4).usage(Usage::STORAGE | Usage::INPUT_ATTACHMENT).view_type(Type::TYPE_2D);
    let (prepared, unprepared) =
        (slice.flags(Create::TYPE_2D_VIEW_COMPATIBLE_EXT), slice.flags(Create::TYPE_2D_ARRAY_COMPATIBLE));
    prepared.written_as(Kind::STORAGE_IMAGE, &[]);
    prepared.written_as(Kind::INPUT_ATTACHMENT, &["VkDescriptorImageInfo-imageView-07795"]);
    unprepared.written_as(Kind::STORAGE_IMAGE, &["VkDescriptorImageInfo-imageView-07796"]);
    let disabled = case().not_on(Backend::SwiftShader).api(1).extensions(&["VK_EXT_image_2d_view_of_3d"]).volume(4);
    let disabled = disabled.usage(Usage::STORAGE).flags(Create::TYPE_2D_VIEW_COMPATIBLE_EXT).view_type(Type::TYPE_2D);
    disabled.written_as(Kind::STORAGE_IMAGE, &["VkDescriptorImageInfo-descriptorType-06713"]);
}

#[test]
fn a_null_view_needs_the_feature_and_a_type_that_allows_it() {
    let (null, input) = (descriptor(vk::ImageView::null()), binding(0, Kind::INPUT_ATTACHMENT));
    let storage = binding(0, Kind::STORAGE_IMAGE);
    for rig in case().rigs() {
        let findings = judge_write(&rig, storage, null, &["VkWriteDescriptorSet-descriptorType-02997"]);
        follow(&fake(), &findings, |device| judge_write(&device.fake_rig(), storage, null, &[]));
        judge_write(&rig, input, null, &["VkWriteDescriptorSet-descriptorType-07683"]);
    }
    for rig in recent().null_descriptors().rigs() {
        judge_write(&rig, storage, null, &[]);
        judge_write(&rig, input, null, &["VkWriteDescriptorSet-descriptorType-07683"]);
    }
}

#[test]
fn the_view_is_alive_and_of_this_device() {
    for rig in case().rigs() {
        let (other, target) = (rig.sibling(), binding(0, COMBINED));
        let (own, foreign) =
            (with_sampler(&rig, case().live_view(&rig)), with_sampler(&other, case().live_view(&other)));
        judge_write(&rig, target, own, &[]);
        judge_write(&rig, target, own.sampler(foreign.sampler), &["VkDescriptorImageInfo-commonparent"]);
        judge_write(&rig, target, own.image_view(foreign.image_view), &["VkDescriptorImageInfo-commonparent"]);
        let view = rig.create_view(&view_info(rig.bound_image(&image_info()))).unwrap();
        rig.destroy_view(view);
        judge_write(&rig, target, own.image_view(view), &["VkWriteDescriptorSet-descriptorType-02996"]);
    }
}

impl crate::case::Case {
    pub fn null_descriptors(&self) -> Self {
        let features = vk::PhysicalDeviceRobustness2FeaturesEXT::default().null_descriptor(true);
        self.api(1).extensions(&["VK_EXT_robustness2"]).features(features)
    }
}
