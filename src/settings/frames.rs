//! The items of `stack_filter`.

use super::Pattern;

/// Names that stand for all of a library's code, whether or not it has debug information.
const LIBRARIES: [(&str, &str); 2] = [
    (
        "vma",
        "vk_mem_alloc*.h vk_mem_alloc*.hpp vmaBind* vmaCreate* vmaDestroy* vmaFind* vmaFree* VmaAllocator_T::* \
         VmaBlockVector::* VmaDeviceMemoryBlock::* vma::* vk_mem::*",
    ),
    ("volk", "volk.c volk.h"),
];

/// A function, file or module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FramePattern(Pattern);

impl FramePattern {
    pub fn parse(item: &str) -> Vec<Self> {
        let library = LIBRARIES.iter().find(|library| library.0.eq_ignore_ascii_case(item));
        library.map_or(item, |library| library.1).split(' ').map(|pattern| Self(Pattern(pattern.into()))).collect()
    }

    /// Whether it matches all of `name`, or all that follows one of its separators.
    pub fn matches(&self, name: &str, separator: &str) -> bool {
        let tails = name.match_indices(separator).map(|(at, _)| &name[at + separator.len()..]);
        tails.chain([name]).any(|tail| self.0.matches(tail))
    }
}
