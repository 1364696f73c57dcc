//! Shader modules, pipelines and shader objects.

use std::ffi::{c_char, c_void};
use std::sync::Arc;

use ash::vk::{self, Handle};

use super::{Given, array, chain, depth_stencil, descriptor, render_targets, spirv, string};
use crate::model::{
    BindPoint, Discard, ImageUse, PipelineDepthStencil, PipelineLayout, Program, SetLayout, ShaderModule,
};
use crate::registry::Stages;

/// With these, descriptors come from memory that we do not see.
const WITHOUT_SETS: u64 = vk::PipelineCreateFlags2KHR::DESCRIPTOR_BUFFER_EXT.as_raw() | PIPELINE_DESCRIPTOR_HEAP;
const PIPELINE_DESCRIPTOR_HEAP: u64 = 1 << 36;
const SHADER_DESCRIPTOR_HEAP: u32 = 1 << 10;
const SHADER_INDEPENDENT_SETS: u32 = 1 << 18;
/// A pipeline that is made from binaries ignores the code that its stages name.
const PIPELINE_BINARY_INFO: i32 = 1_000_483_002;

/// Finds what a create-info names by handle.
pub struct Parts<'a> {
    pub module: &'a dyn Fn(u64) -> Option<Arc<ShaderModule>>,
    pub library: &'a dyn Fn(u64) -> Option<Arc<Program>>,
    pub layout: &'a dyn Fn(u64) -> Option<Arc<PipelineLayout>>,
}

pub fn bind_point(point: vk::PipelineBindPoint) -> Option<BindPoint> {
    Some(match point {
        vk::PipelineBindPoint::GRAPHICS => BindPoint::Graphics,
        vk::PipelineBindPoint::COMPUTE => BindPoint::Compute,
        vk::PipelineBindPoint::RAY_TRACING_KHR => BindPoint::RayTracing,
        vk::PipelineBindPoint::SUBPASS_SHADING_HUAWEI => BindPoint::SubpassShading,
        vk::PipelineBindPoint::EXECUTION_GRAPH_AMDX => BindPoint::ExecutionGraph,
        _ => return None,
    })
}

pub fn shader_module(info: Given<vk::ShaderModuleCreateInfo>) -> ShaderModule {
    // SAFETY: the module's contract.
    unsafe { module(info.p_code.cast(), info.code_size) }
}

pub fn program(info: Given<impl PipelineInfo>, parts: &Parts) -> Option<Program> {
    // SAFETY: the module's contract.
    let program = unsafe { info.0.program(parts) }?;
    Some(program.with_layout((parts.layout)(info.layout().as_raw())))
}

unsafe fn module(code: *const c_void, bytes: usize) -> ShaderModule {
    // SAFETY: the module's contract.
    spirv::outline(unsafe { array(code.cast(), u32::try_from(bytes / 4).unwrap_or(0)) })
}

unsafe fn specialization(info: *const vk::SpecializationInfo) -> spirv::Specialization {
    // SAFETY: the module's contract.
    let Some(info) = (unsafe { info.as_ref() }) else { return Default::default() };
    // SAFETY: the module's contract.
    let (entries, data) = unsafe {
        let size = u32::try_from(info.data_size).unwrap_or(0);
        (array(info.p_map_entries, info.map_entry_count), array(info.p_data.cast::<u8>(), size))
    };
    let value = |entry: &vk::SpecializationMapEntry| {
        let bytes = data.get(entry.offset as usize..)?.get(..entry.size)?;
        Some(u32::from_ne_bytes(bytes.try_into().ok()?))
    };
    entries.iter().map(|entry| (entry.constant_id, value(entry))).collect()
}

unsafe fn image_uses(
    module: &ShaderModule,
    name: *const c_char,
    stage: Stages,
    given: *const vk::SpecializationInfo,
) -> Option<Vec<ImageUse>> {
    // SAFETY: the module's contract.
    unsafe { Some(spirv::image_uses(module, string(name)?.to_bytes(), stage, &specialization(given))) }
}

unsafe fn stage_uses(info: &vk::PipelineShaderStageCreateInfo, parts: &Parts) -> Vec<ImageUse> {
    // SAFETY: the module's contract.
    unsafe {
        let inline = || chain::find(info.p_next).map(|code| Arc::new(shader_module(Given(code))));
        let code = if info.module.is_null() { inline() } else { (parts.module)(info.module.as_raw()) };
        // Subpass shading runs a compute entry point.
        let stage = Stages(info.stage.as_raw());
        let stage = if stage == Stages::SUBPASS_SHADING_HUAWEI { Stages::COMPUTE } else { stage };
        code.filter(|code| !code.entry_points.is_empty() && !chain::has_unknown(info.p_next))
            .and_then(|code| image_uses(&code, info.p_name, stage, info.p_specialization_info))
            .unwrap_or_default()
    }
}

