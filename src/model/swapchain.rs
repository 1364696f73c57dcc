//! Swapchains.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;

use super::{ImageRequest, ImageTraits, Sharing};

#[derive(Debug, Default)]
pub struct Swapchain {
    /// What its images count as having been created with.
    pub image: ImageRequest,
    pub sharing: Sharing,
    /// The handles that the application has fetched, by index.
    pub images: Mutex<Vec<u64>>,
    /// A bit for each index that has ever been acquired.
    pub ever_acquired: AtomicU64,
    /// Each presented index with the stamp of its last present, the latest last.
    pub presents: Mutex<Vec<(u32, u64)>>,
}

impl Swapchain {
    pub fn note_presented(&self, index: u32, stamp: u64) {
        let mut presents = self.presents.lock();
        presents.retain(|present| present.0 != index);
        presents.push((index, stamp));
    }

    /// Of one image, or of any.
    pub fn last_present(&self, index: Option<u32>) -> Option<u64> {
        self.presents
            .lock()
            .iter()
            .rfind(|present| index.is_none_or(|index| present.0 == index))
            .map(|present| present.1)
    }

    pub fn note_acquired(&self, index: u32) {
        self.ever_acquired.fetch_or(1_u64.checked_shl(index).unwrap_or(0), Relaxed);
    }

    /// Whether an image's memory is deferred, and it has certainly never been acquired.
    pub fn lacks_memory(&self, index: u32) -> bool {
        self.image.desc.is(ImageTraits::MEMORY_DEFERRED)
            && self.ever_acquired.load(Relaxed).checked_shr(index).is_some_and(|rest| rest & 1 == 0)
    }
}
