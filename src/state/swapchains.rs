//! Recording swapchains and their images. A new swapchain may be given the image handles of the one it replaces.

use std::sync::Arc;

use super::DeviceState;
use crate::model::{AnyRef, Image, ObjectKind, Origin, PendingUse, Swapchain};

impl DeviceState {
    pub fn add_swapchain(&self, handle: u64, swapchain: Swapchain) {
        self.swapchains.insert(handle, Arc::new(swapchain));
        if self.swapchains.get(handle).live().is_none() {
            // Swapchains share this handle, so nothing tells whose images are fetched or when they end.
            self.mark_incomplete();
        }
    }

    /// Records those of `images`, which start at index 0, that were not fetched before, and says how many they are.
    pub fn add_swapchain_images(&self, swapchain: u64, images: &[u64]) -> usize {
        let _adding = self.presentable_images.lock();
        let Some(swapchain) = self.swapchains.get(swapchain).live() else {
            self.mark_incomplete();
            return 0;
        };
        let known = swapchain.images.lock().len();
        for &image in images.iter().skip(known) {
            swapchain.images.lock().push(image);
            let (record, chain) = Image::new(&swapchain.image);
            self.add_image(image, record, chain, Origin::UNKNOWN);
            self.settle_shared_image(image);
        }
        images.len().saturating_sub(known)
    }

    pub fn remove_swapchain(&self, handle: u64, destroyed: Origin) {
        let _dropping = self.presentable_images.lock();
        let found = self.swapchains.get(handle);
        let swapchain = found.live_ref();
        self.swapchains.remove_at(handle, destroyed);
        for image in found.live().map(|swapchain| swapchain.images.lock().clone()).unwrap_or_default() {
            self.annotate(ObjectKind::Image.of(image), |notes| notes.went_with_swapchain = swapchain);
            let object = (ObjectKind::Image, self.images.object_ref(image));
            self.end_object(object, || self.remove_image(image, Origin::UNKNOWN));
            self.settle_shared_image(image);
        }
        self.advance_draw_epoch();
    }

    /// The swapchain that a destroyed image went with, while that is remembered.
    pub fn swapchain_that_took(&self, image: AnyRef) -> Option<AnyRef> {
        Some((ObjectKind::Swapchain, self.identify(image)?.notes.went_with_swapchain?))
    }

    /// The latest submission that still refers to one of a swapchain's images, and that image.
    /// Work on an image that another swapchain holds too may be that one's.
    pub fn pending_use_of_swapchain(&self, handle: u64) -> Option<(PendingUse, u64)> {
        let images = self.swapchains.get(handle).live()?.images.lock().clone();
        let pending = |image| Some((self.pending_use((ObjectKind::Image, self.images.object_ref(image)))?, image));
        let own = images.into_iter().filter_map(pending).filter(|&(_, image)| self.holders_of(image).len() == 1);
        own.max_by_key(|(pending, _)| pending.batch)
    }

    pub fn is_swapchain_image(&self, handle: u64) -> bool {
        !self.holders_of(handle).is_empty()
    }

    /// The index of an image that is yet to get the memory which its swapchain has deferred.
    pub fn never_acquired(&self, image: u64) -> Option<u32> {
        let [swapchain] = &self.holders_of(image)[..] else { return None };
        let index = u32::try_from(swapchain.images.lock().iter().position(|&held| held == image)?).ok()?;
        swapchain.lacks_memory(index).then_some(index)
    }

    fn holders_of(&self, image: u64) -> Vec<Arc<Swapchain>> {
        let swapchains = self.swapchains.handles().into_iter().filter_map(|handle| self.swapchains.get(handle).live());
        swapchains.filter(|swapchain| swapchain.images.lock().contains(&image)).collect()
    }

    /// Describes a handle again once all the swapchains that hold it agree on what it is.
    fn settle_shared_image(&self, handle: u64) {
        let holders = self.holders_of(handle);
        let Some((first, others)) = holders.split_first() else { return };
        let (image, chain) = Image::new(&first.image);
        if others.iter().all(|other| Image::new(&other.image).0 == image) && (chain.is_none() || others.is_empty()) {
            if let Some(chain) = chain {
                self.image_chains.settle(handle, 1, Arc::new(chain));
            }
            self.images.settle(handle, holders.len(), image);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_are_judged_anew_once_a_swapchain_has_taken_its_images_away() {
        let state = DeviceState::default();
        state.add_swapchain(1, Swapchain::default());
        state.add_swapchain_images(1, &[2]);
        state.note_drawn(ObjectKind::Image, state.images.object_ref(2));
        let epoch = state.draw_epoch();
        state.remove_swapchain(1, Origin::UNKNOWN);
        assert_ne!(state.draw_epoch(), epoch);
    }
}
