//! From a dispatchable handle to its instance or device.

use std::ptr;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU64};

use ash::vk::{self, Handle};

use super::loader::dispatch_key;
use crate::calls::{DEVICES, Device, INSTANCES, Instance};
use crate::system::ProcessLock;

/// Lets hooks find their device without a lock. Devices that do not fit are found in [`DEVICES`], which owns them all.
static SHORTCUTS: [Shortcut; 64] = [const { Shortcut::vacant() }; 64];
static WRITER: ProcessLock<()> = ProcessLock::new(());

/// Written only under the lock of [`WRITER`].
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

/// # Safety
/// `handle` is null, or an instance or physical device that is not destroyed while the result is in use.
pub unsafe fn instance<'a>(handle: impl Handle) -> Option<&'a Instance> {
    // SAFETY: this function's contract; the list of live instances keeps the record until then.
    unsafe {
        let key = dispatch_key(handle)?;
        Arc::as_ptr(&INSTANCES.find(|instance| instance.driver.dispatch_key == key)?).as_ref()
    }
}

pub fn add_device(device: Device) {
    let (device, _writer) = (Arc::new(device), WRITER.lock());
    if let Some(shortcut) = SHORTCUTS.iter().find(|shortcut| shortcut.handle.load(Relaxed) == Shortcut::VACANT) {
        shortcut.device.store(Arc::as_ptr(&device).cast_mut(), Relaxed);
        shortcut.key.store(device.driver.dispatch_key as u64, Release);
        shortcut.handle.store(device.driver.handle.as_raw(), Release);
    }
    DEVICES.add(device);
}

pub fn remove_device(device: &Device) -> Option<Arc<Device>> {
    let _writer = WRITER.lock();
    if let Some(shortcut) = SHORTCUTS.iter().find(|shortcut| ptr::eq(shortcut.device.load(Relaxed), device)) {
        shortcut.handle.store(Shortcut::VACANT, Release);
        shortcut.key.store(Shortcut::VACANT, Release);
        shortcut.device.store(ptr::null_mut(), Relaxed);
    }
    DEVICES.remove(device)
}

/// Goes by the handle's value alone, so that a null or stale one is harmless.
///
/// # Safety
/// The device is not destroyed while the result is in use, which Vulkan demands of whoever passes it to a command.
#[inline]
pub unsafe fn device<'a>(handle: vk::Device) -> Option<&'a Device> {
    let found = match SHORTCUTS.iter().find(|shortcut| shortcut.handle.load(Acquire) == handle.as_raw()) {
        Some(shortcut) => shortcut.device.load(Relaxed),
        None => search(|device| device.driver.handle == handle),
    };
    // SAFETY: the list of live devices keeps the device alive until it is destroyed.
    unsafe { found.as_ref() }
}

/// # Safety
/// As for [`device`], and `child` is null, or a live queue or command buffer.
#[inline]
pub unsafe fn device_of<'a>(child: impl Handle) -> Option<&'a Device> {
    // SAFETY: this function's contract.
    let key = unsafe { dispatch_key(child) }?;
    let found = match SHORTCUTS.iter().find(|shortcut| shortcut.key.load(Acquire) == key as u64) {
        Some(shortcut) => shortcut.device.load(Relaxed),
        None => search(|device| device.driver.dispatch_key == key),
    };
    // SAFETY: the list of live devices keeps the device alive until it is destroyed.
    unsafe { found.as_ref() }
}

#[cold]
fn search(matches: impl Fn(&Device) -> bool) -> *const Device {
    DEVICES.find(matches).as_ref().map_or(ptr::null(), Arc::as_ptr)
}
