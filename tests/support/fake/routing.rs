//! The fake driver's `vkGet*ProcAddr`: a command exists only where its version or extension is in force.

use std::collections::HashMap;
use std::ffi::{CStr, c_char};
use std::sync::LazyLock;

use ash::vk;

use super::commands;
use super::driver::{Device, Instance};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Global,
    Instance,
    Device,
}

#[derive(Clone, Copy)]
pub enum Needs {
    /// Vulkan 1.x.
    Core(u32),
    Extension(&'static str),
}

pub struct Command {
    pub level: Level,
    pub needs: Needs,
    pub function: unsafe extern "system" fn(),
}

/// A family's table. Each row is `Level "vkName" Needs(..) => function;`.
macro_rules! command_table {
    ($($level:ident $name:literal $needs:ident($value:expr) => $function:expr;)*) => {
        pub fn table() -> Vec<(&'static str, $crate::support::fake::routing::Command)> {
            use $crate::support::fake::routing::{Command, Level, Needs};
            vec![$(($name, Command {
                level: Level::$level,
                needs: Needs::$needs($value),
                // SAFETY: callers cast the pointer back to the command's type, which the function's is compatible with.
                function: unsafe { std::mem::transmute::<*const (), unsafe extern "system" fn()>($function as *const ()) },
            })),*]
        }
    };
}
pub(super) use command_table;

unsafe fn lookup(name: *const c_char) -> Option<(&'static str, &'static Command)> {
    static COMMANDS: LazyLock<HashMap<&str, Command>> = LazyLock::new(|| {
        let mut table = HashMap::new();
        for (name, command) in commands::all() {
            assert!(table.insert(name, command).is_none(), "the fake lists {name} twice");
        }
        table
    });
    // SAFETY: a command's name is a C string.
    let name = unsafe { CStr::from_ptr(name) }.to_str().ok()?;
    COMMANDS.get_key_value(name).map(|(name, command)| (*name, command))
}

pub unsafe extern "system" fn instance_proc_addr(
    instance: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    // SAFETY: the name is the caller's C string.
    let (name, command) = unsafe { lookup(name) }?;
    if command.level == Level::Global {
        return Some(command.function);
    }
    // SAFETY: for other commands the handle is null or one of ours.
    let instance = unsafe { std::mem::transmute::<vk::Instance, Option<Instance>>(instance) }?;
    // As with a real loader, the physical device's version plays no part here.
    let in_force = match command.needs {
        Needs::Core(minor) => minor <= vk::api_version_minor(instance.api_version),
        Needs::Extension(extension) => instance.has(extension),
    };
    (in_force && !instance.driver.script.missing_commands.contains(&name)).then_some(command.function)
}

pub unsafe extern "system" fn device_proc_addr(device: vk::Device, name: *const c_char) -> vk::PFN_vkVoidFunction {
    // SAFETY: the name is the caller's C string, and the handle is null or one of ours.
    let ((name, command), device) =
        unsafe { (lookup(name)?, std::mem::transmute::<vk::Device, Option<Device>>(device)?) };
    let in_force = match command.needs {
        Needs::Core(minor) => minor <= device.minor_in_force,
        Needs::Extension(extension) => device.extensions.iter().any(|enabled| enabled == extension),
    };
    let offered = command.level == Level::Device && !device.driver.script.missing_commands.contains(&name);
    (in_force && offered).then(|| *device.driver.script.replacements.get(name).unwrap_or(&command.function))
}
