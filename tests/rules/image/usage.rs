//! What each usage demands, and the stencil aspect's own usage.

use super::*;

const TRANSIENT: Usage = Usage::TRANSIENT_ATTACHMENT;
const ATTACHMENT: Usage = Usage::DEPTH_STENCIL_ATTACHMENT;
const INPUT: Usage = Usage::INPUT_ATTACHMENT;

fn small_framebuffers() -> Case {
    fake().api(2).device(|device| {
        device.script(|script| {
            script.properties.limits = script.properties.limits.max_framebuffer_width(100).max_framebuffer_height(80);
        })
    })
}

#[test]
fn transient_images_are_only_attachments() {
    case().usage(TRANSIENT | Usage::COLOR_ATTACHMENT | INPUT).creates();
    case().usage(TRANSIENT | ATTACHMENT).format(DEPTH_STENCIL).creates();
    case().usage(TRANSIENT | Usage::COLOR_ATTACHMENT | Usage::SAMPLED).breaks("usage-00963");
    case().usage(TRANSIENT).breaks("usage-00966");
}

#[test]
fn attachments_fit_a_framebuffer() {
    small_framebuffers().size(101, 81).creates();
    for usage in [Usage::COLOR_ATTACHMENT, ATTACHMENT, INPUT] {
        let image = small_framebuffers().usage(usage);
        image.size(100, 80).creates();
        image.size(101, 80).breaks("usage-00964");
        image.size(100, 81).breaks("usage-00965");
    }
}

#[test]
fn lavapipes_framebuffers_are_as_large_as_its_images() {
    let device = case().only_on(Backend::Lavapipe25).api(2);
    let (color, stencil) = (device.usage(Usage::COLOR_ATTACHMENT), device.format(DEPTH_STENCIL).stencil(INPUT));
    for (image, [wide, tall]) in [(color, ["usage-00964", "usage-00965"]), (stencil, ["Format-02536", "format-02537"])]
    {
        image.size(16384, 1).creates();
        image.size(1, 16384).creates();
        image.size(16385, 1).breaks_all(&[wide, "extent-02252"]);
        image.size(1, 16385).breaks_all(&[tall, "extent-02253"]);
    }
}

#[test]
fn density_maps() {
    let properties = vk::PhysicalDeviceFragmentDensityMapPropertiesEXT::default()
        .min_fragment_density_texel_size(vk::Extent2D { width: 16, height: 32 });
    let device =
        small_framebuffers().offering("VK_EXT_fragment_density_map").script(|script| script.answer(properties));
    let map = device.usage(Usage::FRAGMENT_DENSITY_MAP_EXT).size(7, 3);
    map.creates();
    map.volume(1).size(7, 3).breaks("flags-02557");
    map.sample_count(4).breaks("samples-02558");
    map.size(8, 3).breaks("fragmentDensityMapOffset-06514");
    map.size(7, 4).breaks("fragmentDensityMapOffset-06515");
    for extension in ["VK_QCOM_fragment_density_map_offset", "VK_EXT_fragment_density_map_offset"] {
        let offsets = s_type::<vk::PhysicalDeviceFragmentDensityMapOffsetFeaturesQCOM>();
        map.offering(extension).enabling(offsets).size(8, 4).creates();
    }
}

#[test]
fn shading_rate_images() {
    let image = fake().usage(Usage::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR);
    let khr = image.offering("VK_KHR_fragment_shading_rate");
    khr.linear().creates();
    khr.volume(1).breaks("imageType-02082");
    khr.sample_count(4).breaks("samples-02083");
    let nv =
        image.offering("VK_NV_shading_rate_image").enabling(s_type::<vk::PhysicalDeviceShadingRateImageFeaturesNV>());
    nv.creates();
    nv.linear().breaks("shadingRateImage-07727");
    nv.tiled(NO_SUCH_TILING).breaks("tiling-parameter");
}

#[test]
fn vendors_usages() {
    let mask = fake().offering("VK_HUAWEI_invocation_mask").usage(Usage::INVOCATION_MASK_HUAWEI);
    mask.linear().creates();
    mask.breaks("usage-04992");
    mask.tiled(NO_SUCH_TILING).breaks("tiling-parameter");
    let tensor = fake().offering("VK_ARM_tensors").usage(Usage::from_raw(1 << 23));
    tensor.creates();
    tensor.linear().breaks("tiling-09711");
    let tile = fake().offering("VK_QCOM_tile_memory_heap").usage(TILE_MEMORY_USAGE | Usage::SAMPLED);
    tile.breaks("tileMemoryHeap-10766");
    tile.enabling(TILE_MEMORY_FEATURES).creates();
}

