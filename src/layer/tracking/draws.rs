//! Every draw, dispatch and trace command: the bound views against the bound shaders.

use ash::vk::{self, Handle};

use super::{DRAWS, Data};
use crate::layer::call::{Call, Deferred};
use crate::layer::device::Device;
use crate::layer::table::hooks;
use crate::model::{
    BindPoint, Clearance, DescriptorSet, DescriptorTraits, HandleStatus, ImageUse, Object, ObjectKind, Place,
    Reference, SamplerTraits, UsedView,
};
use crate::registry::Stages;
use crate::report::Verdict;
use crate::rules::{Sampling, ShaderAccess};
use crate::settings::Checks;
use crate::state::{Bound, Found, Recording, Referred};

/// One draw with changed bindings, as it is looked through.
struct Draw<'a> {
    call: Call<'a>,
    buffer: Object,
    bound: &'a Bound,
    referred: &'a mut Referred,
    deferred: &'a mut Deferred,
    runs: bool,
    epoch: u64,
    /// The descriptors that have drawn a finding, which a second stage would only repeat.
    faulty: Vec<Place>,
}

/// Takes the call in parts, which are passed in registers.
#[inline(never)]
fn check(device: &Device, command: &'static str, buffer: vk::CommandBuffer, point: BindPoint, runs: bool) -> Verdict {
    let call = Call { device, command };
    let Some(mut recording) = call.state.command_buffers.lock(buffer.as_raw()) else { return Verdict::Valid };
    let epoch = call.state.draw_epoch();
    if recording.bound[point as usize].valid_at == Some(epoch) {
        return Verdict::Valid;
    }
    // A bind or a write may have gone unrecorded, which leaves an older one in its place.
    if call.state.is_incomplete() {
        return Verdict::Valid;
    }
    let mut deferred = Deferred::default();
    let Recording { bound, referred, .. } = &mut *recording;
    let bound = &mut bound[point as usize];
    Draw {
        call,
        buffer: ObjectKind::CommandBuffer.of(buffer.as_raw()),
        bound,
        referred,
        deferred: &mut deferred,
        runs,
        epoch,
        faulty: Vec::new(),
    }
    .check();
    // A draw that breaks a rule is looked at again, so that each one is counted and can be blocked.
    bound.valid_at = (runs && deferred.is_empty()).then_some(epoch);
    drop(recording);
    deferred.report(call)
}

