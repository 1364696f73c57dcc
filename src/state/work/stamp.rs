//! The word beside each image, view, framebuffer and memory that says which submission last referred to it.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// A batch on a queue. It is complete once that queue's count of complete batches reaches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    pub queue: usize,
    /// From 1.
    pub batch: u64,
}

#[derive(Clone, Copy, Default)]
pub struct Stamp(pub u64);

impl Stamp {
    pub const MOST_QUEUES: usize = 64;
    /// A draw has been judged valid with this object, so its end must make later draws look again.
    pub const DRAWN: u64 = 1 << 63;
    /// Work on another queue referred to it and was still pending when this stamp replaced that one.
    pub const ALSO_ELSEWHERE: u64 = 1 << 62;
    /// A command buffer has come to use it, so its end must make command buffers look for what they have lost.
    pub const WATCHED: u64 = 1 << 61;
    /// Memory that an image has been bound to. Draws have to look again at its end too.
    pub const HAS_IMAGES: u64 = Self::DRAWN;
    const FLAGS: u64 = Self::DRAWN | Self::ALSO_ELSEWHERE | Self::WATCHED;
    const BATCH_BITS: u32 = 55;

    pub fn at(self, point: Point, also_elsewhere: bool) -> Self {
        let flags = self.0 & Self::FLAGS | if also_elsewhere { Self::ALSO_ELSEWHERE } else { 0 };
        Self(flags | (point.queue as u64) << Self::BATCH_BITS | point.batch)
    }

    /// Only submits replace a stamp, one at a time, but a thread that records a command may set a flag meanwhile.
    pub fn replace(word: &AtomicU64, change: impl Fn(Self) -> Self) {
        _ = word.fetch_update(Relaxed, Relaxed, |now| Some(change(Self(now)).0));
    }

    /// Threads that record with one object would take turns at its cache line if each of them wrote.
    #[inline]
    pub fn set_flag(word: &AtomicU64, flag: u64) {
        if word.load(Relaxed) & flag == 0 {
            word.fetch_or(flag, Relaxed);
        }
    }

    #[inline]
    pub fn point(self) -> Point {
        Point {
            queue: (self.0 >> Self::BATCH_BITS) as usize % Self::MOST_QUEUES,
            batch: self.0 % (1 << Self::BATCH_BITS),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_draw_in_the_middle_of_a_restamp_keeps_its_flag() {
        let (word, point) = (AtomicU64::new(0), Point { queue: 3, batch: 7 });
        Stamp::replace(&word, |old| {
            // As another thread would, between the read and the write.
            word.fetch_or(Stamp::DRAWN, Relaxed);
            old.at(point, false)
        });
        let stamp = Stamp(word.into_inner());
        assert_eq!((stamp.point(), stamp.0 & Stamp::DRAWN), (point, Stamp::DRAWN));
    }
}
