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

/// Never zero, so that no entry is [`EMPTY`].
#[derive(Clone, Copy, PartialEq)]
pub struct Hash(u32);

impl Hash {
    #[inline]
    pub fn of(handle: u64) -> Self {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let mixed = handle.wrapping_mul(ODD);
        Self(((mixed ^ (mixed >> 32)).wrapping_mul(ODD) >> 32) as u32 | 1 << 31)
    }

    fn entry(self, slot: u32) -> u64 {
        u64::from(self.0) << 32 | u64::from(slot)
    }
}

/// Open addressing with linear probing. Outgrown tables are kept, as a reader may still be in one.
pub struct Index {
    current: AtomicUsize,
    tables: [OnceCell<Box<[AtomicU64]>>; 25],
}

impl Default for Index {
    #[inline(never)]
    fn default() -> Self {
        Self { current: AtomicUsize::new(0), tables: Default::default() }
    }
}

fn home(entry: u64) -> usize {
    (entry >> 32) as usize
}

impl Index {
    #[inline(always)]
    fn table(&self) -> &[AtomicU64] {
        self.tables.get(self.current.load(Acquire)).and_then(OnceCell::get).map_or(&[], |table| table)
    }

    /// Offers each slot number filed under `hash` until one is accepted.
    #[inline(always)]
    pub fn find<T>(&self, hash: Hash, mut accept: impl FnMut(u32) -> Option<T>) -> Option<T> {
        let table = self.table();
        for step in 0..table.len() {
            let entry = table[(hash.0 as usize).wrapping_add(step) & (table.len() - 1)].load(Acquire);
            if entry == EMPTY {
                break;
            }
            if home(entry) == hash.0 as usize
                && let Some(found) = accept(entry as u32)
            {
                return Some(found);
            }
        }
        None
    }

    /// For the writer. `len` counts the new entry.
    #[inline(always)]
    pub fn insert(&self, hash: Hash, slot: u32, len: usize) {
        let mut table = self.table();
        // A small table is kept sparse: that costs little memory, and spares most look-ups a second probe.
        if len > table.len() / 8 * if table.len() < SMALL_SIZE { 2 } else { 5 } {
            table = self.grow();
        }
        place(table, hash.entry(slot));
    }

    #[cold]
    fn grow(&self) -> &[AtomicU64] {
        let old = self.table();
        let next = if old.is_empty() { 0 } else { self.current.load(Relaxed) + 1 };
        let new = self.tables[next].get_or_init(|| (0..FIRST_SIZE << next).map(|_| AtomicU64::new(EMPTY)).collect());
        old.iter().map(|entry| entry.load(Relaxed)).filter(|&entry| entry != EMPTY).for_each(|entry| place(new, entry));
        self.current.store(next, Release);
        new
    }

    /// For the writer; the entry must be there. Later entries move up, so no tombstones gather.
    #[inline(always)]
    pub fn remove(&self, hash: Hash, slot: u32) {
        let table = self.table();
        let mask = table.len() - 1;
        let mut gap = hash.0 as usize & mask;
        while table[gap].load(Relaxed) != hash.entry(slot) {
            gap = (gap + 1) & mask;
        }
        let mut position = gap;
        loop {
            position = (position + 1) & mask;
            let entry = table[position].load(Relaxed);
            if entry == EMPTY {
                return table[gap].store(EMPTY, Release);
            }
            if position.wrapping_sub(home(entry)) & mask >= position.wrapping_sub(gap) & mask {
                table[gap].store(entry, Release);
                gap = position;
            }
        }
    }
}

#[inline]
fn place(table: &[AtomicU64], entry: u64) {
    let mask = table.len() - 1;
    let mut position = home(entry) & mask;
    while table[position].load(Relaxed) != EMPTY {
        position = (position + 1) & mask;
    }
    table[position].store(entry, Release);
}
