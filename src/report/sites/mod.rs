//! Where calls were made: cheap to note on the valid path, and put into words for a finding.

mod choice;
pub mod names;
pub mod path;
mod store;
mod symbols;

use std::sync::{Arc, Weak};

use crate::model::{Origin, Site, Trace};
use crate::system::{Caller, Frame, ModuleId, ProcessLock, Unwinder};
pub use choice::StackFilter;
use store::StackStore;
use symbols::Symbols;
pub use symbols::function_name;

/// Enough to get past a few other layers and a binding library, and well into the application.
const FRAMES_AT_A_FINDING: usize = 48;
/// Fewer, since valid calls pay by the frame.
const FRAMES_KEPT: usize = 16;

/// Its own tables rather than a library's global ones, so that all of them go with the last instance.
#[derive(Default)]
pub struct Sites {
    unwinder: Unwinder,
    store: StackStore,
    symbols: Symbols,
}

/// With the id of the process that made it. A child of `fork` makes its own, since it may find the locks held.
static SHARED: ProcessLock<(Weak<Sites>, u32)> = ProcessLock::new((Weak::new(), 0));

/// Frees its own allocation too, which would outlive the library.
impl Drop for Sites {
    fn drop(&mut self) {
        let mut shared = SHARED.lock();
        if shared.0.strong_count() == 0 {
            shared.0 = Weak::new();
        }
    }
}

impl Sites {
    /// Instances that are alive together number their stacks alike, and read the program's debug information once.
    pub fn shared() -> Arc<Self> {
        let own = |(sites, process): &(Weak<Self>, u32)| (*process == std::process::id()).then(|| sites.upgrade())?;
        if let Some(sites) = own(&SHARED.lock()) {
            return sites;
        }
        // Making one asks the dynamic linker, which has a lock of its own.
        let new = Arc::new(Self::default());
        let mut shared = SHARED.lock();
        let sites = own(&shared).unwrap_or_else(|| new.clone());
        *shared = (Arc::downgrade(&sites), std::process::id());
        sites
    }

    #[inline]
    pub fn keep_return_address(&self, caller: Caller) -> Origin {
        self.store.add_return_address(caller.return_address, || self.unwinder.frame_of(caller))
    }

    /// Once the store is full, a new stack is cut down to its return address.
    #[inline(never)]
    pub fn keep_stack(&self, caller: Caller) -> Origin {
        let mut frames = [Frame::default(); FRAMES_KEPT];
        let stack = self.unwinder.walk(caller, &mut frames);
        self.store.add_stack(stack).unwrap_or_else(|| self.keep_return_address(caller))
    }

    /// For a call that has yet to return.
    pub fn trace_call(&self, caller: Caller, filter: &StackFilter) -> Option<Trace> {
        self.trace(&self.frames(Origin::PRESENT_CALL, caller), true, filter)
    }

    pub fn trace_origin(&self, origin: Origin, filter: &StackFilter) -> Option<Trace> {
        let stack = self.store.get(origin)?;
        self.trace(&stack.frames, stack.is_whole, filter)
    }

    /// A stack as bare addresses, which takes no symbols.
    pub fn frames(&self, origin: Origin, caller: Caller) -> Vec<Frame> {
        match origin {
            Origin::PRESENT_CALL => self.unwinder.walk(caller, &mut vec![Frame::default(); FRAMES_AT_A_FINDING]).into(),
            _ => self.store.get(origin).map(|stack| stack.frames.to_vec()).unwrap_or_default(),
        }
    }

    /// The function at a frame, and those inlined there. `None` in the loader, a layer or a library that has gone.
    pub fn code_at(&self, frame: Frame) -> Option<Vec<Arc<Site>>> {
        self.symbols.look_up(&[frame]).first().map(|code| code.sites.clone())
    }

    /// The C library's frame counts only for want of another, as when a thread's function ends by jumping to the call.
    fn trace(&self, stack: &[Frame], is_whole: bool, filter: &StackFilter) -> Option<Trace> {
        let of = |frames| choice::trace(&self.symbols.look_up(frames), is_whole, filter);
        match stack {
            [inner @ .., last] if last.module == ModuleId::C_LIBRARY => of(inner).or_else(|| of(stack)),
            _ => of(stack),
        }
    }
}
