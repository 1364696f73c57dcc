//! What is kept for an instance.

use ash::vk;
use parking_lot::Mutex;

use super::commands::InstanceCommands;
use super::guard::Guard;
use crate::registry::{ExtensionSet, Version};
use crate::report::{Listener, Reporter};
use crate::settings::Settings;

pub struct Instance {
    pub handle: vk::Instance,
    pub key: usize,
    pub get_proc_addr: vk::PFN_vkGetInstanceProcAddr,
    pub next: InstanceCommands,
    /// What the application asked for.
    pub version: Version,
    pub extensions: ExtensionSet,
    pub settings: Settings,
    pub reporter: Reporter,
    pub guard: Guard,
    /// They listen only while the instance is being created or destroyed.
    pub chained_listeners: Vec<Listener>,
    /// The last full list of a physical device's extensions that passed by. The loader asks for one before it creates
    /// a device, and asking again would be most of our time there.
    pub listed_extensions: Mutex<Option<(vk::PhysicalDevice, Vec<vk::ExtensionProperties>)>>,
}

impl Instance {
    #[inline(always)]
    pub fn guard<T>(&self, command: &'static str, work: impl FnOnce() -> T) -> Option<T> {
        self.guard.run(&self.reporter, command, work)
    }

    pub fn wake_chained_listeners(&self) {
        self.chained_listeners.iter().for_each(|&listener| self.reporter.subscribers.add(0, listener));
    }
}
