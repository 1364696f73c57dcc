//! Command and descriptor pools, whose objects end with them.

use rustc_hash::FxHashMap;

use super::map::{Exclusive, HandleMap, Payload};
use crate::model::{ObjectRef, PoolCounter};

#[derive(Default)]
pub struct Pool {
    /// The handles that it has given out, and how often each.
    members: FxHashMap<u64, u32>,
    /// Of a command pool.
    pub queue_family: Option<u32>,
    pub counter: PoolCounter,
}

impl Pool {
    pub fn of_commands(queue_family: u32, counter: PoolCounter) -> Self {
        Self { queue_family: Some(queue_family), counter, ..Self::default() }
    }
}

pub type Pools = HandleMap<Exclusive<Pool>>;

impl Pools {
    pub fn allocate<P: Payload>(&self, pool: u64, objects: &HandleMap<P>, handle: u64, value: P::Value) {
        match self.lock(pool) {
            Some(mut pool) => *pool.members.entry(handle).or_default() += 1,
            // No pool would free it, so it goes unrecorded, unless a record is left that it must not be taken for.
            None if objects.object_ref(handle) == ObjectRef::NONE => return,
            None => {}
        }
        objects.insert(handle, value);
    }

    pub fn free<P: Payload>(&self, pool: u64, objects: &HandleMap<P>, handle: u64) {
        let Some(mut pool) = self.lock(pool) else { return };
        let Some(copies) = pool.members.remove(&handle) else { return };
        if copies > 1 {
            pool.members.insert(handle, copies - 1);
        }
        objects.remove(handle);
    }

    pub fn free_all<P: Payload>(&self, pool: u64, objects: &HandleMap<P>) {
        if let Some(mut pool) = self.lock(pool) {
            pool.members.drain().for_each(|(handle, copies)| (0..copies).for_each(|_| _ = objects.remove(handle)));
        }
    }

    pub fn destroy<P: Payload>(&self, pool: u64, objects: &HandleMap<P>) {
        self.free_all(pool, objects);
        self.remove(pool);
    }

    pub fn for_each_member(&self, pool: u64, action: impl FnMut(u64)) {
        if let Some(pool) = self.lock(pool) {
            pool.members.keys().copied().for_each(action);
        }
    }
}
