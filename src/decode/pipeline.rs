//! Shader modules, pipelines and shader objects.

use std::ffi::c_void;
use std::sync::Arc;

use ash::vk::{self, Handle};

use super::{Given, array, chain, spirv, string};
use crate::model::{BindPoint, ImageUse, Program, ShaderModule};
use crate::registry::Stages;

/// With these, descriptors come from memory that we do not see.
const WITHOUT_SETS: u64 = vk::PipelineCreateFlags2KHR::DESCRIPTOR_BUFFER_EXT.as_raw() | PIPELINE_DESCRIPTOR_HEAP;
const PIPELINE_DESCRIPTOR_HEAP: u64 = 1 << 36;
const SHADER_DESCRIPTOR_HEAP: u32 = 1 << 10;
/// A pipeline that is made from binaries ignores the code that its stages name.
const PIPELINE_BINARY_INFO: i32 = 1_000_483_002;

/// Finds what a create-info names by handle.
pub struct Parts<'a> {
    pub module: &'a dyn Fn(u64) -> Option<Arc<ShaderModule>>,
    pub library: &'a dyn Fn(u64) -> Option<Arc<Program>>,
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
    unsafe { info.0.program(parts) }
}

unsafe fn module(code: *const c_void, bytes: usize) -> ShaderModule {
    // SAFETY: the module's contract.
    spirv::reflect(unsafe { array(code.cast(), u32::try_from(bytes / 4).unwrap_or(0)) })
}

unsafe fn stage_uses(info: &vk::PipelineShaderStageCreateInfo, parts: &Parts) -> Vec<ImageUse> {
    // SAFETY: the module's contract.
    unsafe {
        let inline = || chain::find(info.p_next).map(|code| Arc::new(shader_module(Given(code))));
        let code = if info.module.is_null() { inline() } else { (parts.module)(info.module.as_raw()) };
        // Subpass shading runs a compute entry point.
        let stage = Stages(info.stage.as_raw());
        let stage = if stage == Stages::SUBPASS_SHADING_HUAWEI { Stages::COMPUTE } else { stage };
        let known = !chain::has_unknown(info.p_next);
        code.zip(string(info.p_name))
            .filter(|_| known)
            .map_or_else(Vec::new, |(code, name)| code.uses(name.to_bytes(), stage).to_vec())
    }
}

/// The effective flags; `None` if the pipeline's descriptors are not, or may not be, those of bound sets.
unsafe fn flags(base: vk::PipelineCreateFlags, first: *const c_void) -> Option<u64> {
    // SAFETY: the module's contract.
    let mut links = unsafe { chain::links(first) };
    let wide = links.clone().find_map(chain::Link::get::<vk::PipelineCreateFlags2CreateInfoKHR>);
    let flags = wide.map_or(base.as_raw().into(), |wide| wide.flags.as_raw());
    // SAFETY: the module's contract; the struct's first member is its count.
    let from_binaries =
        links.clone().any(|link| link.kind().0 == PIPELINE_BINARY_INFO && unsafe { *link.members::<u32>() } != 0);
    (flags & WITHOUT_SETS == 0 && !from_binaries && !links.any(|link| link.kind().could_be_newer())).then_some(flags)
}

unsafe fn gather(
    stages: &[vk::PipelineShaderStageCreateInfo],
    libraries: Option<&vk::PipelineLibraryCreateInfoKHR>,
    parts: &Parts,
) -> Program {
    // SAFETY: the module's contract.
    unsafe {
        let libraries = libraries.map_or(&[][..], |info| array(info.p_libraries, info.library_count));
        let mut program = Program::default();
        stages.iter().for_each(|stage| program.uses.append(&mut stage_uses(stage, parts)));
        for library in libraries {
            let linked = (parts.library)(library.as_raw());
            // A library that we know nothing of may be the one that discards.
            program.discards |= linked.as_ref().is_none_or(|linked| linked.discards);
            linked.inspect(|linked| program.uses.extend_from_slice(&linked.uses));
        }
        program
    }
}

fn doubting(mut program: Program, may_not_run: impl Fn(&ImageUse) -> bool) -> Program {
    program.uses.iter_mut().filter(|used| may_not_run(used)).for_each(|used| *used = used.uncertain());
    program
}

/// A create-info for any kind of pipeline.
pub trait PipelineInfo {
    /// # Safety
    /// The module's contract.
    unsafe fn program(&self, parts: &Parts) -> Option<Program>;
}

impl PipelineInfo for vk::ComputePipelineCreateInfo<'_> {
    unsafe fn program(&self, parts: &Parts) -> Option<Program> {
        // SAFETY: the module's contract.
        unsafe { flags(self.flags, self.p_next).map(|_| stage_uses(&self.stage, parts).into()) }
    }
}

