//! Reads the return addresses on the current thread's stack, whatever kind of stack that is.

mod memory;
mod tables;

use std::cell::Cell;

#[cfg(target_arch = "aarch64")]
use framehop::aarch64::{CacheAarch64 as Cache, UnwindRegsAarch64 as Registers, UnwinderAarch64 as Tables};
#[cfg(not(target_arch = "aarch64"))]
use framehop::x86_64::{CacheX86_64 as Cache, UnwindRegsX86_64 as Registers, UnwinderX86_64 as Tables};
use framehop::{FrameAddress, Unwinder as _};
use parking_lot::Mutex;

use super::mapping::{Mapping, Mappings, ModuleId};
use super::{Caller, on_large_stack};
pub(super) use memory::thread_stack;
use memory::{PageCopy, StackMemory};

/// How many threads can walk at one moment.
const WALKERS: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Frame {
    pub return_address: usize,
    pub module: ModuleId,
}

/// It owns what threads need for walking, since a thread-local with a destructor would keep the library loaded.
pub struct Unwinder {
    mappings: Mappings,
    walkers: [WalkerSlot; WALKERS],
}

#[derive(Default)]
#[repr(align(64))]
struct WalkerSlot(Mutex<Option<Box<Walker>>>);

impl Default for Unwinder {
    fn default() -> Self {
        Self { mappings: Mappings::default(), walkers: std::array::from_fn(|_| WalkerSlot::default()) }
    }
}

impl Unwinder {
    /// The first frame of a walk, unless no module holds it.
    pub fn frame_of(&self, caller: Caller) -> Option<Frame> {
        let return_address = caller.return_address;
        Some(Frame { return_address, module: self.mappings.containing(return_address.checked_sub(1)?)?.id })
    }

    /// Fills `frames` from the caller outwards, and returns that part. It ends with the first frame of the C library,
    /// or before the first address that no module holds.
    ///
    /// It never waits: a thread that finds its walker taken, as after a `fork` or in a signal handler, moves to another.
    pub fn walk<'a>(&self, caller: Caller, frames: &'a mut [Frame]) -> &'a [Frame] {
        thread_local!(static USUAL_WALKER: Cell<usize> = const { Cell::new(0) });
        for _ in 0..WALKERS {
            let number = USUAL_WALKER.get() % WALKERS;
            if let Some(mut walker) = self.walkers[number].0.try_lock() {
                if walker.is_none() {
                    // Its cache of rules is built on the stack.
                    *walker = on_large_stack(Walker::new);
                }
                let count = walker.as_mut().map_or(0, |walker| walker.walk(self.mappings, caller, frames));
                return &frames[..count];
            }
            USUAL_WALKER.set(number + 1);
        }
        &[]
    }
}

#[derive(Default)]
struct Walker {
    modules: KnownModules,
    rules: Cache,
    page: PageCopy,
}

impl Walker {
    #[cold]
    #[inline(never)]
    fn new() -> Box<Self> {
        Box::default()
    }

    fn walk(&mut self, mappings: Mappings, caller: Caller, frames: &mut [Frame]) -> usize {
        let mut memory = StackMemory::above(caller.stack_pointer, &mut self.page);
        let mut read = |address: u64| memory.word(address as usize).ok_or(());
        let (mut registers, mut return_address) = (registers(caller), caller.return_address);
        let (mut code, mut module, most) = (0..0, ModuleId::EXECUTABLE, frames.len());
        for (count, frame) in frames.iter_mut().enumerate() {
            let Some(address) = FrameAddress::from_return_address(return_address as u64) else { return count };
            let call = return_address - 1;
            if !code.contains(&call) {
                let Some(mapping) = self.modules.enter(mappings, call) else { return count };
                (code, module) = (mapping.range, mapping.id);
            }
            *frame = Frame { return_address, module };
            if module == ModuleId::C_LIBRARY {
                return count + 1;
            }
            // Where a module has no rule for an address, this follows the frame pointer.
            match self.modules.tables.unwind_frame(address, &mut registers, &mut self.rules, &mut read) {
                Ok(Some(next)) => return_address = next as usize,
                Ok(None) | Err(_) => return count + 1,
            }
        }
        most
    }
}

/// The modules that walks have passed through. Some may be gone, so each walk checks those that it enters.
#[derive(Default)]
struct KnownModules {
    list: Vec<Mapping>,
    tables: Tables<&'static [u8]>,
}

impl KnownModules {
    fn enter(&mut self, mappings: Mappings, address: usize) -> Option<Mapping> {
        let known = self.list.iter().find(|known| known.range.contains(&address));
        if let Some(lasting) = known.filter(|known| known.id.never_leaves()) {
            return Some(lasting.clone());
        }
        let mapping = mappings.containing(address)?;
        if known != Some(&mapping) {
            self.add(&mapping);
        }
        Some(mapping)
    }

    #[cold]
    fn add(&mut self, new: &Mapping) {
        let overlaps = |old: &mut Mapping| old.range.start < new.range.end && new.range.start < old.range.end;
        self.list.extract_if(.., overlaps).for_each(|old| self.tables.remove_module(old.range.start as u64));
        self.list.push(new.clone());
        // SAFETY: the tables are read only for an address that `enter` has found in this module during the same walk.
        self.tables.add_module(unsafe { tables::of(new) });
    }
}

#[cfg(not(target_arch = "aarch64"))]
fn registers(caller: Caller) -> Registers {
    Registers::new(caller.return_address as u64, caller.stack_pointer as u64, caller.frame_pointer as u64)
}

#[cfg(target_arch = "aarch64")]
fn registers(caller: Caller) -> Registers {
    // A return address may be signed in its upper bits.
    let mask = framehop::aarch64::PtrAuthMask(u64::MAX >> 16);
    let Caller { return_address, stack_pointer, frame_pointer } = caller;
    Registers::new_with_ptr_auth_mask(mask, return_address as u64, stack_pointer as u64, frame_pointer as u64)
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests;
