//! Swapchains.

use parking_lot::Mutex;

use super::ImageRequest;

#[derive(Debug)]
pub struct Swapchain {
    /// What its images count as having been created with.
    pub image: ImageRequest,
    /// The handles that the application has fetched, by index.
    pub images: Mutex<Vec<u64>>,
}
