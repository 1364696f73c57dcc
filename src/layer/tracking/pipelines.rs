//! Shader modules, pipelines and shader objects. SPIR-V is reflected once, when it is handed over.

use std::sync::Arc;

use ash::vk::{self, Handle};

use super::{Callbacks, DRAWS};
use crate::decode::pipeline::{self, Parts, PipelineInfo};
use crate::decode::{array, created};
use crate::layer::call::Call;
use crate::layer::table::hooks;

/// A call that fails for one pipeline may still make the others, and nulls the handles of the rest.
unsafe fn add_pipelines<I: PipelineInfo>(
    call: Call,
    result: vk::Result,
    count: u32,
    infos: *const I,
    output: *const vk::Pipeline,
) {
    if result == vk::Result::OPERATION_DEFERRED_KHR || result == vk::Result::ERROR_VALIDATION_FAILED_EXT {
        return;
    }
    let state = &call.state;
    let parts = Parts {
        module: &|handle| state.modules.get(handle).live(),
        library: &|handle| state.pipelines.get(handle).live(),
    };
    // SAFETY: the hook's contract; the driver has written a handle for each create-info.
    unsafe {
        for (info, handle) in
            array(infos, count).iter().zip(array(output, count)).filter(|(_, handle)| !handle.is_null())
        {
            state.pipelines.insert(handle.as_raw(), Arc::new(info.program(&parts).unwrap_or_default()));
        }
    }
}

unsafe fn add_shaders(
    call: Call,
    result: vk::Result,
    count: u32,
    infos: *const vk::ShaderCreateInfoEXT,
    output: *const vk::ShaderEXT,
) {
    if result == vk::Result::ERROR_VALIDATION_FAILED_EXT {
        return;
    }
    let uses_buffers =
        |layout| call.state.set_layouts.get(layout).live().is_none_or(|layout| layout.is_for_descriptor_buffers);
    // SAFETY: the hook's contract; the driver has written a handle for each create-info.
    unsafe {
        for (info, handle) in
            array(infos, count).iter().zip(array(output, count)).filter(|(_, handle)| !handle.is_null())
        {
            call.state
                .shaders
                .insert(handle.as_raw(), Arc::new(pipeline::shader_object(info, uses_buffers).unwrap_or_default()));
        }
    }
}

hooks! { pipelines;
    for DRAWS, fn create_module(device: vk::Device, info: *const vk::ShaderModuleCreateInfo, allocator: Callbacks, output: *mut vk::ShaderModule)
        -> vk::Result = "vkCreateShaderModule" {
        after |call, result| {
            let (handle, info) = (created(result, output)?, info.as_ref()?);
            call.state.modules.insert(handle, Arc::new(pipeline::module(info.p_code.cast(), info.code_size)))
        };
    }
    for DRAWS, fn destroy_module(device: vk::Device, module: vk::ShaderModule, allocator: Callbacks) = "vkDestroyShaderModule" {
        before |call| _ = call.state.modules.remove(module.as_raw());
    }

    for DRAWS, fn create_compute(
        device: vk::Device, cache: vk::PipelineCache, count: u32, infos: *const vk::ComputePipelineCreateInfo, allocator: Callbacks, output: *mut vk::Pipeline,
    ) -> vk::Result = "vkCreateComputePipelines" {
        after |call, result| add_pipelines(call, result, count, infos, output);
    }
    for DRAWS, fn create_graphics(
        device: vk::Device, cache: vk::PipelineCache, count: u32, infos: *const vk::GraphicsPipelineCreateInfo, allocator: Callbacks, output: *mut vk::Pipeline,
    ) -> vk::Result = "vkCreateGraphicsPipelines" {
        after |call, result| add_pipelines(call, result, count, infos, output);
    }
    for DRAWS, fn create_ray_tracing(
        device: vk::Device, deferred: vk::DeferredOperationKHR, cache: vk::PipelineCache, count: u32,
        infos: *const vk::RayTracingPipelineCreateInfoKHR, allocator: Callbacks, output: *mut vk::Pipeline,
    ) -> vk::Result = "vkCreateRayTracingPipelinesKHR" {
        after |call, result| add_pipelines(call, result, count, infos, output);
    }
    for DRAWS, fn create_ray_tracing_nv(
        device: vk::Device, cache: vk::PipelineCache, count: u32, infos: *const vk::RayTracingPipelineCreateInfoNV, allocator: Callbacks, output: *mut vk::Pipeline,
    ) -> vk::Result = "vkCreateRayTracingPipelinesNV" {
        after |call, result| add_pipelines(call, result, count, infos, output);
    }
    for DRAWS, fn create_graphs(
        device: vk::Device, cache: vk::PipelineCache, count: u32, infos: *const vk::ExecutionGraphPipelineCreateInfoAMDX, allocator: Callbacks,
        output: *mut vk::Pipeline,
    ) -> vk::Result = "vkCreateExecutionGraphPipelinesAMDX" {
        after |call, result| add_pipelines(call, result, count, infos, output);
    }
    for DRAWS, fn destroy_pipeline(device: vk::Device, pipeline: vk::Pipeline, allocator: Callbacks) = "vkDestroyPipeline" {
        before |call| call.state.remove_program(&call.state.pipelines, pipeline.as_raw());
    }

    for DRAWS, fn create_shaders(device: vk::Device, count: u32, infos: *const vk::ShaderCreateInfoEXT, allocator: Callbacks, output: *mut vk::ShaderEXT)
        -> vk::Result = "vkCreateShadersEXT" {
        after |call, result| add_shaders(call, result, count, infos, output);
    }
    for DRAWS, fn destroy_shader(device: vk::Device, shader: vk::ShaderEXT, allocator: Callbacks) = "vkDestroyShaderEXT" {
        before |call| call.state.remove_program(&call.state.shaders, shader.as_raw());
    }
}
