//! Samplers, layouts, pools, sets and templates: what a descriptor write has to be read against.

use std::sync::Arc;

use ash::vk::{self, Handle};

use super::{Callbacks, SETS};
use crate::decode::{self, array, created};
use crate::layer::call::Call;
use crate::layer::table::hooks;
use crate::model::{DescriptorSet, PipelineLayout};

unsafe fn add_sampler(call: Call, handle: u64, info: &vk::SamplerCreateInfo) {
    let identify = |conversion| call.state.conversions.get(conversion).live().map(|conversion| conversion.identity());
    // SAFETY: the hook's contract.
    call.state.samplers.insert(handle, unsafe { decode::descriptor::sampler(info, identify) });
}

unsafe fn add_set_layout(call: Call, handle: u64, info: &vk::DescriptorSetLayoutCreateInfo) {
    // SAFETY: the hook's contract.
    let layout = unsafe {
        decode::descriptor::set_layout(info, |sampler| call.state.samplers.get(sampler).live().unwrap_or_default())
    };
    call.state.set_layouts.insert(handle, Arc::new(layout.unwrap_or_default()));
}

unsafe fn add_pipeline_layout(call: Call, handle: u64, info: &vk::PipelineLayoutCreateInfo) {
    // SAFETY: the hook's contract.
    let sets = unsafe { array(info.p_set_layouts, info.set_layout_count) };
    let layout: PipelineLayout = sets.iter().map(|layout| call.state.set_layouts.get(layout.as_raw()).live()).collect();
    call.state.pipeline_layouts.insert(handle, Arc::new(layout));
}

unsafe fn add_sets(call: Call, info: &vk::DescriptorSetAllocateInfo, sets: *const vk::DescriptorSet) {
    // SAFETY: the hook's contract; the driver has written a set for each layout.
    let (layouts, sets, counts) = unsafe {
        let counts = decode::descriptor::variable_counts(info);
        (array(info.p_set_layouts, info.descriptor_set_count), array(sets, info.descriptor_set_count), counts)
    };
    let state = &call.state;
    for (index, (layout, set)) in layouts.iter().zip(sets).enumerate() {
        let record =
            DescriptorSet::new(state.set_layouts.get(layout.as_raw()).live(), counts.get(index).copied().unwrap_or(0));
        state.descriptor_pools.allocate(info.descriptor_pool.as_raw(), &state.sets, set.as_raw(), Arc::new(record));
    }
}

hooks! { descriptor_objects;
    for SETS, fn create_sampler(device: vk::Device, info: *const vk::SamplerCreateInfo, allocator: Callbacks, output: *mut vk::Sampler)
        -> vk::Result = "vkCreateSampler" {
        after |call, result| add_sampler(call, created(result, output)?, info.as_ref()?);
    }
    for SETS, fn destroy_sampler(device: vk::Device, sampler: vk::Sampler, allocator: Callbacks) = "vkDestroySampler" {
        before |call| _ = call.state.samplers.remove(sampler.as_raw());
    }

    for SETS, fn create_set_layout(
        device: vk::Device, info: *const vk::DescriptorSetLayoutCreateInfo, allocator: Callbacks, output: *mut vk::DescriptorSetLayout,
    ) -> vk::Result = "vkCreateDescriptorSetLayout" {
        after |call, result| add_set_layout(call, created(result, output)?, info.as_ref()?);
    }
    for SETS, fn destroy_set_layout(device: vk::Device, layout: vk::DescriptorSetLayout, allocator: Callbacks) = "vkDestroyDescriptorSetLayout" {
        before |call| _ = call.state.set_layouts.remove(layout.as_raw());
    }

    for SETS, fn create_pipeline_layout(
        device: vk::Device, info: *const vk::PipelineLayoutCreateInfo, allocator: Callbacks, output: *mut vk::PipelineLayout,
    ) -> vk::Result = "vkCreatePipelineLayout" {
        after |call, result| add_pipeline_layout(call, created(result, output)?, info.as_ref()?);
    }
    for SETS, fn destroy_pipeline_layout(device: vk::Device, layout: vk::PipelineLayout, allocator: Callbacks) = "vkDestroyPipelineLayout" {
        before |call| _ = call.state.pipeline_layouts.remove(layout.as_raw());
    }

    for SETS, fn create_pool(device: vk::Device, info: *const vk::DescriptorPoolCreateInfo, allocator: Callbacks, output: *mut vk::DescriptorPool)
        -> vk::Result = "vkCreateDescriptorPool" {
        after |call, result| call.state.descriptor_pools.insert(created(result, output)?, None);
    }
    for SETS, fn reset_pool(device: vk::Device, pool: vk::DescriptorPool, flags: vk::DescriptorPoolResetFlags) -> vk::Result = "vkResetDescriptorPool" {
        before |call| call.state.descriptor_pools.free_all(pool.as_raw(), &call.state.sets);
    }
    for SETS, fn destroy_pool(device: vk::Device, pool: vk::DescriptorPool, allocator: Callbacks) = "vkDestroyDescriptorPool" {
        before |call| call.state.descriptor_pools.destroy(pool.as_raw(), &call.state.sets);
    }
    for SETS, fn allocate_sets(device: vk::Device, info: *const vk::DescriptorSetAllocateInfo, output: *mut vk::DescriptorSet)
        -> vk::Result = "vkAllocateDescriptorSets" {
        after |call, result| add_sets(call, info.as_ref().filter(|_| result == vk::Result::SUCCESS)?, output);
    }
    for SETS, fn free_sets(device: vk::Device, pool: vk::DescriptorPool, count: u32, sets: *const vk::DescriptorSet)
        -> vk::Result = "vkFreeDescriptorSets" {
        before |call| array(sets, count).iter().for_each(|set| call.state.descriptor_pools.free(pool.as_raw(), &call.state.sets, set.as_raw()));
    }

    for SETS, fn create_template(
        device: vk::Device, info: *const vk::DescriptorUpdateTemplateCreateInfo, allocator: Callbacks, output: *mut vk::DescriptorUpdateTemplate,
    ) -> vk::Result = "vkCreateDescriptorUpdateTemplate" | "vkCreateDescriptorUpdateTemplateKHR" in V1_1 {
        after |call, result| call.state.templates.insert(created(result, output)?, Arc::new(decode::descriptor::template(info.as_ref()?)));
    }
    for SETS, fn destroy_template(device: vk::Device, template: vk::DescriptorUpdateTemplate, allocator: Callbacks)
        = "vkDestroyDescriptorUpdateTemplate" | "vkDestroyDescriptorUpdateTemplateKHR" in V1_1 {
        before |call| _ = call.state.templates.remove(template.as_raw());
    }
}
