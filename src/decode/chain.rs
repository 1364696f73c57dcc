//! Walking a `pNext` chain.

use std::ffi::c_void;

use ash::vk::{self, TaggedStructure};

use super::Given;
use crate::model::{Abilities, Chain};
use crate::registry::{ChainHead, Extender, StructType};

/// One struct in a chain.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    /// Covers the whole struct, which a reference to its header would not.
    address: *const vk::BaseInStructure<'a>,
    kind: vk::StructureType,
}

impl<'a> Link<'a> {
    #[inline]
    pub fn kind(self) -> StructType {
        StructType(self.kind.as_raw())
    }

    pub fn address(self) -> *const c_void {
        self.address.cast()
    }

    /// Where its members start, for a struct that is known only by its `sType`.
    pub fn members<T>(self) -> *const T {
        self.address.wrapping_add(1).cast()
    }

    #[inline]
    pub fn is<T: TaggedStructure>(self) -> bool {
        self.kind == T::STRUCTURE_TYPE
    }

    #[inline]
    pub fn get<T: TaggedStructure>(self) -> Option<&'a T> {
        // SAFETY: links come only from `links`, whose caller vouches that each struct is what its sType says.
        self.is::<T>().then(|| unsafe { &*self.address.cast() })
    }
}

/// The structs of a chain, cut off one past [`Chain::MAX_LENGTH`].
#[inline]
pub unsafe fn links<'a>(first: *const c_void) -> impl Iterator<Item = Link<'a>> + Clone {
    let mut next = first.cast::<vk::BaseInStructure>();
    let walk = std::iter::from_fn(move || {
        let address = next;
        if !address.is_aligned() {
            return None;
        }
        // SAFETY: the module's contract; every chained struct starts with this header.
        let header = unsafe { address.as_ref() }?;
        next = header.p_next;
        Some(Link { address, kind: header.s_type })
    });
    walk.take(Chain::MAX_LENGTH + 1)
}

/// The structs that are chained to one.
pub fn of<'a>(first: Given<'a, impl TaggedStructure>) -> impl Iterator<Item = Link<'a>> + Clone {
    // SAFETY: the module's contract; a tagged struct starts with the header of a chain.
    unsafe { links((*std::ptr::from_ref(first.0).cast::<vk::BaseInStructure>()).p_next.cast()) }
}

#[inline]
pub unsafe fn find<'a, T: TaggedStructure>(first: *const c_void) -> Option<&'a T> {
    // SAFETY: the module's contract.
    unsafe { links(first) }.find_map(Link::get)
}

/// Whether a chain holds a struct newer than the registry.
#[inline]
pub unsafe fn has_unknown(first: *const c_void) -> bool {
    // SAFETY: the module's contract.
    unsafe { links(first) }.any(|link| link.kind().could_be_newer())
}

/// Notes what is wrong with a chain, and shows `visit` each struct that extends `head`; of repeated ones, the first.
#[inline]
pub unsafe fn inspect<'a>(
    device: &Abilities,
    head: &'static ChainHead,
    (kind, first): (vk::StructureType, *const c_void),
    mut visit: impl FnMut(Link<'a>),
) -> Chain {
    let mut chain = Chain::new(head, StructType(kind.as_raw()));
    let mut seen = 0_u64;
    // SAFETY: the module's contract.
    for (position, link) in unsafe { links(first) }.enumerate() {
        chain.endless = position == Chain::MAX_LENGTH;
        let Some(index) = head.extenders.iter().position(|extender| extender.kind == link.kind()) else {
            note_misplaced(&mut chain, device, link.kind());
            continue;
        };
        let extender = &head.extenders[index];
        if seen & 1 << index != 0 && !extender.repeatable {
            chain.repeated.get_or_insert(extender.kind);
            continue;
        }
        seen |= 1 << index;
        if !is_enabled(device, extender) {
            chain.disabled.get_or_insert(extender);
        }
        visit(link);
    }
    chain
}

#[inline]
fn is_enabled(device: &Abilities, extender: &Extender) -> bool {
    device.meets(&extender.needs) || device.is_newer_than_registry()
}

#[cold]
fn note_misplaced(chain: &mut Chain, device: &Abilities, kind: StructType) {
    // A newer extension may also let a struct that we know extend one more.
    if kind.could_be_newer() || device.is_newer_than_registry() {
        chain.has_unknown = true;
    } else {
        chain.misplaced.get_or_insert(kind);
    }
}
