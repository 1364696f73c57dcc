//! One call that binds a new image to new memory.

use ash::vk::{self, Handle};

use super::mutations;
use crate::comparison::ImageCall;
use crate::formats::{Kind, PLANES};
use crate::images::{Binding, ImageCase};
use crate::profiles::Profile;
use crate::random::{Rng, UNKNOWN_HANDLE};
use crate::support::{Chain, Rig};

#[derive(Debug)]
pub struct Case {
    pub profile: &'static Profile,
    pub image: ImageCase,
    /// Whether the call is `vkBindImageMemory2`. The older command takes the first bind, without its chain.
    pub batched: bool,
    pub already_bound: bool,
    pub binds: Vec<Bind>,
}

#[derive(Clone, Debug, Default)]
pub struct Bind {
    pub bad_s_type: bool,
    pub bad_image: Option<vk::Image>,
    pub memory: Memory,
    /// The offset is this many times the alignment, plus `misalignment` bytes.
    pub alignments: u64,
    pub misalignment: u64,
    /// The bytes left in the memory after the image.
    pub spare: i64,
    pub plane: Option<vk::ImageAspectFlags>,
    pub device_indices: Option<&'static [u32]>,
    pub split_regions: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Memory {
    #[default]
    Plain,
    Dedicated,
    DedicatedToAnother,
    Null,
    Unknown,
}

impl ImageCall for Case {
    fn valid(profile: &'static Profile, image: ImageCase, random: &mut Rng) -> Self {
        let image = ImageCase { binding: Binding::Unbound, ..image };
        let bind = |plane| Bind { plane, ..Bind::default() };
        let mut case = Self { profile, image, batched: false, already_bound: false, binds: vec![bind(None)] };
        case.batched = profile.minor >= 1 && random.bool();
        if !case.planes().is_empty() {
            (case.batched, case.binds) = (true, case.planes().iter().copied().map(Some).map(bind).collect());
        }
        case
    }

    fn mutate(&mut self, random: &mut Rng) {
        mutations::mutate(self, random);
    }

    fn submit(&self, rig: &Rig) {
        let new_image = || self.image.create(rig).expect("the image is valid").handle;
        let image = new_image();
        let wants_another = self.binds.iter().any(|bind| bind.memory == Memory::DedicatedToAnother);
        let another = wants_another.then(new_image).unwrap_or_default();
        let mut memories = Vec::new();
        match self.planes() {
            _ if !self.already_bound => {}
            [] => memories.push(rig.bind_new_memory(image)),
            planes => _ = rig.bind_planes(image, planes),
        }

        let regions = [vk::Rect2D::default().extent(vk::Extent2D { width: 16, height: 16 }); 2];
        let chains: Vec<_> = self.binds.iter().map(|bind| bind.chain(&regions)).collect();
        let mut infos = Vec::new();
        for (bind, chain) in self.binds.iter().zip(&chains) {
            let requirements = self.requirements(rig, image, bind.plane);
            let offset = bind.alignments * requirements.alignment + bind.misalignment;
            let size = (offset + requirements.size).saturating_add_signed(bind.spare).max(1);
            let mut allocate = |size, owner| {
                memories.push(allocate(rig, vk::MemoryRequirements { size, ..requirements }, owner));
                memories[memories.len() - 1]
            };
            let memory = match bind.memory {
                Memory::Plain => allocate(size, None),
                Memory::Dedicated => allocate(requirements.size, Some(image)),
                Memory::DedicatedToAnother => allocate(requirements.size, Some(another)),
                Memory::Null => vk::DeviceMemory::null(),
                Memory::Unknown => vk::DeviceMemory::from_raw(UNKNOWN_HANDLE),
            };
            let mut info = vk::BindImageMemoryInfo::default().memory(memory).memory_offset(offset);
            (info.image, info.p_next) = (bind.bad_image.unwrap_or(image), chain.head());
            if bind.bad_s_type {
                info.s_type = vk::StructureType::BIND_BUFFER_MEMORY_INFO;
            }
            infos.push(info);
        }
        // SAFETY: the chains outlive the call, and the layer keeps an invalid one from the driver.
        let _ = unsafe {
            match self.batched {
                true => rig.device.bind_image_memory2(&infos),
                false => rig.device.bind_image_memory(infos[0].image, infos[0].memory, infos[0].memory_offset),
            }
        };
        [image, another].into_iter().for_each(|image| rig.destroy_image(image));
        memories.into_iter().for_each(|memory| rig.free(memory));
    }
}

impl Case {
    /// The planes that are bound one by one.
    pub fn planes(&self) -> &'static [vk::ImageAspectFlags] {
        match self.image.kind() {
            Kind::Planar(planes) if self.image.flags.contains(vk::ImageCreateFlags::DISJOINT) => {
                &PLANES[..planes.len()]
            }
            _ => &[],
        }
    }

    /// Those of the first plane, if the image has no such plane.
    fn requirements(&self, rig: &Rig, image: vk::Image, plane: Option<vk::ImageAspectFlags>) -> vk::MemoryRequirements {
        let Some(&first) = self.planes().first() else {
            // SAFETY: the image is alive.
            return unsafe { rig.device.get_image_memory_requirements(image) };
        };
        let plane = plane.filter(|plane| self.planes().contains(plane)).unwrap_or(first);
        let mut plane = vk::ImagePlaneMemoryRequirementsInfo::default().plane_aspect(plane);
        let info = vk::ImageMemoryRequirementsInfo2::default().image(image).push_next(&mut plane);
        let mut requirements = vk::MemoryRequirements2::default();
        // SAFETY: both structs are locals.
        unsafe { rig.device.get_image_memory_requirements2(&info, &mut requirements) };
        requirements.memory_requirements
    }
}

impl Bind {
    fn chain(&self, regions: &[vk::Rect2D]) -> Chain {
        let mut chain = Chain::new();
        if let Some(plane) = self.plane {
            chain.push(vk::BindImagePlaneMemoryInfo::default().plane_aspect(plane));
        }
        if let Some(indices) = self.device_indices {
            let group = vk::BindImageMemoryDeviceGroupInfo::default().device_indices(indices);
            chain.push(group.split_instance_bind_regions(&regions[..self.split_regions]));
        }
        chain
    }
}

fn allocate(rig: &Rig, requirements: vk::MemoryRequirements, owner: Option<vk::Image>) -> vk::DeviceMemory {
    let Some(owner) = owner else { return rig.allocate(requirements) };
    let mut dedicated = vk::MemoryDedicatedAllocateInfo::default().image(owner);
    let info = vk::MemoryAllocateInfo::default()
        .allocation_size(requirements.size)
        .memory_type_index(requirements.memory_type_bits.trailing_zeros())
        .push_next(&mut dedicated);
    // SAFETY: the chained struct is a local.
    unsafe { rig.device.allocate_memory(&info, None) }.expect("memory is allocated")
}
