//! One part of the map, with its own index, slots and lock.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, fence};

use parking_lot::{Mutex, MutexGuard};

use super::copies::Copies;
use super::history::History;
use super::index::{Hash, Index, Place};
use super::slab::{NUMBER_BITS, Slab, Slot, Vacancies};
use super::{Found, Payload};
use crate::model::{ObjectRef, Origin};

pub const SHARDS: usize = 1 << (u32::BITS - NUMBER_BITS);

/// Handles are mostly addresses, and allocators give each thread its own 64 MiB regions. Sharding by region therefore
/// keeps threads that make their own objects off each other's cache lines.
#[inline(always)]
pub fn shard_number(handle: u64) -> usize {
    ((handle >> 26) ^ (handle >> 48)) as usize % SHARDS
}

#[derive(Default)]
pub struct Shard<P: Payload> {
    index: Index,
    slab: Slab<P>,
    writer: WriterLock,
}

/// On cache lines of its own, so that a writer does not slow the readers.
#[derive(Default)]
#[repr(align(128))]
struct WriterLock(Mutex<Writer>);

#[derive(Default)]
pub struct Writer {
    /// How many more entries the index can hold.
    room: usize,
    vacancies: Vacancies,
    pub history: History,
}

/// An object's slot. Another thread may end the object at any time, which `load` and `is_current` notice.
pub struct Entry<'a, P: Payload> {
    slot: &'a Slot<P>,
    /// Of the shard and the slot.
    number: u32,
    generation: u32,
}

impl<'a, P: Payload> Entry<'a, P> {
    #[inline(always)]
    pub fn object(&self) -> ObjectRef {
        ObjectRef(u64::from(self.generation) << 32 | u64::from(self.number))
    }

    /// For a change in place, by the one thread that Vulkan lets change the object.
    #[inline(always)]
    pub fn payload(&self) -> &'a P {
        &self.slot.payload
    }

    #[inline(always)]
    pub fn stamp(&self) -> &'a AtomicU64 {
        &self.slot.stamp
    }

    #[inline(always)]
    pub fn is_current(&self) -> bool {
        self.slot.generation.load(Relaxed) == self.generation
    }

    /// `None` once the object is gone.
    pub fn handle(&self) -> Option<u64> {
        Some(self.slot.handle.load(Acquire)).filter(|_| self.is_current())
    }

    /// Whether the record describes every object that has its handle.
    #[inline(always)]
    pub fn is_sole(&self) -> bool {
        !self.copies().is_ambiguous()
    }

    #[inline(always)]
    pub(super) fn copies(&self) -> Copies {
        Copies(self.slot.copies.load(Acquire))
    }

    /// `None` if the object has ended meanwhile.
    #[inline(always)]
    pub fn load(&self) -> Option<P::Value> {
        let value = self.slot.payload.load();
        fence(Acquire);
        value.filter(|_| self.is_current())
    }

    /// `None` if the object has ended meanwhile.
    #[inline(always)]
    pub fn read(&self) -> Option<Found<P::Value>> {
        let (is_sole, value) = (self.is_sole(), self.load()?);
        Some(if is_sole { Found::Live(self.object(), value) } else { Found::Ambiguous(self.object()) })
    }

    /// For the writer: see [`super::HandleMap::settle`].
    pub(super) fn settle(&self, copies: usize, value: P::Value) {
        if self.copies() == Copies::ambiguous(copies as u32) {
            self.slot.payload.store(value);
            self.slot.copies.store(Copies::alike(copies as u32).0, Release);
        }
    }
}

impl<P: Payload> Shard<P> {
    #[inline(always)]
    pub fn lock(&self) -> MutexGuard<'_, Writer> {
        self.writer.0.lock()
    }

    #[inline(always)]
    pub fn follow(&self, object: ObjectRef) -> Option<Entry<'_, P>> {
        let (number, generation) = (object.slot(), object.generation());
        let slot = self.slab.get(number)?;
        (object != ObjectRef::NONE && slot.generation.load(Acquire) == generation).then_some(Entry {
            slot,
            number,
            generation,
        })
    }

    #[inline(always)]
    fn locate(&self, handle: u64, hash: Hash) -> Result<(Place<'_>, Entry<'_, P>), Place<'_>> {
        self.index.find(hash, |number| {
            let slot = self.slab.get(number)?;
            let generation = slot.generation.load(Acquire);
            (generation % 2 == 1 && slot.handle.load(Relaxed) == handle).then_some(Entry { slot, number, generation })
        })
    }

    /// `None` is certain only under the lock.
    #[inline(always)]
    pub fn find(&self, handle: u64) -> Option<Entry<'_, P>> {
        self.locate(handle, Hash::of(handle)).ok().map(|(_, entry)| entry)
    }

    #[inline(always)]
    pub fn insert(&self, handle: u64, value: P::Value, created: Origin) {
        let (hash, mut writer) = (Hash::of(handle), self.lock());
        if writer.room == 0 {
            writer.room = self.index.grow();
        }
        let place = match self.locate(handle, hash) {
            Ok((_, entry)) => return entry.slot.copies.store(Copies::ambiguous(entry.copies().count() + 1).0, Release),
            Err(place) => place,
        };
        let number = self.slab.take(&mut writer.vacancies) | (shard_number(handle) as u32) << NUMBER_BITS;
        let Some(slot) = self.slab.get(number) else { return };
        // A reader that sees any of the new contents must also see that the old object is gone.
        fence(Release);
        slot.handle.store(handle, Relaxed);
        slot.copies.store(Copies::one(created).0, Relaxed);
        slot.stamp.store(0, Relaxed);
        slot.payload.store(value);
        slot.generation.store(slot.generation.load(Relaxed).wrapping_add(1), Release);
        writer.room -= 1;
        place.fill(hash, number);
    }

    #[inline(always)]
    pub fn remove(&self, handle: u64, destroyed: Origin) -> bool {
        let (hash, mut writer) = (Hash::of(handle), self.lock());
        let Ok((place, entry)) = self.locate(handle, hash) else { return false };
        let (copies, object, Entry { slot, number, generation }) = (entry.copies(), entry.object(), entry);
        if let Some(rest) = copies.one_fewer() {
            slot.copies.store(rest.0, Release);
            return true;
        }
        slot.generation.store(generation.wrapping_add(1), Release);
        slot.payload.clear();
        place.vacate();
        writer.room += 1;
        writer.vacancies.give_back(number);
        writer.history.add_destroyed(handle, object, copies.created(), destroyed);
        true
    }

    pub fn handles(&self) -> impl Iterator<Item = u64> {
        self.slab.slots().filter(|slot| slot.generation.load(Acquire) % 2 == 1).map(|slot| slot.handle.load(Relaxed))
    }
}
