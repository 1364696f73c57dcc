//! Samplers, layouts, pools, sets and templates: what a descriptor write has to be read against.

use std::sync::Arc;

use ash::vk::{self, Handle};

use super::{Call, Needed, Record, record_in};
use crate::decode::{Given, Output, Outputs, descriptor};
use crate::model::DescriptorSet;
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::FOR_SETS;

/// Hooks vkCreateSampler.
pub fn create_sampler(
    call: &Call,
    create_info: Option<Given<vk::SamplerCreateInfo>>,
    sampler: Output<vk::Sampler>,
) -> impl Record {
    if let Some(info) = create_info.filter(|_| call.checks(Checks::DESCRIPTORS)) {
        super::conversions::check_sampler(call, info);
    }
    let identify = |conversion| call.state.conversions.get(conversion).live().map(|conversion| conversion.identity());
    record_in(&call.state.samplers, create_info, sampler, move |info| descriptor::sampler(info, identify))
}

/// Hooks vkDestroySampler.
pub fn destroy_sampler(call: &Call, sampler: vk::Sampler) {
    call.state.remove_sampler(sampler.as_raw());
}

/// Hooks vkCreateDescriptorSetLayout.
pub fn create_set_layout(
    call: &Call,
    create_info: Option<Given<vk::DescriptorSetLayoutCreateInfo>>,
    set_layout: Output<vk::DescriptorSetLayout>,
) -> impl Record {
    let find_sampler = |sampler| {
        let found = call.state.samplers.get(sampler);
        (found.object_ref(), found.live().unwrap_or_default())
    };
    record_in(&call.state.set_layouts, create_info, set_layout, move |info| {
        Arc::new(descriptor::set_layout(info, find_sampler).unwrap_or_default())
    })
}

/// Hooks vkDestroyDescriptorSetLayout.
pub fn destroy_set_layout(call: &Call, descriptor_set_layout: vk::DescriptorSetLayout) {
    call.state.set_layouts.remove(descriptor_set_layout.as_raw());
}

/// Hooks vkCreatePipelineLayout.
pub fn create_pipeline_layout(
    call: &Call,
    create_info: Option<Given<vk::PipelineLayoutCreateInfo>>,
    pipeline_layout: Output<vk::PipelineLayout>,
) -> impl Record {
    record_in(&call.state.pipeline_layouts, create_info, pipeline_layout, |info| {
        Arc::new(descriptor::pipeline_layout(info, |layout| call.state.set_layouts.get(layout).live()))
    })
}

/// Hooks vkDestroyPipelineLayout.
pub fn destroy_pipeline_layout(call: &Call, pipeline_layout: vk::PipelineLayout) {
    call.state.pipeline_layouts.remove(pipeline_layout.as_raw());
}

/// Hooks vkCreateDescriptorPool.
pub fn create_pool(call: &Call, descriptor_pool: Output<vk::DescriptorPool>) -> impl Record {
    record_in(&call.state.descriptor_pools, Some(()), descriptor_pool, |()| None)
}

/// Hooks vkResetDescriptorPool.
pub fn reset_pool(call: &Call, descriptor_pool: vk::DescriptorPool) {
    call.state.descriptor_pools.free_all(descriptor_pool.as_raw(), &call.state.sets);
}

/// Hooks vkDestroyDescriptorPool.
pub fn destroy_pool(call: &Call, descriptor_pool: vk::DescriptorPool) {
    call.state.descriptor_pools.destroy(descriptor_pool.as_raw(), &call.state.sets);
}

/// Hooks vkAllocateDescriptorSets.
pub fn allocate_sets(
    call: &Call,
    allocate_info: Option<Given<vk::DescriptorSetAllocateInfo>>,
    descriptor_sets: Outputs<vk::DescriptorSet>,
) -> impl Record {
    let (state, info) = (&call.state, allocate_info?);
    Some(move |returned| {
        let (layouts, counts) = (descriptor::allocated_layouts(info), descriptor::variable_counts(info));
        for (index, (layout, set)) in layouts.iter().zip(descriptor_sets.written(returned)).enumerate() {
            let record = DescriptorSet::new(
                state.set_layouts.get(layout.as_raw()).live(),
                counts.get(index).copied().unwrap_or(0),
            );
            state.descriptor_pools.allocate(info.descriptor_pool.as_raw(), &state.sets, set.as_raw(), Arc::new(record));
        }
    })
}

/// Hooks vkFreeDescriptorSets.
pub fn free_sets(call: &Call, descriptor_pool: vk::DescriptorPool, descriptor_sets: &[vk::DescriptorSet]) {
    for set in descriptor_sets {
        call.state.descriptor_pools.free(descriptor_pool.as_raw(), &call.state.sets, set.as_raw());
    }
}

/// Hooks vkCreateDescriptorUpdateTemplate.
pub fn create_template(
    call: &Call,
    create_info: Option<Given<vk::DescriptorUpdateTemplateCreateInfo>>,
    descriptor_update_template: Output<vk::DescriptorUpdateTemplate>,
) -> impl Record {
    record_in(&call.state.templates, create_info, descriptor_update_template, |info| {
        Arc::new(descriptor::template(info))
    })
}

/// Hooks vkDestroyDescriptorUpdateTemplate.
pub fn destroy_template(call: &Call, descriptor_update_template: vk::DescriptorUpdateTemplate) {
    call.state.templates.remove(descriptor_update_template.as_raw());
}
