//! Binding descriptor sets and dispatching a shader that samples one image and writes another.

use ash::vk;

use super::descriptors::{OUTPUT, Sets, TEXTURES, textures, write};
use super::recording::{OPERATIONS_PER_BUFFER, record};
use super::{Workload, on_one_thread, on_threads};
use crate::gpu::Gpu;
use crate::options::population;
use crate::spirv;

pub const REBINDING: Workload = Workload {
    name: "dispatch",
    operation: "bind a descriptor set and dispatch",
    prepare: |gpu| on_one_thread(dispatch(gpu, OPERATIONS_PER_BUFFER, None)),
};

pub const TWO_THREADS: Workload = Workload {
    name: "dispatch-two-threads",
    operation: "bind a descriptor set and dispatch on each of two threads that share a device",
    prepare: |gpu| on_threads([(); 2].map(|()| dispatch(gpu, OPERATIONS_PER_BUFFER, None))),
};

pub const UNCHANGED: Workload = Workload {
    name: "dispatch-unchanged",
    operation: "dispatch with unchanged bindings",
    prepare: |gpu| on_one_thread(dispatch(gpu, 1, None)),
};

pub const SMALL_ARRAY: Workload = Workload {
    name: "bindless-thousand",
    operation: "bind a set with an array of 1,000 descriptors and dispatch",
    prepare: |gpu| on_one_thread(dispatch(gpu, 2, Some(1000))),
};

pub const LARGE_ARRAY: Workload = Workload {
    name: "bindless-hundred-thousand",
    operation: "bind a set with an array of 100,000 descriptors and dispatch",
    prepare: |gpu| on_one_thread(dispatch(gpu, 2, Some(population(100_000) as u32))),
};

/// Binds the sets in turn. A single set is bound only at the start of a buffer.
fn dispatch(gpu: &Gpu, set_count: usize, bindless: Option<u32>) -> impl FnMut() + Send {
    const COMPUTE: vk::PipelineBindPoint = vk::PipelineBindPoint::COMPUTE;
    let Sets { layout, sets } = Sets::new(gpu, set_count as u32, bindless);
    let (outputs, inputs) = (textures(gpu, set_count), textures(gpu, OPERATIONS_PER_BUFFER));
    for (index, &set) in sets.iter().enumerate() {
        let array = inputs.iter().copied().cycle().skip(index).take(bindless.unwrap_or(1) as usize);
        write(gpu, set, OUTPUT, &[outputs[index]]);
        write(gpu, set, TEXTURES, &Vec::from_iter(array));
    }
    let (layout, pipeline) = pipeline(gpu, layout, bindless.is_some());
    // SAFETY: the buffer is recording, and the sets are complete and fit the pipeline.
    record(gpu, move |buffer, position| unsafe {
        if position == 0 {
            gpu.device.cmd_bind_pipeline(buffer, COMPUTE, pipeline);
        }
        if position == 0 || set_count > 1 {
            gpu.device.cmd_bind_descriptor_sets(buffer, COMPUTE, layout, 0, &[sets[position % set_count]], &[]);
        }
        gpu.device.cmd_dispatch(buffer, 1, 1, 1);
    })
}

fn pipeline(gpu: &Gpu, set_layout: vk::DescriptorSetLayout, bindless: bool) -> (vk::PipelineLayout, vk::Pipeline) {
    let (length, index) = if bindless { ("[]", "[gl_WorkGroupID.x]") } else { ("", "") };
    let source = format!(
        "#extension GL_EXT_nonuniform_qualifier : require
        layout(binding = 0, rgba8) uniform writeonly image2D result;
        layout(binding = 1) uniform sampler2D source{length};
        void main() {{ imageStore(result, ivec2(0), textureLod(source{index}, vec2(0.5), 0.0)); }}"
    );
    let code = spirv::glsl("comp", &source);
    let set_layouts = [set_layout];
    // SAFETY: the infos are valid, and each object is destroyed once.
    unsafe {
        let module = gpu.device.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&code), None).unwrap();
        let layout_info = vk::PipelineLayoutCreateInfo::default().set_layouts(&set_layouts);
        let layout = gpu.device.create_pipeline_layout(&layout_info, None).unwrap();
        let stage = vk::PipelineShaderStageCreateInfo::default()
            .stage(vk::ShaderStageFlags::COMPUTE)
            .module(module)
            .name(c"main");
        let info = vk::ComputePipelineCreateInfo::default().stage(stage).layout(layout);
        let pipeline = gpu.device.create_compute_pipelines(vk::PipelineCache::null(), &[info], None).unwrap()[0];
        gpu.device.destroy_shader_module(module, None);
        gpu.defer(move |device| {
            device.destroy_pipeline(pipeline, None);
            device.destroy_pipeline_layout(layout, None);
        });
        (layout, pipeline)
    }
}
