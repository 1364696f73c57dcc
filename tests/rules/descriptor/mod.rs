//! Writing views into descriptors.

mod commands;
mod conversions;
mod views;

use ash::vk;
pub use ash::vk::DescriptorType as Kind;

use crate::case::{Backend, Case, judge};
use crate::help::{Edit, Repairable, follow, number};
use crate::support::descriptors::{binding, descriptor};
use crate::support::{Message, Rig};

pub const COMBINED: Kind = Kind::COMBINED_IMAGE_SAMPLER;

/// Writes `info` to a new set of the one `binding`, which must report exactly these rules.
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
    pub fn written_in(&self, layout: vk::ImageLayout, kind: Kind, vuids: &[&str]) {
        for rig in self.rigs() {
            let info = with_sampler(&rig, self.live_view(&rig)).image_layout(layout);
            let mut findings = judge_write(&rig, binding(0, kind), info, vuids);
            // Curing a companion alone can leave a view that cannot be created.
            findings.retain(|finding| finding.vuid.ends_with(vuids[0]));
            if rig.backend == Backend::Fake {
                follow(&Write { view: self.clone(), layout, kind }, &findings, |write| {
                    write.view.write_findings(write.layout, write.kind)
                });
            }
        }
    }

    /// What writing the view reports on the fake driver.
    pub fn write_findings(&self, layout: vk::ImageLayout, kind: Kind) -> Vec<Message> {
        let rig = self.fake_rig();
        let info = with_sampler(&rig, self.valid_view_on(&rig)).image_layout(layout);
        let set = rig.descriptor_set(rig.set_layout(&[binding(0, kind)]));
        rig.capture(|| rig.write_images(set, 0, kind, &[info])).1
    }
}

#[derive(Clone)]
struct Write {
    view: Case,
    layout: vk::ImageLayout,
    kind: Kind,
}

impl Repairable for Write {
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        match edit {
            Edit::Set { member, value } if member == "imageLayout" => {
                self.layout = vk::ImageLayout::from_raw(number(value)? as i32);
                Some(())
            }
            Edit::Set { member, value } if member == "descriptorType" => {
                self.kind = Kind::from_raw(number(value)? as i32);
                Some(())
            }
            _ => self.view.apply(edit, finding),
        }
    }
}
