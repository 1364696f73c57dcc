//! An instance, a device and a messenger, with the layer between them and a driver.

use std::ffi::{CString, c_char};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use ash::ext::debug_utils;
use ash::vk;
use libloading::Library;
use parking_lot::Mutex;

use super::fake::{self, Driver};
use super::{Backend, Builder, Layer, Loader, Message, Sink, child, environment, unblocked};

const LOADER_FILE: &str = "libvulkan.so.1";

type Cleanup = Box<dyn FnOnce(&Rig) + Send>;

pub struct Rig {
    pub backend: Backend,
    pub entry: ash::Entry,
    pub instance: ash::Instance,
    pub physical_device: vk::PhysicalDevice,
    pub device: ash::Device,
    owner: Arc<InstanceOwner>,
    cleanups: Mutex<Vec<Cleanup>>,
    device_destroyed: AtomicBool,
}

/// Destroys the instance once the last device's rig is gone.
struct InstanceOwner {
    options: Builder,
    entry: ash::Entry,
    instance: ash::Instance,
    messenger: vk::DebugUtilsMessengerEXT,
    sink: Box<Sink>,
    fake: Option<fake::Loader>,
}

/// Two loaders in one process do not share a lock, and drivers set themselves up without one.
static DRIVER_SETUP: Mutex<()> = Mutex::new(());

impl Rig {
    pub(super) fn new(options: Builder) -> Result<Self, vk::Result> {
        Self::with_device(Arc::new(InstanceOwner::new(options)?))
    }

    /// Another device like this one, of the same instance and with the same messenger.
    pub fn sibling(&self) -> Self {
        self.try_sibling().expect("a second device is created")
    }

    pub fn try_sibling(&self) -> Result<Self, vk::Result> {
        Self::with_device(self.owner.clone())
    }

    fn with_device(owner: Arc<InstanceOwner>) -> Result<Self, vk::Result> {
        let InstanceOwner { options, entry, instance, .. } = &*owner;
        let physical_device = owner.physical_device()?;
        let queue =
            |&family: &u32| vk::DeviceQueueCreateInfo::default().queue_family_index(family).queue_priorities(&[1.0]);
        let queues: Vec<_> = options.queue_families.iter().map(queue).collect();
        let extensions = pointers(&options.device_extensions);
        let mut info = vk::DeviceCreateInfo::default().queue_create_infos(&queues).enabled_extension_names(&extensions);
        info.p_next = options.device_chain.head();
        if let Some(features) = &options.core_features {
            info = info.enabled_features(features);
        }
        let device = match &owner.fake {
            Some(loader) => loader.create_device(instance, physical_device, &info),
            // SAFETY: the create-info points to locals and to the options, which outlive the call.
            None => unsafe { instance.create_device(physical_device, &info, None) },
        }?;
        Ok(Self {
            backend: options.backend,
            entry: entry.clone(),
            instance: instance.clone(),
            physical_device,
            device,
            owner,
            cleanups: Mutex::default(),
            device_destroyed: false.into(),
        })
    }

    /// The scripted driver; panics on a real backend.
    pub fn fake(&self) -> &Driver {
        &self.owner.fake.as_ref().expect("the rig runs on the fake driver").driver
    }

    pub fn sink(&self) -> &Sink {
        &self.owner.sink
    }

    /// Runs `action` and returns the messages that it reported on this thread.
    pub fn capture<R>(&self, action: impl FnOnce() -> R) -> (R, Vec<Message>) {
        self.sink().capture(action)
    }

    /// Removes and returns the messages, from all threads, that no capture has claimed.
    pub fn take_messages(&self) -> Vec<Message> {
        self.sink().take()
    }

    pub fn set_blocking(&self, blocking: bool) {
        self.sink().set_blocking(blocking);
    }

    /// Runs `cleanup` before the device is destroyed, latest first.
    pub fn defer(&self, cleanup: impl FnOnce(&Self) + Send + 'static) {
        self.cleanups.lock().push(Box::new(cleanup));
    }

    /// Runs the clean-ups deferred so far.
    pub fn clean_up(&self) {
        let cleanups = std::mem::take(&mut *self.cleanups.lock());
        // Blocked or not, these reach a real driver only if they are valid.
        cleanups.into_iter().rev().for_each(|cleanup| cleanup(self));
    }

    /// Runs the deferred clean-ups and destroys the device, whatever that reports. The device must not be used again.
    pub fn destroy_device(&self) {
        if self.device_destroyed.swap(true, Ordering::Relaxed) {
            return;
        }
        self.clean_up();
        // SAFETY: the flag above makes this the only destruction.
        unblocked(|| unsafe { self.device.destroy_device(None) });
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        self.destroy_device();
    }
}

/// Saves loading the layer, and reading the test binary's line tables, for each of thousands of instances. A test that
/// needs the library to go, or no other instance to exist, runs in a child.
fn keep_layer_loaded() {
    static IS_KEPT: AtomicBool = AtomicBool::new(false);
    if !child::is_child() && !IS_KEPT.swap(true, Ordering::Relaxed) {
        std::mem::forget(Rig::on(Backend::Fake).build());
    }
}

