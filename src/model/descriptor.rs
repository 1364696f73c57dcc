//! Samplers, descriptor set layouts, and what a set's image descriptors hold.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use bytemuck::{Pod, Zeroable};
use smallvec::SmallVec;

use super::{ObjectRef, traits};
use crate::registry::{DescriptorType, Layout};

traits!(SamplerTraits {
    /// Without this, the sampler is not judged.
    KNOWN = 0,
    /// It averages neighbouring texels, without comparing them.
    BLENDS_TEXELS = 1,
    /// It averages neighbouring mips, without comparing them.
    BLENDS_MIPS = 2,
    UNNORMALIZED = 3,
});

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Sampler {
    pub traits: SamplerTraits,
    /// As in [`super::View::conversion`].
    pub conversion: u32,
}

impl DescriptorType {
    #[inline]
    pub fn has_view(self) -> bool {
        matches!(self, Self::INPUT_ATTACHMENT | Self::SAMPLE_WEIGHT_IMAGE_QCOM | Self::BLOCK_MATCH_IMAGE_QCOM)
            || self.is_shader_image()
    }

    /// The three types that take any ordinary view.
    #[inline]
    pub fn is_shader_image(self) -> bool {
        matches!(self, Self::COMBINED_IMAGE_SAMPLER | Self::SAMPLED_IMAGE | Self::STORAGE_IMAGE)
    }

    #[inline]
    pub fn has_sampler(self) -> bool {
        matches!(self, Self::SAMPLER | Self::COMBINED_IMAGE_SAMPLER)
    }

    #[inline]
    pub fn has_image_info(self) -> bool {
        self.has_view() || self.has_sampler()
    }
}

/// One descriptor's place in a set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Element {
    pub binding: u32,
    pub index: u32,
}

impl std::fmt::Display for Element {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "binding {}", self.binding)?;
        if self.index == 0 { Ok(()) } else { write!(f, ", element {}", self.index) }
    }
}

/// A `VkDescriptorImageInfo`. A member that its type ignores was not read, and is zero.
#[derive(Clone, Copy, Debug, Default)]
pub struct ImageInfo {
    pub sampler: u64,
    pub view: u64,
    pub layout: Layout,
}

#[derive(Debug)]
pub struct LayoutBinding {
    pub number: u32,
    pub kind: DescriptorType,
    pub count: u32,
    pub has_variable_count: bool,
    /// Whether draws are judged by its descriptors. Only then does a set remember them.
    pub is_judged: bool,
    /// Its first descriptor among those that a set remembers.
    pub first_slot: usize,
    /// Empty without immutable samplers.
    pub immutable: Box<[Sampler]>,
}

#[derive(Debug, Default)]
pub struct SetLayout {
    /// Ordered by number.
    bindings: Box<[LayoutBinding]>,
    pub is_for_descriptor_buffers: bool,
}

impl SetLayout {
    /// An array that would take a set past this many descriptors is not remembered, which bounds what wild counts take.
    pub const MOST_REMEMBERED: usize = 1 << 20;

    pub fn new(mut bindings: Vec<LayoutBinding>, is_for_descriptor_buffers: bool) -> Self {
        bindings.sort_by_key(|binding| binding.number);
        let mut slots = 0;
        for binding in &mut bindings {
            let holds_images = binding.kind.has_image_info() || binding.kind == DescriptorType::MUTABLE_EXT;
            binding.is_judged &= holds_images && binding.count as usize <= Self::MOST_REMEMBERED - slots;
            binding.first_slot = slots;
            slots += if binding.is_judged { binding.count as usize } else { 0 };
        }
        Self { bindings: bindings.into(), is_for_descriptor_buffers }
    }

    #[inline]
    fn position(&self, number: u32) -> Option<usize> {
        match self.bindings.get(number as usize) {
            Some(binding) if binding.number == number => Some(number as usize),
            _ => self.bindings.binary_search_by_key(&number, |binding| binding.number).ok(),
        }
    }

    #[inline]
    pub fn binding(&self, number: u32) -> Option<&LayoutBinding> {
        self.bindings.get(self.position(number)?)
    }

    /// The descriptors from `start` on, rolling over into the following bindings.
    #[inline]
    pub fn elements_from(&self, start: Element) -> impl Iterator<Item = (&LayoutBinding, u32)> {
        let mut bindings = self.position(start.binding).map_or(&[][..], |position| &self.bindings[position..]);
        let mut index = start.index;
        std::iter::from_fn(move || {
            while index >= bindings.first()?.count {
                (index, bindings) = (index - bindings[0].count, &bindings[1..]);
            }
            index += 1;
            Some((&bindings[0], index - 1))
        })
    }

    fn slot_count(&self, variable_count: u32) -> usize {
        let Some(last) = self.bindings.last() else { return 0 };
        let count = if last.has_variable_count { variable_count.min(last.count) } else { last.count };
        last.first_slot + if last.is_judged { count as usize } else { 0 }
    }
}

/// The layout of each set; `None` for one that is null or unknown.
pub type PipelineLayout = Box<[Option<Arc<SetLayout>>]>;

