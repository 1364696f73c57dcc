//! Follows images and samplers from their variables, through loads and calls, to the instructions that use them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::{ImageOperands, Op};

use super::Budget;
use super::certainty::{Certain, certain_part, ends_invocation};
use super::module::{Instruction, Module};
use crate::model::{Access, Element, ImageUse, Place};
use crate::registry::Stages;

/// A variable, and which of its elements unless that is decided at run time.
type Source = (u32, Option<u32>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Origin {
    source: Source,
    sampler: Option<Source>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Call {
    function: u32,
    arguments: Vec<Option<Origin>>,
    is_certain: bool,
}

/// What one entry point does.
#[derive(Default)]
pub struct Trace {
    /// All that it uses, dynamically indexed ones too.
    pub variables: BTreeSet<u32>,
    /// By variable and element: what it certainly does, and with which samplers.
    images: BTreeMap<(u32, u32), (Access, BTreeSet<Source>)>,
}

impl Trace {
    pub fn uses(&self, module: &Module, stage: Stages) -> Vec<ImageUse> {
        let place = |(variable, index): Source| {
            let resource = module.resources.get(&variable)?;
            Some(Place { set: resource.set, element: Element { binding: resource.binding, index: index? } })
        };
        let uses = self.images.iter().filter_map(|(&(variable, index), (access, samplers))| {
            let resource = module.resources.get(&variable)?;
            Some(ImageUse {
                place: place((variable, Some(index)))?,
                stage,
                variable: resource.name.clone(),
                image: resource.image?,
                access: *access,
                samplers: samplers.iter().copied().filter_map(place).collect(),
            })
        });
        let mut uses: Vec<_> = uses.collect();
        uses.sort_by_key(|used| used.place);
        uses
    }
}

pub struct Tracer<'a> {
    module: &'a Module<'a>,
    budget: Budget,
    aborting: FxHashSet<u32>,
    certain: FxHashMap<u32, Certain>,
}

/// What an instruction does with an image.
struct ImageOp {
    image_at: usize,
    /// Where its optional image operands start.
    operands_at: usize,
    access: Access,
    filters: bool,
}

fn image_op(op: Op) -> Option<ImageOp> {
    use Op::*;
    let texels = Access::ANY.with(Access::TEXELS, true);
    let (image_at, operands_at, extra, filters) = match op {
        ImageSampleImplicitLod
        | ImageSampleExplicitLod
        | ImageSampleProjImplicitLod
        | ImageSampleProjExplicitLod
        | ImageSparseSampleImplicitLod
        | ImageSparseSampleExplicitLod => (2, 4, Access::ANY, true),
        ImageSampleDrefImplicitLod
        | ImageSampleDrefExplicitLod
        | ImageSampleProjDrefImplicitLod
        | ImageSampleProjDrefExplicitLod
        | ImageSparseSampleDrefImplicitLod
        | ImageSparseSampleDrefExplicitLod => (2, 5, Access::COMPARES, true),
        ImageDrefGather | ImageSparseDrefGather => (2, 5, Access::COMPARES, false),
        ImageGather | ImageSparseGather => (2, 5, Access::ANY, false),
        ImageFetch | ImageSparseFetch => (2, 4, Access::ANY, false),
        ImageRead | ImageSparseRead => (2, 4, Access::READS, false),
        ImageWrite => (0, 3, Access::WRITES, false),
        ImageTexelPointer => (2, usize::MAX, Access::ATOMIC, false),
        ImageQuerySize | ImageQuerySizeLod | ImageQueryLevels | ImageQuerySamples | ImageQueryLod => {
            return Some(ImageOp { image_at: 2, operands_at: usize::MAX, access: Access::ANY, filters: false });
        }
        _ => return None,
    };
    Some(ImageOp { image_at, operands_at, access: texels.with(extra, true), filters })
}

impl<'a> Tracer<'a> {
    pub fn new(module: &'a Module<'a>, mut budget: Budget) -> Option<Self> {
        let mut callers: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        let mut to_mark = Vec::new();
        for (&id, function) in &module.functions {
            for instruction in function.blocks.iter().flat_map(|block| &block.instructions) {
                match (instruction.op, instruction.operands) {
                    (Op::FunctionCall, &[_, _, callee, ..]) => callers.entry(callee).or_default().push(id),
                    (op, _) if ends_invocation(op) => to_mark.push(id),
                    _ => {}
                }
            }
        }
        let mut aborting = FxHashSet::default();
        while let Some(function) = to_mark.pop() {
            if aborting.insert(function) {
                to_mark.extend(callers.remove(&function).unwrap_or_default());
            }
        }
        // Each entry point is later compared with each variable.
        budget.spend(module.entry_points.len().checked_mul(module.resources.len())?)?;
        Some(Self { module, budget, aborting, certain: FxHashMap::default() })
    }

    pub fn trace(&mut self, entry: u32) -> Option<Trace> {
        let mut trace = Trace::default();
        let (mut calls, mut seen) =
            (vec![Call { function: entry, arguments: Vec::new(), is_certain: true }], FxHashSet::default());
        while let Some(call) = calls.pop() {
            if seen.insert(call.clone()) {
                self.follow(&call, &mut trace, &mut calls)?;
            }
        }
        Some(trace)
    }

    fn follow(&mut self, call: &Call, trace: &mut Trace, calls: &mut Vec<Call>) -> Option<()> {
        let module = self.module;
        let function = module.functions.get(&call.function)?;
        if call.is_certain && !self.certain.contains_key(&call.function) {
            self.certain.insert(call.function, certain_part(module, function, &self.aborting, &mut self.budget)?);
        }
        let certain = self.certain.get(&call.function).filter(|_| call.is_certain);
        let bound = function.parameters.iter().zip(&call.arguments).filter_map(|(&id, origin)| Some((id, (*origin)?)));
        let mut scope = Scope { module, origins: bound.collect(), trace };
        for block in &function.blocks {
            let certain_count = certain.and_then(|certain| certain.get(&block.label)).copied().unwrap_or(0);
            self.budget.spend(1)?;
            for (position, instruction) in block.instructions.iter().enumerate() {
                self.budget.spend(instruction.operands.len() + 1)?;
                calls.extend(scope.step(instruction, position < certain_count));
            }
        }
        Some(())
    }
}

/// One call of one function.
struct Scope<'a> {
    module: &'a Module<'a>,
    origins: FxHashMap<u32, Origin>,
    trace: &'a mut Trace,
}

