//! Samplers, descriptor set layouts and update templates.

use std::hash::{Hash, Hasher};

use ash::vk::DescriptorSetLayoutCreateFlags as Flags;
use bytemuck::{Pod, Zeroable};

use super::{ObjectRef, traits};
use crate::registry::{DescriptorType, Layout, Stages};

traits!(SamplerTraits {
    /// Without this, the sampler is not judged.
    KNOWN = 0,
    /// It averages neighbouring texels, without comparing them.
    BLENDS_TEXELS = 1,
    /// It averages neighbouring mips, without comparing them.
    BLENDS_MIPS = 2,
    UNNORMALIZED = 3,
    /// It takes the least or the greatest of neighbouring texels.
    REDUCES_TEXELS = 4,
    REDUCES_MIPS = 5,
});

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Sampler {
    pub traits: SamplerTraits,
    /// As in [`super::View::conversion`].
    pub conversion: u32,
    /// As in [`SetLayout::definition`], if the sampler is `KNOWN`.
    pub definition: u64,
}

pub fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = rustc_hash::FxHasher::default();
    value.hash(&mut hasher);
    hasher.finish()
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

    /// Whether it may be written with `layout`. Vulkan has no list for the weight and block match types.
    #[inline]
    pub fn takes_layout(self, layout: Layout) -> bool {
        match layout {
            Layout::GENERAL | Layout::SHARED_PRESENT_KHR => true,
            Layout::SHADER_READ_ONLY_OPTIMAL
            | Layout::READ_ONLY_OPTIMAL
            | Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL
            | Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL
            | Layout::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL
            | Layout::DEPTH_READ_ONLY_OPTIMAL
            | Layout::STENCIL_READ_ONLY_OPTIMAL
            | Layout::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT => self != Self::STORAGE_IMAGE,
            // The list for storage images lacks it, but the layout's own description has them.
            Layout::RENDERING_LOCAL_READ => !matches!(self, Self::SAMPLED_IMAGE | Self::COMBINED_IMAGE_SAMPLER),
            Layout::TENSOR_ALIASING_ARM => self != Self::INPUT_ATTACHMENT,
            _ => !self.is_shader_image() && self != Self::INPUT_ATTACHMENT,
        }
    }

    /// The layout that it is most often written with.
    pub fn usual_layout(self) -> Layout {
        if self == Self::STORAGE_IMAGE { Layout::GENERAL } else { Layout::SHADER_READ_ONLY_OPTIMAL }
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
    pub stages: Stages,
    /// Its `VkDescriptorBindingFlags`.
    pub flags: u32,
    pub has_variable_count: bool,
    /// Whether draws are judged by its descriptors. If not, they still count as the source of a copy.
    pub is_judged: bool,
    /// Its first descriptor among those that a set remembers, if it remembers them.
    pub first_slot: Option<usize>,
    /// Empty without immutable samplers.
    pub immutable: Box<[(ObjectRef, Sampler)]>,
}

impl LayoutBinding {
    /// As in [`SetLayout::definition`]. `None` for a binding without descriptors, which is as good as none.
    pub fn definition(&self) -> Option<u64> {
        let samplers = self.immutable.iter().fold(0, |all, (_, sampler)| hash_of((all, sampler.definition)));
        (self.count > 0).then(|| hash_of((self.number, self.kind.0, self.count, self.stages.0, self.flags, samplers)))
    }
}

#[derive(Debug, Default)]
pub struct SetLayout {
    /// Ordered by number.
    bindings: Box<[LayoutBinding]>,
    pub is_for_descriptor_buffers: bool,
    pub is_pushed: bool,
    /// Its `VkDescriptorSetLayoutCreateFlags`.
    pub flags: u32,
    /// A hash that is equal for any two that may count as identically defined. `None` if not all of it is known.
    pub definition: Option<u64>,
}

impl SetLayout {
    /// A set remembers at most this many descriptors that are judged, and as many others. It bounds what wild counts take.
    pub const MOST_REMEMBERED: usize = 1 << 20;

    pub fn new(mut bindings: Vec<LayoutBinding>, flags: Flags, has_unknown_struct: bool) -> Self {
        bindings.sort_by_key(|binding| binding.number);
        let (mut judged, mut others) = (0, 0);
        for binding in &mut bindings {
            let holds_images = binding.kind.has_image_info() || binding.kind == DescriptorType::MUTABLE_EXT;
            let first_slot = judged + others;
            let slots = if binding.is_judged { &mut judged } else { &mut others };
            let is_remembered = holds_images && binding.count as usize <= Self::MOST_REMEMBERED - *slots;
            *slots += if is_remembered { binding.count as usize } else { 0 };
            binding.first_slot = is_remembered.then_some(first_slot);
            binding.is_judged &= is_remembered;
        }
        let mut samplers = bindings.iter().flat_map(|binding| &binding.immutable);
        let is_known = !has_unknown_struct && samplers.all(|(_, sampler)| sampler.traits.has(SamplerTraits::KNOWN));
        let definitions = bindings.iter().filter_map(LayoutBinding::definition);
        Self {
            definition: is_known.then(|| definitions.fold(hash_of(flags), |all, binding| hash_of((all, binding)))),
            bindings: bindings.into(),
            is_for_descriptor_buffers: flags.contains(Flags::DESCRIPTOR_BUFFER_EXT),
            is_pushed: flags.contains(Flags::PUSH_DESCRIPTOR_KHR),
            flags: flags.as_raw(),
        }
    }

    pub fn bindings(&self) -> &[LayoutBinding] {
        &self.bindings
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

    /// True of any two layouts that are identically defined.
    pub fn has_same_bindings(&self, other: &Self) -> bool {
        let shape = |binding: &LayoutBinding| (binding.number, binding.kind, binding.count, binding.first_slot);
        let [own, others] = [self, other].map(|layout| layout.bindings.iter().filter(|binding| binding.count > 0));
        own.map(shape).eq(others.map(shape))
    }

    pub(super) fn slot_count(&self, variable_count: u32) -> usize {
        let end = |binding: &LayoutBinding| {
            let count = if binding.has_variable_count { variable_count.min(binding.count) } else { binding.count };
            Some(binding.first_slot? + count as usize)
        };
        self.bindings.iter().rev().find_map(end).unwrap_or(0)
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
