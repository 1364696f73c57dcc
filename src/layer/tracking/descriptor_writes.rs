//! Writing, copying and pushing descriptors.

use std::ffi::c_void;
use std::sync::Arc;

use ash::vk::{self, Handle};

use super::SETS;
use crate::decode::descriptor::Write;
use crate::decode::{array, pipeline};
use crate::layer::call::{Call, Deferred};
use crate::layer::table::hooks;
use crate::model::{
    BindPoint, Descriptor, DescriptorSet, DescriptorTraits, Element, LayoutBinding, Object, ObjectKind, SetLayout,
};
use crate::registry::{DescriptorType, Extension, Needs, Stages};
use crate::report::Verdict;
use crate::rules::{SamplerSource, WriteImage};
use crate::settings::Checks;

const MUTABLE_DESCRIPTORS: Needs =
    Needs::any_of(&[Extension::EXT_mutable_descriptor_type, Extension::VALVE_mutable_descriptor_type]);

/// How far a write is followed that gives every descriptor the same info, or none: its count may be anything.
const MOST_REPEATS: u32 = 1024;

/// Whether a write can change a descriptor that we remember.
#[inline]
fn matters(call: Call, write: &Write) -> bool {
    write.has_infos() || call.abilities.meets(&MUTABLE_DESCRIPTORS)
}

/// Checks one descriptor, and gives what it will hold.
#[inline(always)]
fn check_one(
    call: Call,
    write: &Write,
    offset: u32,
    target: Option<(&LayoutBinding, u32)>,
    owner: Object,
    deferred: &mut Deferred,
) -> Descriptor {
    let immutable =
        target.and_then(|(binding, index)| binding.immutable.get(index as usize)).filter(|_| write.kind.has_sampler());
    let reads_sampler = write.kind.has_sampler() && target.is_some() && immutable.is_none();
    let Some(info) = write.info(offset, reads_sampler) else { return Descriptor::unjudged() };
    let written = reads_sampler.then(|| call.find(&call.state.samplers, ObjectKind::Sampler.of(info.sampler)));
    let sampler = written.and_then(|found| found.1).unwrap_or_default().traits;
    if !write.kind.has_view() {
        return Descriptor { sampler, ..Descriptor::unjudged() };
    }
    let room = &mut None;
    let view = call.use_view(info.view, room);
    let unplaced = Element { index: write.start.index.saturating_add(offset), ..write.start };
    let case = WriteImage {
        device: &call.abilities,
        kind: write.kind,
        element: target.map_or(unplaced, |(binding, index)| Element { binding: binding.number, index }),
        layout: info.layout,
        view,
        sampler: (immutable.map(SamplerSource::Immutable))
            .or(written.map(|found| SamplerSource::Written(found.0)))
            .unwrap_or(SamplerSource::None),
    };
    let is_valid = !call.checks(Checks::DESCRIPTORS) || deferred.judge(call, &case, [view.reference.object, owner]);
    if is_valid && (info.view == 0 || view.object != Default::default()) {
        Descriptor { view: view.object, view_handle: info.view, sampler, traits: DescriptorTraits::WRITTEN }
    } else {
        Descriptor::unjudged()
    }
}

/// Checks a write and applies it at once. If the call is then blocked, [`take_back`] undoes that.
#[inline(always)]
fn apply(call: Call, set: Option<&DescriptorSet>, write: &Write, owner: Object, deferred: &mut Deferred) {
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
        let descriptor = check_one(call, write, offset, target, owner, deferred);
        if let (Some(set), Some((binding, index))) = (set, target) {
            set.set(binding, index, descriptor);
        }
    }
}

/// One copy of [`apply`] for templates and pushes, which keeps the library small.
#[inline(never)]
fn apply_apart(call: Call, set: Option<&DescriptorSet>, write: &Write, owner: Object, deferred: &mut Deferred) {
    apply(call, set, write, owner, deferred);
}

