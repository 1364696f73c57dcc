//! The steps that every hook takes: find the device, check, report, forward, record.

use ash::vk::{self, Handle};

use super::dispatch;
use crate::calls::{self, Call, Device, Instance, Owner, Record};
use crate::decode::Returned;
use crate::driver::Outcome;
use crate::system::Caller;

/// The name of the command that a hook of the chain's own serves, and who called it.
pub type Entry = (&'static str, Caller);

/// A command's first parameter.
pub trait Dispatchable: Handle + Copy {
    type Owner: Owner;

    /// # Safety
    /// The handle is null or alive, and its owner is not destroyed while the result is in use. A device may be anything.
    unsafe fn owner<'a>(self) -> Option<&'a Self::Owner>;
}

macro_rules! dispatchable {
    ($($handle:ty => $owner:ty, $find:path;)+) => {$(
        impl Dispatchable for $handle {
            type Owner = $owner;

            #[inline]
            unsafe fn owner<'a>(self) -> Option<&'a $owner> {
                // SAFETY: the trait's contract.
                unsafe { $find(self) }
            }
        }
    )+};
}

dispatchable! {
    vk::Instance => Instance, dispatch::instance;
    vk::PhysicalDevice => Instance, dispatch::instance;
    vk::Device => Device, dispatch::device;
    vk::Queue => Device, dispatch::device_of;
    vk::CommandBuffer => Device, dispatch::device_of;
}

/// `None` without a live owner, when there is no driver to forward to either.
///
/// # Safety
/// That of [`Dispatchable::owner`].
#[inline]
pub unsafe fn enter<'a, H: Dispatchable>(
    handle: H,
    command: &'static str,
    caller: Caller,
) -> Option<Call<'a, H::Owner>> {
    // SAFETY: this function's contract.
    let owner = unsafe { handle.owner() };
    if owner.is_none() && H::TYPE == vk::ObjectType::DEVICE {
        calls::report_unknown_device(handle.as_raw(), command, caller);
    }
    Some(Call::new(owner?, command, caller))
}

/// If our own part panics, the application's call goes on as if we were not there.
///
/// # Safety
/// `forward` passes the call on, with the outputs that `check` was given.
#[inline]
pub unsafe fn run<T: Record, R: Outcome>(
    call: &Call<impl Owner>,
    check: impl FnOnce() -> T,
    forward: impl FnOnce() -> R,
) -> R {
    let record = call.guard(check);
    if !call.proceeds() {
        return R::BLOCKED;
    }
    let outcome = forward();
    // SAFETY: this function's contract.
    let returned = unsafe { Returned::new(outcome.result()) };
    if returned.result() == vk::Result::ERROR_DEVICE_LOST {
        call.guard(|| call.note_device_lost());
    }
    if let Some(record) = record.filter(Record::is_needed) {
        call.guard(|| record.run(returned));
    }
    outcome
}
