//! Finds the application's own frame on a stack, and its function, file and line.

use std::borrow::Cow;

use addr2line::Loader;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::model::{Site, Stack};
use crate::system::Module;

/// Enough to get past our own frames, a few other layers and a binding library.
const DEEPEST: usize = 48;

/// The frames of these belong to a Vulkan binding or the standard library, and say nothing about the application.
const WRAPPER_FUNCTIONS: [&str; 7] = ["ash::", "<ash::", "vulkanalia::", "erupt::", "vk::", "core::", "std::"];
const WRAPPER_FILES: [&str; 6] =
    ["/ash-0.", "/vulkanalia-0.", "/vulkan/vulkan.hpp", "/vulkan/vulkan_", "/rustc/", "/rustlib/src/"];

/// The current stack, to a depth of at most `frames`.
#[inline(never)]
pub fn capture(frames: usize) -> Stack {
    let mut addresses = SmallVec::<[usize; DEEPEST]>::new();
    // SAFETY: on Linux this is `_Unwind_Backtrace`, which any number of threads may call at once.
    unsafe {
        backtrace::trace_unsynchronized(|frame| {
            addresses.push(frame.ip() as usize);
            addresses.len() < frames.min(DEEPEST)
        });
    }
    addresses[..].into()
}

/// What one return address turned out to be.
#[derive(Clone)]
enum Frame {
    Plumbing,
    Wrapper(Site),
    Application(Site),
}

/// Its own tables rather than a library's global ones, so that all of them go with the instance.
#[derive(Default)]
pub struct Resolver {
    frames: Mutex<FxHashMap<usize, Frame>>,
    debug_info: Mutex<FxHashMap<usize, Option<Loader>>>,
}

impl Resolver {
    pub fn site(&self, stack: &[usize]) -> Option<Site> {
        let mut outermost_wrapper = None;
        for &address in stack {
            match self.frame(address) {
                Frame::Application(site) => return Some(site),
                Frame::Wrapper(site) => outermost_wrapper = Some(site),
                Frame::Plumbing => {}
            }
        }
        outermost_wrapper
    }

    fn frame(&self, address: usize) -> Frame {
        if let Some(known) = self.frames.lock().get(&address) {
            return known.clone();
        }
        // The dynamic linker has a lock of its own, so it is asked with none of ours held.
        let frame = match Module::containing(address).filter(|module| !module.is_vulkan_plumbing()) {
            // The address is that of the instruction after the call.
            Some(module) => self.look_up(&module, address.wrapping_sub(module.bias).saturating_sub(1) as u64),
            None => Frame::Plumbing,
        };
        self.frames.lock().insert(address, frame.clone());
        frame
    }

    fn look_up(&self, module: &Module, offset: u64) -> Frame {
        let mut debug_info = self.debug_info.lock();
        let info = debug_info
            .entry(module.bias)
            .or_insert_with(|| module.debug_files().iter().find_map(|file| Loader::new(file).ok()));
        let symbol = info.as_ref().and_then(|info| info.find_symbol(offset));
        let function = symbol.map(|symbol| addr2line::demangle_auto(Cow::Borrowed(symbol), None).into_owned());
        let bare = Site { function, source: None, module: module.path().to_string_lossy().into_owned(), offset };
        // Functions that were inlined come first, the innermost before the one that called it.
        let mut sites = Vec::new();
        if let Some(mut frames) = info.as_ref().and_then(|info| info.find_frames(offset).ok()) {
            while let Ok(Some(frame)) = frames.next() {
                let function = frame.function.and_then(|function| Some(function.demangle().ok()?.into_owned()));
                let source = frame.location.and_then(|at| Some((at.file?.to_owned(), at.line?)));
                sites.push(Site { function: function.or_else(|| bare.function.clone()), source, ..bare.clone() });
            }
        }
        if sites.is_empty() {
            sites.push(bare.clone());
        }
        sites.into_iter().find(|site| !is_wrapper(site)).map_or(Frame::Wrapper(bare), Frame::Application)
    }
}

fn is_wrapper(site: &Site) -> bool {
    site.function.as_ref().is_some_and(|function| WRAPPER_FUNCTIONS.iter().any(|start| function.starts_with(start)))
        || site.source.as_ref().is_some_and(|(file, _)| WRAPPER_FILES.iter().any(|part| file.contains(part)))
}
