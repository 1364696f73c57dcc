//! Command buffers that are ended, executed or submitted after something that they use was destroyed.

use ash::vk::{self, Handle};
use rustc_hash::FxHashSet;

use super::{Call, Needed};
use crate::model::{AnyRef, Loss, Object, ObjectKind};
use crate::rules::{LostObject, Stale};
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::FOR_PENDING_WORK;

/// A message names this many objects, and counts the rest.
const MOST_NAMED: usize = 4;

/// Hooks vkEndCommandBuffer.
pub fn end(call: &Call, command_buffer: vk::CommandBuffer) {
    check(call, [command_buffer.as_raw()], None);
}

/// `queue` is given for a submit.
#[inline]
pub(super) fn check(call: &Call, command_buffers: impl IntoIterator<Item = u64>, queue: Option<u64>) {
    if !call.checks(Checks::PENDING_WORK) {
        return;
    }
    let mut reported = FxHashSet::default();
    for buffer in command_buffers {
        let losses = losses_of(call, buffer);
        if !losses.is_empty() && reported.insert(buffer) {
            judge(call, buffer, losses, queue);
        }
    }
}

#[inline]
fn losses_of(call: &Call, buffer: u64) -> Vec<Loss> {
    let recording = call.state.command_buffers.lock(buffer);
    recording.map(|mut recording| call.state.losses(&mut recording.referred)).unwrap_or_default()
}

#[cold]
fn judge(call: &Call, buffer: u64, mut losses: Vec<Loss>, queue: Option<u64>) {
    if !call.is_sure_of_lifetimes() {
        return;
    }
    // One that has been recorded again since is in order itself.
    let mut secondaries = FxHashSet::from_iter([0]);
    let mut executed = losses.iter().map(|loss| loss.used.secondary).filter(|&handle| secondaries.insert(handle));
    let stale_secondary = executed.find(|&secondary| !losses_of(call, secondary).is_empty());

    let mut seen = FxHashSet::default();
    losses.retain(|loss| seen.insert(loss.gone));
    let unnamed = losses.split_off(MOST_NAMED.min(losses.len())).len();
    let mut lost: Vec<LostObject> = Vec::new();
    for loss in losses {
        // All of a swapchain's images go at once.
        let loss = Loss { gone: call.state.swapchain_that_took(loss.gone).unwrap_or(loss.gone), ..loss };
        if lost.iter().all(|earlier| earlier.loss.gone != loss.gone) {
            let [gone, used] = [loss.gone, loss.used.object].map(|object| call.state.identify(object));
            lost.push(LostObject { loss, gone, used });
        }
    }
    let objects = [
        ObjectKind::CommandBuffer.of(buffer),
        ObjectKind::CommandBuffer.of(stale_secondary.unwrap_or(0)),
        by_handle(call, lost[0].loss.gone),
        ObjectKind::Queue.of(queue.unwrap_or(0)),
    ];
    call.judge(&Stale { buffer, is_submitted: queue.is_some(), stale_secondary, lost, unnamed }, objects);
}

/// Null if the handle has passed to an object that has nothing to do with this.
fn by_handle(call: &Call, object: AnyRef) -> Object {
    object.0.of(call.state.identify(object).filter(|known| !known.is_superseded).map_or(0, |known| known.handle))
}
