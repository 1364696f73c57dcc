//! Image memory barriers of both forms, and the host's transitions.

use ash::vk::{self, Handle};

use super::view::range;
use super::{Given, array};
use crate::model::Barrier;
use crate::registry::Layout;

/// The two forms have the same names for all that we read.
macro_rules! barrier {
    ($given:expr) => {
        Barrier {
            image: $given.image.as_raw(),
            range: range(&$given.subresource_range),
            old: Layout($given.old_layout.as_raw()),
            new: Layout($given.new_layout.as_raw()),
            src_family: $given.src_queue_family_index,
            dst_family: $given.dst_queue_family_index,
        }
    };
}

pub fn barriers(given: Given<[vk::ImageMemoryBarrier]>) -> impl Iterator<Item = Barrier> + Clone {
    given.iter().map(|given| barrier!(given))
}

pub fn barriers2(info: Given<vk::DependencyInfo>) -> impl Iterator<Item = Barrier> + Clone {
    // SAFETY: the module's contract.
    unsafe { array(info.p_image_memory_barriers, info.image_memory_barrier_count) }.iter().map(|given| barrier!(given))
}
