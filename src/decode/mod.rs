//! Follows the application's pointers and `pNext` chains, into plain values.
//!
//! Every `unsafe fn` here has the same contract: a pointer that Vulkan does not tell us to ignore is null, or points
//! to what its type and count say, for as long as the call lasts. Null pointers, wrong values and looping chains are
//! all expected.

pub mod chain;
pub mod conversion;
pub mod creation;
pub mod debug;
pub mod descriptor;
pub mod image;
pub mod memory;
pub mod pipeline;
pub mod render_pass;
pub mod rendering;
pub mod settings;
pub mod spirv;
pub mod submit;
pub mod swapchain;
pub mod view;

use std::ffi::{CStr, c_char};

use ash::vk;

use crate::model::{Allocator, Extent, Listed, Pointer, Rect};

#[inline]
pub fn pointer<T>(pointer: *const T) -> Pointer {
    if pointer.is_null() { Pointer::Null } else { Pointer::Given }
}

/// Empty if the pointer is null, whatever the count.
#[inline]
pub unsafe fn array<'a, T>(first: *const T, count: u32) -> &'a [T] {
    if first.is_null() || !first.is_aligned() {
        return &[];
    }
    // SAFETY: the module's contract.
    unsafe { std::slice::from_raw_parts(first, count as usize) }
}

/// The handle that a successful call wrote.
#[inline(always)]
pub unsafe fn created<H: vk::Handle + Copy>(result: vk::Result, output: *const H) -> Option<u64> {
    if result != vk::Result::SUCCESS {
        return None;
    }
    // SAFETY: the module's contract.
    unsafe { output.as_ref() }.map(|handle| handle.as_raw()).filter(|&handle| handle != 0)
}

pub unsafe fn string<'a>(text: *const c_char) -> Option<&'a CStr> {
    // SAFETY: the module's contract.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })
}

#[inline]
pub fn allocator(callbacks: Option<&vk::AllocationCallbacks>) -> Allocator {
    let Some(callbacks) = callbacks else { return Allocator::Absent };
    let notifications = (callbacks.pfn_internal_allocation.is_some(), callbacks.pfn_internal_free.is_some());
    match notifications {
        _ if callbacks.pfn_allocation.is_none() => Allocator::Lacking(&"pfnAllocation"),
        _ if callbacks.pfn_reallocation.is_none() => Allocator::Lacking(&"pfnReallocation"),
        _ if callbacks.pfn_free.is_none() => Allocator::Lacking(&"pfnFree"),
        (false, true) => Allocator::Lacking(&"pfnInternalAllocation"),
        (true, false) => Allocator::Lacking(&"pfnInternalFree"),
        _ => Allocator::Given,
    }
}

#[inline]
pub fn flat_extent(extent: vk::Extent2D) -> Extent {
    Extent::flat(extent.width, extent.height)
}

#[inline]
pub fn extent(vk::Extent3D { width, height, depth }: vk::Extent3D) -> Extent {
    Extent { width, height, depth }
}

#[inline]
pub fn rect(area: &vk::Rect2D) -> Rect {
    Rect {
        x: area.offset.x.into(),
        y: area.offset.y.into(),
        width: area.extent.width.into(),
        height: area.extent.height.into(),
    }
}

pub unsafe fn listed<T, U>(first: *const T, count: u32, convert: impl FnMut(&T) -> U) -> Listed<U> {
    // SAFETY: the module's contract.
    Listed { count, items: unsafe { array(first, count) }.iter().map(convert).collect() }
}
