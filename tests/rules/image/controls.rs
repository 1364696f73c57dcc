//! Compression, alignment and tiling control, capture data, and Metal objects.

use ash::vk::{ImageCompressionFixedRateFlagsEXT as Rate, ImageCompressionFlagsEXT as Compression};

use super::modifier::{ONE_PLANE, by_modifier, explicit, list};
use super::*;

pub const COMPRESSION: &str = "VK_EXT_image_compression_control";

pub fn compression(flags: Compression) -> vk::ImageCompressionControlEXT<'static> {
    vk::ImageCompressionControlEXT::default().flags(flags)
}

pub fn fixed_rates(count: u32) -> vk::ImageCompressionControlEXT<'static> {
    static RATES: [Rate; 4] = [Rate::TYPE_2BPC; 4];
    vk::ImageCompressionControlEXT {
        compression_control_plane_count: count,
        p_fixed_rate_flags: RATES.as_ptr().cast_mut(),
        ..compression(Compression::FIXED_RATE_EXPLICIT)
    }
}

pub fn alignment(bytes: u32) -> RawStruct {
    RawStruct::new(1_000_575_002).u32_at(0, bytes)
}

pub fn tiling_control(value: u32) -> RawStruct {
    RawStruct::new(1_000_687_001).u32_at(0, value)
}

/// Supports alignments of 4 and 64 KiB.
pub fn aligning() -> Case {
    let properties = RawStruct::new(1_000_575_001).u32_at(0, 0x11000);
    fake()
        .offering("VK_MESA_image_alignment_control")
        .script(|script| script.answer(properties))
        .enabling(1_000_575_000)
}

#[test]
fn compression_has_one_mode_and_a_rate_for_each_plane() {
    let image = |control| fake().offering(COMPRESSION).image_struct(control);
    for mode in [Compression::DEFAULT, Compression::FIXED_RATE_DEFAULT, Compression::DISABLED] {
        // The rates are ignored in these modes.
        let junk = std::ptr::dangling_mut();
        image(vk::ImageCompressionControlEXT { p_fixed_rate_flags: junk, ..fixed_rates(2).flags(mode) }).creates();
    }
    for modes in [Compression::FIXED_RATE_DEFAULT | Compression::DISABLED, Compression::from_raw(8)] {
        image(compression(modes)).breaks("VkImageCompressionControlEXT-flags-06747");
    }
    let null = vk::ImageCompressionControlEXT { p_fixed_rate_flags: std::ptr::null_mut(), ..fixed_rates(1) };
    image(null).breaks("VkImageCompressionControlEXT-flags-06748");
    image(fixed_rates(1)).creates();
    image(fixed_rates(2)).breaks("pNext-06744");
    image(fixed_rates(u32::MAX)).breaks("pNext-06744");
    image(fixed_rates(3)).format(THREE_PLANES).creates();
    image(fixed_rates(1)).format(THREE_PLANES).breaks("pNext-06743");
}

#[test]
fn an_explicit_modifier_leaves_nothing_to_control() {
    let device = by_modifier().extensions(&[COMPRESSION, "VK_EXT_image_tiling_control"]);
    for (control, vuid) in
        [(compression(Compression::DEFAULT).into(), "pNext-06746"), (tiling_control(0), "pNext-12480")]
    {
        let image = device.image_struct(control);
        image.image_struct(list(&[1])).creates();
        image.image_struct(explicit(1, &ONE_PLANE)).breaks(vuid);
    }
}

#[test]
fn alignment_control() {
    let rule = |rule| format!("VkImageAlignmentControlCreateInfoMESA-{rule}");
    let image = |bytes| aligning().image_struct(alignment(bytes));
    image(0).creates();
    image(0x1000).creates();
    image(0x3000).breaks(&rule("maximumRequestedAlignment-09655"));
    image(0x2000).breaks(&rule("maximumRequestedAlignment-09656"));
    image(0).linear().breaks("pNext-09653");
    image(0).tiled(NO_SUCH_TILING).breaks("tiling-parameter");
    image(0).handles(HandleType::empty()).breaks("pNext-09654");
    let without_feature = fake().offering("VK_MESA_image_alignment_control").image_struct(alignment(0));
    without_feature.breaks(&rule("imageAlignmentControl-09657"));
}

#[test]
fn tiling_control_needs_its_feature_and_a_tiling() {
    let rule = |rule| format!("VkImageTilingControlCreateInfoEXT-{rule}");
    let image = |value| fake().offering("VK_EXT_image_tiling_control").image_struct(tiling_control(value));
    image(0).linear().creates();
    image(1).breaks(&rule("imageTiling-12481"));
    image(1).enabling(1_000_687_000).creates();
    image(1).enabling(1_000_687_000).linear().breaks(&rule("imageTiling-12479"));
    image(99).enabling(1_000_687_000).breaks(&rule("tilingControl-parameter"));
}

#[test]
fn replayed_descriptor_buffer_data() {
    let image =
        case().recently_offering("VK_EXT_descriptor_buffer").flags(Create::DESCRIPTOR_BUFFER_CAPTURE_REPLAY_EXT);
    image.breaks("flags-08104");
    let features = vk::PhysicalDeviceDescriptorBufferFeaturesEXT::default().descriptor_buffer_capture_replay(true);
    let image = image.image_struct(vk::OpaqueCaptureDescriptorDataCreateInfoEXT::default());
    image.fake_only().features(features).creates();
    image.flags(Create::empty()).breaks("pNext-08105");
}

#[test]
fn replayed_descriptor_heap_data() {
    let properties = RawStruct::new(1_000_135_008).u64_at(14, 8);
    let device = fake().offering("VK_EXT_descriptor_heap").script(|script| script.answer(properties));
    let device = device.device(|device| device.raw_feature(1_000_135_009, 1));
    let bytes = [0u8; 16];
    let ranges = [8, 16].map(|size| [bytes.as_ptr().expose_provenance(), size]);
    let data = |range: *const [usize; 2]| {
        device.image_struct(RawStruct::new(1_000_135_007).u64_at(0, range.expose_provenance() as u64))
    };
    data(std::ptr::null()).creates();
    data(&ranges[0]).breaks("flags-11281");
    data(&ranges[0]).flags(Create::DESCRIPTOR_BUFFER_CAPTURE_REPLAY_EXT).creates();
    data(&ranges[1]).flags(Create::DESCRIPTOR_BUFFER_CAPTURE_REPLAY_EXT).breaks("pData-11286");
}

#[test]
fn metal_objects() {
    use vk::ExportMetalObjectTypeFlagsEXT as Metal;
    let device = fake().offering("VK_EXT_metal_objects");
    let export = |kind| vk::ExportMetalObjectCreateInfoEXT::default().export_object_type(kind);
    let texture = device.image_struct(export(Metal::METAL_TEXTURE));
    texture.image_struct(export(Metal::METAL_IOSURFACE)).creates();
    texture.image_struct(export(Metal::METAL_BUFFER)).breaks("pNext-06783");
    let import = |plane| vk::ImportMetalTextureInfoEXT::default().plane(plane);
    device.image_struct(import(Aspect::COLOR)).breaks("pNext-06784");
    let first = device.image_struct(import(Aspect::PLANE_0));
    first.creates();
    first.image_struct(import(Aspect::PLANE_1)).breaks("pNext-06785");
    first.image_struct(import(Aspect::PLANE_1)).format(TWO_PLANES).creates();
    first.image_struct(import(Aspect::PLANE_2)).format(TWO_PLANES).breaks("pNext-06786");
    first.image_struct(import(Aspect::PLANE_2)).format(THREE_PLANES).creates();
}
