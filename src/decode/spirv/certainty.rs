//! Which instructions of a function are certain to run once it is called.
//!
//! It follows the path of the first invocation. Where a branch cannot be decided, it goes on from the point at which
//! all ways meet again, if there is one. Its one assumption is that the work is not empty: the first invocation's id
//! is below whatever bound it is compared with.

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::Op;

use super::Budget;
use super::module::{Block, Bound, Function, Instruction, Module};

#[derive(Clone, Copy, PartialEq)]
enum Value {
    FirstId,
    Bool(bool),
}

/// For each block on the path, how many of its instructions certainly run.
pub type Certain = FxHashMap<u32, usize>;

struct Walk<'a> {
    module: &'a Module<'a>,
    blocks: FxHashMap<u32, &'a Block<'a>>,
    values: FxHashMap<u32, Value>,
    /// The values that the open loops have made, which a later round may make differently.
    made_in_loops: Vec<u32>,
    /// What local variables hold, as far as it is known.
    memory: FxHashMap<u32, Value>,
    /// The local variables that are written once, in the first block.
    settled: FxHashSet<u32>,
    /// The variable that each pointer leads into.
    roots: FxHashMap<u32, u32>,
}

pub fn ends_invocation(op: Op) -> bool {
    matches!(
        op,
        Op::Kill
            | Op::TerminateInvocation
            | Op::TerminateRayKHR
            | Op::IgnoreIntersectionKHR
            | Op::EmitMeshTasksEXT
            | Op::DemoteToHelperInvocation
    )
}

fn aborts(instruction: &Instruction, aborting: &FxHashSet<u32>) -> bool {
    match (instruction.op, instruction.operands) {
        (Op::FunctionCall, [_, _, callee, ..]) => aborting.contains(callee),
        (op, _) => ends_invocation(op),
    }
}

/// `aborting` holds the functions that may end the invocation instead of returning.
pub fn certain_part(
    module: &Module,
    function: &Function,
    aborting: &FxHashSet<u32>,
    budget: &mut Budget,
) -> Option<Certain> {
    let blocks = function.blocks.iter().map(|block| (block.label, block)).collect();
    let mut walk = Walk {
        module,
        blocks,
        values: FxHashMap::default(),
        made_in_loops: Vec::new(),
        memory: FxHashMap::default(),
        settled: settled_variables(function),
        roots: FxHashMap::default(),
    };
    let (mut certain, mut merges) = (Certain::default(), Vec::new());
    let mut loop_merges = Vec::new();
    let (mut current, mut previous) = (function.blocks.first(), None);
    while let Some(block) = current {
        budget.spend(block.instructions.len() + 1)?;
        if let Some(position) = block.instructions.iter().position(|instruction| aborts(instruction, aborting)) {
            certain.insert(block.label, position + 1);
            break;
        }
        certain.insert(block.label, block.instructions.len());
        loop_merges.retain(|merge| !certain.contains_key(merge));
        if loop_merges.is_empty() {
            walk.made_in_loops.clear();
        }
        for instruction in &block.instructions {
            walk.evaluate(instruction, previous);
            if let (Op::SelectionMerge | Op::LoopMerge, &[merge, ..]) = (instruction.op, instruction.operands) {
                merges.push(merge);
                loop_merges.extend((instruction.op == Op::LoopMerge).then_some(merge));
            }
        }
        merges.retain(|merge| !certain.contains_key(merge));
        budget.spend(merges.len())?;
        let decided = walk.decided_successor(block).filter(|label| !certain.contains_key(label));
        previous = decided.map(|_| block.label);
        let mut next = decided;
        if decided.is_none() {
            walk.forget_memory();
            if !loop_merges.is_empty() {
                walk.made_in_loops.drain(..).for_each(|id| _ = walk.values.remove(&id));
            }
            for &merge in merges.iter().rev() {
                if walk.all_ways_reach(block, merge, aborting, budget)? {
                    next = Some(merge);
                    break;
                }
            }
        }
        current = next.and_then(|label| walk.blocks.get(&label).copied());
    }
    Some(certain)
}

/// Any mention of a variable, other than to load from it, counts as a write.
fn settled_variables(function: &Function) -> FxHashSet<u32> {
    /// Calls and branches each look through these, so their number is bounded.
    const MOST: usize = 64;
    let (mut roots, mut writes) = (FxHashMap::default(), FxHashMap::<u32, usize>::default());
    for (position, block) in function.blocks.iter().enumerate() {
        for instruction in &block.instructions {
            match (instruction.op, instruction.operands) {
                (Op::Variable, &[_, id, ..]) => _ = roots.insert(id, id),
                (Op::AccessChain | Op::InBoundsAccessChain, &[_, id, base, ..]) => {
                    roots.extend(roots.get(&base).copied().map(|root| (id, root)));
                }
                (Op::Load, _) => {}
                (_, operands) => {
                    for &root in operands.iter().filter_map(|operand| roots.get(operand)) {
                        *writes.entry(root).or_default() += if position == 0 { 1 } else { 2 };
                    }
                }
            }
        }
    }
    writes.into_iter().filter(|&(_, count)| count == 1).map(|(variable, _)| variable).take(MOST).collect()
}

