//! Samplers, descriptor sets and compute pipelines, which the rig destroys.
//!
//! As in `objects`, the caller passes create-infos whose pointers are valid.

use ash::vk;

use super::{Rig, spirv};

/// Makes an object from a create-info and defers its destruction.
macro_rules! owned {
    ($($name:ident($info:ty) -> $handle:ty = $create:ident, $destroy:ident;)*) => {$(
        pub fn $name(&self, info: &$info) -> $handle {
            // SAFETY: see the module's comment.
            let handle = unsafe { self.device.$create(info, None) }.expect(stringify!($create));
            // SAFETY: this is the object's only destruction.
            self.defer(move |rig| unsafe { rig.device.$destroy(handle, None) });
            handle
        }
    )*};
}

/// A compute pipeline and its one descriptor set.
#[derive(Clone, Copy)]
pub struct Compute {
    pub pipeline: vk::Pipeline,
    pub layout: vk::PipelineLayout,
    pub set_layout: vk::DescriptorSetLayout,
    pub set: vk::DescriptorSet,
}

/// One descriptor that every stage can see.
pub fn binding(number: u32, kind: vk::DescriptorType) -> vk::DescriptorSetLayoutBinding<'static> {
    let binding = vk::DescriptorSetLayoutBinding::default().binding(number).descriptor_type(kind);
    binding.descriptor_count(1).stage_flags(vk::ShaderStageFlags::ALL)
}

/// A view in the general layout, without a sampler.
pub fn descriptor(view: vk::ImageView) -> vk::DescriptorImageInfo {
    vk::DescriptorImageInfo::default().image_view(view).image_layout(vk::ImageLayout::GENERAL)
}

pub fn stage(stage: vk::ShaderStageFlags, module: vk::ShaderModule) -> vk::PipelineShaderStageCreateInfo<'static> {
    vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module).name(c"main")
}

/// A compute shader that stores to binding 0, a 2D `R8G8B8A8_UNORM` storage image.
pub fn storing_shader() -> Vec<u32> {
    let source = "layout(binding = 0, rgba8) uniform image2D target;
        void main() { imageStore(target, ivec2(0), vec4(1)); }";
    spirv::glsl("comp", source)
}

impl Rig {
    owned! {
        sampler(vk::SamplerCreateInfo) -> vk::Sampler = create_sampler, destroy_sampler;
        set_layout_from(vk::DescriptorSetLayoutCreateInfo) -> vk::DescriptorSetLayout =
            create_descriptor_set_layout, destroy_descriptor_set_layout;
        descriptor_pool_from(vk::DescriptorPoolCreateInfo) -> vk::DescriptorPool =
            create_descriptor_pool, destroy_descriptor_pool;
        pipeline_layout_from(vk::PipelineLayoutCreateInfo) -> vk::PipelineLayout =
            create_pipeline_layout, destroy_pipeline_layout;
        module_from(vk::ShaderModuleCreateInfo) -> vk::ShaderModule = create_shader_module, destroy_shader_module;
        template(vk::DescriptorUpdateTemplateCreateInfo) -> vk::DescriptorUpdateTemplate =
            create_descriptor_update_template, destroy_descriptor_update_template;
    }

    pub fn set_layout(&self, bindings: &[vk::DescriptorSetLayoutBinding]) -> vk::DescriptorSetLayout {
        self.set_layout_from(&vk::DescriptorSetLayoutCreateInfo::default().bindings(bindings))
    }

    pub fn pipeline_layout(&self, sets: &[vk::DescriptorSetLayout]) -> vk::PipelineLayout {
        self.pipeline_layout_from(&vk::PipelineLayoutCreateInfo::default().set_layouts(sets))
    }

    pub fn module(&self, code: &[u32]) -> vk::ShaderModule {
        self.module_from(&vk::ShaderModuleCreateInfo::default().code(code))
    }

    /// Room for 16 sets, and for 64 descriptors of each core type.
    pub fn descriptor_pool(&self, flags: vk::DescriptorPoolCreateFlags) -> vk::DescriptorPool {
        let size = |raw| vk::DescriptorPoolSize { ty: vk::DescriptorType::from_raw(raw), descriptor_count: 64 };
        let sizes: Vec<_> = (0..=vk::DescriptorType::INPUT_ATTACHMENT.as_raw()).map(size).collect();
        self.descriptor_pool_from(&vk::DescriptorPoolCreateInfo::default().flags(flags).max_sets(16).pool_sizes(&sizes))
    }

