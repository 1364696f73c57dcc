//! The concurrent map from handles to records.
//!
//! Finding a live object takes no lock and writes nothing. Creating or destroying one takes the lock of one shard.

mod history;
mod index;
mod payload;
mod slab;
#[cfg(test)]
mod tests;

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, fence};

use once_cell::race::OnceBox;
use parking_lot::{MappedRwLockReadGuard, Mutex, MutexGuard};

use crate::model::{Notes, ObjectRef};
use history::History;
use index::{Hash, Index};
pub(crate) use payload::plain;
pub use payload::{CacheLine, Counted, Exclusive, Payload, Plain};
use slab::{NUMBER_BITS, Slab, Slot, Vacancies};

const SHARDS: usize = 1 << (u32::BITS - NUMBER_BITS);
/// Set in a slot's count of copies once its handle has stood for more than one object.
const AMBIGUOUS: u32 = 1 << 31;

#[derive(Debug, PartialEq)]
pub enum Found<T> {
    Live(ObjectRef, T),
    /// The driver gave this handle to several objects, so no record describes it.
    Ambiguous(ObjectRef),
    Missing,
}

impl<T> Found<T> {
    #[inline]
    pub fn live(self) -> Option<T> {
        if let Self::Live(_, value) = self { Some(value) } else { None }
    }

    pub fn live_ref(&self) -> Option<ObjectRef> {
        if let Self::Live(object, _) = self { Some(*object) } else { None }
    }

    #[inline]
    pub fn object_ref(&self) -> ObjectRef {
        match self {
            Self::Live(object, _) | Self::Ambiguous(object) => *object,
            Self::Missing => ObjectRef::NONE,
        }
    }
}

#[derive(Default)]
pub struct HandleMap<P: Payload> {
    shards: [OnceBox<Shard<P>>; SHARDS],
}

#[derive(Default)]
struct Shard<P: Payload> {
    index: Index,
    slab: Slab<P>,
    writer: WriterLock,
}

/// On cache lines of its own, so that a writer does not slow the readers.
#[derive(Default)]
#[repr(align(128))]
struct WriterLock(Mutex<Writer>);

#[derive(Default)]
struct Writer {
    len: usize,
    vacancies: Vacancies,
    history: History,
}

/// Handles are mostly addresses, and allocators give each thread its own 64 MiB regions. Sharding by region therefore
/// keeps threads that make their own objects off each other's cache lines.
#[inline]
fn shard_number(handle: u64) -> usize {
    ((handle >> 26) ^ (handle >> 48)) as usize % SHARDS
}

#[inline]
fn object_ref(handle: u64, number: u32, generation: u32) -> ObjectRef {
    ObjectRef(u64::from(generation) << 32 | (shard_number(handle) as u64) << NUMBER_BITS | u64::from(number))
}

impl<P: Payload> Shard<P> {
    #[inline(always)]
    fn slot(&self, object: ObjectRef) -> Option<&Slot<P>> {
        let slot = self.slab.get(object.0 as u32)?;
        (object != ObjectRef::NONE && slot.generation.load(Acquire) == (object.0 >> 32) as u32).then_some(slot)
    }

    /// Certain only under the writer's lock.
    #[inline(always)]
    fn slot_of(&self, handle: u64, hash: Hash) -> Option<(u32, &Slot<P>)> {
        self.index.find(hash, |number| {
            self.slab.get(number).filter(|slot| slot.handle.load(Relaxed) == handle).map(|slot| (number, slot))
        })
    }

    /// `None` is certain only under the writer's lock.
    #[inline(always)]
    fn read<T>(&self, handle: u64, load: impl Fn(&P) -> Option<T>) -> Option<Found<T>> {
        let (number, slot) = self.slot_of(handle, Hash::of(handle))?;
        let generation = slot.generation.load(Acquire);
        let still_ours = slot.handle.load(Relaxed) == handle;
        let ambiguous = slot.copies.load(Acquire) & AMBIGUOUS != 0;
        let value = load(&slot.payload)?;
        fence(Acquire);
        if !still_ours || generation % 2 == 0 || slot.generation.load(Relaxed) != generation {
            return None;
        }
        let object = object_ref(handle, number, generation);
        Some(if ambiguous { Found::Ambiguous(object) } else { Found::Live(object, value) })
    }

    #[cold]
    fn slot_of_locked(&self, handle: u64, hash: Hash) -> Option<(u32, &Slot<P>)> {
        let _writer = self.writer.0.lock();
        self.slot_of(handle, hash)
    }

