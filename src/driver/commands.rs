//! The next layer's commands, one for each row of `registry/generated/commands.rs`.
//!
//! All are looked up when the instance or device is created. Later, a layer below may have run its exit handlers, and
//! still pass calls on but no longer answer a look-up.

use std::ffi::{CStr, c_char, c_void};

use ash::vk;

use crate::registry::{Version, device_commands, instance_commands, structs};

/// What a command returns.
pub trait Outcome: Copy {
    /// When there is nothing to forward to.
    const UNAVAILABLE: Self;
    /// When it is kept from the driver.
    const BLOCKED: Self;

    fn result(self) -> vk::Result;
}

impl Outcome for () {
    const UNAVAILABLE: Self = ();
    const BLOCKED: Self = ();

    fn result(self) -> vk::Result {
        vk::Result::SUCCESS
    }
}

impl Outcome for vk::Result {
    const UNAVAILABLE: Self = Self::ERROR_EXTENSION_NOT_PRESENT;
    const BLOCKED: Self = Self::ERROR_VALIDATION_FAILED_EXT;

    fn result(self) -> vk::Result {
        self
    }
}

/// A count.
impl Outcome for u32 {
    const UNAVAILABLE: Self = 0;
    const BLOCKED: Self = 0;

    fn result(self) -> vk::Result {
        vk::Result::SUCCESS
    }
}

/// Asks the next layer for a command.
type Lookup<'a> = &'a dyn Fn(&CStr) -> vk::PFN_vkVoidFunction;

/// `core` is the version that has the first name; before it, the aliases are tried first.
#[inline(never)]
fn look_up(names: &[&CStr], core: Version, version: Version, get: Lookup) -> vk::PFN_vkVoidFunction {
    let (later, first) = names.split_at(usize::from(version < core));
    first.iter().chain(later).find_map(|name| get(name))
}

const fn c_name(terminated: &str) -> &CStr {
    match CStr::from_bytes_with_nul(terminated.as_bytes()) {
        Ok(name) => name,
        Err(_) => panic!("a name ends in its only zero"),
    }
}

macro_rules! table {
    ($table:ident: $(
        $command:ident $(| $alias:ident)* $(in $core:ident)? ($($name:ident: $type:ty),+) $(-> $result:ty)?
            $(=> $file:ident::$function:ident $arguments:tt)?;
    )+) => {
        #[allow(dead_code, reason = "a command that starts a chain is looked up through the loader's link")]
        pub struct $table {
            $(pub $command: Option<unsafe extern "system" fn($($type),+) $(-> $result)?>,)+
        }

        #[allow(dead_code, clippy::too_many_arguments, reason = "they are Vulkan's commands")]
        impl $table {
            /// # Safety
            /// `get` returns null, or the command that it is asked for.
            pub unsafe fn load(version: Version, get: Lookup) -> Self {
                Self {
                    $($command: {
                        let names = const { &[c_name(concat!(stringify!($command), "\0")) $(, c_name(concat!(stringify!($alias), "\0")))*] };
                        let found = look_up(names, [$(Version::$core,)? Version::V1_0][0], version, get);
                        // SAFETY: the command has the signature that the registry gives for its name.
                        unsafe { std::mem::transmute_copy(&found) }
                    },)+
                }
            }

            $(
                #[inline]
                pub unsafe fn $command(&self, $($name: $type),+) $(-> $result)? {
                    // SAFETY: the caller keeps to the command's own rules.
                    self.$command.map_or(Outcome::UNAVAILABLE, |command| unsafe { command($($name),+) })
                }
            )+
        }
    };
}

instance_commands!(table!(InstanceCommands));
device_commands!(table!(DeviceCommands));
