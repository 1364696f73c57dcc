//! Image memory barriers, and transitions by the host.

use ash::vk;
use smallvec::SmallVec;

use super::{Call, LayoutSteps, Needed, Record, pass_instances, polls};
use crate::decode::barrier::{barriers, barriers2, host_transitions};
use crate::decode::{Given, Returned};
use crate::model::{Barrier, BarrierForm, Checked, Image, Mover, ObjectKind, Purpose};
use crate::registry::Layout;
use crate::rules::{BarrierTarget, CheckBarrier};
use crate::settings::Checks;
use crate::state::Found;

pub const NEEDED: Needed = Needed::FOR_QUEUES;

/// What a command does with its barriers.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Pipeline,
    Wait,
    /// vkCmdSetEvent2 and vkCmdWaitEvents2 carry the same transitions, which happen once and are followed at the wait.
    Set2,
    Wait2,
}

/// Hooks vkCmdPipelineBarrier.
pub fn barrier(call: &Call, command_buffer: vk::CommandBuffer, image_memory_barriers: Given<[vk::ImageMemoryBarrier]>) {
    record(call, command_buffer, barriers(image_memory_barriers), Kind::Pipeline);
}

/// Hooks vkCmdPipelineBarrier2.
pub fn barrier2(call: &Call, command_buffer: vk::CommandBuffer, dependency_info: Option<Given<vk::DependencyInfo>>) {
    dependency_info.inspect(|&info| record(call, command_buffer, barriers2(info), Kind::Pipeline));
}

/// Hooks vkCmdWaitEvents.
pub fn wait_events(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    image_memory_barriers: Given<[vk::ImageMemoryBarrier]>,
) {
    record(call, command_buffer, barriers(image_memory_barriers), Kind::Wait);
}

/// Hooks vkCmdSetEvent2.
pub fn set_event2(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    event: vk::Event,
    dependency_info: Option<Given<vk::DependencyInfo>>,
) {
    dependency_info.inspect(|&info| record(call, command_buffer, barriers2(info), Kind::Set2));
    if call.checks(Checks::PENDING_WORK) && call.proceeds() {
        polls::set_event(call, command_buffer, event);
    }
}

/// Hooks vkCmdWaitEvents2.
pub fn wait_events2(call: &Call, command_buffer: vk::CommandBuffer, dependency_infos: Given<[vk::DependencyInfo]>) {
    let of_info = |(number, info)| barriers2(info).map(move |one| Barrier { dependency: Some(number as u32), ..one });
    record(call, command_buffer, dependency_infos.iter().enumerate().flat_map(of_info), Kind::Wait2);
}

/// Hooks vkTransitionImageLayout.
pub fn transition_on_host(call: &Call, transitions: Given<[vk::HostImageLayoutTransitionInfoEXT]>) -> impl Record {
    call.checks(Checks::LAYOUTS).then_some(())?;
    let judged = |transition: Barrier| {
        call.count(Checked::Barrier);
        let found = call.state.images.get(transition.image);
        (transition, judge(call, &transition, &found, None), found)
    };
    let all: SmallVec<[_; 8]> = host_transitions(transitions).map(judged).collect();
    call.change_layouts(|steps| {
        for (transition, is_valid, found) in &all {
            follow(call, steps, transition, found, *is_valid, Mover::Host, None);
        }
    });
    // A call that fails may have made any of its transitions.
    Some(move |returned: Returned| {
        if !returned.is_success() {
            call.change_layouts(|steps| all.iter().for_each(|(.., found)| steps.forget(found.object_ref())));
        }
    })
}

fn record(call: &Call, command_buffer: vk::CommandBuffer, barriers: impl Iterator<Item = Barrier> + Clone, kind: Kind) {
    if barriers.clone().next().is_none() {
        return;
    }
    let by = if kind == Kind::Wait2 { Mover::EventWait } else { Mover::Barrier };
    call.record_layouts(command_buffer, |steps, recorded| {
        for barrier in barriers {
            recorded.counter.add(Checked::Barrier);
            let found = call.state.images.get(barrier.image);
            if call.checks(Checks::LAYOUTS) {
                let is_valid = judge(call, &barrier, &found, recorded.queue_family.filter(|_| kind == Kind::Pipeline))
                    && (kind != Kind::Pipeline || pass_instances::admits(call, recorded.pass, &barrier, &found));
                if kind != Kind::Set2 {
                    follow(call, steps, &barrier, &found, is_valid, by, recorded.queue_family);
                }
            }
            call.refer(recorded.referred, (ObjectKind::Image, found.object_ref()));
        }
    });
}

/// Whether a barrier passes its own rules. `pool_family` is given where it has to take part in a transfer of ownership.
#[inline]
fn judge(call: &Call, barrier: &Barrier, found: &Found<Image>, pool_family: Option<u32>) -> bool {
    let image = call.reference(ObjectKind::Image.of(barrier.image), found);
    let target = match found {
        Found::Live(_, record) => {
            let chain = call.state.image_chain(barrier.image, record);
            let binding = call.binding(barrier.image, record, chain.as_deref(), barrier.range.aspects);
            Some(BarrierTarget { image: &record.desc, binding })
        }
        _ => None,
    };
    let (device, application_version) = (call.abilities(), call.instance.driver.version);
    call.judge(&CheckBarrier { device, application_version, barrier, image, target, pool_family }, [image.object])
}

#[inline]
fn follow(
    call: &Call,
    steps: &mut LayoutSteps,
    barrier: &Barrier,
    found: &Found<Image>,
    is_valid: bool,
    by: Mover,
    queue_family: Option<u32>,
) {
    let Barrier { index, range, old, new, src_family, dst_family, .. } = *barrier;
    if barrier.ignores_layouts(call.abilities()) {
        return;
    }
    let (&Found::Live(image, ref record), true) = (found, is_valid) else { return steps.forget(found.object_ref()) };
    let (by, done_by) = match barrier.transfers_ownership() {
        // A release and its acquire are one transition, which the release has made.
        true if queue_family == Some(src_family) => (Mover::Release, None),
        true => (by, Some(Mover::Release)),
        // So are the waits for one event.
        false => (by, (by == Mover::EventWait).then_some(by)),
    };
    // Outside Vulkan, anything may happen to an image.
    if old != Layout::UNDEFINED && !(barrier.transfers_ownership() && Barrier::is_external(src_family)) {
        let purpose = match barrier.form {
            BarrierForm::Host => Purpose::HostTransition { index, new },
            _ => Purpose::Barrier { index, new, done_by },
        };
        steps.need(image, &record.desc, range, old, purpose);
    }
    let leaves = barrier.transfers_ownership() && Barrier::is_external(dst_family);
    steps.transition(image, &record.desc, range, if leaves { Layout::UNKNOWN } else { new }, by);
}
