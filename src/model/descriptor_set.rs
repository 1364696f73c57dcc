//! What a set's image descriptors hold.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use bytemuck::{Pod, Zeroable};
use once_cell::race::OnceBox;
use parking_lot::{MappedMutexGuard, Mutex, MutexGuard};
use smallvec::SmallVec;

use super::{
    ArrayScan, Element, ImageUse, LayoutBinding, ObjectRef, Place, SamplerTraits, SetLayout, UsedView, ViewFacts,
};
use crate::registry::Layout;

/// All zero until it is written.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Descriptor {
    pub view: ObjectRef,
    /// 0 unless it holds a view that is judged.
    pub view_handle: u64,
    pub sampler: ObjectRef,
    pub sampler_traits: SamplerTraits,
    /// As it was written; unknown where that is invalid, or there is no view.
    pub layout: Layout,
}

impl Descriptor {
    /// It is null, or holds something that we did not see or do not judge.
    pub fn unjudged() -> Self {
        Self { layout: Layout::UNKNOWN, ..Self::default() }
    }

    #[inline]
    pub fn is_written(&self) -> bool {
        self.view_handle != 0 || self.layout != Layout::UNDEFINED
    }
}

/// An image descriptor as a draw finds it.
#[derive(Clone, Copy, Debug)]
pub struct BoundDescriptor {
    pub place: Place,
    pub is_pushed: bool,
    /// `None` if it was never written.
    pub view: Option<UsedView>,
    pub sampler: SamplerTraits,
    pub sampler_is_immutable: bool,
    pub sampler_is_destroyed: bool,
}

impl BoundDescriptor {
    #[inline]
    pub fn is_valid(&self) -> bool {
        self.view.as_ref().is_some_and(|view| !view.is_dead()) && !self.sampler_is_destroyed
    }

    /// `None` unless the descriptor is valid, and its view is known for certain.
    #[inline]
    pub fn facts(&self) -> Option<&ViewFacts> {
        self.view.as_ref()?.facts.as_ref().filter(|_| !self.sampler_is_destroyed)
    }
}

/// Names the check of one set against a program's uses of it, within one of the device's draw epochs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CheckId(u64);

impl CheckId {
    /// The uses are known by their address, since the epoch changes before they are freed.
    #[inline]
    pub fn new(uses: &[ImageUse], epoch: u64) -> Self {
        Self(epoch.wrapping_add(1) << 32 | u64::from((uses.as_ptr().addr() / 8) as u32))
    }
}

/// The application keeps other threads off a descriptor while it is written, so its words need no lock.
type Slot = [AtomicU64; size_of::<Descriptor>() / 8];

const INLINE_SLOTS: usize = 4;

fn store(slot: &Slot, descriptor: Descriptor) {
    let words: [u64; size_of::<Descriptor>() / 8] = bytemuck::cast(descriptor);
    slot.iter().zip(words).for_each(|(slot, word)| slot.store(word, Relaxed));
}

#[derive(Debug, Default)]
pub struct DescriptorSet {
    /// `None` where it is unknown.
    pub layout: Option<Arc<SetLayout>>,
    slots: SmallVec<[Slot; INLINE_SLOTS]>,
    /// The [`CheckId`] of a check that the present contents have passed, or 0.
    passed: AtomicU64,
    /// Only a set with an array that a shader indexes at run time has any.
    scans: OnceBox<Mutex<Vec<ArrayScan>>>,
}

impl DescriptorSet {
    pub fn new(layout: Option<Arc<SetLayout>>, variable_count: u32) -> Self {
        let count = layout.as_ref().map_or(0, |layout| layout.slot_count(variable_count));
        // Memory that is allocated as zeros takes no room until it is written, and much of a bindless array never is.
        let slots = if count > INLINE_SLOTS {
            SmallVec::from_vec(bytemuck::zeroed_vec(count))
        } else {
            SmallVec::from_buf_and_len(Zeroable::zeroed(), count)
        };
        Self { layout, slots, ..Self::default() }
    }

