//! The instances and devices that are alive. Only [`broadcast`] holds a lock across a call out of the layer.

use std::ptr;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU64};

use ash::vk::{self, Handle};
use parking_lot::{Mutex, ReentrantMutex};

use super::device::Device;
use super::instance::Instance;
use super::loader::dispatch_key;

static INSTANCES: Mutex<Vec<Arc<Instance>>> = Mutex::new(Vec::new());
static DEVICES: Mutex<Vec<Arc<Device>>> = Mutex::new(Vec::new());
static BROADCAST: ReentrantMutex<()> = ReentrantMutex::new(());

/// Lets hooks find their device without a lock. Devices that do not fit are found in [`DEVICES`], which owns them all.
static SHORTCUTS: [Shortcut; 64] = [const { Shortcut::vacant() }; 64];

/// Written only under the lock of [`DEVICES`].
struct Shortcut {
    handle: AtomicU64,
    key: AtomicU64,
    device: AtomicPtr<Device>,
}

impl Shortcut {
    const VACANT: u64 = u64::MAX;

    const fn vacant() -> Self {
        Self {
            handle: AtomicU64::new(Self::VACANT),
            key: AtomicU64::new(Self::VACANT),
            device: AtomicPtr::new(ptr::null_mut()),
        }
    }
}

/// Removes an item, and frees the list with the last one so that unloading the library leaks nothing.
fn take<T>(list: &mut Vec<Arc<T>>, item: &T) -> Option<Arc<T>> {
    let taken = list.remove(list.iter().position(|entry| ptr::eq(&**entry, item))?);
    list.shrink_to_fit();
    Some(taken)
}

pub fn add_instance(instance: Arc<Instance>) {
    INSTANCES.lock().push(instance);
}

pub fn remove_instance(instance: &Instance) {
    take(&mut INSTANCES.lock(), instance);
    await_broadcast();
}

/// Visits every instance. The application cannot know that, so it may be destroying one of their callbacks meanwhile.
pub fn broadcast(visit: impl Fn(&Instance)) {
    let _turn = BROADCAST.lock();
    let instances = INSTANCES.lock().clone();
    instances.iter().for_each(|instance| visit(instance));
}

/// Afterwards no other instance's thread still calls a callback that has been removed.
pub fn await_broadcast() {
    drop(BROADCAST.lock());
}

/// # Safety
/// `handle` is null, or a live instance or physical device.
pub unsafe fn instance(handle: impl Handle) -> Option<Arc<Instance>> {
    // SAFETY: this function's contract.
    let key = unsafe { dispatch_key(handle) }?;
    INSTANCES.lock().iter().rfind(|instance| instance.key == key).cloned()
}

pub fn add_device(device: Device) {
    let device = Arc::new(device);
    let mut devices = DEVICES.lock();
    if let Some(shortcut) = SHORTCUTS.iter().find(|shortcut| shortcut.handle.load(Relaxed) == Shortcut::VACANT) {
        shortcut.device.store(Arc::as_ptr(&device).cast_mut(), Relaxed);
        shortcut.key.store(device.key as u64, Release);
        shortcut.handle.store(device.handle.as_raw(), Release);
    }
    devices.push(device);
}

pub fn remove_device(device: &Device) -> Option<Arc<Device>> {
    let mut devices = DEVICES.lock();
    if let Some(shortcut) = SHORTCUTS.iter().find(|shortcut| ptr::eq(shortcut.device.load(Relaxed), device)) {
        shortcut.handle.store(Shortcut::VACANT, Release);
        shortcut.key.store(Shortcut::VACANT, Release);
        shortcut.device.store(ptr::null_mut(), Relaxed);
    }
    take(&mut devices, device)
}

pub fn devices() -> Vec<Arc<Device>> {
    DEVICES.lock().clone()
}

/// Goes by the handle's value alone, so that a null or stale one is harmless.
///
/// # Safety
/// The device is not destroyed while the result is in use, which Vulkan demands of whoever passes it to a command.
#[inline(always)]
pub unsafe fn device<'a>(handle: vk::Device) -> Option<&'a Device> {
    let found = match SHORTCUTS.iter().find(|shortcut| shortcut.handle.load(Acquire) == handle.as_raw()) {
        Some(shortcut) => shortcut.device.load(Relaxed),
        None => search(|device| device.handle == handle),
    };
    // SAFETY: `DEVICES` keeps the device alive until it is destroyed.
    unsafe { found.as_ref() }
}

/// # Safety
/// As for [`device`], and `child` is null, or a live queue or command buffer.
#[inline(always)]
pub unsafe fn device_of<'a>(child: impl Handle) -> Option<&'a Device> {
    // SAFETY: this function's contract.
    let key = unsafe { dispatch_key(child) }?;
    let found = match SHORTCUTS.iter().find(|shortcut| shortcut.key.load(Acquire) == key as u64) {
        Some(shortcut) => shortcut.device.load(Relaxed),
        None => search(|device| device.key == key),
    };
    // SAFETY: `DEVICES` keeps the device alive until it is destroyed.
    unsafe { found.as_ref() }
}

#[cold]
fn search(matches: impl Fn(&Device) -> bool) -> *const Device {
    DEVICES.lock().iter().find(|device| matches(device)).map_or(ptr::null(), Arc::as_ptr)
}
