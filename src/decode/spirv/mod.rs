//! Reflection of SPIR-V: which image descriptors each entry point uses, and how.
//!
//! Any words at all are safe to pass. A module that cannot be understood has no entry points, and is not judged.
#![forbid(unsafe_code)]

mod certainty;
mod module;
mod trace;

use std::collections::BTreeSet;

use spirv::ExecutionModel;

use crate::model::{EntryPoint, ShaderModule};
use crate::registry::Stages;
use module::Module;

/// Counts the work done on one module, so that a hostile one cannot take long.
pub struct Budget(usize);

impl Budget {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}

pub fn reflect(words: &[u32]) -> ShaderModule {
    ShaderModule { entry_points: entry_points(words).unwrap_or_default() }
}

fn entry_points(words: &[u32]) -> Option<Vec<EntryPoint>> {
    let module =
        Module::parse(words).filter(|module| module.resources.values().any(|resource| resource.image.is_some()))?;
    let mut tracer = trace::Tracer::new(&module, Budget(words.len().saturating_mul(64)))?;
    let traces: Vec<_> = module.entry_points.iter().map(|entry| tracer.trace(entry.function)).collect::<Option<_>>()?;
    // Entry points often share a binding without sharing its variable. That is not aliasing.
    let used_by_any: BTreeSet<u32> = traces.iter().flat_map(|trace| &trace.variables).copied().collect();
    let entries = module.entry_points.iter().zip(&traces).filter_map(|(entry, trace)| {
        let stage = stage(entry.model)?;
        let mut images_at: Vec<_> = (module.resources.iter())
            .filter(|(id, resource)| {
                resource.image.is_some() && (trace.variables.contains(id) || !used_by_any.contains(id))
            })
            .map(|(_, resource)| (resource.set, resource.binding))
            .collect();
        images_at.sort_unstable();
        let aliased: BTreeSet<_> = images_at.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect();
        let mut uses = trace.uses(&module, stage);
        uses.retain(|used| !aliased.contains(&(used.place.set, used.place.element.binding)));
        Some(EntryPoint { name: entry.name.clone().into(), stage, uses })
    });
    Some(entries.collect())
}

fn stage(model: u32) -> Option<Stages> {
    Some(match ExecutionModel::from_u32(model)? {
        ExecutionModel::Vertex => Stages::VERTEX,
        ExecutionModel::TessellationControl => Stages::TESSELLATION_CONTROL,
        ExecutionModel::TessellationEvaluation => Stages::TESSELLATION_EVALUATION,
        ExecutionModel::Geometry => Stages::GEOMETRY,
        ExecutionModel::Fragment => Stages::FRAGMENT,
        ExecutionModel::GLCompute => Stages::COMPUTE,
        ExecutionModel::TaskNV | ExecutionModel::TaskEXT => Stages::TASK_EXT,
        ExecutionModel::MeshNV | ExecutionModel::MeshEXT => Stages::MESH_EXT,
        ExecutionModel::RayGenerationKHR => Stages::RAYGEN_KHR,
        ExecutionModel::IntersectionKHR => Stages::INTERSECTION_KHR,
        ExecutionModel::AnyHitKHR => Stages::ANY_HIT_KHR,
        ExecutionModel::ClosestHitKHR => Stages::CLOSEST_HIT_KHR,
        ExecutionModel::MissKHR => Stages::MISS_KHR,
        ExecutionModel::CallableKHR => Stages::CALLABLE_KHR,
        _ => return None,
    })
}
