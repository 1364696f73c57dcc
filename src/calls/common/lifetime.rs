//! What creating and destroying have in common for every kind of object.

use ash::vk::Handle;

use super::call::{Call, Record};
use super::instance::Instance;
use crate::decode::Output;
use crate::model::{Allocator, HandleStatus, Object, ObjectKind, ObjectRef, PendingUse, Pointer, WaitFor};
use crate::rules::{CreateCall, DestroyCall, InUse, Leak, UnknownDevice};
use crate::state::{HandleMap, Payload};
use crate::system::Caller;

impl Call<'_> {
    /// Judges the parameters that every create call has.
    #[inline]
    pub fn judge_create<H>(&self, has_info: bool, allocator: Allocator, output: &Output<H>) {
        let info = if has_info { Pointer::Given } else { Pointer::Null };
        // A device without queues may still make conversions, for the pipelines that it compiles.
        let lacks_queues = !self.abilities().has_queues && self.command != "vkCreateSamplerYcbcrConversion";
        self.judge(&CreateCall { lacks_queues, info, allocator, output: output.pointer() }, []);
    }

    /// Judges a destroy call. Unless it is blocked, `forget` removes the record, and says whether there was one.
    #[inline]
    pub fn destroy(&self, mut case: DestroyCall, found: ObjectRef, forget: impl FnOnce(u64) -> bool) {
        let (object, was_live) = (case.target.object, case.target.status == HandleStatus::Live);
        self.judge(&case, [object]);
        if case.presentable {
            return;
        }
        if was_live && let Some(pending) = self.state.pending_use((object.kind, found)) {
            self.judge_pending(object, pending, None);
        }
        if !self.proceeds() {
            return;
        }
        self.trace(object, "destroys");
        if !self.state.end_object((object.kind, found), || forget(object.handle)) && was_live {
            // Another thread destroyed it since we looked.
            (case.target.status, case.made_with_allocator) = (HandleStatus::Destroyed, None);
            self.judge(&case, [object]);
        }
    }

    /// A newer extension may have another way to wait or to let go of an object, and after a panic a wait or a reset
    /// may have gone unrecorded.
    pub fn is_sure_of_lifetimes(&self) -> bool {
        !self.abilities().is_newer_than_registry() && !self.state.is_incomplete()
    }

    /// `image` is the one through which work refers to memory or a swapchain.
    #[cold]
    pub fn judge_pending(&self, object: Object, pending: PendingUse, image: Option<u64>) {
        if !self.is_sure_of_lifetimes() {
            return;
        }
        let signal = match pending.wait_for {
            WaitFor::Fence(fence) => ObjectKind::Fence.of(fence),
            WaitFor::Timeline { semaphore, .. } => ObjectKind::Semaphore.of(semaphore),
            WaitFor::Idle => ObjectKind::Fence.of(0),
        };
        let (queue, buffer) =
            (ObjectKind::Queue.of(pending.queue), ObjectKind::CommandBuffer.of(pending.command_buffer));
        let objects = [object, ObjectKind::Image.of(image.unwrap_or(0)), queue, buffer, signal];
        self.judge(&InUse { kind: object.kind, pending, image }, objects);
    }
}

/// Reports the views and images that are left on a device.
pub fn report_leaks(call: &Call) {
    let state = &call.state;
    let views = state.views.handles().into_iter().map(|view| (ObjectKind::View.of(view), "vkDestroyImageView"));
    let images = state.images.handles().into_iter().filter(|&image| !state.is_swapchain_image(image));
    let images = images.map(|image| (ObjectKind::Image.of(image), "vkDestroyImage"));
    for (object, destroyer) in views.chain(images).filter(|_| !state.is_incomplete()) {
        call.judge(&Leak { object, destroyer }, [object]);
        call.report();
    }
}

/// Nothing tells which instance was meant, so all of them hear of it.
#[cold]
pub fn report_unknown_device(handle: u64, command: &'static str, caller: Caller) {
    Instance::broadcast(|instance| {
        let call = Call::new(instance, command, caller);
        call.guard(|| call.judge(&UnknownDevice { handle }, []));
        call.report();
    });
}

/// Once the driver has created an object, makes its record from its create-info and puts it in `map`.
pub fn record_in<P: Payload, I>(
    map: &HandleMap<P>,
    info: Option<I>,
    output: Output<impl Handle + Copy>,
    make: impl FnOnce(I) -> P::Value,
) -> impl Record {
    move |returned| {
        if let (Some(handle), Some(info)) = (output.created(returned), info) {
            map.insert(handle, make(info));
        }
    }
}