impl Draw<'_> {
    #[inline(never)]
    fn check(&mut self) {
        let (state, bound) = (&self.call.device.state, self.bound);
        if let Some(program) = state.pipelines.peek(bound.pipeline) {
            self.check_program(&program.uses, ObjectKind::Pipeline.of(bound.pipeline));
        }
        for &(_, shader) in &bound.shaders {
            if let Some(program) = state.shaders.peek(shader) {
                self.check_program(&program.uses, ObjectKind::Shader.of(shader));
            }
        }
    }

    #[inline(always)]
    fn with_set<T>(
        call: Call,
        bound: &Bound,
        number: u32,
        action: impl FnOnce(&DescriptorSet) -> Option<T>,
    ) -> Option<T> {
        match bound.pushed.as_deref().filter(|_| bound.pushed_set == Some(number)) {
            Some(pushed) => action(pushed),
            None => action(&*call.state.sets.peek(bound.set(number))?),
        }
    }

    #[inline(always)]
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

    #[inline(always)]
    fn refer(&mut self, used: &ImageUse, set: &DescriptorSet) -> Option<()> {
        let element = self.call.checks(Checks::PENDING_WORK).then_some(used.place.element)?;
        self.referred.add_view(set.get(set.layout.as_ref()?.binding(element.binding)?, element.index).view);
        Some(())
    }

    /// Returns whether all is well, and would be with any other sets and dynamic state.
    #[inline(never)]
    fn check_set(&mut self, uses: &[ImageUse], set: &DescriptorSet, owner: Object) -> bool {
        for used in uses {
            let before = self.deferred.len();
            if !self.faulty.contains(&used.place) {
                self.check_use(used, set, owner);
            }
            if self.deferred.len() > before {
                self.faulty.push(used.place);
            }
        }
        let stands_alone = |used: &ImageUse| used.samplers.iter().all(|sampler| sampler.set == used.place.set);
        self.runs && !self.bound.discards && self.deferred.is_empty() && uses.iter().all(stands_alone)
    }

    #[inline(always)]
    fn check_use(&mut self, used: &ImageUse, set: &DescriptorSet, owner: Object) -> Option<()> {
        let (call, element) = (self.call, used.place.element);
        let descriptor = set.get(set.layout.as_ref()?.binding(element.binding)?, element.index);
        let set_object = ObjectKind::DescriptorSet.of(self.bound.set(used.place.set));
        let judges = call.checks(Checks::SHADERS);
        let runs = self.runs && !(self.bound.discards && used.stage == Stages::FRAGMENT);
        let mut case = ShaderAccess { device: &call.abilities, used, view: None, runs };
        if descriptor.traits == DescriptorTraits::default() {
            // A newer extension may have another way to write it.
            if judges && !call.abilities.is_newer_than_registry() {
                self.deferred.judge(call, &case, [set_object, owner, self.buffer]);
            }
            return None;
        }
        if !descriptor.traits.has(DescriptorTraits::WRITTEN) || descriptor.view_handle == 0 {
            return None;
        }
        let object = ObjectKind::View.of(descriptor.view_handle);
        let mut view = UsedView::new(Reference::live(object), descriptor.view);
        let mut named = object;
        match &call.state.views.follow(descriptor.view) {
            Found::Live(_, record) => {
                call.state.complete_view(&mut view, record, &call.abilities.memory_types);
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
        judges.then(|| self.deferred.judge(call, &case, objects))?;
        let facts = view.facts.as_ref().filter(|_| runs)?;
        for &sampler_place in &used.samplers {
            if let Some(sampler) = self.sampler_at(sampler_place, used.place.set, set) {
                self.deferred.judge(call, &Sampling { used, facts, sampler, sampler_place }, objects);
            }
        }
        Some(())
    }

    #[inline(always)]
    fn sampler_at(&self, place: Place, open_number: u32, open_set: &DescriptorSet) -> Option<SamplerTraits> {
        if place.set == open_number {
            open_set.sampler_at(place.element)
        } else {
            Self::with_set(self.call, self.bound, place.set, |set| set.sampler_at(place.element))
        }
    }
}

/// Each row has a command's parameters, its bind point, and the counts of which none may be 0 for any shader to run.
macro_rules! draws {
    ($($name:ident($($parameter:ident: $type:ty),*) = $($command:literal)|+ $(in $core:ident)? => $point:ident[$($count:ident),*];)+) => {
        hooks! { draws; $(
            for DRAWS, fn $name(buffer: vk::CommandBuffer $(, $parameter: $type)*) = $($command)|+ $(in $core)? {
                before |call| check(call.device, call.command, buffer, BindPoint::$point, true $(&& $count != 0)*);
            }
        )+ }
    };
}

draws! {
    draw(vertices: u32, instances: u32, first_vertex: u32, first_instance: u32)
        = "vkCmdDraw" => Graphics[vertices, instances];
    draw_indexed(indices: u32, instances: u32, first_index: u32, offset: i32, first_instance: u32)
        = "vkCmdDrawIndexed" => Graphics[indices, instances];
    draw_indirect(source: vk::Buffer, offset: u64, count: u32, stride: u32)
        = "vkCmdDrawIndirect" => Graphics[count];
    draw_indexed_indirect(source: vk::Buffer, offset: u64, count: u32, stride: u32)
        = "vkCmdDrawIndexedIndirect" => Graphics[count];
    draw_count(source: vk::Buffer, offset: u64, counter: vk::Buffer, counter_offset: u64, most: u32, stride: u32)
        = "vkCmdDrawIndirectCount" | "vkCmdDrawIndirectCountKHR" | "vkCmdDrawIndirectCountAMD" in V1_2 => Graphics[most];
    draw_indexed_count(source: vk::Buffer, offset: u64, counter: vk::Buffer, counter_offset: u64, most: u32, stride: u32)
        = "vkCmdDrawIndexedIndirectCount" | "vkCmdDrawIndexedIndirectCountKHR" | "vkCmdDrawIndexedIndirectCountAMD" in V1_2 => Graphics[most];
    draw_indirect2(info: Data) = "vkCmdDrawIndirect2KHR" => Graphics[];
    draw_indexed_indirect2(info: Data) = "vkCmdDrawIndexedIndirect2KHR" => Graphics[];
    draw_count2(info: Data) = "vkCmdDrawIndirectCount2KHR" => Graphics[];
    draw_indexed_count2(info: Data) = "vkCmdDrawIndexedIndirectCount2KHR" => Graphics[];
    draw_bytes(instances: u32, first: u32, counter: vk::Buffer, at: u64, offset: u32, stride: u32)
        = "vkCmdDrawIndirectByteCountEXT" => Graphics[instances];
    draw_bytes2(instances: u32, first: u32, info: Data, offset: u32, stride: u32)
        = "vkCmdDrawIndirectByteCount2EXT" => Graphics[instances];
    draw_multi(count: u32, draws: Data, instances: u32, first: u32, stride: u32)
        = "vkCmdDrawMultiEXT" => Graphics[count, instances];
    draw_multi_indexed(count: u32, draws: Data, instances: u32, first: u32, stride: u32, offset: *const i32)
        = "vkCmdDrawMultiIndexedEXT" => Graphics[count, instances];
    draw_mesh(x: u32, y: u32, z: u32) = "vkCmdDrawMeshTasksEXT" => Graphics[x, y, z];
    draw_mesh_indirect(source: vk::Buffer, offset: u64, count: u32, stride: u32)
        = "vkCmdDrawMeshTasksIndirectEXT" => Graphics[count];
    draw_mesh_count(source: vk::Buffer, offset: u64, counter: vk::Buffer, counter_offset: u64, most: u32, stride: u32)
        = "vkCmdDrawMeshTasksIndirectCountEXT" => Graphics[most];
    draw_mesh_indirect2(info: Data) = "vkCmdDrawMeshTasksIndirect2EXT" => Graphics[];
    draw_mesh_count2(info: Data) = "vkCmdDrawMeshTasksIndirectCount2EXT" => Graphics[];
    draw_mesh_nv(tasks: u32, first: u32) = "vkCmdDrawMeshTasksNV" => Graphics[tasks];
    draw_mesh_indirect_nv(source: vk::Buffer, offset: u64, count: u32, stride: u32)
        = "vkCmdDrawMeshTasksIndirectNV" => Graphics[count];
    draw_mesh_count_nv(source: vk::Buffer, offset: u64, counter: vk::Buffer, counter_offset: u64, most: u32, stride: u32)
        = "vkCmdDrawMeshTasksIndirectCountNV" => Graphics[most];
    draw_cluster(x: u32, y: u32, z: u32) = "vkCmdDrawClusterHUAWEI" => Graphics[x, y, z];
    draw_cluster_indirect(source: vk::Buffer, offset: u64) = "vkCmdDrawClusterIndirectHUAWEI" => Graphics[];
    dispatch(x: u32, y: u32, z: u32) = "vkCmdDispatch" => Compute[x, y, z];
    dispatch_base(base_x: u32, base_y: u32, base_z: u32, x: u32, y: u32, z: u32)
        = "vkCmdDispatchBase" | "vkCmdDispatchBaseKHR" in V1_1 => Compute[x, y, z];
    dispatch_indirect(source: vk::Buffer, offset: u64) = "vkCmdDispatchIndirect" => Compute[];
    dispatch_indirect2(info: Data) = "vkCmdDispatchIndirect2KHR" => Compute[];
    dispatch_tile(info: Data) = "vkCmdDispatchTileQCOM" => Compute[];
    shade_subpass() = "vkCmdSubpassShadingHUAWEI" => SubpassShading[];
    dispatch_graph(scratch: u64, size: u64, info: Data) = "vkCmdDispatchGraphAMDX" => ExecutionGraph[];
    dispatch_graph_indirect(scratch: u64, size: u64, info: Data)
        = "vkCmdDispatchGraphIndirectAMDX" => ExecutionGraph[];
    dispatch_graph_count(scratch: u64, size: u64, info: u64)
        = "vkCmdDispatchGraphIndirectCountAMDX" => ExecutionGraph[];
    trace(generation: Data, miss: Data, hit: Data, callable: Data, x: u32, y: u32, z: u32)
        = "vkCmdTraceRaysKHR" => RayTracing[x, y, z];
    trace_indirect(generation: Data, miss: Data, hit: Data, callable: Data, address: u64)
        = "vkCmdTraceRaysIndirectKHR" => RayTracing[];
    trace_indirect2(address: u64) = "vkCmdTraceRaysIndirect2KHR" => RayTracing[];
    trace_nv(generation: vk::Buffer, generation_offset: u64, miss: vk::Buffer, miss_offset: u64, miss_stride: u64,
        hit: vk::Buffer, hit_offset: u64, hit_stride: u64, callable: vk::Buffer, callable_offset: u64, callable_stride: u64,
        x: u32, y: u32, z: u32)
        = "vkCmdTraceRaysNV" => RayTracing[x, y, z];
}
