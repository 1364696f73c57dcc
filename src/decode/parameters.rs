//! A hook's pointers, as values that safe code can hold. The generated rows call the functions here.

use std::ffi::c_void;
use std::marker::PhantomData;

use ash::vk::{self, Handle};

use super::array;
use crate::model::{Allocator, Pointer};

/// A struct of the application's, or an array of them, whose own pointers keep to the module's contract.
pub struct Given<'a, T: ?Sized>(pub(super) &'a T);

impl<T: ?Sized> Copy for Given<'_, T> {}

impl<T: ?Sized> Clone for Given<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> std::ops::Deref for Given<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}

impl<'a, T> Given<'a, [T]> {
    pub fn iter(self) -> impl Iterator<Item = Given<'a, T>> + Clone {
        self.0.iter().map(Given)
    }
}

/// Memory of the application's whose layout another parameter gives.
#[derive(Clone, Copy)]
pub struct Data<'a>(pub(super) *const c_void, pub(super) PhantomData<&'a ()>);

/// What the driver returned; `VK_SUCCESS` for a command without a result. It is the key to the call's outputs.
#[derive(Clone, Copy)]
pub struct Returned(vk::Result);

impl Returned {
    /// # Safety
    /// The driver has returned this for the call whose outputs are read with it.
    pub unsafe fn new(result: vk::Result) -> Self {
        Self(result)
    }

    pub fn result(self) -> vk::Result {
        self.0
    }

    pub fn is_success(self) -> bool {
        self.0 == vk::Result::SUCCESS
    }

    pub fn has_outputs(self) -> bool {
        matches!(self.0, vk::Result::SUCCESS | vk::Result::SUBOPTIMAL_KHR | vk::Result::INCOMPLETE)
    }
}

/// Where the driver writes one value.
pub struct Output<'a, T>(*const T, PhantomData<&'a T>);

impl<'a, T> Output<'a, T> {
    pub fn pointer(&self) -> Pointer {
        if self.0.is_null() { Pointer::Null } else { Pointer::Given }
    }

    pub fn written(&self, returned: Returned) -> Option<Given<'a, T>> {
        // SAFETY: the module's contract, and the result says that the driver has written it.
        returned.has_outputs().then(|| unsafe { given(self.0) })?
    }
}

impl<H: Handle + Copy> Output<'_, H> {
    pub fn created(&self, returned: Returned) -> Option<u64> {
        self.written(returned).map(|handle| handle.as_raw()).filter(|&handle| handle != 0)
    }
}

/// Where the driver writes an array.
pub struct Outputs<'a, T> {
    first: *const T,
    count: Count<'a>,
}

enum Count<'a> {
    Given(u32),
    Written(Output<'a, u32>),
}

impl<'a, T> Outputs<'a, T> {
    /// Empty after a failure.
    pub fn written(&self, returned: Returned) -> &'a [T] {
        let count = match &self.count {
            Count::Given(count) => returned.has_outputs().then_some(*count),
            Count::Written(count) => count.written(returned).map(|count| *count),
        };
        // SAFETY: the module's contract, and the result says that the driver has written that many.
        unsafe { array(self.first, count.unwrap_or(0)) }
    }

    /// For pipelines and shaders. A call that fails for one may still make the others, and nulls the rest.
    pub fn written_even_on_failure(&self, returned: Returned) -> &'a [T] {
        let is_untouched =
            matches!(returned.0, vk::Result::OPERATION_DEFERRED_KHR | vk::Result::ERROR_VALIDATION_FAILED_EXT);
        if is_untouched { &[] } else { self.written(Returned(vk::Result::SUCCESS)) }
    }

    /// `None` unless the driver has left the writing to a deferred operation.
    pub fn deferred(&self, returned: Returned) -> Option<DeferredOutputs<T>> {
        let (Count::Given(count), vk::Result::OPERATION_DEFERRED_KHR) = (&self.count, returned.0) else { return None };
        Some(DeferredOutputs { address: self.first.expose_provenance(), count: *count, written: PhantomData })
    }
}

/// Where a deferred operation writes an array. The application keeps it until it learns that the operation is complete.
pub struct DeferredOutputs<T> {
    address: usize,
    count: u32,
    written: PhantomData<T>,
}

impl<T: Copy> DeferredOutputs<T> {
    /// For the first hook that tells the application of the completion, before it returns.
    pub fn read(self) -> Vec<T> {
        // SAFETY: the operation has written that many, and the application may not have freed them yet.
        unsafe { array(std::ptr::with_exposed_provenance(self.address), self.count) }.to_vec()
    }
}

/// Where the driver writes data whose layout other parameters give.
pub struct OutputBytes<'a>(*const u8, usize, PhantomData<&'a ()>);

impl OutputBytes<'_> {
    /// Of `width` bytes that the driver has written; `None` where they lie outside the data.
    pub fn is_nonzero(&self, _: Returned, offset: u64, width: u64) -> Option<bool> {
        let end = offset.checked_add(width).filter(|&end| end <= self.1 as u64 && !self.0.is_null())?;
        // SAFETY: the module's contract, and the bytes lie within the stated size.
        Some((offset..end).any(|at| unsafe { self.0.add(at as usize).read() } != 0))
    }
}

#[inline]
pub unsafe fn given<'a, T>(pointer: *const T) -> Option<Given<'a, T>> {
    // SAFETY: the module's contract.
    unsafe { pointer.as_ref() }.map(Given)
}

#[inline]
pub unsafe fn given_array<'a, T>(first: *const T, count: u32) -> Given<'a, [T]> {
    // SAFETY: the module's contract.
    Given(unsafe { array(first, count) })
}

pub unsafe fn given_data<'a>(pointer: *const c_void) -> Data<'a> {
    Data(pointer, PhantomData)
}

pub unsafe fn output<'a, T>(pointer: *mut T) -> Output<'a, T> {
    Output(pointer, PhantomData)
}

pub unsafe fn outputs<'a, T>(first: *mut T, count: u32) -> Outputs<'a, T> {
    Outputs { first, count: Count::Given(count) }
}

pub unsafe fn output_bytes<'a>(first: *mut c_void, size: usize) -> OutputBytes<'a> {
    OutputBytes(first.cast(), size, PhantomData)
}

/// For a query that also writes how many it has written.
pub unsafe fn enumerated<'a, T>(first: *mut T, count: *mut u32) -> Outputs<'a, T> {
    Outputs { first, count: Count::Written(Output(count, PhantomData)) }
}

#[inline]
pub unsafe fn allocation_callbacks(callbacks: *const vk::AllocationCallbacks) -> Allocator {
    // SAFETY: the module's contract.
    let Some(callbacks) = (unsafe { callbacks.as_ref() }) else { return Allocator::Absent };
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
