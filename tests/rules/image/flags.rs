//! What each creation flag demands.

use super::*;

#[test]
fn cubes() {
    let cube = case().cube(Create::empty());
    cube.creates();
    cube.volume(1).image_layers(1).breaks("flags-00949");
    cube.size(64, 32).breaks("flags-08865");
    cube.image_layers(5).breaks("flags-08866");
}

#[test]
fn slices_are_of_3d_images() {
    let array = case().api(1).flags(Create::TYPE_2D_ARRAY_COMPATIBLE);
    array.volume(4).creates();
    array.breaks("flags-00950");
    let single = case().views_2d_of_3d().flags(Create::TYPE_2D_VIEW_COMPATIBLE_EXT);
    single.volume(4).creates();
    single.breaks("flags-07755");
}

#[test]
fn protected_images_need_the_feature_from_either_struct() {
    let image = case().api(2).flags(Create::PROTECTED);
    image.breaks("flags-01890");
    image.features(vk::PhysicalDeviceVulkan11Features::default().multiview(true)).breaks("flags-01890");
    image.fake_only().features(vk::PhysicalDeviceProtectedMemoryFeatures::default().protected_memory(true)).creates();
    image.fake_only().features(vk::PhysicalDeviceVulkan11Features::default().protected_memory(true)).creates();
}

#[test]
fn split_images() {
    let image = case().api(1).flags(Create::SPLIT_INSTANCE_BIND_REGIONS);
    image.breaks("physicalDeviceCount-01421");
    let members = [vk::PhysicalDevice::null(); 2];
    let group = |count| {
        image.fake_only().features(vk::DeviceGroupDeviceCreateInfo::default().physical_devices(&members[..count]))
    };
    group(1).breaks("physicalDeviceCount-01421");
    let both = group(1).image_mips(2).image_findings();
    assert!(["01421", "02259"].iter().all(|id| both.iter().any(|finding| finding.vuid.ends_with(id))), "{both:#?}");
    let image = group(2);
    image.creates();
    for other in [image.image_mips(2), image.image_layers(2), image.volume(1), image.line(), image.linear()] {
        other.breaks("flags-02259");
    }
}

#[test]
fn block_texel_images_are_compressed_and_mutable() {
    let image = case().bc_formats().flags(Create::BLOCK_TEXEL_VIEW_COMPATIBLE | Create::MUTABLE_FORMAT);
    image.breaks("flags-01572");
    let image = image.format(Format::BC3_UNORM_BLOCK);
    image.creates();
    image.flags(Create::BLOCK_TEXEL_VIEW_COMPATIBLE).breaks("flags-01573");
}

#[test]
fn disjoint_images() {
    case().api(1).flags(Create::DISJOINT).breaks("format-01577");
    case().api(1).flags(Create::DISJOINT | Create::ALIAS).creates();
    let planar = recent().ycbcr().format(TWO_PLANES).flags(Create::DISJOINT);
    planar.creates();
    let joined = planar.fake_only().script(|script| script.format_without(TWO_PLANES, Feature::DISJOINT));
    joined.breaks("imageCreateFormatFeatures-02260");
    joined.refusing(|query| query.flags.contains(Create::DISJOINT)).breaks("imageCreateFormatFeatures-02260");
    joined.flags(Create::empty()).creates();
    planar.only_on(Backend::SwiftShader).breaks("imageCreateFormatFeatures-02260");
}

#[test]
fn sample_locations_are_for_depth() {
    let image = fake().offering("VK_EXT_sample_locations").flags(Create::SAMPLE_LOCATIONS_COMPATIBLE_DEPTH_EXT);
    image.format(Format::D16_UNORM).creates();
    image.format(DEPTH_STENCIL).creates();
    image.format(Format::S8_UINT).breaks("flags-01533");
    image.breaks("flags-01533");
}

#[test]
fn corner_sampled_images() {
    let image = fake().offering("VK_NV_corner_sampled_image").flags(Create::CORNER_SAMPLED_NV);
    image.size(2, 2).creates();
    image.volume(2).creates();
    image.line().breaks("flags-02050");
    image.cube(Create::CORNER_SAMPLED_NV).breaks("flags-02051");
    image.format(Format::D16_UNORM).breaks("flags-02051");
    image.size(1, 2).breaks("flags-02052");
    image.size(2, 1).breaks("flags-02052");
    image.size(1, 1).breaks("flags-02052");
    for [width, height, depth] in [[2, 2, 1], [2, 1, 2], [1, 2, 2], [2, 1, 1], [1, 2, 1], [1, 1, 2], [1, 1, 1]] {
        image.volume(depth).size(width, height).breaks("flags-02053");
    }
    image.image_mips(6).creates();
    image.image_mips(7).breaks("mipLevels-00958");
}

#[test]
fn subsampled_images() {
    let image = fake().offering("VK_EXT_fragment_density_map").flags(Create::SUBSAMPLED_EXT);
    image.image_layers(2).creates();
    image.linear().breaks("flags-02565");
    image.tiled(NO_SUCH_TILING).breaks("tiling-parameter");
    image.volume(1).breaks("flags-02566");
    image.cube(Create::SUBSAMPLED_EXT).breaks("flags-02567");
    image.image_mips(2).breaks("flags-02568");
}

#[test]
fn multisampled_rendering_to_one_sample() {
    let image = case().recently_offering("VK_EXT_multisampled_render_to_single_sampled");
    let image = image.flags(Create::MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_EXT);
    image.breaks("multisampledRenderToSingleSampled-06882");
    let image = image.enabling(s_type::<vk::PhysicalDeviceMultisampledRenderToSingleSampledFeaturesEXT>());
    image.creates();
    image.sample_count(4).breaks("flags-06883");
}

#[test]
fn single_layer_aliases() {
    let alias = ALIAS_SINGLE_LAYER_DESCRIPTOR;
    fake().offering("VK_KHR_maintenance11").flags(alias).breaks("flags-13355");
    case().flags(alias).breaks_all(&["flags-13355", "flags-parameter"]);
    let image = maintenance11().flags(alias);
    image.creates();
    image.line().creates();
    image.volume(1).breaks("flags-13356");
}

#[test]
fn the_portability_subset() {
    let subset = fake().offering("VK_KHR_portability_subset");
    let features = vk::PhysicalDevicePortabilitySubsetFeaturesKHR::default();
    let slices = subset.volume(4).flags(Create::TYPE_2D_ARRAY_COMPATIBLE);
    slices.breaks("imageView2DOn3DImage-04459");
    slices.features(features.image_view2_d_on3_d_image(true)).creates();
    subset.sample_count(4).creates();
    let array = subset.sample_count(4).image_layers(2);
    array.breaks("multisampleArrayImage-04460");
    array.features(features.multisample_array_image(true)).creates();
}
