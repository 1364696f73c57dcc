//! Following a descriptor to its view and its sampler.

use super::{DeviceState, Found};
use crate::model::{
    Abilities, BoundDescriptor, DescriptorSet, HandleStatus, LayoutBinding, ObjectKind, ObjectRef, Place, Reference,
    UsedView,
};

impl DeviceState {
    /// What a draw finds at `place`; `None` where that is not judged. The draw epoch ends with any object that it finds.
    #[inline]
    pub fn find_descriptor(
        &self,
        device: &Abilities,
        set: &DescriptorSet,
        binding: &LayoutBinding,
        place: Place,
    ) -> Option<BoundDescriptor> {
        let descriptor = set.get(binding, place.element.index);
        let mut found = BoundDescriptor {
            place,
            is_pushed: set.layout.as_ref()?.is_pushed,
            view: None,
            sampler: descriptor.sampler_traits,
            sampler_is_immutable: !binding.immutable.is_empty(),
            sampler_is_destroyed: descriptor.sampler != ObjectRef::NONE && !self.samplers.is_live(descriptor.sampler),
        };
        if !descriptor.is_written() {
            // A newer extension may have another way to write it.
            return (!device.is_newer_than_registry()).then_some(found);
        }
        if descriptor.view_handle == 0 {
            return None;
        }
        let reference = Reference::live(ObjectKind::View.of(descriptor.view_handle));
        let view = found.view.insert(UsedView::new(reference, descriptor.view));
        match &self.views.follow(descriptor.view) {
            Found::Live(_, record) => {
                self.complete_view(view, record, &device.memory_types);
                self.note_drawn(ObjectKind::View, descriptor.view);
                self.note_drawn(ObjectKind::Image, record.image);
            }
            Found::Ambiguous(_) => return None,
            Found::Missing => view.reference.status = HandleStatus::Destroyed,
        }
        Some(found)
    }

    /// Makes later draws look at their descriptors again. Samplers die too seldom to note which of them draws have used.
    pub fn remove_sampler(&self, handle: u64) {
        self.samplers.remove(handle);
        self.advance_draw_epoch();
    }
}
