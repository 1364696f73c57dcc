//! What the driver requires of an image's memory.

use ash::vk::{self, Handle};

use super::Device;
use super::chain::QueryChain;
use super::image_limits::query_info;
use super::{Physical, enumerate};
use crate::decode;
use crate::model::{BindRequest, Extent, Image, ImageChain, ImageDesc, ImageTraits, Memory, MemoryTypes, Requirements};
use crate::registry::{Aspects, Extension, HandleTypes, ImageFlags, Needs, Tiling, Version, structs};

const CHAINABLE: Needs = Needs::core_or(Version::V1_1, &[Extension::KHR_get_memory_requirements2]);
const DEDICATED: Needs = Needs::core_or(Version::V1_1, &[Extension::KHR_dedicated_allocation]);
const TILE_MEMORY_HEAP: vk::MemoryHeapFlags = vk::MemoryHeapFlags::from_raw(0x8);

/// Whether the driver can be asked what memory an unbound image needs, and its answer is what a bind is held to.
#[inline]
fn has_requirements(image: &ImageDesc) -> bool {
    let unaskable = [ImageTraits::INVALID, ImageTraits::HAS_UNKNOWN_STRUCT, ImageTraits::BACKED_AT_CREATION];
    !unaskable.iter().any(|&fact| image.is(fact))
        && !image.handle_types.has(HandleTypes::PLATFORM_BUFFERS)
        && !image.flags.has(ImageFlags::SPARSE)
}

impl Physical {
    pub(super) fn memory_types(&self) -> MemoryTypes {
        let mut properties = vk::PhysicalDeviceMemoryProperties::default();
        // SAFETY: a Vulkan 1.0 query with room for what it writes.
        unsafe { self.instance.next.vkGetPhysicalDeviceMemoryProperties(self.handle, &mut properties) };
        let mask = |has: &dyn Fn(&vk::MemoryType) -> bool| {
            let types = properties.memory_types.iter().take(properties.memory_type_count as usize).enumerate();
            types.filter(|(_, kind)| has(kind)).fold(0, |mask, (index, _)| mask | 1 << index)
        };
        let on_heap = |flag| {
            mask(&|kind| {
                properties.memory_heaps.get(kind.heap_index as usize).is_some_and(|heap| heap.flags.contains(flag))
            })
        };
        MemoryTypes {
            protected: mask(&|kind| kind.property_flags.contains(vk::MemoryPropertyFlags::PROTECTED)),
            tile: on_heap(TILE_MEMORY_HEAP),
            multi_instance: on_heap(vk::MemoryHeapFlags::MULTI_INSTANCE),
        }
    }
}

impl Device {
    /// How many planes a disjoint image is bound by; 0 for one that only aliases another's plane.
    pub fn plane_count(&self, image: &ImageDesc, chain: Option<&ImageChain>) -> Option<usize> {
        if image.tiling != Tiling::DRM_FORMAT_MODIFIER_EXT {
            return image.format.facts().map(|facts| facts.planes.len());
        }
        self.modifier_planes(image, chain?.drm_modifier?).map(|planes| planes as usize)
    }

    pub fn modifier_planes(&self, image: &ImageDesc, modifier: u64) -> Option<u32> {
        self.modifiers(image.format)?.iter().find(|offered| offered.modifier == modifier).map(|offered| offered.planes)
    }

    /// What the application was told, where the bind is held to just that.
    #[inline]
    pub fn queried_requirements(&self, bind: &BindRequest, image: &Image, memory: &Memory) -> Option<Requirements> {
        let is_whole = bind.plane.is_none() && !memory.type_in(self.abilities.memory_types.tile);
        image.queried_requirements().filter(|_| is_whole && has_requirements(&image.desc))
    }

