//! A list of the instances or devices that are alive.

use std::sync::Arc;

use parking_lot::Mutex;

pub struct Live<T>(Mutex<Vec<Arc<T>>>);

impl<T> Live<T> {
    pub(super) const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub fn add(&self, item: Arc<T>) {
        self.0.lock().push(item);
    }

    /// Frees the list with its last item, so that unloading the library leaks nothing.
    pub fn remove(&self, item: &T) -> Option<Arc<T>> {
        let mut list = self.0.lock();
        let position = list.iter().position(|entry| std::ptr::eq(&**entry, item))?;
        let removed = list.remove(position);
        list.shrink_to_fit();
        Some(removed)
    }

    /// The newest that matches.
    pub fn find(&self, matches: impl Fn(&T) -> bool) -> Option<Arc<T>> {
        self.0.lock().iter().rfind(|item| matches(item)).cloned()
    }

    pub fn all(&self) -> Vec<Arc<T>> {
        self.0.lock().clone()
    }
}
