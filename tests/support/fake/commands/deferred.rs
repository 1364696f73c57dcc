//! Ray tracing pipelines, whose creation is always deferred if the application offers an operation.

use std::collections::BTreeMap;

use ash::vk;
use parking_lot::Mutex;

use super::Ignored;
use super::descriptors::create_many;
use crate::support::fake::driver::Device;
use crate::support::fake::routing::command_table;

const DEFERRED: &str = "VK_KHR_deferred_host_operations";
const CREATE: &str = "vkCreateRayTracingPipelinesKHR";

/// By operation: how many handles it has yet to write, and their address.
static PENDING: Mutex<BTreeMap<u64, (u32, usize)>> = Mutex::new(BTreeMap::new());

command_table! {
    Device "vkCreateRayTracingPipelinesKHR" Extension("VK_KHR_ray_tracing_pipeline") => create_pipelines;
    Device "vkCreateDeferredOperationKHR" Extension(DEFERRED) => create_operation;
    Device "vkDestroyDeferredOperationKHR" Extension(DEFERRED) => destroy!("vkDestroyDeferredOperationKHR");
    Device "vkDeferredOperationJoinKHR" Extension(DEFERRED) => join;
    Device "vkGetDeferredOperationResultKHR" Extension(DEFERRED) => result;
    Device "vkGetDeferredOperationMaxConcurrencyKHR" Extension(DEFERRED) => concurrency;
}

extern "system" fn create_operation(device: Device, _: Ignored, out: Option<&mut vk::Sampler>) -> vk::Result {
    device.create("vkCreateDeferredOperationKHR", out)
}

extern "system" fn create_pipelines(
    device: Device,
    operation: u64,
    _: u64,
    count: u32,
    _: Ignored,
    _: Ignored,
    out: *mut u64,
) -> vk::Result {
    if operation == 0 {
        return create_many(device, CREATE, count, out);
    }
    PENDING.lock().insert(operation, (count, out.expose_provenance()));
    vk::Result::OPERATION_DEFERRED_KHR
}

/// The thread that does the work is not told that the operation is complete. Any later one is.
extern "system" fn join(device: Device, operation: u64) -> vk::Result {
    let Some((count, out)) = PENDING.lock().remove(&operation) else { return vk::Result::SUCCESS };
    _ = create_many(device, CREATE, count, std::ptr::with_exposed_provenance_mut(out));
    vk::Result::THREAD_DONE_KHR
}

extern "system" fn result(device: Device, operation: u64) -> vk::Result {
    if concurrency(device, operation) == 0 { vk::Result::SUCCESS } else { vk::Result::NOT_READY }
}

extern "system" fn concurrency(_: Device, operation: u64) -> u32 {
    PENDING.lock().contains_key(&operation).into()
}
