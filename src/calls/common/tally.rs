//! Counts what is checked on a device, and tells `viewfinder run`.
//!
//! Each command pool has counts of its own, so threads that record share nothing. They are added up when the device
//! or the process ends, and now and then before, so that a crash leaves a lower bound.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use parking_lot::Mutex;

use super::device::{DEVICES, Device};
use crate::model::{Checked, Counts, PoolCounter};
use crate::report::Stage;
use crate::system;

/// The counts are told at the first, second, fourth... call of a kind, and then at this interval.
const LONGEST_INTERVAL: u64 = 256;

pub struct Tally {
    /// A child of `fork` inherits the counts, and must not tell them again.
    process: u32,
    /// Of the calls that no command buffer records.
    of_device: Counts,
    /// Those of a destroyed pool pass to the next new one.
    of_pools: Mutex<Vec<Arc<Counts>>>,
    told: Counts,
    has_ended: AtomicBool,
}

impl Tally {
    pub fn new() -> Box<Self> {
        system::at_exit(tell_all_counts);
        let (of_device, of_pools, told, has_ended) = Default::default();
        Box::new(Self { process: std::process::id(), of_device, of_pools, told, has_ended })
    }

    /// What has been counted since the last time.
    fn take_news(&self) -> [u64; Checked::ALL.len()] {
        let pools = self.of_pools.lock();
        Checked::ALL.map(|kind| {
            let all = pools.iter().map(|pool| &**pool).chain([&self.of_device]);
            let total = all.fold(0_u64, |total, counts| total.saturating_add(counts[kind].load(Relaxed)));
            total.saturating_sub(self.told[kind].swap(total, Relaxed))
        })
    }
}

/// A signal handler may call `exit` while its thread holds one of our locks. The counts then stay a lower bound.
fn tell_all_counts() {
    if !comes_free(|| DEVICES.is_locked()) {
        return;
    }
    for device in DEVICES.all() {
        if let Some(tally) = device.own_tally()
            && comes_free(|| tally.of_pools.is_locked())
            && comes_free(|| device.instance.reporter.is_writing_journal())
        {
            device.tell_counts(Stage::Ended);
        }
    }
}

fn comes_free(is_locked: impl Fn() -> bool) -> bool {
    (0..1000).any(|round| {
        std::thread::sleep(Duration::from_micros(round.min(100)));
        !is_locked()
    })
}

impl Device {
    fn own_tally(&self) -> Option<&Tally> {
        self.tally.as_deref().filter(|tally| tally.process == std::process::id())
    }

    /// For a call that no command buffer records.
    #[inline]
    pub fn count(&self, kind: Checked) {
        if let Some(tally) = &self.tally {
            let count = tally.of_device[kind].fetch_add(1, Relaxed).wrapping_add(1);
            if count.is_power_of_two() || count.is_multiple_of(LONGEST_INTERVAL) {
                self.tell_counts(Stage::Working);
            }
        }
    }

    pub fn counter_for_new_pool(&self) -> PoolCounter {
        PoolCounter(self.tally.as_ref().map(|tally| {
            let mut pools = tally.of_pools.lock();
            let unused = pools.iter_mut().rposition(|counts| Arc::get_mut(counts).is_some());
            let counts = unused.map(|index| pools.remove(index)).unwrap_or_default();
            pools.push(counts.clone());
            counts
        }))
    }

    #[cold]
    pub fn tell_counts(&self, stage: Stage) {
        let Some(tally) = self.own_tally() else { return };
        // A library's destructor may destroy the device after our own has run.
        let stage = if stage == Stage::Ended && tally.has_ended.swap(true, Relaxed) { Stage::Working } else { stage };
        self.instance.reporter.tell_of_device(self.driver.name(), stage, tally.take_news());
    }
}
