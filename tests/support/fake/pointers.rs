//! Reading and filling the arrays and chains that Vulkan calls point to.

use std::ffi::{CStr, c_char, c_void};

use ash::vk;

use super::Script;
use crate::support::chain::HEADER;

/// # Safety
/// `items` is null or points to `count` values that outlive the result.
pub unsafe fn slice<'a, T>(items: *const T, count: u32) -> &'a [T] {
    // SAFETY: as the caller promises.
    if items.is_null() { &[] } else { unsafe { std::slice::from_raw_parts(items, count as usize) } }
}

/// # Safety
/// `names` is null or points to `count` C strings.
pub unsafe fn strings(names: *const *const c_char, count: u32) -> Vec<String> {
    // SAFETY: as the caller promises.
    unsafe { slice(names, count).iter().map(|&name| CStr::from_ptr(name).to_string_lossy().into_owned()).collect() }
}

/// The structs of a chain; a cyclic one is cut short.
///
/// # Safety
/// `head` starts a chain that outlives the iterator.
pub unsafe fn nodes(head: *const c_void) -> impl Iterator<Item = (vk::StructureType, *mut c_void)> {
    let mut next = head.cast::<vk::BaseInStructure>();
    let step = move || {
        // SAFETY: as the caller promises.
        let node = unsafe { next.as_ref() }?;
        Some((node.s_type, std::mem::replace(&mut next, node.p_next).cast_mut().cast()))
    };
    std::iter::from_fn(step).take(1000)
}

/// # Safety
/// `head` starts a chain that outlives the result.
pub unsafe fn find<'a, T: vk::TaggedStructure>(head: *const c_void) -> Option<&'a T> {
    // SAFETY: the `sType` says what the node is.
    unsafe { nodes(head).find(|node| node.0 == T::STRUCTURE_TYPE).map(|node| &*node.1.cast()) }
}

/// # Safety
/// `head` starts a writable chain that outlives the result.
pub unsafe fn find_mut<'a, T: vk::TaggedStructure>(head: *mut c_void) -> Option<&'a mut T> {
    // SAFETY: the `sType` says what the node is.
    unsafe { nodes(head).find(|node| node.0 == T::STRUCTURE_TYPE).map(|node| &mut *node.1.cast()) }
}

/// Fills the structs for which the script has an answer.
///
/// # Safety
/// `head` starts a writable chain.
pub unsafe fn answer_chain(script: &Script, head: *mut c_void) {
    // SAFETY: a scripted answer is no longer than the struct that its `sType` names.
    unsafe {
        for (s_type, node) in nodes(head) {
            if let Some(answer) = script.structs.iter().find(|answer| answer.s_type() == s_type.as_raw()) {
                node.cast::<u8>().add(HEADER).copy_from(answer.body().as_ptr(), answer.body().len());
            }
        }
    }
}

/// Vulkan's two-call idiom.
///
/// # Safety
/// `out` is null or has room for `count` values.
pub unsafe fn enumerate<T>(items: impl IntoIterator<Item = T>, count: &mut u32, out: *mut T) -> vk::Result {
    let items: Vec<_> = items.into_iter().collect();
    let total = items.len() as u32;
    if out.is_null() {
        *count = total;
        return vk::Result::SUCCESS;
    }
    *count = total.min(*count);
    for (index, item) in items.into_iter().take(*count as usize).enumerate() {
        // SAFETY: the index is below the caller's count.
        unsafe { out.add(index).write(item) };
    }
    if *count < total { vk::Result::INCOMPLETE } else { vk::Result::SUCCESS }
}
