//! Samplers, set layouts, update templates and descriptor writes.

use std::sync::Arc;

use ash::vk::{self, Handle, SamplerReductionMode as Reduction};

use super::{Data, Given, array, chain, pipeline};
use crate::model::{
    Element, ImageInfo, LayoutBinding, ObjectRef, PipelineLayout, PushConstantRange, Sampler, SamplerTraits, SetLayout,
    TemplateEntry, UpdateTemplate, hash_of,
};
use crate::registry::{DescriptorType, Layout, Stages};

/// `identify` gives a conversion's identity, if it is known.
pub fn sampler(info: Given<vk::SamplerCreateInfo>, identify: impl Fn(u64) -> Option<u32>) -> Sampler {
    // SAFETY: the module's contract.
    let links = unsafe { chain::links(info.p_next) };
    let reduction = links.clone().find_map(chain::Link::get::<vk::SamplerReductionModeCreateInfo>);
    let conversion = links.clone().find_map(chain::Link::get::<vk::SamplerYcbcrConversionInfo>);
    let conversion = conversion.map_or(Some(0), |info| identify(info.conversion.as_raw()));
    let reduction = reduction.map_or(Reduction::WEIGHTED_AVERAGE, |reduction| reduction.reduction_mode);
    // A conversion's own filter is judged when it is created.
    let averages =
        info.compare_enable == vk::FALSE && conversion == Some(0) && reduction == Reduction::WEIGHTED_AVERAGE;
    let reduces = matches!(reduction, Reduction::MIN | Reduction::MAX);
    let joins_texels = [info.mag_filter, info.min_filter].contains(&vk::Filter::LINEAR);
    let joins_mips = info.mipmap_mode == vk::SamplerMipmapMode::LINEAR;
    let traits = SamplerTraits::default()
        .with(SamplerTraits::KNOWN, conversion.is_some() && !links.clone().any(|link| link.kind().could_be_newer()))
        .with(SamplerTraits::BLENDS_TEXELS, averages && joins_texels)
        .with(SamplerTraits::BLENDS_MIPS, averages && joins_mips)
        .with(SamplerTraits::REDUCES_TEXELS, reduces && joins_texels)
        .with(SamplerTraits::REDUCES_MIPS, reduces && joins_mips)
        .with(SamplerTraits::UNNORMALIZED, info.unnormalized_coordinates != vk::FALSE);
    // The members that are never ignored.
    let filters = (info.mag_filter, info.min_filter, info.mipmap_mode, info.anisotropy_enable, info.compare_enable);
    let addressing = [info.address_mode_u, info.address_mode_v, info.address_mode_w];
    let definition = hash_of((info.flags, filters, addressing, reduction, conversion, traits));
    Sampler { traits, conversion: conversion.unwrap_or(0), definition }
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
                stages: Stages(binding.stage_flags.as_raw()),
                flags: flags.as_raw(),
                has_variable_count: flags.contains(Flags::VARIABLE_DESCRIPTOR_COUNT),
                is_judged: known && harmless.contains(flags),
                first_slot: None,
                immutable: immutable.iter().map(|sampler| find_sampler(sampler.as_raw())).collect(),
            }
        });
        (!info.flags.contains(vk::DescriptorSetLayoutCreateFlags::PER_STAGE_NV))
            .then(|| SetLayout::new(bindings.collect(), info.flags, !known))
    }
}

pub fn pipeline_layout(
    info: Given<vk::PipelineLayoutCreateInfo>,
    find_set_layout: impl Fn(u64) -> Option<Arc<SetLayout>>,
) -> PipelineLayout {
    // SAFETY: the module's contract.
    let (sets, ranges, has_unknown_struct) = unsafe {
        (
            array(info.p_set_layouts, info.set_layout_count),
            array(info.p_push_constant_ranges, info.push_constant_range_count),
            chain::has_unknown(info.p_next),
        )
    };
    let range = |&vk::PushConstantRange { stage_flags, offset, size }| PushConstantRange {
        offset,
        size,
        stage_bits: stage_flags.as_raw(),
    };
    let mut layout = PipelineLayout {
        sets: sets.iter().map(|set| find_set_layout(set.as_raw())).collect(),
        push_constants: ranges.iter().map(range).collect(),
        has_independent_sets: info.flags.contains(vk::PipelineLayoutCreateFlags::INDEPENDENT_SETS_EXT),
        has_unknown_struct,
    };
    layout.push_constants.sort_unstable();
    layout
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
