//! Which instructions of a function are certain to run once it is called.
//!
//! It follows the path of the first invocation. Where a branch cannot be decided, it goes on from the point at which
//! all ways meet again, if there is one. Its one assumption is that the work is not empty: the first invocation's id
//! is below whatever bound it is compared with.

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::Op;

use super::Budget;
use super::module::{Block, Function, Instruction, Module};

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
    /// What local variables hold, as far as it is known.
    memory: FxHashMap<u32, Value>,
    /// The variable that each pointer leads into.
    roots: FxHashMap<u32, u32>,
}

pub fn ends_invocation(op: Op) -> bool {
    matches!(
        op,
        Op::Kill | Op::TerminateInvocation | Op::TerminateRayKHR | Op::IgnoreIntersectionKHR | Op::EmitMeshTasksEXT
    )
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
        memory: FxHashMap::default(),
        roots: FxHashMap::default(),
    };
    let (mut certain, mut merges) = (Certain::default(), Vec::new());
    let (mut current, mut previous) = (function.blocks.first(), None);
    while let Some(block) = current {
        budget.spend(block.instructions.len() + 1)?;
        let aborts = |i: &Instruction| matches!((i.op, i.operands), (Op::FunctionCall, [_, _, callee, ..]) if aborting.contains(callee));
        if let Some(position) = block.instructions.iter().position(aborts) {
            certain.insert(block.label, position + 1);
            break;
        }
        certain.insert(block.label, block.instructions.len());
        for instruction in &block.instructions {
            walk.evaluate(instruction, previous);
            if let (Op::SelectionMerge | Op::LoopMerge, &[merge, ..]) = (instruction.op, instruction.operands) {
                merges.push(merge);
            }
        }
        merges.retain(|merge| !certain.contains_key(merge));
        budget.spend(merges.len())?;
        let decided = walk.decided_successor(block).filter(|label| !certain.contains_key(label));
        previous = decided.map(|_| block.label);
        let mut next = decided;
        if decided.is_none() {
            walk.memory.clear();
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

impl Walk<'_> {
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
        let is_zero = |id| self.module.constants.get(&id) == Some(&0);
        match (is_id(low), is_id(high)) {
            (true, false) => Some(!is_zero(high)),
            (false, true) => Some(false),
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
            (FunctionCall | CopyMemory, _) => return self.memory.clear(),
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
            let calls =
                block.instructions.iter().filter(|i| i.op == Op::FunctionCall).filter_map(|i| i.operands.get(2));
            let targets = match block.instructions.last().map(|last| (last.op, last.operands)) {
                _ if calls.into_iter().any(|callee| aborting.contains(callee)) => return Some(false),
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
