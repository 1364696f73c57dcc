//! Command and descriptor pools, whose objects end with them.

use rustc_hash::FxHashMap;

use super::map::{Exclusive, HandleMap, Payload};
use crate::model::ObjectRef;

/// The handles that a pool has given out, and how often each.
#[derive(Default)]
pub struct Members(FxHashMap<u64, u32>);

pub type Pools = HandleMap<Exclusive<Members>>;

impl Pools {
    pub fn allocate<P: Payload>(&self, pool: u64, objects: &HandleMap<P>, handle: u64, value: P::Value) {
        match self.lock(pool) {
            Some(mut members) => *members.0.entry(handle).or_default() += 1,
            // No pool would free it, so it goes unrecorded, unless a record is left that it must not be taken for.
            None if objects.object_ref(handle) == ObjectRef::NONE => return,
            None => {}
        }
        objects.insert(handle, value);
    }

    pub fn free<P: Payload>(&self, pool: u64, objects: &HandleMap<P>, handle: u64) {
        let Some(mut members) = self.lock(pool) else { return };
        let Some(copies) = members.0.remove(&handle) else { return };
        if copies > 1 {
            members.0.insert(handle, copies - 1);
        }
        objects.remove(handle);
    }

    pub fn free_all<P: Payload>(&self, pool: u64, objects: &HandleMap<P>) {
        if let Some(mut members) = self.lock(pool) {
            members.0.drain().for_each(|(handle, copies)| (0..copies).for_each(|_| _ = objects.remove(handle)));
        }
    }

    pub fn destroy<P: Payload>(&self, pool: u64, objects: &HandleMap<P>) {
        self.free_all(pool, objects);
        self.remove(pool);
    }

    pub fn for_each_member(&self, pool: u64, action: impl FnMut(u64)) {
        if let Some(members) = self.lock(pool) {
            members.0.keys().copied().for_each(action);
        }
    }
}
