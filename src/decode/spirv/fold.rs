//! Which numbers are constant and which code can be reached, by sparse conditional constant propagation.
//!
//! A variable or a parameter is constant if all the code that can be reached gives it one value.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::arithmetic::{Value, compute};
use super::{Budget, Specialization};
use crate::model::ShaderModule;
use crate::model::outline::{Function, FunctionCall, Id, Step};

pub struct Folded {
    /// By id.
    values: Vec<Value>,
    /// By step: the label of its block, once that is reached.
    blocks: Vec<Option<Id>>,
}

impl Folded {
    pub fn constant(&self, id: Id) -> Option<u32> {
        if let Value::Constant(value) = self.value(id) { Some(value) } else { None }
    }

    pub fn is_reached(&self, step: usize) -> bool {
        self.blocks[step].is_some()
    }

    fn value(&self, id: Id) -> Value {
        self.values[id.0 as usize]
    }
}

struct Folder<'a> {
    module: &'a ShaderModule,
    budget: &'a mut Budget,
    folded: Folded,
    /// By id: the steps to run again when it changes.
    readers: Vec<SmallVec<[u32; 4]>>,
    /// By the id of a label: its step.
    labels: Vec<Option<usize>>,
    /// From block to block.
    taken_edges: FxHashSet<(Id, Id)>,
    to_run: Vec<usize>,
    /// The conditions that had no value yet when their branch was run.
    awaited: Vec<Id>,
}

pub fn fold(module: &ShaderModule, entry: &Function, given: &Specialization, budget: &mut Budget) -> Option<Folded> {
    let mut folder = Folder {
        module,
        budget,
        folded: Folded { values: vec![Value::Varies; module.id_count], blocks: vec![None; module.steps.len()] },
        readers: vec![SmallVec::new(); module.id_count],
        labels: vec![None; module.id_count],
        taken_edges: FxHashSet::default(),
        to_run: Vec::new(),
        awaited: Vec::new(),
    };
    folder.index_steps()?;
    for constant in &module.constants {
        let value = constant.spec_id.and_then(|id| given.get(&id).copied()).unwrap_or(Some(constant.value));
        let value = value.map(|value| if constant.is_boolean { value.min(1) } else { value });
        folder.folded.values[constant.id.0 as usize] = value.map_or(Value::Varies, Value::Constant);
    }
    folder.reach(entry.steps.start);
    if !matches!(module.steps.first()?, Step::Label(_)) {
        folder.reach(0);
    }
    loop {
        while let Some(step) = folder.to_run.pop() {
            folder.run(step)?;
        }
        // What still has no value is uninitialised, and may be anything.
        let Some(condition) = folder.awaited.pop() else { return Some(folder.folded) };
        if folder.folded.value(condition) == Value::Unset {
            folder.assign(condition, Value::Varies);
        }
    }
}

