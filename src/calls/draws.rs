//! Every draw, dispatch and trace command: the bound views against the bound shaders.

use ash::vk::{self, Handle};
use smallvec::SmallVec;

use super::bindings::inherits_state;
use super::{Call, LayoutSteps, Needed};
use crate::model::{
    Access, BindPoint, BoundDescriptor, CheckId, Checked, Descriptor, DescriptorSet, Discard, FragmentOutput, ImageUse,
    Index, LayoutBinding, Object, ObjectKind, ObjectRef, PassInstance, Place, Program, Purpose, Role, RuleIds,
    TargetSource, ViewTraits,
};
use crate::registry::{Layout, Stages};
use crate::rules::{DrawToTargets, Selected, ShaderAccess, UseSet, WriteAttachment, passes};
use crate::settings::Checks;
use crate::state::{Bound, NeededViews, Recording, Referred};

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
    needed_views: &'a mut NeededViews,
    pass: &'a PassInstance,
    is_secondary: bool,
    epoch: u64,
    /// The descriptors that have been reported, which a second stage would only repeat.
    faulty: Vec<Place>,
    writes_read_only: bool,
    /// One set has been reported as missing, which usually accounts for the others.
    lacks_set: bool,
    fits_targets: bool,
}

/// One binding of a bound set, and all that a pipeline or a shader object does with it.
struct UsedBinding<'a> {
    set: &'a DescriptorSet,
    layout: &'a LayoutBinding,
    uses: &'a [ImageUse],
    owner: Object,
}

fn check(call: &Call, command_buffer: vk::CommandBuffer, point: BindPoint) {
    let (mut has_new_needs, mut earlier_uses) = (false, None);
    call.record(command_buffer, |Recording { bound, referred, needed_views, pass, is_secondary, counter, .. }| {
        counter.add(if matches!(point, BindPoint::Graphics) { Checked::Draw } else { Checked::Dispatch });
        let (bound, epoch) = (&mut bound[point as usize], call.state.draw_epoch());
        // After a panic a bind or a write may have gone unrecorded, which leaves an older one in its place.
        if bound.valid_at == Some(epoch) || call.state.is_incomplete() {
            return;
        }
        earlier_uses = Some(referred.uses().len());
        let buffer = ObjectKind::CommandBuffer.of(command_buffer.as_raw());
        let mut draw = Draw {
            call,
            buffer,
            fits_targets: true,
            is_secondary: *is_secondary,
            bound,
            referred,
            needed_views,
            pass,
            epoch,
            faulty: Vec::new(),
            writes_read_only: false,
            lacks_set: false,
        };
        draw.check();
        // A draw that breaks a rule is looked at again, so that each one is counted and can be blocked.
        let is_valid = draw.faulty.is_empty() && !draw.writes_read_only && !draw.lacks_set && draw.fits_targets;
        (bound.fits_targets, bound.valid_at) = (draw.fits_targets, is_valid.then_some(epoch));
        has_new_needs = needed_views.has_fresh();
    });
    if has_new_needs {
        call.record_layouts(command_buffer, |steps, rest| {
            rest.needed_views.take_fresh().for_each(|(place, view, layout)| _ = need(call, steps, place, view, layout));
        });
    }
    if let Some(earlier_uses) = earlier_uses
        && !call.proceeds()
    {
        call.record(command_buffer, |recording| recording.referred.truncate(earlier_uses));
    }
}

fn need(call: &Call, steps: &mut LayoutSteps, place: Place, view: ObjectRef, layout: Layout) -> Option<()> {
    let view = call.state.views.follow(view).live().filter(|view| !view.is(ViewTraits::UNJUDGED))?;
    let image = call.state.images.follow(view.image).live()?;
    steps.need(view.image, &image.desc, view.shader_range(), layout, Purpose::Descriptor(place));
    Some(())
}

