//! An image memory barrier of either form, or a transition by the host.

use ash::vk;

use super::{Abilities, Range};
use crate::registry::{Feature, Layout};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BarrierForm {
    Original,
    Synchronization2,
    /// It names no queue families, which count as `VK_QUEUE_FAMILY_IGNORED`.
    Host,
}

#[derive(Clone, Copy, Debug)]
pub struct Barrier {
    pub form: BarrierForm,
    /// Which of `pDependencyInfos` it is in, if the command has several.
    pub dependency: Option<u32>,
    /// Its place in its array.
    pub index: u32,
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

    /// The way to it from the command's parameters.
    pub fn place(&self) -> String {
        let index = self.index;
        match (self.form, self.dependency) {
            (BarrierForm::Host, _) => format!("pTransitions[{index}]"),
            (BarrierForm::Original, _) => format!("pImageMemoryBarriers[{index}]"),
            (_, None) => format!("pDependencyInfo->pImageMemoryBarriers[{index}]"),
            (_, Some(number)) => format!("pDependencyInfos[{number}].pImageMemoryBarriers[{index}]"),
        }
    }

    pub fn transfers_ownership(&self) -> bool {
        self.src_family != self.dst_family
    }

    /// Under `synchronization2`, equal layouts say nothing unless ownership changes.
    #[inline]
    pub fn ignores_layouts(&self, device: &Abilities) -> bool {
        self.old == self.new
            && !self.transfers_ownership()
            && match self.form {
                BarrierForm::Original => device.has(Feature::Synchronization2),
                BarrierForm::Synchronization2 => true,
                BarrierForm::Host => false,
            }
    }
}