#[cold]
fn take_back(call: Call, sets: impl Iterator<Item = vk::DescriptorSet>) {
    sets.filter_map(|set| call.state.sets.peek(set.as_raw())).for_each(|set| set.forget_contents());
}

fn copy(call: Call, copy: &vk::CopyDescriptorSet) -> Option<()> {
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
            .and_then(|(set, elements)| elements.next().map(|(binding, index)| set.copy_of(binding, index)));
        to.set(binding, index, source.unwrap_or_else(Descriptor::unjudged));
    }
    Some(())
}

#[inline(always)]
unsafe fn update(call: Call, writes: &[vk::WriteDescriptorSet], copies: &[vk::CopyDescriptorSet]) -> Verdict {
    let mut deferred = Deferred::default();
    for given in writes {
        // SAFETY: the hook's contract.
        let write = unsafe { Write::of(given) };
        if matters(call, &write) {
            let set = ObjectKind::DescriptorSet.of(given.dst_set.as_raw());
            apply(call, call.state.sets.peek(set.handle).as_deref(), &write, set, &mut deferred);
        }
    }
    let verdict = deferred.report(call);
    if verdict == Verdict::Blocked {
        take_back(call, writes.iter().map(|write| write.dst_set).chain(copies.iter().map(|copy| copy.dst_set)));
    } else {
        copies.iter().for_each(|one| _ = copy(call, one));
    }
    verdict
}

unsafe fn update_by_template(call: Call, handle: vk::DescriptorSet, template: u64, data: *const c_void) -> Verdict {
    let mut deferred = Deferred::default();
    let Some(template) = call.state.templates.peek(template) else {
        take_back(call, [handle].into_iter());
        return Verdict::Valid;
    };
    let set = call.state.sets.peek(handle.as_raw());
    for entry in &template.entries {
        // SAFETY: the hook's contract.
        let write = unsafe { Write::of_template(entry, data) };
        apply_apart(call, set.as_deref(), &write, ObjectKind::DescriptorSet.of(handle.as_raw()), &mut deferred);
    }
    drop((set, template));
    let verdict = deferred.report(call);
    if verdict == Verdict::Blocked {
        take_back(call, [handle].into_iter());
    }
    verdict
}

/// Where descriptors are pushed to.
struct Push {
    buffer: vk::CommandBuffer,
    layout: vk::PipelineLayout,
    set: u32,
}

/// `writes` is `None` where they cannot be read, which leaves the set unjudged.
fn push<'a>(
    call: Call,
    to: Push,
    points: impl Fn(BindPoint) -> bool,
    writes: Option<impl Iterator<Item = Write<'a>> + Clone>,
) -> Verdict {
    let (mut deferred, owner) = (Deferred::default(), ObjectKind::CommandBuffer.of(to.buffer.as_raw()));
    let Some(mut recording) = call.state.command_buffers.lock(owner.handle) else { return Verdict::Valid };
    let pipeline_layout = call.state.pipeline_layouts.peek(to.layout.as_raw());
    let layout =
        pipeline_layout.as_ref().and_then(|sets| sets.get(to.set as usize)?.as_ref()).filter(|_| writes.is_some());
    for (nth, point) in BindPoint::ALL.into_iter().filter(|&point| points(point)).enumerate() {
        let bound = &mut recording.bound[point as usize];
        let continues = bound.pushed_set == Some(to.set);
        bound.bind_set(to.set, 0);
        bound.pushed_set = Some(to.set);
        let set = bound.pushed.get_or_insert_default();
        if !continues || set.layout.as_ref().map(Arc::as_ptr) != layout.map(Arc::as_ptr) {
            // Descriptors pushed with a compatible layout may live on, so none counts as unwritten.
            set.start_over(layout.cloned(), 0, Descriptor::unjudged());
        }
        // The same writes go to each bind point, and are reported for the first.
        let mut repeats = Deferred::default();
        for write in writes.clone().into_iter().flatten() {
            apply_apart(call, Some(set), &write, owner, if nth == 0 { &mut deferred } else { &mut repeats });
        }
    }
    drop((recording, pipeline_layout));
    let verdict = deferred.report(call);
    if verdict == Verdict::Blocked
        && let Some(recording) = call.state.command_buffers.lock(owner.handle)
    {
        recording.bound.iter().filter_map(|bound| bound.pushed.as_ref()).for_each(|set| set.forget_contents());
    }
    verdict
}

