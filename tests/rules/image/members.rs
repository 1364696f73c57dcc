//! Each member on its own, the initial layout, and sharing.

use super::*;

const NO_SUCH_BIT: u32 = 1 << 30;

#[test]
fn enums_and_flags_are_defined() {
    case().creates();
    case().flags(Create::from_raw(NO_SUCH_BIT)).breaks("flags-parameter");
    case().image(|image| image.image_type(vk::ImageType::from_raw(3))).breaks("imageType-parameter");
    case().format(Format::from_raw(185)).breaks("format-parameter");
    case().tiled(NO_SUCH_TILING).breaks("tiling-parameter");
    case().usage(Usage::from_raw(NO_SUCH_BIT) | Usage::SAMPLED).breaks("usage-parameter");
    case().usage(Usage::empty()).breaks("usage-requiredbitmask");
    case().image(|image| image.sharing_mode(vk::SharingMode::from_raw(2))).breaks("sharingMode-parameter");
    case().starting_in(Layout::from_raw(99)).breaks("initialLayout-parameter");
    for count in [0, 3, 128, u32::MAX] {
        case().sample_count(count).breaks("samples-parameter");
    }
}

#[test]
fn a_value_needs_the_version_or_extension_that_adds_it() {
    let alias = case().flags(Create::ALIAS);
    alias.breaks("flags-parameter");
    alias.api(1).creates();
    alias.extensions(&["VK_KHR_bind_memory2"]).creates();
    case().format(TWO_PLANES).breaks("format-parameter");
    case().ycbcr().format(TWO_PLANES).creates();
    case().api(1).tiled(Tiling::DRM_FORMAT_MODIFIER_EXT).breaks("tiling-parameter");
}

#[test]
fn wide_structs_replace_the_base_members() {
    let device = fake().extended_flags();
    let flags = |bits| device.image_struct(wide(extended_flags::IMAGE_FLAGS, bits));
    let usage = |bits| device.image_struct(wide(extended_flags::IMAGE_USAGE, bits));
    flags(Create::MUTABLE_FORMAT.as_raw()).flags(Create::from_raw(u32::MAX)).creates();
    flags(Create::CUBE_COMPATIBLE.as_raw()).breaks("flags-08866");
    flags(NO_SUCH_BIT).breaks("VkImageCreateFlags2CreateInfoKHR-flags-parameter");
    flags(0).breaks("VkImageCreateFlags2CreateInfoKHR-flags-requiredbitmask");
    usage(Usage::SAMPLED.as_raw()).usage(Usage::empty()).creates();
    usage(Usage::SAMPLED.as_raw()).usage(Usage::from_raw(u32::MAX)).creates();
    usage(Usage::TRANSIENT_ATTACHMENT.as_raw()).breaks("usage-00966");
    usage(0).breaks("VkImageUsageFlags2CreateInfoKHR-usage-requiredbitmask");
    let high = RawStruct::new(extended_flags::IMAGE_USAGE).u64_at(0, 1 << 60 | 4);
    device.image_struct(high).breaks("VkImageUsageFlags2CreateInfoKHR-usage-parameter");
}

#[test]
fn the_initial_layout() {
    case().starting_in(Layout::GENERAL).breaks("initialLayout-00993");
    case().starting_in(Layout::PREINITIALIZED).breaks("initialLayout-12478");
    case().starting_in(Layout::PREINITIALIZED).linear().creates();
    let zeroed = Layout::from_raw(1_000_620_000);
    let device = fake().offering("VK_EXT_zero_initialize_device_memory").starting_in(zeroed);
    device.breaks("initialLayout-10765");
    device.enabling(1_000_620_000).creates();
    case().starting_in(zeroed).breaks_all(&["initialLayout-10765", "initialLayout-parameter"]);
}

#[test]
fn concurrent_sharing_lists_distinct_families() {
    case().two_families().shared(&[1, 0]).creates();
    case().shared(&[0]).breaks("sharingMode-00942");
    case().shared(&[]).breaks("sharingMode-00942");
    case().shared(&[0, 0]).breaks("sharingMode-01420");
    case().shared(&[0, vk::QUEUE_FAMILY_IGNORED]).breaks("sharingMode-01420");
    case().two_families().shared(&[0, 2]).breaks("sharingMode-01420");
    for queue_family_index_count in [2, u32::MAX] {
        let null =
            |image| vk::ImageCreateInfo { queue_family_index_count, p_queue_family_indices: std::ptr::null(), ..image };
        case().shared(&[]).image(null).breaks("sharingMode-00941");
    }
    maintenance11().shared(&[0]).creates();
    maintenance11().shared(&[]).breaks("maintenance11-13354");
}

#[test]
fn each_struct_of_flags_names_the_extension_that_a_bit_needs() {
    let (device, density_map) = (fake().extended_flags(), Usage::FRAGMENT_DENSITY_MAP_EXT);
    let (usage, flags) = (density_map.as_raw(), Create::SUBSAMPLED_EXT.as_raw());
    device.usage(density_map).breaks("usage-parameter");
    let structs = [
        (wide(extended_flags::IMAGE_FLAGS, flags), "VkImageCreateFlags2CreateInfoKHR-flags-parameter"),
        (wide(extended_flags::IMAGE_USAGE, usage), "VkImageUsageFlags2CreateInfoKHR-usage-parameter"),
        (wide(extended_flags::STENCIL_USAGE, usage), "VkImageStencilUsage2CreateInfoKHR-stencilUsage-parameter"),
    ];
    structs.into_iter().for_each(|(item, rule)| device.image_struct(item).breaks(rule));
    device.stencil(density_map).breaks("VkImageStencilUsageCreateInfo-stencilUsage-parameter");
    device.view_usage2(usage.into()).reports("VkImageViewUsage2CreateInfoKHR-usage-parameter");
}
