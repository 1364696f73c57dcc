//! Which sampler an image is filtered with, and whether it is alive.

use ash::vk;

use super::{DEAD, dispatch, dispatch_bound, reading};
use crate::case::{case, fake};
use crate::descriptor::{COMBINED, Kind, with_sampler};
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

#[test]
fn a_combined_descriptor_needs_the_sampler_that_applies_to_it() {
    for rig in case().rigs() {
        let lasting = with_sampler(&rig, case().live_view(&rig));
        // Which of the immutable and the written sampler is destroyed.
        for (immutable_dies, written_dies, cause) in [
            (None, true, Some("its sampler has been destroyed")),
            (None, false, None),
            (Some(true), false, Some("its immutable sampler has been destroyed")),
            (Some(false), true, None),
        ] {
            // SAFETY: the create-info is valid.
            let doomed = unsafe { rig.device.create_sampler(&Default::default(), None) }.unwrap();
            let sampler = |dies| if dies { doomed } else { lasting.sampler };
            let (immutable, plain) = (immutable_dies.map(|dies| [sampler(dies)]), binding(0, COMBINED));
            let compute =
                rig.compute(&reading("comp"), &[immutable.as_ref().map_or(plain, |own| plain.immutable_samplers(own))]);
            let (copied, buffer) = (rig.compute(&reading("comp"), &[plain]), rig.recording());
            rig.write_images(compute.set, 0, COMBINED, &[lasting.sampler(sampler(written_dies))]);
            let copy = vk::CopyDescriptorSet::default().src_set(compute.set).dst_set(copied.set).descriptor_count(1);
            rig.update_sets(&[], &[copy]);
            compute.bind(&rig, buffer);
            dispatch_bound(&rig, buffer, &[]);
            // SAFETY: this is its only destruction.
            unsafe { rig.device.destroy_sampler(doomed, None) };
            for message in dispatch_bound(&rig, buffer, cause.map(|_| DEAD).as_slice()) {
                assert!(message.text.contains(cause.unwrap()), "{}", message.text);
            }
            dispatch(&rig, copied, cause.map(|_| DEAD).as_slice());
        }
    }
}
