//! The ways in which a slot holds its object.

use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use bytemuck::Pod;
use parking_lot::{MappedRwLockReadGuard, Mutex, RwLock, RwLockReadGuard};

/// Writes are made by one thread at a time. A read may race with them: the map then throws its result away.
pub trait Payload: Default {
    type Value;
    /// A type whose alignment the slots take.
    type Alignment;

    fn store(&self, value: Self::Value);
    fn load(&self) -> Option<Self::Value>;
    fn clear(&self);
}

/// Plain data, held as `WORDS` atomic words and copied out. Reading it writes to no shared memory.
pub struct Plain<T, const WORDS: usize, A>([AtomicU64; WORDS], PhantomData<(T, A)>);

/// For slots that fill whole cache lines.
#[repr(align(64))]
pub struct CacheLine;

/// A [`Plain`] of the right size for a type.
macro_rules! plain {
    ($type:ty) => { plain!($type, ()) };
    ($type:ty, $alignment:ty) => { $crate::state::map::Plain<$type, { size_of::<$type>() / 8 }, $alignment> };
}
pub(crate) use plain;

impl<T, const WORDS: usize, A> Default for Plain<T, WORDS, A> {
    fn default() -> Self {
        const { assert!(size_of::<T>() == WORDS * 8) };
        Self([const { AtomicU64::new(0) }; WORDS], PhantomData)
    }
}

impl<T, const WORDS: usize, A> Plain<T, WORDS, A> {
    /// The member at `offset`, which lies within one word.
    #[inline(always)]
    pub fn member<M: Pod>(&self, offset: usize) -> M {
        bytemuck::pod_read_unaligned(&self.0[offset / 8].load(Relaxed).to_ne_bytes()[offset % 8..][..size_of::<M>()])
    }

    #[inline(always)]
    pub fn set_member<M: Pod>(&self, offset: usize, value: M) {
        let mut bytes = if size_of::<M>() == 8 { [0; 8] } else { self.0[offset / 8].load(Relaxed).to_ne_bytes() };
        bytes[offset % 8..][..size_of::<M>()].copy_from_slice(bytemuck::bytes_of(&value));
        self.0[offset / 8].store(u64::from_ne_bytes(bytes), Relaxed);
    }
}

impl<T: Pod, const WORDS: usize, A> Payload for Plain<T, WORDS, A> {
    type Value = T;
    type Alignment = A;

    #[inline(always)]
    fn store(&self, value: T) {
        let (words, _) = bytemuck::bytes_of(&value).as_chunks();
        self.0.iter().zip(words).for_each(|(slot, &word)| slot.store(u64::from_ne_bytes(word), Relaxed));
    }

    #[inline(always)]
    fn load(&self) -> Option<T> {
        Some(bytemuck::cast(std::array::from_fn::<u64, WORDS, _>(|index| self.0[index].load(Relaxed))))
    }

    fn clear(&self) {}
}

/// Anything else, behind a count of references.
pub struct Counted<T>(RwLock<Option<Arc<T>>>);

impl<T> Default for Counted<T> {
    fn default() -> Self {
        Self(RwLock::new(None))
    }
}

impl<T> Payload for Counted<T> {
    type Value = Arc<T>;
    type Alignment = ();

    fn store(&self, value: Arc<T>) {
        *self.0.write() = Some(value);
    }

    /// Never waits: the slot is written only while its object is being made or destroyed.
    #[inline]
    fn load(&self) -> Option<Arc<T>> {
        self.0.try_read_recursive()?.clone()
    }

    fn clear(&self) {
        *self.0.write() = None;
    }
}

impl<T> Counted<T> {
    /// Borrows the object without counting a reference. Like `load`, it never waits.
    #[inline]
    pub(super) fn peek(&self) -> Option<MappedRwLockReadGuard<'_, T>> {
        RwLockReadGuard::try_map(self.0.try_read_recursive()?, |object| object.as_deref()).ok()
    }
}

/// Something that changes, and that Vulkan lets one thread use at a time. Its lock is therefore not contended.
#[derive(Default)]
pub struct Exclusive<T>(pub(super) Mutex<T>);

/// The value goes in only; `None` stands for the default.
impl<T: Default> Payload for Exclusive<T> {
    type Value = Option<T>;
    type Alignment = ();

    fn store(&self, value: Option<T>) {
        if let Some(value) = value {
            *self.0.lock() = value;
        }
    }

    fn load(&self) -> Option<Option<T>> {
        Some(None)
    }

    fn clear(&self) {
        *self.0.lock() = T::default();
    }
}
