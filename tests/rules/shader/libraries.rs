//! Static rasterizer discard, wherever the pipeline gets its pre-rasterization state from.

use ash::vk::{self, GraphicsPipelineLibraryFlagsEXT as Subsets, PipelineCreateFlags as Flags};

use super::{bound, draw, fake_rig, fragment_stage, graphics, mismatched, reading};
use crate::support::descriptors::stage;

const MISMATCH: &[&str] = &["vkCmdDraw-viewType-07752"];

#[test]
fn discard_in_one_part_keeps_the_fragment_shader_of_another_from_running() {
    let rig = fake_rig(&["VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library"]);
    let sets = mismatched(&rig, &reading("comp"));
    let make = |flags, subsets, info: vk::GraphicsPipelineCreateInfo, libraries: &[vk::Pipeline]| {
        let mut subsets = vk::GraphicsPipelineLibraryCreateInfoEXT::default().flags(subsets);
        let mut link = vk::PipelineLibraryCreateInfoKHR::default().libraries(libraries);
        graphics(&rig, info.flags(flags).push_next(&mut subsets).push_next(&mut link))
    };
    let (plain, library, whole) = (vk::GraphicsPipelineCreateInfo::default(), Flags::LIBRARY_KHR, Flags::empty());
    let vertex = [stage(vk::ShaderStageFlags::VERTEX, rig.module(&reading("vert")))];
    let fragment = [fragment_stage(&rig, &reading("frag"))];
    let dynamic =
        vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&[vk::DynamicState::RASTERIZER_DISCARD_ENABLE]);
    let [keep, discard] =
        [false, true].map(|on| vk::PipelineRasterizationStateCreateInfo::default().rasterizer_discard_enable(on));
    for (before, vuids) in [
        (plain.rasterization_state(&discard), &[][..]),
        (plain.rasterization_state(&keep), MISMATCH),
        (plain.rasterization_state(&discard).dynamic_state(&dynamic), MISMATCH),
        (plain.rasterization_state(&discard).stages(&vertex), MISMATCH),
    ] {
        let after = plain.stages(&fragment);
        let first = make(library, Subsets::PRE_RASTERIZATION_SHADERS, before, &[]);
        let second = make(library, Subsets::FRAGMENT_SHADER, after, &[]);
        let nested = make(library, Subsets::empty(), plain, &[first]);
        for pipeline in [
            make(whole, Subsets::empty(), plain, &[first, second]),
            make(whole, Subsets::empty(), plain, &[second, nested]),
            make(whole, Subsets::FRAGMENT_SHADER, after, &[first]),
            make(whole, Subsets::PRE_RASTERIZATION_SHADERS, before, &[second]),
        ] {
            draw(&rig, bound(&rig, vk::PipelineBindPoint::GRAPHICS, pipeline, sets), vuids);
        }
    }
}