impl InstanceOwner {
    fn new(mut options: Builder) -> Result<Self, vk::Result> {
        environment::prepare();
        keep_layer_loaded();
        if options.messenger {
            options = options.instance_extensions(&["VK_EXT_debug_utils"]);
        }
        let mut driver = [vk::DirectDriverLoadingInfoLUNARG::default()];
        let mut chain = options.instance_chain.clone();
        if options.backend == Backend::Lavapipe25 {
            options = options.instance_extensions(&["VK_LUNARG_direct_driver_loading"]);
            driver[0].pfn_get_instance_proc_addr = environment::lavapipe_25();
            let only = vk::DirectDriverLoadingModeLUNARG::EXCLUSIVE;
            chain.push(vk::DirectDriverLoadingListLUNARG::default().mode(only).drivers(&driver));
        }
        let name = |layer: &Layer| CString::new(layer.name()).expect("a name has no NUL");
        let layer_names: Vec<_> = options.layers.iter().map(name).collect();
        let (layers, extensions) = (pointers(&layer_names), pointers(&options.instance_extensions));
        let application = vk::ApplicationInfo::default().api_version(options.api_version);
        let mut info = vk::InstanceCreateInfo::default()
            .application_info(&application)
            .enabled_layer_names(&layers)
            .enabled_extension_names(&extensions);
        info.p_next = chain.head();
        if !options.application_info {
            info.p_application_info = std::ptr::null();
        }

        let fake = (options.backend == Backend::Fake).then(|| fake::Loader::new(&options));
        let entry = fake.as_ref().map_or_else(|| options.loader.entry(), fake::Loader::entry);
        let instance = match &fake {
            Some(loader) => loader.create_instance(&info),
            None => {
                let _alone = DRIVER_SETUP.lock();
                // SAFETY: the create-info points to locals and to the options, which outlive the call.
                unsafe { entry.create_instance(&info, None) }
            }
        }?;
        let sink = Sink::new(options.blocking);
        let mut owner = Self { options, entry, instance, messenger: vk::DebugUtilsMessengerEXT::null(), sink, fake };
        if owner.options.messenger {
            // SAFETY: the extension is enabled, and the boxed sink outlives the messenger.
            owner.messenger =
                unsafe { owner.debug_utils().create_debug_utils_messenger(&owner.sink.messenger_info(), None) }?;
        }
        Ok(owner)
    }

    fn debug_utils(&self) -> debug_utils::Instance {
        debug_utils::Instance::new(&self.entry, &self.instance)
    }

    fn physical_device(&self) -> Result<vk::PhysicalDevice, vk::Result> {
        let _alone = self.fake.is_none().then(|| DRIVER_SETUP.lock());
        // SAFETY: the instance is alive.
        let devices = unsafe { self.instance.enumerate_physical_devices() }?;
        let wanted = match self.options.backend {
            Backend::Lavapipe | Backend::Lavapipe25 => "llvmpipe",
            Backend::SwiftShader => "SwiftShader",
            Backend::Fake => return Ok(devices[0]),
        };
        let is_wanted = |&device: &vk::PhysicalDevice| {
            // SAFETY: the instance has just listed this device.
            let properties = unsafe { self.instance.get_physical_device_properties(device) };
            properties.device_name_as_c_str().is_ok_and(|name| name.to_string_lossy().contains(wanted))
        };
        Ok(devices.into_iter().find(is_wanted).unwrap_or_else(|| panic!("the loader finds no {wanted} device")))
    }
}

impl Drop for InstanceOwner {
    fn drop(&mut self) {
        let _alone = self.fake.is_none().then(|| DRIVER_SETUP.lock());
        // SAFETY: every rig of this instance has destroyed its device.
        unblocked(|| unsafe {
            if self.messenger != vk::DebugUtilsMessengerEXT::null() {
                self.debug_utils().destroy_debug_utils_messenger(self.messenger, None);
            }
            self.instance.destroy_instance(None);
        });
        if let Some(loader) = self.fake.as_ref().filter(|_| !std::thread::panicking()) {
            let violations = loader.driver.take_violations();
            assert!(violations.is_empty(), "invalid calls reached the driver: {violations:#?}");
        }
    }
}

impl Loader {
    /// The loader's global commands, with the environment prepared.
    pub fn entry(self) -> ash::Entry {
        static SYSTEM: LazyLock<Library> = LazyLock::new(|| environment::open(Path::new(LOADER_FILE)));
        static BUNDLED: LazyLock<Library> = LazyLock::new(|| {
            // Both have one soname, so once this one is loaded, asking by name would find it instead of the other.
            LazyLock::force(&SYSTEM);
            environment::open(&environment::chromium_folder().join(LOADER_FILE))
        });
        environment::pin_drivers();
        let library: &Library = if self == Self::System { &SYSTEM } else { &BUNDLED };
        // SAFETY: the symbol has this type in every loader, and the library is never closed.
        unsafe {
            let get_instance_proc_addr = *library.get(b"vkGetInstanceProcAddr").expect("a loader exports it");
            ash::Entry::from_static_fn(ash::StaticFn { get_instance_proc_addr })
        }
    }
}

fn pointers(names: &[CString]) -> Vec<*const c_char> {
    names.iter().map(|name| name.as_ptr()).collect()
}
