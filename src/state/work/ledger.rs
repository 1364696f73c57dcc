//! The batches that may still be running, and what the end of each implies.

use std::collections::{BTreeMap, VecDeque};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::marks::{HostEvents, Marks};
use super::stamp::{Point, Stamp};
use crate::model::{AnyRef, ObjectRef, PendingUse, WaitFor};

/// Past this many on one queue or semaphore, the oldest counts as complete. That bounds a program that never waits.
pub const MOST_PENDING: usize = 4096;

/// Something whose having happened implies that some batches are complete.
#[derive(Clone, Copy)]
pub enum Event {
    Batch(Point),
    /// A timeline semaphore has reached a value. The batch that signals it may not have been submitted yet.
    Value(ObjectRef, u64),
}

#[derive(Default)]
pub struct PendingBatch {
    pub waited: SmallVec<[Event; 2]>,
    pub command_buffers: SmallVec<[u64; 2]>,
    pub wait_for: Option<WaitFor>,
    pub marks: Marks,
    /// Objects that it refers to, whose stamps have since been taken by another queue.
    pub restamped: Vec<AnyRef>,
}

pub struct QueueLog {
    pub handle: u64,
    pub submitted: u64,
    pending: VecDeque<PendingBatch>,
}

impl QueueLog {
    fn first_pending(&self) -> u64 {
        self.submitted + 1 - self.pending.len() as u64
    }
}

#[derive(Default)]
pub struct Timeline {
    pub reached: u64,
    /// The highest value that work which counts as complete waited for. Its signal may be yet to be submitted.
    pub awaited: u64,
    pub signals: BTreeMap<u64, Point>,
}

/// How many of each queue's batches are complete. Written under the ledger's lock and read without it.
pub struct Progress([AtomicU64; Stamp::MOST_QUEUES]);

impl Default for Progress {
    fn default() -> Self {
        Self([const { AtomicU64::new(0) }; Stamp::MOST_QUEUES])
    }
}

impl Progress {
    #[inline]
    pub fn is_pending(&self, point: Point) -> bool {
        point.batch > self.0[point.queue].load(Relaxed)
    }
}

#[derive(Default)]
pub struct Ledger {
    pub queues: Vec<QueueLog>,
    /// By the semaphore. A destroyed one's signals can no longer be waited for, and go with it.
    pub timelines: FxHashMap<ObjectRef, Timeline>,
    pub host_events: HostEvents,
    pub is_lost: bool,
}

impl Ledger {
    /// Adds a batch; `None` on a device with more queues than a stamp can name.
    pub fn push(&mut self, progress: &Progress, queue: u64, batch: PendingBatch) -> Option<Point> {
        let index = self.queues.iter().position(|log| log.handle == queue).unwrap_or(self.queues.len());
        if index == self.queues.len() {
            (index < Stamp::MOST_QUEUES)
                .then(|| self.queues.push(QueueLog { handle: queue, submitted: 0, pending: VecDeque::new() }))?;
        }
        let log = &mut self.queues[index];
        log.submitted += 1;
        log.pending.push_back(batch);
        let (point, oldest) = (Point { queue: index, batch: log.submitted }, log.first_pending());
        if log.pending.len() > MOST_PENDING {
            self.complete(progress, Event::Batch(Point { queue: index, batch: oldest }));
        }
        Some(point)
    }

    pub fn batch_mut(&mut self, point: Point) -> Option<&mut PendingBatch> {
        let log = self.queues.get_mut(point.queue)?;
        log.pending.get_mut(usize::try_from(point.batch.checked_sub(log.first_pending())?).ok()?)
    }

    /// Completes all that `event` implies: earlier batches on the same queue, and whatever each of those waited for.
    pub fn complete(&mut self, progress: &Progress, event: Event) {
        let mut events: SmallVec<[Event; 8]> = smallvec::smallvec![event];
        while let Some(event) = events.pop() {
            match event {
                Event::Batch(Point { queue, batch }) => {
                    let log = &mut self.queues[queue];
                    while log.first_pending() <= batch
                        && let Some(done) = log.pending.pop_front()
                    {
                        self.host_events.note_complete(&done.marks);
                        events.extend(done.waited);
                    }
                    progress.0[queue].store(log.first_pending() - 1, Relaxed);
                }
                Event::Value(semaphore, value) => {
                    let Some(timeline) = self.timelines.get_mut(&semaphore) else { continue };
                    // Values only rise, so the first signal that reaches this one has run, and all lower ones.
                    timeline.awaited = timeline.awaited.max(value);
                    while let Some(first) = timeline.signals.first_entry()
                        && (timeline.reached < timeline.awaited || *first.key() <= timeline.reached)
                    {
                        let (signalled, point) = first.remove_entry();
                        timeline.reached = timeline.reached.max(signalled);
                        events.push(Event::Batch(point));
                    }
                }
            }
        }
    }

    /// Before a timeline goes: ties the batches that wait on it to the batches that signal it.
    pub fn remove_timeline(&mut self, semaphore: ObjectRef) {
        let Some(timeline) = self.timelines.remove(&semaphore).filter(|timeline| !timeline.signals.is_empty()) else {
            return;
        };
        for event in self.queues.iter_mut().flat_map(|log| &mut log.pending).flat_map(|batch| &mut batch.waited) {
            if let Event::Value(waited, value) = *event
                && waited == semaphore
                && let Some((_, &point)) = timeline.signals.range(value..).next()
            {
                *event = Event::Batch(point);
            }
        }
    }

    /// Forgets the timeline signals of a queue's last `count` batches, which will never run.
    pub fn withdraw_signals(&mut self, queue: u64, count: u32) {
        let Some(queue) = self.queues.iter().position(|log| log.handle == queue) else { return };
        let last_kept = self.queues[queue].submitted.saturating_sub(count.into());
        for timeline in self.timelines.values_mut() {
            timeline.signals.retain(|_, point| point.queue != queue || point.batch <= last_kept);
        }
    }

    pub fn complete_queues(&mut self, progress: &Progress, chosen: impl Fn(u64) -> bool) {
        for queue in 0..self.queues.len() {
            if chosen(self.queues[queue].handle) {
                self.complete(progress, Event::Batch(Point { queue, batch: self.queues[queue].submitted }));
            }
        }
    }

    /// The last such pending batch, on the first queue that has one.
    pub fn find_last(&self, wanted: &dyn Fn(&PendingBatch) -> bool) -> Option<Point> {
        self.queues.iter().enumerate().find_map(|(queue, log)| {
            let position = log.pending.iter().rposition(wanted)?;
            Some(Point { queue, batch: log.first_pending() + position as u64 })
        })
    }

    /// `refers` picks out the command buffer to name.
    pub fn describe(&self, point: Point, refers: impl Fn(u64) -> bool) -> Option<PendingUse> {
        let log = self.queues.get(point.queue)?;
        let mut from_there =
            log.pending.iter().skip(usize::try_from(point.batch.checked_sub(log.first_pending())?).ok()?).peekable();
        let command_buffer =
            from_there.peek()?.command_buffers.iter().copied().find(|&buffer| refers(buffer)).unwrap_or(0);
        let wait_for = from_there.find_map(|batch| batch.wait_for).unwrap_or(WaitFor::Idle);
        Some(PendingUse { queue: log.handle, batch: point.batch, command_buffer, wait_for })
    }
}
