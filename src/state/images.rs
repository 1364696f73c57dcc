//! Recording images and their memory.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::DeviceState;
use crate::model::{BindRequest, Binding, Image, ImageChain, ImageRequest, ImageTraits, ObjectRef};
use crate::registry::{Aspects, ImageFlags, Tiling};

impl DeviceState {
    #[inline]
    pub fn add_image(&self, handle: u64, request: &ImageRequest, drm_modifier: Option<u64>) {
        let (image, chain) = Image::new(request);
        if let Some(chain) = chain {
            self.image_chains.insert(handle, Arc::new(ImageChain { drm_modifier, ..chain }));
        }
        self.images.insert(handle, image);
    }

    #[inline]
    pub fn remove_image(&self, handle: u64) -> bool {
        let record = self.images.get(handle).live();
        let removed = self.images.remove(handle);
        if record.is_none_or(|image| image.desc.is(ImageTraits::HAS_CHAIN_RECORD)) {
            self.image_chains.remove(handle);
        }
        removed
    }

    #[inline]
    pub fn image_chain(&self, handle: u64, image: &Image) -> Option<Arc<ImageChain>> {
        image.desc.is(ImageTraits::HAS_CHAIN_RECORD).then(|| self.image_chains.get(handle).live())?
    }

    #[inline]
    pub fn bind_image(&self, bind: &BindRequest) {
        let memory = self.memory.get(bind.memory).object_ref();
        self.images.update(bind.image, |image| {
            let plane =
                bind.plane.and_then(Aspects::plane_index).filter(|_| image.desc.flags.has(ImageFlags::DISJOINT));
            if let Some(plane) = plane
                && let Some(chain) = self.image_chain(bind.image, image)
            {
                chain.plane_memory[plane].store(memory.0, Relaxed);
                image.bound_planes |= 1 << plane;
            } else {
                image.memory = memory;
                image.bound_planes = Image::WHOLLY_BOUND;
            }
        });
    }

    /// Whether the planes of `image` that `aspects` covers have memory.
    #[inline]
    pub fn binding(&self, image: &Image, chain: Option<&ImageChain>, aspects: Aspects) -> Binding {
        match (image.bound_planes, chain) {
            (Image::WHOLLY_BOUND, _) => self.backing(image.memory),
            _ if !image.desc.lacks(ImageFlags::SPARSE) => Binding::Backed,
            (0, _) => Binding::Unbound,
            (_, Some(chain)) => self.plane_binding(image, chain, aspects),
            (_, None) => Binding::Backed,
        }
    }

    #[inline]
    fn backing(&self, memory: ObjectRef) -> Binding {
        if memory == ObjectRef::NONE || self.memory.is_live(memory) { Binding::Backed } else { Binding::Freed }
    }

    fn plane_binding(&self, image: &Image, chain: &ImageChain, aspects: Aspects) -> Binding {
        // A modifier's memory planes do not map to the format's planes, so only those that were bound are looked at.
        let by_modifier = image.desc.tiling == Tiling::DRM_FORMAT_MODIFIER_EXT;
        let planes = if by_modifier { 4 } else { image.desc.format.facts().map_or(0, |facts| facts.planes.len()) };
        let viewed = aspects.plane_index().filter(|_| !by_modifier);
        (0..planes)
            .filter(|&plane| viewed.is_none_or(|viewed| viewed == plane))
            .map(|plane| match image.bound_planes & 1 << plane {
                0 if !by_modifier => Binding::PlaneUnbound(plane as u8),
                _ => self.backing(ObjectRef(chain.plane_memory[plane].load(Relaxed))),
            })
            .find(|&binding| binding != Binding::Backed)
            .unwrap_or(Binding::Backed)
    }
}
