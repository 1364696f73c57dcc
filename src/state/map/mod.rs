//! The concurrent map from handles to records.
//!
//! Finding a live object takes no lock and writes nothing. Creating or destroying one takes the lock of one shard.

mod copies;
mod history;
mod index;
mod payload;
mod shard;
mod slab;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicU64;

use once_cell::race::OnceBox;
use parking_lot::{MappedRwLockReadGuard, MutexGuard};

use crate::model::{Identity, Notes, ObjectRef, Origin};
pub(crate) use payload::plain;
pub use payload::{CacheLine, Counted, Exclusive, Payload, Plain};
pub use shard::Entry;
use shard::{SHARDS, Shard, Writer, shard_number};
use slab::NUMBER_BITS;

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

impl<P: Payload> HandleMap<P> {
    #[inline(always)]
    fn shard(&self, handle: u64) -> Option<&Shard<P>> {
        self.shards[shard_number(handle)].get()
    }

    /// A handle's entry, which stays current for as long as the lock is kept.
    #[cold]
    #[inline(never)]
    fn locked_entry(&self, handle: u64) -> Option<(MutexGuard<'_, Writer>, Entry<'_, P>)> {
        let shard = self.shard(handle)?;
        let writer = shard.lock();
        Some((writer, shard.find(handle)?))
    }

    #[cold]
    #[inline(never)]
    fn get_locked(&self, handle: u64) -> Found<P::Value> {
        self.locked_entry(handle).and_then(|(_writer, entry)| entry.read()).unwrap_or(Found::Missing)
    }

    #[inline]
    fn entry(&self, handle: u64) -> Option<Entry<'_, P>> {
        let shard = self.shard(handle).filter(|_| handle != 0)?;
        shard.find(handle).or_else(|| Some(self.locked_entry(handle)?.1))
    }

    /// The entry of a handle that stands for one object.
    #[inline]
    pub fn sole_entry(&self, handle: u64) -> Option<Entry<'_, P>> {
        self.entry(handle).filter(Entry::is_sole)
    }

    /// A function of its own, whose result fits in a register.
    #[inline(never)]
    fn sole_payload(&self, handle: u64) -> Option<&P> {
        match self.try_entry(handle) {
            Some(entry) => Some(entry.payload()),
            None => self.sole_payload_after_a_miss(handle),
        }
    }

    #[cold]
    #[inline(never)]
    fn sole_payload_after_a_miss(&self, handle: u64) -> Option<&P> {
        self.sole_entry(handle).map(|entry| entry.payload())
    }

    /// Like `sole_entry`, but it may miss while another thread writes.
    #[inline(always)]
    pub fn try_entry(&self, handle: u64) -> Option<Entry<'_, P>> {
        self.shard(handle)?.find(handle).filter(Entry::is_sole)
    }

    #[inline(always)]
    fn shard_of(&self, object: ObjectRef) -> Option<&Shard<P>> {
        self.shards[(object.slot() >> NUMBER_BITS) as usize].get()
    }

    #[inline(always)]
    pub fn entry_of(&self, object: ObjectRef) -> Option<Entry<'_, P>> {
        self.shard_of(object)?.follow(object)
    }

    #[inline]
    pub fn get(&self, handle: u64) -> Found<P::Value> {
        let Some(shard) = self.shard(handle).filter(|_| handle != 0) else { return Found::Missing };
        shard.find(handle).and_then(|entry| entry.read()).unwrap_or_else(|| self.get_locked(handle))
    }

    /// Like `get` for a handle that stands for one object, but it may miss while another thread writes.
    #[inline(always)]
    pub fn try_get(&self, handle: u64) -> Option<(ObjectRef, P::Value)> {
        let entry = self.try_entry(handle)?;
        Some((entry.object(), entry.load()?))
    }

    #[inline]
    pub fn object_ref(&self, handle: u64) -> ObjectRef {
        self.entry(handle).map_or(ObjectRef::NONE, |entry| entry.object())
    }

    #[inline(always)]
    pub fn stamp(&self, object: ObjectRef) -> Option<&AtomicU64> {
        self.entry_of(object).map(|entry| entry.stamp())
    }

    #[inline(always)]
    pub fn is_live(&self, object: ObjectRef) -> bool {
        self.entry_of(object).is_some()
    }

    #[inline(always)]
    pub fn follow(&self, object: ObjectRef) -> Found<P::Value> {
        let Some(entry) = self.entry_of(object) else { return Found::Missing };
        match entry.read() {
            Some(found) => found,
            None if entry.is_current() => Found::Ambiguous(object),
            None => Found::Missing,
        }
    }

    pub fn insert(&self, handle: u64, value: P::Value) {
        self.insert_at(handle, value, Origin::UNKNOWN);
    }

    /// A handle that is already there becomes ambiguous, and stays until it has been removed as often as inserted.
    #[inline(never)]
    pub fn insert_at(&self, handle: u64, value: P::Value, created: Origin) {
        self.shards[shard_number(handle)].get_or_init(Box::default).insert(handle, value, created);
    }

    pub fn remove(&self, handle: u64) -> bool {
        self.remove_at(handle, Origin::UNKNOWN)
    }

    /// Removes one object with this handle. Of two threads that race for the last one, exactly one gets `true`.
    #[inline(never)]
    pub fn remove_at(&self, handle: u64, destroyed: Origin) -> bool {
        self.shard(handle).is_some_and(|shard| shard.remove(handle, destroyed))
    }

    /// States that `value` describes all the objects with this handle, provided that there are `copies` of them.
    pub fn settle(&self, handle: u64, copies: usize, value: P::Value) {
        if let Some((_writer, entry)) = self.locked_entry(handle) {
            entry.settle(copies, value);
        }
    }

    pub fn handle_of(&self, object: ObjectRef) -> Option<u64> {
        self.entry_of(object)?.handle()
    }

    /// Every live handle, in no set order.
    pub fn handles(&self) -> Vec<u64> {
        self.shards.iter().filter_map(OnceBox::get).flat_map(Shard::handles).collect()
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
    /// `None` for an object that is neither live nor remembered.
    fn identify(&self, object: ObjectRef) -> Option<Identity>;
    /// Does nothing unless the object is live.
    fn annotate(&self, handle: u64, change: &mut dyn FnMut(&mut Notes));
}

impl<P: Payload> AnyMap for HandleMap<P> {
    fn contains(&self, handle: u64) -> bool {
        self.locked_entry(handle).is_some()
    }

    fn notes(&self, handle: u64) -> Option<Notes> {
        match self.locked_entry(handle) {
            Some((writer, entry)) => {
                Some(Notes { created: entry.copies().created(), ..writer.history.of_live(handle) })
            }
            None => self.shard(handle)?.lock().history.of_destroyed(handle),
        }
    }

    fn identify(&self, object: ObjectRef) -> Option<Identity> {
        if let Some(handle) = self.handle_of(object) {
            return Some(Identity { handle, notes: self.notes(handle)?, is_superseded: false });
        }
        let gone = self.shard_of(object)?.lock().history.identify(object)?;
        Some(Identity { is_superseded: gone.is_superseded || self.contains(gone.handle), ..gone })
    }

    fn annotate(&self, handle: u64, change: &mut dyn FnMut(&mut Notes)) {
        if let Some((mut writer, _)) = self.locked_entry(handle) {
            change(writer.history.of_live_mut(handle));
        }
    }
}
