//! Turns return addresses into functions, files and lines.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use addr2line::Loader;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::model::Site;
use crate::system::{self, Frame, Module, ModuleId};

/// The code at one return address.
pub struct Code {
    /// What the symbol table alone says.
    pub bare: Arc<Site>,
    /// At least one: any functions that were inlined there, the innermost first, and then the one that holds them.
    pub sites: Vec<Arc<Site>>,
}

#[derive(Default)]
pub struct Symbols {
    known: Mutex<FxHashMap<Frame, Option<Arc<Code>>>>,
    debug_info: Mutex<FxHashMap<ModuleId, Option<Loader>>>,
    /// [`Module::unload_count`] when the tables were last emptied.
    unloads: AtomicU64,
}

impl Symbols {
    /// Leaves out the frames of the loader, of layers, and of libraries that have gone since the stack was taken.
    pub fn look_up(&self, stack: &[Frame]) -> Vec<Arc<Code>> {
        stack.iter().filter_map(|&frame| self.code(frame)).collect()
    }

    fn code(&self, frame: Frame) -> Option<Arc<Code>> {
        if let Some(known) = self.known.lock().get(&frame) {
            return known.clone();
        }
        // The file of a library that has left may be rewritten, and must not be read again.
        let unloads = Module::unload_count();
        if self.unloads.swap(unloads, Relaxed) != unloads {
            self.debug_info.lock().retain(|module, _| module.never_leaves());
            self.known.lock().clear();
        }
        // The address is that of the instruction after the call.
        let call = frame.return_address.wrapping_sub(1);
        // The dynamic linker has a lock of its own, so it is asked with none of ours held.
        let module = Module::containing(call).filter(|module| module.mapping.id == frame.module)?;
        let offset = call.wrapping_sub(module.bias) as u64;
        // Inflating debug information and demangling a name can take more stack than a fiber has.
        let code =
            system::on_large_stack(|| (!module.is_vulkan_plumbing()).then(|| Arc::new(self.read(&module, offset))))?;
        self.known.lock().insert(frame, code.clone());
        code
    }

    fn read(&self, module: &Module, offset: u64) -> Code {
        let mut debug_info = self.debug_info.lock();
        let info = debug_info
            .entry(module.mapping.id)
            .or_insert_with(|| module.debug_files().iter().find_map(|file| Loader::new(file).ok()));
        let function = info.as_ref().and_then(|info| info.find_symbol(offset)).map(function_name);
        let bare = Site { function, source: None, module: module.path().to_string_lossy().into_owned(), offset };
        let mut sites = Vec::new();
        if let Some(mut frames) = info.as_ref().and_then(|info| info.find_frames(offset).ok()) {
            while let Ok(Some(frame)) = frames.next() {
                let function = frame.function.and_then(|function| Some(function.demangle().ok()?.into_owned()));
                let source = frame.location.and_then(|at| Some((at.file?.to_owned(), at.line?)));
                let function = function.or_else(|| bare.function.clone());
                sites.push(Arc::new(Site { function, source, ..bare.clone() }));
            }
        }
        let bare = Arc::new(bare);
        if sites.is_empty() {
            sites.push(bare.clone());
        }
        Code { bare, sites }
    }
}

/// Without the suffixes of an optimiser's copies, such as `.constprop.0`, which change from build to build.
pub fn function_name(symbol: &str) -> String {
    let suffixes = [".constprop", ".isra", ".part", ".cold", ".lto_priv", ".llvm."];
    let end = suffixes.iter().filter_map(|suffix| symbol.find(suffix)).min().unwrap_or(symbol.len());
    addr2line::demangle_auto(Cow::Borrowed(&symbol[..end]), None).into_owned()
}
