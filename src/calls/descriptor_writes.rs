//! Writing, copying and pushing descriptors.

use ash::vk::{self, Handle};

use super::bindings::{inherits_state, set_command};
use super::{Call, Needed};
use crate::decode::descriptor::{Write, pushed_data, pushed_writes};
use crate::decode::{Data, Given, pipeline};
use crate::model::{BindPoint, Descriptor, DescriptorSet, Element, LayoutBinding, Object, ObjectKind, SetLayout};
use crate::registry::{DescriptorType, Extension, Layout, Needs, Stages};
use crate::rules::{self, SamplerSource, WriteImage, WriteLayout};
use crate::settings::Checks;
use crate::state::Bound;

pub const NEEDED: Needed = Needed::FOR_SETS;

const MUTABLE_DESCRIPTORS: Needs =
    Needs::any_of(&[Extension::EXT_mutable_descriptor_type, Extension::VALVE_mutable_descriptor_type]);

/// How far a write is followed that gives every descriptor the same info, or none: its count may be anything.
const MOST_REPEATS: u32 = 1024;

/// Whether a write can change a descriptor that we remember.
#[inline]
fn matters(call: &Call, write: &Write) -> bool {
    write.has_infos() || call.abilities().meets(&MUTABLE_DESCRIPTORS)
}

/// Checks one descriptor, and gives what it will hold.
#[inline]
fn check_one(
    call: &Call,
    write: &Write,
    offset: u32,
    target: Option<(&LayoutBinding, u32)>,
    owner: Option<Object>,
) -> Descriptor {
    let immutable =
        target.and_then(|(binding, index)| binding.immutable.get(index as usize)).filter(|_| write.kind.has_sampler());
    let reads_sampler = write.kind.has_sampler() && target.is_some() && immutable.is_none();
    let Some(info) = write.info(offset, reads_sampler) else { return Descriptor::unjudged() };
    // One that is not read is null.
    let found = call.state.samplers.get(info.sampler);
    let written = reads_sampler.then(|| call.reference(ObjectKind::Sampler.of(info.sampler), &found));
    let (sampler, sampler_traits) = (found.object_ref(), found.live().unwrap_or_default().traits);
    if !write.kind.has_view() {
        return Descriptor { sampler, sampler_traits, ..Descriptor::unjudged() };
    }
    let room = &mut None;
    let view = call.use_view(info.view, room);
    let unplaced = Element { index: write.start.index.saturating_add(offset), ..write.start };
    let element = target.map_or(unplaced, |(binding, index)| Element { binding: binding.number, index });
    let case = WriteImage {
        device: call.abilities(),
        kind: write.kind,
        element: Some(element),
        layout: info.layout,
        view,
        sampler: (immutable.map(|(_, sampler)| SamplerSource::Immutable(sampler)))
            .or(written.map(SamplerSource::Written))
            .unwrap_or(SamplerSource::None),
    };
    let is_valid = !call.checks(Checks::DESCRIPTORS)
        || owner.map_or_else(|| rules::passes(&case), |owner| call.judge(&case, [view.reference.object, owner]));
    if let Some(owner) = owner.filter(|_| is_valid && info.view != 0 && call.checks(Checks::LAYOUTS)) {
        let case = WriteLayout { device: call.abilities(), kind: write.kind, element, layout: info.layout };
        call.judge(&case, [view.reference.object, owner]);
    }
    if is_valid && (info.view == 0 || view.object != Default::default()) {
        let layout = if info.view != 0 && write.kind.takes_layout(info.layout) { info.layout } else { Layout::UNKNOWN };
        Descriptor { view: view.object, view_handle: info.view, sampler, sampler_traits, layout }
    } else {
        Descriptor::unjudged()
    }
}

/// Checks a write and applies it at once. If the call is then blocked, [`take_back`] undoes that.
///
/// `owner` is the set or command buffer that a finding names; `None` for a write that has been reported already.
#[inline]
fn apply(call: &Call, set: Option<&DescriptorSet>, write: &Write, owner: Option<Object>) {
    let layout = set.and_then(|set| set.layout.as_deref());
    let mut targets = layout.map(|layout| layout.elements_from(write.start));
    for offset in 0..write.count {
        let target = targets.as_mut().and_then(Iterator::next);
        let overwrites_mutable = target.is_some_and(|(binding, _)| binding.kind == DescriptorType::MUTABLE_EXT);
        // Past the layout's end the count is wrong, and nothing says that there are more infos to read.
        let ran_out = target.is_none() && layout.is_some_and(|layout| layout.binding(write.start.binding).is_some());
        if ran_out || !(write.has_infos() || overwrites_mutable) {
            break;
        }
        if offset == MOST_REPEATS && !write.has_distinct_infos() {
            return set.into_iter().for_each(DescriptorSet::forget_contents);
        }
        let descriptor = check_one(call, write, offset, target, owner);
        if let (Some(set), Some((binding, index))) = (set, target) {
            set.set(binding, index, descriptor);
        }
    }
}

#[cold]
fn take_back(call: &Call, sets: impl Iterator<Item = vk::DescriptorSet>) {
    sets.filter_map(|set| call.state.sets.peek(set.as_raw())).for_each(|set| set.forget_contents());
}

