//! The items of `stack_filter`.

/// Names that stand for all of a library's code, whether or not it has debug information.
const LIBRARIES: [(&str, &str); 2] = [
    (
        "vma",
        "vk_mem_alloc*.h vk_mem_alloc*.hpp vmaBind* vmaCreate* vmaDestroy* vmaFind* vmaFree* VmaAllocator_T::* \
         VmaBlockVector::* VmaDeviceMemoryBlock::* vma::* vk_mem::*",
    ),
    ("volk", "volk.c volk.h"),
];

/// A function, file or module. `*` stands for any text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FramePattern(String);

impl FramePattern {
    pub fn parse(item: &str) -> Vec<Self> {
        let library = LIBRARIES.iter().find(|library| library.0.eq_ignore_ascii_case(item));
        library.map_or(item, |library| library.1).split(' ').map(|pattern| Self(pattern.into())).collect()
    }

    /// Whether it matches all of `name`, or all that follows one of its separators.
    pub fn matches(&self, name: &str, separator: &str) -> bool {
        let tails = name.match_indices(separator).map(|(at, _)| &name[at + separator.len()..]);
        tails.chain([name]).any(|tail| self.matches_whole(tail))
    }

    fn matches_whole(&self, name: &str) -> bool {
        let mut pieces = self.0.split('*');
        let Some(rest) = name.strip_prefix(pieces.next().unwrap_or_default()) else { return false };
        let Some(last) = pieces.next_back() else { return rest.is_empty() };
        pieces.try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1)).is_some_and(|rest| rest.ends_with(last))
    }
}