impl Walk<'_> {
    fn forget_memory(&mut self) {
        self.memory.retain(|variable, _| self.settled.contains(variable));
    }

    fn value(&self, id: u32) -> Option<Value> {
        self.values
            .get(&id)
            .copied()
            .or_else(|| self.module.constants.get(&id).map(|&constant| Value::Bool(constant != 0)))
    }

    fn truth(&self, id: u32) -> Option<bool> {
        if let Some(Value::Bool(truth)) = self.value(id) { Some(truth) } else { None }
    }

    fn root(&self, pointer: u32) -> u32 {
        self.roots.get(&pointer).copied().unwrap_or(pointer)
    }

    /// The outcome of "`low` is below `high`", if exactly one of them is the id.
    fn below(&self, low: u32, high: u32) -> Option<bool> {
        let is_id = |id| self.values.get(&id) == Some(&Value::FirstId);
        match (is_id(low), is_id(high)) {
            (true, false) => self.module.bounds.get(&high).map_or(Some(true), |bound| bound.is_positive()),
            (false, true) => (self.module.bounds.get(&low) != Some(&Bound::Other)).then_some(false),
            _ => None,
        }
    }

    fn evaluate(&mut self, instruction: &Instruction, previous: Option<u32>) {
        use Op::*;
        let value = match (instruction.op, instruction.operands) {
            (Store, &[pointer, stored, ..]) => {
                let root = self.root(pointer);
                return match self.values.get(&stored).filter(|_| root == pointer) {
                    Some(&value) => _ = self.memory.insert(root, value),
                    None => _ = self.memory.remove(&root),
                };
            }
            (FunctionCall | CopyMemory, _) => return self.forget_memory(),
            (AccessChain | InBoundsAccessChain, &[_, id, base, ..]) => {
                self.roots.insert(id, self.root(base));
                None
            }
            (Load, &[_, _, pointer, ..]) if self.module.invocation_ids.contains(&self.root(pointer)) => {
                Some(Value::FirstId)
            }
            (Load, &[_, _, pointer, ..]) => self.memory.get(&self.root(pointer)).copied(),
            (
                CompositeExtract | Bitcast | UConvert | SConvert | ConvertUToF | ConvertSToF | CopyObject | Any | All,
                &[_, _, from, ..],
            ) => self.values.get(&from).copied(),
            (VectorShuffle, &[_, _, a, b, ..]) => self.same([a, b].into_iter()),
            (CompositeConstruct, [_, _, parts @ ..]) => self.same(parts.iter().copied()),
            (ULessThan | SLessThan | FOrdLessThan, &[_, _, a, b]) => self.below(a, b).map(Value::Bool),
            (UGreaterThan | SGreaterThan | FOrdGreaterThan, &[_, _, a, b]) => self.below(b, a).map(Value::Bool),
            (UGreaterThanEqual | SGreaterThanEqual | FOrdGreaterThanEqual, &[_, _, a, b]) => {
                self.below(a, b).map(|r| Value::Bool(!r))
            }
            (ULessThanEqual | SLessThanEqual | FOrdLessThanEqual, &[_, _, a, b]) => {
                self.below(b, a).map(|r| Value::Bool(!r))
            }
            (LogicalNot, &[_, _, a]) => self.truth(a).map(|truth| Value::Bool(!truth)),
            (op @ (LogicalAnd | LogicalOr), &[_, _, a, b]) => {
                let (decisive, sides) = (op == LogicalOr, [self.truth(a), self.truth(b)]);
                if sides.contains(&Some(decisive)) { Some(decisive) } else { sides[0].and(sides[1]) }.map(Value::Bool)
            }
            (Phi, [_, _, pairs @ ..]) => pairs
                .chunks_exact(2)
                .find(|pair| Some(pair[1]) == previous)
                .and_then(|pair| self.values.get(&pair[0]).copied()),
            _ => None,
        };
        if let (Some(value), &[_, id, ..]) = (value, instruction.operands) {
            self.values.insert(id, value);
            self.made_in_loops.push(id);
        }
    }

    fn same(&self, mut ids: impl Iterator<Item = u32>) -> Option<Value> {
        let first = *self.values.get(&ids.next()?)?;
        ids.all(|id| self.values.get(&id) == Some(&first)).then_some(first)
    }

    fn decided_successor(&self, block: &Block) -> Option<u32> {
        match block.instructions.last().map(|last| (last.op, last.operands))? {
            (Op::Branch, &[target]) => Some(target),
            (Op::BranchConditional, &[condition, if_true, if_false, ..]) => {
                Some(if self.truth(condition)? { if_true } else { if_false })
            }
            // Optimisers wrap a function's body in a switch with no cases, to turn its returns into breaks.
            (Op::Switch, &[_, default]) => Some(default),
            _ => None,
        }
    }

    /// Whether no way out of `start` leaves the function before it comes to `merge`.
    fn all_ways_reach(
        &self,
        start: &Block,
        merge: u32,
        aborting: &FxHashSet<u32>,
        budget: &mut Budget,
    ) -> Option<bool> {
        let (mut to_visit, mut seen) = (vec![start], FxHashSet::from_iter([start.label, merge]));
        let mut arrives = false;
        while let Some(block) = to_visit.pop() {
            budget.spend(block.instructions.len() + 1)?;
            let targets = match block.instructions.last().map(|last| (last.op, last.operands)) {
                _ if block.instructions.iter().any(|instruction| aborts(instruction, aborting)) => return Some(false),
                Some((Op::Branch, targets)) => targets,
                Some((Op::BranchConditional, [_, targets @ ..])) => &targets[..targets.len().min(2)],
                // A case's value that happens to equal a label only adds a way, which is the careful side.
                Some((Op::Switch, [_, targets @ ..])) => targets,
                _ => return Some(false),
            };
            budget.spend(targets.len())?;
            arrives |= targets.contains(&merge);
            to_visit.extend(
                targets.iter().filter(|&&label| seen.insert(label)).filter_map(|label| self.blocks.get(label).copied()),
            );
        }
        Some(arrives)
    }
}