impl PipelineInfo for vk::GraphicsPipelineCreateInfo<'_> {
    unsafe fn program(&self, parts: &Parts) -> Option<Program> {
        use vk::GraphicsPipelineLibraryFlagsEXT as Subsets;
        // SAFETY: the module's contract. A pointer is read only where the subsets of state that it defines use it.
        unsafe {
            let Some(flags) = flags(self.flags, self.p_next) else {
                // Its state is not read, so as a library it may be one that discards.
                return Some(Program { uses: Vec::new(), discards: true });
            };
            let is_library = flags & vk::PipelineCreateFlags2KHR::LIBRARY.as_raw() != 0;
            let libraries = chain::find::<vk::PipelineLibraryCreateInfoKHR>(self.p_next);
            let subsets = match chain::find::<vk::GraphicsPipelineLibraryCreateInfoEXT>(self.p_next) {
                Some(stated) => stated.flags,
                None if is_library || libraries.is_some_and(|info| info.library_count > 0) => Subsets::empty(),
                None => Subsets::PRE_RASTERIZATION_SHADERS | Subsets::FRAGMENT_SHADER,
            };
            let has_stages = subsets.intersects(Subsets::PRE_RASTERIZATION_SHADERS | Subsets::FRAGMENT_SHADER);
            let stages = if has_stages { array(self.p_stages, self.stage_count) } else { &[] };
            let dynamic = self
                .p_dynamic_state
                .as_ref()
                .map_or(&[][..], |state| array(state.p_dynamic_states, state.dynamic_state_count));
            let discards = subsets.contains(Subsets::PRE_RASTERIZATION_SHADERS)
                && !dynamic.contains(&vk::DynamicState::RASTERIZER_DISCARD_ENABLE)
                && self
                    .p_rasterization_state
                    .as_ref()
                    .is_some_and(|state| state.rasterizer_discard_enable != vk::FALSE);
            let mut program = gather(stages, libraries, parts);
            program.discards |= discards;
            program.uses.retain(|used| !(program.discards && used.stage == Stages::FRAGMENT));
            Some(program)
        }
    }
}

/// Only a pipeline's sole ray generation shader is certain to run.
unsafe fn ray_program(
    stages: &[vk::PipelineShaderStageCreateInfo],
    libraries: Option<&vk::PipelineLibraryCreateInfoKHR>,
    parts: &Parts,
) -> Program {
    let generators = stages.iter().filter(|stage| stage.stage == vk::ShaderStageFlags::RAYGEN_KHR).count();
    let is_sole = generators == 1 && libraries.is_none_or(|info| info.library_count == 0);
    // SAFETY: the module's contract.
    doubting(unsafe { gather(stages, libraries, parts) }, |used| !is_sole || used.stage != Stages::RAYGEN_KHR)
}

impl PipelineInfo for vk::RayTracingPipelineCreateInfoKHR<'_> {
    unsafe fn program(&self, parts: &Parts) -> Option<Program> {
        // SAFETY: the module's contract.
        unsafe {
            flags(self.flags, self.p_next)
                .map(|_| ray_program(array(self.p_stages, self.stage_count), self.p_library_info.as_ref(), parts))
        }
    }
}

impl PipelineInfo for vk::RayTracingPipelineCreateInfoNV<'_> {
    unsafe fn program(&self, parts: &Parts) -> Option<Program> {
        // SAFETY: the module's contract.
        unsafe {
            flags(self.flags, self.p_next).map(|_| ray_program(array(self.p_stages, self.stage_count), None, parts))
        }
    }
}

impl PipelineInfo for vk::ExecutionGraphPipelineCreateInfoAMDX<'_> {
    unsafe fn program(&self, parts: &Parts) -> Option<Program> {
        // SAFETY: the module's contract.
        let nodes = unsafe {
            flags(self.flags, self.p_next)
                .map(|_| gather(array(self.p_stages, self.stage_count), self.p_library_info.as_ref(), parts))
        };
        // Which nodes run is decided on the device.
        nodes.map(|program| doubting(program, |_| true))
    }
}

/// `uses_buffers` tells whether a set layout is for descriptor buffers.
pub fn shader_object(info: Given<vk::ShaderCreateInfoEXT>, uses_buffers: impl Fn(u64) -> bool) -> Option<Program> {
    // SAFETY: the module's contract.
    unsafe {
        let with_sets = info.flags.as_raw() & SHADER_DESCRIPTOR_HEAP == 0
            && !chain::has_unknown(info.p_next)
            && !array(info.p_set_layouts, info.set_layout_count).iter().any(|layout| uses_buffers(layout.as_raw()));
        let name = (with_sets && info.code_type == vk::ShaderCodeTypeEXT::SPIRV).then(|| string(info.p_name))??;
        Some(module(info.p_code, info.code_size).uses(name.to_bytes(), Stages(info.stage.as_raw())).to_vec().into())
    }
}
