//! Owned `pNext` chains, for structs that ash knows and for newer or malformed ones.

use std::ffi::c_void;

use ash::vk;

/// The size of `sType` and `pNext`, with padding.
pub const HEADER: usize = size_of::<vk::BaseInStructure>();

/// A struct that starts with `sType` and `pNext`, as bytes.
#[derive(Clone, Debug)]
pub struct RawStruct {
    words: Vec<u64>,
    /// The bytes after the header that were given a value.
    body_len: usize,
}

impl RawStruct {
    /// All members zero, with more room than any feature or create-info struct needs.
    pub fn new(s_type: i32) -> Self {
        Self { words: vec![0; 64], body_len: 0 }.with_s_type(s_type)
    }

    /// A copy of an ash struct without its `pNext`. Whatever else it points to must outlive the copy's use.
    pub fn of<T: vk::TaggedStructure + Copy>(value: T) -> Self {
        let mut words = vec![0u64; size_of::<T>().div_ceil(8).max(64)];
        // SAFETY: the buffer is large enough, and no Vulkan struct is aligned to more than 8 bytes.
        unsafe { words.as_mut_ptr().cast::<T>().write(value) };
        words[1] = 0;
        Self { words, body_len: size_of::<T>() - HEADER }
    }

    pub fn s_type(&self) -> i32 {
        self.words[0] as i32
    }

    pub fn with_s_type(mut self, s_type: i32) -> Self {
        self.words[0] = u64::from(s_type as u32);
        self
    }

    /// Sets the `index`th 32-bit word after the header; in a feature struct, that is the `index`th feature.
    pub fn u32_at(self, index: usize, value: u32) -> Self {
        self.bytes_at(index * 4, &value.to_ne_bytes())
    }

    /// Sets the `index`th 64-bit word after the header.
    pub fn u64_at(self, index: usize, value: u64) -> Self {
        self.bytes_at(index * 8, &value.to_ne_bytes())
    }

    fn bytes_at(mut self, offset: usize, bytes: &[u8]) -> Self {
        bytemuck::cast_slice_mut(&mut self.words)[HEADER + offset..][..bytes.len()].copy_from_slice(bytes);
        self.body_len = self.body_len.max(offset + bytes.len());
        self
    }

    /// The members, up to the last one that was set.
    pub fn body(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[HEADER..][..self.body_len]
    }
}

impl<T: vk::TaggedStructure + Copy> From<T> for RawStruct {
    fn from(value: T) -> Self {
        Self::of(value)
    }
}

/// Linked structs, in the order in which they were added.
#[derive(Debug, Default)]
pub struct Chain(Vec<RawStruct>);

impl Chain {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn with(mut self, item: impl Into<RawStruct>) -> Self {
        self.push(item);
        self
    }

    pub fn push(&mut self, item: impl Into<RawStruct>) {
        let mut item = item.into();
        item.words[1] = 0;
        if let Some(last) = self.0.last_mut() {
            last.words[1] = item.words.as_ptr().expose_provenance() as u64;
        }
        self.0.push(item);
    }

    /// The value for the parent's `p_next`, valid while the chain lives.
    pub fn head(&self) -> *const c_void {
        self.0.first().map_or(std::ptr::null(), |first| first.words.as_ptr().cast())
    }

    pub fn items(&self) -> &[RawStruct] {
        &self.0
    }
}

impl Clone for Chain {
    fn clone(&self) -> Self {
        self.0.iter().cloned().fold(Self::new(), Self::with)
    }
}