#[test]
fn host_transfers_need_the_feature_from_either_struct_and_the_format() {
    const VULKAN_14_FEATURES: i32 = 55;
    const HOST_IMAGE_COPY: usize = 19;
    let image = recent().usage(Usage::HOST_TRANSFER_EXT | Usage::SAMPLED);
    image.api(4).breaks("usage-10245");
    image.api(4).device(|d| d.raw_feature(VULKAN_14_FEATURES, HOST_IMAGE_COPY - 1)).breaks("usage-10245");
    image.api(4).device(|d| d.raw_feature(VULKAN_14_FEATURES, HOST_IMAGE_COPY)).creates();
    let image = image
        .recently_offering("VK_EXT_host_image_copy")
        .enabling(s_type::<vk::PhysicalDeviceHostImageCopyFeaturesEXT>());
    image.creates();
    let lacking = image.fake_only().script(|script| script.format_without(RGBA, Feature::HOST_IMAGE_TRANSFER_EXT));
    lacking.breaks("imageCreateFormatFeatures-09048");
    lacking.usage(Usage::SAMPLED).creates();
    image.only_on(Backend::Lavapipe25).format(Format::D32_SFLOAT).breaks("imageCreateFormatFeatures-09048");
}

#[test]
fn depth_and_stencil_agree_on_being_attachments() {
    let image = case().api(2).format(DEPTH_STENCIL);
    image.usage(ATTACHMENT).stencil(ATTACHMENT | Usage::SAMPLED).creates();
    image.usage(ATTACHMENT | TRANSIENT).stencil(ATTACHMENT | TRANSIENT | INPUT).creates();
    image.usage(ATTACHMENT).stencil(Usage::SAMPLED).breaks("format-02795");
    image.stencil(ATTACHMENT).breaks("format-02796");
    image.usage(ATTACHMENT | TRANSIENT).stencil(ATTACHMENT).breaks("format-02797");
    image.usage(ATTACHMENT).stencil(ATTACHMENT | TRANSIENT).breaks("format-02798");
    fake().api(2).stencil(ATTACHMENT).creates();
}

#[test]
fn stencil_usage_has_the_limits_of_usage() {
    let input = small_framebuffers().format(DEPTH_STENCIL).stencil(INPUT);
    input.size(100, 80).creates();
    input.size(101, 80).breaks("Format-02536");
    input.size(100, 81).breaks("format-02537");
    let storage = fake().api(2).format(DEPTH_STENCIL).stencil(Usage::STORAGE);
    storage.creates();
    storage.sample_count(4).breaks("format-02538");
    storage.sample_count(4).device(|d| d.core_features(|f| f.shader_storage_image_multisample(true))).creates();
}

#[test]
fn each_stencil_struct_is_well_formed() {
    let narrow = |usage| case().api(2).format(DEPTH_STENCIL).stencil(usage);
    let wide = |usage: Usage| {
        fake().extended_flags().format(DEPTH_STENCIL).image_struct(wide(extended_flags::STENCIL_USAGE, usage.as_raw()))
    };
    let structs: [(&dyn Fn(Usage) -> Case, _, _); 2] =
        [(&narrow, "VkImageStencilUsageCreateInfo", "02539"), (&wide, "VkImageStencilUsage2CreateInfoKHR", "12443")];
    for (image, name, transient_rule) in structs {
        image(Usage::SAMPLED).creates();
        image(Usage::empty()).breaks(&format!("{name}-stencilUsage-requiredbitmask"));
        image(Usage::from_raw(1 << 30)).breaks(&format!("{name}-stencilUsage-parameter"));
        let transient = ATTACHMENT | TRANSIENT;
        image(transient | INPUT).usage(transient).creates();
        image(transient | Usage::SAMPLED).usage(transient).breaks(&format!("{name}-stencilUsage-{transient_rule}"));
    }
    wide(Usage::SAMPLED).stencil(Usage::SAMPLED).breaks("pNext-12442");
}
