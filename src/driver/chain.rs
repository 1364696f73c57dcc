//! Building the `pNext` chain of a query of ours.

use std::ffi::c_void;
use std::marker::PhantomData;
use std::ptr;

use ash::vk::{self, TaggedStructure};

/// Borrows the structs that it links, so that none can move or end before the query is made.
pub struct QueryChain<'a> {
    first: *mut c_void,
    structs: PhantomData<&'a mut ()>,
}

impl<'a> QueryChain<'a> {
    pub fn new() -> Self {
        Self { first: ptr::null_mut(), structs: PhantomData }
    }

    pub fn add<T: TaggedStructure>(&mut self, item: Option<&'a mut T>) {
        if let Some(item) = item {
            // SAFETY: a tagged struct starts with `sType` and `pNext`.
            unsafe { self.link(ptr::from_mut(item).cast()) }
        }
    }

    pub fn add_raw<const WORDS: usize>(&mut self, item: &'a mut RawStruct<WORDS>) {
        // SAFETY: it starts with `sType` and `pNext`.
        unsafe { self.link(ptr::from_mut(item).cast()) }
    }

    unsafe fn link(&mut self, header: *mut vk::BaseOutStructure) {
        // SAFETY: the caller passes a struct that starts with this header and is borrowed for `'a`.
        unsafe { (*header).p_next = self.first.cast() };
        self.first = header.cast();
    }

    pub fn first(&self) -> *mut c_void {
        self.first
    }
}

/// A struct that we know only by its `sType`, with room for `WORDS` 32-bit members.
#[repr(C)]
pub struct RawStruct<const WORDS: usize> {
    kind: i32,
    next: *mut c_void,
    members: [u32; WORDS],
}

impl<const WORDS: usize> RawStruct<WORDS> {
    pub fn new(kind: i32, members: [u32; WORDS]) -> Self {
        Self { kind, next: ptr::null_mut(), members }
    }
}
