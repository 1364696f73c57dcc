//! Which sampler an image is filtered with.

use ash::vk;

use super::dispatch;
use crate::case::fake;
use crate::descriptor::{COMBINED, Kind};
use crate::support::descriptors::{binding, descriptor};
use crate::support::spirv;

/// Samples the image of the combined descriptor in binding 0 with the sampler that `pointer` leads to.
fn resampling(pointer: &str) -> Vec<u32> {
    spirv::assemble(&format!(
        r#"OpCapability Shader  OpMemoryModel Logical GLSL450
        OpEntryPoint GLCompute %main "main"  OpExecutionMode %main LocalSize 1 1 1
        OpDecorate %both DescriptorSet 0  OpDecorate %both Binding 0
        OpDecorate %apart DescriptorSet 0  OpDecorate %apart Binding 1
        %void = OpTypeVoid  %signature = OpTypeFunction %void
        %float = OpTypeFloat 32  %vec2 = OpTypeVector %float 2  %vec4 = OpTypeVector %float 4
        %zero = OpConstant %float 0  %origin = OpConstantNull %vec2
        %image = OpTypeImage %float 2D 0 0 0 1 Unknown  %combined = OpTypeSampledImage %image  %sampler = OpTypeSampler
        %to_combined = OpTypePointer UniformConstant %combined  %to_sampler = OpTypePointer UniformConstant %sampler
        %both = OpVariable %to_combined UniformConstant  %apart = OpVariable %to_sampler UniformConstant
        %main = OpFunction %void None %signature  %1 = OpLabel
        %indirect = OpAccessChain %to_sampler %apart
        %loaded = OpLoad %combined %both  %alone = OpImage %image %loaded  %filter = OpLoad %sampler {pointer}
        %paired = OpSampledImage %combined %alone %filter
        %texel = OpImageSampleExplicitLod %vec4 %paired %origin Lod %zero  OpReturn  OpFunctionEnd"#
    ))
}

#[test]
fn a_sampler_that_cannot_be_traced_still_replaces_the_images_own() {
    let format = vk::Format::R32_SFLOAT;
    let case = fake().format(format);
    for rig in case.script(|s| s.format_without(format, vk::FormatFeatureFlags2::SAMPLED_IMAGE_FILTER_LINEAR)).rigs() {
        let [nearest, linear] = [vk::Filter::NEAREST, vk::Filter::LINEAR]
            .map(|filter| rig.sampler(&vk::SamplerCreateInfo::default().mag_filter(filter)));
        // An access chain without indices is not followed.
        for (pointer, own, apart, vuids) in [
            ("%indirect", linear, nearest, &[][..]),
            ("%apart", linear, nearest, &[]),
            ("%apart", nearest, linear, &["vkCmdDispatch-magFilter-04553"]),
        ] {
            let compute = rig.compute(&resampling(pointer), &[binding(0, COMBINED), binding(1, Kind::SAMPLER)]);
            rig.write_images(compute.set, 0, COMBINED, &[descriptor(case.live_view(&rig)).sampler(own)]);
            rig.write_images(compute.set, 1, Kind::SAMPLER, &[vk::DescriptorImageInfo::default().sampler(apart)]);
            dispatch(&rig, compute, vuids);
        }
    }
}
