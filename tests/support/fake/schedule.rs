//! When the fake's work runs: at once, unless it waits for a timeline value or follows work that does.

use std::collections::HashMap;

/// A semaphore or fence with a value. A signalled fence is at 1; a binary semaphore stays at 0 and holds nothing up.
pub type Level = (u64, u64);

pub struct Batch {
    pub queue: usize,
    pub waits: Vec<Level>,
    pub signals: Vec<Level>,
}

#[derive(Default)]
pub struct Schedule {
    values: HashMap<u64, u64>,
    held: Vec<Batch>,
}

impl Schedule {
    pub fn value(&self, handle: u64) -> u64 {
        self.values.get(&handle).copied().unwrap_or(0)
    }

    pub fn has_reached(&self, &(handle, value): &Level) -> bool {
        self.value(handle) >= value
    }

    pub fn set(&mut self, handle: u64, value: u64) {
        self.values.insert(handle, value);
        self.run();
    }

    pub fn forget(&mut self, handle: u64) {
        self.values.remove(&handle);
    }

    pub fn submit(&mut self, batch: Batch) {
        self.held.push(batch);
        self.run();
    }

    fn can_run(&self, index: usize) -> bool {
        let batch = &self.held[index];
        batch.waits.iter().all(|wait| self.has_reached(wait))
            && self.held[..index].iter().all(|earlier| earlier.queue != batch.queue)
    }

    fn run(&mut self) {
        while let Some(index) = (0..self.held.len()).find(|&index| self.can_run(index)) {
            self.values.extend(self.held.remove(index).signals);
        }
    }
}
