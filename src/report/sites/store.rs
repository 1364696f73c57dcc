//! Keeps each stack once, under a small number. It takes no lock, and a stack that it has costs no write.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use once_cell::race::OnceBox;
use rustc_hash::FxBuildHasher;

use crate::model::Origin;
use crate::system::Frame;

const PAGES: usize = 512;
const PAGE_SLOTS: usize = 256;
const SLOTS: usize = PAGES * PAGE_SLOTS;
/// Programs have few call sites but countless stacks, which must leave room for the former.
const MOST_WHOLE_STACKS: usize = SLOTS / 2;
const MOST_PROBES: usize = 64;

pub struct Stack {
    pub frames: Box<[Frame]>,
    pub is_whole: bool,
}

/// A hash table that neither moves nor removes an entry, so a slot's number names its stack.
pub struct StackStore {
    pages: Box<[OnceBox<[OnceBox<Stack>; PAGE_SLOTS]>]>,
    whole_stacks: AtomicUsize,
}

impl Default for StackStore {
    fn default() -> Self {
        Self { pages: (0..PAGES).map(|_| OnceBox::new()).collect(), whole_stacks: AtomicUsize::new(0) }
    }
}

impl StackStore {
    /// `frame` is asked for only if the address is new.
    #[inline]
    pub fn add_return_address(&self, address: usize, frame: impl Fn() -> Option<Frame>) -> Origin {
        let is_same = |known: &Stack| !known.is_whole && known.frames[0].return_address == address;
        let make = || Some(Stack { frames: Box::new([frame()?]), is_whole: false });
        self.add(FxBuildHasher.hash_one(address), is_same, make).unwrap_or(Origin::UNKNOWN)
    }

    /// `None` if it is empty, or new and there is no room.
    pub fn add_stack(&self, frames: &[Frame]) -> Option<Origin> {
        let make = || {
            let has_room = !frames.is_empty() && self.whole_stacks.load(Relaxed) < MOST_WHOLE_STACKS;
            has_room.then(|| {
                self.whole_stacks.fetch_add(1, Relaxed);
                Stack { frames: frames.into(), is_whole: true }
            })
        };
        self.add(FxBuildHasher.hash_one(frames), |known| known.is_whole && *known.frames == *frames, make)
    }

    pub fn get(&self, origin: Origin) -> Option<&Stack> {
        self.slot((origin.0 as usize).checked_sub(1)?)
    }

    #[inline]
    fn slot(&self, number: usize) -> Option<&Stack> {
        self.pages.get(number / PAGE_SLOTS)?.get()?[number % PAGE_SLOTS].get()
    }

    #[inline]
    fn add(&self, hash: u64, is_same: impl Fn(&Stack) -> bool, make: impl Fn() -> Option<Stack>) -> Option<Origin> {
        for probe in 0..MOST_PROBES {
            let number = (hash as usize).wrapping_add(probe) % SLOTS;
            if is_same(self.slot(number).or_else(|| self.fill(number, &make))?) {
                return Some(Origin(number as u32 + 1));
            }
        }
        None
    }

    /// Returns what the slot then holds, which is another thread's stack if that came first.
    #[cold]
    fn fill(&self, number: usize, make: &dyn Fn() -> Option<Stack>) -> Option<&Stack> {
        let stack = make()?;
        let page = self.pages[number / PAGE_SLOTS].get_or_init(|| Box::new([const { OnceBox::new() }; PAGE_SLOTS]));
        Some(page[number % PAGE_SLOTS].get_or_init(|| Box::new(stack)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame(return_address: usize) -> Frame {
        Frame { return_address, ..Frame::default() }
    }

    #[test]
    fn threads_get_one_number_for_one_stack() {
        let store = StackStore::default();
        let add_all = || Vec::from_iter((0..5000).map(|outer| store.add_stack(&[frame(1), frame(outer)]).unwrap()));
        let [first, second] = std::thread::scope(|scope| [(); 2].map(|()| scope.spawn(add_all)).map(|t| t.join()));
        let origins = first.unwrap();
        assert_eq!(origins, second.unwrap());
        for (outer, origin) in origins.into_iter().enumerate() {
            assert_eq!(*store.get(origin).unwrap().frames, [frame(1), frame(outer)]);
        }
        assert!(store.get(Origin::UNKNOWN).is_none());
    }

    #[test]
    fn a_full_store_still_knows_its_stacks_and_takes_return_addresses() {
        let store = StackStore::default();
        let add = |outer: usize| store.add_stack(&[frame(1), frame(outer * 5)]);
        let first = add(0);
        assert_eq!((0..SLOTS).filter_map(add).count(), MOST_WHOLE_STACKS);
        assert_eq!(add(0), first);
        for address in 1..1000 {
            let origin = store.add_return_address(address, || Some(frame(address)));
            assert_eq!(*store.get(origin).unwrap().frames, [frame(address)]);
            assert_eq!(store.add_return_address(address, || None), origin);
        }
    }
}
