//! Samplers, set layouts, update templates and descriptor writes.

use ash::vk::{self, Handle};

use super::{Data, Given, array, chain, pipeline};
use crate::model::{
    Element, ImageInfo, LayoutBinding, ObjectRef, Sampler, SamplerTraits, SetLayout, TemplateEntry, UpdateTemplate,
};
use crate::registry::{DescriptorType, Layout};

/// `identify` gives a conversion's identity, if it is known.
pub fn sampler(info: Given<vk::SamplerCreateInfo>, identify: impl Fn(u64) -> Option<u32>) -> Sampler {
    // SAFETY: the module's contract.
    let links = unsafe { chain::links(info.p_next) };
    let reduction = links.clone().find_map(chain::Link::get::<vk::SamplerReductionModeCreateInfo>);
    let conversion = links.clone().find_map(chain::Link::get::<vk::SamplerYcbcrConversionInfo>);
    let conversion = conversion.map_or(Some(0), |info| identify(info.conversion.as_raw()));
    // A conversion's own filter is judged when it is created.
    let averages = info.compare_enable == vk::FALSE
        && conversion == Some(0)
        && reduction.is_none_or(|reduction| reduction.reduction_mode == vk::SamplerReductionMode::WEIGHTED_AVERAGE);
    let traits = SamplerTraits::default()
        .with(SamplerTraits::KNOWN, conversion.is_some() && !links.clone().any(|link| link.kind().could_be_newer()))
        .with(
            SamplerTraits::BLENDS_TEXELS,
            averages && [info.mag_filter, info.min_filter].contains(&vk::Filter::LINEAR),
        )
        .with(SamplerTraits::BLENDS_MIPS, averages && info.mipmap_mode == vk::SamplerMipmapMode::LINEAR)
        .with(SamplerTraits::UNNORMALIZED, info.unnormalized_coordinates != vk::FALSE);
    Sampler { traits, conversion: conversion.unwrap_or(0) }
}

/// `None` for a layout whose binding numbers do not each name one binding.
pub fn set_layout(
    info: Given<vk::DescriptorSetLayoutCreateInfo>,
    find_sampler: impl Fn(u64) -> (ObjectRef, Sampler),
) -> Option<SetLayout> {
    use vk::DescriptorBindingFlags as Flags;
    // SAFETY: the module's contract. Immutable samplers are read only for the types that have them.
    unsafe {
        let given = chain::find::<vk::DescriptorSetLayoutBindingFlagsCreateInfo>(info.p_next);
        let flags = given.map_or(&[][..], |given| array(given.p_binding_flags, given.binding_count));
        let known = !chain::has_unknown(info.p_next);
        let bindings = array(info.p_bindings, info.binding_count).iter().enumerate().map(|(index, binding)| {
            let (kind, flags) =
                (DescriptorType(binding.descriptor_type.as_raw()), flags.get(index).copied().unwrap_or_default());
            let immutable =
                if kind.has_sampler() { array(binding.p_immutable_samplers, binding.descriptor_count) } else { &[] };
            let harmless = Flags::VARIABLE_DESCRIPTOR_COUNT | Flags::UPDATE_UNUSED_WHILE_PENDING;
            LayoutBinding {
                number: binding.binding,
                kind,
                count: binding.descriptor_count,
                has_variable_count: flags.contains(Flags::VARIABLE_DESCRIPTOR_COUNT),
                is_judged: known && harmless.contains(flags),
                first_slot: None,
                immutable: immutable.iter().map(|sampler| find_sampler(sampler.as_raw())).collect(),
            }
        });
        let for_buffers = info.flags.contains(vk::DescriptorSetLayoutCreateFlags::DESCRIPTOR_BUFFER_EXT);
        let is_pushed = info.flags.contains(vk::DescriptorSetLayoutCreateFlags::PUSH_DESCRIPTOR_KHR);
        (!info.flags.contains(vk::DescriptorSetLayoutCreateFlags::PER_STAGE_NV))
            .then(|| SetLayout::new(bindings.collect(), for_buffers, is_pushed))
    }
}

pub fn pipeline_set_layouts<'a>(info: Given<'a, vk::PipelineLayoutCreateInfo>) -> &'a [vk::DescriptorSetLayout] {
    // SAFETY: the module's contract.
    unsafe { array(info.p_set_layouts, info.set_layout_count) }
}

pub fn allocated_layouts<'a>(info: Given<'a, vk::DescriptorSetAllocateInfo>) -> &'a [vk::DescriptorSetLayout] {
    // SAFETY: the module's contract.
    unsafe { array(info.p_set_layouts, info.descriptor_set_count) }
}

pub fn bound_sets<'a>(info: Given<'a, vk::BindDescriptorSetsInfoKHR>) -> &'a [vk::DescriptorSet] {
    // SAFETY: the module's contract.
    unsafe { array(info.p_descriptor_sets, info.descriptor_set_count) }
}

