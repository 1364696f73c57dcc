//! Every draw, dispatch and trace command: the bound views against the bound shaders.

use ash::vk::{self, Handle};

use super::{Call, Needed};
use crate::model::{
    BindPoint, Clearance, DescriptorSet, DescriptorTraits, HandleStatus, ImageUse, Object, ObjectKind, Place,
    Reference, SamplerTraits, UsedView,
};
use crate::registry::Stages;
use crate::rules::{Sampling, ShaderAccess};
use crate::settings::Checks;
use crate::state::{Bound, Found, Recording, Referred};

pub const NEEDED: Needed = Needed::FOR_DRAWS;

/// Hooks vkCmdDraw, vkCmdDrawIndexed, vkCmdDrawIndirect, vkCmdDrawIndexedIndirect, vkCmdDrawIndirectCount,
/// vkCmdDrawIndexedIndirectCount, vkCmdDrawIndirect2KHR, vkCmdDrawIndexedIndirect2KHR, vkCmdDrawIndirectCount2KHR,
/// vkCmdDrawIndexedIndirectCount2KHR, vkCmdDrawIndirectByteCountEXT, vkCmdDrawIndirectByteCount2EXT, vkCmdDrawMultiEXT,
/// vkCmdDrawMultiIndexedEXT, vkCmdDrawMeshTasksEXT, vkCmdDrawMeshTasksIndirectEXT, vkCmdDrawMeshTasksIndirectCountEXT,
/// vkCmdDrawMeshTasksIndirect2EXT, vkCmdDrawMeshTasksIndirectCount2EXT, vkCmdDrawMeshTasksNV,
/// vkCmdDrawMeshTasksIndirectNV, vkCmdDrawMeshTasksIndirectCountNV, vkCmdDrawClusterHUAWEI and
/// vkCmdDrawClusterIndirectHUAWEI.
pub fn draw(call: &Call, command_buffer: vk::CommandBuffer) {
    check(call, command_buffer, BindPoint::Graphics);
}

/// Hooks vkCmdDispatch, vkCmdDispatchBase, vkCmdDispatchIndirect, vkCmdDispatchIndirect2KHR and vkCmdDispatchTileQCOM.
pub fn dispatch(call: &Call, command_buffer: vk::CommandBuffer) {
    check(call, command_buffer, BindPoint::Compute);
}

/// Hooks vkCmdTraceRaysKHR, vkCmdTraceRaysIndirectKHR, vkCmdTraceRaysIndirect2KHR and vkCmdTraceRaysNV.
pub fn trace_rays(call: &Call, command_buffer: vk::CommandBuffer) {
    check(call, command_buffer, BindPoint::RayTracing);
}

/// Hooks vkCmdSubpassShadingHUAWEI.
pub fn shade_subpass(call: &Call, command_buffer: vk::CommandBuffer) {
    check(call, command_buffer, BindPoint::SubpassShading);
}

/// Hooks vkCmdDispatchGraphAMDX, vkCmdDispatchGraphIndirectAMDX and vkCmdDispatchGraphIndirectCountAMDX.
pub fn dispatch_graph(call: &Call, command_buffer: vk::CommandBuffer) {
    check(call, command_buffer, BindPoint::ExecutionGraph);
}

/// One draw with changed bindings, as it is looked through.
struct Draw<'a> {
    call: &'a Call<'a>,
    buffer: Object,
    bound: &'a Bound,
    referred: &'a mut Referred,
    epoch: u64,
    /// The descriptors that have been reported, which a second stage would only repeat.
    faulty: Vec<Place>,
}

fn check(call: &Call, command_buffer: vk::CommandBuffer, point: BindPoint) {
    call.record(command_buffer, |Recording { bound, referred, .. }| {
        let (bound, epoch) = (&mut bound[point as usize], call.state.draw_epoch());
        // After a panic a bind or a write may have gone unrecorded, which leaves an older one in its place.
        if bound.valid_at == Some(epoch) || call.state.is_incomplete() {
            return;
        }
        let buffer = ObjectKind::CommandBuffer.of(command_buffer.as_raw());
        let mut draw = Draw { call, buffer, bound, referred, epoch, faulty: Vec::new() };
        draw.check();
        // A draw that breaks a rule is looked at again, so that each one is counted and can be blocked.
        bound.valid_at = draw.faulty.is_empty().then_some(epoch);
    });
}

