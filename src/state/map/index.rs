//! A hash table from a handle's hash to slot numbers, which can be read while one thread writes.
//!
//! A reader that races with the writer may miss an entry or see a stale one, so it checks what it finds against the
//! slot and repeats a miss under the writer's lock.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, AtomicUsize};

use once_cell::sync::OnceCell;

const FIRST_SIZE: usize = 64;
const SMALL_SIZE: usize = 1 << 14;
const EMPTY: u64 = 0;

/// Stands in for the first table, and is never written.
static NO_TABLE: [AtomicU64; 1] = [AtomicU64::new(EMPTY)];

/// Never zero, so that no entry is [`EMPTY`].
#[derive(Clone, Copy, PartialEq)]
pub struct Hash(u32);

impl Hash {
    #[inline(always)]
    pub fn of(handle: u64) -> Self {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let mixed = handle.wrapping_mul(ODD);
        Self(((mixed ^ (mixed >> 32)).wrapping_mul(ODD) >> 32) as u32 | 1 << 31)
    }

    #[inline(always)]
    fn of_entry(entry: u64) -> Self {
        Self((entry >> 32) as u32)
    }
}

/// Open addressing with linear probing. Outgrown tables are kept, as a reader may still be in one.
pub struct Index {
    current: AtomicUsize,
    tables: [OnceCell<Box<[AtomicU64]>>; 32],
}

impl Default for Index {
    #[inline(never)]
    fn default() -> Self {
        Self { current: AtomicUsize::new(0), tables: Default::default() }
    }
}

/// How many entries a table may hold. A fuller one needs more probes, but misses the caches less and takes less memory.
fn capacity(size: usize) -> usize {
    size / 8 * if size < SMALL_SIZE { 4 } else { 5 }
}

impl Index {
    #[inline(always)]
    fn table(&self) -> &[AtomicU64] {
        self.tables[self.current.load(Acquire) % self.tables.len()].get().map_or(&NO_TABLE, |table| table)
    }

    /// Offers each slot number filed under `hash` until one is accepted. The error is where a new entry would go.
    #[inline(always)]
    pub fn find<T>(&self, hash: Hash, mut accept: impl FnMut(u32) -> Option<T>) -> Result<(Place<'_>, T), Place<'_>> {
        let mut place = Place::home(self.table(), hash);
        loop {
            let entry = place.word().load(Acquire);
            if Hash::of_entry(entry) == hash
                && let Some(found) = accept(entry as u32)
            {
                return Ok((place, found));
            }
            if entry == EMPTY {
                return Err(place);
            }
            place = place.next();
        }
    }

    /// For the writer, once the table is at its capacity. Returns how many more entries it can now hold.
    #[cold]
    pub fn grow(&self) -> usize {
        let old = self.table();
        let next = if self.tables[0].get().is_none() { 0 } else { self.current.load(Relaxed) + 1 };
        let new = self.tables[next].get_or_init(|| (0..FIRST_SIZE << next).map(|_| AtomicU64::new(EMPTY)).collect());
        for entry in old.iter().map(|entry| entry.load(Relaxed)).filter(|&entry| entry != EMPTY) {
            let mut place = Place::home(new, Hash::of_entry(entry));
            while place.word().load(Relaxed) != EMPTY {
                place = place.next();
            }
            place.word().store(entry, Release);
        }
        self.current.store(next, Release);
        capacity(new.len()) - capacity(old.len())
    }
}

/// A position in a table. Only the writer changes it, and only under the lock that it was found under.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    table: &'a [AtomicU64],
    position: usize,
}

impl<'a> Place<'a> {
    #[inline(always)]
    fn home(table: &'a [AtomicU64], hash: Hash) -> Self {
        Self { table, position: hash.0 as usize & (table.len() - 1) }
    }

    #[inline(always)]
    fn next(self) -> Self {
        Self { position: (self.position + 1) & (self.table.len() - 1), ..self }
    }

    #[inline(always)]
    fn word(self) -> &'a AtomicU64 {
        &self.table[self.position]
    }

    fn steps_from(self, earlier: Self) -> usize {
        self.position.wrapping_sub(earlier.position) & (self.table.len() - 1)
    }

    #[inline(always)]
    pub fn fill(self, hash: Hash, slot: u32) {
        self.word().store(u64::from(hash.0) << 32 | u64::from(slot), Release);
    }

    /// Later entries move up, so no tombstones gather.
    #[inline(always)]
    pub fn vacate(self) {
        if self.next().word().load(Relaxed) == EMPTY {
            self.word().store(EMPTY, Release);
        } else {
            close_up(self.table, self.position);
        }
    }
}

#[inline(never)]
fn close_up(table: &[AtomicU64], position: usize) {
    let mut gap = Place { table, position };
    let mut place = gap;
    loop {
        place = place.next();
        let entry = place.word().load(Relaxed);
        if entry == EMPTY {
            return gap.word().store(EMPTY, Release);
        }
        if place.steps_from(Place::home(table, Hash::of_entry(entry))) >= place.steps_from(gap) {
            gap.word().store(entry, Release);
            gap = place;
        }
    }
}
