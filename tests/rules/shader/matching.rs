//! Each rule on a view against its variable and its sampler.

use ash::vk;

use super::variable::{Shader, sampling, shader};
use crate::case::{Aspect, Create, Feature, Format, Type, Usage, case, fake};
use crate::support::Backend;

#[test]
fn the_view_type_matches_dim_and_arrayed() {
    let flat = sampling(Default::default());
    flat.with(&case(), None);
    flat.with(&case().volume(2), Some("viewType-07752"));
    flat.with(&case().view_type(Type::TYPE_2D_ARRAY), Some("viewType-07752"));
    let cube = fake().cube_arrays().flags(Create::CUBE_COMPATIBLE).image_layers(6).layers(0, 6).view_type(Type::CUBE);
    shader("uniform samplerCube", "textureLod(v, vec3(1), 0)").with(&cube, None);
    shader("uniform samplerCubeArray", "textureLod(v, vec4(1), 0)").with(&cube, Some("viewType-07752"));
}

#[test]
fn the_sample_count_matches_ms() {
    let multisampled =
        case().usage(Usage::SAMPLED | Usage::COLOR_ATTACHMENT).image(|i| i.samples(vk::SampleCountFlags::TYPE_4));
    let by_sample = shader("uniform sampler2DMS", "texelFetch(v, ivec2(0), 0)");
    sampling(Default::default()).with(&multisampled, Some("RuntimeSpirv-samples-08725"));
    by_sample.with(&case(), Some("RuntimeSpirv-samples-08726"));
    by_sample.with(&multisampled, None);
}

#[test]
fn the_numeric_type_is_that_of_the_views_aspect() {
    let (floats, unsigned) = (sampling(Default::default()), shader("uniform usampler2D", "textureLod(v, vec2(0), 0)"));
    floats.with(&case().format(Format::R8G8B8A8_UINT), Some("format-07753"));
    unsigned.with(&case().format(Format::R8G8B8A8_UINT), None);
    unsigned.with(&fake().format(Format::R8G8B8A8_SINT), Some("format-07753"));
    for format in [Format::R8G8B8A8_USCALED, Format::R8G8B8A8_SRGB, Format::BC1_RGB_UNORM_BLOCK] {
        floats.with(&fake().format(format), None);
    }
    for format in [Format::D16_UNORM_S8_UINT, Format::D24_UNORM_S8_UINT, Format::D32_SFLOAT_S8_UINT] {
        let [depth, stencil] = [Aspect::DEPTH, Aspect::STENCIL].map(|aspect| fake().format(format).aspect(aspect));
        floats.with(&depth, None);
        floats.with(&stencil, Some("format-07753"));
        unsigned.with(&stencil, None);
    }
}

#[test]
fn the_sampled_type_is_as_wide_as_the_components() {
    let [long, short] = [Format::R64_UINT, Format::R32_UINT].map(|format| fake().usage(Usage::STORAGE).format(format));
    let [wide, narrow] =
        ["uniform u64image2D", "uniform uimage2D"].map(|variable| shader(variable, "imageLoad(v, ivec2(0))"));
    narrow.with(&long, Some("SampledType-04470"));
    wide.with(&short, Some("SampledType-04471"));
    wide.with(&long, None);
    narrow.with(&short, None);
}

