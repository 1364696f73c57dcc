//! Image memory barriers of both forms, and the host's transitions.

use ash::vk::{self, Handle};

use super::view::range;
use super::{Given, array};
use crate::model::{Barrier, BarrierForm};
use crate::registry::Layout;

/// The three structs have the same names for all that they share.
macro_rules! barrier {
    ($form:ident, $index:expr, $given:expr) => {
        barrier!($form, $index, $given, $given.src_queue_family_index, $given.dst_queue_family_index)
    };
    ($form:ident, $index:expr, $given:expr, $src_family:expr, $dst_family:expr) => {
        Barrier {
            form: BarrierForm::$form,
            dependency: None,
            index: $index as u32,
            image: $given.image.as_raw(),
            range: range(&$given.subresource_range),
            old: Layout($given.old_layout.as_raw()),
            new: Layout($given.new_layout.as_raw()),
            src_family: $src_family,
            dst_family: $dst_family,
        }
    };
}

pub fn barriers(given: Given<[vk::ImageMemoryBarrier]>) -> impl Iterator<Item = Barrier> + Clone {
    given.iter().enumerate().map(|(index, given)| barrier!(Original, index, given))
}

pub fn barriers2(info: Given<vk::DependencyInfo>) -> impl Iterator<Item = Barrier> + Clone {
    // SAFETY: the module's contract.
    let given = unsafe { array(info.p_image_memory_barriers, info.image_memory_barrier_count) };
    given.iter().enumerate().map(|(index, given)| barrier!(Synchronization2, index, given))
}

pub fn host_transitions(given: Given<[vk::HostImageLayoutTransitionInfoEXT]>) -> impl Iterator<Item = Barrier> {
    const NO_FAMILY: u32 = vk::QUEUE_FAMILY_IGNORED;
    given.iter().enumerate().map(|(index, given)| barrier!(Host, index, given, NO_FAMILY, NO_FAMILY))
}
