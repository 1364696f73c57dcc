//! Ray tracing pipelines.

use ash::khr::{deferred_host_operations, ray_tracing_pipeline};
use ash::vk::{self, PipelineBindPoint as Point, ShaderStageFlags as Stage};

use super::{ALBEDO, FETCH, bound, fake_rig, mismatched, reading};
use crate::support::descriptors::stage;
use crate::support::{Rig, spirv};

const MISMATCH: &[&str] = &["VUID-vkCmdTraceRaysKHR-viewType-07752"];

fn rig() -> (Rig, ray_tracing_pipeline::Device) {
    let rig = fake_rig(&["VK_KHR_ray_tracing_pipeline", "VK_KHR_deferred_host_operations"]);
    let commands = ray_tracing_pipeline::Device::new(&rig.instance, &rig.device);
    (rig, commands)
}

fn reading_stage(rig: &Rig, ending: &str, flag: Stage) -> vk::PipelineShaderStageCreateInfo<'static> {
    let source = format!("#extension GL_EXT_ray_tracing : require\n{ALBEDO} void main() {{ {FETCH} }}");
    stage(flag, rig.module(&spirv::glsl_with(&["--target-env", "vulkan1.2"], ending, &source)))
}

#[track_caller]
fn trace(rig: &Rig, commands: &ray_tracing_pipeline::Device, pipeline: vk::Pipeline, vuids: &[&str]) {
    let buffer = bound(rig, Point::RAY_TRACING_KHR, rig.own_pipeline(pipeline), mismatched(rig, &reading("comp")));
    let table = Default::default();
    // SAFETY: the fake reads no table.
    rig.expect(vuids, || unsafe { commands.cmd_trace_rays(buffer, &table, &table, &table, &table, 1, 1, 1) });
}

#[test]
fn every_stage_is_judged() {
    let (rig, commands) = rig();
    for (ending, flag) in [("rgen", Stage::RAYGEN_KHR), ("rmiss", Stage::MISS_KHR)] {
        let stages = [reading_stage(&rig, ending, flag)];
        let info = [vk::RayTracingPipelineCreateInfoKHR::default().stages(&stages)];
        // SAFETY: the create-info points to locals.
        let made =
            unsafe { commands.create_ray_tracing_pipelines(Default::default(), Default::default(), &info, None) };
        trace(&rig, &commands, made.unwrap()[0], MISMATCH);
    }
}

#[test]
fn a_deferred_pipeline_is_judged_once_its_operation_is_complete() {
    let (rig, commands) = rig();
    let deferred = deferred_host_operations::Device::new(&rig.instance, &rig.device);
    let stages = [reading_stage(&rig, "rgen", Stage::RAYGEN_KHR)];
    let (info, device) = (vk::RayTracingPipelineCreateInfoKHR::default().stages(&stages), rig.device.handle());
    // SAFETY: the create-info and the output outlive each use of the operation.
    unsafe {
        let operation = deferred.create_deferred_operation(None).unwrap();
        let ways_to_learn: [&dyn Fn() -> bool; 3] = [
            &|| deferred.deferred_operation_join(operation).is_ok(),
            &|| deferred.get_deferred_operation_result(operation).is_ok(),
            &|| deferred.get_deferred_operation_max_concurrency(operation) == 0,
        ];
        for is_complete in ways_to_learn {
            let mut output = vk::Pipeline::null();
            let (create, to) = (commands.fp().create_ray_tracing_pipelines_khr, &raw mut output);
            let result = create(device, operation, Default::default(), 1, &info, std::ptr::null(), to);
            assert_eq!(result, vk::Result::OPERATION_DEFERRED_KHR);
            assert_eq!(deferred.get_deferred_operation_result(operation), Err(vk::Result::NOT_READY));
            assert_eq!(deferred.deferred_operation_join(operation), Err(vk::Result::THREAD_DONE_KHR));
            assert!(is_complete());
            // From here on the output is the application's to reuse.
            let pipeline = to.replace(vk::Pipeline::null());
            trace(&rig, &commands, pipeline, MISMATCH);
        }
        deferred.destroy_deferred_operation(operation, None);
    }
}