    #[cold]
    #[inline(never)]
    fn read_locked<T>(&self, handle: u64, load: impl Fn(&P) -> Option<T>) -> Found<T> {
        let _writer = self.writer.0.lock();
        self.read(handle, load).unwrap_or(Found::Missing)
    }

    #[inline(always)]
    fn remove(&self, writer: &mut Writer, handle: u64, number: u32, slot: &Slot<P>) {
        let copies = slot.copies.load(Relaxed);
        if copies & !AMBIGUOUS > 1 {
            return slot.copies.store(copies - 1, Release);
        }
        slot.generation.store(slot.generation.load(Relaxed).wrapping_add(1), Release);
        slot.payload.clear();
        self.index.remove(Hash::of(handle), number);
        writer.len -= 1;
        writer.vacancies.give_back(number);
        writer.history.bury(handle);
    }
}

impl<P: Payload> HandleMap<P> {
    #[inline]
    fn shard(&self, handle: u64) -> Option<&Shard<P>> {
        self.shards[shard_number(handle)].get()
    }

    #[inline(always)]
    fn shard_of(&self, object: ObjectRef) -> Option<&Shard<P>> {
        self.shards[(object.0 as u32 >> NUMBER_BITS) as usize].get()
    }

    #[inline(always)]
    fn slot(&self, object: ObjectRef) -> Option<&Slot<P>> {
        self.shard_of(object)?.slot(object)
    }

    /// Runs `action` on a handle's slot under the writer's lock.
    #[inline]
    fn with_slot<T>(&self, handle: u64, action: impl FnOnce(&mut Writer, &Slot<P>) -> T) -> Option<T> {
        let shard = self.shard(handle)?;
        let mut writer = shard.writer.0.lock();
        Some(action(&mut writer, shard.slot_of(handle, Hash::of(handle))?.1))
    }

    #[inline]
    pub fn get(&self, handle: u64) -> Found<P::Value> {
        self.get_part(handle, P::load)
    }

    /// Like `get`, with only what `load` reads of the record.
    #[inline(always)]
    pub fn get_part<T>(&self, handle: u64, load: impl Fn(&P) -> Option<T> + Copy) -> Found<T> {
        match self.shard(handle) {
            Some(shard) if handle != 0 => match shard.read(handle, load) {
                Some(found) => found,
                None => shard.read_locked(handle, load),
            },
            _ => Found::Missing,
        }
    }

    /// Like `get` for a handle that stands for one object, but it may miss while another thread writes.
    #[inline(always)]
    pub fn try_get(&self, handle: u64) -> Option<(ObjectRef, P::Value)> {
        match self.shard(handle)?.read(handle, P::load)? {
            Found::Live(object, value) => Some((object, value)),
            _ => None,
        }
    }

    /// For a change in place, by the one thread that Vulkan lets change the object.
    #[inline(always)]
    pub fn payload(&self, object: ObjectRef) -> Option<&P> {
        self.slot(object).map(|slot| &slot.payload)
    }

    /// A live object's slot, without its record being read.
    #[inline]
    fn find_slot(&self, handle: u64) -> Option<(u32, &Slot<P>)> {
        let (shard, hash) = (self.shard(handle).filter(|_| handle != 0)?, Hash::of(handle));
        shard.slot_of(handle, hash).or_else(|| shard.slot_of_locked(handle, hash))
    }

    #[inline]
    fn sole_payload(&self, handle: u64) -> Option<&P> {
        self.find_slot(handle)
            .filter(|(_, slot)| slot.copies.load(Acquire) & AMBIGUOUS == 0)
            .map(|(_, slot)| &slot.payload)
    }

    #[inline]
    pub fn object_ref(&self, handle: u64) -> ObjectRef {
        let live = self
            .find_slot(handle)
            .map(|(number, slot)| (number, slot.generation.load(Acquire)))
            .filter(|live| live.1 % 2 == 1);
        live.map_or(ObjectRef::NONE, |(number, generation)| object_ref(handle, number, generation))
    }

    #[inline(always)]
    pub fn stamp(&self, object: ObjectRef) -> Option<&AtomicU64> {
        self.slot(object).map(|slot| &slot.stamp)
    }

    #[inline(always)]
    pub fn is_live(&self, object: ObjectRef) -> bool {
        self.slot(object).is_some()
    }

    #[inline(always)]
    pub fn follow(&self, object: ObjectRef) -> Found<P::Value> {
        let Some(slot) = self.slot(object) else { return Found::Missing };
        let ambiguous = slot.copies.load(Acquire) & AMBIGUOUS != 0;
        let value = slot.payload.load();
        fence(Acquire);
        match value {
            _ if slot.generation.load(Relaxed) != (object.0 >> 32) as u32 => Found::Missing,
            Some(value) if !ambiguous => Found::Live(object, value),
            _ => Found::Ambiguous(object),
        }
    }