pub fn pushed_writes<'a>(info: Given<'a, vk::PushDescriptorSetInfoKHR<'a>>) -> Given<'a, [vk::WriteDescriptorSet<'a>]> {
    // SAFETY: the module's contract.
    Given(unsafe { array(info.p_descriptor_writes, info.descriptor_write_count) })
}

pub fn pushed_data<'a>(info: Given<'a, vk::PushDescriptorSetWithTemplateInfoKHR>) -> Data<'a> {
    // SAFETY: the module's contract.
    unsafe { super::parameters::given_data(info.p_data) }
}

/// The length of each new set's variable binding; empty where none is given.
pub fn variable_counts<'a>(info: Given<'a, vk::DescriptorSetAllocateInfo>) -> &'a [u32] {
    // SAFETY: the module's contract.
    unsafe {
        chain::find::<vk::DescriptorSetVariableDescriptorCountAllocateInfo>(info.p_next)
            .map_or(&[], |given| array(given.p_descriptor_counts, given.descriptor_set_count))
    }
}

pub fn template(info: Given<vk::DescriptorUpdateTemplateCreateInfo>) -> UpdateTemplate {
    // SAFETY: the module's contract.
    let entries =
        unsafe { array(info.p_descriptor_update_entries, info.descriptor_update_entry_count) }.iter().map(|entry| {
            TemplateEntry {
                start: Element { binding: entry.dst_binding, index: entry.dst_array_element },
                count: entry.descriptor_count,
                kind: DescriptorType(entry.descriptor_type.as_raw()),
                offset: entry.offset,
                stride: entry.stride,
            }
        });
    let pushes = info.template_type == vk::DescriptorUpdateTemplateType::PUSH_DESCRIPTORS_KHR;
    UpdateTemplate {
        entries: entries.collect(),
        bind_point: pushes.then(|| pipeline::bind_point(info.pipeline_bind_point)).flatten(),
    }
}

/// A run of descriptors to be written, from a `VkWriteDescriptorSet` or a template's data.
#[derive(Clone, Copy)]
pub struct Write<'a> {
    pub start: Element,
    pub count: u32,
    pub kind: DescriptorType,
    /// Null where there are no image infos to read.
    first: *const vk::DescriptorImageInfo,
    stride: usize,
    data: std::marker::PhantomData<&'a ()>,
}

impl<'a> Write<'a> {
    unsafe fn new(
        start: Element,
        count: u32,
        kind: DescriptorType,
        first: *const vk::DescriptorImageInfo,
        stride: usize,
    ) -> Self {
        let first = if kind.has_image_info() { first } else { std::ptr::null() };
        Self { start, count, kind, first, stride, data: std::marker::PhantomData }
    }

    #[inline]
    pub fn of(write: Given<'a, vk::WriteDescriptorSet>) -> Self {
        let start = Element { binding: write.dst_binding, index: write.dst_array_element };
        let (kind, stride) = (DescriptorType(write.descriptor_type.as_raw()), size_of::<vk::DescriptorImageInfo>());
        // SAFETY: the module's contract.
        unsafe { Self::new(start, write.descriptor_count, kind, write.p_image_info, stride) }
    }

    #[inline]
    pub fn of_template(entry: &TemplateEntry, Data(data, _): Data<'a>) -> Self {
        let first = if data.is_null() { std::ptr::null() } else { data.wrapping_byte_add(entry.offset).cast() };
        // SAFETY: the module's contract.
        unsafe { Self::new(entry.start, entry.count, entry.kind, first, entry.stride) }
    }

    #[inline]
    pub fn has_infos(&self) -> bool {
        !self.first.is_null()
    }

    /// Whether each descriptor has an info of its own, so that the application's memory bounds the count.
    #[inline]
    pub fn has_distinct_infos(&self) -> bool {
        self.has_infos() && self.stride != 0
    }

    /// Reads only the members that the descriptor uses: the others may be uninitialised.
    #[inline]
    pub fn info(&self, index: u32, reads_sampler: bool) -> Option<ImageInfo> {
        let at = (self.has_infos() && index < self.count)
            .then(|| self.first.wrapping_byte_add((index as usize).wrapping_mul(self.stride)))?;
        let mut info = ImageInfo::default();
        // SAFETY: whoever made this `Write` vouched for `count` infos at this stride. A template's need not be aligned.
        unsafe {
            if reads_sampler {
                info.sampler = (&raw const (*at).sampler).read_unaligned().as_raw();
            }
            if self.kind.has_view() {
                info.view = (&raw const (*at).image_view).read_unaligned().as_raw();
                info.layout = Layout((&raw const (*at).image_layout).read_unaligned().as_raw());
            }
        }
        Some(info)
    }
}
