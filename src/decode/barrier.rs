//! Image memory barriers.

use ash::vk;

use super::{Given, array};

pub fn images(info: Given<vk::DependencyInfo>) -> impl Iterator<Item = vk::Image> {
    // SAFETY: the module's contract.
    unsafe { array(info.p_image_memory_barriers, info.image_memory_barrier_count) }.iter().map(|barrier| barrier.image)
}
