//! Semaphores, which put the batches of several queues in order.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record};
use crate::decode::{Given, Output, submit};

pub const NEEDED: Needed = Needed::FOR_QUEUES;

/// Hooks vkCreateSemaphore.
pub fn create_semaphore(
    call: &Call,
    create_info: Option<Given<vk::SemaphoreCreateInfo>>,
    semaphore: Output<vk::Semaphore>,
) -> impl Record {
    move |returned| {
        if let (Some(handle), Some(info)) = (semaphore.created(returned), create_info) {
            call.state.add_semaphore(handle, submit::is_external(info), submit::initial_value(info));
        }
    }
}

/// Hooks vkDestroySemaphore.
pub fn destroy_semaphore(call: &Call, semaphore: vk::Semaphore) {
    call.state.remove_semaphore(semaphore.as_raw());
}

/// Hooks vkSignalSemaphore.
pub fn signal_semaphore(call: &Call, signal_info: Option<Given<vk::SemaphoreSignalInfo>>) {
    let Some(info) = signal_info else { return };
    call.state.signal_from_host(info.semaphore.as_raw(), info.value);
    call.submit_layouts(&[], Some((info.semaphore.as_raw(), info.value)));
}

/// Hooks vkLatencySleepNV, after which the driver signals a timeline semaphore.
pub fn latency_sleep(call: &Call, sleep_info: Option<Given<vk::LatencySleepInfoNV>>) {
    sleep_info.inspect(|info| call.submit_layouts(&[], Some((info.signal_semaphore.as_raw(), info.value))));
}

/// Hooks vkImportSemaphoreFdKHR.
pub fn import_semaphore_fd(call: &Call, import_semaphore_fd_info: Option<Given<vk::ImportSemaphoreFdInfoKHR>>) {
    import_semaphore_fd_info.inspect(|info| call.state.import(false, info.semaphore.as_raw()));
}

/// Hooks vkImportSemaphoreWin32HandleKHR.
pub fn import_semaphore_win32(
    call: &Call,
    import_semaphore_win_32_handle_info: Option<Given<vk::ImportSemaphoreWin32HandleInfoKHR>>,
) {
    import_semaphore_win_32_handle_info.inspect(|info| call.state.import(false, info.semaphore.as_raw()));
}

/// Hooks vkImportSemaphoreZirconHandleFUCHSIA.
pub fn import_semaphore_zircon(
    call: &Call,
    import_semaphore_zircon_handle_info: Option<Given<vk::ImportSemaphoreZirconHandleInfoFUCHSIA>>,
) {
    import_semaphore_zircon_handle_info.inspect(|info| call.state.import(false, info.semaphore.as_raw()));
}
