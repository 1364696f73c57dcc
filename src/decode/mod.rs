//! Follows the application's pointers and `pNext` chains, into plain values.
//!
//! The module's contract: a pointer that Vulkan does not tell us to ignore is null, or points to what its type and
//! count say, for as long as the call lasts. Null pointers, wrong values and looping chains are all expected. Every
//! `unsafe fn` here asks that of its arguments, and a [`Given`] stands for it.

pub mod barrier;
pub mod buffer;
pub mod chain;
pub mod conversion;
pub mod creation;
pub mod debug;
pub mod depth_stencil;
pub mod descriptor;
pub mod descriptor_memory;
pub mod image;
pub mod memory;
pub mod parameters;
pub mod pipeline;
pub mod query;
pub mod render_pass;
pub mod render_targets;
pub mod rendering;
pub mod settings;
pub mod spirv;
pub mod submit;
pub mod surface;
pub mod swapchain;
pub mod transfer;
pub mod view;

use std::ffi::{CStr, c_char};

use ash::vk;

use crate::model::{Extent, Listed, Rect};
pub use parameters::{Data, DeferredOutputs, Given, Output, OutputBytes, Outputs, Returned};

/// Empty if the pointer is null, whatever the count.
#[inline]
pub unsafe fn array<'a, T>(first: *const T, count: u32) -> &'a [T] {
    if first.is_null() || !first.is_aligned() {
        return &[];
    }
    // SAFETY: the module's contract.
    unsafe { std::slice::from_raw_parts(first, count as usize) }
}

pub unsafe fn string<'a>(text: *const c_char) -> Option<&'a CStr> {
    // SAFETY: the module's contract.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })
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
