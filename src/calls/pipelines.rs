//! Shader modules, pipelines and shader objects. SPIR-V is read once, when it is handed over.

use std::sync::Arc;

use ash::vk::{self, Handle};

use super::{Call, DeferredPipelines, Needed, Record, on_success, record_in};
use crate::decode::pipeline::{self, Parts, PipelineInfo};
use crate::decode::{Given, Output, Outputs, Returned};
use crate::model::Program;

pub const NEEDED: Needed = Needed::FOR_DRAWS;

/// Hooks vkCreateShaderModule.
pub fn create_module(
    call: &Call,
    create_info: Option<Given<vk::ShaderModuleCreateInfo>>,
    shader_module: Output<vk::ShaderModule>,
) -> impl Record {
    let create_info = create_info.filter(|_| Needed::FOR_SHADER_CODE.by_any_of(call.instance.settings.checks));
    record_in(&call.state.modules, create_info, shader_module, |info| Arc::new(pipeline::shader_module(info)))
}

/// Hooks vkDestroyShaderModule.
pub fn destroy_module(call: &Call, shader_module: vk::ShaderModule) {
    call.state.modules.remove(shader_module.as_raw());
}

fn program(call: &Call, info: Given<impl PipelineInfo>) -> Arc<Program> {
    let parts = Parts {
        module: &|handle| call.state.modules.get(handle).live(),
        library: &|handle| call.state.pipelines.get(handle).live(),
        layout: &|handle| call.state.pipeline_layouts.get(handle).live(),
    };
    Arc::new(pipeline::program(info, &parts).unwrap_or_default())
}

fn add_pipelines(call: &Call, handles: &[vk::Pipeline], programs: impl IntoIterator<Item = Arc<Program>>) {
    for (handle, program) in handles.iter().zip(programs).filter(|(handle, _)| !handle.is_null()) {
        call.state.pipelines.insert(handle.as_raw(), program);
    }
}

/// Hooks vkCreateGraphicsPipelines, vkCreateComputePipelines, vkCreateRayTracingPipelinesNV and
/// vkCreateExecutionGraphPipelinesAMDX.
pub fn create_pipelines(
    call: &Call,
    create_infos: Given<[impl PipelineInfo]>,
    pipelines: Outputs<vk::Pipeline>,
) -> impl Record {
    let programs = create_infos.iter().map(|info| program(call, info));
    move |returned| add_pipelines(call, pipelines.written_even_on_failure(returned), programs)
}

/// Hooks vkCreateRayTracingPipelinesKHR.
pub fn create_deferrable_pipelines(
    call: &Call,
    deferred_operation: vk::DeferredOperationKHR,
    create_infos: Given<[vk::RayTracingPipelineCreateInfoKHR]>,
    pipelines: Outputs<vk::Pipeline>,
) -> impl Record {
    let programs = create_infos.iter().map(|info| program(call, info));
    move |returned| match pipelines.deferred(returned) {
        Some(handles) => {
            let pending = DeferredPipelines { handles, programs: programs.collect() };
            call.deferred_pipelines.lock().insert(deferred_operation, pending);
        }
        None => add_pipelines(call, pipelines.written_even_on_failure(returned), programs),
    }
}

/// The lock stays held, so that no other thread can learn of the completion and free the handles while they are read.
fn complete(call: &Call, operation: vk::DeferredOperationKHR) {
    let mut all = call.deferred_pipelines.lock();
    if let Some(DeferredPipelines { handles, programs }) = all.remove(&operation) {
        add_pipelines(call, &handles.read(), programs);
    }
}

/// Hooks vkDeferredOperationJoinKHR.
pub fn join_operation(call: &Call, operation: vk::DeferredOperationKHR) -> impl Record {
    on_success(move || complete(call, operation))
}

/// Hooks vkGetDeferredOperationResultKHR.
pub fn get_operation_result(call: &Call, operation: vk::DeferredOperationKHR) -> impl Record {
    move |returned: Returned| {
        if returned.result() != vk::Result::NOT_READY {
            complete(call, operation);
        }
    }
}

/// Hooks vkGetDeferredOperationMaxConcurrencyKHR.
///
/// An answer of 0 can tell the application of the completion, but is also given while other threads finish the work.
pub fn get_operation_concurrency(call: &Call, operation: vk::DeferredOperationKHR) -> impl Record {
    move |_: Returned| {
        if call.driver.is_complete(operation) {
            complete(call, operation);
        }
    }
}

/// Hooks vkDestroyDeferredOperationKHR.
pub fn destroy_operation(call: &Call, operation: vk::DeferredOperationKHR) {
    call.deferred_pipelines.lock().remove(&operation);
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
        let set_layout = |layout| state.set_layouts.get(layout).live();
        for (info, handle) in create_infos.iter().zip(shaders.written_even_on_failure(returned)) {
            if !handle.is_null() {
                state
                    .shaders
                    .insert(handle.as_raw(), Arc::new(pipeline::shader_object(info, set_layout).unwrap_or_default()));
            }
        }
    }
}

/// Hooks vkDestroyShaderEXT.
pub fn destroy_shader(call: &Call, shader: vk::ShaderEXT) {
    call.state.remove_program(&call.state.shaders, shader.as_raw());
}
