//! Pipeline layouts, and whether two are compatible.

use std::sync::Arc;

use smallvec::SmallVec;

use super::SetLayout;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PushConstantRange {
    pub offset: u32,
    pub size: u32,
    pub stage_bits: u32,
}

impl std::fmt::Display for PushConstantRange {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} bytes at {} with stageFlags {:#x}", self.size, self.offset, self.stage_bits)
    }
}

/// A `VkPipelineLayout`, or what a shader object has in its place.
#[derive(Debug)]
pub struct PipelineLayout {
    /// `None` for one that is null or unknown.
    pub sets: Box<[Option<Arc<SetLayout>>]>,
    /// Sorted, since their order means nothing.
    pub push_constants: SmallVec<[PushConstantRange; 2]>,
    pub has_independent_sets: bool,
    /// With it, the layout may be compatible with any other.
    pub has_unknown_struct: bool,
}

/// Why two layouts are not compatible for a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Incompatibility {
    PushConstants,
    IndependentSets,
    /// The first set whose layouts differ, or that one of them lacks.
    Set(u32),
}

impl PipelineLayout {
    #[inline]
    pub fn set(&self, number: u32) -> Option<&Arc<SetLayout>> {
        self.sets.get(number as usize)?.as_ref()
    }

    #[inline]
    pub fn has_set(&self, number: u32) -> bool {
        (number as usize) < self.sets.len()
    }

    /// `None` if the two are compatible for set `number`, or may be. A null set layout matches any other.
    #[inline]
    pub fn incompatibility(&self, other: &Self, number: u32) -> Option<Incompatibility> {
        if std::ptr::eq(self, other) { None } else { self.compare(other, number) }
    }

    fn compare(&self, other: &Self, number: u32) -> Option<Incompatibility> {
        let differs = |&set: &u32| {
            let definitions = self.set(set).and_then(|own| own.definition.zip(other.set(set)?.definition));
            self.has_set(set) != other.has_set(set) || definitions.is_some_and(|(own, others)| own != others)
        };
        if self.has_unknown_struct || other.has_unknown_struct {
            None
        } else if self.push_constants != other.push_constants {
            Some(Incompatibility::PushConstants)
        } else if self.has_independent_sets != other.has_independent_sets {
            Some(Incompatibility::IndependentSets)
        } else if self.has_independent_sets {
            // The flag's own description can be read to take the lower sets out of the comparison.
            differs(&number).then_some(Incompatibility::Set(number))
        } else {
            (0..=number)
                .take_while(|&set| self.has_set(set) || other.has_set(set))
                .find(differs)
                .map(Incompatibility::Set)
        }
    }
}
