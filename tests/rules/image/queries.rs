//! What the layer asks the driver about an image, and how often.

use parking_lot::Mutex;

use super::controls::{COMPRESSION, compression, fixed_rates};
use super::modifier::{by_modifier, list};
use super::video::{OUTPUT, Profile, decoder, for_profiles, quantization_map, video};
use super::*;
use crate::support::fake::{nodes, slice};

const OLD_QUERY: &str = "vkGetPhysicalDeviceImageFormatProperties";
const QUERY: &str = "vkGetPhysicalDeviceImageFormatProperties2";
const VIDEO_QUERY: &str = "vkGetPhysicalDeviceVideoFormatPropertiesKHR";

/// What `read` makes of each query that the valid `image` causes.
#[track_caller]
fn asked<T: Send + 'static>(image: &Case, read: impl Fn(&Query) -> T + Send + Sync + 'static) -> Vec<T> {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let record = move |query: &Query| {
        log.lock().push(read(query));
        false
    };
    image.refusing(record).creates();
    std::mem::take(&mut *seen.lock())
}

fn copied<T: Copy>(items: *const T, count: u32) -> Vec<T> {
    // SAFETY: the array belongs to a query in progress.
    unsafe { slice(items, count) }.to_vec()
}

fn handle_type(query: &Query) -> Option<HandleType> {
    chained::<vk::PhysicalDeviceExternalImageFormatInfo>(query).map(|external| external.handle_type)
}

#[test]
fn a_plain_image_is_asked_about_as_it_is() {
    let image = fake().api(1).volume(2).linear().flags(Create::ALIAS).usage(Usage::STORAGE);
    let read = |q: &Query| (q.format, q.ty, q.tiling, q.usage, q.flags, q.p_next.is_null());
    assert_eq!(
        asked(&image, read),
        [(RGBA, vk::ImageType::TYPE_3D, Tiling::LINEAR, Usage::STORAGE, Create::ALIAS, true)]
    );
}

#[test]
fn the_format_list_and_the_stencil_usage_are_passed_on() {
    const FORMATS: &[Format] = &[RGBA, Format::R32_UINT];
    let read =
        |q: &Query| chained::<vk::ImageFormatListCreateInfo>(q).map(|l| copied(l.p_view_formats, l.view_format_count));
    assert_eq!(asked(&fake().api(2).flags(Create::MUTABLE_FORMAT).listing(FORMATS), read), [Some(FORMATS.to_vec())]);
    let read = |q: &Query| chained::<vk::ImageStencilUsageCreateInfo>(q).map(|s| s.stencil_usage);
    assert_eq!(asked(&fake().api(2).format(DEPTH_STENCIL).stencil(Usage::STORAGE), read), [Some(Usage::STORAGE)]);
}

#[test]
fn each_modifier_is_asked_about_with_each_handle_type_and_the_sharing() {
    let types = [HandleType::OPAQUE_FD, HandleType::OPAQUE_WIN32];
    let image = by_modifier().two_families().shared(&[1, 0]).handles(types[0] | types[1]).image_struct(list(&[2, 1]));
    let read = |query: &Query| {
        let info = chained::<vk::PhysicalDeviceImageDrmFormatModifierInfoEXT>(query).unwrap();
        let families = copied(info.p_queue_family_indices, info.queue_family_index_count);
        (info.drm_format_modifier, handle_type(query), info.sharing_mode, families)
    };
    let expected = [2, 1].map(|modifier| types.map(|t| (modifier, Some(t), vk::SharingMode::CONCURRENT, vec![1, 0])));
    assert_eq!(asked(&image, read), expected.concat());
    assert_eq!(asked(&fake().api(1).handles(HandleType::empty()), handle_type), [None]);
    let alone = by_modifier().with_maintenance11().shared(&[0]);
    assert_eq!(asked(&alone.image_struct(list(&[1])), read), [(1, None, vk::SharingMode::CONCURRENT, vec![0])]);
}