    /// A handle that is already there becomes ambiguous, and stays until it has been removed as often as inserted.
    #[inline]
    pub fn insert(&self, handle: u64, value: P::Value) {
        let shard = self.shards[shard_number(handle)].get_or_init(Box::default);
        let hash = Hash::of(handle);
        let mut writer = shard.writer.0.lock();
        if let Some((_, slot)) = shard.slot_of(handle, hash) {
            return slot.copies.store(slot.copies.load(Relaxed).saturating_add(1) | AMBIGUOUS, Release);
        }
        let number = shard.slab.take(&mut writer.vacancies);
        let Some(slot) = shard.slab.get(number) else { return };
        // A reader that sees any of the new contents must also see that the old object is gone.
        fence(Release);
        slot.handle.store(handle, Relaxed);
        slot.copies.store(1, Relaxed);
        slot.stamp.store(0, Relaxed);
        slot.payload.store(value);
        slot.generation.store(slot.generation.load(Relaxed).wrapping_add(1), Release);
        writer.len += 1;
        shard.index.insert(hash, number, writer.len);
    }

    /// Removes one object with this handle. Of two threads that race for the last one, exactly one gets `true`.
    #[inline]
    pub fn remove(&self, handle: u64) -> bool {
        let Some(shard) = self.shard(handle) else { return false };
        let mut writer = shard.writer.0.lock();
        let found = shard.slot_of(handle, Hash::of(handle));
        found.map(|(number, slot)| shard.remove(&mut writer, handle, number, slot)).is_some()
    }

    /// The same for an object that has been looked up already.
    #[inline(always)]
    pub fn remove_found(&self, object: ObjectRef) -> bool {
        let Some(shard) = self.shard_of(object) else { return false };
        let (mut writer, number) = (shard.writer.0.lock(), object.0 as u32 % (1 << NUMBER_BITS));
        let Some(slot) = shard.slot(object) else { return false };
        shard.remove(&mut writer, slot.handle.load(Relaxed), number, slot);
        true
    }

    /// States that `value` describes all the objects with this handle, provided that there are `copies` of them.
    pub fn settle(&self, handle: u64, copies: usize, value: P::Value) {
        self.with_slot(handle, |_, slot| {
            if slot.copies.load(Relaxed) as usize == copies | AMBIGUOUS as usize {
                slot.payload.store(value);
                slot.copies.store(copies as u32, Release);
            }
        });
    }

    /// Every live handle, in no set order.
    pub fn handles(&self) -> Vec<u64> {
        let slots = self.shards.iter().filter_map(OnceBox::get).flat_map(|shard| shard.slab.slots());
        slots.filter(|slot| slot.generation.load(Acquire) % 2 == 1).map(|slot| slot.handle.load(Relaxed)).collect()
    }
}

impl<T> HandleMap<Counted<T>> {
    /// The record of a handle that stands for one object.
    #[inline]
    pub fn peek(&self, handle: u64) -> Option<MappedRwLockReadGuard<'_, T>> {
        self.sole_payload(handle)?.peek()
    }
}

impl<T: Default> HandleMap<Exclusive<T>> {
    /// The record of a handle that stands for one object.
    #[inline]
    pub fn lock(&self, handle: u64) -> Option<MutexGuard<'_, T>> {
        Some(self.sole_payload(handle)?.0.lock())
    }
}

/// What can be done with a map without knowing what it holds.
pub trait AnyMap {
    fn contains(&self, handle: u64) -> bool;
    /// The notes on a live object, or else on the last one with its handle if that is remembered.
    fn notes(&self, handle: u64) -> Option<Notes>;
    /// Does nothing unless the object is live.
    fn annotate(&self, handle: u64, change: &mut dyn FnMut(&mut Notes));
}

impl<P: Payload> AnyMap for HandleMap<P> {
    fn contains(&self, handle: u64) -> bool {
        self.with_slot(handle, |_, _| ()).is_some()
    }

    fn notes(&self, handle: u64) -> Option<Notes> {
        self.with_slot(handle, |writer, _| writer.history.of_live(handle).cloned().unwrap_or_default())
            .or_else(|| self.shard(handle)?.writer.0.lock().history.of_destroyed(handle))
    }

    fn annotate(&self, handle: u64, change: &mut dyn FnMut(&mut Notes)) {
        self.with_slot(handle, |writer, _| change(writer.history.of_live_mut(handle)));
    }
}
