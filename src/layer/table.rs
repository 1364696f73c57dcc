//! The notation for hooks that do something before or after forwarding, and that a setting can leave out.

use std::ffi::CStr;
use std::num::NonZeroUsize;

use ash::vk::{self, Handle};
use once_cell::race::OnceNonZeroUsize;

use super::call::report_unknown_device;
use super::commands::look_up;
use super::device::Device;
use super::live;
use crate::registry::Version;

/// The first parameter of a device's command.
pub trait Dispatchable: Copy {
    const IS_DEVICE: bool = false;

    /// # Safety
    /// The handle is null or alive, and its device is not destroyed while the result is in use.
    unsafe fn device<'a>(self, command: &'static str) -> Option<&'a Device>;
}

impl Dispatchable for vk::Device {
    const IS_DEVICE: bool = true;

    #[inline(always)]
    unsafe fn device<'a>(self, command: &'static str) -> Option<&'a Device> {
        // SAFETY: the trait's contract.
        let device = unsafe { live::device(self) };
        if device.is_none() {
            report_unknown_device(self, command);
        }
        device
    }
}

/// A queue or command buffer.
trait Child: Handle + Copy {}
impl Child for vk::Queue {}
impl Child for vk::CommandBuffer {}

impl<T: Child> Dispatchable for T {
    #[inline(always)]
    unsafe fn device<'a>(self, _: &'static str) -> Option<&'a Device> {
        // SAFETY: the trait's contract.
        unsafe { live::device_of(self) }
    }
}

/// Defines a file's hooks, and `Next`: the next layer's versions, found at first use and kept in the device's `tracked.$field`.
///
/// A hook is handed out only if one of the check families after `for` is on. `before` gives a verdict, or nothing.
/// `after` may leave early with `?`. Both steps run under the hook's contract, and are guarded against panics.
macro_rules! hooks {
    ($field:ident; $(
        for $families:expr,
        fn $name:ident($first:ident: $first_type:ty $(, $parameter:ident: $type:ty)* $(,)?) $(-> $result:ty)?
            = $command:literal $(| $alias:literal)* $(in $core:ident)? {
            $(before |$call:ident| $before:expr;)?
            $(after |$later_call:ident, $outcome:pat_param| $after:expr;)?
        }
    )+) => {
        #[derive(Default)]
        pub struct Next {
            $($name: once_cell::race::OnceNonZeroUsize,)+
        }

        impl Next {
            /// Each command's name, and whether it is called on a device.
            pub const COMMANDS: &[(&str, bool)] =
                &[$(($command, <$first_type as $crate::layer::table::Dispatchable>::IS_DEVICE)),+];

            $(
                #[inline(always)]
                pub fn $name(&self, device: &$crate::layer::device::Device) -> Option<unsafe extern "system" fn($first_type $(, $type)*) $(-> $result)?> {
                    let core = [$($crate::registry::Version::$core,)? $crate::registry::Version::V1_0][0];
                    let names = const { &[$crate::layer::commands::c_name!($command) $(, $crate::layer::commands::c_name!($alias))*] };
                    let address = self.$name.get().or_else(|| $crate::layer::table::resolve(&self.$name, device, names, core))?;
                    // SAFETY: the command has the signature that goes with its name.
                    unsafe { std::mem::transmute_copy(&address) }
                }
            )+

            pub fn hook(name: &[u8], checks: $crate::settings::Checks) -> ash::vk::PFN_vkVoidFunction {
                let (hook, families) = match name {
                    $(_ if name == $command.as_bytes() $(|| name == $alias.as_bytes())* => ($name as *const (), $families),)+
                    _ => return None,
                };
                // SAFETY: it is a function, which the caller casts back by its name.
                checks.any_of(families).then(|| unsafe { std::mem::transmute::<*const (), unsafe extern "system" fn()>(hook) })
            }
        }

        $(
            #[allow(unused_unsafe, clippy::too_many_arguments)]
            unsafe extern "system" fn $name($first: $first_type $(, $parameter: $type)*) $(-> $result)? {
                use $crate::layer::commands::Outcome;
                // SAFETY: the hook's contract.
                unsafe {
                    let Some(device) = $crate::layer::table::Dispatchable::device($first, $command) else { return Outcome::BLOCKED };
                    let call = $crate::layer::call::Call { device, command: $command };
                    $(if call.blocks(|| { let $call = call; $before.into() }) {
                        return Outcome::BLOCKED;
                    })?
                    let Some(forward) = device.tracked.$field.$name(device) else { return Outcome::UNAVAILABLE };
                    let outcome = forward($first $(, $parameter)*);
                    if Outcome::is_device_lost(&outcome) {
                        call.guard(|| device.state.lose_device());
                    }
                    $(call.guard(|| -> Option<()> { let ($later_call, $outcome) = (call, outcome); $after; None });)?
                    outcome
                }
            }
        )+
    };
}
pub(super) use hooks;

#[cold]
#[inline(never)]
pub fn resolve(kept: &OnceNonZeroUsize, device: &Device, names: &[&CStr], core: Version) -> Option<NonZeroUsize> {
    let found = look_up(names, core, device.abilities.version, &|name| device.next_command(name))?;
    NonZeroUsize::new(found as usize).inspect(|&address| _ = kept.set(address))
}