impl Folder<'_> {
    /// Notes which ids each step reads. Those that a step writes start without a value.
    fn index_steps(&mut self) -> Option<()> {
        let module = self.module;
        for (position, step) in module.steps.iter().enumerate() {
            let (written, read): (Id, SmallVec<[Id; 8]>) = match *step {
                Step::Label(label) => {
                    self.labels[label.0 as usize] = Some(position);
                    continue;
                }
                Step::If { condition, .. } => (Id::UNKNOWN, [condition].into_iter().collect()),
                Step::Switch(ref switch) => (Id::UNKNOWN, [switch.selector].into_iter().collect()),
                Step::Assign { to, from } => (to, [from].into_iter().collect()),
                Step::Phi { to, from, parent } => (to, [from, parent].into_iter().collect()),
                Step::Compute { to, operands, .. } => (to, operands.into_iter().collect()),
                Step::Call(ref call) => {
                    let parameters = module.function(call.function)?.parameters.iter().take(call.arguments.len());
                    let read = parameters.map(|parameter| parameter.id).chain(call.arguments.iter().copied());
                    (call.result, read.chain([call.function]).collect())
                }
                _ => continue,
            };
            self.unset(written);
            read.iter()
                .filter(|&&id| id != Id::UNKNOWN)
                .for_each(|id| self.readers[id.0 as usize].push(position as u32));
        }
        module
            .functions
            .iter()
            .flat_map(|function| &function.parameters)
            .for_each(|parameter| self.unset(parameter.id));
        module.number_variables.iter().for_each(|&variable| self.unset(variable));
        Some(())
    }

    fn unset(&mut self, id: Id) {
        if id != Id::UNKNOWN {
            self.folded.values[id.0 as usize] = Value::Unset;
        }
    }

    /// Queues the block that starts at a step, unless it has been reached before.
    fn reach(&mut self, start: usize) {
        let steps = &self.module.steps;
        let Some(first) = steps.get(start).filter(|_| !self.folded.is_reached(start)) else { return };
        let label = if let Step::Label(label) = *first { label } else { Id::UNKNOWN };
        let end = (start + 1..steps.len()).find(|&step| matches!(steps[step], Step::Label(_))).unwrap_or(steps.len());
        self.folded.blocks[start..end].fill(Some(label));
        self.to_run.extend((start..end).rev());
    }

    fn run_readers_of(&mut self, id: Id) {
        let readers = self.readers[id.0 as usize].iter().map(|&step| step as usize);
        self.to_run.extend(readers.filter(|&step| self.folded.is_reached(step)));
    }

    fn assign(&mut self, id: Id, value: Value) {
        let merged = self.folded.value(id).or(value);
        if std::mem::replace(&mut self.folded.values[id.0 as usize], merged) != merged {
            self.run_readers_of(id);
        }
    }

    fn run(&mut self, position: usize) -> Option<()> {
        self.budget.spend(1)?;
        let (module, block) = (self.module, self.folded.blocks[position]?);
        match module.steps[position] {
            Step::Jump(target) => self.jump(block, [target]),
            Step::If { condition, then, otherwise } => self.branch(block, condition, &[(0, otherwise)], then),
            Step::Switch(ref switch) => self.branch(block, switch.selector, &switch.cases, switch.default),
            Step::Call(ref call) => self.call(call)?,
            Step::Assign { to, from } => self.assign(to, self.folded.value(from)),
            Step::Phi { to, from, parent } if self.taken_edges.contains(&(parent, block)) => {
                self.assign(to, self.folded.value(from));
            }
            Step::Compute { to, op, operands } => {
                self.assign(to, compute(op, operands.map(|id| self.folded.value(id))))
            }
            _ => {}
        }
        Some(())
    }

    fn branch(&mut self, block: Id, selector: Id, cases: &[(u32, Id)], default: Id) {
        match self.folded.value(selector) {
            Value::Unset => self.awaited.push(selector),
            Value::Constant(value) => {
                self.jump(block, [cases.iter().find(|case| case.0 == value).map_or(default, |case| case.1)]);
            }
            Value::Varies => self.jump(block, cases.iter().map(|case| case.1).chain([default])),
        }
    }

    fn jump(&mut self, block: Id, targets: impl IntoIterator<Item = Id>) {
        let known_edges = self.taken_edges.len();
        for target in targets {
            self.taken_edges.insert((block, target));
            self.labels[target.0 as usize].into_iter().for_each(|start| self.reach(start));
        }
        if self.taken_edges.len() > known_edges {
            // The readers of a label are the phis that name it as a parent.
            self.run_readers_of(block);
        }
    }

    fn call(&mut self, call: &FunctionCall) -> Option<()> {
        self.budget.spend(call.arguments.len())?;
        let function = self.module.function(call.function)?;
        self.reach(function.steps.start);
        for (parameter, &argument) in function.parameters.iter().zip(&call.arguments) {
            self.assign(parameter.id, self.folded.value(argument));
            if parameter.is_pointer {
                self.assign(argument, self.folded.value(parameter.id));
            }
        }
        self.assign(call.result, self.folded.value(function.id));
        Some(())
    }
}
