//! Following a view to its image and memory.

use super::{DeviceState, Found};
use crate::model::{Binding, MemoryTypes, Outlived, UsedView, View, ViewFacts, ViewTraits};

impl DeviceState {
    /// Fills in the facts of a live view, or what it has outlived. Neither where it is not judged.
    #[inline]
    pub fn complete_view(&self, used: &mut UsedView, view: &View, memory_types: &MemoryTypes) {
        if view.is(ViewTraits::UNJUDGED) {
            return;
        }
        let image = match self.images.follow(view.image) {
            Found::Live(_, image) => image,
            Found::Ambiguous(_) => return,
            Found::Missing if view.is(ViewTraits::OF_SWAPCHAIN) => return used.outlived = Some(Outlived::Swapchain),
            Found::Missing => return used.outlived = Some(Outlived::Image),
        };
        let chain = self.image_chain(view.image_handle, &image);
        if self.binding(&image, chain.as_deref(), view.range.aspects) == Binding::Freed {
            return used.outlived = Some(Outlived::Memory);
        }
        let in_tile_memory = memory_types.tile != 0
            && self.memory.follow(image.memory()).live().is_some_and(|memory| memory.type_in(memory_types.tile));
        let external_format = chain.map_or(0, |chain| chain.external_format.value);
        used.facts = Some(ViewFacts { view: *view, image: image.desc, external_format, in_tile_memory });
    }
}