    pub fn set_in(&self, pool: vk::DescriptorPool, layout: vk::DescriptorSetLayout) -> vk::DescriptorSet {
        let layouts = [layout];
        let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&layouts);
        // SAFETY: the layouts outlive the call.
        unsafe { self.device.allocate_descriptor_sets(&info) }.expect("the set is allocated")[0]
    }

    /// A set in a pool of its own.
    pub fn descriptor_set(&self, layout: vk::DescriptorSetLayout) -> vk::DescriptorSet {
        self.set_in(self.descriptor_pool(Default::default()), layout)
    }

    /// Writes `images` from the first element of `binding` on.
    pub fn write_images(
        &self,
        set: vk::DescriptorSet,
        binding: u32,
        kind: vk::DescriptorType,
        images: &[vk::DescriptorImageInfo],
    ) {
        let write = vk::WriteDescriptorSet::default().dst_set(set).dst_binding(binding).descriptor_type(kind);
        self.update_sets(&[write.image_info(images)], &[]);
    }

    pub fn update_sets(&self, writes: &[vk::WriteDescriptorSet], copies: &[vk::CopyDescriptorSet]) {
        // SAFETY: see the module's comment.
        unsafe { self.device.update_descriptor_sets(writes, copies) }
    }

    pub fn compute_pipeline_from(&self, info: vk::ComputePipelineCreateInfo) -> vk::Pipeline {
        // SAFETY: see the module's comment.
        let pipelines = unsafe { self.device.create_compute_pipelines(vk::PipelineCache::null(), &[info], None) };
        self.own_pipeline(pipelines.unwrap_or_else(|_| panic!("no pipeline: {:#?}", self.take_messages()))[0])
    }

    pub fn own_pipeline(&self, pipeline: vk::Pipeline) -> vk::Pipeline {
        // SAFETY: this is the pipeline's only destruction.
        self.defer(move |rig| unsafe { rig.device.destroy_pipeline(pipeline, None) });
        pipeline
    }

    pub fn compute_pipeline(&self, code: &[u32], layout: vk::PipelineLayout) -> vk::Pipeline {
        let stage = stage(vk::ShaderStageFlags::COMPUTE, self.module(code));
        self.compute_pipeline_from(vk::ComputePipelineCreateInfo::default().stage(stage).layout(layout))
    }

    /// A pipeline of `code`, and an unwritten set of `bindings`.
    pub fn compute(&self, code: &[u32], bindings: &[vk::DescriptorSetLayoutBinding]) -> Compute {
        let set_layout = self.set_layout(bindings);
        let layout = self.pipeline_layout(&[set_layout]);
        Compute {
            pipeline: self.compute_pipeline(code, layout),
            layout,
            set_layout,
            set: self.descriptor_set(set_layout),
        }
    }

    /// A pipeline of [`storing_shader`], with `view` in the general layout.
    pub fn compute_storing_to(&self, view: vk::ImageView) -> Compute {
        let compute = self.compute(&storing_shader(), &[binding(0, vk::DescriptorType::STORAGE_IMAGE)]);
        self.write_images(compute.set, 0, vk::DescriptorType::STORAGE_IMAGE, &[descriptor(view)]);
        compute
    }
}

impl Compute {
    /// Binds the pipeline and the set.
    pub fn bind(&self, rig: &Rig, commands: vk::CommandBuffer) {
        let point = vk::PipelineBindPoint::COMPUTE;
        // SAFETY: the command buffer is recording, and the objects live as long as the rig.
        unsafe {
            rig.device.cmd_bind_pipeline(commands, point, self.pipeline);
            rig.device.cmd_bind_descriptor_sets(commands, point, self.layout, 0, &[self.set], &[]);
        }
    }

    /// Binds, then dispatches one group.
    pub fn dispatch(&self, rig: &Rig, commands: vk::CommandBuffer) {
        self.bind(rig, commands);
        // SAFETY: the command buffer is recording.
        unsafe { rig.device.cmd_dispatch(commands, 1, 1, 1) }
    }
}
