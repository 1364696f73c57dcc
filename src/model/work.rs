//! Work that has been submitted to a queue.

use smallvec::SmallVec;

use super::{Need, ObjectRef, Origin, Span};

/// One batch of a submit, sparse bind or present call.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Batch {
    /// Each semaphore, with the value that matters if it is a timeline.
    pub waits: SmallVec<[(u64, u64); 4]>,
    pub signals: SmallVec<[(u64, u64); 4]>,
    pub command_buffers: SmallVec<[u64; 8]>,
    /// A keyed mutex, or a struct newer than the registry, may tell the application of its end.
    pub ends_unseen: bool,
}

/// A batch on its queue.
#[derive(Clone, Debug, PartialEq)]
pub struct Submission {
    pub queue: u64,
    pub batch: Batch,
    /// What a present needs of each of its images.
    pub presents: SmallVec<[(ObjectRef, Span, Need); 1]>,
    pub origin: Origin,
}

/// The submission that still refers to an object, and how to outwait it.
#[derive(Clone, Copy, Debug)]
pub struct PendingUse {
    pub queue: u64,
    /// Counts the queue's batches from 1.
    pub batch: u64,
    pub command_buffer: u64,
    pub wait_for: WaitFor,
}

#[derive(Clone, Copy, Debug)]
pub enum WaitFor {
    Fence(u64),
    Timeline { semaphore: u64, value: u64 },
    Idle,
}
