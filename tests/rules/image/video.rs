//! Images for video decoding and encoding.

use ash::vk::VideoCodecOperationFlagsKHR as Codec;

use super::*;
use crate::support::Chain;

const INDEPENDENT: Create = Create::VIDEO_PROFILE_INDEPENDENT_KHR;
pub const OUTPUT: Usage = Usage::VIDEO_DECODE_DST_KHR;
const INPUT: Usage = Usage::VIDEO_ENCODE_SRC_KHR;

pub type Profile = vk::VideoProfileInfoKHR<'static>;

/// An 8-bit 4:2:0 profile, whose chain lives as long as the process.
fn profile(operation: Codec, parts: Chain) -> Profile {
    let bits = vk::VideoComponentBitDepthFlagsKHR::TYPE_8;
    Profile { p_next: Box::leak(Box::new(parts)).head(), ..Default::default() }
        .video_codec_operation(operation)
        .chroma_subsampling(vk::VideoChromaSubsamplingFlagsKHR::TYPE_420)
        .luma_bit_depth(bits)
        .chroma_bit_depth(bits)
}

pub fn decoder() -> Profile {
    profile(Codec::DECODE_H264, Chain::new().with(vk::VideoDecodeH264ProfileInfoKHR::default().std_profile_idc(100)))
}

fn encoder_parts() -> Chain {
    Chain::new().with(vk::VideoEncodeH264ProfileInfoKHR::default().std_profile_idc(100))
}

fn encoder() -> Profile {
    profile(Codec::ENCODE_H264, encoder_parts())
}

pub fn for_profiles(image: &Case, profiles: &[Profile]) -> Case {
    image.image_struct(vk::VideoProfileListInfoKHR::default().profiles(profiles.to_vec().leak()))
}

/// Lists optimal 2D images of the default format, for any usage but storage.
pub fn video() -> Case {
    let listed = vk::VideoFormatPropertiesKHR::default()
        .format(RGBA)
        .image_type(vk::ImageType::TYPE_2D)
        .image_create_flags(Create::MUTABLE_FORMAT | Create::EXTENDED_USAGE)
        .image_usage_flags(!Usage::STORAGE);
    let formats = vec![listed.format(TWO_PLANES), listed];
    let queues = ["VK_KHR_video_decode_queue", "VK_KHR_video_encode_queue"];
    let device = fake().offering("VK_KHR_video_queue").extensions(&queues);
    let device = device.extensions(&["VK_KHR_video_decode_h264", "VK_KHR_video_encode_h264"]);
    device.device(|device| device.script(|script| script.video_formats = formats))
}

fn independent() -> Case {
    let device = video().offering("VK_KHR_video_maintenance1");
    device.enabling(s_type::<vk::PhysicalDeviceVideoMaintenance1FeaturesKHR>()).flags(INDEPENDENT)
}

#[test]
fn video_usage_lists_a_profile_of_its_direction() {
    let decoding = [OUTPUT, Usage::VIDEO_DECODE_SRC_KHR, Usage::VIDEO_DECODE_DPB_KHR];
    let encoding = [INPUT, Usage::VIDEO_ENCODE_DST_KHR, Usage::VIDEO_ENCODE_DPB_KHR];
    for (usages, own, other, vuid) in
        [(decoding, decoder(), encoder(), "usage-04815"), (encoding, encoder(), decoder(), "usage-04816")]
    {
        for image in usages.map(|usage| video().usage(usage)) {
            image.breaks(vuid);
            for_profiles(&image, &[]).breaks(vuid);
            for_profiles(&image, &[other]).breaks(vuid);
            for_profiles(&image, &[other, own]).creates();
        }
    }
}

#[test]
fn profile_independent_images() {
    video().offering("VK_KHR_video_maintenance1").flags(INDEPENDENT).usage(OUTPUT).breaks("flags-08328");
    independent().usage(OUTPUT | INPUT | Usage::VIDEO_DECODE_DPB_KHR).creates();
    for_profiles(&independent().usage(OUTPUT), &[decoder()]).creates();
    independent().usage(Usage::VIDEO_DECODE_DPB_KHR).breaks("flags-08329");
    independent().usage(Usage::VIDEO_ENCODE_DPB_KHR).breaks("flags-08331");
}

#[test]
fn the_driver_lists_the_image_for_its_profiles() {
    let image = for_profiles(&video().usage(OUTPUT), &[decoder()]);
    image.flags(Create::MUTABLE_FORMAT).creates();
    let storage = image.usage(OUTPUT | Usage::STORAGE);
    storage.flags(Create::EXTENDED_USAGE).creates();
    for other in [image.format(THREE_PLANES), image.linear(), image.volume(1), image.flags(Create::ALIAS), storage] {
        other.breaks("pNext-06811");
        other.refusing(|_| true).breaks("pNext-06811");
    }
    for_profiles(&video().linear(), &[]).creates();
}

#[test]
fn newer_profiles_need_their_features() {
    let part = |s_type| Chain::new().with(RawStruct::new(s_type));
    let vp9 = profile(Codec::from_raw(1 << 3), part(1_000_514_003));
    let av1 = profile(Codec::from_raw(1 << 18), part(1_000_513_005));
    let rgb = profile(Codec::ENCODE_H264, encoder_parts().with(RawStruct::new(1_000_390_002).u32_at(0, vk::TRUE)));
    let rows = [
        ("VK_KHR_video_decode_vp9", 1_000_514_000, vp9, OUTPUT, "pNext-10784"),
        ("VK_KHR_video_encode_av1", 1_000_513_004, av1, INPUT, "pNext-10250"),
        ("VK_VALVE_video_encode_rgb_conversion", 1_000_390_000, rgb, INPUT, "pNext-10920"),
    ];
    for (extension, features, profile, usage, vuid) in rows {
        let image = for_profiles(&video().offering(extension).usage(usage), &[profile]);
        image.breaks(vuid);
        image.enabling(features).creates();
    }
}

/// An encoder that takes maps of up to 64x64, of the kinds in `capabilities`.
fn taking_maps(capabilities: u32) -> Case {
    let encode =
        vk::VideoEncodeCapabilitiesKHR::default().flags(vk::VideoEncodeCapabilityFlagsKHR::from_raw(capabilities));
    let extent = RawStruct::new(1_000_553_000).u32_at(0, 64).u32_at(1, 64);
    video().offering("VK_KHR_video_encode_quantization_map").script(|script| script.answer(encode).answer(extent))
}

pub fn quantization_map() -> Case {
    for_profiles(&taking_maps(4).enabling(1_000_553_009).usage(DELTA_MAP), &[encoder()])
}

#[test]
fn quantization_maps() {
    for (usage, own, other, vuid) in [(DELTA_MAP, 4, 8, "usage-10255"), (EMPHASIS_MAP, 8, 4, "usage-10256")] {
        for_profiles(&taking_maps(own).usage(usage), &[encoder()]).breaks("usage-10251");
        let device = |capabilities| taking_maps(capabilities).enabling(1_000_553_009).usage(usage);
        for_profiles(&device(other), &[encoder()]).breaks(vuid);
        device(own).breaks("usage-10254");
        for_profiles(&device(own), &[decoder()]).breaks("usage-10254");
        for_profiles(&device(own), &[encoder(), encoder()]).breaks("usage-10254");
        let map = for_profiles(&device(own), &[encoder()]);
        map.creates();
        map.volume(1).breaks_all(&["usage-10252", "pNext-06811"]);
        map.sample_count(4).breaks("usage-10253");
        map.size(65, 64).breaks("usage-10257");
        map.size(64, 65).breaks("usage-10258");
    }
}
