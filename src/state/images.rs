//! Recording images and their memory.

use std::mem::offset_of;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::map::{CacheLine, plain};
use super::work::Stamp;
use super::{DeviceState, Entry};
use crate::model::{
    BindRequest, Binding, BoundTo, Image, ImageChain, ImageDesc, ImageShape, ImageTraits, Memory, MemoryTraits,
    ObjectKind, ObjectRef, Origin, Requirements,
};
use crate::registry::{Aspects, ImageFlags, Tiling, Usage};

type ImageEntry<'a> = Entry<'a, plain!(Image, CacheLine)>;
type MemoryEntry<'a> = Entry<'a, plain!(Memory)>;

/// The least address space that live sparse images take, by their usage.
#[derive(Default)]
pub struct SparseLedger(Mutex<FxHashMap<Usage, u64>>);

impl SparseLedger {
    fn add(&self, image: &ImageDesc) {
        let mut by_usage = self.0.lock();
        let bytes = by_usage.entry(image.usage).or_default();
        *bytes = bytes.saturating_add(image.least_bytes());
    }

    /// Without a record of what is gone, only zero is certain to be no overestimate.
    fn remove(&self, image: Option<&ImageDesc>) {
        let mut by_usage = self.0.lock();
        match image {
            Some(image) => {
                _ = by_usage.entry(image.usage).and_modify(|bytes| *bytes = bytes.saturating_sub(image.least_bytes()))
            }
            None => by_usage.clear(),
        }
    }

    pub fn bytes(&self, counts: impl Fn(Usage) -> bool) -> u64 {
        self.0.lock().iter().filter(|entry| counts(*entry.0)).fold(0, |sum, entry| sum.saturating_add(*entry.1))
    }
}

impl MemoryEntry<'_> {
    /// Notes that an image is bound to it.
    #[inline]
    pub fn take_image(&self) -> ObjectRef {
        Stamp::set_flag(self.stamp(), Stamp::HAS_IMAGES);
        self.object()
    }
}

impl ImageEntry<'_> {
    /// Keeps the driver's answer to the application until the bind, which then need not ask again.
    #[inline]
    pub fn note_requirements(&self, requirements: Requirements) {
        if self.payload().member::<u16>(offset_of!(Image, bound_planes)) == 0 {
            self.payload().set_member(offset_of!(Image, backing), requirements.packed());
        }
    }

    #[inline]
    pub fn bind_whole(&self, memory: ObjectRef) {
        if self.is_current() {
            self.payload().set_member(offset_of!(Image, backing), memory);
            self.payload().set_member(offset_of!(Image, bound_planes), Image::WHOLLY_BOUND);
        }
    }
}

impl DeviceState {
    pub fn add_memory(&self, handle: u64, mut memory: Memory) {
        if let Some(owner) = self.images.get(memory.owner).live() {
            memory.owner_shape = ImageShape::of(&owner.desc);
            memory.traits = memory.traits.with(MemoryTraits::OWNER_KNOWN, true);
        }
        self.memory.insert(handle, memory);
    }

    pub fn remove_memory(&self, handle: u64, freed: Origin) {
        let memory = self.memory.object_ref(handle);
        if self.memory.stamp(memory).is_some_and(|stamp| stamp.load(Relaxed) & Stamp::HAS_IMAGES != 0) {
            self.has_freed_image_memory.store(true, Relaxed);
        }
        self.end_object((ObjectKind::Memory, memory), || self.memory.remove_at(handle, freed));
    }

    #[inline]
    pub fn add_image(&self, handle: u64, image: Image, chain: Option<ImageChain>, created: Origin) {
        if let Some(chain) = chain {
            self.image_chains.insert(handle, Arc::new(chain));
        }
        if image.desc.flags.has(ImageFlags::SPARSE_BINDING) {
            self.sparse.add(&image.desc);
        }
        self.images.insert_at(handle, image, created);
    }

    pub fn remove_image(&self, handle: u64, destroyed: Origin) -> bool {
        let record = self.images.get(handle).live();
        let removed = self.images.remove_at(handle, destroyed);
        if record.is_none_or(|image| image.desc.is(ImageTraits::HAS_CHAIN_RECORD)) {
            self.image_chains.remove(handle);
        }
        if removed && record.is_none_or(|image| image.desc.flags.has(ImageFlags::SPARSE_BINDING)) {
            self.sparse.remove(record.as_ref().map(|image| &image.desc));
        }
        removed
    }

    #[inline]
    pub fn image_chain(&self, handle: u64, image: &Image) -> Option<Arc<ImageChain>> {
        image.desc.is(ImageTraits::HAS_CHAIN_RECORD).then(|| self.image_chains.get(handle).live())?
    }

