//! Chooses the frames of a stack that matter to the application's programmer.

use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::symbols::Code;
use crate::model::{Site, Trace};
use crate::settings::FramePattern;

const CALLERS_SHOWN: usize = 3;

// The frames of a Vulkan binding or a standard library say nothing about the application. These lists decide a
// finding's site, which baselines hold, so a further library belongs in the default of `stack_filter` instead.
const BINDING_CRATES: [&str; 3] = ["ash::", "vulkanalia::", "erupt::"];
/// Applications use these names too, so they count only where no source file tells.
const BINDING_NAMESPACES: [&str; 3] = ["vk::", "core::", "std::"];
const BINDING_FOLDERS: [&str; 7] =
    ["/ash-0.", "/ash/src/", "/vulkanalia-0.", "/erupt-0.", "/rustc/", "/rustlib/src/", "/include/c++/"];
const BINDING_HEADERS: [&str; 5] =
    ["/vulkan.hpp", "/vulkan_funcs.hpp", "/vulkan_handles.hpp", "/vulkan_raii.hpp", "/vulkan_shared.hpp"];

/// The setting `stack_filter`. A mistake tends to repeat with each frame that is drawn, so each place is matched once.
pub struct StackFilter {
    patterns: Vec<FramePattern>,
    verdicts: Mutex<FxHashMap<Arc<Site>, bool>>,
}

impl StackFilter {
    pub fn new(patterns: &[FramePattern]) -> Self {
        Self { patterns: patterns.into(), verdicts: Mutex::default() }
    }

    fn passes_over(&self, site: &Arc<Site>) -> bool {
        *self.verdicts.lock().entry(site.clone()).or_insert_with(|| is_passed_over(site, &self.patterns))
    }
}

pub fn trace(stack: &[Arc<Code>], is_whole: bool, filter: &StackFilter) -> Option<Trace> {
    let frames: Vec<_> = stack.iter().flat_map(|code| &code.sites).cloned().collect();
    let own = frames.iter().filter(|frame| !is_binding(frame));
    // A return address alone that lies in a binding is the same for every call.
    let site = own.clone().next().or(stack.last().filter(|_| is_whole).map(|code| &code.bare))?.clone();
    let mut shown = own.filter(|frame| !filter.passes_over(frame));
    let headline = shown.next().unwrap_or(&site).clone();
    let callers = shown.take(CALLERS_SHOWN).cloned().collect();
    // In an unnamed namespace, gcc's debug information has the function's name without its class.
    let test_body =
        stack.iter().filter_map(|code| code.bare.function.as_ref()).find(|name| name.contains("::TestBody"));
    Some(Trace { test_body: test_body.cloned(), frames, site, headline, callers, is_whole })
}

pub fn is_binding(site: &Site) -> bool {
    let function = site.function.as_deref().unwrap_or_default().trim_start_matches('<');
    let is_in = |prefixes: &[&str]| prefixes.iter().any(|prefix| function.starts_with(prefix));
    is_in(&BINDING_CRATES)
        || site.source.as_ref().map_or(is_in(&BINDING_NAMESPACES), |(file, _)| {
            BINDING_FOLDERS.iter().any(|folder| file.contains(folder))
                || BINDING_HEADERS.iter().any(|header| file.ends_with(header))
        })
}

pub fn is_passed_over(site: &Site, filter: &[FramePattern]) -> bool {
    let function = site.function.as_deref().unwrap_or_default();
    let paths = site.source.iter().map(|source| &source.0).chain([&site.module]);
    filter
        .iter()
        .any(|pattern| pattern.matches_function(function) || paths.clone().any(|path| pattern.matches_path(path)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_matches_the_end_of_a_function_file_or_module() {
        let template = "VkImage gfx::Pool<std::pair<a, b>>::make<int>(app::Info const&) const";
        let cases = [
            (template, "make make(int) Pool<T>::make Pool::make gfx::* gfx::*::m*e", "mak ake gfx Pool app::* std::*"),
            ("(anonymous namespace)::upload(int)", "upload", "load int namespace"),
            ("<gfx::Texture as core::ops::Drop>::drop", "gfx::* Texture drop", "gfx::drop"),
            (
                "f",
                "pool.c ./gfx/pool.c gfx/ gfx/pool.c gfx/* *.c libengine.so* /opt/*",
                "ool.c pool gfx libengine.so engine*",
            ),
            ("vmaCreateImage", "vma VMA", "volk"),
            ("VmaAllocator_T::BindVulkanImage(VkImage_T*)", "vma", "volk"),
            ("vma_demo", "vma_demo", "vma"),
        ];
        for (function, matching, others) in cases {
            let (function, source) = (Some(function.into()), Some(("/src/gfx/pool.c".into(), 1)));
            let site = Site { function, source, module: "/opt/libengine.so.2".into(), offset: 0 };
            let matches = |item: &&str| is_passed_over(&site, &FramePattern::parse(item));
            let all = matching.split(' ').chain(others.split(' '));
            assert_eq!(all.filter(matches).collect::<Vec<_>>().join(" "), matching, "{site:?}");
        }
    }
}