#[test]
fn each_operation_needs_its_format_feature() {
    let (store, load) = ("imageStore(v, ivec2(0), uvec4(0))", "imageLoad(v, ivec2(0))");
    let (formatless, formatted) = ("uniform uimage2D", "layout(r32ui) uniform uimage2D");
    let storage = fake().api(3).usage(Usage::STORAGE).format(Format::R32_UINT);
    for (variable, statement, feature, rule) in [
        (formatted, "imageAtomicAdd(v, ivec2(0), 1u)", Feature::STORAGE_IMAGE_ATOMIC, "None-02691"),
        (formatless, store, Feature::STORAGE_WRITE_WITHOUT_FORMAT, "OpTypeImage-07027"),
        (formatless, load, Feature::STORAGE_READ_WITHOUT_FORMAT, "OpTypeImage-07028"),
    ] {
        let lacking =
            storage.format(Format::R16_UINT).script(|script| script.format_without(Format::R16_UINT, feature));
        shader(variable, statement).with(&lacking, Some(rule));
        shader(variable, statement).with(&storage, None);
        shader(formatted, "imageStore(v, ivec2(0), imageLoad(v, ivec2(1)))").with(&lacking, None);
    }
    let signed =
        storage.format(Format::R16_SINT).script(|s| s.format_without(Format::R16_SINT, Feature::STORAGE_IMAGE_ATOMIC));
    shader("layout(r32i) uniform iimage2D", "imageAtomicAdd(v, ivec2(0), 1)").with(&signed, Some("None-02691"));
    let depth = fake().api(3).format(Format::D32_SFLOAT).aspect(Aspect::DEPTH);
    let lacking =
        depth.script(|script| script.format_without(Format::D32_SFLOAT, Feature::SAMPLED_IMAGE_DEPTH_COMPARISON));
    let shadow = shader("uniform sampler2DShadow", "textureLod(v, vec3(0), 0)");
    let shadow = Shader { sampler: shadow.sampler.compare_enable(true), ..shadow };
    shadow.with(&lacking, Some("None-06479"));
    shadow.with(&depth, None);
    sampling(Default::default()).with(&lacking, None);
}

#[test]
fn real_formats_lack_atomics_and_comparison() {
    let device = case().only_on(Backend::Lavapipe25).api(3);
    let device = device.device(|device| device.core_features(|features| features.fragment_stores_and_atomics(true)));
    let atomic = shader("layout(r32ui) uniform uimage2D", "imageAtomicAdd(v, ivec2(0), 1u)");
    atomic.with(&device.usage(Usage::STORAGE).format(Format::R16_UINT), Some("None-02691"));
    atomic.with(&device.usage(Usage::STORAGE).format(Format::R32_UINT), None);
    let shadow = shader("uniform sampler2DShadow", "textureLod(v, vec3(0), 0)");
    let shadow = Shader { sampler: shadow.sampler.compare_enable(true), ..shadow };
    shadow.with(&device.format(Format::R32_SFLOAT), Some("None-06479"));
    shadow.with(&device.format(Format::D32_SFLOAT).aspect(Aspect::DEPTH), None);
}

#[test]
fn linear_filtering_needs_a_format_that_has_it() {
    let nearest = vk::SamplerCreateInfo::default();
    let lacking =
        fake().script(|script| script.format_without(Format::R8G8B8A8_UNORM, Feature::SAMPLED_IMAGE_FILTER_LINEAR));
    for (sampler, rule) in [
        (nearest.mag_filter(vk::Filter::LINEAR), "magFilter-04553"),
        (nearest.min_filter(vk::Filter::LINEAR), "magFilter-04553"),
        (nearest.mipmap_mode(vk::SamplerMipmapMode::LINEAR), "mipmapMode-04770"),
    ] {
        sampling(sampler).with(&lacking, Some(rule));
        sampling(sampler).with(&case(), None);
        let of_integers = Shader { variable: "uniform usampler2D", ..sampling(sampler) };
        of_integers.with(&case().format(Format::R8G8B8A8_UINT).not_on(Backend::Fake), Some(rule));
        sampling(sampler.compare_enable(true)).with(&lacking, None);
        Shader { statement: "texelFetch(v, ivec2(0), 0)", ..sampling(sampler) }.with(&lacking, None);
    }
}

#[test]
fn unnormalized_coordinates_address_one_flat_picture() {
    let clamp = vk::SamplerAddressMode::CLAMP_TO_EDGE;
    let sampler =
        vk::SamplerCreateInfo::default().unnormalized_coordinates(true).address_mode_u(clamp).address_mode_v(clamp);
    sampling(sampler).with(&case().image_mips(2).mips(0, 2), Some("unnormalizedCoordinates-09635"));
    sampling(sampler).with(&case().image_mips(2).mips(1, crate::case::REMAINING), None);
    Shader { sampler, ..shader("uniform sampler3D", "textureLod(v, vec3(0), 0)") }
        .with(&case().volume(2), Some("None-08609"));
}
