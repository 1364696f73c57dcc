//! Y'CbCr conversions of views against those of immutable samplers.

use ash::vk;

use super::{COMBINED, Kind, judge_write, with_sampler};
use crate::case::{Aspect, Create, Format, THREE_PLANES, Usage, case, fake, recent};
use crate::support::Rig;
use crate::support::descriptors::{binding, descriptor};

/// A sampler with a conversion object of its own.
fn converting(rig: &Rig, info: vk::SamplerYcbcrConversionCreateInfo) -> [vk::Sampler; 1] {
    let mut conversion = vk::SamplerYcbcrConversionInfo::default().conversion(rig.conversion(&info));
    let clamp = vk::SamplerAddressMode::CLAMP_TO_EDGE;
    let sampler = vk::SamplerCreateInfo::default().address_mode_u(clamp).address_mode_v(clamp).address_mode_w(clamp);
    [rig.sampler(&sampler.push_next(&mut conversion))]
}

#[test]
fn view_and_immutable_sampler_have_identically_defined_conversions() {
    let video = case().ycbcr().format(THREE_PLANES).conversion(THREE_PLANES);
    for rig in video.rigs() {
        let (view, plain, info) = (video.live_view(&rig), case().live_view(&rig), Rig::conversion_info(THREE_PLANES));
        let same = converting(&rig, info);
        let other = converting(&rig, info.ycbcr_model(vk::SamplerYcbcrModelConversion::YCBCR_709));
        let ordinary = [rig.sampler(&Default::default())];
        for (samplers, view, vuids) in [
            (&same, view, &[][..]),
            (&ordinary, plain, &[]),
            (&other, view, &["VkWriteDescriptorSet-descriptorType-01948"]),
            (&same, plain, &["VkWriteDescriptorSet-descriptorType-01948"]),
            (&ordinary, view, &["VkWriteDescriptorSet-descriptorType-02738"]),
            (
                &same,
                vk::ImageView::null(),
                &["VkWriteDescriptorSet-descriptorType-02997", "VkWriteDescriptorSet-descriptorType-09506"],
            ),
        ] {
            judge_write(&rig, binding(0, COMBINED).immutable_samplers(samplers), descriptor(view), vuids);
        }
        judge_write(
            &rig,
            binding(0, COMBINED),
            with_sampler(&rig, view),
            &["VkWriteDescriptorSet-descriptorType-02738"],
        );
    }
    video.written_as(Kind::SAMPLED_IMAGE, &["VkWriteDescriptorSet-descriptorType-01946"]);
}

#[test]
fn an_ordinary_sampler_reads_one_plane_of_a_mutable_image() {
    let plane = case().ycbcr().format(THREE_PLANES).flags(Create::MUTABLE_FORMAT);
    plane.view_format(Format::R8_UNORM).aspect(Aspect::PLANE_1).written_as(COMBINED, &[]);
    // A view of all planes is valid without a conversion only if it has no sampled usage.
    let vuids = ["VkDescriptorImageInfo-sampler-01564", "VkWriteDescriptorSet-descriptorType-00337"];
    fake().ycbcr().format(THREE_PLANES).usage(Usage::STORAGE).written_as(COMBINED, &vuids);
    plane.fake_only().usage(Usage::STORAGE).written_as(COMBINED, &vuids);
}

#[test]
fn the_null_descriptor_feature_does_not_cover_a_converting_sampler() {
    for rig in recent().ycbcr().null_descriptors().rigs() {
        let (converts, ordinary) =
            (converting(&rig, Rig::conversion_info(THREE_PLANES)), [rig.sampler(&Default::default())]);
        for (samplers, vuids) in [(&converts, &["VkWriteDescriptorSet-descriptorType-09506"][..]), (&ordinary, &[])] {
            let binding = binding(0, COMBINED).immutable_samplers(samplers);
            judge_write(&rig, binding, descriptor(vk::ImageView::null()), vuids);
        }
    }
}
