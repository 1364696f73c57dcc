//! Fuchsia's buffer collections: the images that each was offered, and the one that was chosen.

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::model::ImageDesc;

#[derive(Default)]
struct Collection {
    offered: Vec<ImageDesc>,
    chosen: Option<usize>,
}

#[derive(Default)]
pub struct BufferCollections(Mutex<FxHashMap<u64, Collection>>);

impl BufferCollections {
    pub fn offer(&self, collection: u64, offered: Vec<ImageDesc>) {
        self.0.lock().insert(collection, Collection { offered, chosen: None });
    }

    pub fn choose(&self, collection: u64, index: u32) {
        self.0.lock().entry(collection).and_modify(|collection| collection.chosen = Some(index as usize));
    }

    pub fn choice(&self, collection: u64) -> Option<ImageDesc> {
        self.0.lock().get(&collection).and_then(|collection| collection.offered.get(collection.chosen?).copied())
    }

    pub fn remove(&self, collection: u64) {
        self.0.lock().remove(&collection);
    }
}
