//! The rules of `vkBindImageMemory` and `vkBindImageMemory2`.

mod device_group;
mod memory;
mod objects;
mod planes;
mod requirements;

pub(super) use planes::plane_bits;

use smallvec::{SmallVec, smallvec};

use super::catalog::Rule;
use super::{Case, Sink, chain};
use crate::model::{
    Abilities, BindRequest, BoundTo, Extent, Image, ImageChain, Memory, Reference, Requirements, Swapchain,
};
use crate::registry::{Aspects, ImageFlags};

/// The array of `vkBindImageMemory2`.
pub struct BindCall {
    pub count: u32,
    pub is_missing: bool,
}

pub struct BindImage<'a> {
    pub device: &'a Abilities,
    pub request: &'a BindRequest,
    pub image: Reference,
    pub memory: Reference,
    pub swapchain: Option<SwapchainBind<'a>>,
    pub siblings: Siblings,
    /// `None` unless the image is one that we have a record of.
    pub target: Option<BindTarget<'a>>,
}

#[derive(Clone, Copy)]
pub struct SwapchainBind<'a> {
    pub reference: Reference,
    pub index: u32,
    pub record: Option<&'a Swapchain>,
    pub image_count: Option<u32>,
}

/// What the same call does with the same image.
#[derive(Clone, Copy, Default)]
pub struct Siblings {
    /// Its own place, in a call that has several entries.
    pub position: Option<usize>,
    /// An earlier entry binds the same image or plane.
    pub repeats: bool,
    /// On the image's first entry, a bit for each plane that the call binds, provided that each entry names its own.
    pub planes: Option<u16>,
}

impl Siblings {
    /// For each entry of a call.
    pub fn among(requests: &[BindRequest]) -> SmallVec<[Self; 4]> {
        let mut all: SmallVec<[Self; 4]> = smallvec![Self::default(); requests.len()];
        let mut order: SmallVec<[_; 4]> = requests
            .iter()
            .enumerate()
            .map(|(index, bind)| (bind.image, bind.plane.map(|plane| plane.0), index))
            .collect();
        order.sort_unstable();
        for entries in order.chunk_by(|a, b| a.0 == b.0) {
            let mut planes = Some(0_u16);
            for (position, &(_, plane, index)) in entries.iter().enumerate() {
                all[index].position = (requests.len() > 1).then_some(index);
                all[index].repeats = position > 0 && entries[position - 1].1 == plane;
                let own = plane.and_then(|plane| Aspects(plane).plane_index()).filter(|_| !all[index].repeats);
                planes = planes.zip(own).map(|(planes, own)| planes | 1 << own);
            }
            all[entries[0].2].planes = planes;
        }
        all
    }
}

pub struct BindTarget<'a> {
    pub image: &'a Image,
    pub chain: Option<&'a ImageChain>,
    pub bound_to: Option<BoundTo>,
    pub memory: Option<&'a Memory>,
    /// `None` where the driver may not be asked.
    pub requirements: Option<Requirements>,
    /// How many pieces a disjoint image is bound in.
    pub plane_count: Option<usize>,
    /// The sparse block size, where the image is split between devices.
    pub block: Option<Extent>,
}

impl Case for BindCall {
    #[inline(always)]
    fn check(&self, sink: &mut impl Sink) {
        objects::check_call(sink, self);
    }
}

impl Case for BindImage<'_> {
    fn structure(&self) -> &'static str {
        "VkBindImageMemoryInfo"
    }

    fn context(&self) -> Option<String> {
        self.siblings.position.map(|position| format!("in pBindInfos[{position}]"))
    }

    #[inline(always)]
    fn check(&self, sink: &mut impl Sink) {
        let Self { device, request, .. } = *self;
        match &request.chain {
            Some(chain) => {
                chain::check(sink, chain);
                objects::check_info(sink, self);
            }
            None => objects::check_parameters(sink, self),
        }
        if let Some(swapchain) = self.swapchain {
            objects::check_swapchain(sink, self.memory, swapchain);
        }
        if let Some(group) = &request.device_group {
            device_group::check_alone(sink, device, group);
        }
        let Some(target) = &self.target else { return };
        objects::check_image(sink, self, target);
        if request.plane.is_some() || target.image.desc.flags.has(ImageFlags::DISJOINT) {
            planes::check(sink, self, target);
        }
        if let Some(group) = &request.device_group {
            device_group::check(sink, device, group, target);
        }
        if let Some(memory) = target.memory {
            requirements::check(sink, self, memory, target.requirements);
            if memory::is_special(device, &target.image.desc, memory) {
                memory::check(sink, device, request, &target.image.desc, memory);
            }
        }
    }
}

pub(super) fn catalog(rules: &mut Vec<Rule>) {
    let topics = [device_group::catalog, memory::catalog, objects::catalog, planes::catalog, requirements::catalog];
    topics.iter().for_each(|list| list(rules));
}
