//! The layouts of images that no recent work has touched, in a fifth of the memory that a table takes.

use rustc_hash::FxHashMap;

use super::table::ImageLayouts;
use crate::model::{ObjectRef, RangeMap, Transition};

/// Both maps go by the image's slot and hold its generation, so that a new image takes the place of a destroyed one.
#[derive(Default)]
pub struct Shelf {
    uniform: FxHashMap<u32, (u32, Transition)>,
    mixed: FxHashMap<u32, (u32, RangeMap<Transition>)>,
}

impl Shelf {
    pub fn put(&mut self, ImageLayouts { image, layouts, .. }: &ImageLayouts) {
        let mut transitions = layouts.iter().map(|(_, transition)| transition);
        match transitions.next().filter(|&first| transitions.all(|other| other == first)) {
            Some(only) => {
                self.mixed.remove(&image.slot());
                self.uniform.insert(image.slot(), (image.generation(), only));
            }
            None => {
                self.uniform.remove(&image.slot());
                self.mixed.insert(image.slot(), (image.generation(), layouts.clone()));
            }
        }
    }

    pub fn uniform(&self, image: ObjectRef) -> Option<Transition> {
        self.uniform.get(&image.slot()).filter(|kept| kept.0 == image.generation()).map(|kept| kept.1)
    }

    pub fn mixed(&self, image: ObjectRef) -> Option<&RangeMap<Transition>> {
        self.mixed.get(&image.slot()).filter(|kept| kept.0 == image.generation()).map(|kept| &kept.1)
    }
}