impl Draw<'_> {
    fn check(&mut self) {
        let (state, bound) = (&self.call.state, self.bound);
        if let Some(program) = state.pipelines.peek(bound.pipeline) {
            let owner = ObjectKind::Pipeline.of(bound.pipeline);
            if let Some(output) = &program.output {
                self.check_targets(Some(output), program.discard, owner);
            }
            self.check_program(&program, owner);
        }
        for &(stage, shader) in &bound.shaders {
            if Stages(stage) == Stages::FRAGMENT {
                self.check_targets(None, Discard::Dynamic, ObjectKind::Shader.of(shader));
            }
            if let Some(program) = state.shaders.peek(shader) {
                self.check_program(&program, ObjectKind::Shader.of(shader));
            }
        }
    }

    #[inline]
    fn check_program(&mut self, program: &Program, owner: Object) {
        let discards = program.discard == Discard::Dynamic && self.bound.discards;
        if program.discard != Discard::Always && !discards && !self.writes_read_only {
            self.check_writes(program, owner);
        }
        for uses in program.uses().chunk_by(|a, b| a.set == b.set) {
            let first = uses.iter().find(|used| !(discards && used.stage == Stages::FRAGMENT));
            if first.is_some_and(|used| !self.has_set(used, program, owner)) {
                continue;
            }
            with_set(self.call, self.bound, uses[0].set, |set| {
                let check = CheckId::new(uses, self.epoch);
                if set.has_passed(check) && !discards {
                    uses.iter().for_each(|used| _ = self.refer(used, set));
                } else if self.check_set(uses, set, owner, discards) {
                    set.note_passed(check);
                }
                Some(())
            });
        }
    }

    /// Whether the set may be the one that the shader will read.
    #[inline]
    fn has_set(&mut self, used: &ImageUse, program: &Program, owner: Object) -> bool {
        let Some(layout) = program.layout.as_deref().filter(|layout| layout.has_set(used.set)) else { return true };
        let (call, slot) = (self.call, self.bound.sets.slot(used.set));
        let case = UseSet { used, layout, slot, may_inherit: inherits_state(call), is_secondary: self.is_secondary };
        // A newer extension may have another way to bind it.
        if passes(&case) || call.abilities().is_newer_than_registry() {
            return true;
        }
        if call.checks(Checks::SHADERS) && !self.lacks_set {
            self.lacks_set = !call.judge(&case, [ObjectKind::DescriptorSet.of(slot.handle()), owner, self.buffer]);
        }
        false
    }

    /// `pipeline` is `None` for a fragment shader object.
    #[inline]
    fn check_targets(&mut self, pipeline: Option<&FragmentOutput>, discard: Discard, owner: Object) {
        let (call, bound, targets) = (self.call, self.bound, &self.pass.targets);
        if !bound.fits_targets && !matches!(targets.source, TargetSource::None) && call.checks(Checks::ATTACHMENTS) {
            // Discard that an earlier command buffer has set would go unseen.
            let discards = discard == Discard::Dynamic && (bound.discards || inherits_state(call));
            let case = DrawToTargets { device: call.abilities(), targets, pipeline, dynamic: bound.output, discards };
            self.fits_targets = call.judge(&case, [owner, self.buffer]);
        }
    }

    #[inline]
    fn check_writes(&mut self, program: &Program, owner: Object) {
        let (state, dynamic) = (program.depth_stencil.at_draw(self.bound.depth_stencil), program.depth_stencil.dynamic);
        for (role, writes) in [(Role::Depth, state.writes_depth()), (Role::Stencil, state.writes_stencil())] {
            if writes && let Some(layout) = self.pass.rendering_layout(role) {
                self.writes_read_only |=
                    !self.call.judge(&WriteAttachment { role, layout, dynamic }, [owner, self.buffer]);
            }
        }
    }

    /// Keeps the view for the checks of its layout and of pending work, unless the shader picks it at run time.
    #[inline]
    fn refer(&mut self, used: &ImageUse, set: &DescriptorSet) -> Option<()> {
        let binding = set.layout.as_ref()?.binding(used.binding).filter(|binding| binding.is_judged)?;
        let Index::Constant(index) = used.index else { return None };
        let Descriptor { view, layout, .. } = set.written(binding, index);
        let needs_layout = self.call.checks(Checks::LAYOUTS)
            && used.access.has(Access::ANY)
            && view != ObjectRef::NONE
            && layout != Layout::UNKNOWN;
        // A view that an earlier draw has needed is referred to already.
        let is_known = needs_layout && !self.needed_views.add(used.place(index), view, layout);
        if !is_known {
            self.call.refer(self.referred, (ObjectKind::View, view));
        }
        Some(())
    }

    /// Returns whether all is well, and would be with any other sets and dynamic state.
    #[inline(never)]
    fn check_set(&mut self, uses: &[ImageUse], set: &DescriptorSet, owner: Object, discards: bool) -> bool {
        for uses in uses.chunk_by(|a, b| a.binding == b.binding) {
            let layout = set.layout.as_ref().and_then(|layout| layout.binding(uses[0].binding));
            let Some(layout) = layout.filter(|layout| layout.is_judged) else { continue };
            let binding = UsedBinding { set, layout, uses, owner };
            for used in uses.iter().filter(|used| !(discards && used.stage == Stages::FRAGMENT)) {
                self.refer(used, set);
                match used.index {
                    _ if !self.call.checks(Checks::SHADERS) => {}
                    Index::Constant(index) => self.check_element(&binding, used, index),
                    Index::AtRunTime { length } => self.check_array(&binding, used, length),
                }
            }
        }
        let stands_alone = |used: &ImageUse| used.samplers.iter().all(|sampler| sampler.set == used.set);
        !discards && self.faulty.is_empty() && uses.iter().all(stands_alone)
    }

    fn check_element(&mut self, binding: &UsedBinding, used: &ImageUse, index: u32) {
        let broken = self.broken_rules(binding, used, index);
        self.report(binding, used, index, &broken);
    }

    /// The shader may take any element, so each has to be valid. Any other rule is passed if one element passes it.
    fn check_array(&mut self, binding: &UsedBinding, used: &ImageUse, length: u32) {
        let length = length.min(binding.set.length_of(binding.layout));
        let mut scan = binding.set.scan_of(binding.layout, self.epoch);
        let is_valid = |index| self.find(binding, used, index).is_none_or(|descriptor| descriptor.is_valid());
        match scan.first_invalid(length, is_valid) {
            Some(index) => self.check_element(binding, used, index),
            None => {
                let broken = scan.broken_by_all(used, length, |index| self.broken_rules(binding, used, index));
                self.report(binding, used, 0, &broken);
            }
        }
    }

    /// Empty if another variable of the binding fits the view better, since the shader may well use that one for it.
    fn broken_rules(&self, binding: &UsedBinding, used: &ImageUse, index: u32) -> RuleIds {
        let descriptor = self.find(binding, used, index);
        let Some(descriptor) = &descriptor else { return RuleIds::new() };
        let access = self.access(binding, used, descriptor);
        if passes(&access) {
            return RuleIds::new();
        }
        let mut others = binding.uses.iter().filter(|other| used.shares_element(other, index));
        let fits_better = |other| self.access(binding, other, descriptor).fit() < access.fit();
        if others.any(fits_better) { RuleIds::new() } else { access.broken_rules() }
    }

    #[inline]
    fn find(&self, binding: &UsedBinding, used: &ImageUse, index: u32) -> Option<BoundDescriptor> {
        self.call.state.find_descriptor(self.call.abilities(), binding.set, binding.layout, used.place(index))
    }

    #[inline]
    fn access<'b>(
        &'b self,
        binding: &UsedBinding,
        used: &'b ImageUse,
        descriptor: &'b BoundDescriptor,
    ) -> ShaderAccess<'b> {
        let mut samplers = SmallVec::new();
        for &place in &used.samplers {
            let sampler = match place.set == used.set {
                true => binding.set.sampler_at(place.element),
                false => with_set(self.call, self.bound, place.set, |set| set.sampler_at(place.element)),
            };
            samplers.extend(sampler.map(|sampler| (place, sampler)));
        }
        ShaderAccess { device: self.call.abilities(), used, descriptor, samplers }
    }

    fn report(&mut self, binding: &UsedBinding, used: &ImageUse, index: u32, rules: &RuleIds) {
        if rules.is_empty() || self.faulty.contains(&used.place(index)) {
            return;
        }
        let Some(descriptor) = self.find(binding, used, index) else { return };
        self.faulty.push(descriptor.place);
        // A destroyed view's handle may have passed to one that has nothing to do with this.
        let view = descriptor.view.map(|view| view.reference);
        let view = view.filter(|view| !(view.is_dangling() && self.call.state.owns(view.object)));
        let view = view.map_or(ObjectKind::View.of(0), |view| view.object);
        let set = ObjectKind::DescriptorSet.of(self.bound.sets.slot(used.set).handle());
        let access = self.access(binding, used, &descriptor);
        self.call.judge(&Selected { access, rules }, [view, set, binding.owner, self.buffer]);
    }
}

#[inline]
fn with_set<T>(call: &Call, bound: &Bound, number: u32, action: impl FnOnce(&DescriptorSet) -> Option<T>) -> Option<T> {
    match bound.pushed_at(number) {
        Some(pushed) => action(pushed),
        None => action(&*call.state.sets.peek(bound.sets.slot(number).handle())?),
    }
}
