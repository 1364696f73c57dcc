//! The layouts of images that no recent work has touched, in far less memory than a table takes.

use rustc_hash::FxHashMap;

use super::table::ImageLayouts;
use crate::model::{ObjectRef, RangeMap, Transition};

/// Slots are given out in runs, so few pages have gaps.
const PAGE_SLOTS: usize = 64;

type Page = [Option<(u32, Transition)>; PAGE_SLOTS];

/// Entries go by the image's slot and hold its generation, so that a new image takes the place of a destroyed one.
#[derive(Default)]
pub struct Shelf {
    uniform: FxHashMap<usize, Box<Page>>,
    mixed: FxHashMap<u32, (u32, RangeMap<Transition>)>,
}

impl Shelf {
    pub fn put(&mut self, ImageLayouts { image, layouts, .. }: &ImageLayouts) {
        let mut transitions = layouts.iter().map(|(_, transition)| transition);
        let only = transitions.next().filter(|&first| transitions.all(|other| other == first));
        let slot = image.slot() as usize;
        let page = self.uniform.entry(slot / PAGE_SLOTS).or_insert_with(|| Box::new([None; PAGE_SLOTS]));
        page[slot % PAGE_SLOTS] = only.map(|only| (image.generation(), only));
        match only {
            Some(_) => self.mixed.remove(&image.slot()),
            None => self.mixed.insert(image.slot(), (image.generation(), layouts.clone())),
        };
    }

    pub fn uniform(&self, image: ObjectRef) -> Option<Transition> {
        let slot = image.slot() as usize;
        let (generation, only) = self.uniform.get(&(slot / PAGE_SLOTS))?[slot % PAGE_SLOTS]?;
        (generation == image.generation()).then_some(only)
    }

    pub fn mixed(&self, image: ObjectRef) -> Option<&RangeMap<Transition>> {
        let (generation, layouts) = self.mixed.get(&image.slot())?;
        (*generation == image.generation()).then_some(layouts)
    }
}
