//! Slots that never move, so that they can be read without a lock and named by number.

use std::sync::atomic::{AtomicU32, AtomicU64};

use once_cell::sync::OnceCell;

use super::Payload;

const CHUNK_BITS: u32 = 6;
const OFFSET_BITS: u32 = 22;
/// How many low bits of a slot's number the slab uses. It ignores the others.
pub const NUMBER_BITS: u32 = CHUNK_BITS + OFFSET_BITS;

pub struct Slot<P: Payload> {
    /// Odd while an object lives here. It changes before the slot is reused, which tells a reader to start over.
    pub generation: AtomicU32,
    /// The word of a [`super::copies::Copies`].
    pub copies: AtomicU32,
    pub handle: AtomicU64,
    /// For the owner of the map, to change at any time. It starts at 0 with each object.
    pub stamp: AtomicU64,
    pub payload: P,
    _alignment: [P::Alignment; 0],
}

impl<P: Payload> Default for Slot<P> {
    fn default() -> Self {
        let (generation, copies, handle, stamp, payload) = Default::default();
        Self { generation, copies, handle, stamp, payload, _alignment: [] }
    }
}

pub struct Slab<P: Payload>([OnceCell<Box<[Slot<P>]>>; 1 << CHUNK_BITS]);

/// The writer's view of a slab.
#[derive(Default)]
pub struct Vacancies {
    free: Vec<u32>,
    chunks: usize,
    capacity: usize,
    never_used: std::ops::Range<u32>,
}

impl Vacancies {
    #[inline]
    pub fn give_back(&mut self, number: u32) {
        self.free.push(number);
    }
}

impl<P: Payload> Default for Slab<P> {
    fn default() -> Self {
        Self([const { OnceCell::new() }; 1 << CHUNK_BITS])
    }
}

impl<P: Payload> Slab<P> {
    #[inline(always)]
    pub fn get(&self, number: u32) -> Option<&Slot<P>> {
        let chunk = self.0[(number >> OFFSET_BITS) as usize % self.0.len()].get()?;
        chunk.get((number % (1 << OFFSET_BITS)) as usize)
    }

    #[inline]
    pub fn take(&self, vacancies: &mut Vacancies) -> u32 {
        vacancies.free.pop().or_else(|| vacancies.never_used.next()).unwrap_or_else(|| self.grow(vacancies))
    }

    /// Grows by a quarter, which bounds the unused memory.
    #[cold]
    fn grow(&self, vacancies: &mut Vacancies) -> u32 {
        let size = (vacancies.capacity / 4).clamp(32, 1 << OFFSET_BITS);
        self.0[vacancies.chunks].get_or_init(|| (0..size).map(|_| Slot::default()).collect());
        let first = (vacancies.chunks as u32) << OFFSET_BITS;
        vacancies.chunks += 1;
        vacancies.capacity += size;
        vacancies.never_used = first + 1..first + size as u32;
        first
    }

    pub fn slots(&self) -> impl Iterator<Item = &Slot<P>> {
        self.0.iter().map_while(OnceCell::get).flatten()
    }
}
