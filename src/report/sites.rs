//! Finds the application's own frame on a stack, and its function, file and line.

use std::borrow::Cow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Weak};

use addr2line::Loader;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::model::{Site, Stack};
use crate::system::{self, Module};

/// Enough to get past our own frames, a few other layers and a binding library.
const DEEPEST: usize = 48;

// The frames of a Vulkan binding or a standard library say nothing about the application.
const WRAPPER_CRATES: [&str; 3] = ["ash::", "vulkanalia::", "erupt::"];
/// Applications use these names too, so they count only where no source file tells.
const WRAPPER_NAMESPACES: [&str; 3] = ["vk::", "core::", "std::"];
const WRAPPER_FOLDERS: [&str; 7] =
    ["/ash-0.", "/ash/src/", "/vulkanalia-0.", "/erupt-0.", "/rustc/", "/rustlib/src/", "/include/c++/"];
const WRAPPER_HEADERS: [&str; 5] =
    ["/vulkan.hpp", "/vulkan_funcs.hpp", "/vulkan_handles.hpp", "/vulkan_raii.hpp", "/vulkan_shared.hpp"];

/// The current stack, to a depth of at most `frames`.
#[inline(never)]
pub fn capture(frames: usize) -> Stack {
    system::return_addresses(&mut [0; DEEPEST][..frames.min(DEEPEST)]).into()
}

/// What one return address turned out to be.
#[derive(Clone)]
enum Frame {
    Plumbing,
    Wrapper(Site),
    Application(Site),
}

/// Its own tables rather than a library's global ones, so that all of them go with the last instance.
#[derive(Default)]
pub struct Resolver {
    frames: Mutex<FxHashMap<usize, Frame>>,
    /// By [`Module::library_key`].
    debug_info: Mutex<FxHashMap<Option<usize>, Option<Loader>>>,
    /// [`Module::unload_count`] when the tables were last emptied.
    unloads: AtomicU64,
}

static SHARED: Mutex<Weak<Resolver>> = Mutex::new(Weak::new());

/// Frees its own allocation too, which would outlive the library.
impl Drop for Resolver {
    fn drop(&mut self) {
        let mut shared = SHARED.lock();
        if shared.strong_count() == 0 {
            *shared = Weak::new();
        }
    }
}

impl Resolver {
    /// Instances that are alive together read the program's debug information once.
    pub fn shared() -> Arc<Self> {
        let mut shared = SHARED.lock();
        let resolver = shared.upgrade().unwrap_or_default();
        *shared = Arc::downgrade(&resolver);
        resolver
    }

    pub fn site(&self, stack: &[usize]) -> Option<Site> {
        // A library that is loaded anew, as in hot reloading, often gets the addresses of the old one.
        let unloads = Module::unload_count();
        if self.unloads.swap(unloads, Relaxed) != unloads {
            self.debug_info.lock().retain(|library, _| library.is_none());
            self.frames.lock().clear();
        }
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
            .entry(module.library_key())
            .or_insert_with(|| module.debug_files().iter().find_map(|file| Loader::new(file).ok()));
        let symbol = info.as_ref().and_then(|info| info.find_symbol(offset));
        let function = symbol.map(function_name);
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

/// Without the suffixes of an optimiser's copies, such as `.constprop.0`, which change from build to build.
fn function_name(symbol: &str) -> String {
    let suffixes = [".constprop", ".isra", ".part", ".cold", ".lto_priv", ".llvm."];
    let end = suffixes.iter().filter_map(|suffix| symbol.find(suffix)).min().unwrap_or(symbol.len());
    addr2line::demangle_auto(Cow::Borrowed(&symbol[..end]), None).into_owned()
}

fn is_wrapper(site: &Site) -> bool {
    let function = site.function.as_deref().unwrap_or_default().trim_start_matches('<');
    let is_in = |prefixes: &[&str]| prefixes.iter().any(|prefix| function.starts_with(prefix));
    is_in(&WRAPPER_CRATES)
        || site.source.as_ref().map_or(is_in(&WRAPPER_NAMESPACES), |(file, _)| {
            WRAPPER_FOLDERS.iter().any(|folder| file.contains(folder))
                || WRAPPER_HEADERS.iter().any(|header| file.ends_with(header))
        })
}