fn copy(call: &Call, copy: &vk::CopyDescriptorSet) -> Option<()> {
    let (from, to) = (call.state.sets.peek(copy.src_set.as_raw()), call.state.sets.peek(copy.dst_set.as_raw())?);
    if copy.descriptor_count as usize > SetLayout::MOST_REMEMBERED {
        to.forget_contents();
        return None;
    }
    let start = Element { binding: copy.src_binding, index: copy.src_array_element };
    let mut sources = from.as_ref().and_then(|set| Some((set, set.layout.as_ref()?.elements_from(start))));
    let targets =
        to.layout.as_ref()?.elements_from(Element { binding: copy.dst_binding, index: copy.dst_array_element });
    for (binding, index) in targets.take(copy.descriptor_count as usize) {
        let source = sources
            .as_mut()
            .and_then(|(set, elements)| elements.next().map(|(binding, index)| set.get(binding, index)));
        to.set(binding, index, source.unwrap_or_else(Descriptor::unjudged));
    }
    Some(())
}

/// Hooks vkUpdateDescriptorSets.
pub fn update(
    call: &Call,
    descriptor_writes: Given<[vk::WriteDescriptorSet]>,
    descriptor_copies: Given<[vk::CopyDescriptorSet]>,
) {
    for given in descriptor_writes.iter() {
        let (write, set) = (Write::of(given), ObjectKind::DescriptorSet.of(given.dst_set.as_raw()));
        if matters(call, &write) {
            apply(call, call.state.sets.peek(set.handle).as_deref(), &write, Some(set));
        }
    }
    if call.proceeds() {
        descriptor_copies.iter().for_each(|one| _ = copy(call, &one));
    } else {
        let copied_to = descriptor_copies.iter().map(|copy| copy.dst_set);
        take_back(call, descriptor_writes.iter().map(|write| write.dst_set).chain(copied_to));
    }
}

/// Hooks vkUpdateDescriptorSetWithTemplate.
pub fn update_with_template(
    call: &Call,
    descriptor_set: vk::DescriptorSet,
    descriptor_update_template: vk::DescriptorUpdateTemplate,
    data: Data,
) {
    let owner = ObjectKind::DescriptorSet.of(descriptor_set.as_raw());
    let applied = call.state.templates.peek(descriptor_update_template.as_raw()).map(|template| {
        let set = call.state.sets.peek(owner.handle);
        template
            .entries
            .iter()
            .for_each(|entry| apply(call, set.as_deref(), &Write::of_template(entry, data), Some(owner)));
    });
    if applied.is_none() || !call.proceeds() {
        take_back(call, [descriptor_set].into_iter());
    }
}

/// Where descriptors are pushed to.
struct Push {
    command_buffer: vk::CommandBuffer,
    layout: vk::PipelineLayout,
    set: u32,
}

/// `writes` is `None` where they cannot be read, which leaves the set unjudged.
fn push<'a>(
    call: &Call,
    to: Push,
    points: impl Fn(BindPoint) -> bool,
    writes: Option<impl Iterator<Item = Write<'a>> + Clone>,
) {
    call.record(to.command_buffer, |recording| {
        let layout = if writes.is_some() { to.layout.as_raw() } else { 0 };
        for (nth, point) in BindPoint::ALL.into_iter().filter(|&point| points(point)).enumerate() {
            let bound = &mut recording.bound[point as usize];
            bound.use_layout(&call.state, layout);
            let set = bound.start_push(to.set, inherits_state(call), || set_command(call));
            // The same writes go to each bind point, and are reported for the first.
            let owner = (nth == 0).then(|| ObjectKind::CommandBuffer.of(to.command_buffer.as_raw()));
            writes.clone().into_iter().flatten().for_each(|write| apply(call, Some(set), &write, owner));
        }
    });
    if !call.proceeds() {
        call.record(to.command_buffer, |recording| {
            recording.bound.iter_mut().for_each(Bound::take_back_push);
        });
    }
}

/// Hooks vkCmdPushDescriptorSet.
pub fn push_set(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    pipeline_bind_point: vk::PipelineBindPoint,
    layout: vk::PipelineLayout,
    set: u32,
    descriptor_writes: Given<[vk::WriteDescriptorSet]>,
) {
    let is_target = |point| pipeline::bind_point(pipeline_bind_point) == Some(point);
    push(call, Push { command_buffer, layout, set }, is_target, Some(descriptor_writes.iter().map(Write::of)));
}

/// Hooks vkCmdPushDescriptorSet2.
pub fn push_set2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    push_descriptor_set_info: Option<Given<vk::PushDescriptorSetInfoKHR>>,
) {
    let Some(info) = push_descriptor_set_info else { return };
    let (to, stages) = (Push { command_buffer, layout: info.layout, set: info.set }, Stages(info.stage_flags.as_raw()));
    push(call, to, |point| point.stages().has(stages), Some(pushed_writes(info).iter().map(Write::of)));
}

/// Hooks vkCmdPushDescriptorSetWithTemplate.
pub fn push_with_template(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    descriptor_update_template: vk::DescriptorUpdateTemplate,
    layout: vk::PipelineLayout,
    set: u32,
    data: Data,
) {
    let template = call.state.templates.get(descriptor_update_template.as_raw()).live();
    let writes = template.as_ref().map(|template| template.entries.iter().map(|entry| Write::of_template(entry, data)));
    let is_target = |point| template.as_ref().is_none_or(|template| template.bind_point == Some(point));
    push(call, Push { command_buffer, layout, set }, is_target, writes);
}

/// Hooks vkCmdPushDescriptorSetWithTemplate2.
pub fn push_with_template2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    push_descriptor_set_with_template_info: Option<Given<vk::PushDescriptorSetWithTemplateInfoKHR>>,
) {
    if let Some(info) = push_descriptor_set_with_template_info {
        push_with_template(
            call,
            command_buffer,
            info.descriptor_update_template,
            info.layout,
            info.set,
            pushed_data(info),
        );
    }
}