    /// `None` where asking would be an invalid call.
    pub fn requirements(
        &self,
        bind: &BindRequest,
        image: &ImageDesc,
        planes: Option<usize>,
        memory: &Memory,
    ) -> Option<Requirements> {
        let plane_kind =
            if image.tiling == Tiling::DRM_FORMAT_MODIFIER_EXT { Aspects::MEMORY_PLANES } else { Aspects::PLANES };
        let names_its_part = match bind.plane {
            Some(plane) => {
                plane.has(plane_kind) && plane.plane_index().zip(planes).is_some_and(|(index, planes)| index < planes)
            }
            None => !image.flags.has(ImageFlags::DISJOINT),
        };
        if names_its_part && has_requirements(image) {
            self.ask_requirements(bind, memory.type_in(self.abilities.memory_types.tile))
        } else {
            None
        }
    }

    fn ask_requirements(&self, bind: &BindRequest, in_tile_memory: bool) -> Option<Requirements> {
        let image = vk::Image::from_raw(bind.image);
        let (mut dedicated, mut tile) =
            (vk::MemoryDedicatedRequirements::default(), structs::TileMemoryRequirementsQCOM::default());
        let mut head = vk::MemoryRequirements2::default();
        let for_tile = in_tile_memory && bind.plane.is_none();
        if self.abilities.meets(&CHAINABLE) {
            let mut plane = (bind.plane).map(|plane| {
                vk::ImagePlaneMemoryRequirementsInfo::default().plane_aspect(vk::ImageAspectFlags::from_raw(plane.0))
            });
            let (mut inputs, mut outputs) = (QueryChain::new(), QueryChain::new());
            inputs.add(plane.as_mut());
            outputs.add(self.abilities.meets(&DEDICATED).then_some(&mut dedicated));
            outputs
                .add((for_tile && self.abilities.has_extension(Extension::QCOM_tile_memory_heap)).then_some(&mut tile));
            head.p_next = outputs.first();
            let info = vk::ImageMemoryRequirementsInfo2 { p_next: inputs.first(), image, ..Default::default() };
            // SAFETY: the image is alive, the plane is one of its own, and what adds each struct is enabled.
            unsafe { self.next.vkGetImageMemoryRequirements2?(self.handle, &info, &mut head) };
        } else if bind.plane.is_none() {
            // SAFETY: the image is alive and not disjoint.
            unsafe { self.next.vkGetImageMemoryRequirements?(self.handle, image, &mut head.memory_requirements) };
        } else {
            return None;
        }
        let answer = decode::memory::requirements(&head.memory_requirements);
        let answer =
            if for_tile { Requirements { size: tile.size, alignment: tile.alignment, ..answer } } else { answer };
        Some(Requirements { dedicated: dedicated.requires_dedicated_allocation != vk::FALSE, ..answer })
    }

    /// The greatest width and height among the sparse blocks of the image's aspects, if the driver has any.
    pub fn sparse_block(&self, image: &ImageDesc) -> Option<Extent> {
        if image.is(ImageTraits::INVALID) {
            return None;
        }
        let vk::PhysicalDeviceImageFormatInfo2 { format, ty, tiling, usage, .. } = query_info(image);
        let samples = vk::SampleCountFlags::from_raw(image.samples.0);
        let aspects: Vec<vk::SparseImageFormatProperties> = enumerate(|count, items| {
            // SAFETY: a Vulkan 1.0 query of a valid image's parameters, and `items` is null or has room for `count`.
            unsafe {
                self.physical.instance.next.vkGetPhysicalDeviceSparseImageFormatProperties(
                    self.physical.handle,
                    format,
                    ty,
                    samples,
                    usage,
                    tiling,
                    count,
                    items,
                )
            }
        });
        let blocks = aspects.iter().filter(|aspect| aspect.aspect_mask != vk::ImageAspectFlags::METADATA);
        blocks
            .map(|aspect| decode::extent(aspect.image_granularity))
            .reduce(|a, b| Extent::flat(a.width.max(b.width), a.height.max(b.height)))
    }

    pub fn swapchain_image_count(&self, swapchain: u64) -> Option<u32> {
        let mut count = 0;
        // SAFETY: the swapchain is alive, and a null array asks for the count alone.
        let result = unsafe {
            self.next.vkGetSwapchainImagesKHR(
                self.handle,
                vk::SwapchainKHR::from_raw(swapchain),
                &mut count,
                std::ptr::null_mut(),
            )
        };
        (result == vk::Result::SUCCESS).then_some(count)
    }
}
