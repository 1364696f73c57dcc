//! Extent, mips, layers and samples, against each other and the driver's limits.

use super::*;

#[test]
fn nothing_is_zero() {
    case().size(1, 1).creates();
    case().size(0, 64).breaks("extent-00944");
    case().size(64, 0).breaks("extent-00945");
    case().deep(0).breaks("extent-00946");
    case().image_mips(0).breaks("mipLevels-00947");
    case().image_layers(0).breaks("arrayLayers-00948");
}

#[test]
fn the_type_fixes_the_dimensions() {
    case().line().image_layers(2).creates();
    case().line().size(64, 2).breaks("imageType-00956");
    case().line().deep(2).breaks("imageType-00956");
    case().deep(2).breaks("imageType-00957");
    case().volume(2).creates();
    case().volume(2).image_layers(2).breaks("imageType-00961");
}

#[test]
fn the_longest_side_bounds_the_mips() {
    for (image, full_chain) in [(case(), 7), (case().size(1, 127), 7), (case().volume(128), 8), (case().size(1, 1), 1)]
    {
        image.image_mips(full_chain).creates();
        image.image_mips(full_chain + 1).breaks("mipLevels-00958");
    }
    case().image_mips(u32::MAX).breaks("mipLevels-00958");
}

#[test]
fn only_a_plain_2d_image_is_multisampled() {
    let image = case().sample_count(4);
    image.creates();
    for other in [image.volume(1), image.line(), image.cube(Create::empty()), image.image_mips(2), image.linear()] {
        other.breaks("samples-02257");
    }
    let storage = image.recent_only().usage(Usage::STORAGE);
    storage.breaks("usage-00968");
    storage.device(|d| d.core_features(|f| f.shader_storage_image_multisample(true))).creates();
}

#[test]
fn the_limits_are_inclusive() {
    let image = fake().limited(vk::ImageFormatProperties {
        max_extent: vk::Extent3D { width: 100, height: 80, depth: 60 },
        max_mip_levels: 3,
        max_array_layers: 5,
        sample_counts: vk::SampleCountFlags::TYPE_1 | vk::SampleCountFlags::TYPE_4,
        ..Script::IMAGE_LIMITS
    });
    image.volume(60).size(100, 80).image_mips(3).creates();
    image.image_layers(5).sample_count(4).creates();
    image.size(101, 80).breaks("extent-02252");
    image.size(100, 81).breaks("extent-02253");
    image.volume(61).breaks("extent-02254");
    image.image_mips(4).breaks("mipLevels-02255");
    image.image_layers(6).breaks("arrayLayers-02256");
    image.sample_count(2).breaks("samples-02258");
}

#[test]
fn every_driver_has_limits() {
    case().size(u32::MAX, 1).breaks("extent-02252");
    case().size(1, u32::MAX).breaks("extent-02253");
    case().volume(u32::MAX).breaks("extent-02254");
    case().image_layers(u32::MAX).breaks("arrayLayers-02256");
    case().not_on(Backend::Fake).sample_count(64).breaks("samples-02258");
    case().only_on(Backend::SwiftShader).linear().image_mips(2).breaks("mipLevels-02255");
}
