//! What the end of an object means to submitted work, to command buffers and to draws.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::Stamp;
use crate::model::{AnyRef, ObjectKind, ObjectRef, PendingUse, WaitFor};
use crate::state::DeviceState;

impl DeviceState {
    /// Whether an object that is about to be destroyed is certainly out of use, by its stamp alone. Takes no lock.
    #[inline]
    fn is_out_of_use(&self, stamp: &AtomicU64) -> bool {
        let stamp = Stamp(stamp.load(Relaxed));
        stamp.0 == 0 || !self.work.progress.is_pending(stamp.point()) && stamp.0 & Stamp::ALSO_ELSEWHERE == 0
    }

    /// The submission that still refers to an image, a view or memory that is about to be destroyed, if any.
    #[inline]
    pub fn pending_use(&self, object: AnyRef) -> Option<PendingUse> {
        let stamp = self.stamp_of(object).filter(|stamp| !self.is_out_of_use(stamp))?;
        self.look_into(object, Stamp(stamp.load(Relaxed)))
    }

    #[inline(never)]
    fn look_into(&self, object: AnyRef, stamp: Stamp) -> Option<PendingUse> {
        let own = Some(stamp.point()).filter(|&point| self.work.progress.is_pending(point));
        let ledger = self.work.ledger.lock();
        let point = own.or_else(|| ledger.find_last(&|batch| batch.restamped.contains(&object)))?;
        let mut pending = ledger.describe(point, |buffer| self.refers(buffer, object))?;
        if matches!(pending.wait_for, WaitFor::Fence(fence) if self.fences.lock(fence).is_none()) {
            pending.wait_for = WaitFor::Idle;
        }
        Some(pending)
    }

    fn refers(&self, command_buffer: u64, object: AnyRef) -> bool {
        let Some(recording) = self.command_buffers.lock(command_buffer) else { return false };
        recording.referred.uses().iter().any(|used| self.find_part(used.object, |part| part == object).is_some())
    }

    /// The same for memory, with a live image in it that is in use. One that was destroyed in use was reported then.
    pub fn pending_use_of_memory(&self, handle: u64) -> Option<(PendingUse, u64)> {
        let memory = (ObjectKind::Memory, self.memory.sole_entry(handle)?.object());
        let pending = self.pending_use(memory)?;
        let is_in_use = |&handle: &u64| {
            let image = (ObjectKind::Image, self.images.object_ref(handle));
            self.find_part(image, |part| part == memory).is_some() && self.pending_use(image).is_some()
        };
        Some((pending, self.images.handles().into_iter().find(is_in_use)?))
    }

    /// Runs `remove`, and ends each epoch that counted on the object.
    #[inline]
    pub fn end_object<T>(&self, object: AnyRef, remove: impl FnOnce() -> T) -> T {
        let flags = self.stamp_of(object).map_or(0, |stamp| stamp.load(Relaxed));
        let removed = remove();
        if flags & Stamp::DRAWN != 0 {
            self.advance_draw_epoch();
        }
        if flags & Stamp::WATCHED != 0 {
            // Whoever sees the new epoch must also see that the object is gone.
            self.work.loss_epoch.fetch_add(1, Release);
        }
        removed
    }

    /// Changes with the end of an object that a command buffer has used.
    #[inline]
    pub(in crate::state) fn loss_epoch(&self) -> u64 {
        self.work.loss_epoch.load(Acquire)
    }

    /// Makes the loss epoch end with an object, and returns whether that is alive.
    #[inline]
    pub(in crate::state) fn watch(&self, object: AnyRef) -> bool {
        self.stamp_of(object).inspect(|word| Stamp::set_flag(word, Stamp::WATCHED)).is_some()
    }

    #[inline]
    pub(in crate::state) fn is_live(&self, object: AnyRef) -> bool {
        self.stamp_of(object).is_some()
    }

    #[inline]
    pub fn advance_draw_epoch(&self) {
        self.work.draw_epoch.fetch_add(1, Relaxed);
    }

    /// Changes with the end of a shader, a sampler, a swapchain, an image's memory, or an image or view that a draw has used.
    #[inline]
    pub fn draw_epoch(&self) -> u64 {
        self.work.draw_epoch.load(Relaxed)
    }

    #[inline]
    pub fn note_drawn(&self, kind: ObjectKind, object: ObjectRef) {
        self.stamp_of((kind, object)).inspect(|word| Stamp::set_flag(word, Stamp::DRAWN));
    }
}
