//! Whether a set whose images a shader uses is bound, with a layout that suits the shader's.

use std::collections::BTreeSet;

use super::{Case, Sink, rules};
use crate::model::{
    Disturbance, ImageUse, Incompatibility, PipelineLayout, Related, SetCommand, SetLayout, SetSlot, Wording, count,
    list,
};

pub struct UseSet<'a> {
    /// The first use of the set.
    pub used: &'a ImageUse,
    /// That of the pipeline or the shader object.
    pub layout: &'a PipelineLayout,
    pub slot: &'a SetSlot,
    /// An earlier command buffer may have bound sets for this one.
    pub may_inherit: bool,
    pub is_secondary: bool,
}

impl Case for UseSet<'_> {
    #[inline]
    fn check(&self, sink: &mut impl Sink) {
        check(sink, self);
    }
}

const REBIND: &str = "bind the set again before this command, with the layout that the shader was made with";

impl UseSet<'_> {
    #[inline]
    fn is_usable(&self) -> bool {
        match self.slot {
            SetSlot::Bound { layout, .. } => layout.incompatibility(self.layout, self.used.set).is_none(),
            SetSlot::Unsure { .. } => true,
            SetSlot::Unbound | SetSlot::Lost(_) => self.may_inherit,
            SetSlot::Disturbed { .. } => false,
        }
    }

    fn words(&self) -> Wording {
        let (set, binding) = (self.used.set, self.used.binding);
        let mut values = vec![format!("set {set}, binding {binding}: {}", self.used)];
        let mut event = |line: String, words: &str, by: SetCommand| {
            values.push(line);
            vec![Related::new(format!("{words} {}", by.name), by.origin, Some(1))]
        };
        let (fault, related, help) = match self.slot {
            SetSlot::Bound { layout, since, .. } => {
                let related = event(format!("set {set} has been bound with that layout"), "since", *since);
                values.extend(difference(set, [("the bind's", layout), ("the shader's", self.layout)]));
                ("was bound with a pipeline layout that is not compatible with the shader's".into(), related, REBIND)
            }
            SetSlot::Disturbed { first: Disturbance { by, number, layout, earlier }, .. } => {
                let related = event(format!("set {number} was bound with another pipeline layout"), "by", *by);
                values.extend(difference(set.min(*number), [("that bind's", layout), ("the earlier", earlier)]));
                let help = "bind the set again after that bind, or make both binds with compatible pipeline layouts";
                (format!("a later bind of set {number} has disturbed"), related, help)
            }
            SetSlot::Lost(by) => {
                ("is no longer bound".into(), event(format!("set {set} was unbound"), "by", *by), REBIND)
            }
            SetSlot::Unbound | SetSlot::Unsure { .. } => {
                let help = match self.is_secondary {
                    true => "bind the set in this command buffer: a secondary one inherits none from the primary",
                    false => "bind the set before this command: each command buffer and each bind point has its own",
                };
                ("has not been bound".into(), Vec::new(), help)
            }
        };
        let cause = format!("the shader uses set {set}, which {fault}");
        Wording { cause, values, help: help.into(), related, ..Wording::default() }
    }
}

/// A line for each of two layouts, on what keeps them from being compatible for `set`.
fn difference(set: u32, layouts: [(&str, &PipelineLayout); 2]) -> Vec<String> {
    let Some(kind) = layouts[0].1.incompatibility(layouts[1].1, set) else { return Vec::new() };
    let describe = |layout: &PipelineLayout| match kind {
        Incompatibility::PushConstants if layout.push_constants.is_empty() => "has no push constants".into(),
        Incompatibility::PushConstants => format!("has push constants: {}", list(&layout.push_constants)),
        Incompatibility::IndependentSets => {
            format!("{} independent sets", if layout.has_independent_sets { "has" } else { "does not have" })
        }
        Incompatibility::Set(number) => match layouts.map(|(_, layout)| layout.set(number)) {
            [Some(first), Some(second)] => describe_set(number, layout.set(number).unwrap_or(first), [first, second]),
            _ => format!("has {}", count(layout.sets.len() as u64, "set")),
        },
    };
    layouts.map(|(whose, layout)| format!("{whose} layout {}", describe(layout))).into()
}

/// The first binding in which `both` differ, as `own` has it.
fn describe_set(set: u32, own: &SetLayout, both: [&SetLayout; 2]) -> String {
    let definition = |layout: &SetLayout, number| layout.binding(number).and_then(|binding| binding.definition());
    let numbers: BTreeSet<_> = both.iter().flat_map(|layout| layout.bindings()).map(|binding| binding.number).collect();
    let Some(number) = numbers.into_iter().find(|&number| definition(both[0], number) != definition(both[1], number))
    else {
        return format!("has in set {set} a set layout with flags = {:#x}", own.flags);
    };
    let Some(binding) = own.binding(number).filter(|binding| binding.count > 0) else {
        return format!("has no binding {number} in set {set}");
    };
    let flags = if binding.flags == 0 { String::new() } else { format!(", binding flags {:#x}", binding.flags) };
    let samplers = if binding.immutable.is_empty() { "" } else { ", immutable samplers of its own" };
    let (kind, count, stages) = (binding.kind, binding.count, binding.stages.0);
    format!("has in set {set}, binding {number}: {count} of {kind}, stageFlags {stages:#x}{flags}{samplers}")
}

rules! {
    fn check(case: &UseSet) {
        because "A pipeline layout decides where the device looks for each set, so a set that was bound through another one is not found." {
            rule ["*-None-08600" | "vkCmdDraw-None-08600"] {
                means "Each set whose images a bound shader uses is bound with a compatible pipeline layout, and no later bind has disturbed it. Sets that hold only its buffers or samplers are not checked.";
                when (!case.is_usable());
                words case.words();
                fix "bind the set before the command, with a pipeline layout that has the shader's push constant ranges and its set layouts up to that set";
            }
        }
    }
}
