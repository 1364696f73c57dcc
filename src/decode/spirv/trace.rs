//! Follows images and samplers from their variables, through loads and calls, to the instructions that use them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Budget;
use super::fold::Folded;
use crate::model::outline::{Function, Id, Length, Step};
use crate::model::{Access, Element, ImageKind, ImageUse, Index, Place, ShaderModule};
use crate::registry::Stages;

/// A variable, and which of its elements. `None` for an array that has not been indexed yet.
type Source = (Id, Option<Index>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sampler {
    /// That of the image's own descriptor, if it has one.
    Own,
    At(Place),
    Unknown,
}

/// What a value leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Origin {
    source: Source,
    sampler: Sampler,
}

/// A function is followed once for each combination of descriptors that it is given.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Call {
    function: Id,
    arguments: Vec<Option<Origin>>,
}

struct Tracer<'a> {
    module: &'a ShaderModule,
    folded: &'a Folded,
    /// For the call that is being followed.
    origins: FxHashMap<Id, Origin>,
    calls: Vec<Call>,
    /// By variable and element: what is done with it, and which separate samplers filter it.
    used: BTreeMap<(Id, Index), (Access, BTreeSet<Place>)>,
}

pub fn trace(
    module: &ShaderModule,
    folded: &Folded,
    entry: &Function,
    stage: Stages,
    budget: &mut Budget,
) -> Option<Vec<ImageUse>> {
    let calls = vec![Call { function: entry.id, arguments: Vec::new() }];
    let mut tracer = Tracer { module, folded, origins: FxHashMap::default(), calls, used: BTreeMap::new() };
    let mut followed = FxHashSet::default();
    while let Some(call) = tracer.calls.pop() {
        if followed.insert(call.clone()) {
            tracer.follow(&call, budget)?;
        }
    }
    Some(tracer.into_uses(stage))
}

impl Tracer<'_> {
    fn follow(&mut self, call: &Call, budget: &mut Budget) -> Option<()> {
        let (module, folded) = (self.module, self.folded);
        let function = module.function(call.function)?;
        let given = function.parameters.iter().zip(&call.arguments);
        self.origins = given.filter_map(|(parameter, origin)| Some((parameter.id, (*origin)?))).collect();
        self.origins.remove(&Id::UNKNOWN);
        budget.spend(function.steps.len())?;
        for position in function.steps.clone().filter(|&position| folded.is_reached(position)) {
            if let Step::Call(call) = &module.steps[position] {
                budget.spend(call.arguments.len())?;
            }
            self.step(&module.steps[position]);
        }
        Some(())
    }

    /// Naming a descriptor is already a static use of it, whatever is then done with it.
    fn origin(&mut self, id: Id) -> Option<Origin> {
        let origin = match self.module.variable(id) {
            Some(variable) => {
                Origin { source: (id, variable.length.is_none().then_some(Index::Constant(0))), sampler: Sampler::Own }
            }
            None => *self.origins.get(&id)?,
        };
        if let (variable, Some(index)) = origin.source {
            self.used.entry((variable, index)).or_default();
        }
        Some(origin)
    }

    fn step(&mut self, step: &Step) -> Option<()> {
        let (to, origin) = match *step {
            Step::Load { to, from } => (to, self.origin(from)?),
            Step::Element { to, array, index } => {
                let variable = self.origin(array)?.source.0;
                let length = match self.module.variable(variable)?.length? {
                    Length::Declared(constant) => self.folded.constant(constant)?,
                    Length::OfBinding => u32::MAX,
                };
                let index = match self.folded.constant(index) {
                    Some(index) => (index < length).then_some(Index::Constant(index))?,
                    None => Index::AtRunTime { length },
                };
                (to, Origin { source: (variable, Some(index)), sampler: Sampler::Own })
            }
            Step::Combine { to, image, sampler } => {
                let place = self.origin(sampler).and_then(|sampler| self.place(sampler.source));
                (to, Origin { sampler: place.map_or(Sampler::Unknown, Sampler::At), ..self.origin(image)? })
            }
            Step::Access { image, access } => return self.access(image, access),
            Step::Call(ref call) => {
                let arguments = call.arguments.iter().map(|&argument| self.origin(argument)).collect();
                self.calls.push(Call { function: call.function, arguments });
                return None;
            }
            _ => return None,
        };
        self.origins.insert(to, origin);
        Some(())
    }

    fn place(&self, (variable, index): Source) -> Option<Place> {
        let (variable, Index::Constant(index)) = (self.module.variable(variable)?, index?) else { return None };
        Some(Place { set: variable.set, element: Element { binding: variable.binding, index } })
    }

    fn access(&mut self, image: Id, access: Access) -> Option<()> {
        let Origin { source: (variable, index), sampler } = self.origin(image)?;
        let is_combined = self.module.variable(variable)?.image?.kind == ImageKind::Combined;
        let (all, samplers) = self.used.get_mut(&(variable, index?))?;
        *all = all.with(access, true);
        match sampler {
            _ if !access.has(Access::FILTERS) => {}
            Sampler::Own => *all = all.with(Access::FILTERS_WITH_OWN_SAMPLER, is_combined),
            Sampler::At(place) => _ = samplers.insert(place),
            Sampler::Unknown => {}
        }
        Some(())
    }

    fn into_uses(self, stage: Stages) -> Vec<ImageUse> {
        // By binding: the variable that was seen last, and how many came before it.
        let mut aliases = FxHashMap::default();
        let uses = self.used.into_iter().filter_map(|((id, index), (access, samplers))| {
            let variable = self.module.variable(id)?;
            let image = variable.image?;
            let (last, alias) = aliases.entry((variable.set, variable.binding)).or_insert((id, 0));
            *alias += u32::from(std::mem::replace(last, id) != id);
            Some(ImageUse {
                set: variable.set,
                binding: variable.binding,
                index,
                stage,
                name: variable.name.clone(),
                alias: *alias,
                image,
                access,
                samplers: samplers.into_iter().collect(),
            })
        });
        uses.collect()
    }
}