    pub fn bind_image(&self, bind: &BindRequest) {
        if bind.swapchain.is_some() {
            self.note_swapchain_aliases();
        }
        let Some(entry) = self.images.sole_entry(bind.image) else { return };
        let memory =
            self.memory.entry_of(self.memory.object_ref(bind.memory)).map_or(ObjectRef::NONE, |m| m.take_image());
        if let Some(plane) = bind.plane.and_then(Aspects::plane_index)
            && let Some(image) = entry.load().filter(|image| image.desc.flags.has(ImageFlags::DISJOINT))
            && let Some(chain) = self.image_chain(bind.image, &image)
        {
            chain.plane_memory[plane].store(memory.0, Relaxed);
            return entry.payload().set_member(offset_of!(Image, bound_planes), image.bound_planes | 1 << plane);
        }
        entry.bind_whole(memory);
    }

    /// What an image, or a plane of it, is bound to already.
    pub fn bound_to(&self, image: &Image, chain: Option<&ImageChain>, plane: Option<Aspects>) -> Option<BoundTo> {
        let plane = plane.and_then(Aspects::plane_index);
        if image.bound_planes & plane.map_or(Image::WHOLLY_BOUND, |plane| 1 << plane) == 0 {
            return None;
        }
        let memory = match chain.filter(|_| image.bound_planes != Image::WHOLLY_BOUND) {
            Some(chain) => {
                let plane = plane.unwrap_or(image.bound_planes.trailing_zeros() as usize);
                ObjectRef(chain.plane_memory.get(plane)?.load(Relaxed))
            }
            None => image.memory(),
        };
        Some(match self.memory.handle_of(memory) {
            Some(handle) => BoundTo::Memory(handle),
            None if memory != ObjectRef::NONE => BoundTo::FreedMemory,
            None if image.desc.is(ImageTraits::PRESENTABLE) || chain.is_some_and(|chain| chain.swapchain != 0) => {
                BoundTo::Swapchain
            }
            None => BoundTo::Unknown,
        })
    }

    /// Whether the planes of `image` that `aspects` covers have memory.
    #[inline]
    pub fn binding(&self, image: &Image, chain: Option<&ImageChain>, aspects: Aspects) -> Binding {
        match (image.bound_planes, chain) {
            (Image::WHOLLY_BOUND, _) => self.backing(image.memory()),
            _ if !image.desc.lacks(ImageFlags::SPARSE) => Binding::Backed,
            (0, _) => Binding::Unbound,
            (_, Some(chain)) => self.plane_binding(image, chain, aspects),
            (_, None) => Binding::Backed,
        }
    }

    #[inline]
    fn backing(&self, memory: ObjectRef) -> Binding {
        let is_certain = !self.has_freed_image_memory.load(Relaxed) || memory == ObjectRef::NONE;
        if is_certain || self.memory.is_live(memory) { Binding::Backed } else { Binding::Freed }
    }

    fn plane_binding(&self, image: &Image, chain: &ImageChain, aspects: Aspects) -> Binding {
        planes_of(&image.desc, aspects)
            .map(|plane| match image.bound_planes & 1 << plane {
                0 if image.desc.tiling != Tiling::DRM_FORMAT_MODIFIER_EXT => Binding::PlaneUnbound(plane as u8),
                _ => self.backing(ObjectRef(chain.plane_memory[plane].load(Relaxed))),
            })
            .find(|&binding| binding != Binding::Backed)
            .unwrap_or(Binding::Backed)
    }

    /// Searches the memory of the planes that `aspects` covers, which is [`ObjectRef::NONE`] where we know of none.
    #[inline]
    pub(super) fn find_memory<T>(
        &self,
        image: ObjectRef,
        aspects: Aspects,
        mut wanted: impl FnMut(ObjectRef) -> Option<T>,
    ) -> Option<T> {
        let record = self.images.follow(image).live()?;
        if record.bound_planes == Image::WHOLLY_BOUND {
            return wanted(record.memory());
        }
        let chain = self.image_chain(self.images.handle_of(image)?, &record)?;
        planes_of(&record.desc, aspects).find_map(|plane| wanted(ObjectRef(chain.plane_memory[plane].load(Relaxed))))
    }
}

/// The planes of a disjoint image that `aspects` covers: all of them, unless it names some.
fn planes_of(image: &ImageDesc, aspects: Aspects) -> impl Iterator<Item = usize> {
    // A modifier's memory planes do not map to the format's planes, so any of them may be meant.
    let by_modifier = image.tiling == Tiling::DRM_FORMAT_MODIFIER_EXT;
    let planes = if by_modifier { 4 } else { image.format.facts().map_or(0, |facts| facts.planes.len()) };
    let named = aspects.bits().filter_map(Aspects::plane_index);
    let is_whole = by_modifier || aspects.has(Aspects::COLOR) || named.clone().next().is_none();
    (0..planes).filter(move |&plane| is_whole || named.clone().any(|named| named == plane))
}
