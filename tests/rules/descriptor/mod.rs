//! Writing views into descriptors.

mod commands;
mod conversions;
mod views;

use ash::vk;
pub use ash::vk::DescriptorType as Kind;

use crate::case::{Case, judge};
use crate::support::descriptors::{binding, descriptor};
use crate::support::{Message, Rig};

pub const COMBINED: Kind = Kind::COMBINED_IMAGE_SAMPLER;

/// Writes `info` to a new set of the one `binding`, which must draw exactly these rules.
#[track_caller]
pub fn judge_write(
    rig: &Rig,
    binding: vk::DescriptorSetLayoutBinding,
    info: vk::DescriptorImageInfo,
    vuids: &[&str],
) -> Vec<Message> {
    let set = rig.descriptor_set(rig.set_layout(&[binding]));
    judge(rig, "vkUpdateDescriptorSets", vuids, || rig.write_images(set, 0, binding.descriptor_type, &[info])).1
}

/// `view` with a sampler that takes the nearest texel.
pub fn with_sampler(rig: &Rig, view: vk::ImageView) -> vk::DescriptorImageInfo {
    descriptor(view).sampler(rig.sampler(&Default::default()))
}

impl Case {
    #[track_caller]
    pub fn written_as(&self, kind: Kind, vuids: &[&str]) {
        self.written_in(vk::ImageLayout::GENERAL, kind, vuids);
    }

    #[track_caller]
    fn written_in(&self, layout: vk::ImageLayout, kind: Kind, vuids: &[&str]) {
        for rig in self.rigs() {
            judge_write(&rig, binding(0, kind), with_sampler(&rig, self.live_view(&rig)).image_layout(layout), vuids);
        }
    }
}
