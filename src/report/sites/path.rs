//! A call's path: the few frames of its stack that tell it from other calls through the same helper.
//!
//! Baselines hold paths, so no setting has a say here, and a change makes users' known findings new.

use super::choice::{is_binding, is_passed_over};
use super::names::{self, CLOSURE};
use crate::model::Site;
use crate::settings::FramePattern;

/// The call site and four callers.
pub const DEPTH: usize = 5;

const MAINS: [&str; 4] = ["main", "wmain", "WinMain", "wWinMain"];
/// How the names start of the runtime's functions that call `main`, a thread's function or a global's constructor.
const STARTERS: [&str; 9] = [
    "__libc_start",
    "__static_initialization_and_destruction",
    "__cxx_global_var_init",
    "_GLOBAL__sub_I",
    "execute_native_thread_routine",
    "start_thread",
    "thread_start",
    "BaseThreadInitThunk",
    "RtlUserThreadStart",
];
/// What gcc, clang and MSVC put between a function pointer and its lambda.
const LAMBDA_THUNKS: [&str; 3] = ["_FUN", "__invoke", "<lambda_invoker"];

/// One frame of a path.
pub struct Step {
    /// Its place in the stack.
    pub index: usize,
    /// Portable, and empty without symbols.
    pub function: String,
    /// Without its folder, and empty without debug information.
    pub file: String,
    /// Whether rounds of a recursion were left out between the step before and this one.
    pub follows_recursion: bool,
}

impl Step {
    fn new(index: usize, site: &Site) -> Self {
        let file = site.source.as_ref().and_then(|(path, _)| path.rsplit(['/', '\\']).next()).unwrap_or_default();
        let function = names::portable(site.function.as_deref().unwrap_or_default());
        Self { index, function, file: file.into(), follows_recursion: false }
    }

    fn repeats(&self, other: &Self) -> bool {
        let is_one_file = self.file == other.file || self.file.is_empty() || other.file.is_empty();
        // All the closures of a function have one name.
        !self.function.is_empty() && !self.function.ends_with(CLOSURE) && self.function == other.function && is_one_file
    }

    fn is_main(&self) -> bool {
        MAINS.contains(&&*self.function) || (self.function.ends_with("::main") && self.file.ends_with(".rs"))
    }

    fn is_starter(&self) -> bool {
        // An application may have a `start_thread` of its own.
        let is_runtime = |name: &&str| name.starts_with('_') || self.file.is_empty();
        STARTERS.iter().any(|name| self.function.starts_with(name) && is_runtime(name))
    }
}

fn is_glue(site: &Site, step: &Step) -> bool {
    let last = site.function.as_deref().and_then(|name| name.rsplit("::").next()).unwrap_or_default();
    step.function.starts_with("std::") || LAMBDA_THUNKS.iter().any(|thunk| last.starts_with(thunk))
}

/// `stack` has the innermost frame first, as the path has.
pub fn of(stack: &[&Site]) -> Vec<Step> {
    let has_symbols = stack.iter().any(|site| site.function.is_some());
    let allocator = FramePattern::parse("vma");
    let (mut path, mut rounds, mut follows_recursion) = (Vec::<Step>::new(), Vec::new(), false);
    for (index, site) in stack.iter().enumerate().filter(|(_, site)| !is_binding(site)) {
        let step = Step { follows_recursion, ..Step::new(index, site) };
        if step.is_starter() {
            break;
        }
        // Frames that say nothing of the application would use the depth up.
        let says_nothing = || (has_symbols && step.function.is_empty()) || is_passed_over(site, &allocator);
        if is_glue(site, &step) || (!path.is_empty() && says_nothing()) {
            continue;
        }
        let earlier = path.iter().position(|earlier| earlier.repeats(&step));
        follows_recursion = earlier.is_some();
        match earlier {
            Some(earlier) => rounds.extend(path.drain(earlier + 1..)),
            None => path.push(step),
        }
        if path.len() == DEPTH || path.last().is_some_and(Step::is_main) {
            return path;
        }
    }
    // The stack may have been cut short in the middle of a round.
    while path.pop_if(|last| rounds.iter().any(|step| step.repeats(last))).is_some() {}
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_has_the_application_s_frames_once_each() {
        for (stack, path) in [
            ("a b c d e f", "a b c d e"),
            ("vk::Device::create a std::invoke _FUN b main __libc_start_main _start", "a b main"),
            ("a worker execute_native_thread_routine start_thread clone", "a worker"),
            ("a Sky::Sky __cxx_global_var_init.1 _GLOBAL__sub_I_sky.cpp", "a Sky::Sky"),
            ("a walk walk walk.part.0 main", "a walk main"),
            ("a node list node list node main", "a node main"),
            ("a node list node list", "a node"),
            ("a operator() operator() main", "a {closure} {closure} main"),
            ("VmaAllocator_T::CreateImage vmaCreateImage a main", "VmaAllocator_T::CreateImage a main"),
            ("? ? a ? b", "? a b"),
            ("? ? ?", "? ? ?"),
        ] {
            let site = |name: &str| Site {
                function: (name != "?").then(|| name.into()),
                source: None,
                module: "app".into(),
                offset: 0,
            };
            let sites: Vec<_> = stack.split(' ').map(site).collect();
            let steps = of(&Vec::from_iter(&sites));
            let names = steps.iter().map(|step| if step.function.is_empty() { "?" } else { &step.function });
            assert_eq!(names.collect::<Vec<_>>().join(" "), path, "{stack}");
        }
    }

    #[test]
    fn a_file_loses_its_folder_on_any_system() {
        for path in ["/src/gfx/sky.c", r"C:\src\gfx\sky.c", "sky.c"] {
            let site = Site { function: None, source: Some((path.into(), 1)), module: "app".into(), offset: 0 };
            assert_eq!(of(&[&site])[0].file, "sky.c");
        }
    }
}