    /// Makes it an unwritten set of another layout, in the memory that it has.
    pub fn start_over(&mut self, layout: Option<Arc<SetLayout>>) {
        self.slots.clear();
        self.slots.resize_with(layout.as_ref().map_or(0, |layout| layout.slot_count(0)), Slot::default);
        self.change_layout(layout);
    }

    /// Keeps the contents, so the new layout must have the same bindings.
    pub fn change_layout(&mut self, layout: Option<Arc<SetLayout>>) {
        self.layout = layout;
        self.forget_checks();
    }

    /// For a write whose target we cannot tell.
    pub fn forget_contents(&self) {
        self.forget_checks();
        self.slots.iter().for_each(|slot| store(slot, Descriptor::unjudged()));
    }

    fn forget_checks(&self) {
        self.passed.store(0, Relaxed);
        self.scans.get().inspect(|scans| scans.lock().iter_mut().for_each(ArrayScan::forget));
    }

    #[inline]
    pub fn has_passed(&self, check: CheckId) -> bool {
        self.passed.load(Relaxed) == check.0
    }

    /// The first in an epoch stays, so that threads which share the set do not take turns at writing to it.
    #[inline]
    pub fn note_passed(&self, check: CheckId) {
        if self.passed.load(Relaxed) >> 32 != check.0 >> 32 {
            self.passed.store(check.0, Relaxed);
        }
    }

    pub fn scan_of(&self, binding: &LayoutBinding, epoch: u64) -> MappedMutexGuard<'_, ArrayScan> {
        MutexGuard::map(self.scans.get_or_init(Box::default).lock(), |scans| {
            let position = scans.iter().position(|scan| scan.binding == binding.number).unwrap_or_else(|| {
                scans.push(ArrayScan::new(binding.number));
                scans.len() - 1
            });
            scans[position].enter_epoch(epoch);
            &mut scans[position]
        })
    }

    /// How many of a binding's descriptors it remembers.
    #[inline]
    pub fn length_of(&self, binding: &LayoutBinding) -> u32 {
        binding.first_slot.map_or(0, |first| self.slots.len().saturating_sub(first).min(binding.count as usize) as u32)
    }

    #[inline]
    fn slot(&self, binding: &LayoutBinding, index: u32) -> Option<&Slot> {
        self.slots.get(binding.first_slot.filter(|_| index < binding.count)? + index as usize)
    }

    /// As it was written.
    #[inline]
    pub fn written(&self, binding: &LayoutBinding, index: u32) -> Descriptor {
        let load = |slot: &Slot| bytemuck::cast(slot.each_ref().map(|word| word.load(Relaxed)));
        self.slot(binding, index).map_or_else(Descriptor::unjudged, load)
    }

    /// With the layout's sampler, if it has one. A copy takes that along too.
    #[inline]
    pub fn get(&self, binding: &LayoutBinding, index: u32) -> Descriptor {
        let descriptor = self.written(binding, index);
        match binding.immutable.get(index as usize) {
            Some(&(sampler, immutable)) => Descriptor { sampler, sampler_traits: immutable.traits, ..descriptor },
            None => descriptor,
        }
    }

    #[inline]
    pub fn set(&self, binding: &LayoutBinding, index: u32, descriptor: Descriptor) {
        let Some(slot) = self.slot(binding, index) else { return };
        store(slot, descriptor);
        if binding.is_judged {
            self.passed.store(0, Relaxed);
            self.scans.get().inspect(|scans| note_write(scans, binding, index));
        }
    }

    /// The sampler that a draw finds in a descriptor, if that is known.
    #[inline]
    pub fn sampler_at(&self, element: Element) -> Option<SamplerTraits> {
        let binding = self.layout.as_ref()?.binding(element.binding)?;
        let is_settled = binding.is_judged || !binding.immutable.is_empty();
        is_settled.then(|| self.get(binding, element.index).sampler_traits)
    }
}

fn note_write(scans: &Mutex<Vec<ArrayScan>>, binding: &LayoutBinding, index: u32) {
    scans.lock().iter_mut().filter(|scan| scan.binding == binding.number).for_each(|scan| scan.note_write(index));
}
