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
pub struct FramePattern {
    function: Pattern,
    path: Pattern,
}

impl FramePattern {
    pub fn parse(item: &str) -> Vec<Self> {
        match LIBRARIES.iter().find(|library| library.0.eq_ignore_ascii_case(item)) {
            Some((_, names)) => names.split(' ').map(Self::new).collect(),
            None => vec![Self::new(item)],
        }
    }

    /// A function may be written as a message shows it, and a folder as a shell completes it.
    fn new(name: &str) -> Self {
        let rest = if name.ends_with('/') { "*" } else { "" };
        Self {
            function: Pattern(without_brackets(name)),
            path: Pattern(format!("{}{rest}", name.trim_start_matches("./"))),
        }
    }

    pub fn matches_function(&self, function: &str) -> bool {
        let function = without_brackets(function);
        function == self.function.0 || function.split(' ').any(|name| matches_end(&self.function, name, "::"))
    }

    pub fn matches_path(&self, path: &str) -> bool {
        matches_end(&self.path, path, "/")
    }
}

/// Whether it matches all of `name`, or all that follows one of its separators.
fn matches_end(pattern: &Pattern, name: &str, separator: &str) -> bool {
    let tails = name.match_indices(separator).map(|(at, _)| &name[at + separator.len()..]);
    tails.chain([name]).any(|tail| pattern.matches(tail))
}

/// Drops parameters and generic arguments. Rust's `<Type as Trait>::name` keeps both its type and its trait.
fn without_brackets(function: &str) -> String {
    let mut depth = 0_usize;
    let is_outside = |character: &char| {
        match character {
            '(' | '<' => depth += 1,
            ')' | '>' => depth = depth.saturating_sub(1),
            _ => return depth == 0,
        }
        false
    };
    function.trim_start_matches('<').chars().filter(is_outside).collect()
}
