//! Functions for the commands that do no more than their kind does. Each macro takes the name to log the call under.

/// Makes one object from one create-info, for a device or, if so marked, for an `Instance`.
macro_rules! create {
    ($name:literal) => {{
        use ash::vk;
        use $crate::support::fake::{commands::Ignored, driver::Device};
        extern "system" fn create(device: Device, _: Ignored, _: Ignored, out: Option<&mut vk::Sampler>) -> vk::Result {
            device.create($name, out)
        }
        create
    }};
    (Instance $name:literal) => {{
        use ash::vk;
        use $crate::support::fake::commands::Ignored;
        use $crate::support::fake::driver::{Instance, unique_handle};
        extern "system" fn create(instance: Instance, _: Ignored, _: Ignored, out: &mut u64) -> vk::Result {
            instance.driver.attempt($name, 0, || *out = unique_handle())
        }
        create
    }};
}

macro_rules! destroy {
    ($name:literal) => {{
        use ash::vk;
        use $crate::support::fake::{commands::Ignored, driver::Device};
        extern "system" fn destroy(device: Device, handle: vk::Sampler, _: Ignored) {
            device.destroy($name, handle);
        }
        destroy
    }};
    (Instance $name:literal) => {{
        use $crate::support::fake::{commands::Ignored, driver::Instance};
        extern "system" fn destroy(instance: Instance, handle: u64, _: Ignored) {
            instance.driver.log($name, handle);
        }
        destroy
    }};
}

/// Declares the first parameter alone, since the caller clears up the others. The result is for commands that have one.
macro_rules! logged {
    ($name:literal) => {{
        use ash::vk;
        use $crate::support::fake::driver::Device;
        extern "system" fn logged(first: Device) -> vk::Result {
            first.driver.attempt($name, 0, || ())
        }
        logged
    }};
}
