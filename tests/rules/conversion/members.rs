//! The chain and the enums of the create-info.

use ash::vk;

use super::conversion_case::*;
use crate::case::*;
use crate::help::follow_out_of_loop;
use crate::support::RawStruct;

type Degamma = vk::SamplerYcbcrConversionYcbcrDegammaCreateInfoQCOM<'static>;

fn degamma_device(enabled: bool) -> Case {
    let features = vk::PhysicalDeviceYcbcrDegammaFeaturesQCOM::default().ycbcr_degamma(enabled);
    fake().ycbcr().extensions(&["VK_QCOM_ycbcr_degamma"]).features(features)
}

#[test]
fn the_struct_and_its_chain_are_well_formed() {
    conversion().with(|info| Info { s_type: vk::StructureType::SAMPLER_CREATE_INFO, ..info }).reports("sType-sType");
    conversion().chained(vk::SamplerYcbcrConversionInfo::default()).reports("pNext-pNext");
    conversion().chained(Degamma::default()).reports("pNext-pNext");
    conversion().chained(RawStruct::new(999)).reports("pNext-pNext");
    let extended = conversion_on(&degamma_device(true)).chained(Degamma::default());
    extended.is_valid();
    extended.chained(Degamma::default()).reports("sType-unique");
}

#[test]
fn the_chain_ends() {
    let rig = degamma_device(true).fake_rig();
    follow_out_of_loop(Degamma::default(), |chain, rules| {
        judge_call(&rig, CREATE, rules, || conversion().create_with(&rig, chain))
    });
}

#[test]
fn each_enum_has_a_known_value() {
    use vk::{ChromaLocation as Location, SamplerYcbcrModelConversion as Model, SamplerYcbcrRange as Range};
    let with = |edit: fn(Info) -> Info| conversion().with(edit);
    with(|info| info.ycbcr_model(Model::YCBCR_2020).ycbcr_range(Range::ITU_NARROW)).is_valid();
    with(|info| info.format(Format::from_raw(999))).reports("format-parameter");
    with(|info| info.ycbcr_model(Model::from_raw(5))).reports("ycbcrModel-parameter");
    with(|info| info.ycbcr_range(Range::from_raw(2))).reports("ycbcrRange-parameter");
    with(|info| info.x_chroma_offset(Location::from_raw(2))).reports("xChromaOffset-parameter");
    with(|info| info.y_chroma_offset(Location::from_raw(-1))).reports("yChromaOffset-parameter");
    with(|info| info.chroma_filter(vk::Filter::from_raw(2))).reports("chromaFilter-parameter");
}

#[test]
fn a_value_from_an_extension_needs_it() {
    let cubic = |device: &Case| conversion_on(device).with(|info| info.chroma_filter(vk::Filter::CUBIC_EXT));
    cubic(&case().ycbcr()).reports("chromaFilter-parameter");
    cubic(&fake().ycbcr().extensions(&["VK_EXT_filter_cubic"])).is_valid();
    conversion_of(Format::G8_B8R8_2PLANE_444_UNORM).reports("format-parameter");
    conversion_on(&fake().ycbcr().api(3)).format(Format::G8_B8R8_2PLANE_444_UNORM).is_valid();
}

#[test]
fn each_swizzle_has_a_known_value() {
    for (index, component) in ["r", "g", "b", "a"].into_iter().enumerate() {
        let mut swizzle = [Swizzle::IDENTITY; 4];
        swizzle[index] = Swizzle::from_raw(7);
        conversion().swizzle(swizzle).reports(&format!("VkComponentMapping-{component}-parameter"));
    }
    let through = vuid("VkSamplerYcbcrConversionCreateInfo-components-parameter");
    case().ycbcr().rigs().for_each(|rig| rig.record_coverage(&through));
}

#[test]
fn degamma_needs_its_feature_and_eight_bits() {
    let (luma, chroma) = (Degamma::default().enable_y_degamma(true), Degamma::default().enable_cb_cr_degamma(true));
    let (on, off) = (conversion_on(&degamma_device(true)), conversion_on(&degamma_device(false)));
    on.chained(luma.enable_cb_cr_degamma(true)).is_valid();
    off.chained(Degamma::default()).is_valid();
    off.chained(luma).reports("pNext-09207");
    off.chained(chroma).reports("pNext-09208");
    for format in [Format::G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16, Format::R8G8_UNORM] {
        on.format(format).is_valid();
        on.format(format).chained(luma).reports("pNext-09209");
    }
    on.format(Format::G8B8G8R8_422_UNORM).chained(luma).is_valid();
}