#[test]
fn compression_profiles_and_wide_flags_are_passed_on() {
    let image = fake().offering(COMPRESSION).format(TWO_PLANES).image_struct(fixed_rates(2));
    let read = |q: &Query| {
        chained::<vk::ImageCompressionControlEXT>(q)
            .map(|c| (c.flags, copied(c.p_fixed_rate_flags, c.compression_control_plane_count)))
    };
    assert_eq!(
        asked(&image, read),
        [Some((fixed_rates(2).flags, vec![vk::ImageCompressionFixedRateFlagsEXT::TYPE_2BPC; 2]))]
    );

    let read = |query: &Query| {
        let list = chained::<vk::VideoProfileListInfoKHR>(query).unwrap();
        let [profile] = copied(list.p_profiles, list.profile_count)[..] else { panic!("not one profile") };
        let codec = chained::<vk::VideoDecodeH264ProfileInfoKHR>(&Query { p_next: profile.p_next, ..*query })
            .map(|c| c.std_profile_idc);
        (profile.video_codec_operation, profile.chroma_subsampling, codec)
    };
    let expected = (decoder().video_codec_operation, decoder().chroma_subsampling, Some(100));
    assert_eq!(asked(&for_profiles(&video().usage(OUTPUT), &[decoder()]), read), [expected]);

    let structs =
        [(extended_flags::IMAGE_FLAGS, 8), (extended_flags::IMAGE_USAGE, 2), (extended_flags::STENCIL_USAGE, 1)];
    let device = fake().extended_flags().format(DEPTH_STENCIL);
    let image = structs.iter().fold(device, |image, &(s_type, bits)| image.image_struct(wide(s_type, bits)));
    // SAFETY: each of these structs has 64 bits of flags after its header.
    let read = |query: &Query| unsafe {
        let mut seen: Vec<_> =
            nodes(query.p_next).map(|(kind, node)| (kind.as_raw(), *node.cast::<u64>().add(2) as u32)).collect();
        seen.sort_unstable();
        seen
    };
    assert_eq!(asked(&image, read), [structs.to_vec()]);
}

/// The fake also fails any test whose queries the version in force does not allow.
#[test]
fn the_query_is_one_that_the_version_in_force_has() {
    let with_properties2 = fake().device(|d| d.instance_extensions(&["VK_KHR_get_physical_device_properties2"]));
    let listing = fake().extensions(&["VK_KHR_image_format_list"]).listing(&[RGBA]);
    let old_device = fake().api(3).script(|script| script.version(1, 0));
    for (image, query) in [
        (fake(), OLD_QUERY),
        (listing, OLD_QUERY),
        (old_device, OLD_QUERY),
        (with_properties2, QUERY),
        (fake().api(1), QUERY),
    ] {
        for rig in image.rigs() {
            judge_creation(&rig, &image.create_info(), &[]);
            assert_eq!((rig.fake().count(query), rig.fake().count(OLD_QUERY) + rig.fake().count(QUERY)), (1, 1));
        }
    }
}

#[test]
fn invalid_values_never_reach_a_query() {
    let (image, tiled) = (fake().api(2), by_modifier().image_struct(list(&[1])));
    let compressing = fake().offering(COMPRESSION);
    let decoding = |profiles: &[Profile]| for_profiles(&video().usage(OUTPUT), profiles);
    let invalid = [
        image.format(Format::UNDEFINED),
        image.format(Format::from_raw(185)).flags(Create::DISJOINT),
        tiled.format(Format::from_raw(185)).flags(Create::DISJOINT),
        image.image(|image| image.image_type(vk::ImageType::from_raw(3))),
        image.tiled(Tiling::DRM_FORMAT_MODIFIER_EXT),
        image.usage(Usage::empty()),
        image.usage(OUTPUT),
        image.flags(Create::SUBSAMPLED_EXT),
        image.handles(HandleType::DMA_BUF_EXT),
        image.stencil(Usage::empty()),
        image.stencil(Usage::TRANSIENT_ATTACHMENT | Usage::SAMPLED),
        image.listing(&[Format::UNDEFINED]),
        fake().listing(&[RGBA]),
        by_modifier(),
        tiled.api(0),
        tiled.flags(Create::MUTABLE_FORMAT),
        tiled.shared(&[0]),
        tiled.shared(&[0, 0]),
        compressing.image_struct(compression(vk::ImageCompressionFlagsEXT::from_raw(5))),
        compressing.image_struct(fixed_rates(1)).format(THREE_PLANES),
        fake().offering("VK_NV_optical_flow").image_struct(vk::OpticalFlowImageFormatInfoNV::default()),
        decoding(&[decoder(), decoder()]),
        decoding(&[Profile { p_next: std::ptr::null(), ..decoder() }]),
        decoding(&[decoder().luma_bit_depth(Default::default())]),
        decoding(&[decoder().chroma_bit_depth(Default::default())]),
        decoding(&[decoder().chroma_subsampling(Default::default())]),
    ];
    for (index, image) in invalid.iter().enumerate() {
        for rig in image.rigs() {
            image_findings(&rig, &image.create_info());
            assert_eq!([OLD_QUERY, QUERY, VIDEO_QUERY].map(|query| rig.fake().count(query)), [0; 3], "input {index}");
        }
    }
}

