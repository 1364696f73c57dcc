//! The functions that the loader gets, one for each row of `registry/generated/commands.rs` that names a function.

use crate::registry::{device_commands, instance_commands};

pub struct Row {
    pub command: &'static str,
    pub first_parameter: &'static str,
    /// Where its function is.
    pub file: &'static str,
}

macro_rules! hooks {
    ($level:ident: $(
        $command:ident $(| $alias:ident)* $(in $core:ident)? ($first:ident: $($signature:tt)+) $(-> $result:ty)?
            $(=> $file:ident::$function:ident $arguments:tt)?;
    )+) => {
        pub mod $level {
            #![allow(unused_imports, unused_unsafe, dead_code, reason = "each level needs only some of this")]
            use std::ffi::{c_char, c_void};

            use ash::vk;

            use crate::calls::{self, Needed};
            use crate::decode::{array, parameters::*};
            use crate::driver::Outcome;
            use crate::layer::{self, wrapper};
            use crate::registry::structs;
            use crate::settings::Checks;
            use crate::system::caller::with_caller;

            $(hook!($command($first: $($signature)+) [$(-> $result)?] $($file::$function $arguments)?);)+

            pub const ROWS: &[super::Row] = &[$($(super::Row {
                command: stringify!($command),
                first_parameter: stringify!($first),
                file: stringify!($file),
            },)?)+];

            /// The hook for a command's name, if there is one and `checks` need it.
            pub fn find(name: &str, checks: Checks) -> vk::PFN_vkVoidFunction {
                let (needed, hook): (Needed, *const ()) = match name {
                    $(stringify!($command) $(| stringify!($alias))* => {
                        None$(.or(Some((needed!($file $arguments), $command as *const ()))))?
                    })+
                    _ => None,
                }?;
                // SAFETY: it is a function, which the loader casts back by its name.
                needed.by_any_of(checks).then(|| unsafe { std::mem::transmute::<*const (), unsafe extern "system" fn()>(hook) })
            }
        }
    };
}

/// A row's arguments are in parentheses for a function of `calls`, and in brackets for one of the chain's own.
macro_rules! hook {
    ($command:ident($first:ident: $owner:ty $(, $name:ident: $type:ty)*) [$($result:tt)*] $file:ident::$function:ident($($argument:expr),*)) => {
        with_caller!(fn $command($first: $owner $(, $name: $type)*) $($result)*, |caller| {
            // SAFETY: the hook's contract.
            unsafe {
                let Some(call) = &wrapper::enter($first, stringify!($command), caller) else { return Outcome::BLOCKED };
                let check = || calls::$file::$function(call $(, $argument)*);
                wrapper::run(call, check, || call.driver.next.$command($first $(, $name)*))
            }
        });
    };
    ($command:ident($($name:ident: $type:ty),+) [$($result:tt)*] $file:ident::$function:ident[$($argument:expr),*]) => {
        with_caller!(fn $command($($name: $type),+) $($result)*, |caller| {
            // SAFETY: the hook's contract.
            unsafe { layer::$file::$function((stringify!($command), caller) $(, $argument)*) }
        });
    };
    ($command:ident $signature:tt $result:tt) => {};
}

macro_rules! needed {
    ($file:ident($($argument:tt)*)) => {
        calls::$file::NEEDED
    };
    ($file:ident[$($argument:tt)*]) => {
        Needed::Always
    };
}

instance_commands!(hooks!(of_instance));
device_commands!(hooks!(of_device));