impl Scope<'_> {
    fn origin(&mut self, id: u32) -> Option<Origin> {
        let Some(resource) = self.module.resources.get(&id) else { return self.origins.get(&id).copied() };
        self.trace.variables.insert(id);
        Some(Origin { source: (id, (!resource.is_array).then_some(0)), sampler: None })
    }

    fn step(&mut self, &Instruction { op, operands }: &Instruction, is_certain: bool) -> Option<Call> {
        let (id, origin) = match (op, operands) {
            (Op::Load | Op::CopyObject | Op::Image, &[_, id, from, ..]) => (id, self.origin(from)?),
            (Op::AccessChain | Op::InBoundsAccessChain, &[_, id, base, index]) => {
                let source = (self.origin(base)?.source.0, self.module.constants.get(&index).copied());
                (id, Origin { source, sampler: None })
            }
            (Op::SampledImage, &[_, id, image, sampler]) => {
                // A sampler that cannot be traced still replaces the one that the image came with.
                let sampler = self.origin(sampler).map_or((sampler, None), |sampler| sampler.source);
                (id, Origin { sampler: Some(sampler), ..self.origin(image)? })
            }
            (Op::FunctionCall, &[_, _, function, ref arguments @ ..]) => {
                return Some(Call {
                    function,
                    arguments: arguments.iter().map(|&id| self.origin(id)).collect(),
                    is_certain,
                });
            }
            _ => return self.use_image(&image_op(op)?, operands, is_certain).and(None),
        };
        self.origins.insert(id, origin);
        None
    }

    fn use_image(&mut self, op: &ImageOp, operands: &[u32], is_certain: bool) -> Option<()> {
        let Origin { source: source @ (variable, index), sampler } = self.origin(*operands.get(op.image_at)?)?;
        let (access, samplers) = self.trace.images.entry((variable, index?)).or_default();
        if is_certain {
            let sign_operands = (ImageOperands::SIGN_EXTEND | ImageOperands::ZERO_EXTEND).bits();
            let overrides_sign = operands.get(op.operands_at).is_some_and(|mask| mask & sign_operands != 0);
            *access = access
                .with(op.access, true)
                .with(Access::OVERRIDES_SIGN, overrides_sign || access.has(Access::OVERRIDES_SIGN));
            let own = self.module.resources.get(&variable)?.has_sampler.then_some(source);
            samplers.extend(sampler.or(own).filter(|_| op.filters));
        }
        Some(())
    }
}
