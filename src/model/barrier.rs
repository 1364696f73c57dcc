//! An image memory barrier of either form.

use ash::vk;

use super::Range;
use crate::registry::Layout;

#[derive(Clone, Copy, Debug)]
pub struct Barrier {
    pub image: u64,
    pub range: Range,
    pub old: Layout,
    pub new: Layout,
    pub src_family: u32,
    pub dst_family: u32,
}

impl Barrier {
    pub fn is_external(family: u32) -> bool {
        matches!(family, vk::QUEUE_FAMILY_EXTERNAL | vk::QUEUE_FAMILY_FOREIGN_EXT)
    }

    pub fn transfers_ownership(&self) -> bool {
        self.src_family != self.dst_family
    }

    /// Under `synchronization2`, equal layouts say nothing unless ownership changes.
    pub fn ignores_layouts(&self, has_synchronization2: bool) -> bool {
        has_synchronization2 && self.old == self.new && !self.transfers_ownership()
    }
}