traits!(DescriptorTraits {
    WRITTEN = 0,
    /// It holds something that we did not see or do not judge.
    UNJUDGED = 1,
});

/// All zero until it is written.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Descriptor {
    pub view: ObjectRef,
    /// 0 for a null descriptor.
    pub view_handle: u64,
    pub sampler: SamplerTraits,
    pub traits: DescriptorTraits,
}

impl Descriptor {
    pub fn unjudged() -> Self {
        Self { traits: DescriptorTraits::UNJUDGED, ..Self::default() }
    }
}

/// The application keeps other threads off a descriptor while it is written, so its words need no lock.
#[derive(Debug, Default)]
pub struct DescriptorSet {
    /// `None` where it is unknown.
    pub layout: Option<Arc<SetLayout>>,
    slots: SmallVec<[[AtomicU64; 3]; 4]>,
    /// A [`Clearance`] for the present contents, or 0.
    clearance: AtomicU64,
}

/// Says that a set's contents suited a shader's uses of them, for as long as the device's epoch lasts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Clearance(u64);

impl Clearance {
    /// The uses are known by their address, since the epoch changes before they are freed.
    #[inline]
    pub fn new(uses: &[super::ImageUse], epoch: u64) -> Self {
        Self(epoch.wrapping_add(1) << 32 | u64::from((uses.as_ptr().addr() / 8) as u32))
    }
}

impl DescriptorSet {
    #[inline]
    pub fn has_clearance(&self, clearance: Clearance) -> bool {
        self.clearance.load(Relaxed) == clearance.0
    }

    /// The first in an epoch stays, so that threads which share the set do not take turns at writing to it.
    #[inline]
    pub fn grant(&self, clearance: Clearance) {
        if self.clearance.load(Relaxed) >> 32 != clearance.0 >> 32 {
            self.clearance.store(clearance.0, Relaxed);
        }
    }

    pub fn new(layout: Option<Arc<SetLayout>>, variable_count: u32) -> Self {
        let mut set = Self::default();
        set.start_over(layout, variable_count, Descriptor::default());
        set
    }

    pub fn start_over(&mut self, layout: Option<Arc<SetLayout>>, variable_count: u32, content: Descriptor) {
        let words: [u64; 3] = bytemuck::cast(content);
        self.slots.clear();
        self.slots.resize_with(layout.as_ref().map_or(0, |layout| layout.slot_count(variable_count)), || {
            words.map(AtomicU64::new)
        });
        (self.layout, self.clearance) = (layout, AtomicU64::new(0));
    }

    #[inline]
    fn slot(&self, binding: &LayoutBinding, index: u32) -> Option<&[AtomicU64; 3]> {
        (binding.is_judged && index < binding.count).then(|| self.slots.get(binding.first_slot + index as usize))?
    }

    #[inline]
    pub fn get(&self, binding: &LayoutBinding, index: u32) -> Descriptor {
        self.slot(binding, index)
            .map_or_else(Descriptor::unjudged, |slot| bytemuck::cast(slot.each_ref().map(|word| word.load(Relaxed))))
    }

    #[inline]
    pub fn set(&self, binding: &LayoutBinding, index: u32, descriptor: Descriptor) {
        let words: [u64; 3] = bytemuck::cast(descriptor);
        if binding.is_judged {
            self.clearance.store(0, Relaxed);
        }
        self.slot(binding, index).into_iter().flatten().zip(words).for_each(|(slot, word)| slot.store(word, Relaxed));
    }

    /// What a copy of a descriptor holds: an immutable sampler is copied like any other.
    pub fn copy_of(&self, binding: &LayoutBinding, index: u32) -> Descriptor {
        let descriptor = self.get(binding, index);
        let Some(immutable) = binding.immutable.get(index as usize) else { return descriptor };
        Descriptor { sampler: immutable.traits, ..descriptor }
    }

    /// The sampler that applies to a descriptor: the layout's if it has one.
    #[inline]
    pub fn sampler_at(&self, element: Element) -> Option<SamplerTraits> {
        let binding = self.layout.as_ref()?.binding(element.binding)?;
        let immutable = binding.immutable.get(element.index as usize).map(|sampler| sampler.traits);
        Some(immutable.unwrap_or_else(|| self.get(binding, element.index).sampler))
            .filter(|traits| traits.has(SamplerTraits::KNOWN))
    }

    /// For a write whose target we cannot tell.
    pub fn forget_contents(&self) {
        self.clearance.store(0, Relaxed);
        let words: [u64; 3] = bytemuck::cast(Descriptor::unjudged());
        self.slots.iter().for_each(|slot| slot.iter().zip(words).for_each(|(slot, word)| slot.store(word, Relaxed)));
    }
}

#[derive(Clone, Copy, Debug)]
pub struct TemplateEntry {
    pub start: Element,
    pub count: u32,
    pub kind: DescriptorType,
    pub offset: usize,
    pub stride: usize,
}

#[derive(Debug)]
pub struct UpdateTemplate {
    pub entries: Box<[TemplateEntry]>,
    /// For push descriptors.
    pub bind_point: Option<super::BindPoint>,
}