struct Creation {
    flags: u64,
    /// Its descriptors are those of bound sets, and its code is that of its stages.
    has_known_uses: bool,
}

/// `None` with a struct newer than the registry, which may change what any member means.
unsafe fn creation(base: vk::PipelineCreateFlags, first: *const c_void) -> Option<Creation> {
    // SAFETY: the module's contract.
    let mut links = unsafe { chain::links(first) };
    let wide = links.clone().find_map(chain::Link::get::<vk::PipelineCreateFlags2CreateInfoKHR>);
    let flags = wide.map_or(base.as_raw().into(), |wide| wide.flags.as_raw());
    // SAFETY: the module's contract; the struct's first member is its count.
    let from_binaries =
        links.clone().any(|link| link.kind().0 == PIPELINE_BINARY_INFO && unsafe { *link.members::<u32>() } != 0);
    let has_known_uses = flags & WITHOUT_SETS == 0 && !from_binaries;
    (!links.any(|link| link.kind().could_be_newer())).then_some(Creation { flags, has_known_uses })
}

unsafe fn has_known_uses(base: vk::PipelineCreateFlags, first: *const c_void) -> bool {
    // SAFETY: the module's contract.
    unsafe { creation(base, first) }.is_some_and(|creation| creation.has_known_uses)
}

/// `discard` is what the create-info itself says.
unsafe fn gather(
    stages: &[vk::PipelineShaderStageCreateInfo],
    libraries: Option<&vk::PipelineLibraryCreateInfoKHR>,
    mut discard: Discard,
    parts: &Parts,
) -> Program {
    // SAFETY: the module's contract.
    unsafe {
        let mut uses: Vec<_> = stages.iter().flat_map(|stage| stage_uses(stage, parts)).collect();
        let (mut depth_stencil, mut output) = (PipelineDepthStencil::default(), None);
        for library in libraries.map_or(&[][..], |info| array(info.p_libraries, info.library_count)) {
            let linked = (parts.library)(library.as_raw());
            // A library that we know nothing of may be the one that discards.
            discard = discard.max(linked.as_ref().map_or(Discard::Always, |linked| linked.discard));
            if let Some(linked) = linked {
                uses.extend_from_slice(linked.uses());
                depth_stencil = depth_stencil.linked_with(linked.depth_stencil);
                output = output.or_else(|| linked.output.clone());
            }
        }
        Program::new(uses, discard).with_depth_stencil(depth_stencil).with_output(output)
    }
}

/// A create-info for any kind of pipeline.
pub trait PipelineInfo {
    /// The one that bound sets have to be compatible with.
    fn layout(&self) -> vk::PipelineLayout;

    /// # Safety
    /// The module's contract.
    unsafe fn program(&self, parts: &Parts) -> Option<Program>;
}

impl PipelineInfo for vk::ComputePipelineCreateInfo<'_> {
    fn layout(&self) -> vk::PipelineLayout {
        self.layout
    }

    unsafe fn program(&self, parts: &Parts) -> Option<Program> {
        // SAFETY: the module's contract.
        unsafe {
            has_known_uses(self.flags, self.p_next)
                .then(|| Program::new(stage_uses(&self.stage, parts), Discard::Never))
        }
    }
}

impl PipelineInfo for vk::GraphicsPipelineCreateInfo<'_> {
    fn layout(&self) -> vk::PipelineLayout {
        self.layout
    }

    unsafe fn program(&self, parts: &Parts) -> Option<Program> {
        use vk::GraphicsPipelineLibraryFlagsEXT as Subsets;
        // SAFETY: the module's contract. A pointer is read only where the subsets of state that it defines use it.
        unsafe {
            let Some(Creation { flags, has_known_uses }) = creation(self.flags, self.p_next) else {
                // Its state is not read, so as a library it may be one that discards.
                return Some(Program::new(Vec::new(), Discard::Always));
            };
            let is_library = flags & vk::PipelineCreateFlags2KHR::LIBRARY.as_raw() != 0;
            let libraries = chain::find::<vk::PipelineLibraryCreateInfoKHR>(self.p_next);
            let subsets = match chain::find::<vk::GraphicsPipelineLibraryCreateInfoEXT>(self.p_next) {
                Some(stated) => stated.flags,
                None if is_library || libraries.is_some_and(|info| info.library_count > 0) => Subsets::empty(),
                None => {
                    Subsets::PRE_RASTERIZATION_SHADERS | Subsets::FRAGMENT_SHADER | Subsets::FRAGMENT_OUTPUT_INTERFACE
                }
            };
            let has_stages = subsets.intersects(Subsets::PRE_RASTERIZATION_SHADERS | Subsets::FRAGMENT_SHADER);
            let stages = if has_stages && has_known_uses { array(self.p_stages, self.stage_count) } else { &[] };
            let dynamic = self
                .p_dynamic_state
                .as_ref()
                .map_or(&[][..], |state| array(state.p_dynamic_states, state.dynamic_state_count));
            let discard = if !subsets.contains(Subsets::PRE_RASTERIZATION_SHADERS) {
                Discard::Never
            } else if dynamic.contains(&vk::DynamicState::RASTERIZER_DISCARD_ENABLE) {
                Discard::Dynamic
            } else if self.p_rasterization_state.as_ref().is_some_and(|it| it.rasterizer_discard_enable != vk::FALSE) {
                Discard::Always
            } else {
                Discard::Never
            };
            let program = gather(stages, libraries, discard, parts);
            let mut program = if has_known_uses { program } else { program.without_uses() };
            if program.discard != Discard::Always {
                program = program.with_depth_stencil(depth_stencil::of_pipeline(self, subsets, dynamic));
                if subsets.contains(Subsets::FRAGMENT_OUTPUT_INTERFACE) {
                    program.output = Some(render_targets::of_pipeline(self, dynamic));
                }
            }
            Some(program)
        }
    }
}