impl Draw<'_> {
    fn check(&mut self) {
        let (state, bound) = (&self.call.state, self.bound);
        if let Some(program) = state.pipelines.peek(bound.pipeline) {
            self.check_program(&program.uses, ObjectKind::Pipeline.of(bound.pipeline));
        }
        for &(_, shader) in &bound.shaders {
            if let Some(program) = state.shaders.peek(shader) {
                self.check_program(&program.uses, ObjectKind::Shader.of(shader));
            }
        }
    }

    fn with_set<T>(
        call: &Call,
        bound: &Bound,
        number: u32,
        action: impl FnOnce(&DescriptorSet) -> Option<T>,
    ) -> Option<T> {
        match bound.pushed.as_deref().filter(|_| bound.pushed_set == Some(number)) {
            Some(pushed) => action(pushed),
            None => action(&*call.state.sets.peek(bound.set(number))?),
        }
    }

    fn check_program(&mut self, program: &[ImageUse], owner: Object) {
        for uses in program.chunk_by(|a, b| a.place.set == b.place.set) {
            Self::with_set(self.call, self.bound, uses[0].place.set, |set| {
                let clearance = Clearance::new(uses, self.epoch);
                if set.has_clearance(clearance) {
                    uses.iter().for_each(|used| _ = self.refer(used, set));
                } else if self.check_set(uses, set, owner) {
                    set.grant(clearance);
                }
                Some(())
            });
        }
    }

    fn refer(&mut self, used: &ImageUse, set: &DescriptorSet) -> Option<()> {
        let element = self.call.checks(Checks::PENDING_WORK).then_some(used.place.element)?;
        self.referred.add_view(set.get(set.layout.as_ref()?.binding(element.binding)?, element.index).view);
        Some(())
    }

    /// Returns whether all is well, and would be with any other sets and dynamic state.
    fn check_set(&mut self, uses: &[ImageUse], set: &DescriptorSet, owner: Object) -> bool {
        for used in uses {
            if !self.faulty.contains(&used.place) && self.check_use(used, set, owner) == Some(false) {
                self.faulty.push(used.place);
            }
        }
        let stands_alone = |used: &ImageUse| used.samplers.iter().all(|sampler| sampler.set == used.place.set);
        !self.bound.discards && self.faulty.is_empty() && uses.iter().all(stands_alone)
    }

    /// Whether the descriptor passes; `None` where it is not judged.
    fn check_use(&mut self, used: &ImageUse, set: &DescriptorSet, owner: Object) -> Option<bool> {
        let (call, element) = (self.call, used.place.element);
        let descriptor = set.get(set.layout.as_ref()?.binding(element.binding)?, element.index);
        let set_object = ObjectKind::DescriptorSet.of(self.bound.set(used.place.set));
        let judges = call.checks(Checks::SHADERS);
        let runs = !(self.bound.discards && used.stage == Stages::FRAGMENT);
        let mut case = ShaderAccess { device: call.abilities(), used, view: None, runs };
        if descriptor.traits == DescriptorTraits::default() {
            // A newer extension may have another way to write it.
            let is_certain = judges && !call.abilities().is_newer_than_registry();
            return is_certain.then(|| call.judge(&case, [set_object, owner, self.buffer]));
        }
        if !descriptor.traits.has(DescriptorTraits::WRITTEN) || descriptor.view_handle == 0 {
            return None;
        }
        let object = ObjectKind::View.of(descriptor.view_handle);
        let mut view = UsedView::new(Reference::live(object), descriptor.view);
        let mut named = object;
        match &call.state.views.follow(descriptor.view) {
            Found::Live(_, record) => {
                call.state.complete_view(&mut view, record, &call.abilities().memory_types);
                call.state.note_drawn(ObjectKind::View, descriptor.view);
                call.state.note_drawn(ObjectKind::Image, record.image);
            }
            Found::Ambiguous(_) => return None,
            Found::Missing => {
                view.reference.status = HandleStatus::Destroyed;
                // Its handle may have passed to a view that has nothing to do with this.
                named.handle = if call.state.owns(object) { 0 } else { object.handle };
            }
        }
        if call.checks(Checks::PENDING_WORK) {
            self.referred.add_view(descriptor.view);
        }
        case.view = Some(&view);
        let objects = [named, set_object, owner, self.buffer];
        let mut passes = judges.then(|| call.judge(&case, objects))?;
        let Some(facts) = view.facts.as_ref().filter(|_| runs) else { return Some(passes) };
        for &sampler_place in &used.samplers {
            if let Some(sampler) = self.sampler_at(sampler_place, used.place.set, set) {
                passes &= call.judge(&Sampling { used, facts, sampler, sampler_place }, objects);
            }
        }
        Some(passes)
    }

    fn sampler_at(&self, place: Place, open_number: u32, open_set: &DescriptorSet) -> Option<SamplerTraits> {
        if place.set == open_number {
            open_set.sampler_at(place.element)
        } else {
            Self::with_set(self.call, self.bound, place.set, |set| set.sampler_at(place.element))
        }
    }
}