#[test]
fn each_kind_is_asked_about_once_whatever_its_size() {
    let image = fake().api(2).extensions(&[COMPRESSION, modifier::EXTENSION]).two_families();
    let (mutable, tiled) = (image.flags(Create::MUTABLE_FORMAT), image.tiled(Tiling::DRM_FORMAT_MODIFIER_EXT));
    let kinds = [
        image.clone(),
        image.format(DEPTH_STENCIL),
        image.format(DEPTH_STENCIL).stencil(Usage::STORAGE),
        image.volume(1),
        image.linear(),
        image.usage(Usage::STORAGE),
        image.handles(HandleType::OPAQUE_FD),
        image.image_struct(fixed_rates(1)),
        mutable.listing(&[RGBA]),
        mutable.listing(&[Format::R32_UINT]),
        mutable,
        tiled.image_struct(list(&[1])),
        tiled.image_struct(list(&[2])),
        tiled.image_struct(list(&[2])).shared(&[0, 1]),
    ];
    for rig in image.rigs() {
        for (index, kind) in kinds.iter().enumerate() {
            for sized in [kind, &kind.size(100, 30), &kind.image_mips(3)] {
                judge_creation(&rig, &sized.create_info(), &[]);
            }
            assert_eq!(rig.fake().count(QUERY), index + 1);
        }
        judge_creation(&rig, &image.image_layers(3).sample_count(4).create_info(), &[]);
        assert_eq!(rig.fake().count(QUERY), kinds.len());
    }
}

#[test]
fn old_answers_make_way_for_new_ones() {
    let image = by_modifier().refusing(|_| false);
    for rig in image.rigs() {
        let queries_for = |modifier| {
            rig.fake().take_calls();
            judge_creation(&rig, &image.image_struct(list(&[modifier])).create_info(), &[]);
            rig.fake().count(QUERY)
        };
        assert_eq!((0..5000).map(queries_for).sum::<usize>(), 5000);
        assert_eq!((queries_for(4999), queries_for(0)), (0, 1));
    }
}

#[test]
fn running_out_of_memory_is_neither_a_finding_nor_remembered() {
    use vk::ExternalMemoryHandleTypeFlagsNV as HandleTypeNv;
    let unlisted = for_profiles(&video().usage(OUTPUT).linear(), &[decoder()]);
    let incompatible = external::nvidia(HandleTypeNv::OPAQUE_WIN32 | HandleTypeNv::D3D11_IMAGE)
        .device(|device| device.script(|script| script.compatible_handle_types_nv = HandleTypeNv::OPAQUE_WIN32));
    let rows = [
        (fake().refusing(|_| true), OLD_QUERY, UNSUPPORTED),
        (fake().api(1).refusing(|_| true), QUERY, UNSUPPORTED),
        (unlisted, VIDEO_QUERY, "pNext-06811"),
        (quantization_map().size(65, 64), "vkGetPhysicalDeviceVideoCapabilitiesKHR", "usage-10257"),
        (incompatible, "vkGetPhysicalDeviceExternalImageFormatPropertiesNV", "pNext-00991"),
    ];
    for (image, query, vuid) in rows {
        for rig in image.rigs() {
            for error in [vk::Result::ERROR_OUT_OF_HOST_MEMORY, vk::Result::ERROR_OUT_OF_DEVICE_MEMORY] {
                rig.fake().fail_next(query, error);
                judge_creation(&rig, &image.create_info(), &[]);
            }
            judge_creation(&rig, &image.create_info(), &[vuid]);
        }
    }
}