impl PipelineInfo for vk::RayTracingPipelineCreateInfoKHR<'_> {
    fn layout(&self) -> vk::PipelineLayout {
        self.layout
    }

    unsafe fn program(&self, parts: &Parts) -> Option<Program> {
        // SAFETY: the module's contract.
        unsafe {
            has_known_uses(self.flags, self.p_next).then(|| {
                gather(array(self.p_stages, self.stage_count), self.p_library_info.as_ref(), Discard::Never, parts)
            })
        }
    }
}

impl PipelineInfo for vk::RayTracingPipelineCreateInfoNV<'_> {
    fn layout(&self) -> vk::PipelineLayout {
        self.layout
    }

    unsafe fn program(&self, parts: &Parts) -> Option<Program> {
        // SAFETY: the module's contract.
        unsafe {
            has_known_uses(self.flags, self.p_next)
                .then(|| gather(array(self.p_stages, self.stage_count), None, Discard::Never, parts))
        }
    }
}

impl PipelineInfo for vk::ExecutionGraphPipelineCreateInfoAMDX<'_> {
    /// No stage flag stands for this bind point, so a set may have been bound there unseen.
    fn layout(&self) -> vk::PipelineLayout {
        vk::PipelineLayout::null()
    }

    unsafe fn program(&self, parts: &Parts) -> Option<Program> {
        // SAFETY: the module's contract.
        let nodes = unsafe {
            has_known_uses(self.flags, self.p_next).then(|| {
                gather(array(self.p_stages, self.stage_count), self.p_library_info.as_ref(), Discard::Never, parts)
            })
        }?;
        // Which nodes run is decided on the device, and there is no other layer's verdict to go by.
        let named_only =
            |used: &ImageUse| ImageUse { access: Default::default(), samplers: Default::default(), ..used.clone() };
        Some(Program::new(nodes.uses().iter().map(named_only).collect(), Discard::Never))
    }
}

pub fn shader_object(
    info: Given<vk::ShaderCreateInfoEXT>,
    find_set_layout: impl Fn(u64) -> Option<Arc<SetLayout>>,
) -> Option<Program> {
    let is_independent = info.flags.as_raw() & SHADER_INDEPENDENT_SETS != 0;
    let as_layout = vk::PipelineLayoutCreateInfo {
        flags: if is_independent { vk::PipelineLayoutCreateFlags::INDEPENDENT_SETS_EXT } else { Default::default() },
        set_layout_count: info.set_layout_count,
        p_set_layouts: info.p_set_layouts,
        push_constant_range_count: info.push_constant_range_count,
        p_push_constant_ranges: info.p_push_constant_ranges,
        ..Default::default()
    };
    // SAFETY: the module's contract.
    unsafe {
        if info.flags.as_raw() & SHADER_DESCRIPTOR_HEAP != 0 || chain::has_unknown(info.p_next) {
            return None;
        }
        let layout = descriptor::pipeline_layout(Given(&as_layout), find_set_layout);
        let is_for_sets = |(set, handle): (&Option<Arc<SetLayout>>, &vk::DescriptorSetLayout)| {
            set.as_ref().map_or(is_independent && handle.is_null(), |set| !set.is_for_descriptor_buffers)
        };
        let with_sets = layout.sets.iter().zip(array(info.p_set_layouts, info.set_layout_count)).all(is_for_sets);
        let code = (with_sets && info.code_type == vk::ShaderCodeTypeEXT::SPIRV)
            .then(|| module(info.p_code, info.code_size))?;
        let uses = image_uses(&code, info.p_name, Stages(info.stage.as_raw()), info.p_specialization_info)?;
        let program = Program::new(uses, Discard::Dynamic).with_layout(Some(Arc::new(layout)));
        Some(program.with_depth_stencil(PipelineDepthStencil::OF_SHADER_OBJECT))
    }
}
