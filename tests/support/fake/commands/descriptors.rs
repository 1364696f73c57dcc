//! Samplers, descriptor sets and their layouts, shaders and pipelines.

use ash::vk::{self, Handle};

use super::Ignored;
use crate::support::fake::driver::Device;
use crate::support::fake::routing::command_table;

const TEMPLATES: &str = "VK_KHR_descriptor_update_template";

/// A command that makes pipelines, with the handle parameters that come before its count.
macro_rules! pipelines {
    ($name:literal $(, $handle:ty)*) => {{
        extern "system" fn create(device: Device, $(_: $handle,)* count: u32, _: Ignored, _: Ignored, out: *mut u64) -> vk::Result {
            create_many(device, $name, count, out)
        }
        create
    }};
}

command_table! {
    Device "vkCreateSampler" Core(0) => create!("vkCreateSampler");
    Device "vkDestroySampler" Core(0) => destroy!("vkDestroySampler");
    Device "vkCreateDescriptorSetLayout" Core(0) => create!("vkCreateDescriptorSetLayout");
    Device "vkDestroyDescriptorSetLayout" Core(0) => destroy!("vkDestroyDescriptorSetLayout");
    Device "vkCreatePipelineLayout" Core(0) => create!("vkCreatePipelineLayout");
    Device "vkDestroyPipelineLayout" Core(0) => destroy!("vkDestroyPipelineLayout");
    Device "vkCreateDescriptorPool" Core(0) => create!("vkCreateDescriptorPool");
    Device "vkDestroyDescriptorPool" Core(0) => destroy!("vkDestroyDescriptorPool");
    Device "vkResetDescriptorPool" Core(0) => reset_pool;
    Device "vkAllocateDescriptorSets" Core(0) => allocate_sets;
    Device "vkFreeDescriptorSets" Core(0) => free_sets;
    Device "vkUpdateDescriptorSets" Core(0) => logged!("vkUpdateDescriptorSets");
    Device "vkCreateDescriptorUpdateTemplate" Core(1) => create!("vkCreateDescriptorUpdateTemplate");
    Device "vkCreateDescriptorUpdateTemplateKHR" Extension(TEMPLATES) => create!("vkCreateDescriptorUpdateTemplate");
    Device "vkDestroyDescriptorUpdateTemplate" Core(1) => destroy!("vkDestroyDescriptorUpdateTemplate");
    Device "vkDestroyDescriptorUpdateTemplateKHR" Extension(TEMPLATES) => destroy!("vkDestroyDescriptorUpdateTemplate");
    Device "vkUpdateDescriptorSetWithTemplate" Core(1) => update_with_template;
    Device "vkUpdateDescriptorSetWithTemplateKHR" Extension(TEMPLATES) => update_with_template;
    Device "vkGetDescriptorEXT" Extension("VK_EXT_descriptor_buffer") => logged!("vkGetDescriptorEXT");
    Device "vkWriteResourceDescriptorsEXT" Extension("VK_EXT_descriptor_heap") => logged!("vkWriteResourceDescriptorsEXT");
    Device "vkCreateShaderModule" Core(0) => create!("vkCreateShaderModule");
    Device "vkDestroyShaderModule" Core(0) => destroy!("vkDestroyShaderModule");
    Device "vkCreateComputePipelines" Core(0) => pipelines!("vkCreateComputePipelines", u64);
    Device "vkCreateGraphicsPipelines" Core(0) => pipelines!("vkCreateGraphicsPipelines", u64);
    Device "vkCreateRayTracingPipelinesNV" Extension("VK_NV_ray_tracing") => pipelines!("vkCreateRayTracingPipelinesNV", u64);
    Device "vkDestroyPipeline" Core(0) => destroy!("vkDestroyPipeline");
    Device "vkCreateShadersEXT" Extension("VK_EXT_shader_object") => pipelines!("vkCreateShadersEXT");
    Device "vkDestroyShaderEXT" Extension("VK_EXT_shader_object") => destroy!("vkDestroyShaderEXT");
}

/// Fills `out` with new handles, or with null ones on failure.
pub fn create_many(device: Device, command: &'static str, count: u32, out: *mut u64) -> vk::Result {
    // SAFETY: the array is as long as its count.
    let out = unsafe { std::slice::from_raw_parts_mut(out, count as usize) };
    out.fill(0);
    device.driver.attempt(command, 0, || out.fill_with(|| device.new_handle::<vk::Pipeline>().as_raw()))
}

extern "system" fn reset_pool(device: Device, pool: u64, _: u32) -> vk::Result {
    device.driver.attempt("vkResetDescriptorPool", pool, || ())
}

extern "system" fn allocate_sets(device: Device, info: &vk::DescriptorSetAllocateInfo, out: *mut u64) -> vk::Result {
    create_many(device, "vkAllocateDescriptorSets", info.descriptor_set_count, out)
}

extern "system" fn free_sets(device: Device, _: u64, count: u32, sets: *const vk::DescriptorSet) -> vk::Result {
    // SAFETY: the array is as long as its count.
    for &set in unsafe { crate::support::fake::slice(sets, count) } {
        device.destroy("vkFreeDescriptorSets", set);
    }
    vk::Result::SUCCESS
}

extern "system" fn update_with_template(device: Device, set: u64, _: u64, _: Ignored) {
    device.driver.log("vkUpdateDescriptorSetWithTemplate", set);
}
