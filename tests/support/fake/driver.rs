//! The fake driver's state: its log, and the objects behind its handles.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use ash::vk::{self, Handle};
use parking_lot::Mutex;

use super::{Handles, Script};

/// A call that reached the driver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// The core name, also when an alias was called.
    pub command: &'static str,
    /// The handle or format that the call was about, or 0.
    pub subject: u64,
}

pub struct Driver {
    pub script: Script,
    pub window: Mutex<super::Window>,
    calls: Mutex<Vec<Call>>,
    violations: Mutex<Vec<String>>,
    failures: Mutex<Vec<Failure>>,
}

struct Failure {
    command: &'static str,
    successes_left: usize,
    result: vk::Result,
}

impl Driver {
    pub(super) fn new(script: Script) -> Self {
        let (window, calls, violations, failures) = Default::default();
        Self { script, window, calls, violations, failures }
    }

    /// Removes and returns the log.
    pub fn take_calls(&self) -> Vec<Call> {
        std::mem::take(&mut self.calls.lock())
    }

    /// How often `command` is in the log.
    pub fn count(&self, command: &str) -> usize {
        self.calls.lock().iter().filter(|call| call.command == command).count()
    }

    /// Removes and returns the invalid queries so far. Any that are left fail the test when the rig is dropped.
    pub fn take_violations(&self) -> Vec<String> {
        std::mem::take(&mut self.violations.lock())
    }

    /// Makes the next call of `command` fail.
    pub fn fail_next(&self, command: &'static str, result: vk::Result) {
        self.fail_after(command, 0, result);
    }

    /// Makes `command` fail once, after so many more successes.
    pub fn fail_after(&self, command: &'static str, successes: usize, result: vk::Result) {
        self.failures.lock().push(Failure { command, successes_left: successes, result });
    }

    pub(super) fn log(&self, command: &'static str, subject: u64) {
        if self.script.log_calls {
            self.calls.lock().push(Call { command, subject });
        }
    }

    /// Logs a call that can fail, and does its `work` unless the test wants it to.
    pub(super) fn attempt(&self, command: &'static str, subject: u64, work: impl FnOnce()) -> vk::Result {
        self.log(command, subject);
        let result = self.planned_result(command);
        if result == vk::Result::SUCCESS {
            work();
        }
        result
    }

    pub(super) fn planned_result(&self, command: &str) -> vk::Result {
        let mut failures = self.failures.lock();
        let Some(index) = failures.iter().position(|failure| failure.command == command) else {
            return vk::Result::SUCCESS;
        };
        if failures[index].successes_left == 0 {
            return failures.remove(index).result;
        }
        failures[index].successes_left -= 1;
        vk::Result::SUCCESS
    }

    pub(super) fn violation(&self, what: String) {
        self.violations.lock().push(what);
    }
}

/// A value that no other handle in the process has had.
pub(super) fn unique_handle() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0x1000_0000);
    NEXT.fetch_add(0x40, Ordering::Relaxed)
}

/// What a dispatchable handle points to. An instance and its physical device share a state, as do a device and its
/// queues and command buffers; the state's address, in the first word, is their dispatch key.
#[repr(C)]
pub(super) struct Dispatchable<State>(*const State);

impl<State> Dispatchable<State> {
    /// A handle that owns a share of `state` until [`Dispatchable::destroy`].
    pub fn create<H: Handle>(state: Arc<State>) -> H {
        H::from_raw(Box::into_raw(Box::new(Self(Arc::into_raw(state)))) as u64)
    }

    /// Another handle with the same dispatch key.
    pub fn child<H: Handle>(&self) -> H {
        // SAFETY: the pointer came from `Arc::into_raw`, and this handle's share keeps it alive.
        Self::create(unsafe {
            Arc::increment_strong_count(self.0);
            Arc::from_raw(self.0)
        })
    }

    /// # Safety
    /// `handle` came from `create` or `child` with this `State`, and is not used again.
    pub unsafe fn destroy(handle: impl Handle) {
        // SAFETY: as the caller promises.
        drop(unsafe { Arc::from_raw(Box::from_raw(handle.as_raw() as *mut Self).0) });
    }
}

impl<State> std::ops::Deref for Dispatchable<State> {
    type Target = State;

    fn deref(&self) -> &State {
        // SAFETY: the handle owns a share of the state.
        unsafe { &*self.0 }
    }
}

/// A `VkInstance` or `VkPhysicalDevice` parameter.
pub(super) type Instance<'a> = &'a Dispatchable<InstanceState>;
/// A `VkDevice`, `VkQueue` or `VkCommandBuffer` parameter.
pub(super) type Device<'a> = &'a Dispatchable<DeviceState>;

#[derive(Clone)]
pub(super) struct InstanceState {
    pub driver: Arc<Driver>,
    /// The application's version.
    pub api_version: u32,
    pub extensions: Vec<String>,
    pub physical_device: std::sync::OnceLock<vk::PhysicalDevice>,
}

impl InstanceState {
    /// The lower of the application's and the device's minor version.
    pub fn minor_in_force(&self) -> u32 {
        vk::api_version_minor(self.api_version.min(self.driver.script.properties.api_version))
    }

    /// Whether the instance enables `extension` or the physical device offers it.
    pub fn has(&self, extension: &str) -> bool {
        self.extensions.iter().chain(&self.driver.script.extensions).any(|name| name == extension)
    }
}

pub(super) struct DeviceState {
    pub driver: Arc<Driver>,
    pub minor_in_force: u32,
    /// Those of the instance too.
    pub extensions: Vec<String>,
    pub objects: Mutex<Objects>,
}

#[derive(Default)]
pub(super) struct Objects {
    freed: Vec<u64>,
    pub queues: HashMap<(u32, u32), vk::Queue>,
    pub command_buffers: HashMap<vk::CommandBuffer, vk::CommandPool>,
    pub schedule: super::schedule::Schedule,
    pub drm_modifiers: HashMap<vk::Image, u64>,
    pub last_acquired: HashMap<vk::SwapchainKHR, u32>,
    pub swapchain_images: HashMap<vk::SwapchainKHR, Vec<vk::Image>>,
}

impl DeviceState {
    pub fn new_handle<H: Handle>(&self) -> H {
        H::from_raw(match self.driver.script.handles {
            Handles::Unique => unique_handle(),
            Handles::ReuseAtOnce => self.objects.lock().freed.pop().unwrap_or_else(unique_handle),
            Handles::Equal => 0xe9a1,
        })
    }

    /// The whole of a plain `vkCreate*` command.
    pub fn create<H: Handle>(&self, command: &'static str, out: Option<&mut H>) -> vk::Result {
        self.driver.attempt(command, 0, || out.into_iter().for_each(|out| *out = self.new_handle()))
    }

    /// The whole of a plain `vkDestroy*` command.
    pub fn destroy(&self, command: &'static str, handle: impl Handle) {
        let handle = handle.as_raw();
        self.driver.log(command, handle);
        if self.driver.script.handles == Handles::ReuseAtOnce && handle != 0 {
            let freed = &mut self.objects.lock().freed;
            // A test may let a double destruction through; the value must still be handed out only once.
            if !freed.contains(&handle) {
                freed.push(handle);
            }
        }
    }
}