unsafe fn push_writes(
    call: Call,
    to: Push,
    points: impl Fn(BindPoint) -> bool,
    first: *const vk::WriteDescriptorSet,
    count: u32,
) -> Verdict {
    // SAFETY: the hook's contract.
    push(call, to, points, Some(unsafe { array(first, count).iter().map(|write| Write::of(write)) }))
}

unsafe fn push_by_template(
    call: Call,
    to: Push,
    template: vk::DescriptorUpdateTemplate,
    data: *const c_void,
) -> Verdict {
    let template = call.state.templates.get(template.as_raw()).live();
    // SAFETY: the hook's contract.
    let writes = template
        .as_ref()
        .map(|template| template.entries.iter().map(|entry| unsafe { Write::of_template(entry, data) }));
    push(call, to, |point| template.as_ref().is_none_or(|template| template.bind_point == Some(point)), writes)
}

hooks! { descriptor_writes;
    for SETS, fn update_sets(
        device: vk::Device, write_count: u32, writes: *const vk::WriteDescriptorSet, copy_count: u32, copies: *const vk::CopyDescriptorSet,
    ) = "vkUpdateDescriptorSets" {
        before |call| update(call, array(writes, write_count), array(copies, copy_count));
    }
    for SETS, fn update_with_template(device: vk::Device, set: vk::DescriptorSet, template: vk::DescriptorUpdateTemplate, data: *const c_void)
        = "vkUpdateDescriptorSetWithTemplate" | "vkUpdateDescriptorSetWithTemplateKHR" in V1_1 {
        before |call| update_by_template(call, set, template.as_raw(), data);
    }

    for SETS, fn push_set(
        buffer: vk::CommandBuffer, point: vk::PipelineBindPoint, layout: vk::PipelineLayout, set: u32, count: u32, writes: *const vk::WriteDescriptorSet,
    ) = "vkCmdPushDescriptorSet" | "vkCmdPushDescriptorSetKHR" in V1_4 {
        before |call| push_writes(call, Push { buffer, layout, set }, |own| pipeline::bind_point(point) == Some(own), writes, count);
    }
    for SETS, fn push_set2(buffer: vk::CommandBuffer, info: *const vk::PushDescriptorSetInfoKHR)
        = "vkCmdPushDescriptorSet2" | "vkCmdPushDescriptorSet2KHR" in V1_4 {
        before |call| info.as_ref().map_or(Verdict::Valid, |info| {
            let (to, stages) = (Push { buffer, layout: info.layout, set: info.set }, Stages(info.stage_flags.as_raw()));
            push_writes(call, to, |point| point.stages().has(stages), info.p_descriptor_writes, info.descriptor_write_count)
        });
    }
    for SETS, fn push_with_template(
        buffer: vk::CommandBuffer, template: vk::DescriptorUpdateTemplate, layout: vk::PipelineLayout, set: u32, data: *const c_void,
    ) = "vkCmdPushDescriptorSetWithTemplate" | "vkCmdPushDescriptorSetWithTemplateKHR" in V1_4 {
        before |call| push_by_template(call, Push { buffer, layout, set }, template, data);
    }
    for SETS, fn push_with_template2(buffer: vk::CommandBuffer, info: *const vk::PushDescriptorSetWithTemplateInfoKHR)
        = "vkCmdPushDescriptorSetWithTemplate2" | "vkCmdPushDescriptorSetWithTemplate2KHR" in V1_4 {
        before |call| info.as_ref().map_or(Verdict::Valid, |info| {
            push_by_template(call, Push { buffer, layout: info.layout, set: info.set }, info.descriptor_update_template, info.p_data)
        });
    }
}
