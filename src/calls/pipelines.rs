//! Shader modules, pipelines and shader objects. SPIR-V is reflected once, when it is handed over.

use std::sync::Arc;

use ash::vk::{self, Handle};

use super::{Call, Needed, Record, record_in};
use crate::decode::pipeline::{self, Parts, PipelineInfo};
use crate::decode::{Given, Output, Outputs};

pub const NEEDED: Needed = Needed::FOR_DRAWS;

/// Hooks vkCreateShaderModule.
pub fn create_module(
    call: &Call,
    create_info: Option<Given<vk::ShaderModuleCreateInfo>>,
    shader_module: Output<vk::ShaderModule>,
) -> impl Record {
    record_in(&call.state.modules, create_info, shader_module, |info| Arc::new(pipeline::shader_module(info)))
}

/// Hooks vkDestroyShaderModule.
pub fn destroy_module(call: &Call, shader_module: vk::ShaderModule) {
    call.state.modules.remove(shader_module.as_raw());
}

/// Hooks vkCreateGraphicsPipelines, vkCreateComputePipelines, vkCreateRayTracingPipelinesKHR,
/// vkCreateRayTracingPipelinesNV and vkCreateExecutionGraphPipelinesAMDX.
pub fn create_pipelines(
    call: &Call,
    create_infos: Given<[impl PipelineInfo]>,
    pipelines: Outputs<vk::Pipeline>,
) -> impl Record {
    move |returned| {
        let state = &call.state;
        let parts = Parts {
            module: &|handle| state.modules.get(handle).live(),
            library: &|handle| state.pipelines.get(handle).live(),
        };
        for (info, handle) in create_infos.iter().zip(pipelines.written_even_on_failure(returned)) {
            if !handle.is_null() {
                state.pipelines.insert(handle.as_raw(), Arc::new(pipeline::program(info, &parts).unwrap_or_default()));
            }
        }
    }
}

/// Hooks vkDestroyPipeline.
pub fn destroy_pipeline(call: &Call, pipeline: vk::Pipeline) {
    call.state.remove_program(&call.state.pipelines, pipeline.as_raw());
}

/// Hooks vkCreateShadersEXT.
pub fn create_shaders(
    call: &Call,
    create_infos: Given<[vk::ShaderCreateInfoEXT]>,
    shaders: Outputs<vk::ShaderEXT>,
) -> impl Record {
    move |returned| {
        let state = &call.state;
        let uses_buffers =
            |layout| state.set_layouts.get(layout).live().is_none_or(|layout| layout.is_for_descriptor_buffers);
        for (info, handle) in create_infos.iter().zip(shaders.written_even_on_failure(returned)) {
            if !handle.is_null() {
                state
                    .shaders
                    .insert(handle.as_raw(), Arc::new(pipeline::shader_object(info, uses_buffers).unwrap_or_default()));
            }
        }
    }
}

/// Hooks vkDestroyShaderEXT.
pub fn destroy_shader(call: &Call, shader: vk::ShaderEXT) {
    call.state.remove_program(&call.state.shaders, shader.as_raw());
}
