//! Submissions, presents, and the fences and semaphores that they use.

use std::ffi::c_void;

use ash::vk::{self, Handle};

use super::{Given, array, chain};
use crate::model::Batch;

/// Pairs semaphores with their timeline values, of which there may be none.
fn with_values<const N: usize>(semaphores: &[vk::Semaphore], values: &[u64]) -> smallvec::SmallVec<[(u64, u64); N]> {
    semaphores
        .iter()
        .enumerate()
        .map(|(index, semaphore)| (semaphore.as_raw(), values.get(index).copied().unwrap_or(0)))
        .collect()
}

unsafe fn ends_unseen(first: *const c_void) -> bool {
    // SAFETY: the module's contract.
    unsafe {
        chain::has_unknown(first)
            || chain::find::<vk::Win32KeyedMutexAcquireReleaseInfoKHR>(first).is_some()
            || chain::find::<vk::Win32KeyedMutexAcquireReleaseInfoNV>(first).is_some()
    }
}

unsafe fn batch(first: *const c_void, waits: &[vk::Semaphore], signals: &[vk::Semaphore]) -> Batch {
    // SAFETY: the module's contract.
    unsafe {
        let values = chain::find::<vk::TimelineSemaphoreSubmitInfo>(first);
        let wait_values = values.map_or(&[][..], |v| array(v.p_wait_semaphore_values, v.wait_semaphore_value_count));
        let signal_values =
            values.map_or(&[][..], |v| array(v.p_signal_semaphore_values, v.signal_semaphore_value_count));
        let (waits, signals) = (with_values(waits, wait_values), with_values(signals, signal_values));
        Batch { waits, signals, ends_unseen: ends_unseen(first), ..Batch::default() }
    }
}

pub fn submit(info: Given<vk::SubmitInfo>) -> Batch {
    // SAFETY: the module's contract.
    unsafe {
        let command_buffers =
            array(info.p_command_buffers, info.command_buffer_count).iter().map(|buffer| buffer.as_raw()).collect();
        let (waits, signals) = (
            array(info.p_wait_semaphores, info.wait_semaphore_count),
            array(info.p_signal_semaphores, info.signal_semaphore_count),
        );
        Batch { command_buffers, ..batch(info.p_next, waits, signals) }
    }
}

pub fn submit2(info: Given<vk::SubmitInfo2>) -> Batch {
    let pair = |info: &vk::SemaphoreSubmitInfo| (info.semaphore.as_raw(), info.value);
    // SAFETY: the module's contract.
    unsafe {
        let buffers = array(info.p_command_buffer_infos, info.command_buffer_info_count);
        Batch {
            waits: array(info.p_wait_semaphore_infos, info.wait_semaphore_info_count).iter().map(pair).collect(),
            signals: array(info.p_signal_semaphore_infos, info.signal_semaphore_info_count).iter().map(pair).collect(),
            command_buffers: buffers.iter().map(|buffer| buffer.command_buffer.as_raw()).collect(),
            ends_unseen: ends_unseen(info.p_next),
        }
    }
}

pub fn sparse_bind(info: Given<vk::BindSparseInfo>) -> Batch {
    // SAFETY: the module's contract.
    unsafe {
        batch(
            info.p_next,
            array(info.p_wait_semaphores, info.wait_semaphore_count),
            array(info.p_signal_semaphores, info.signal_semaphore_count),
        )
    }
}

/// The waits, each swapchain with its image, and the fences.
pub fn present(
    info: Given<vk::PresentInfoKHR>,
) -> (Batch, impl Iterator<Item = (u64, u32)> + Clone, impl Iterator<Item = u64>) {
    // SAFETY: the module's contract.
    unsafe {
        let swapchains = array(info.p_swapchains, info.swapchain_count).iter().map(|swapchain| swapchain.as_raw());
        let fences = chain::find::<vk::SwapchainPresentFenceInfoEXT>(info.p_next)
            .map_or(&[][..], |f| array(f.p_fences, f.swapchain_count));
        (
            batch(info.p_next, array(info.p_wait_semaphores, info.wait_semaphore_count), &[]),
            swapchains.zip(array(info.p_image_indices, info.swapchain_count).iter().copied()),
            fences.iter().map(|fence| fence.as_raw()),
        )
    }
}

/// Whether a new fence or semaphore can be waited for outside Vulkan.
pub fn is_external(info: Given<impl vk::TaggedStructure>) -> bool {
    chain::of(info).any(|link| {
        link.get::<vk::ExportFenceCreateInfo>().is_some_and(|export| !export.handle_types.is_empty())
            || link.get::<vk::ExportSemaphoreCreateInfo>().is_some_and(|export| !export.handle_types.is_empty())
            || link.is::<vk::ExportMetalObjectCreateInfoEXT>()
            || link.is::<vk::ImportMetalSharedEventInfoEXT>()
            || link.kind().could_be_newer()
    })
}

/// `None` for a binary semaphore.
pub fn initial_value(info: Given<vk::SemaphoreCreateInfo>) -> Option<u64> {
    // SAFETY: the module's contract.
    let kind = unsafe { chain::find::<vk::SemaphoreTypeCreateInfo>(info.p_next) }?;
    (kind.semaphore_type == vk::SemaphoreType::TIMELINE).then_some(kind.initial_value)
}

/// Each timeline semaphore that the host waits for, with its value.
pub fn host_waits(info: Given<vk::SemaphoreWaitInfo>) -> impl Iterator<Item = (vk::Semaphore, u64)> {
    // SAFETY: the module's contract.
    let (semaphores, values) =
        unsafe { (array(info.p_semaphores, info.semaphore_count), array(info.p_values, info.semaphore_count)) };
    semaphores.iter().copied().zip(values.iter().copied())
}
